//! Reading and analysing a recording, in the worker.

use std::io::Cursor;

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::formats::export::{Findings, PopulationFindings};
use crate::formats::recording::{ColumnsTaken, ReadOptions, outline};
use crate::series::recording::{Recording, RecordingError};
use crate::series::{SeriesSettings, series, series_each};
use crate::solution::Warning;
use crate::web::messages::{SeriesAnswer, SeriesUpdate};
use crate::web::worker::STOP;

/// What the page gets of an analysis.
#[wasm_bindgen(getter_with_clone)]
#[derive(Default)]
pub struct Analysis {
    /// A `SeriesAnswer`.
    pub answer: String,
    /// The bytes of `phase.csv`, and for many cells those of `each.csv` and `synchrony.csv`.
    pub phases: Vec<u8>,
    pub table: Vec<u8>,
    pub synchrony: Vec<u8>,
}

/// Reads a file with `ReadOptions` and analyses it with `SeriesSettings`, as a whole or `each` column on its own.
/// Each `SeriesUpdate` goes to `tell`.
#[wasm_bindgen(js_name = analyseRecording)]
pub fn analyse_recording(
    file: Vec<u8>,
    options: &str,
    settings: &str,
    each: bool,
    tell: &Function,
) -> Result<Analysis, JsError> {
    let (options, settings): (ReadOptions, SeriesSettings) =
        (serde_json::from_str(options)?, serde_json::from_str(settings)?);
    let tell = |news: SeriesUpdate| {
        if let Ok(json) = serde_json::to_string(&news) {
            let _ = tell.call1(&JsValue::NULL, &json.into());
        }
    };
    let unread = |error: &RecordingError| {
        tell(SeriesUpdate::Unread { columns: outline(&file, &options), remedies: error.remedies() });
    };
    let read = |all: &[Recording], columns: &ColumnsTaken, warnings: &[Warning]| {
        let (samples, segments) =
            all.iter().fold((0, 0), |sum, it| (sum.0 + it.samples(), sum.1 + it.segments.len()));
        tell(SeriesUpdate::Read { columns, samples, segments, step: all[0].step, warnings });
    };
    let (mut progress, mut analysis) =
        (|fraction| tell(SeriesUpdate::Progress { fraction }), Analysis::default());
    let answer = if each {
        let (recordings, columns) = Recording::read_each(Cursor::new(&file), &options).inspect_err(unread)?;
        drop(file);
        read(&recordings, &columns, &columns.warnings);
        let population = series_each(&recordings, &settings, &mut progress, &STOP)?;
        let findings = PopulationFindings::new(&recordings, &columns, &population);
        findings.write_phases(&mut analysis.phases)?;
        findings.write_table(&mut analysis.table)?;
        findings.write_synchrony(&mut analysis.synchrony)?;
        SeriesAnswer::Population { result: findings.result_json(), excerpt: findings.excerpt() }
    } else {
        let (recording, columns) = Recording::read_from(Cursor::new(&file), &options).inspect_err(unread)?;
        drop(file);
        read(std::slice::from_ref(&recording), &columns, &recording.warnings);
        let solution = series(&recording, &settings, &mut progress, &STOP)?;
        let findings = Findings::new(&recording, &columns, &solution);
        findings.write_phases(&mut analysis.phases)?;
        SeriesAnswer::Series { result: findings.result_json(), excerpt: findings.excerpt().into() }
    };
    Ok(Analysis { answer: serde_json::to_string(&answer)?, ..analysis })
}

/// The `ColumnsTaken` of a file under `ReadOptions`, with no roles, as far as they can be told.
#[wasm_bindgen(js_name = outlineTable)]
pub fn outline_table(file: &[u8], options: &str) -> Result<String, JsError> {
    Ok(serde_json::to_string(&outline(file, &serde_json::from_str(options)?))?)
}
