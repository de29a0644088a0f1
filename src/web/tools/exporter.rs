//! The files that a finished run gives.

use wasm_bindgen::prelude::*;

use crate::analysis::response::{Response, ResponseOptions, response};
use crate::analysis::trajectory::{SimulationOptions, Trajectory};
use crate::formats::export::{Dataset, GridOptions};
use crate::formats::recording::ReadOptions;
use crate::solution::{Fields, Report};
use crate::web::messages::TrajectorySummary;
use crate::web::worker::STOP;

fn bytes(dataset: &Dataset, npz: bool) -> Result<Vec<u8>, JsError> {
    Ok(if npz { dataset.to_npz() } else { dataset.to_csv() }?)
}

/// One mode of a finished run. Its tables come as the bytes of a CSV or `.npz` file. Call `free` when done.
#[wasm_bindgen]
pub struct Exporter {
    report: Report,
    fields: Fields,
    mode: usize,
}

#[wasm_bindgen]
impl Exporter {
    /// From a run's `Report` and its fields. The mode is counted from 1.
    #[wasm_bindgen(constructor)]
    pub fn new(report: &str, fields: &str, mode: usize) -> Result<Exporter, JsError> {
        Ok(Exporter { report: serde_json::from_str(report)?, fields: serde_json::from_str(fields)?, mode })
    }

    /// The functions on a grid along the states with the indices `axes`, through a point.
    pub fn grid(&self, axes: &[usize], through: &[f64], nodes: usize, npz: bool) -> Result<Vec<u8>, JsError> {
        let name = |axis: usize| self.report.states.get(axis).map(|state| state.name.clone());
        let held = through.iter().enumerate().filter(|(axis, _)| !axes.contains(axis));
        let grid = GridOptions {
            axes: axes.iter().copied().filter_map(name).collect(),
            at: held.filter_map(|(axis, &value)| Some((name(axis)?, value))).collect(),
            nodes: Some(nodes),
            marginal: false,
        };
        bytes(&Dataset::on_grid(&self.report, &self.fields, self.mode, &grid)?, npz)
    }

    /// The functions at the points of a table.
    pub fn points(&self, table: &str, npz: bool) -> Result<Vec<u8>, JsError> {
        bytes(&Dataset::at_table(&self.report, &self.fields, self.mode, table)?, npz)
    }

    /// The curves of the run's `Decays`.
    pub fn decays(&self, decays: &str, npz: bool) -> Result<Vec<u8>, JsError> {
        bytes(&Dataset::of_decays(&serde_json::from_str(decays)?, self.report.lambda1), npz)
    }

    /// What is `TrajectorySummary` along the trajectory in `table`, or along simulated paths without one.
    pub fn follow(&self, table: Option<String>) -> Result<String, JsError> {
        let trajectory = self.trajectory(table)?;
        Ok(serde_json::to_string(&TrajectorySummary {
            excerpt: trajectory.excerpt(),
            central_share: trajectory.central_share(),
            warnings: trajectory.warnings().to_vec(),
        })?)
    }

    /// The phase at every sample of the same trajectory.
    pub fn phase(&self, table: Option<String>, npz: bool) -> Result<Vec<u8>, JsError> {
        bytes(&self.trajectory(table)?.phases(), npz)
    }

    /// Its power spectrum.
    pub fn spectrum(&self, table: Option<String>, npz: bool) -> Result<Vec<u8>, JsError> {
        bytes(&self.trajectory(table)?.spectrum(), npz)
    }

    /// The `Response`, with the phase counted from the peak of a state if one is named.
    pub fn respond(&self, zero_at_peak: Option<String>) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.response(zero_at_peak)?)?)
    }

    /// Its curves.
    pub fn curves(&self, zero_at_peak: Option<String>, npz: bool) -> Result<Vec<u8>, JsError> {
        bytes(&self.response(zero_at_peak)?.curves(), npz)
    }

    fn response(&self, zero_at_peak: Option<String>) -> Result<Response, JsError> {
        Ok(response(
            &self.report,
            &self.fields,
            &ResponseOptions { mode: self.mode, zero_at_peak, effort: None },
            &STOP,
        )?)
    }

    fn trajectory(&self, table: Option<String>) -> Result<Trajectory, JsError> {
        let Exporter { report, fields, mode } = self;
        Ok(match table {
            Some(text) => Trajectory::read(report, fields, *mode, &text, &ReadOptions::default())?.0,
            None => Trajectory::simulate(report, fields, *mode, &SimulationOptions::default(), &STOP)?,
        })
    }
}
