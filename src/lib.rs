//! Koopman and Fokker–Planck eigenfunctions of noisy oscillators, without a mesh.

pub mod gallery;
mod model;
#[cfg(any(test, target_arch = "wasm32"))]
mod plot;
mod run;
mod stop;
mod text;
#[cfg(any(test, target_arch = "wasm32"))]
mod web;

pub use model::{Boundary, Model, ModelError, ModelErrors, Parameter, State};
pub use run::*;
pub use text::decode_text;
