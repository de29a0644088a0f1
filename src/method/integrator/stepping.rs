//! The one place that knows the schemes apart: what each can take, and how each is compiled.

use super::builder::CompiledStep;
use super::tuning::{TOLERANCE, TYPICAL_RATE, USUAL_PARTS};
use super::{platen, rosenbrock, runge_kutta};
use crate::model::Model;
use crate::numeric::pack::packed;
use crate::solution::Scheme;

/// A scheme with its step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stepping {
    pub scheme: Scheme,
    /// Time is counted in these steps. A scheme that adapts divides them as each path needs.
    pub step: f64,
    /// For a scheme that adapts: the relative error of one part, and the mean number of parts in a step.
    pub tolerance: f64,
    pub parts: f64,
    /// The errors that the noise excuses shrink with the tolerance, but not to below this share of the usual.
    pub least_allowance: f64,
}

packed!(Stepping { scheme, step, tolerance, parts, least_allowance });

impl Stepping {
    pub fn new(scheme: Scheme, step: f64) -> Self {
        Stepping {
            scheme,
            step,
            tolerance: TOLERANCE,
            parts: if scheme.adapts() { USUAL_PARTS } else { 1.0 },
            least_allowance: 0.0,
        }
    }

    /// The same with every step half as long.
    pub fn halved(self) -> Self {
        Stepping { step: self.step / 2.0, tolerance: self.tolerance / 8.0, ..self }
    }

    /// The share of their usual size that the errors which the noise excuses have. It halves with the steps.
    pub fn allowance(self) -> f64 {
        (self.tolerance / TOLERANCE).cbrt().max(self.least_allowance)
    }

    pub(super) fn compile(self, model: &Model) -> CompiledStep {
        match self.scheme {
            Scheme::RungeKutta => runge_kutta::compile(model, self.step),
            Scheme::Rosenbrock => rosenbrock::compile(model, self),
            Scheme::Platen => platen::compile(model, self.step),
        }
    }
}

impl Scheme {
    pub(crate) fn adapts(self) -> bool {
        self == Scheme::Rosenbrock
    }

    /// How often one step evaluates the drift.
    pub(crate) fn evaluations(self) -> u64 {
        match self {
            Scheme::RungeKutta => 4,
            Scheme::Rosenbrock => 3,
            Scheme::Platen => 2,
        }
    }

    /// The step times the fastest rate that keeps an explicit scheme safely stable. Their limits are 2.8 and 2.
    pub(crate) fn fastest_rate(self) -> f64 {
        if self == Scheme::Platen { 1.0 } else { 1.8 }
    }

    /// The step times a rate beyond which the scheme is unstable, whatever the rate's direction in the complex plane.
    pub(crate) fn unstable_rate(self) -> f64 {
        match self {
            Scheme::RungeKutta => 3.0,
            Scheme::Platen => 2.2,
            Scheme::Rosenbrock => f64::INFINITY,
        }
    }

    /// The step times the typical rate that keeps an explicit scheme's errors near 1%.
    pub(crate) fn typical_rate(self) -> f64 {
        if self == Scheme::Platen { TYPICAL_RATE / 2.0 } else { TYPICAL_RATE }
    }

    /// The longest step with which a rotation at this `frequency` gains or loses amplitude at no more than `rate`.
    pub(crate) fn step_for_rotation(self, frequency: f64, rate: f64) -> f64 {
        let (divisor, order) = match self {
            Scheme::RungeKutta => (144.0, 5.0),
            Scheme::Rosenbrock => (48.0, 3.0),
            Scheme::Platen => (8.0, 3.0),
        };
        (divisor * rate / frequency).powf(1.0 / order) / frequency
    }
}
