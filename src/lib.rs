//! Koopman and Fokker–Planck eigenfunctions of noisy oscillators, without a mesh.

pub mod gallery;
mod model;
mod run;
mod stop;
mod text;

pub use model::{Boundary, Model, ModelError, ModelErrors, Parameter, State};
pub use run::*;
pub use text::decode_text;
