//! Further simulations of a finished run, and its check on a grid.

use wasm_bindgen::prelude::*;

use crate::analysis::cross_check::{CrossCheck, CrossCheckOptions, ModeCheck};
use crate::analysis::lemma::Lemma;
use crate::analysis::particles::Spread;
use crate::solution::{Fields, Report};
use crate::web::messages::{CheckSummary, ModeSummary};
use crate::web::worker::STOP;

/// The `Spread` of a run, from its `Report` and its fields.
#[wasm_bindgen]
pub fn spread(report: &str, fields: &str) -> Result<String, JsError> {
    let spread = Spread::simulate(&serde_json::from_str(report)?, &serde_json::from_str(fields)?, &STOP)?;
    Ok(serde_json::to_string(&spread)?)
}

/// The `Lemma` of a run, from its `Report` and its fields.
#[wasm_bindgen]
pub fn lemma(report: &str, fields: &str) -> Result<String, JsError> {
    let lemma = Lemma::measure(&serde_json::from_str(report)?, &serde_json::from_str(fields)?, &STOP)?;
    Ok(serde_json::to_string(&lemma)?)
}

/// Solves a run's model on a grid, and gives the comparison as `CheckSummary`.
#[wasm_bindgen(js_name = crossCheck)]
pub fn cross_check(report: &str, fields: &str) -> Result<String, JsError> {
    let (report, fields): (Report, Fields) = (serde_json::from_str(report)?, serde_json::from_str(fields)?);
    let CrossCheck { grid, extent, lambda1, p0, modes, .. } =
        crate::analysis::cross_check::cross_check(&report, &fields, &CrossCheckOptions::default(), &STOP)?;
    let compare = |(index, mode): (usize, ModeCheck)| ModeSummary {
        eigenvalue: mode.eigenvalue,
        agreements: mode.agreements(report.modes[index], report.mode_errors.get(index).copied()),
        q_difference: mode.q_difference,
    };
    let modes = modes.into_iter().enumerate().map(compare).collect();
    Ok(serde_json::to_string(&CheckSummary { grid, extent, lambda1, p0, modes })?)
}
