//! The final eigenvalue, from a trained Q's residual along fresh paths.
//!
//! With the residual r = (L† − λ)Q, the true eigenvalue is λ + ⟨h r⟩ / ⟨h Q⟩, whatever Q's error. The pilot's h is
//! rough, so it is taken from earlier times on the same path, by when its other modes have turned or died away.
//! The paths' time step is halved until that changes nothing, and the last change counts as error.

use num_complex::Complex64;
use rand::seq::index::sample;

use super::forgetting;
use super::tuning::{
    BATCH_PATHS, DUAL_ERROR, EIGENVALUE_BUDGET, EIGENVALUE_GOAL, LENGTH, LIKELY_BIAS, MOST_BATCHES,
    MOST_HALVINGS, PLAIN_BIAS, ROUNDING, SLICES, WALL_ERROR,
};
use crate::method::budget::Budget;
use crate::method::decay::Estimate;
use crate::method::integrator::{BRANCHES, Integrator};
use crate::method::operator::BackwardEquation;
use crate::method::pilot::SketchedMode;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::simd::BLOCK;
use crate::numeric::stop::Stopped;
use crate::solution::network::Network;

/// How often h is averaged over its past. The last time but one shows what is left of its error.
const SMOOTHINGS: usize = 3;

#[derive(Clone, Copy)]
pub struct EigenvalueAudit<'a> {
    pub equation: BackwardEquation<'a>,
    pub mode: SketchedMode<'a>,
    pub stationary: &'a Cloud,
    pub q: &'a Network,
    /// Q's estimated error, and the eigenvalue that goes with it.
    pub q_error: f64,
    pub eigenvalue: Complex64,
    pub budget: &'a Budget,
}

/// One path's sums of h r, of h Q, and of the walls' part of h r: after the last smoothing but one, and after the last.
type PathSums = [[Complex64; 3]; 2];

/// The paths of one time step.
struct Level<'a> {
    integrator: Integrator<'a>,
    stream: Stream,
    paths: Vec<PathSums>,
    batches: usize,
    cost: f64,
}

impl Level<'_> {
    fn batch_cost(&self) -> f64 {
        self.cost / self.batches as f64
    }

    /// The residuals were those of this `eigenvalue`.
    fn read(&self, eigenvalue: Complex64) -> Reading {
        let total = |smoothed: usize, part: usize| {
            self.paths.iter().map(|sums| sums[smoothed][part]).sum::<Complex64>()
        };
        let (own, [rough, correction]) =
            (total(1, 1), [0, 1].map(|smoothed| total(smoothed, 0) / total(smoothed, 1)));
        let scatter: f64 =
            self.paths.iter().map(|[_, [residual, own, _]]| (residual - correction * own).norm_sqr()).sum();
        Reading {
            value: eigenvalue + correction,
            noise: scatter.sqrt() / own.norm(),
            leak: (correction - rough).norm(),
            walls: (total(1, 2) / own).norm(),
        }
    }
}

/// The eigenvalue that one time step gives.
struct Reading {
    value: Complex64,
    noise: f64,
    /// What the last smoothing of h changed.
    leak: f64,
    /// What the walls added.
    walls: f64,
}

