//! From a network for h = P / P0, or from none, to a scaled h with errors.
//!
//! The operator for h needs a network for P0. Where that is poor or missing, h is fitted to its past instead.

use super::past::Past;
use super::tuning::{MERGING, SHORT_OF_AIM};
use super::{Trained, Trainer};
use crate::method::audit::Auditor;
use crate::method::decay::Estimate;
use crate::method::density::tuning::{DAMPED_POINTS, RATIO_GAP, RATIO_POINTS};
use crate::method::integrator::Integrator;
use crate::numeric::pack::packed;
use crate::numeric::stop::Stopped;
use crate::solution::ForwardData;
use crate::solution::network::Network;

/// A network for h, not yet scaled.
pub struct JudgedRatio {
    network: Network,
    error: f64,
    /// That of P, if there is a P0.
    error_of_p: Option<f64>,
    /// Those that a fit to the past took.
    pub iterations: usize,
}

packed!(JudgedRatio { network, error, error_of_p, iterations });

impl Trainer<'_> {
    /// One mode's best h, given what the operator has `trained`, if anything. `progress` hears the part done.
    pub fn judge_ratio(
        &self,
        mode: usize,
        trained: Option<&Trained>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Option<JudgedRatio>, Stopped> {
        let audited = trained.map(|trained| self.audit_ratio(mode, &trained.network));
        if self.plan.polish_iterations == 0 || audited.as_ref().is_some_and(|it| !self.falls_short(it.error))
        {
            return Ok(audited);
        }
        self.regress(mode, audited, progress).map(Some)
    }

    /// Scales an h and puts it into the outcome, unless it is no answer.
    pub fn adopt_ratio(&mut self, mode: usize, ratio: Option<JudgedRatio>) {
        self.outcome.fields.modes[mode].ratio = None;
        let Some(JudgedRatio { mut network, error, error_of_p, .. }) = ratio.filter(|it| it.error < 1.0)
        else {
            return;
        };
        let (condition, scale_error) =
            self.normaliser().forward(&self.outcome.fields.modes[mode].q, &mut network);
        let learned = &mut self.outcome.modes[mode];
        learned.errors.p = error_of_p.map(|error| error.max(self.least_density_error).hypot(scale_error));
        (learned.errors.h, learned.is_merging) = (Some(error.hypot(scale_error)), condition > MERGING);
        if learned.is_merging {
            // A double eigenvalue moves by the root of whatever disturbs it.
            let Estimate { value, error } = &mut learned.eigenvalue;
            *error = error.max((*error * value.re.abs()).sqrt());
        }
        self.outcome.fields.modes[mode].ratio = Some(network);
    }

    /// Whether an h with this error should be fitted to its past.
    fn falls_short(&self, error: f64) -> bool {
        self.plan.forward_data == ForwardData::Paths && error > SHORT_OF_AIM * self.plan.budget.forward().aim
    }

    fn audit_ratio(&self, mode: usize, network: &Network) -> JudgedRatio {
        let (learned, density) = (&self.outcome.modes[mode], self.outcome.fields.density.as_ref());
        let (operator, density) =
            self.stationary.as_ref().zip(density).expect("h was trained with P0's network");
        let data = &self.modes[learned.solved_as];
        let auditor = Auditor::ratio(data.sketched, operator, &data.audits[1], &density.network);
        let error_of_p = auditor.assess(network, learned.eigenvalue.value).error;
        // The audit sees h only together with P0, whose error could cancel as much of h's.
        let error = auditor.unweighted().assess(network, learned.eigenvalue.value).error;
        JudgedRatio {
            network: network.clone(),
            error: error.max(learned.errors.p0.unwrap_or(0.0)),
            error_of_p: Some(error_of_p),
            iterations: 0,
        }
    }

    /// The best of an `earlier` h, Q̄, and the fit to the past that begins with the better of those.
    fn regress(
        &self,
        mode: usize,
        earlier: Option<JudgedRatio>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<JudgedRatio, Stopped> {
        let (learned, stream) = (&self.outcome.modes[mode], self.stream.named("past").at(mode));
        let (sketched, eigenvalue) = (self.modes[learned.solved_as].sketched, learned.eigenvalue.value);
        let points = (RATIO_POINTS as f64 * DAMPED_POINTS.powf(-eigenvalue.re / eigenvalue.norm())) as usize;
        let past = |integrator: &Integrator, purpose: &str| {
            let trail = self.trail(integrator, (points, RATIO_GAP), eigenvalue, purpose)?;
            Ok(Past::new(integrator.model(), trail, (sketched, eigenvalue), &self.mixture, stream))
        };
        let check = past(&self.integrator.halved(), "ratio check")?;
        // Each judge is noisy where the other is not: the audit with a poor P0, and the past beside a near mode.
        let earlier =
            earlier.map(|it| JudgedRatio { error: it.error.min(check.error(&it.network).size()), ..it });
        let judged = |network: Network, error: f64, iterations: usize| {
            let error_of_p = learned.errors.p0.map(|of_p0| of_p0.hypot(check.error_in_p(&network).size()));
            JudgedRatio { network, error, error_of_p, iterations }
        };
        // Q̄ always holds some of h. It is h if the process is reversible, and nearly so on a coherent cycle.
        let network = self.outcome.fields.modes[mode].q.conjugated();
        let square = check.error(&network);
        let first = earlier
            .filter(|it| it.error < square.size())
            .unwrap_or_else(|| judged(network, square.size(), 0));
        if !self.falls_short(first.error) || square.is_noise() {
            return Ok(first);
        }
        let stop = self.integrator.simulator.stop;
        let polish = past(self.integrator, "ratio")?.train(
            first.network.clone(),
            self.plan,
            stream.named("wider"),
            stop,
            progress,
        )?;
        let (network, iterations) = (polish.guess.network, polish.iterations);
        let error = check.error(&network).size();
        Ok(match first.error < error {
            true => JudgedRatio { iterations, ..first },
            false => judged(network, error, iterations),
        })
    }
}
