//! What the readers of other programs' models share. Each writes model text, which the user can read and edit.

pub(super) mod fault;
pub(super) mod formula;
pub(super) mod noise;
pub(super) mod text;

use serde::Serialize;

/// A model from XPPAUT, SBML or LaTeX, as model text.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Translation {
    /// The model, which [`Model::parse`](crate::Model::parse) accepts. One from LaTeX may still lack values.
    pub text: String,
    /// What was left out or read in a way that may surprise, each note with its lines in the file.
    pub notes: Vec<String>,
    /// The parameters that keep noise off by being 0, each with a value that would suit the model.
    pub switches: Vec<(String, f64)>,
    /// For a model without noise, its text with some: the switches are on, or else every state gains a term.
    pub with_noise: Option<String>,
}
