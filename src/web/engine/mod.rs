//! The exports of the first module: reading a model, solving it, and drawing the result.

mod canvas;
mod documents;
mod particles;
mod pictures;
mod portrait;
mod solver;
mod steps;
mod sweep;
