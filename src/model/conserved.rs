//! Polynomials of the states that neither the drift nor the noise can change.

use nalgebra::DMatrix;
use rand::RngExt;

use super::graph::Expr;
use super::{Boundary, Model, State};
use crate::numeric::digits::rounded;
use crate::numeric::random::Stream;

/// With more states than this, their products are too many to search.
const MOST_STATES_WITH_PRODUCTS: usize = 8;
/// What rounding leaves of a change that cancels exactly. A rate a million times slower than the rest leaves more.
const CANCELLED: f64 = 1e-11;

/// A sum of terms, each a coefficient times one state or two.
#[derive(Clone, Debug, PartialEq)]
pub struct Conserved(pub Vec<(f64, Vec<usize>)>);

impl Conserved {
    pub fn is_linear(&self) -> bool {
        self.0.iter().all(|(_, states)| states.len() == 1)
    }

    /// Whether it is the plain sum of several states, as a channel's fractions are.
    pub fn is_total(&self) -> bool {
        self.is_linear() && self.0.len() > 1 && self.0.iter().all(|(factor, _)| (factor - 1.0).abs() < 1e-6)
    }

    pub fn states(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flat_map(|(_, states)| states.iter().copied())
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        self.0
            .iter()
            .map(|(factor, states)| states.iter().fold(*factor, |product, &state| product * point[state]))
            .sum()
    }

    /// As the model's language writes it.
    pub fn text(&self, states: &[State]) -> String {
        let term = |(factor, own): &(f64, Vec<usize>)| {
            let name = |place: usize| &states[own[place]].name;
            let product = match own[..] {
                [a, b] if a == b => format!("{}^2", name(0)),
                [_, _] => format!("{}*{}", name(0), name(1)),
                _ => name(0).clone(),
            };
            let (sign, size) = (if *factor < 0.0 { " - " } else { " + " }, rounded(factor.abs(), 4));
            if size == 1.0 { format!("{sign}{product}") } else { format!("{sign}{size}*{product}") }
        };
        self.0.iter().map(term).collect::<String>().trim_start_matches(" + ").trim_start().into()
    }
}

impl Model {
    /// The conserved linear combinations; or if there are none, the conserved quadratics.
    pub(crate) fn conserved(&self) -> Vec<Conserved> {
        // A wall or a period changes whatever holds its state.
        let free: Vec<usize> =
            (0..self.dimension()).filter(|&state| self.states[state].boundary == Boundary::Open).collect();
        let linear: Vec<Vec<usize>> = free.iter().map(|&state| vec![state]).collect();
        let found = self.conserved_among(&linear);
        if !found.is_empty() || free.len() > MOST_STATES_WITH_PRODUCTS {
            return found;
        }
        let products =
            free.iter().enumerate().flat_map(|(place, &a)| free[place..].iter().map(move |&b| vec![a, b]));
        self.conserved_among(&products.chain(linear).collect::<Vec<_>>())
    }

    fn conserved_among(&self, terms: &[Vec<usize>]) -> Vec<Conserved> {
        let rows = self.changes(terms);
        let combination = |coefficients: Vec<f64>| {
            let first = coefficients.iter().copied().find(|&factor| factor != 0.0).unwrap_or(1.0);
            let kept = coefficients.into_iter().zip(terms).filter(|(factor, _)| *factor != 0.0);
            Conserved(kept.map(|(factor, states)| (factor / first, states.clone())).collect())
        };
        if rows.len() < terms.len() {
            return Vec::new();
        }
        null_space(DMatrix::from_fn(rows.len(), terms.len(), |row, term| rows[row][term]))
            .into_iter()
            .map(combination)
            .collect()
    }

