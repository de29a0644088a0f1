//! The numbers that a run reports: the contents of `result.json`.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::{Choices, EvaluateError, Function, Settings};
use crate::model::State;

/// The result of a run, without its eigenfunctions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Report {
    /// The version of this layout.
    pub format: u32,
    /// The seed of the run.
    pub seed: u32,
    /// A hash of the computed numbers. Timings are left out.
    pub digest: String,
    /// λ1, the slowest-decaying complex eigenvalue, or the slowest real one if nothing oscillates.
    pub lambda1: Eigenvalue,
    /// λ1, then the other modes that were asked for, by decay rate.
    pub modes: Vec<Eigenvalue>,
    /// The slowest real mode, if it was asked for and found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub isostable: Option<Isostable>,
    /// Step 3's estimates of λ1, before any network.
    pub fits: Fits,
    /// The estimated errors of mode 1's functions.
    pub errors: Errors,
    /// The same for each mode.
    pub mode_errors: Vec<Errors>,
    /// μn² + iωn as `[re, im]`, for n from 1 to the number of modes: where the harmonics of a limit cycle
    /// with weak noise would lie. It is empty if nothing oscillates.
    pub parabola: Vec<[f64; 2]>,
    /// For each mode, the point at which its Q is real and positive: the start, unless Q vanishes there.
    pub anchors: Vec<Vec<f64>>,
    /// What a reader should know before trusting the result.
    pub warnings: Vec<Warning>,
    /// What the run cost.
    pub work: Work,
    /// The model's text.
    pub model: String,
    /// The settings that were asked for.
    pub settings: Settings,
    /// Every choice, whoever made it.
    pub choices: Choices,
    /// The states, each with the window and the start that the run used.
    pub states: Vec<State>,
}

impl Report {
    /// The version of the layout that this eigendrift writes, and the newest that it reads.
    pub const FORMAT: u32 = 2;

    /// The eigenvalue of `mode`, counted from 1.
    pub(crate) fn mode(&self, mode: usize) -> Result<Eigenvalue, EvaluateError> {
        let missing = EvaluateError::NoSuchMode { mode, modes: self.modes.len() };
        self.modes.get(mode.wrapping_sub(1)).copied().ok_or(missing)
    }
}

/// An eigenvalue μ + iω, in units of one over the model's time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Eigenvalue {
    /// μ, minus the decay rate.
    pub re: f64,
    /// ω, the angular frequency. It is never negative.
    pub im: f64,
    /// The estimated error, as a radius in the complex plane.
    pub error: f64,
}

impl Eigenvalue {
    pub(crate) fn value(&self) -> Complex64 {
        Complex64::new(self.re, self.im)
    }
}

/// The slowest real mode. Its backward eigenfunction Σ is the amplitude that goes with the phase.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Isostable {
    /// Its eigenvalue, which is negative.
    pub rate: f64,
    /// The estimated error of that.
    pub error: f64,
    /// The estimated relative error of Σ under P0.
    pub function_error: f64,
}

/// λ1 as fitted to the decay of each simulation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fits {
    /// From the forward simulation.
    pub forward: Eigenvalue,
    /// From the backward simulation.
    pub backward: Eigenvalue,
}

/// Estimated relative errors under P0. Those of P and P0 are absent where they were not computed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Errors {
    /// Of Q.
    pub q: f64,
    /// Of P.
    pub p: Option<f64>,
    /// Of P0.
    pub p0: Option<f64>,
    /// Of h = P / P0. A run of format 1 has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub h: Option<f64>,
}

impl Errors {
    /// A P0 or a P with a larger error would only look like an answer. It is not drawn, and such a P0 is withheld.
    pub(crate) const USELESS: f64 = 0.25;

    /// Whether a function is good enough to be drawn. If not, its marginals still are.
    pub(crate) fn allow_drawing(&self, function: Function) -> bool {
        match function {
            Function::Q | Function::Isostable => true,
            Function::P0 => self.p0.is_some_and(|error| error <= Errors::USELESS),
            Function::P => self.p.is_some_and(|error| error <= Errors::USELESS),
        }
    }
}

/// A reason for caution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Warning {
    /// A stable name for programs to match.
    pub code: String,
    /// What happened and what to try.
    pub message: String,
}

impl std::fmt::Display for Warning {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} [{}]", self.message, self.code)
    }
}

/// What a run cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Work {
    /// Time steps, summed over all paths.
    #[cfg_attr(test, ts(type = "number"))]
    pub sde_steps: u64,
    /// Iterations of Alternating Adam, summed over the networks.
    pub adam_iterations: usize,
    /// Iterations of the polish, summed over the networks.
    pub polish_iterations: usize,
    /// Wall-clock time.
    pub seconds: Seconds,
}

/// Wall-clock time, by step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Seconds {
    /// The pilot simulation and step 1.
    pub points: f64,
    /// Step 2.
    pub simulate: f64,
    /// Steps 3 and 4.
    pub fit: f64,
    /// Step 5, with the error estimates.
    pub train: f64,
    /// The whole run.
    pub total: f64,
}
