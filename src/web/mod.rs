//! The WebAssembly interface. Structured values cross it as JSON, in the shapes of [`messages`].
//!
//! The crate is compiled twice: for the solver, and with `--cfg readers` for the readers of other programs' files.

#[cfg(all(target_arch = "wasm32", not(readers)))]
mod canvas;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod documents;
// Native builds only generate TypeScript from these.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
mod messages;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod particles;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod pictures;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod portrait;
#[cfg(all(target_arch = "wasm32", any(readers, clippy)))]
mod readers;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod results;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod series;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod solver;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod steps;
#[cfg(all(target_arch = "wasm32", not(readers)))]
mod sweep;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod typescript;
