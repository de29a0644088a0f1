//! The model without its noise: fixed points, cycles, nullclines and isochrons.
//!
//! The page's own thread does this, even while a run has the worker. So the searches advance a piece at a time.

pub(super) mod adjoint;
mod cycle;
pub(super) mod flow;
#[cfg(any(test, target_arch = "wasm32"))]
mod rest;
#[cfg(any(test, target_arch = "wasm32"))]
mod samples;
#[cfg(any(test, target_arch = "wasm32"))]
mod survey;
pub(super) mod swing;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use samples::{Isochrons, Samples, drifts};
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) use survey::{Survey, orbit};

/// What a [`Survey`] found. Another attractor may lie where it did not look.
#[cfg(any(test, target_arch = "wasm32"))]
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Portrait {
    /// The states, each with a window and a start.
    pub states: Vec<crate::model::State>,
    pub fixed_points: Vec<FixedPoint>,
    /// One lap of each cycle. The start's comes first, if it reaches one.
    pub cycles: Vec<Orbit>,
    /// Where the path from the start goes.
    pub fate: Fate,
}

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

#[cfg(any(test, target_arch = "wasm32"))]
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct FixedPoint {
    pub point: Vec<f64>,
    pub stability: Stability,
}

/// By the linear part of the drift.
#[cfg(any(test, target_arch = "wasm32"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Stability {
    Stable,
    Saddle,
    Unstable,
    Neutral,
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
