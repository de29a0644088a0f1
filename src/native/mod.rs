//! What the command line and the Python package share: finding models and runs on disk, and describing results.

pub mod drawing;
pub mod files;
pub mod folder;
mod request;
mod source;
pub mod summary;
mod syntax;

pub use request::Request;
pub(crate) use request::check_choice;
pub use source::Source;
pub(crate) use source::gallery_list;
pub use syntax::Syntax;

use crate::analysis::response::ResponseError;
use crate::analysis::trajectory::TrajectoryError;
use crate::formats::saved::SavedRun;
use crate::plot::PlotError;
use crate::series::SeriesError;
use crate::solution::{Event, History, Monitor, RunError, Solution, Warning};

/// More than any one machine has, so a larger count is a slip.
pub const MOST_THREADS: u16 = 4096;
/// No rhythm is sought in fewer samples.
pub const FEWEST_SAMPLES: usize = crate::series::FEWEST_SAMPLES;

/// The run that `solve` makes, with its history. The `monitor` hears of it too.
pub fn with_history(
    monitor: &mut dyn Monitor,
    solve: impl FnOnce(&mut dyn Monitor) -> Result<Solution, RunError>,
) -> Result<SavedRun, RunError> {
    let mut history = History::default();
    let solution = solve(&mut |event: Event<'_>| {
        monitor.event(event);
        history.event(event);
    })?;
    Ok(SavedRun::new(solution, history))
}

/// Why a request ended without a result.
#[derive(Debug)]
pub enum Failure {
    /// The user must change an argument or a file.
    BadInput(String),
    /// The input was fine, but the work could not be done.
    Failed(String),
}

impl Failure {
    /// Of the one kind or the other.
    pub fn new(is_bad_input: bool, message: String) -> Self {
        if is_bad_input { Failure::BadInput(message) } else { Failure::Failed(message) }
    }

    /// An `error` that the user must put right.
    pub fn bad_input(error: impl std::error::Error) -> Self {
        Failure::BadInput(error.to_string())
    }

    /// What split a recording is often why it is too short, so the `error` comes with the reader's `warnings`.
    pub fn of_series(error: &SeriesError, warnings: &[Warning]) -> Self {
        let notes = warnings.iter().map(|warning| format!("\n{}", warning.message));
        Failure::new(error.is_bad_input(), error.to_string() + &notes.collect::<String>())
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        Failure::new(error.is_bad_input(), error.to_string())
    }
}

impl From<ResponseError> for Failure {
    fn from(error: ResponseError) -> Self {
        match error {
            ResponseError::Run(error) => error.into(),
            _ => Failure::bad_input(error),
        }
    }
}

impl From<TrajectoryError> for Failure {
    fn from(error: TrajectoryError) -> Self {
        match error {
            TrajectoryError::Run(error) => error.into(),
            TrajectoryError::Lost => Failure::Failed(error.to_string()),
            _ => Failure::bad_input(error),
        }
    }
}

impl From<PlotError> for Failure {
    fn from(error: PlotError) -> Self {
        match error {
            PlotError::Layout(_) => Failure::bad_input(error),
            _ => Failure::Failed(format!("cannot draw the figure: {error}")),
        }
    }
}
