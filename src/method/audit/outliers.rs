//! The error at the few stationary points where Q's equation holds worst.
//!
//! Where Q grows quickly in the tails, a ten-thousandth of the mass can hold most of its error. No two of the audit's
//! paths meet out there, so several are sent from each such point.

use num_complex::Complex64;
use rayon::prelude::*;

use super::random_gaps;
use super::tuning::{OUTLIER_COPIES, OUTLIER_LENGTH, OUTLIER_ROUNDS, OUTLIER_SLICES, OUTLIERS, PROOF};
use crate::method::integrator::Integrator;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::statistics::{mean, quantiles};
use crate::numeric::stop::Stopped;

/// A function's values at some points, and its residuals.
pub type Evaluation = (Vec<Complex64>, Vec<Complex64>);

/// What those points alone prove of the relative error of the function that `evaluate` gives, in the model's time.
/// They are chosen by its `survey` of all the `stationary` points. The rate of `forgetting` is the audit's, since a
/// network that has collapsed has an eigenvalue of zero.
pub fn outlying_error(
    evaluate: &(dyn Fn(&Cloud) -> Evaluation + Sync),
    (stationary, survey): (&Cloud, Evaluation),
    (eigenvalue, forgetting): (Complex64, f64),
    integrator: &Integrator,
    stream: Stream,
) -> Result<f64, Stopped> {
    let (values, residuals) = survey;
    let level = 1.0 - (OUTLIERS as f64 / stationary.len() as f64).min(1.0);
    let [least] = quantiles(residuals.iter().map(Complex64::norm_sqr), [level]);
    let worst = stationary.points().zip(&residuals).filter(|(_, residual)| residual.norm_sqr() > least);
    let worst: Vec<&[f32]> = worst.map(|(point, _)| point).collect();
    if worst.is_empty() {
        return Ok(0.0);
    }
    let starts = Cloud::from_points(stationary.dimension(), worst.repeat(OUTLIER_COPIES));

    // Each round has times of its own, or all would sample a spike of the residual alike.
    let round = |stream: Stream| {
        let step = integrator.step();
        let (gaps, mean_steps) = random_gaps(OUTLIER_SLICES, OUTLIER_LENGTH / (forgetting * step), stream);
        let (_, residuals) = evaluate(&Cloud::joined(&integrator.record(&starts, &gaps, stream)?.frames));
        let (mut sums, mut time) = (vec![Complex64::ZERO; starts.len()], 0.0);
        for (gap, residuals) in gaps.iter().zip(residuals.chunks(starts.len())) {
            time += *gap as f64 * step;
            let weight = (-eigenvalue * time).exp() * mean_steps * step;
            sums.iter_mut().zip(residuals).for_each(|(sum, residual)| *sum += weight * residual);
        }
        Ok(sums)
    };
    let rounds: Vec<Vec<Complex64>> =
        (0..OUTLIER_ROUNDS).into_par_iter().map(|index| round(stream.at(index))).collect::<Result<_, _>>()?;
    let (sums, paths) = (rounds.concat(), (OUTLIER_ROUNDS * OUTLIER_COPIES) as f64);
    let proven = |point: usize| {
        let own = || sums.iter().skip(point).step_by(worst.len());
        let error = own().sum::<Complex64>() / paths;
        let noise = mean(own().map(|sum| (sum - error).norm_sqr())) / paths;
        (error.norm_sqr() - PROOF * noise).max(0.0)
    };
    let square: f64 = (0..worst.len()).map(proven).sum();
    Ok((square / values.iter().map(Complex64::norm_sqr).sum::<f64>()).sqrt().min(1.0))
}
