//! Step 5: small tanh networks, trained with the operator in their loss.
//!
//! A [`Trainer`] sets a [`Task`] for each function. A [`Training`] works on one task, a piece at a time: first
//! with Alternating Adam, then with the [`Polish`].

mod adam;
mod density;
mod jacobian;
mod loss;
mod normalise;
mod outcome;
mod past;
mod plan;
mod polish;
mod problems;
mod ratio;
mod schedule;
#[cfg(test)]
mod tests;
mod thinning;
mod trainer;
pub mod tuning;

use adam::Adam;
use loss::Losses;
pub use loss::Problem;
pub use normalise::Normaliser;
pub use outcome::{Learned, Outcome};
pub use plan::TrainingPlan;
pub use polish::Polish;
pub use schedule::{Task, Trained, Training};
pub use trainer::{ModeData, Trainer};
