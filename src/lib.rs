//! Koopman and Fokker–Planck eigenfunctions of noisy oscillators, without a mesh.

mod model;
mod run;
mod stop;

pub use model::{Boundary, Model, Parameter, State};
pub use run::*;
