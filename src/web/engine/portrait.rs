//! The model without its noise. Each takes the model's text, and a map of parameter values.

use wasm_bindgen::prelude::*;

use super::documents::model_with;
use crate::analysis::portrait::{self, Isochrons, Survey};
use crate::model::State;

/// A search for fixed points and cycles. Call `free` when done with it.
#[wasm_bindgen]
pub struct Surveyor(Survey);

#[wasm_bindgen]
impl Surveyor {
    /// `states` is a run's list of each `State`, or null for the model's own.
    #[wasm_bindgen(constructor)]
    pub fn new(model: &str, set: &str, states: &str) -> Result<Surveyor, JsError> {
        let (model, given) = (model_with(model, set)?, serde_json::from_str::<Option<Vec<State>>>(states)?);
        let states = given.filter(|states| states.len() == model.dimension());
        Ok(Surveyor(Survey::new(&model, states.unwrap_or_else(|| model.states().to_vec()))))
    }

    /// Does a little of the work. The last call gives the `Portrait`.
    pub fn advance(&mut self) -> Result<Option<String>, JsError> {
        Ok(self.0.advance().map(|portrait| serde_json::to_string(&portrait)).transpose()?)
    }
}

/// A search for the asymptotic phase. Call `free` when done with it.
#[wasm_bindgen]
pub struct PhaseFinder(Isochrons);

#[wasm_bindgen]
impl PhaseFinder {
    /// For a `Portrait` of two states with a cycle, over an extent.
    #[wasm_bindgen(constructor)]
    pub fn new(model: &str, set: &str, portrait: &str, extent: &str) -> Result<PhaseFinder, JsError> {
        let (portrait, extent) = (serde_json::from_str(portrait)?, serde_json::from_str(extent)?);
        let isochrons = Isochrons::new(&model_with(model, set)?, &portrait, extent);
        isochrons.map(PhaseFinder).ok_or_else(|| JsError::new("isochrons need two states and a cycle"))
    }

    /// Does a little of the work. The last call gives the `Samples`.
    pub fn advance(&mut self) -> Result<Option<String>, JsError> {
        Ok(self.0.advance().map(serde_json::to_string).transpose()?)
    }
}

/// The `Samples` of the drift over an extent, or null unless there are two states.
#[wasm_bindgen]
pub fn drifts(model: &str, set: &str, extent: &str) -> Result<String, JsError> {
    Ok(serde_json::to_string(&portrait::drifts(&model_with(model, set)?, serde_json::from_str(extent)?))?)
}

/// The `Orbit` from the start of a `Portrait`.
#[wasm_bindgen]
pub fn orbit(model: &str, set: &str, portrait: &str) -> Result<String, JsError> {
    Ok(serde_json::to_string(&portrait::orbit(&model_with(model, set)?, &serde_json::from_str(portrait)?))?)
}
