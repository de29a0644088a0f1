//! What the noise does in an implicit step.
//!
//! M⁻¹ carries a kick to the end of the step. Of a part that relaxes at the rate k it leaves p = 1 / (1 + k step / 2).
//! RODAS3 answers wrongly to a start that is so far off the slow manifold, by enough to shift a relaxation
//! oscillator's period. So a kick is moved further onto the manifold, and the fast fluctuations, of variance g² / 2k,
//! appear only when a path is looked at. Their mean push through a curved drift is added in every step, so that the
//! slow states have the drift of the limit k → ∞ (Katzenberger, *Annals of Probability* 19, 1991).

use super::Rosenbrock;
use crate::method::integrator::increments::Draw;
use crate::model::graph::{Expr, Graph};
use crate::model::operator::{Binary, Unary};

/// Variances are relative to each state's size.
pub struct Noise {
    pub shift: Vec<Expr>,
    /// The mean effect of the kicks on a curved drift, which makes the weak order 2.
    pub curvature: Vec<Expr>,
    pub variance: Vec<Expr>,
    /// That of the fluctuations which relax within a step.
    pub fast_variance: Vec<Expr>,
}

/// The factors that treat the fast part of one kick, given p. Above p = 1/2, M⁻¹ alone has the variance right to 3%.
/// Above 0.8, so little has relaxed that the factors hardly matter.
struct FastFactors {
    /// −γ, for γ = 1 − (2p)⁴. The kick loses γ M⁻¹ (1 − M⁻¹)² of itself, which leaves q = p − γ p (1 − p)² of its
    /// fast part, and its slow part to second order.
    dropped: Expr,
    /// Adding γ p / (1 − p) of the same gives the direction, with r of the fast part,
    /// whose curvature has the right product of slow and fast.
    bent: Expr,
    /// On the part that has relaxed, for the variance that q leaves missing.
    shown: Expr,
    /// On the curvature along that part, for the mean square of the fluctuations during the step.
    lingering: Expr,
}

/// Of a start n off the manifold, a step of RODAS3 leaves n times this polynomial in p, highest power first.
const LEFT: [f64; 5] = [1.0 / 3.0, -2.0, 4.0, -4.0 / 3.0, 0.0];
/// It takes this one times n² for the mean square of the distance during the step.
const MEAN_SQUARE: [f64; 7] = [0.5, -3.0, 35.0 / 6.0, -11.0 / 3.0, -5.0 / 6.0, 10.0 / 3.0, -7.0 / 6.0];

impl FastFactors {
    fn new(graph: &mut Graph, remaining: Expr, is_seen: Expr) -> Self {
        let [fast, p] =
            [0.5, 0.8].map(|most| graph.unary(Unary::Clamp([0.0, most].map(f32::to_bits)), remaining));
        let [zero, one] = [0.0, 1.0].map(|value| graph.constant(value));
        let (gamma, rest) = (polynomial(graph, &[-16.0, 0.0, 0.0, 0.0, 1.0], fast), graph.sub(one, p));
        let (odds, rest_squared) = (graph.div(p, rest), graph.mul(rest, rest));
        let (dropped, bent, filter) = (graph.neg(gamma), graph.mul(gamma, odds), graph.mul(p, rest_squared));
        let [q, r] = [dropped, bent].map(|factor| graph.add_product(p, factor, filter));
        let [q_squared, r_squared] = [q, r].map(|part| graph.mul(part, part));

        // Variances are in units of g² step, in which the true one is 1 / 2k step.
        let variance = graph.scale(0.25, odds);
        let (missing, is_fast) = (graph.sub(variance, q_squared), graph.binary(Binary::Less, zero, gamma));
        let (missing, is_shown) = (graph.binary(Binary::Max, missing, zero), graph.mul(is_fast, is_seen));
        let shown = graph.mul(missing, is_shown);

        // The later steps count what this one leaves, and the curvature along r has counted r² / 2.
        let [left, next] = [&LEFT[..], &MEAN_SQUARE].map(|coefficients| polynomial(graph, coefficients, p));
        let (left_squared, passed_on) = (graph.mul(left, left), graph.add(q_squared, shown));
        let later = graph.add_product(next, left_squared, variance);
        let counted = graph.mul(passed_on, later);
        let counted = graph.add_scaled(counted, 0.5, r_squared);
        let lingering = graph.sub(variance, counted);

        let [shown, lingering] = [shown, lingering].map(|square| graph.div(square, rest_squared));
        FastFactors { dropped, bent, shown: graph.unary(Unary::Sqrt, shown), lingering }
    }
}

