//! From what the steps left to a [`Solution`].

use sha2::{Digest, Sha256};

use super::plan::Plan;
use super::runner::{FittedMode, FittedModes};
use super::warnings;
use crate::method::pilot::Pilot;
use crate::method::points::Collocation;
use crate::method::training::Outcome;
use crate::model::Model;
use crate::numeric::digits::hexadecimal;
use crate::solution::{
    Choices, Eigenvalue, Fields, Fits, Isostable, Report, RunError, Settings, Solution, Work,
};

/// All that a report tells of.
pub struct StepResults<'a> {
    pub model: &'a Model,
    pub settings: &'a Settings,
    pub pilot: &'a Pilot,
    pub plan: &'a Plan,
    pub points: &'a Collocation,
    pub modes: &'a FittedModes<'a>,
    pub outcome: Outcome,
    pub isostable: Option<Isostable>,
    pub stage: Stage,
}

/// How far a run has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// Each λ and Q is final, and the other functions are still to come.
    Answer,
    End,
}

impl StepResults<'_> {
    pub fn into_solution(self, work: Work) -> Result<Solution, RunError> {
        let (modes, FittedMode { simulations, fits, .. }) = (&self.outcome.modes, self.first_fitted());
        let (lambda1, decays) = (modes[0].eigenvalue.value, fits.decays(simulations));
        let harmonics = (1..=modes.len()).filter(|_| lambda1.im > 0.0);
        let mut report = Report {
            format: Report::FORMAT,
            seed: self.settings.seed,
            digest: String::new(),
            lambda1: modes[0].eigenvalue.into(),
            modes: modes.iter().map(|mode| mode.eigenvalue.into()).collect(),
            isostable: self.isostable,
            fits: Fits { forward: decays.forward.eigenvalue, backward: decays.backward.eigenvalue },
            errors: modes[0].errors,
            mode_errors: modes.iter().map(|mode| mode.errors).collect(),
            parabola: harmonics.map(|n| [lambda1.re * (n * n) as f64, lambda1.im * n as f64]).collect(),
            choices: self.choices(),
            anchors: modes.iter().map(|mode| mode.anchor.clone()).collect(),
            warnings: warnings::about(&self),
            work,
            model: self.model.text.clone(),
            settings: self.settings.clone(),
            states: self.pilot.states.clone(),
        };
        let digest = digest(&report, &self.outcome.fields)?;
        if self.stage == Stage::End {
            report.digest = digest;
        }
        Ok(Solution { report, fields: self.outcome.fields })
    }

    /// Steps 2 and 3 of the mode that turned out to be mode 1.
    fn first_fitted(&self) -> &FittedMode<'_> {
        &self.modes.kept[self.outcome.modes[0].solved_as]
    }

    /// Every choice that the run made.
    fn choices(&self) -> Choices {
        let (simulations, stepping) = (&self.first_fitted().simulations, self.pilot.stepping);
        Choices {
            window: Some(self.pilot.window()),
            start: Some(self.pilot.start()),
            scales: Some(self.pilot.frame.scales()),
            scheme: Some(stepping.scheme),
            time_step: Some(stepping.step),
            tolerance: stepping.scheme.adapts().then_some(stepping.tolerance),
            grid: Some(self.points.grid_counts()),
            boxes: Some(self.points.boxes.len()),
            operator_lag: Some(self.outcome.modes[0].lag),
            width: Some(self.outcome.fields.modes[0].q.shape.width),
            polish_iterations: Some(self.outcome.longest_polish),
            ..self.plan.record(&simulations.forward.sampling, &simulations.backward.sampling)
        }
    }
}

/// A hash of the computed numbers, which must all be finite.
fn digest(report: &Report, fields: &Fields) -> Result<String, RunError> {
    let text = serde_json::to_string(fields).unwrap_or_default();
    // JSON writes NaN as null, which does not read back as a number.
    serde_json::from_str::<(Vec<Eigenvalue>, Fits, f64, Fields)>(&report.numbers_with(&text))
        .map_err(|_| RunError::Failed { what: "training ended in numbers that are not finite" })?;
    Ok(report.digest_with(&text))
}

impl Report {
    /// The digest of this report's run, given the JSON of its `fields`.
    pub(crate) fn digest_with(&self, fields: &str) -> String {
        hexadecimal(&Sha256::digest(self.numbers_with(fields))[..8])
    }

    /// What the digest is taken of. Stored runs are checked against it, so it may not change.
    fn numbers_with(&self, fields: &str) -> String {
        let own = serde_json::to_string(&(&self.modes, self.fits, self.errors.q)).unwrap_or_default();
        format!("{},{fields}]", own.trim_end_matches(']'))
    }
}
