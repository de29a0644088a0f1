//! Looks inside a run's steps. None of them changes its result.

use wasm_bindgen::prelude::*;

use crate::plot::Comparison;
use crate::solution::Decay;

/// A `Decay` fitted again, from slice `first` to slice `last`, counted from 1.
#[wasm_bindgen]
pub fn refit(decay: &str, first: usize, last: usize) -> Result<String, JsError> {
    Ok(serde_json::to_string(&serde_json::from_str::<Decay>(decay)?.refit([first, last])?)?)
}

/// The fewest slices that `refit` accepts.
#[wasm_bindgen(js_name = fewestSlices)]
pub fn fewest_slices() -> usize {
    crate::method::simulation::FEWEST_SLICES
}

/// The relative difference between step 4's `Estimates` and the Q of some fields.
#[wasm_bindgen(js_name = differenceFromNetwork)]
pub fn difference_from_network(estimates: &str, fields: &str) -> Result<f64, JsError> {
    Ok(Comparison::new(&serde_json::from_str(estimates)?, &serde_json::from_str(fields)?)?.difference())
}
