//! The pilot's tuning constants.

// The ladder of lags.

/// With a few dozen lags each, this many paths give a sketch's λ to a few percent.
pub const PATHS: usize = 1024;
/// Each lag tried is this many times the last.
pub const LAG_RATIO: f64 = 3.0;
/// Lags recorded along each path for the spectrum; fewer where they would cost more than this.
pub const ROUNDS: usize = 24;
pub const FEWEST_ROUNDS: usize = 8;
pub const SPECTRUM_COST: f64 = 2e6;
/// The search for faster modes ends with this many slower ones, or at a lag of this many steps.
pub const MOST_SKETCHES: usize = 24;
pub const SHORTEST_LAG: usize = 2;
/// The pilot cannot tell which of two decay rates within this factor is the slower.
pub const DECAY_TIE_RATIO: f64 = 1.12;
/// Modes that decay up to this many times faster than λ1 can hide in its Q, so the audit must know them.
pub const NEIGHBOURHOOD: f64 = 3.0;
/// Each mode that ties with a wanted one is solved too, at the cost of a whole mode, so only this many are.
pub const MOST_RIVALS: usize = 2;
/// The ladder climbs while the slowest mode keeps more than this over a lag, by a factor in this range, and until a
/// lag costs this share of the pilot's budget.
pub const RESOLVED_SURVIVAL: f64 = 0.65;
pub const CLIMB_FACTORS: [f64; 2] = [2.0, 16.0];
pub const CLIMB_BUDGET: f64 = 0.15;
/// A sketch that is a fifth off keeps this much less over any lag, which looks like decay.
pub const SKETCH_ERROR: f64 = 0.04;
/// A frequency within this share of a multiple of another is taken for its harmonic.
pub const HARMONIC_TOLERANCE: f64 = 0.003;

// Periodic forcing.

/// Harmonics of the forcing's phase in the dictionary. They let it subtract a forced orbit from the states.
pub const FORCING_HARMONICS: usize = 8;
/// Modes taken from one lag. Every mode comes with a family, and the forcing's own never decay.
pub const FORCED_MODES: usize = 40;
/// Bins of the phase. They resolve twice as many harmonics as the dictionary has.
pub const FORCING_BINS: usize = 64;
/// Two sketches are of one family if they differ from that by less than this share of their decay rate.
pub const FAMILY_TOLERANCE: f64 = 0.4;

// Burn-in.

/// Frames recorded, and bumps used, to measure the memory at each lag.
pub const FRAMES: usize = 5;
pub const BUMPS: usize = 20;
/// The ensemble has settled when no function of it keeps more than this over one lag.
pub const FORGOTTEN: f64 = 0.4;
/// However costly a model is, burn-in may try a lag of this many steps.
pub const LONGEST_LAG_AT_LEAST: usize = 1_000;
/// A second try, from the cycle without noise, begins with a lag of this many periods. Ages that differ by half of
/// it to either side then keep 0.3 of the phase. At any effort, a round of it may cost about half a minute.
pub const CYCLE_LAG: f64 = 0.75;
pub const CYCLE_BUDGET: f64 = 2e11;
/// No model needs more rounds: the lag has then grown by a factor of 1e19.
pub const MOST_ROUNDS: usize = 44;
/// A few lost paths are put down to chance, such as a far excursion in a heavy tail.
pub const TOLERATED_LOSS: f64 = 0.01;
/// How often the step is quartered before lost paths are blamed on the model.
pub const MOST_RETRIES: usize = 3;

// The time step.

/// How far the drift may move a state in a step, in its standard deviations, over the scheme's step times rate.
pub const DRIFT_STRIDE: f64 = 1.6;
/// How far the noise may, in standard deviations, and over the distance between the state's walls.
pub const NOISE_STRIDE: f64 = 0.6;
pub const WALL_STRIDE: f64 = 0.02;
/// The step times the mean rate f² / a of the paths that a drift presses against a wall. At five times this, the
/// points of a sink beside a wall put its P0 15% off. The step is divided by no more than this to get there.
pub const LAYER_CROSSING: f64 = 0.02;
pub const LAYER_DIVISOR: f64 = 8.0;
/// The step times the rate at which the noise changes its own size. Variances are off by half of this.
pub const NOISE_CHANGE: f64 = 0.03;
/// Points at which the Jacobian's eigenvalues are found.
pub const JACOBIAN_POINTS: usize = 32;
/// A rotation is weakly damped if it turns this many times faster than it decays. No step may skip it, or change its
/// amplitude by more than this share over a lag, since that would change the order of the modes.
pub const WEAKLY_DAMPED: f64 = 3.0;
pub const AMPLITUDE_ERROR: f64 = 0.01;
/// The implicit scheme is tried once a lag takes this many explicit steps, for this many tries. It is taken if it is
/// this many times cheaper, since at equal cost the explicit one is the more accurate.
pub const STIFF_FROM: f64 = 300.0;
pub const PACE_TRIES: usize = 400;
pub const IMPLICIT_GAIN: f64 = 4.0;
/// Halving its steps should double their number. Beyond this factor, they have begun to resolve the fast fluctuations.
/// Four published reaction networks, whose paths cost 10 to 50 times more, gave 3.7 and more in one halving or another.
pub const DEAR_HALVING: f64 = 3.3;
/// It takes at least this many steps in a lag.
pub const FEWEST_STEPS_IN_LAG: f64 = 16.0;
/// Any scheme takes at least so many in 1 / |λ|, and in a decay time, so that slices can fall where they are planned.
pub const STEPS_PER_RADIAN: f64 = 2.0;
pub const STEPS_PER_DECAY_TIME: f64 = 20.0;
/// The step is halved, at most so often, while it moves μ by this share of itself, or ω by that. The operator gives
/// the final eigenvalue, so this only has to keep the stationary points and step 4's values right.
pub const MOST_HALVINGS: usize = 3;
pub const DECAY_BIAS: f64 = 0.015;
pub const FREQUENCY_BIAS: f64 = 1e-3;

