//! A linearly implicit scheme for stiff models, with an estimate of its own error.
//!
//! The drift takes a step of RODAS3 (Sandu and others, *Atmospheric Environment* 31, 1997), which has order 3 and
//! damps fast relaxations fully. That costs three evaluations, the Jacobian J, and one sparse factorisation of
//! M = 1 − J step / 2. The noise then enters through M⁻¹, which carries each kick to the end of the step, and
//! along the slow manifold. The error estimate never sees the random numbers, so retrying a step biases nothing.

use super::builder::{Builder, CompiledStep};
use super::increments::Draw;
use super::tuning::{ABSOLUTE_FLOOR, CURVATURE_ALLOWANCE, FAST_NOISE_ALLOWANCE, LEAST_PIVOT, TOLERANCE};
use crate::model::Model;
use crate::model::graph::{Expr, Graph};
use crate::model::operator::{Binary, Unary};

/// The first draw is the step, as a share of `longest`. The last output is the squared error over what `tolerance`
/// allows.
pub fn compile(model: &Model, longest: f64, tolerance: f64) -> CompiledStep {
    let mut builder = Builder::new(model);
    let share = builder.draw(Draw::Step);
    let half = builder.graph.scale(longest / 2.0, share);
    let factors = Factors::new(&mut builder.graph, model, half);
    let mut rosenbrock = Rosenbrock { builder, half, factors };
    let (drifted, error) = rosenbrock.drift();
    let noise = rosenbrock.noise(&drifted);

    let Rosenbrock { mut builder, factors, .. } = rosenbrock;
    let graph = &mut builder.graph;
    // A tolerance that halves the steps must halve them here too.
    let strictness = (tolerance / TOLERANCE).cbrt();
    let mut excess = graph.constant(0.0);
    for (state, size) in model.magnitudes().into_iter().enumerate() {
        // Squares of sizes such as 1e-20 would underflow, so all is measured against the state's own.
        let value = graph.unary(Unary::Abs, builder.here[state]);
        let relative = graph.scale(tolerance / size, value);
        let plain = graph.shift(relative, tolerance * ABSOLUTE_FLOOR);
        let plain = graph.mul(plain, plain);
        for (error, variance, allowance) in [
            (error[state], noise.fast_variance[state], FAST_NOISE_ALLOWANCE),
            (noise.curvature[state], noise.variance[state], CURVATURE_ALLOWANCE),
        ] {
            let (error, allowed) = (
                graph.scale(1.0 / size, error),
                graph.add_scaled(plain, (allowance * strictness).powi(2), variance),
            );
            let ratio = graph.div(error, allowed);
            excess = graph.add_product(excess, ratio, error);
        }
        // An implicit step would hold a path on an unstable branch.
        let least = graph.constant(LEAST_PIVOT);
        let is_unstable = graph.binary(Binary::Less, factors.0[state][state], least);
        excess = graph.add_scaled(excess, 100.0, is_unstable);
    }
    let next = builder.moved(&noise.point, 1.0, &noise.curvature);
    builder.finish(next, &[excess])
}

struct Rosenbrock<'a> {
    builder: Builder<'a>,
    /// Half of the step.
    half: Expr,
    factors: Factors,
}

/// What the noise does in a step. Variances are relative to each state's size.
struct Noise {
    point: Vec<Expr>,
    /// The mean effect of the kicks on a curved drift, which makes the weak order 2.
    curvature: Vec<Expr>,
    variance: Vec<Expr>,
    /// That of the fluctuations which relax within a step.
    fast_variance: Vec<Expr>,
}

/// M⁻¹ leaves a state that relaxes at the rate k far too little of its variance g² / 2k. The part of a kick that has
/// relaxed makes up the rest.
struct FastFluctuation {
    /// The factor on that part at the end of the step.
    missing: Expr,
    /// The mean of the factor's square during the step: p / 4(1 − p), within 4% for p below 1/2. A curved drift turns
    /// it into a push on the slow states, however short the fluctuations are.
    lingering: Expr,
    /// p = 1 / (1 + k step / 2).
    remaining: Expr,
}

