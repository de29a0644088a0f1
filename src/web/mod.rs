//! The WebAssembly interface. Structured values cross it as JSON, in the shapes of [`messages`].
//!
//! The crate is compiled into two modules. The engine is all that a first visit downloads. The tools are built with
//! `--cfg tools`, and fetched when they are first needed.

#[cfg(target_arch = "wasm32")]
mod canvas;
#[cfg(all(target_arch = "wasm32", not(tools)))]
mod engine;
// Native builds only generate TypeScript from these.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
mod messages;
#[cfg(all(target_arch = "wasm32", any(tools, clippy)))]
mod tools;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod typescript;
#[cfg(target_arch = "wasm32")]
mod worker;
