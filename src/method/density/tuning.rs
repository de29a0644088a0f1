//! The density's tuning constants.

/// A density with a larger error than this is withheld: it would only look like an answer.
pub const USELESS: f64 = 0.25;
/// The integral of P0 takes this many batches of this many points. The batches' spread gives its error.
pub const BATCHES: usize = 32;
pub const BATCH: usize = 2048;
/// The share of those points that come from the boxes: with up to three states, and with more, where boxes are coarse.
pub const BOX_SHARES: [f64; 2] = [0.85, 0.5];
/// The boxes are grouped into this many regions to compare masses, and the time step and the
/// finite paths may shift this much mass among them.
pub const REGIONS: usize = 6;
pub const COUNTING_ERROR: f64 = 0.04;
