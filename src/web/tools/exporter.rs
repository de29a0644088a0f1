//! The files that a finished run gives.

use std::io::Cursor;

use wasm_bindgen::prelude::*;

use crate::analysis::response::{Response, ResponseOptions, response};
use crate::analysis::trajectory::{SimulationOptions, Trajectory};
use crate::formats::export::{Dataset, GridOptions, PointTable};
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
    /// The user's file, and how to read it.
    table: Option<(Vec<u8>, ReadOptions)>,
}

#[wasm_bindgen]
impl Exporter {
    /// From a run's `Report` and its fields. The mode is counted from 1.
    #[wasm_bindgen(constructor)]
    pub fn new(report: &str, fields: &str, mode: usize) -> Result<Exporter, JsError> {
        Ok(Exporter {
            report: serde_json::from_str(report)?,
            fields: serde_json::from_str(fields)?,
            mode,
            table: None,
        })
    }

    /// Takes the bytes of the user's table of points or trajectory, with its `ReadOptions`.
    #[wasm_bindgen(js_name = useTable)]
    pub fn use_table(&mut self, file: Vec<u8>, options: &str) -> Result<(), JsError> {
        self.table = Some((file, serde_json::from_str(options)?));
        Ok(())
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

    /// The functions at the points of that table.
    pub fn points(&self, npz: bool) -> Result<Vec<u8>, JsError> {
        let Exporter { report, fields, mode, table } = self;
        let (file, options) = table.as_ref().ok_or_else(|| JsError::new("no table of points was chosen"))?;
        let points = PointTable::read(report, fields, Cursor::new(file), options)?;
        bytes(&points.collect(|batch| Dataset::at_points(report, fields, *mode, batch))?, npz)
    }

    /// The curves of the run's `Decays`.
    pub fn decays(&self, decays: &str, npz: bool) -> Result<Vec<u8>, JsError> {
        bytes(&Dataset::of_decays(&serde_json::from_str(decays)?, self.report.lambda1), npz)
    }

    /// What is `TrajectorySummary` along the trajectory in that table, or along simulated paths without one.
    pub fn follow(&self) -> Result<String, JsError> {
        let trajectory = self.trajectory()?;
        Ok(serde_json::to_string(&TrajectorySummary {
            excerpt: trajectory.excerpt(),
            central_share: trajectory.central_share(),
            warnings: trajectory.warnings().to_vec(),
        })?)
    }

    /// The phase at every sample of the same trajectory.
    pub fn phase(&self, npz: bool) -> Result<Vec<u8>, JsError> {
        bytes(&self.trajectory()?.phases(), npz)
    }

    /// Its power spectrum.
    pub fn spectrum(&self, npz: bool) -> Result<Vec<u8>, JsError> {
        bytes(&self.trajectory()?.spectrum(), npz)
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

    fn trajectory(&self) -> Result<Trajectory, JsError> {
        let Exporter { report, fields, mode, table } = self;
        Ok(match table {
            Some((file, options)) => {
                Trajectory::read_from(report, fields, *mode, Cursor::new(file), options)?.0
            }
            None => Trajectory::simulate(report, fields, *mode, &SimulationOptions::default(), &STOP)?,
        })
    }
}
