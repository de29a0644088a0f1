//! Reading and analysing a recording, in the worker.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::formats::export::Findings;
use crate::formats::table::column_names;
use crate::numeric::text::decode_text;
use crate::series::recording::Recording;
use crate::web::messages::{SeriesAnswer, SeriesUpdate};
use crate::web::worker::STOP;

/// What the page gets of an analysis.
#[wasm_bindgen(getter_with_clone)]
pub struct Analysis {
    /// A `SeriesAnswer`.
    pub answer: String,
    /// The bytes of `phase.csv`.
    pub phases: Vec<u8>,
}

/// Reads a file with `ReadOptions` and analyses it with `SeriesSettings`. Each `SeriesUpdate` goes to `tell`.
#[wasm_bindgen(js_name = analyseRecording)]
pub fn analyse_recording(
    file: Vec<u8>,
    options: &str,
    settings: &str,
    tell: &Function,
) -> Result<Analysis, JsError> {
    let tell = |news: SeriesUpdate| {
        if let Ok(json) = serde_json::to_string(&news) {
            let _ = tell.call1(&JsValue::NULL, &json.into());
        }
    };
    let text = decode_text(&file);
    drop(file);
    let (recording, columns) =
        Recording::read(&text, &serde_json::from_str(options)?).inspect_err(|error| {
            tell(SeriesUpdate::Unread { names: column_names(&text), remedies: error.remedies() })
        })?;
    drop(text);
    let (samples, segments, step) = (recording.samples(), recording.segments.len(), recording.step);
    tell(SeriesUpdate::Read { columns: &columns, samples, segments, step, warnings: &recording.warnings });

    let mut progress = |fraction| tell(SeriesUpdate::Progress { fraction });
    let solution = crate::series(&recording, &serde_json::from_str(settings)?, &mut progress, &STOP)?;
    let findings = Findings::new(&recording, &columns, &solution);
    let mut phases = Vec::new();
    findings.write_phases(&mut phases)?;
    let answer = SeriesAnswer { result: findings.result_json(), excerpt: findings.excerpt() };
    Ok(Analysis { answer: serde_json::to_string(&answer)?, phases })
}
