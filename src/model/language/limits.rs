//! Bounds that keep any text from exhausting the stack, the memory or the user's patience.

/// A hundred times the size of a pair of conductance-based neurons.
pub const TEXT_BYTES: usize = 100_000;

/// Far more than Monte Carlo points can cover.
pub const STATES: usize = 32;

/// The states before conservation laws remove some.
pub const SPECIES: usize = 2 * STATES;

/// The highest derivative. A bending beam has the fourth.
pub const ORDER: usize = 4;

/// The characters of a unit, which must fit beside an axis.
pub const UNIT: usize = 32;

/// Enough for a reaction network, which has one Wiener process for each reaction.
pub const WIENER_PROCESSES: usize = 256;

/// Brackets, signs and powers inside each other. The parser recurses on these.
pub const NESTING: usize = 64;

/// The depth of a formula with the functions that it calls written out. Lowering recurses on this.
pub const EXPANDED_DEPTH: usize = 400;

/// Terms visited while writing functions out, which can double with every line of text.
pub const EXPANDED_TERMS: usize = 1_000_000;

/// Distinct operations. A model of this size would take hours to simulate.
pub const OPERATIONS: usize = 50_000;

/// Errors listed. Beyond this the text is hardly a model, and each suggestion costs a search.
pub const ERRORS: usize = 100;

/// Presets: more than the page has room to offer.
pub const PRESETS: usize = 32;
