//! The model without its noise: fixed points, cycles, nullclines and isochrons.
//!
//! The page's own thread does this, even while a run has the worker. So the searches advance a piece at a time.

mod rest;
mod samples;
mod survey;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub(crate) use crate::method::noiseless::{Fate, Orbit};
pub(crate) use samples::{Isochrons, Samples, drifts};
pub(crate) use survey::{Survey, orbit};

/// What a [`Survey`] found. Another attractor may lie where it did not look.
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

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct FixedPoint {
    pub point: Vec<f64>,
    pub stability: Stability,
}

/// By the linear part of the drift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Stability {
    Stable,
    Saddle,
    Unstable,
    Neutral,
}
