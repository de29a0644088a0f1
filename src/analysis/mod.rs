//! What is done with finished runs. Each analysis returns numbers; `plot` draws them and `formats` writes them.

pub mod cross_check;
pub mod lemma;
pub mod marginal;
pub mod molecules;
pub mod noise_level;
pub mod particles;
#[cfg(any(test, target_arch = "wasm32"))]
pub mod portrait;
#[cfg(any(test, target_arch = "wasm32"))]
pub mod preview;
pub mod response;
pub mod sweep;
pub mod trajectory;
