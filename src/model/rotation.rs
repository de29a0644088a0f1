//! Fewer noises with the same diffusion matrix.
//!
//! Only g gᵀ matters to the operators, and a rotation of two columns of g keeps that. Rotations gather each state's
//! noise into one column. Unlike a Cholesky factor, they lose no digits where the matrix is singular.

use super::Model;
use super::graph::{Expr, Graph};
use super::operator::{Binary, Unary};

/// Rotations that would take more operations than this cost more than they save.
const MOST_OPERATIONS: usize = 30_000;

impl Model {
    /// The columns of a matrix with the same g gᵀ, in a graph that extends the model's. As a rule, there are no more
    /// of them than there are noisy states.
    pub(crate) fn fewest_noises(&self, graph: &mut Graph) -> Vec<Vec<Expr>> {
        let is_noisy = |&state: &usize| self.noise.iter().any(|column| !graph.is_zero(column[state]));
        if self.noise.len() <= (0..self.dimension()).filter(is_noisy).count() {
            return self.noise.clone();
        }
        let (mut left, mut gathered, most) = (self.noise.clone(), Vec::new(), graph.size() + MOST_OPERATIONS);
        for (state, magnitude) in self.magnitudes().into_iter().enumerate() {
            let mut acting: Vec<_> = left.extract_if(.., |column| !graph.is_zero(column[state])).collect();
            let Some(mut carrier) = acting.pop() else { continue };
            for column in &mut acting {
                rotate(graph, [&mut carrier, column], state, magnitude);
            }
            if graph.size() > most {
                return self.noise.clone();
            }
            gathered.push(carrier);
            left.extend(acting);
        }
        gathered
    }
}

/// Moves all of the second column's noise on a `state` of this `magnitude` into the first.
fn rotate(graph: &mut Graph, [first, second]: [&mut [Expr]; 2], state: usize, magnitude: f64) {
    let [zero, one] = [0.0, 1.0].map(|value| graph.constant(value));
    let sides = [first[state], second[state]].map(|entry| graph.scale(1.0 / magnitude, entry));
    let square = graph.dot(&sides, &sides);
    let (length, turns) = (graph.unary(Unary::Sqrt, square), graph.binary(Binary::Less, zero, square));
    let [cosine, sine] = [(sides[0], one), (sides[1], zero)].map(|(side, otherwise)| {
        let ratio = graph.div(side, length);
        graph.select(turns, ratio, otherwise)
    });
    let minus_sine = graph.neg(sine);
    for (a, b) in first.iter_mut().zip(&mut *second) {
        [*a, *b] = [[cosine, sine], [minus_sine, cosine]].map(|row| graph.dot(&row, &[*a, *b]));
    }
    second[state] = zero;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn five_noises_become_two_with_the_same_diffusion() {
        let text = "dx = -x dt + x dW1 + y dW2 - 2*x*y dW3 + x dW4
                    dy = -y dt - x dW1 + 3 dW3 + y dW5
                    dz = (x - z) dt";
        let model = Model::parse(text).unwrap();
        let mut graph = model.graph.clone();
        let columns = model.fewest_noises(&mut graph);
        assert_eq!(columns.len(), 2);
        // At the origin, x has no noise at all.
        for [x, y] in [[0.7, -1.3], [0.0, 2.0], [0.0, 0.0]] {
            let g = graph.scalar(&columns.concat()).evaluate(&[x, y, 0.0]);
            let product = |row: usize, other: usize| g[row] * g[other] + g[3 + row] * g[3 + other];
            let found = [product(0, 0), product(0, 1), product(1, 1), product(2, 2)];
            let exact =
                [2.0 * x * x + y * y + 4.0 * (x * y).powi(2), -x * x - 6.0 * x * y, x * x + 9.0 + y * y, 0.0];
            assert!(found.iter().zip(exact).all(|(found, exact)| (found - exact).abs() < 1e-12), "{found:?}");
        }
    }
}
