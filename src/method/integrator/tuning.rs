//! The integrator's tuning constants.

/// The step times the typical rate, for Runge–Kutta. The stationary variance is then right to about 1%.
pub const TYPICAL_RATE: f64 = 0.45;
/// Paths that start far out may divide an explicit step by `4^level`, for levels below this. Each level compiles a
/// tape of its own.
pub const LEVELS: usize = 4;
/// Steps between two looks at the rates, for such paths.
pub const STEPS_PER_CHECK: usize = 8;

// Steps that adapt.

/// The relative error of one step, as the embedded method of order 2 shows it. The true one is far smaller.
pub const TOLERANCE: f64 = 3e-4;
/// A state counts as at least this share of its usual size, so that it can cross zero.
pub const ABSOLUTE_FLOOR: f64 = 0.03;
/// An error may also be this share of a state's fast fluctuations. They are random, and forgotten within a few steps,
/// and resolving their decay would bring the stiffness back.
pub const FAST_NOISE_ALLOWANCE: f64 = 0.1;
/// The mean effect of a kick on a curved drift may be this share of the kick. More means that the kick is too long.
pub const CURVATURE_ALLOWANCE: f64 = 0.05;
/// A pivot below this means that some direction grows by more than a factor of e in one step.
pub const LEAST_PIVOT: f64 = 0.5;
/// The next step aims at this share of the step that the error would just allow, within these factors of the last.
pub const SAFETY: f32 = 0.85;
pub const STEP_FACTORS: [f32; 2] = [0.15, 3.0];
/// A path is given up after this many tries, and this many more for each step. One jump takes a few hundred.
pub const MOST_TRIES: (usize, usize) = (3000, 200);
/// The longest step is about this many of the mean one, so that most of a path's time passes in whole steps.
pub const USUAL_PARTS: f64 = 3.0;
/// Where increments must be truly normal, only so many before each look are. They cost as much as a small model's drift,
/// and the sum of more than a few others is normal anyway.
pub const NORMAL_STEPS: usize = 16;
