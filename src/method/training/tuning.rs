//! Step 5's tuning constants.

/// The network starts narrow, and widens if it must. For equally many weights, deep beat wide.
pub const FIRST_WIDTH: usize = 8;
pub const DEPTH: usize = 5;
/// The network for log P0 has at most so many layers, and sees the products of up to so many features. With those
/// and its squares, more layers only slowed it.
pub const DENSITY_DEPTH: usize = 4;
pub const MOST_FACTORS: usize = 8;
/// Adam only has to bring the network within reach of the polish.
pub const ADAM_ITERATIONS: usize = 120;
/// A backstop: the audit or the budget ends nearly every polish long before.
pub const POLISH_ITERATIONS: usize = 300;
/// Q anchors at the start point unless its modulus there is below this; 1 is typical.
pub const LEAST_ANCHOR: f64 = 0.1;
/// The other anchor is the first of some stationary points at which the modulus is above this.
pub const GOOD_ANCHOR: f64 = 0.7;
/// P's error is taken to start at this many times P0's, which it inherits, so its network stops there.
pub const INHERITED_ERROR: f64 = 1.1;
/// A constant obeys the equation exactly, with λ = 0. A network whose λ is below this share of step 3's has
/// become one, and every check of its residual would pass.
pub const COLLAPSED: f64 = 0.02;
/// With this error, half of a network's mean square is not Q's. An untrained one has about 1, less its chance likeness.
pub const UNLEARNED: f64 = 0.7;
/// A mode is about to merge with another if its P / P0 has this many times the size of Q.
pub const MERGING: f64 = 3.0;

// The form of Q's equation.

/// Derivatives are cheaper and free of noise, and did better on every neuron and oscillator tried whose fastest rate is
/// below this many times |λ1|, but for a burster. Beyond, the stationary points begin to miss the jumps.
pub const LAGGED_FROM: f64 = 3000.0;
/// From this ratio on, a Q that stays far from its aim goes on with the lagged form.
pub const LAGGED_RETRY_FROM: f64 = 25.0;
/// Where |λ / μ| is above this, Q's target falls in proportion, down to this share. λ needs it, to be a share of μ.
pub const COHERENT_FROM: f64 = 1000.0;
pub const LEAST_TARGET_SHARE: f64 = 0.1;

// The data.

/// Points at which the mixture, or the sketch of h, gives values. P0's ceilings are at as many more, drawn from
/// components that are so many times wider.
pub const SMOOTH_POINTS: usize = 8192;
pub const AROUND: f32 = 2.0;
/// The errors that those values are taken to have. The mixture's logarithm is poor in the tails, and trusted more, it
/// held P0 at five times the error.
pub const MIXTURE_ERROR: f64 = 0.5;
pub const SKETCH_ERROR: f64 = 0.15;
/// A box with fewer visits than this says only that P0 is small there.
pub const FEWEST_VISITS: f64 = 10.0;
/// Boxes with fewer visits than this give no value of P / P0.
pub const FEWEST_VISITS_FOR_RATIO: f64 = 40.0;

// The loss.

/// What each term counts for once it is divided by its mean square, and its part of a batch.
pub const OPERATOR: (f64, f64) = (1.0, 0.62);
pub const OPERATOR_IN_WINDOW: (f64, f64) = (0.3, 0.14);
pub const DATA: (f64, f64) = (0.5, 0.18);
pub const DATA_IN_WINDOW: (f64, f64) = (0.05, 0.06);
pub const WALL_IN_WINDOW: (f64, f64) = (0.1, 0.03);
pub const WALL_PART: f64 = 0.1;
/// Below this emphasis on the operator, its part of a batch and the data's are multiplied by these.
pub const DATA_LEAD_BELOW: f64 = 0.02;
pub const DATA_LEAD: [f64; 2] = [0.3, 3.3];
/// The data's error is taken to lie in this range. The time step biases them however many paths
/// they have, and a larger misfit than their budget explains is the network's fault.
pub const DATA_ERROR: [f64; 2] = [0.03, 0.15];
/// The knee of the loss, in mean squares. A few points far out have residuals that would
/// otherwise decide every step.
pub const KNEE: f64 = 2.0;
/// Lagged residuals have no such outliers, and their rare large values are where the phase slips.
pub const LAGGED_KNEE: f64 = 100.0;
/// The polish turns strict, with this knee, once the squared error is so many times the residual's mean square.
pub const STRICT_KNEE: f64 = 20.0;
pub const STRICT_FROM: f64 = 25.0;

// Alternating Adam.

