//! The response's tuning constants. Counts are those of standard effort.

/// Independent groups of paths, whose scatter gives the error bars.
pub const GROUPS: usize = 16;
/// The phases of a curve. Only its lowest so many harmonics may be kept.
pub const PHASES: usize = 128;
pub const MOST_HARMONICS: usize = 48;
/// A harmonic or a correction is kept where its square exceeds this many times its noise's.
pub const SIGNIFICANT: f64 = 4.0;
/// The same for a correction whose noise is above any likely size of it, which must not be taken up by chance.
pub const CERTAIN: f64 = 9.0;

/// The fewest and the most paths, and the looks at each: about a dozen in each of ten periods.
pub const PATHS: [usize; 2] = [128, 16_384];
pub const LOOKS: usize = 128;
/// The paths may cost this many of the run's simulations, and the kicks as many again.
pub const BUDGET: f64 = 3.0;
/// The time step is halved while a radian of path for each direction costs less than this share of a simulation.
/// Beyond, only a few thousand points can be kicked, and their noise is far above the step's bias.
pub const HALVED_BELOW: f64 = 5e-5;

/// The fewest and the most points that are kicked.
pub const KICKED_POINTS: [usize; 2] = [256, 65_536];
/// A kick, in its state's standard deviations. It is at most this share of a state that never changes sign.
pub const KICK: f64 = 0.02;
pub const RELATIVE_KICK: f64 = 0.1;
/// In smaller kicks than these, single precision hides the slope and the curvature.
pub const SMALLEST_KICKS: [f64; 2] = [2e-5, 5e-3];
/// Kicked paths run for half a period, or so many decay times, and are also read after this share of that.
pub const KICK_DECAY_TIMES: f64 = 0.5;
pub const FIRST_LAG: f64 = 0.25;

/// A parameter is moved by this share of itself; or if it is 0, of its range.
pub const PARAMETER_STEP: f64 = 3e-3;
/// h is averaged this often over its past, if the mode turns by so many radians in a decay time. Otherwise the
/// average could not tell it from the other modes.
pub const SMOOTHINGS: usize = 3;
pub const SMOOTHED_FROM: f64 = 3.0;

/// Where |Q| is below this, the phase's drift and diffusion grow as 1 / |Q|², and points are left out of them.
pub const CORE: f64 = 0.05;
/// That is reported beyond this share of the points.
pub const VISITED_CORE: f64 = 1e-4;

// Allowances in the error bars for what no scatter shows. They were checked on the closed forms of the tests.

/// The share of the last correction that may be still to come.
pub const REMAINDER: f64 = 0.4;
/// The time step's bias, and the noise in Q's scale.
pub const LEAST_ERROR: f64 = 0.005;
/// The relative error of ∇Q over that of Q, once kicks have corrected it, and before.
pub const GRADIENT_ERRORS: [f64; 2] = [2.0, 5.0];
/// A correction that is lost in its noise counts as at most this many times Q's error. Pathwise second derivatives
/// at a wall are so noisy that they would otherwise void the estimate.
pub const HIDDEN_CORRECTION: f64 = 100.0;
/// The share of h's error that survives the average over its past, and the error of conj(Q) in the place of h.
pub const SMOOTHED_ERROR: f64 = 0.2;
pub const STAND_IN_ERROR: f64 = 0.3;
/// The network's gradient is called rough if it misses the decay rate by this share.
pub const ROUGH: f64 = 0.15;
