//! What a response holds.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::solution::{Eigenvalue, EvaluateError, RunError, Warning};

/// What kicks, drives and changes of parameters do to one mode.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Response {
    /// The mode, counted from 1.
    pub mode: usize,
    /// Its eigenvalue.
    pub eigenvalue: Eigenvalue,
    /// The run's arg Q at which the phase is counted as 0 here.
    pub zero: f64,
    /// The mean rate at which the unwrapped phase advances: 2π over the mean period. It need not be ω.
    pub mean_frequency: Measured,
    /// Equally spaced phases from −π, at which every curve is given. There are none for a real mode.
    pub phases: Vec<f64>,
    /// The drift of the reduced equation dψ = drift(ψ) dt + √(2 diffusion(ψ)) dW, in Itô's sense.
    pub drift: Curve,
    /// Its diffusion.
    pub diffusion: Curve,
    /// One for each state, in the model's order.
    pub states: Vec<StateResponse>,
    /// One for each parameter that has one, in the model's order.
    pub sensitivities: Vec<Sensitivity>,
    /// What a reader should know before trusting these.
    pub warnings: Vec<Warning>,
}

/// A real number with its estimated error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Measured {
    /// The estimate.
    pub value: f64,
    /// Its error.
    pub error: f64,
}

/// A complex number with its estimated errors.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct MeasuredComplex {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
    /// The error, as a radius in the complex plane.
    pub error: f64,
    /// That of the real part alone.
    pub re_error: f64,
    /// That of the imaginary part alone.
    pub im_error: f64,
}

impl MeasuredComplex {
    /// The estimate.
    pub fn value(&self) -> Complex64 {
        Complex64::new(self.re, self.im)
    }
}

/// A function of the phase.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Curve {
    /// At each phase.
    pub values: Vec<f64>,
    /// Their estimated errors.
    pub errors: Vec<f64>,
}

/// What a small push on one state does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct StateResponse {
    /// The state's name.
    pub name: String,
    /// Its unit, if the model gives one.
    pub unit: Option<String>,
    /// The phase response curve: the mean advance in radians for each unit of a kick.
    pub curve: Curve,
    /// The standard deviation of that advance among states of the same phase.
    pub spread: Vec<f64>,
    /// The curve of the model without its noise, if that has a cycle.
    pub noiseless: Option<Vec<f64>>,
    /// β, the mean of ∂Q/∂x. A drive ε e^(iνt) on this state gives Q the mean ε β e^(iνt) / (iν − λ).
    pub susceptibility: MeasuredComplex,
}

/// How the eigenvalue moves with one parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Sensitivity {
    /// The parameter's name.
    pub name: String,
    /// dλ/dθ.
    pub slope: MeasuredComplex,
}

impl Response {
    /// χ(ν) = β / (iν − λ) for a drive on this state at the angular `frequency` ν.
    pub fn susceptibility_at(&self, state: &StateResponse, frequency: f64) -> Complex64 {
        state.susceptibility.value() / (Complex64::I * frequency - self.eigenvalue.value())
    }
}

/// Why there is no response.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ResponseError {
    /// The name is not that of a state.
    #[error("there is no state `{name}`; the states are {known}")]
    NoSuchState {
        /// The name that was given.
        name: String,
        /// The model's states.
        known: String,
    },
    /// This state does not rise and fall with the phase.
    #[error("`{0}` has no peak, since it does not vary with the phase; choose a state that oscillates")]
    NoPeak(String),
    /// The run has no such mode, or its networks are damaged.
    #[error(transparent)]
    Evaluate(#[from] EvaluateError),
    /// The run's model could not be simulated again, or the work was stopped.
    #[error(transparent)]
    Run(#[from] RunError),
}