/// The learning rate falls geometrically from the first to the second.
pub const RATES: [f64; 2] = [1.5e-2, 1e-3];
/// The operator's rate over the data's. At 1, its pull toward the zero function would be as strong.
pub const OPERATOR_RATE: f64 = 0.4;
/// Groups of points in a batch: the data's part of this, and the operator's part of that.
pub const DATA_GROUPS: usize = 48;
pub const OPERATOR_GROUPS: usize = 8;

// The polish.

/// Residuals in a batch for each weight of the network, and the fewest groups of points.
pub const ROWS_PER_WEIGHT: f64 = 2.0;
pub const FEWEST_GROUPS: usize = 64;
/// Those are picked from so many times as many. A point's chance goes as its residual over the mean, plus the floor.
pub const THINNING: usize = 3;
pub const THINNING_FLOOR: f32 = 0.5;
/// Lagged rows are noisy, so a batch has this many times more of them.
pub const LAGGED_BATCHES: usize = 2;
/// Batches grow by this factor once a network has stalled, since their noise may be the cause.
pub const STALLED_BATCH: usize = 2;
/// The damping, relative to the mean of the Gram matrix's diagonal. Below the least, `f32` rounding rules.
pub const FIRST_DAMPING: f64 = 1e-2;
pub const DAMPING_RANGE: [f64; 2] = [1e-7, 1e2];
/// The damping falls after a good step, and rises more after a bad one, which has cost a factorisation.
pub const DAMPING_DOWN: f64 = 0.4;
pub const DAMPING_UP: f64 = 4.0;
/// Steps tried on one Gram matrix. After that, a fresh batch is the better use of the work.
pub const TRIALS: usize = 3;
/// A step may raise the loss on the next batch by this factor. That batch is a sample too, and
/// with no tolerance its noise drives the damping up until nothing moves.
pub const TOLERANCE: f64 = 1.05;
/// The most corrections to a step. They end with one that is outside these fractions of the step's length, and
/// a longer one is not trusted.
pub const GEODESIC_CORRECTIONS: usize = 4;
pub const CORRECTIONS: [f32; 2] = [0.02, 0.75];
/// The share of the last step that the damping draws the next one toward. At 0.9, steps overshot.
pub const MOMENTUM: f32 = 0.7;
/// Each weight's damping goes as the fourth root of its entry on that diagonal, over the mean, plus this. In proportion
/// to the entry, as Marquardt has it, idle units ran away.
pub const LEAST_SCALE: f32 = 0.01;

// The fit of h to its past.

/// It begins if the error of h is so many aims. That error is never put below P0's, which may take up the aim alone.
pub const SHORT_OF_AIM: f64 = 1.2;
/// Its network is at least this wide.
pub const PAST_WIDTH: usize = 12;
/// Its first iterations only bring the damping down, so it takes this many whatever they cost or gain.
pub const FEWEST_PAST_ITERATIONS: usize = 15;
/// Its Gram matrix comes from this many usual batches. With one, the damping stayed ten times higher.
pub const PAST_BATCHES: usize = 4;
/// It ends when it stalls, once its error is below so many aims.
pub const PAST_NEAR: f64 = 1.5;
/// A round has stalled if the error keeps more than this of its least so far.
pub const PAST_STALLED: f64 = 0.85;

// When to widen, and when to end.

/// Adam's iterations between two reports.
pub const ADAM_PIECE: usize = 60;
/// The polish's iterations between two decisions.
pub const ROUND: usize = 5;
/// An audit costs as much as a small network's round. So there is none while the error, if it has fallen as the
/// residual has, is still this many times the target.
pub const AUDITED_BELOW: f64 = 2.0;
/// The eigenvalue is freed after this many, once the network is near an eigenfunction.
pub const FREED_AFTER: usize = 5;
/// The operator's first weight in the polish, and its growth with each iteration until it reaches 1.
/// Many wrong functions have a small residual, log P0's above all, so the data lead at first.
pub const EMPHASIS: (f64, f64) = (0.1, 1.6);
pub const DENSITY_EMPHASIS: (f64, f64) = (1e-4, 1.45);
/// A round has stalled if the residual's mean square keeps more than this of its best so far.
pub const STALLED: f64 = 0.65;
/// Stalled rounds in a row before the network widens, and before training gives up.
pub const PATIENCE: usize = 2;
pub const LAST_PATIENCE: usize = 6;
/// A lagged residual is mostly noise, and shows progress this many times later.
pub const LAGGED_PATIENCE: usize = 4;
/// Units added to each layer at a time.
pub const WIDENING: usize = 4;
/// A first network that stalls at this many times the aim is in a poor minimum, which widening
/// does not leave. One twice as wide begins afresh.
pub const STUCK: f64 = 1.5;
/// A network widens only if the budget then pays for this many iterations, times the patience of a lagged one.
pub const FEWEST_WIDE_ITERATIONS: f64 = 20.0;