impl EigenvalueAudit<'_> {
    /// Derivatives leave a large error where walls matter or the residual has spikes. The lagged form then gets its turn.
    pub fn estimate(&self, integrator: &Integrator, stream: Stream) -> Result<Estimate, Stopped> {
        let first = self.refine(integrator, stream)?;
        if self.equation.lag > 0.0 || !self.budget.is_far(first.error / first.value.re.abs()) {
            return Ok(first);
        }
        let equation = BackwardEquation {
            lag: BackwardEquation::usual_lag(self.mode.eigenvalue(), integrator, self.budget),
            ..self.equation
        };
        let second = EigenvalueAudit { equation, ..*self }.refine(integrator, stream.named("lagged"))?;
        Ok(if second.error < first.error { second } else { first })
    }

    /// Spends each batch of paths on what limits the error: their noise, or their time step.
    fn refine(&self, integrator: &Integrator, stream: Stream) -> Result<Estimate, Stopped> {
        let mut coarse = self.level(integrator.clone(), stream)?;
        let (mut fine, mut halvings, mut earlier) = (self.level(integrator.halved(), stream.at(1))?, 1, 0.0);
        loop {
            let readings = [&coarse, &fine].map(|level| level.read(self.eigenvalue));
            let (value, change) = (readings[1].value, (readings[1].value - readings[0].value).norm());
            let (goal, noise) = (self.goal(value), readings[0].noise.hypot(readings[1].noise));
            let is_biased = |certainty: f64| change > goal.max(certainty * noise);
            let noisy = [&mut coarse, &mut fine]
                .into_iter()
                .zip(&readings)
                .filter(|(level, reading)| reading.noise > goal && self.affords_more(level))
                .min_by_key(|(level, _)| level.batches);
            if let Some((level, _)) = noisy.filter(|_| !is_biased(PLAIN_BIAS)) {
                self.extend(level)?;
            } else if is_biased(LIKELY_BIAS)
                && halvings < MOST_HALVINGS
                && fine.batch_cost() < self.affordable()
            {
                (halvings, earlier) = (halvings + 1, change);
                let finer = self.level(fine.integrator.halved(), stream.at(halvings))?;
                coarse = std::mem::replace(&mut fine, finer);
            } else {
                let Reading { noise, leak, walls, .. } = readings[1];
                // Modes nearer than the smoothing can tell apart keep their share of h's error.
                let near = DUAL_ERROR * value.re * self.q_error;
                // A change may be small by chance, where the one before shows that order 2 would leave more.
                let bias = change.max(earlier / 4.0);
                let errors = [noise, bias, leak, WALL_ERROR * walls, near, ROUNDING * value.norm()];
                return Ok(Estimate { value, error: errors.into_iter().fold(0.0, f64::hypot) });
            }
        }
    }

    fn goal(&self, eigenvalue: Complex64) -> f64 {
        EIGENVALUE_GOAL * self.budget.aim * eigenvalue.re.abs()
    }

    fn affordable(&self) -> f64 {
        EIGENVALUE_BUDGET * self.budget.simulation
    }

    /// The time between two looks at a path. The pilot sets it, since a poor network may have any eigenvalue.
    fn gap(&self) -> f64 {
        LENGTH / (forgetting(self.mode.eigenvalue()) * SLICES as f64)
    }

    fn affords_more(&self, level: &Level) -> bool {
        level.batches < self.budget.scaled(MOST_BATCHES)
            && level.cost + level.batch_cost() <= self.affordable()
    }

    /// A level with its first batch.
    fn level<'i>(&self, integrator: Integrator<'i>, stream: Stream) -> Result<Level<'i>, Stopped> {
        let mut level = Level { integrator, stream, paths: Vec::new(), batches: 0, cost: 0.0 };
        self.extend(&mut level)?;
        Ok(level)
    }

    fn extend(&self, level: &mut Level) -> Result<(), Stopped> {
        level.batches += 1;
        let stream = level.stream.named("batch").at(level.batches);
        let (paths, cost) = level.integrator.metered(|integrator| self.batch(integrator, stream));
        level.paths.extend(paths?);
        level.cost += cost;
        Ok(())
    }

    /// Only one block where a whole batch would take over half of what the level may cost.
    fn batch_paths(&self, integrator: &Integrator) -> usize {
        let time = SLICES as f64 * (self.gap() + BRANCHES as f64 * self.equation.lag);
        if BATCH_PATHS as f64 * integrator.cost_of(time) > self.affordable() / 2.0 {
            BLOCK
        } else {
            BATCH_PATHS
        }
    }

    /// Equal gaps, so that what a residual gains in one part of a cycle and loses in another cancels along a path.
    fn batch(&self, integrator: &Integrator, stream: Stream) -> Result<Vec<PathSums>, Stopped> {
        let count = self.batch_paths(integrator);
        let chosen = sample(&mut stream.generator(), self.stationary.len(), count);
        let starts = Cloud::from_points(
            self.stationary.dimension(),
            chosen.iter().map(|index| self.stationary.point(index)),
        );
        let steps = integrator.steps_in(self.gap());
        let points =
            Cloud::joined(&integrator.record(&starts, &[steps; SLICES], stream.named("paths"))?.frames);
        let probe = self.equation.probe(&points, integrator, stream.named("branches"))?;
        let ((values, residuals), h) = (probe.evaluate(self.q, self.eigenvalue), self.mode.h(&points));
        let mut fluxes = vec![Complex64::ZERO; points.len()];
        probe.fluxes(self.q).for_each(|(index, flux)| fluxes[index] = flux);

        let exponent = Complex64::new(forgetting(self.mode.eigenvalue()), self.eigenvalue.im);
        let factor = (-exponent * steps as f64 * integrator.step()).exp();
        // A window that closes smoothly, so that the ends of a path leave no trace.
        let window: Vec<f64> = (0..SLICES)
            .map(|slice| (std::f64::consts::PI * (slice as f64 + 0.5) / SLICES as f64).sin().powi(2))
            .collect();
        let sums = |path: usize| {
            let (mut smoothed, mut sums) = ([Complex64::ZERO; SMOOTHINGS], PathSums::default());
            for (index, weight) in (path..points.len()).step_by(count).zip(&window) {
                smoothed.iter_mut().fold(h[index], |input, sum| {
                    *sum = *sum * factor + input;
                    *sum
                });
                for (sums, dual) in sums.iter_mut().zip(&smoothed[SMOOTHINGS - 2..]) {
                    for (sum, part) in sums.iter_mut().zip([&residuals, &values, &fluxes]) {
                        *sum += dual * weight * part[index];
                    }
                }
            }
            sums
        };
        Ok((0..count)
            .map(sums)
            .filter(|sums| sums.as_flattened().iter().all(|sum| sum.is_finite()))
            .collect())
    }
}
