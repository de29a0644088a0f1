//! The operators' tuning constants.

/// A wall's condition is imposed at stationary points within a layer next to it. The layer is this
/// fraction of the distance that noise covers in a unit of time, and at most this part of the window.
pub const LAYER: f64 = 0.25;
pub const THICKEST_LAYER: f64 = 0.02;
/// Paths for the lagged form last this many radians of the mode, so that a neighbouring harmonic has parted from it, and at most this many
/// decay times, since the scatter of their ends biases a fit.
pub const LAG_RADIANS: f64 = 1.25;
pub const LAG_DECAY: f64 = 0.05;
/// A run follows about a million such paths, so one may cost this share of a simulation. The lag is cut to keep to
/// that, but not below this share of itself.
pub const LAG_COST: f64 = 2e-5;
pub const SHORTEST_LAG_SHARE: f64 = 0.2;
