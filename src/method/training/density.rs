//! From the network for log P0 to a scaled density with an error.
//!
//! A network that the operator has trained is the most accurate where it works. A thin density defeats it, and
//! then a fine mixture of many more points takes its place.

use num_complex::Complex64;

use super::Trainer;
use crate::method::audit::Auditor;
use crate::method::density::tuning::{DENSITY_GAP, DENSITY_POINTS, DENSITY_VALUES, FINE, GROWS_ABOVE};
use crate::method::density::{Comparison, Square, Trail, finer_mixture};
use crate::method::integrator::Integrator;
use crate::numeric::cloud::Cloud;
use crate::numeric::pack::packed;
use crate::numeric::stop::Stopped;
use crate::solution::mixture::Mixture;
use crate::solution::{Density, Errors, Fields, ForwardData};

/// A scaled P0.
pub struct JudgedDensity {
    mixture: Mixture,
    /// The network's, unless P0 is the mixture alone.
    shift: Option<f64>,
    error: f64,
    /// The part of that which the points prove.
    least_error: f64,
}

packed!(JudgedDensity { mixture, shift, error, least_error });

impl Trainer<'_> {
    /// The best P0 to be had, if there is a density. `progress` hears the part done.
    pub fn judge_density(&self, progress: &mut dyn FnMut(f64)) -> Result<Option<JudgedDensity>, Stopped> {
        let Some((density, operator)) = self.outcome.fields.density.as_ref().zip(self.stationary.as_ref())
        else {
            return Ok(None);
        };
        let audited = Auditor::log_density(self.pilot, operator, &self.modes[0].audits[1])
            .assess(&density.network, Complex64::ZERO)
            .error;
        // The audit resolves the smaller errors. The points also see mass that is where no path goes.
        let by_network = |mixture: &Mixture, points: &Cloud, purpose: &str| {
            self.judge(Some(density.clone()), mixture, (points, purpose), |square, scale_error| {
                square.size().min(audited.hypot(scale_error)).max(square.least_size())
            })
        };
        let stationary = self.pilot.frame.standardise(self.points.sampler.stationary.points());
        let (mut learned, budget) =
            (by_network(&self.mixture, &stationary, "comparison"), self.plan.budget.forward());
        // About one comparison in fifty is sure of an error that is only its noise. Other draws seldom repeat that.
        if budget.is_far(learned.least_error) && audited < budget.aim {
            let again = by_network(&self.mixture, &stationary, "second comparison");
            learned = if again.least_error == 0.0 { again } else { learned };
        }
        if self.plan.forward_data == ForwardData::Boxes || !budget.is_far(learned.error) {
            return Ok(Some(learned));
        }
        let (plain, check) = self.fine_density(progress)?;
        // Paths are biased next to a wall, and those of the check less so.
        if learned.least_error < 2.0 * plain.error {
            learned = by_network(&plain.mixture, &check, "comparison");
        }
        Ok(Some(if plain.error < learned.error { plain } else { learned }))
    }

    /// Puts a P0 into the outcome, unless its error is too large.
    pub fn adopt_density(&mut self, JudgedDensity { mixture, shift, error, least_error }: JudgedDensity) {
        let (fields, error) =
            (&mut self.outcome.fields, Some(error).filter(|&error| error <= Errors::USELESS));
        let learned = fields.density.take().zip(error.and(shift));
        fields.density = learned.map(|(density, shift)| Density { shift, ..density });
        fields.mixture = error.map(|_| mixture.clone());
        self.outcome.modes.iter_mut().for_each(|mode| mode.errors.p0 = error);
        self.least_density_error = least_error;
        // A mixture for sharpened points is too thin for the paths that judge h.
        if !self.integrator.stepping.scheme.adapts() {
            self.mixture = mixture;
        }
    }

    /// P0 as a fine mixture alone, and the standardised points that judged it.
    fn fine_density(&self, progress: &mut dyn FnMut(f64)) -> Result<(JudgedDensity, Cloud), Stopped> {
        let (count, halved) =
            (DENSITY_POINTS.min(DENSITY_VALUES / self.pilot.states.len()), self.integrator.halved());
        let trail = |integrator: &Integrator, count: usize, purpose: &str| {
            self.trail(integrator, (count, DENSITY_GAP), self.pilot.eigenvalue(), purpose)?.sharpened(
                integrator,
                self.pilot.fast_rate,
                self.stream.named(purpose).named("sharp"),
            )
        };
        let grown = |earlier: &Mixture, size, sources: Vec<Trail>| {
            rayon::scope(|_| {
                finer_mixture(earlier, size, &self.pilot.frame, sources, self.integrator.simulator.stop)
            })
        };
        let standardised = |trail: &Trail| self.pilot.frame.standardise(trail.points.points());
        let judged = |mixture: &Mixture, check: &Cloud| {
            self.judge(None, mixture, (check, "comparison"), |square, _| square.size())
        };

        let source = trail(self.integrator, count, "density")?;
        progress(0.1);
        let mixture = grown(&self.mixture, FINE[0], vec![source.clone()])?;
        progress(0.3);
        let check = trail(&halved, count, "density check")?;
        let first = judged(&mixture, &standardised(&check));
        progress(0.5);
        if first.least_error < GROWS_ABOVE * self.plan.budget.forward().aim {
            return Ok((first, standardised(&check)));
        }
        let mixture = grown(&mixture, FINE[1], vec![source, check])?;
        progress(0.8);
        let check = standardised(&trail(&halved, 2 * count, "second density check")?);
        let second = judged(&mixture, &check);
        Ok((if second.error < first.error { second } else { first }, check))
    }

    /// Scales a P0, and compares it with standardised stationary `points`, by the random draws for a `purpose`. Its
    /// `error` follows from that and from the scale's.
    fn judge(
        &self,
        density: Option<Density>,
        mixture: &Mixture,
        (points, purpose): (&Cloud, &str),
        error: impl Fn(Square, f64) -> f64,
    ) -> JudgedDensity {
        let mut fields = Fields { density, mixture: Some(mixture.clone()), ..self.outcome.fields.clone() };
        let comparison =
            rayon::scope(|_| Comparison::scaling(&mut fields, points, self.stream.named(purpose)));
        JudgedDensity {
            mixture: fields.mixture.expect("scaling keeps the mixture"),
            shift: fields.density.map(|density| density.shift),
            error: error(comparison.square(), comparison.scale_error),
            least_error: comparison.square().least_size(),
        }
    }
}
