//! The model without its noise, in double precision: where its path goes, and the cycle that it may close.

pub mod adjoint;
pub mod cycle;
pub mod flow;
pub mod swing;

use serde::{Deserialize, Serialize};

/// Where a path goes in the long run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Fate {
    Cycle,
    Rest,
    Escape,
    /// It had not settled when the search ended, as with chaos or two unrelated frequencies.
    Unsettled,
}

/// A path, from time 0.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Orbit {
    pub times: Vec<f64>,
    pub points: Vec<Vec<f64>>,
}

impl Orbit {
    /// For a cycle, its period.
    pub fn duration(&self) -> f64 {
        self.times.last().copied().unwrap_or(0.0)
    }
}
