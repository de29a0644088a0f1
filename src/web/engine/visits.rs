//! The points that a finished run's paths visit.

use wasm_bindgen::prelude::*;

use crate::model::State;
use crate::run::FinishedRun;
use crate::solution::{Fields, Report};

/// Points of the stationary paths of a run's model, at the parameter values in `set`.
#[wasm_bindgen]
pub fn visits(report: &str, fields: &str, set: &str, draft: bool) -> Result<String, JsError> {
    let (report, fields): (Report, Fields) = (serde_json::from_str(report)?, serde_json::from_str(fields)?);
    let run = FinishedRun::with_parameters(&report, &fields, &serde_json::from_str(set)?)?;
    Ok(serde_json::to_string(&run.stationary_cloud(draft).points().collect::<Vec<_>>())?)
}

/// A central one of a list of points, or null if it is empty.
#[wasm_bindgen(js_name = typicalPoint)]
pub fn typical_point(states: &str, points: &str) -> Result<String, JsError> {
    let (states, points): (Vec<State>, Vec<Vec<f64>>) =
        (serde_json::from_str(states)?, serde_json::from_str(points)?);
    Ok(serde_json::to_string(&crate::plot::typical(&states, &points))?)
}
