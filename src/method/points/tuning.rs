//! Step 1's tuning constants. Counts are those of standard effort.

/// The fraction of points taken from stationary paths: the paper's α. The rest keep Q sensible across the window.
pub const ALPHA: f64 = 0.8;
/// Stationary points. The functions are scaled by means over them, which this many fix to about half a percent.
pub const STATIONARY_POINTS: usize = 65_536;
/// A result keeps this many of them: for one or two states, and for more, whose marginals need them. It keeps fewer
/// if their values would be over the last number.
pub const STORED_POINTS: [usize; 2] = [8192, 32_768];
pub const STORED_VALUES: usize = 1 << 18;
/// The part of a simulation's budget that drawing them may take.
pub const SIMULATION_SHARE: f64 = 0.25;
/// Larger sets that a user asks for raise their number, up to this. It bounds the memory.
pub const MOST_DERIVED_POINTS: usize = 2_000_000;
/// Decay times between two points of one path. Closer ones would mostly repeat each other.
pub const GAP_DECAY_TIMES: f64 = 0.5;
/// A coherent cycle needs no such wait, since its paths are spread round it already. These mixing times do.
pub const GAP_MIXING_TIMES: f64 = 2.0;
/// Training points. Their values only have to lead the network to the right mode.
pub const TRAINING_POINTS: usize = 1280;
/// Reference points. They need no simulation, so there are enough for the polish to take fresh ones each time.
pub const REFERENCE_POINTS: usize = 32_768;
/// How evenly those from the paths are spread over so many regions. On a dozen oscillators, this cut Q's error at equal
/// work by up to ten times against 0. At 1, the bulk had too few points to part two modes that nearly coincide.
pub const EVENNESS: f64 = 0.6;
pub const REGIONS: usize = 96;
/// A region counts as having this many more points, lest a lone outlier be drawn hundreds of times.
pub const FEWEST_MEMBERS: f64 = 20.0;
/// Boxes for one state, two, and so on. A box must be small against the density's thinnest side.
pub const BOXES: [usize; 4] = [512, 2560, 6144, 12_288];
/// However small α is, the grid is so fine that the paths visit this share of that many boxes.
pub const LEAST_VISITED_SHARE: f64 = 0.25;

/// Box sides tried, in standard deviations of the states: from the first, shrinking by the ratio.
pub const COARSEST: f64 = 3.0;
pub const FINEST: f64 = 1e-3;
pub const SHRINK: f64 = 0.85;
/// Stationary points looked at for each box wanted, when choosing the sides.
pub const POINTS_PER_BOX: usize = 10;

/// Uniform points drawn for each box wanted, since some fall in boxes that are taken.
pub const DRAWS_PER_BOX: usize = 12;
