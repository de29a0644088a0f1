//! From trained networks to scaled functions, with errors from paths that took no part in the training.

use num_complex::Complex64;

use super::tuning::{COLLAPSED, UNLEARNED};
use super::{Normaliser, Trained, Trainer};
use crate::method::audit::{AuditResult, Auditor, EigenvalueAudit, outlying_error};
use crate::method::decay::{Estimate, order};
use crate::method::operator::{BackwardEquation, Probe};
use crate::method::pilot::compete;
use crate::numeric::cloud::Cloud;
use crate::numeric::stop::Stopped;
use crate::solution::{Errors, Fields, RunError};

/// What step 5 found out about one mode.
#[derive(Clone, Debug)]
pub struct Learned {
    /// Its place among the modes that were solved.
    pub solved_as: usize,
    pub eigenvalue: Estimate,
    pub errors: Errors,
    pub anchor: Vec<f64>,
    /// The lag of the equation that its Q was last trained on, or 0.
    pub lag: f64,
    /// Whether it is about to merge with another mode.
    pub is_merging: bool,
}

#[derive(Clone)]
pub struct Outcome {
    pub fields: Fields,
    /// In the order of `fields`.
    pub modes: Vec<Learned>,
    /// The pilot's eigenvalues of further modes whose networks gave no answer.
    pub dropped: Vec<Complex64>,
    /// The eigenvalues of solved modes that may decay as slowly as λ1.
    pub rivals: Vec<Complex64>,
    /// The most iterations that one network's polish took.
    pub longest_polish: usize,
}

impl<'a> Trainer<'a> {
    /// Scales and audits the networks for Q, and keeps the first `count` modes in their final order.
    pub fn finish_backward(&mut self, trained: &[Trained], count: usize) -> Result<(), RunError> {
        let mut answers = Vec::new();
        for (mode, trained) in trained.iter().enumerate() {
            let learned = self.finish_mode(mode, trained)?;
            match fault(&learned, self.modes[mode].fitted) {
                None => answers.push(learned),
                Some(what) if mode == 0 => return Err(RunError::Failed { what }),
                Some(_) => self.outcome.dropped.push(self.modes[mode].sketched.eigenvalue()),
            }
        }
        let (estimates, prefers_oscillation) = (
            answers.iter().map(|mode| mode.eigenvalue).collect::<Vec<_>>(),
            !self.pilot.dictionary.is_forced(),
        );
        let kept = order(&estimates, count, prefers_oscillation);
        let Outcome { fields, modes, rivals, .. } = &mut self.outcome;
        *modes = kept.iter().map(|&mode| answers[mode].clone()).collect();
        fields.modes = modes.iter().map(|mode| fields.modes[mode.solved_as].clone()).collect();
        let others = (0..estimates.len()).filter(|&mode| mode != kept[0]).map(|mode| estimates[mode]);
        *rivals = others
            .filter(|other| compete([other.value, estimates[kept[0]].value], prefers_oscillation))
            .filter(|other| estimates[kept[0]].may_be_outlasted_by(*other))
            .map(|other| other.value)
            .collect();
        fields.sample = Some(self.points.sampler.stored());
        Ok(())
    }

    /// Scales one mode's Q, and measures its errors.
    fn finish_mode(&mut self, mode: usize, trained: &Trained) -> Result<Learned, Stopped> {
        let (normaliser, data, q) =
            (self.normaliser(), &self.modes[mode], &mut self.outcome.fields.modes[mode].q);
        let equation = BackwardEquation { operator: &self.backward, lag: trained.lag };
        *q = trained.network.clone();
        let anchor = normaliser.backward(q, self.pilot.start(), &self.pilot.landmarks);
        let (integrator, stationary) = (self.integrator.halved(), &self.points.sampler.stationary);
        let auditor = Auditor::backward(data.sketched, equation, &integrator, &data.audits[1])?;
        let AuditResult { mut error, eigenvalue } = auditor.assess(q, trained.audited.eigenvalue);
        // The lagged form's residuals are too noisy to prove anything at one point.
        if trained.lag == 0.0 {
            let (operator, q) = (equation.operator, &*q);
            // The walls' flux is a spike, and would put all the outliers there.
            let survey = operator.interior(stationary).evaluate(q, eigenvalue / operator.rate);
            let evaluate = |points: &Cloud| Probe::new(operator, points).evaluate(q, eigenvalue);
            let stream = self.stream.named("outliers").at(mode);
            let rates = (eigenvalue, data.audits[1].forgetting);
            error = error.max(outlying_error(&evaluate, (stationary, survey), rates, &integrator, stream)?);
        }
        let audit = EigenvalueAudit {
            equation,
            mode: data.sketched,
            stationary,
            q,
            q_error: error,
            eigenvalue,
            budget: &self.plan.budget,
        };
        let eigenvalue = match self.plan.refine_eigenvalue {
            // Pooling with step 3's fit would hide that.
            true if has_collapsed(eigenvalue, data.fitted) => Estimate { value: eigenvalue, error: 0.0 },
            true => {
                audit.estimate(self.integrator, self.stream.named("eigenvalue").at(mode))?.pooled(data.fitted)
            }
            false => data.fitted,
        };
        Ok(Learned {
            solved_as: mode,
            lag: trained.lag,
            eigenvalue,
            errors: Errors { q: error, p: None, p0: None, h: None },
            anchor,
            is_merging: false,
        })
    }

    pub(super) fn normaliser(&self) -> Normaliser<'a> {
        Normaliser {
            model: self.integrator.model(),
            frame: &self.pilot.frame,
            stationary: &self.points.sampler.stationary,
        }
    }
}

/// Whether a network has the eigenvalue of a constant.
fn has_collapsed(eigenvalue: Complex64, fitted: Estimate) -> bool {
    eigenvalue.norm() < COLLAPSED * fitted.value.norm()
}

/// Why a mode is no answer, if it is none. Step 3 `fitted` its eigenvalue.
fn fault(
    Learned { eigenvalue: Estimate { value, error }, errors, .. }: &Learned,
    fitted: Estimate,
) -> Option<&'static str> {
    let faults = [
        (!(value.is_finite() && error.is_finite()), "training ended in numbers that are not finite"),
        (
            has_collapsed(*value, fitted),
            "the network learned a constant in the place of Q, so it may be too narrow",
        ),
        (
            errors.q >= UNLEARNED,
            "the network did not learn Q: its estimated error is nearly as large as Q itself",
        ),
        (*error >= value.norm(), "the error of λ1 is as large as λ1 itself"),
        (value.re >= 0.0, "the decay of λ1 is too slow to measure: it came out as growth"),
    ];
    faults.into_iter().find_map(|(applies, what)| applies.then_some(what))
}
