//! The five steps in order: settings in, progress out, a result at the end.

mod link;
mod progress;
mod report;
mod settings;
mod solution;

pub use link::{Link, LinkError, Recorded};
pub use progress::{Decay, Decays, Estimates, Event, Function, Loss, Monitor, Points, Step};
pub use report::{Eigenvalue, Errors, Fits, Report, Seconds, Warning, Work};
pub use settings::{Effort, Settings};
pub use solution::{EvaluateError, Fields, Solution, Values};

pub use crate::stop::Stop;

/// Why a run gave no result.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The caller asked for it.
    #[error("the run was stopped")]
    Stopped,
}

impl RunError {
    /// Whether the model or the settings are wrong, as opposed to the computation failing.
    pub fn is_bad_input(&self) -> bool {
        false
    }
}

/// Computes the eigenfunctions of `model` on the current rayon pool.
pub fn run(
    _model: &crate::Model,
    _settings: &Settings,
    _monitor: &mut dyn Monitor,
    _stop: &Stop,
) -> Result<Solution, RunError> {
    unimplemented!()
}
