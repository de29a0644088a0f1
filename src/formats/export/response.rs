//! The files of a response: its curves as a table, and its numbers as JSON.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Dataset;
use crate::analysis::response::{Measured, MeasuredComplex, Response, StateResponse};
use crate::solution::{Eigenvalue, Warning};

/// The version of the layout of `response.json`.
const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Numbers<'a> {
    format: u32,
    mode: usize,
    eigenvalue: Eigenvalue,
    zero: f64,
    mean_frequency: Measured,
    susceptibility: BTreeMap<&'a str, MeasuredComplex>,
    sensitivity: BTreeMap<&'a str, MeasuredComplex>,
    warnings: &'a [Warning],
}

impl Response {
    /// A row for each phase: `phase`, `drift` and `diffusion`; `prc_NAME` for each state, then `spread_NAME`,
    /// `error_NAME` and `noiseless_NAME` likewise; and `drift_error` and `diffusion_error`.
    pub fn curves(&self) -> Dataset {
        type Pick = fn(&StateResponse) -> Vec<f64>;
        let kinds: [(&str, Pick); 4] = [
            ("prc", |state| state.curve.values.clone()),
            ("spread", |state| state.spread.clone()),
            ("error", |state| state.curve.errors.clone()),
            ("noiseless", |state| state.noiseless.clone().unwrap_or_default()),
        ];
        let column = |name: &str, values: &Vec<f64>| (name.to_owned(), values.clone());
        let mut columns = vec![
            column("phase", &self.phases),
            column("drift", &self.drift.values),
            column("diffusion", &self.diffusion.values),
        ];
        for (kind, pick) in kinds {
            columns.extend(self.states.iter().map(|state| (format!("{kind}_{}", state.name), pick(state))));
        }
        columns.extend([
            column("drift_error", &self.drift.errors),
            column("diffusion_error", &self.diffusion.errors),
        ]);
        let (names, columns): (Vec<String>, _) = columns.into_iter().unzip();
        Dataset::new(&[], &names.iter().map(String::as_str).collect::<Vec<_>>(), columns, self.eigenvalue)
    }

    /// The text of `response.json`: all but the curves.
    pub fn to_json(&self) -> String {
        let &Response { mode, eigenvalue, zero, mean_frequency, ref warnings, .. } = self;
        let susceptibility = self.states.iter().map(|it| (it.name.as_str(), it.susceptibility)).collect();
        let sensitivity = self.sensitivities.iter().map(|it| (it.name.as_str(), it.slope)).collect();
        let numbers = Numbers {
            format: FORMAT,
            mode,
            eigenvalue,
            zero,
            mean_frequency,
            susceptibility,
            sensitivity,
            warnings,
        };
        serde_json::to_string_pretty(&numbers).expect("every key is text")
    }
}
