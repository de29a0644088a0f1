//! The audit's tuning constants.

/// Looks at each path at standard effort: about a dozen in each memory, so that the sums are smooth.
pub const SLICES: usize = 128;

/// Paths. Their scatter gives λ's error, and pairs of them the function's.
pub const PATHS: usize = 512;
/// The sums are damped so that they forget over this many radians of the mode, or its decay time.
/// Longer sums are noisier; errors that last longer are neighbouring modes, which are measured apart.
pub const MEMORY: f64 = 6.0;
/// The length of the paths, and the end of each that has too little future, in memories.
pub const LENGTH: f64 = 10.0;
pub const MARGIN: f64 = 2.0;
/// The dual's error, times its typical correlation with the function's, which biases the eigenvalue.
pub const DUAL_ERROR: f64 = 0.05;
/// What single precision does to the model's coefficients, which no residual shows.
pub const ROUNDING: f64 = 3e-7;

// Where the paths start.

/// Stationary points among which the starts are drawn, and the regions of like size that they are sorted into.
pub const START_CANDIDATES: usize = 16_384;
pub const REGIONS: usize = 48;
/// Up to this share of the paths is dealt evenly to the regions. The rest keep the bulk's noise nearly as it was.
pub const FAVOURED_SHARE: f64 = 0.4;
/// A lone outlier is a region too, so no point is favoured by more than this.
pub const MOST_FAVOUR: f64 = 50.0;

// The points where Q's equation holds worst.

/// How many are taken, the paths from each in one round, the rounds, and the looks at a path.
pub const OUTLIERS: usize = 32;
pub const OUTLIER_COPIES: usize = 4;
pub const OUTLIER_ROUNDS: usize = 12;
pub const OUTLIER_SLICES: usize = 48;
/// The paths' length in memories. These sums are not damped, so longer ones would blow up the slower modes.
pub const OUTLIER_LENGTH: f64 = 1.5;
/// Only what exceeds this many times its noise counts of the square of a point's error.
pub const PROOF: f64 = 2.0;

// The final eigenvalue.

/// Paths in a batch, and the most batches for one time step.
pub const BATCH_PATHS: usize = 256;
pub const MOST_BATCHES: usize = 32;
/// Batches are added, and the step is halved, until the eigenvalue's error over its decay rate is this share of the aim.
pub const EIGENVALUE_GOAL: f64 = 0.5;
/// The step is halved if that changed the eigenvalue by so many times its noise. Beyond the second, no more batches
/// are needed to tell.
pub const LIKELY_BIAS: f64 = 2.0;
pub const PLAIN_BIAS: f64 = 4.0;
/// One time step's batches may cost this many simulations.
pub const EIGENVALUE_BUDGET: f64 = 6.0;
/// By then a step of order 2 has a sixty-fourth of its bias.
pub const MOST_HALVINGS: usize = 3;
/// What the walls add to the eigenvalue may be off by this share, since paths near a wall have the time step's largest
/// error. On a cycle that grazes four walls it was off by a tenth.
pub const WALL_ERROR: f64 = 0.2;
