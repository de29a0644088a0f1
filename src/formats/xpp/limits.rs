//! Bounds that make any file quick to translate or to refuse.

/// Lines with the arrays written out. XPPAUT itself stops at 5,000 variables.
pub const LINES: usize = 10_000;

/// The bytes of those lines.
pub const EXPANDED_BYTES: usize = 1 << 20;

/// Definitions, starts and options together, and the items of one list.
pub const ITEMS: usize = 5_000;

/// `#include` lines in all, which also ends a file that includes itself.
pub const INCLUDES: usize = 32;

/// A name. XPPAUT itself allows far fewer.
pub const NAME_BYTES: usize = 64;

/// Brackets and signs inside each other. The parser recurses on these.
pub const NESTING: usize = 60;

/// The depth of a formula together with the definitions that it uses. Lowering recurses on this.
pub const DEPTH: usize = 400;

/// Terms visited while writing out sums and functions, which can double with every line.
pub const WORK: usize = 200_000;
