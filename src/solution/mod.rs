//! What a run is asked, and what it gives: settings, events, the report, and functions to evaluate.

mod choices;
mod density;
mod derivatives;
mod envelope;
mod error;
mod events;
mod fields;
mod format;
mod frame;
mod history;
pub mod mixture;
pub mod network;
mod report;
mod settings;
mod unsuitable;

pub use choices::{Choices, ForwardData, Observable, Scheme, Start};
pub(crate) use density::{BOUND, Density};
pub use derivatives::Derivatives;
pub use envelope::Envelope;
pub use error::RunError;
pub(crate) use events::Motion;
pub use events::{Decay, Decays, Estimates, Event, Function, Loss, Monitor, Points, Step, Trace};
pub(crate) use fields::ModeFields;
pub use fields::{EvaluateError, Fields, Solution, Values};
pub use frame::{Frame, RESOLUTION};
pub use history::History;
pub use report::{Eigenvalue, Errors, Fits, Isostable, Report, Seconds, Warning, Work};
pub use settings::{Effort, Recipe, Settings};
pub use unsuitable::Unsuitable;
