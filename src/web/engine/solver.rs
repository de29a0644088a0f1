//! Running the solver in a worker, and evaluating what it returns.

use js_sys::{Date, Function};
use wasm_bindgen::prelude::*;

use crate::model::Model;
use crate::solution::{Event, Fields, Monitor, Report, Settings, Solution, Values};
use crate::web::messages::{Row, RunUpdate};
use crate::web::worker::STOP;

/// Milliseconds between reports of progress within a step.
const PROGRESS_INTERVAL: f64 = 100.0;
/// Milliseconds between copies of the networks. Each one costs the page a redraw.
const FIELDS_INTERVAL: f64 = 300.0;

/// Whether this browser's vector instructions give the right numbers.
#[wasm_bindgen(js_name = computesRightly)]
pub fn computes_rightly() -> bool {
    crate::model::tape::computes_rightly()
}

/// Lets something happen at most once in an interval.
#[derive(Default)]
struct Throttle {
    last: f64,
}

impl Throttle {
    fn allows(&mut self, interval: f64) -> bool {
        let now = Date::now();
        let due = (now - self.last).abs() >= interval;
        if due {
            self.last = now;
        }
        due
    }
}

struct EventForwarder<'a> {
    tell: &'a Function,
    progress: Throttle,
    fields: Throttle,
}

impl Monitor for EventForwarder<'_> {
    fn event(&mut self, event: Event<'_>) {
        let news = match event {
            Event::Progress { step, fraction } => {
                if fraction > 0.0 && !self.progress.allows(PROGRESS_INTERVAL) {
                    return;
                }
                RunUpdate::Progress { step, fraction }
            }
            Event::Points(points) => RunUpdate::Points { points, motion: &points.motion },
            Event::Decays(decays) => RunUpdate::Decays { decays },
            Event::Estimates(estimates) => RunUpdate::Estimates { estimates },
            Event::Training { loss, fields } => {
                RunUpdate::Training { loss, fields: self.fields.allows(FIELDS_INTERVAL).then_some(fields) }
            }
            Event::Answer(Solution { report, fields }) => RunUpdate::Answer { report, fields },
        };
        // News is only for show: a run does not end because some was lost.
        if let Ok(json) = serde_json::to_string(&news) {
            let _ = self.tell.call1(&JsValue::NULL, &json.into());
        }
    }
}

/// Runs `model` with `Settings`, passes each `RunUpdate` to `tell`, and returns the `Solution`.
#[wasm_bindgen]
pub fn solve(model: &str, settings: &str, tell: &Function) -> Result<String, JsError> {
    let settings: Settings = serde_json::from_str(settings)?;
    let mut forwarder = EventForwarder { tell, progress: Throttle::default(), fields: Throttle::default() };
    let solution = crate::run(&Model::parse(model)?, &settings, &mut forwarder, &STOP)?;
    Ok(serde_json::to_string(&solution)?)
}

/// The `Preview` of a `Function` at the parameter values in `set`, from a run's `Report` and some fields.
#[wasm_bindgen]
pub fn preview(report: &str, fields: &str, set: &str, function: &str) -> Result<String, JsError> {
    let (report, fields): (Report, Fields) = (serde_json::from_str(report)?, serde_json::from_str(fields)?);
    let (set, function) = (serde_json::from_str(set)?, serde_json::from_str(function)?);
    Ok(serde_json::to_string(&crate::analysis::preview::preview(&report, fields, &set, function, &STOP)?)?)
}

/// A `Row` for each of a list of points.
#[wasm_bindgen]
pub fn evaluate(fields: &str, mode: usize, points: &str) -> Result<String, JsError> {
    let fields: Fields = serde_json::from_str(fields)?;
    let points: Vec<Vec<f64>> = serde_json::from_str(points)?;
    let row = |Values { q, p0, p, h, isostable }| Row {
        q_re: q.re,
        q_im: q.im,
        phase: q.arg(),
        p0,
        p_re: p.map(|p| p.re),
        p_im: p.map(|p| p.im),
        h_re: h.map(|h| h.re),
        h_im: h.map(|h| h.im),
        isostable,
    };
    let rows: Vec<Row> = fields.evaluate(mode, &points)?.into_iter().map(row).collect();
    Ok(serde_json::to_string(&rows)?)
}

/// Integrates `model` on this thread alone, and returns how many times it evaluated the drift.
#[wasm_bindgen(js_name = driftEvaluations)]
pub fn drift_evaluations(model: &str, steps_per_path: usize) -> Result<f64, JsError> {
    Ok(crate::method::integrator::integrator_throughput(&Model::parse(model)?, steps_per_path) as f64)
}
