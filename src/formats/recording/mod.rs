//! From a table to a recording: which columns are time and signal, and where the recording breaks.

mod calendar;
mod choice;
mod cut;
mod missing;
mod read;
mod repeats;
mod reshape;
mod roles;
mod sampling;
mod timeline;
mod times;
mod trajectory;

pub use choice::{ColumnsTaken, ReadOptions};
#[cfg(target_arch = "wasm32")]
pub(crate) use read::outline;
pub use roles::ColumnRole;
