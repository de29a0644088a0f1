//! A finished run that can be simulated again: its model, its integrator and its stationary points.

use std::collections::BTreeMap;

use crate::method::integrator::{ESCAPE, Integrator, Simulator, Stepping, Tapes};
use crate::method::points::uniform;
use crate::model::Model;
use crate::numeric::cloud::{Cloud, narrow};
use crate::numeric::random::Stream;
use crate::numeric::stop::Stop;
use crate::solution::{Choices, Fields, Report, RunError, Scheme};

/// Where a run has stored no stationary points, so many paths give them.
const PATHS: usize = 256;
/// Looks at the paths that are kept, and those before them that are not.
const LOOKS: usize = 32;
const BURN_IN: usize = 16;
/// The work for one path, as steps times their cost. It keeps the wait to a blink.
const WORK: usize = 600_000;
/// The same for a draft, which follows a slider.
const DRAFT_WORK: usize = WORK / 6;

/// What a run simulated, rebuilt from its report.
pub struct FinishedRun {
    pub model: Model,
    pub stepping: Stepping,
    /// Each state's window.
    pub window: Vec<[f64; 2]>,
    pub start: Vec<f64>,
    /// The start point, unless Q vanishes there and paths from it would not show the mode.
    pub anchor: Vec<f64>,
    /// The time between two stationary points of one path.
    pub gap: f64,
    stream: Stream,
    has_density: bool,
    /// The stored stationary points, if the parameters are the run's.
    sample: Option<Cloud>,
    tapes: Tapes,
}

impl FinishedRun {
    pub fn new(report: &Report, fields: &Fields) -> Result<Self, RunError> {
        FinishedRun::with_parameters(report, fields, &report.settings.set)
    }

    /// The same with the parameter values in `set`, in place of the run's.
    pub fn with_parameters(
        report: &Report,
        fields: &Fields,
        set: &BTreeMap<String, f64>,
    ) -> Result<Self, RunError> {
        const MISFIT: RunError = RunError::Failed { what: "the run's model and choices do not fit together" };
        let model = fields.frame.sized(&Model::parse(&report.model)?.with_parameters(set)?);
        let (
            Choices {
                window: Some(window),
                start: Some(start),
                time_step: Some(step),
                stationary_gap,
                scheme,
                tolerance,
                ..
            },
            Some(anchor),
        ) = (report.choices.clone(), report.anchors.first().cloned())
        else {
            return Err(MISFIT);
        };
        let lengths = [window.len(), start.len(), anchor.len(), report.states.len(), fields.frame.axes.len()];
        let is_sample_odd =
            fields.sample.as_ref().is_some_and(|sample| sample.dimension() != model.dimension());
        let decays = report.modes.first().is_some_and(|mode| mode.re < 0.0) && report.lambda1.re < 0.0;
        if lengths != [model.dimension(); 5] || !decays || is_sample_odd {
            return Err(MISFIT);
        }
        // Runs from before there was a choice have no scheme on record.
        let usual = Stepping::new(scheme.unwrap_or(Scheme::Platen), step);
        Ok(FinishedRun {
            model,
            stepping: Stepping { tolerance: tolerance.unwrap_or(usual.tolerance), ..usual },
            window,
            start,
            anchor,
            gap: stationary_gap.ok_or(MISFIT)?,
            stream: Stream::new(report.seed),
            has_density: report.errors.p0.is_some(),
            sample: fields
                .sample
                .as_ref()
                .filter(|_| *set == report.settings.set)
                .map(|all| all.tail(PATHS * LOOKS)),
            tapes: Tapes::default(),
        })
    }

    /// The run's integrator. Its scheme is compiled once, however often this is called.
    pub fn integrator<'a>(&'a self, stop: &'a Stop) -> Integrator<'a> {
        Integrator {
            simulator: Simulator::new(&self.model, stop),
            stepping: self.stepping,
            tapes: self.tapes.clone(),
        }
    }

    /// Points of stationary paths, each a list of states.
    pub fn stationary_points(&self) -> Vec<Vec<f64>> {
        self.stationary_cloud(false).to_lists()
    }

    /// The same as a cloud. Without stored points they are simulated, and then a `draft` has less time to settle.
    pub fn stationary_cloud(&self, draft: bool) -> Cloud {
        if let Some(sample) = &self.sample {
            return sample.clone();
        }
        let stream = self.stream.named("visits");
        // Starts all over the window reach every well at once. Paths without a density may keep to the
        // surface that they start on, so they all leave from the run's start.
        let starts = match self.has_density {
            true => uniform(&self.window, PATHS, stream.named("starts")),
            false => Cloud::new(self.start.len(), narrow(&self.start).repeat(PATHS)),
        };
        let stop = Stop::default();
        let integrator = self.integrator(&stop);
        let affordable =
            if draft { DRAFT_WORK } else { WORK } / (integrator.cost().max(1) * (BURN_IN + LOOKS));
        let steps = integrator.steps_in(self.gap).min(affordable);
        // Uneven gaps, so that the looks cannot keep time with an oscillation.
        let gaps: Vec<usize> = (0..BURN_IN + LOOKS).map(|look| 1 + steps * (4 + look % 7) / 7).collect();
        let recording = integrator.record(&starts, &gaps, stream).expect("nothing else holds the stop token");
        let points = recording.frames[BURN_IN..].iter().flat_map(Cloud::points);
        Cloud::from_points(
            starts.dimension(),
            points.filter(|point| point.iter().all(|value| value.abs() < ESCAPE)),
        )
    }

    /// A run's stationary points, or none if its parts do not fit together. Pictures can do without them.
    pub fn points_of(report: &Report, fields: &Fields) -> Vec<Vec<f64>> {
        FinishedRun::new(report, fields).map_or(Vec::new(), |run| run.stationary_points())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_points_have_the_stationary_variance_at_other_parameters() {
        let mut report: Report =
            serde_json::from_str(include_str!("../../tests/stored/format-1/result.json")).unwrap();
        let fields = serde_json::from_str(include_str!("../../tests/stored/format-1/fields.json")).unwrap();
        report.model = "k = 1\ndx = -k*x dt + dW1\ndy = -k*y dt + dW2".into();
        (report.choices.time_step, report.choices.stationary_gap) = (Some(0.02), Some(0.5));
        let run = FinishedRun::with_parameters(&report, &fields, &[("k".into(), 2.0)].into()).unwrap();
        let points = run.stationary_points();
        let variance = points.iter().map(|point| point[0].powi(2)).sum::<f64>() / points.len() as f64;
        assert!((variance - 0.25).abs() < 0.02, "{variance}");

        report.anchors[0].pop();
        assert!(FinishedRun::with_parameters(&report, &fields, &BTreeMap::new()).is_err());
    }
}