    /// What the generator and each noise do to the `terms`, at scattered points: a row for each.
    fn changes(&self, terms: &[Vec<usize>]) -> Vec<Vec<f64>> {
        let mut graph = self.graph.clone();
        let (states, one) = (self.inputs(&mut graph), graph.constant(1.0));
        let functions: Vec<Expr> = terms
            .iter()
            .map(|term| term.iter().fold(one, |product, &state| graph.mul(product, states[state])))
            .collect();
        let mut changes = graph.directional(&functions, &self.drift);
        for (change, term) in changes.iter_mut().zip(terms) {
            if let [a, b] = term[..] {
                let diffusion = self.diffusion(&mut graph, a)[b];
                *change = graph.add_scaled(*change, 2.0, diffusion);
            }
        }
        self.noise.iter().for_each(|column| changes.extend(graph.directional(&functions, column)));

        let (mut scalar, mut generator, mut rows) =
            (graph.scalar(&changes), Stream::new(0).generator(), Vec::new());
        for index in 0..4 * terms.len() + 16 * usize::from(!terms.is_empty()) {
            // Half of the points are positive, where a chemical model is at home.
            let low = if index % 2 == 0 { 0.05 } else { -2.0 };
            let point: Vec<f64> =
                self.magnitudes().iter().map(|size| size * generator.random_range(low..2.0)).collect();
            let values = scalar.evaluate(&point);
            rows.extend(
                values
                    .chunks(terms.len())
                    .filter(|row| row.iter().all(|value| value.is_finite()))
                    .map(Vec::from),
            );
        }
        rows
    }
}

/// A basis of the vectors that `matrix` takes to zero, each as sparse as elimination leaves it.
pub fn null_space(mut matrix: DMatrix<f64>) -> Vec<Vec<f64>> {
    // Each entry carries the size of the numbers that went into it, so that no unit or rate matters.
    let mut sizes = matrix.abs();
    let mut pivots: Vec<(usize, usize)> = Vec::new();
    let mut basis = Vec::new();
    for column in 0..matrix.ncols() {
        let stands_out =
            |row: usize| matrix[(row, column)].abs() / sizes[(row, column)].max(f64::MIN_POSITIVE);
        let unused = (0..matrix.nrows())
            .filter(|row| pivots.iter().all(|(used, _)| used != row) && stands_out(*row) > CANCELLED);
        let Some(pivot) = unused.max_by(|&a, &b| stands_out(a).total_cmp(&stands_out(b))) else {
            let mut vector = vec![0.0; matrix.ncols()];
            vector[column] = 1.0;
            for &(row, earlier) in pivots.iter().filter(|(row, _)| stands_out(*row) > CANCELLED) {
                vector[earlier] = -matrix[(row, column)] / matrix[(row, earlier)];
            }
            basis.push(vector);
            continue;
        };
        let rows: Vec<usize> =
            (0..matrix.nrows()).filter(|&row| row != pivot && stands_out(row) > CANCELLED).collect();
        for row in rows {
            let factor = matrix[(row, column)] / matrix[(pivot, column)];
            for later in column + 1..matrix.ncols() {
                matrix[(row, later)] -= factor * matrix[(pivot, later)];
                sizes[(row, later)] += factor.abs() * sizes[(pivot, later)];
            }
        }
        pivots.push((pivot, column));
    }
    basis
}

#[cfg(test)]
mod tests {
    use super::*;

    fn conserved(text: &str) -> Vec<String> {
        let model = Model::parse(text).unwrap();
        model.conserved().iter().map(|quantity| quantity.text(&model.states)).collect()
    }

    #[test]
    fn totals_and_radii_are_found() {
        let gate = "J = exp(V)*C - 2*O\ndV = (O - V) dt + dW1\ndC = -J dt - sqrt(C + 2*O) dW2\ndO = J dt + sqrt(C + 2*O) dW2";
        assert_eq!(conserved(gate), ["C + O"]);
        assert_eq!(conserved("J = A^2 - B\ndA = -2*J dt - 2 dW\ndB = J dt + dW"), ["A + 2*B"]);
        assert_eq!(conserved("stratonovich\ndx = -2*y dt - 0.6*y dW\ndy = 2*x dt + 0.6*x dW"), ["x^2 + y^2"]);
    }

    #[test]
    fn a_slow_leak_or_a_separate_noise_conserves_nothing() {
        assert_eq!(conserved("J = 1e6*(A - B)\ndA = (-J - 0.01*A) dt - dW\ndB = J dt + dW"), [""; 0]);
        assert_eq!(conserved("dA = (B - A) dt + dW1\ndB = (A - B) dt + dW2"), [""; 0]);
        assert_eq!(conserved("dx = -2*y dt - 0.6*y dW\ndy = 2*x dt + 0.6*x dW"), [""; 0]);
    }
}
