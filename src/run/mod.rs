//! The five steps in order, with the plan, progress and checkpoints; and a finished run.

mod checkpoint;
pub mod demand;
pub mod difference;
#[cfg(any(test, target_arch = "wasm32"))]
pub mod expense;
mod finished;
mod isostable;
mod paper;
mod pipeline;
mod plan;
mod report;
mod runner;
mod training;
pub mod validate;
mod warnings;

pub use checkpoint::{CheckpointNotice, CheckpointStore, run_with_checkpoints};
pub use finished::FinishedRun;
pub use pipeline::run;
