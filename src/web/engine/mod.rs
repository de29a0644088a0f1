//! The exports of the first module: reading a model, solving it, and drawing the result.

mod documents;
mod particles;
mod picture;
mod portrait;
mod solver;
mod steps;
mod sweep;
mod visits;
