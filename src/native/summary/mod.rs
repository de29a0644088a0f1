//! Results in a few lines of text.

mod digits;
mod response;
mod run;
mod series;

pub(crate) use digits::complex;
pub use response::of_response;
pub use run::{compare, heading, of_run};
pub use series::{ANALYSING, extent, of_population, of_recording};
