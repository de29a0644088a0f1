//! A sweep's follower, on the page's own thread. The runs themselves are the worker's.

use wasm_bindgen::prelude::*;

use crate::analysis::sweep::{Follower, Sweep};
use crate::model::Model;
use crate::solution::Solution;

/// A sweep under way. Call `free` when done with it.
#[wasm_bindgen]
pub struct Sweeper(Follower);

#[wasm_bindgen]
impl Sweeper {
    /// Plans a sweep of `model` with `Settings`.
    #[wasm_bindgen(constructor)]
    pub fn new(
        model: &str,
        settings: &str,
        parameter: &str,
        from: f64,
        to: f64,
        count: usize,
    ) -> Result<Sweeper, JsError> {
        let (model, settings) = (Model::parse(model)?, serde_json::from_str(settings)?);
        Ok(Sweeper(Follower::new(Sweep::new(&model, &settings, parameter, [from, to], count)?)))
    }

    /// All the values, in order.
    pub fn values(&self) -> Vec<f64> {
        self.0.sweep().values.clone()
    }

    /// Takes the next value's `Report` and fields. Gives a list of its `SweepPoint` and its aligned fields.
    pub fn push(&mut self, report: &str, fields: &str) -> Result<String, JsError> {
        let solution =
            Solution { report: serde_json::from_str(report)?, fields: serde_json::from_str(fields)? };
        let point = self.0.push(Ok(&solution)).ok_or_else(|| JsError::new("the sweep has ended"))?;
        Ok(serde_json::to_string(&(point, point.align(solution.fields)))?)
    }

    /// Takes the reason why the next value has no run, and gives its `SweepPoint`.
    pub fn fail(&mut self, reason: String) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.push(Err(reason)))?)
    }

    /// The contents of `sweep.csv`.
    pub fn csv(&self) -> String {
        self.0.sweep().csv()
    }
}