fn polynomial(graph: &mut Graph, highest_first: &[f64], x: Expr) -> Expr {
    highest_first.iter().fold(graph.constant(0.0), |sum, &coefficient| {
        let product = graph.mul(sum, x);
        graph.shift(product, coefficient)
    })
}

impl Rosenbrock<'_> {
    /// The noise of a step in which the drift leads to `drifted`.
    pub(super) fn noise(&mut self, drifted: &[Expr]) -> Noise {
        let (model, here, zeros) = (self.builder.model, self.builder.here.clone(), self.builder.zeros());
        let change = self.builder.moved(drifted, -1.0, &here);
        let midpoint = self.builder.moved(&here, 0.5, &change);
        let step = self.builder.graph.scale(2.0, self.half);
        let root = self.builder.graph.unary(Unary::Sqrt, step);
        let (second_slopes, end) = (self.second_slopes(), self.builder.clamped(drifted));

        let mut noise = Noise {
            shift: zeros.clone(),
            curvature: zeros.clone(),
            variance: zeros.clone(),
            fast_variance: zeros.clone(),
        };
        let mut rectified = zeros.clone();
        for column in &model.noise {
            let column = self.builder.evaluate(column, &midpoint);
            let kick = self.builder.pushed(&zeros, root, &column);
            let carried = self.solve(kick.clone());
            let relaxed = self.builder.moved(&kick, -1.0, &carried);
            let again = self.solve(relaxed.clone());
            let remaining = self.ratio_of_sizes(&again, &relaxed);
            let factors = FastFactors::new(&mut self.builder.graph, remaining, self.is_seen);

            let once_more = self.solve(again.clone());
            let filtered = self.builder.moved(&again, -1.0, &once_more);
            let [settled, bent] = [factors.dropped, factors.bent]
                .map(|factor| self.builder.pushed(&carried, factor, &filtered));
            let [slow, fast] = [(); 2].map(|()| self.builder.draw(Draw::Continuous));
            let fast = self.builder.graph.mul(factors.shown, fast);
            noise.shift = self.builder.pushed(&noise.shift, slow, &settled);
            noise.shift = self.builder.pushed(&noise.shift, fast, &relaxed);

            let [bend, fast_bend] = [&bent, &relaxed]
                .map(|kick| self.builder.graph.substitute(&second_slopes, &[&end[..], kick].concat()));
            noise.curvature = self.builder.pushed(&noise.curvature, self.half, &bend);
            let weight = self.builder.graph.mul(self.half, factors.lingering);
            rectified = self.builder.pushed(&rectified, weight, &fast_bend);
            let squares = [&carried, &relaxed].map(|vector| self.relative_squares(vector));
            noise.variance = self.builder.moved(&noise.variance, 1.0, &squares[0]);
            noise.fast_variance = self.builder.pushed(&noise.fast_variance, remaining, &squares[1]);
        }
        let curvature = self.builder.moved(&zeros, 0.5, &noise.curvature);
        let rectified = self.solve(rectified);
        let shift = self.builder.moved(&noise.shift, 1.0, &rectified);
        Noise { shift, curvature: self.solve(curvature), ..noise }
    }

    /// |after| / |before|, and at most 1.
    fn ratio_of_sizes(&mut self, after: &[Expr], before: &[Expr]) -> Expr {
        let [after, before] = [after, before].map(|vector| {
            let (squares, graph) = (self.relative_squares(vector), &mut self.builder.graph);
            squares.into_iter().fold(graph.constant(1e-30), |sum, square| graph.add(sum, square))
        });
        let graph = &mut self.builder.graph;
        let (squared, one) = (graph.div(after, before), graph.constant(1.0));
        let ratio = graph.unary(Unary::Sqrt, squared);
        graph.binary(Binary::Min, ratio, one)
    }

    fn relative_squares(&mut self, vector: &[Expr]) -> Vec<Expr> {
        let (sizes, graph) = (self.builder.model.magnitudes(), &mut self.builder.graph);
        let square = |(&entry, size): (&Expr, f64)| {
            let relative = graph.scale(1.0 / size, entry);
            graph.mul(relative, relative)
        };
        vector.iter().zip(sizes).map(square).collect()
    }

    /// The drift's second derivative along a direction, which is given by the inputs that follow the states.
    fn second_slopes(&mut self) -> Vec<Expr> {
        let (model, graph) = (self.builder.model, &mut self.builder.graph);
        let direction: Vec<Expr> =
            (0..model.dimension()).map(|state| graph.input(model.dimension() + state)).collect();
        let slopes = graph.directional(&model.drift, &direction);
        graph.directional(&slopes, &direction)
    }
}