// The dictionary.

/// Bumps for each state, and in all. Their products with each other are most of the pilot's cost.
pub const BUMPS_PER_STATE: usize = 24;
pub const MOST_BUMPS: usize = 96;
/// Features are cut off at this many standard deviations, or a few points in a heavy tail would decide every mode.
pub const FARTHEST: f32 = 5.0;
/// With more features than this, their products are too many to include.
pub const MOST_FEATURES_WITH_PRODUCTS: usize = 8;
/// A few rounds of k-means on a few points for each centre spread the bumps evenly enough.
pub const CLUSTERING_ROUNDS: usize = 4;
pub const POINTS_PER_CENTRE: usize = 16;
/// A bump's width over the distance to its second-nearest neighbour: wide enough to sum smoothly.
pub const OVERLAP: f64 = 2.0;

/// Combinations of the dictionary with less variance than this are lost in rounding.
pub const LEAST_VARIANCE: f64 = 1e-4;

// Modes from one lag.

/// A mode that keeps less than this over a lag is left to a shorter lag.
pub const LEAST_SURVIVAL: f64 = 0.25;
/// With this error in the angle over the lag, the turns are counted again with a longer beat.
pub const BLURRED: f64 = 0.4;
pub const LONGER_BEAT: usize = 12;
/// The pilot cannot place a neighbour nearer than this many decay rates. If it is equal, mixing with it is no error.
pub const LEAST_GAP: f64 = 0.1;
/// A mode that turns by more than this in one step is the scheme's own.
pub const FASTEST_MODE: f64 = 1.5;
/// Modes taken from one lag, at most.
pub const MOST_MODES: usize = 16;
/// Noise splits a double real eigenvalue into a complex pair. A true oscillation turns by more
/// than this many standard errors, and faster than this fraction of its decay rate.
pub const SIGNIFICANCE: f64 = 6.0;
pub const LEAST_FREQUENCY: f64 = 0.1;
/// A pair behind only real modes, with ω below this many decay rates, must show this much in some state.
pub const DAMPED: f64 = 4.0;
pub const LEAST_VISIBILITY: f64 = 0.15;

// The isostable.

/// Its equation is imposed where this many times the noise would put the paths, looked at every so many radians of λ1.
/// A place where P0 is 1e-4 of its peak then has a tenth of it.
pub const STRONGER_NOISE: f64 = 2.0;
pub const SCATTER_GAP: f64 = 4.0;
/// The stationary points that its sketch's paths start from.
pub const ISOSTABLE_PATHS: usize = 24_576;
/// Harmonics of the phase that describe the cycle, and the points that they are fitted to.
pub const CYCLE_HARMONICS: usize = 24;
pub const CYCLE_POINTS: usize = 8192;
/// The distances from the cycle are multiplied by up to so many harmonics, and by fewer where that would give more
/// than so many functions.
pub const DISTANCE_HARMONICS: usize = 12;
pub const MOST_DISTANCE_FUNCTIONS: usize = 120;
/// Within this of Q = 0 the harmonics fade, since the phase has no meaning there.
pub const PHASELESS: f64 = 0.1;
/// The further lags over which a real mode must decay alike, as shares of the first. No rotation keeps time with all.
pub const FURTHER_LAGS: [f64; 3] = [0.17, 0.41, 0.73];
/// What it keeps over each may differ from one exponential by this.
pub const REAL_MISFIT: f64 = 0.06;
/// A pair that turns by less than this in a decay time is taken for two real modes.
pub const SPLIT_ANGLE: f64 = 0.15;
/// The search tries no more lags than this, and none with fewer steps.
pub const MOST_ISOSTABLE_LAGS: usize = 7;
pub const FEWEST_ISOSTABLE_STEPS: usize = 12;

// Windows and the start.

/// The window holds all but this fraction of the paths at each end, plus a margin of its width.
pub const TAIL: f64 = 0.001;
pub const MARGIN: f64 = 0.15;
/// Points among which a mode's anchor is sought, if its Q vanishes at the start.
pub const LANDMARKS: usize = 64;
/// The start is the most crowded of so many points, out of this share with the largest first state.
pub const PEAK_SHARE: f64 = 0.1;
pub const CANDIDATES: usize = 256;

// Whether there is a density.

/// A cloud thinner than this, in standard deviations of the states, is flat.
pub const FLAT: f64 = 1e-3;
/// A direction is new if this much of it lies outside the span of those before.
pub const NEW_DIRECTION: f64 = 1e-4;
/// Brackets are followed until their graph has this many nodes; then a density is assumed.
pub const LARGEST_GRAPH: usize = 200_000;
pub const TEST_POINTS: usize = 8;

// Refusals.

/// A fast state is to blame when it reacts this many times faster than the unsettled one.
pub const STIFFNESS_RATIO: f64 = 300.0;
/// A drift may take a root of a negative number at this share of the points. A concentration that touches zero stays
/// well below it.
pub const UNDEFINED_SHARE: f64 = 0.15;
