//! The method of Kreider, Thomas and Li, a folder for each step.
//!
//! A step takes plain values and returns plain values. It knows nothing of later steps, of progress or of
//! checkpoints, which are `run`'s. Its `tuning.rs` holds the constants that were chosen, with the reasons.

// In order: each imports only from those before it.
pub mod budget;

pub mod integrator;

pub mod noiseless;

pub mod pilot;

pub mod points;

pub mod simulation;

pub mod decay;

pub mod least_squares;

pub mod operator;

pub mod density;

pub mod audit;

pub mod training;
