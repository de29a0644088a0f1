//! A linearly implicit scheme for stiff models, with an estimate of its own error.
//!
//! The drift takes a step of RODAS3 (Sandu and others, *Atmospheric Environment* 31, 1997), which has order 3 and
//! damps fast relaxations fully. That costs three evaluations, the Jacobian J, and one sparse factorisation of
//! M = 1 − J step / 2. The [`noise`] then enters through M⁻¹, which is factorised again where the drift has led. The
//! error estimate never sees the random numbers, so retrying a step biases nothing.

mod factors;
mod noise;

use factors::Factors;

use super::Stepping;
use super::builder::{Builder, CompiledStep};
use super::increments::Draw;
use super::tuning::{ABSOLUTE_FLOOR, CURVATURE_ALLOWANCE, FAST_NOISE_ALLOWANCE, LEAST_PIVOT};
use crate::model::Model;
use crate::model::graph::Expr;
use crate::model::operator::{Binary, Unary};

/// The first two draws are given: the step, as a share of the longest, and whether the path is looked at after it. The
/// last output is the squared error over what the tolerance allows.
pub fn compile(model: &Model, stepping: Stepping) -> CompiledStep {
    let (longest, tolerance, strictness) = (stepping.step, stepping.tolerance, stepping.allowance());
    let mut builder = Builder::new(model);
    let share = builder.draw(Draw::Given);
    let is_seen = builder.draw(Draw::Given);
    let half = builder.graph.scale(longest / 2.0, share);
    let here = builder.here.clone();
    let factors = Factors::new(&mut builder, &here, half);
    let mut rosenbrock = Rosenbrock { builder, half, is_seen, factors };
    let (drifted, error) = rosenbrock.drift();
    let at_end = Factors::new(&mut rosenbrock.builder, &drifted, half);
    let at_start = std::mem::replace(&mut rosenbrock.factors, at_end);
    let noise = rosenbrock.noise(&drifted);

    let Rosenbrock { mut builder, factors: at_end, .. } = rosenbrock;
    let graph = &mut builder.graph;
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
        let pivot = graph.binary(Binary::Min, at_start.pivot(state), at_end.pivot(state));
        let is_unstable = graph.binary(Binary::Less, pivot, least);
        excess = graph.add_scaled(excess, 100.0, is_unstable);
    }
    let shift = builder.moved(&noise.shift, 1.0, &noise.curvature);
    let next = builder.moved(&drifted, 1.0, &shift);
    builder.finish(next, &[excess])
}

struct Rosenbrock<'a> {
    builder: Builder<'a>,
    /// Half of the step.
    half: Expr,
    /// 1 if the step ends at a time when the path is looked at, and otherwise 0.
    is_seen: Expr,
    factors: Factors,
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
}
