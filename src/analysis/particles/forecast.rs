//! What the eigenvalue says of the mean of Q over paths from one point.

use std::f64::consts::TAU;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

/// A forecast is followed for this many decay times, by when noise hides the mean,
const DECAY_TIMES: f64 = 4.0;
/// or for this many turns, beyond which a spiral looks like a disc.
const TURNS: f64 = 20.0;
/// Without a quicker oscillation, this many decay times take the place of a period.
const DECAYS_PER_BEAT: f64 = 1.5;

/// E[Q(Xₜ)] = E[Q(Xₛ)] e^(λ(t − s)), from any start.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Forecast {
    /// The time s, and the mean of Q then.
    pub since: f64,
    #[cfg_attr(test, ts(type = "[number, number]"))]
    pub origin: Complex64,
    /// λ.
    #[cfg_attr(test, ts(type = "[number, number]"))]
    pub eigenvalue: Complex64,
    /// How long it is worth following.
    pub horizon: f64,
    /// A modulus that Q seldom exceeds.
    pub reach: f64,
}

impl Forecast {
    pub fn new(eigenvalue: Complex64, reach: f64) -> Self {
        let horizon = (DECAY_TIMES / eigenvalue.re.abs()).min(TURNS * TAU / eigenvalue.im.abs());
        Forecast { since: 0.0, origin: Complex64::ZERO, eigenvalue, horizon, reach }
    }

    pub fn at(&self, time: f64) -> Complex64 {
        self.origin * (self.eigenvalue * (time - self.since)).exp()
    }
}

/// The time in which the picture changes: a period, unless the decay is quicker.
pub(crate) fn beat([re, im]: [f64; 2]) -> f64 {
    (DECAYS_PER_BEAT / re.abs()).min(TAU / im.abs())
}
