//! A finished run.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::Report;

/// A finished run: its report, and its functions to evaluate anywhere.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The contents of `result.json`.
    pub report: Report,
    /// The trained networks.
    pub fields: Fields,
}

/// Q, P0 and P as functions of the state.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Fields {}

/// The functions at one point. P0 and P are absent until trained, and where there is no density.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Values {
    /// The backward eigenfunction. Its argument is the phase.
    pub q: Complex64,
    /// The stationary density.
    pub p0: Option<f64>,
    /// The forward eigenfunction.
    pub p: Option<Complex64>,
}

/// Why functions could not be evaluated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EvaluateError {}

impl Fields {
    /// The values of `mode`, counted from 1, at each point.
    pub fn evaluate(
        &self,
        _mode: usize,
        _points: &[impl AsRef<[f64]>],
    ) -> Result<Vec<Values>, EvaluateError> {
        unimplemented!()
    }
}
