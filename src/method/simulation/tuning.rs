//! Step 2's tuning constants. Counts are those of standard effort.

/// The paths are split into this many independent groups, whose spread gives step 3's error bar.
pub const GROUPS: usize = 8;
/// Forward paths in all, and backward paths from each point: for a signal that favours its mode, and for a
/// plain one. They leave step 4's values about 10% of noise, which the operator then removes.
pub const FORWARD_PATHS: [usize; 2] = [32_768, 196_608];
pub const BACKWARD_PATHS: [usize; 2] = [64, 512];
/// Each takes fewer where they would cost more than this share of a simulation's budget. They only lead the networks.
pub const SHARE: f64 = 0.4;
/// The cost of a path over that of its time steps. Forward paths are also counted in boxes, and the number
/// of backward paths is rounded up, which can double it.
pub const FORWARD_OVERHEAD: f64 = 1.5;
pub const BACKWARD_OVERHEAD: f64 = 1.4;
/// How many decay times the paths run, and the part of that which the fit skips. A signal that
/// favours its mode gains little by waiting for others to die; a plain one has to wait.
pub const FAVOURED: (f64, f64) = (1.2, 0.15);
pub const PLAIN: (f64, f64) = (2.0, 0.3);
/// Slices in a period, within this range of slices in all. More would be correlated, and add little.
pub const SLICES_PER_PERIOD: f64 = 8.0;
pub const SLICES: [f64; 2] = [24.0, 64.0];
/// A long-lived mode gets fewer slices a period, down to this many, and then a shorter horizon.
pub const FEWEST_SLICES_PER_PERIOD: f64 = 4.0;
/// The horizon is cut, to no fewer periods than this, where the fewest backward paths would overrun the budget so often.
pub const FEWEST_PERIODS: f64 = 3.0;
pub const OVERRUN: f64 = 6.0;
/// A fit needs more slices than it has unknowns, also without the first third of its window.
pub const FEWEST_SLICES: usize = 9;
/// The most that a user may ask for. The paper's largest run has 2e8 measurements, which take 8 bytes
/// each, and 3.6e13 time steps.
pub const MOST_SLICES: usize = 20_000;
pub const MOST_MEASUREMENTS: f64 = 2.5e8;
pub const MOST_STEPS: f64 = 1e15;
/// Points drawn from a start distribution. More paths than this use them again, with other noise.
pub const START_POINTS: usize = 65_536;
