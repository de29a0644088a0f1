//! Runs and sweeps of a model.

use std::ffi::OsString;

use eigendrift::native::{Failure, Request, Source, Syntax, summary, with_history};
use eigendrift::{Event, Follower, History, Model, RunError, SavedRun, Sweep};
use pyo3::prelude::*;

use crate::convert::{json, options};
use crate::run::Run;
use crate::work::Supervision;

/// Values that are this near to even steps, as a share of their range, are taken for those.
const ROUNDING: f64 = 1e-12;

/// A model, as Python names it. It mirrors `Named` in `_arguments.py`.
#[derive(FromPyObject)]
pub struct Named {
    argument: OsString,
    is_path: bool,
    add_noise: bool,
}

impl Named {
    fn source(&self) -> Result<Source, Failure> {
        let source = match self.argument.to_str().filter(|_| !self.is_path) {
            Some(text) => Source::find_or_parse(text, Syntax::Python),
            None => Source::find(&self.argument, Syntax::Python),
        };
        source?.with_added_noise(self.add_noise)
    }
}

/// The run, the notes on its model, and any doubt that comes from the result that its link recorded.
#[pyfunction]
pub fn solve(
    py: Python<'_>,
    model: Named,
    request: &str,
    supervision: Supervision,
) -> PyResult<(Run, Vec<String>, Option<String>)> {
    let request: Request = options(request)?;
    supervision.work(py, |line| {
        let source = model.source()?;
        let settings = request.settings(&source)?;
        let model = source.noisy_model(&settings)?;
        let mut tell = |event: Event<'_>| {
            if let Event::Progress { step, fraction } = event {
                line.tell(summary::heading(step), fraction);
            }
        };
        let run = with_history(&mut tell, |both| eigendrift::run(&model, &settings, both, &line.stop))?;
        let recorded = source.recorded.as_ref().filter(|_| settings == source.settings);
        let doubt = recorded.and_then(|recorded| summary::compare(recorded, &(&run.report).into()).err());
        Ok((Run(run), source.notes, doubt))
    })
}

#[derive(IntoPyObject)]
pub struct Swept {
    result: String,
    runs: Vec<Option<Run>>,
    notes: Vec<String>,
    svg: String,
}

#[pyfunction]
pub fn sweep(
    py: Python<'_>,
    model: Named,
    parameter: &str,
    values: Vec<f64>,
    request: &str,
    supervision: Supervision,
) -> PyResult<Swept> {
    let request: Request = options(request)?;
    supervision.work(py, |line| {
        let mut source = model.source()?;
        let ends = [values.first(), values.last()].map(|end| end.copied().unwrap_or_default());
        let plan = with_values(request.sweep(&mut source, parameter, ends, values.len())?, values)?;
        let (model, count) = (Model::parse(&plan.model).map_err(Failure::bad_input)?, plan.values.len());
        let (mut follower, mut outcomes) = (Follower::new(plan), Vec::new());
        while let Some((value, settings)) = follower.due() {
            let task = format!("{}, value {} of {count}", follower.sweep().label(value), outcomes.len() + 1);
            line.tell(task, outcomes.len() as f64 / count as f64);
            let mut history = History::default();
            let outcome = eigendrift::run(&model, &settings, &mut history, &line.stop);
            if let Err(error @ RunError::Stopped) = outcome {
                return Err(error.into());
            }
            follower.push(outcome.as_ref().map_err(ToString::to_string));
            outcomes.push(outcome.map(|solution| Run(SavedRun::new(solution, history))));
        }
        if let (true, Some(Err(first))) = (outcomes.iter().all(Result::is_err), outcomes.first()) {
            let message = format!("no value gave a result. At {}: {first}", follower.sweep().label(ends[0]));
            return Err(Failure::new(first.is_bad_input(), message));
        }
        let runs = outcomes.into_iter().map(Result::ok).collect();
        let svg = follower.sweep().illustration().to_svg()?;
        Ok(Swept { result: json(follower.sweep()), runs, notes: source.notes, svg })
    })
}

/// Even steps keep the plan's own rounding, and so give the command line's digests.
fn with_values(mut plan: Sweep, values: Vec<f64>) -> Result<Sweep, Failure> {
    let range = plan.values[plan.values.len() - 1] - plan.values[0];
    if !values.windows(2).all(|pair| (pair[1] - pair[0]) * range.signum() > 0.0) {
        return Err(Failure::BadInput(
            "the values must rise or fall throughout, so that modes can be followed".into(),
        ));
    }
    if plan.values.iter().zip(&values).any(|(even, given)| (even - given).abs() > ROUNDING * range.abs()) {
        plan.values = values;
    }
    Ok(plan)
}
