//! Small numerical tools that every step uses and that know nothing of oscillators.

pub mod cells;
pub mod cholesky;
pub mod cloud;
pub mod digits;
pub mod eigen;
pub mod memory;
pub mod order;
pub mod pack;
pub mod random;
pub mod simd;
pub mod slab;
pub mod statistics;
pub mod stop;
pub mod text;