impl Rosenbrock<'_> {
    /// Where the drift leads, and the error of that.
    fn drift(&mut self) -> (Vec<Expr>, Vec<Expr>) {
        let here = self.builder.here.clone();
        let first = self.stage(&here, &[]);
        let second = self.stage(&here, &[(2.0, &first)]);
        let point = self.builder.moved(&here, 2.0, &first);
        let third = self.stage(&point, &[(0.5, &first), (-0.5, &second)]);
        let point = self.builder.moved(&point, 1.0, &third);
        let fourth = self.stage(&point, &[(0.5, &first), (-0.5, &second), (-4.0 / 3.0, &third)]);
        (self.builder.moved(&point, 1.0, &fourth), fourth)
    }

    /// M⁻¹ (f(point) step / 2 + Σ weight × earlier stage).
    fn stage(&mut self, point: &[Expr], earlier: &[(f64, &Vec<Expr>)]) -> Vec<Expr> {
        let builder = &mut self.builder;
        let (slope, zeros) = (builder.evaluate(&builder.model.drift, point), builder.zeros());
        let sum = earlier.iter().fold(zeros, |sum, (weight, stage)| builder.moved(&sum, *weight, stage));
        let right_side = builder.pushed(&sum, self.half, &slope);
        self.solve(right_side)
    }

    fn solve(&mut self, right_side: Vec<Expr>) -> Vec<Expr> {
        self.factors.solve(&mut self.builder.graph, right_side)
    }

    fn noise(&mut self, drifted: &[Expr]) -> Noise {
        let (model, here, zeros) = (self.builder.model, self.builder.here.clone(), self.builder.zeros());
        let change = self.builder.moved(drifted, -1.0, &here);
        let midpoint = self.builder.moved(&here, 0.5, &change);
        let step = self.builder.graph.scale(2.0, self.half);
        let root = self.builder.graph.unary(Unary::Sqrt, step);
        let second_slopes = self.second_slopes();

        let mut noise = Noise {
            point: drifted.to_vec(),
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
            let FastFluctuation { missing, lingering, remaining } = self.fast_fluctuation(&relaxed);
            let [slow, fast] = [(); 2].map(|()| self.builder.draw(Draw::Continuous));
            let fast = self.builder.graph.mul(missing, fast);
            noise.point = self.builder.pushed(&noise.point, slow, &carried);
            noise.point = self.builder.pushed(&noise.point, fast, &relaxed);

            let [bend, fast_bend] = [&carried, &relaxed]
                .map(|kick| self.builder.graph.substitute(&second_slopes, &[&here[..], kick].concat()));
            noise.curvature = self.builder.pushed(&noise.curvature, self.half, &bend);
            let weight = self.builder.graph.mul(self.half, lingering);
            rectified = self.builder.pushed(&rectified, weight, &fast_bend);
            let squares = [&carried, &relaxed].map(|vector| self.relative_squares(vector));
            noise.variance = self.builder.moved(&noise.variance, 1.0, &squares[0]);
            noise.fast_variance = self.builder.pushed(&noise.fast_variance, remaining, &squares[1]);
        }
        let curvature = self.builder.moved(&zeros, 0.5, &noise.curvature);
        let rectified = self.solve(rectified);
        let point = self.builder.moved(&noise.point, 1.0, &rectified);
        Noise { point, curvature: self.solve(curvature), ..noise }
    }

    /// Given the part of a kick that has `relaxed`.
    fn fast_fluctuation(&mut self, relaxed: &[Expr]) -> FastFluctuation {
        let again = self.solve(relaxed.to_vec());
        let [after, before] = [&again[..], relaxed].map(|vector| {
            let (squares, graph) = (self.relative_squares(vector), &mut self.builder.graph);
            squares.into_iter().fold(graph.constant(1e-30), |sum, square| graph.add(sum, square))
        });
        let graph = &mut self.builder.graph;
        let (ratio, one) = (graph.div(after, before), graph.constant(1.0));
        let remaining = graph.unary(Unary::Sqrt, ratio);
        // The factor is (1 − 2p) √(p / 4(1 − p)³) for p below 1/2. Above, M⁻¹ alone is right to 3%.
        let p = graph.unary(Unary::Clamp([0.0_f32, 0.5].map(f32::to_bits)), remaining);
        let (rest, lead) = (graph.sub(one, p), graph.add_scaled(one, -2.0, p));
        let cube = graph.power(rest, 3.0);
        let quotient = graph.div(p, cube);
        let (root, lead) = (graph.unary(Unary::Sqrt, quotient), graph.scale(0.5, lead));
        let odds = graph.div(p, rest);
        FastFluctuation {
            missing: graph.mul(lead, root),
            lingering: graph.scale(0.25, odds),
            remaining: graph.binary(Binary::Min, remaining, one),
        }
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

/// The LU factors of 1 − `half` × J in one matrix. There is no pivoting: a small pivot shortens the step instead.
struct Factors(Vec<Vec<Expr>>);

impl Factors {
    fn new(graph: &mut Graph, model: &Model, half: Expr) -> Self {
        let (size, minus_half) = (model.dimension(), graph.neg(half));
        let columns: Vec<Vec<Expr>> = (0..size).map(|state| graph.partial(&model.drift, state)).collect();
        let mut entry = |row: usize, column: usize| {
            let identity = graph.constant(f64::from(row == column));
            graph.add_product(identity, minus_half, columns[column][row])
        };
        let mut matrix: Vec<Vec<Expr>> =
            (0..size).map(|row| (0..size).map(|column| entry(row, column)).collect()).collect();
        for pivot in 0..size {
            let (above, below) = matrix.split_at_mut(pivot + 1);
            for row in below {
                row[pivot] = graph.div(row[pivot], above[pivot][pivot]);
                let factor = graph.neg(row[pivot]);
                (pivot + 1..size).for_each(|column| {
                    row[column] = graph.add_product(row[column], factor, above[pivot][column])
                });
            }
        }
        Factors(matrix)
    }

    fn solve(&self, graph: &mut Graph, mut vector: Vec<Expr>) -> Vec<Expr> {
        for (index, row) in self.0.iter().enumerate() {
            let known = graph.dot(&row[..index], &vector[..index]);
            vector[index] = graph.sub(vector[index], known);
        }
        for (index, row) in self.0.iter().enumerate().rev() {
            let known = graph.dot(&row[index + 1..], &vector[index + 1..]);
            let rest = graph.sub(vector[index], known);
            vector[index] = graph.div(rest, row[index]);
        }
        vector
    }
}
