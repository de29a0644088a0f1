//! The error at the few stationary points where Q's equation holds worst.
//!
//! Where Q grows quickly in the tails, a ten-thousandth of the mass can hold most of its error. No two of the audit's
//! paths meet out there, so several are sent from each such point.

use num_complex::Complex64;
use rayon::prelude::*;

use super::tuning::{OUTLIER_PATHS, OUTLIER_SLICES, OUTLIERS, PROOF};
use super::{forgetting, random_gaps};
use crate::method::integrator::Integrator;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::statistics::{mean, quantiles};
use crate::numeric::stop::Stopped;

/// A function's values at some points, and its residuals.
pub type Evaluation = (Vec<Complex64>, Vec<Complex64>);

/// What those points alone prove of the relative error of the function that `evaluate` gives, in the model's time.
/// They are chosen by its `survey` of all the `stationary` points.
pub fn outlying_error(
    evaluate: &(dyn Fn(&Cloud) -> Evaluation + Sync),
    (stationary, survey): (&Cloud, Evaluation),
    eigenvalue: Complex64,
    integrator: &Integrator,
    stream: Stream,
) -> Result<f64, Stopped> {
    let (values, residuals) = survey;
    let level = 1.0 - (OUTLIERS as f64 / stationary.len() as f64).min(1.0);
    let [least] = quantiles(residuals.iter().map(Complex64::norm_sqr), [level]);
    let worst = stationary.points().zip(&residuals).filter(|(_, residual)| residual.norm_sqr() > least);
    let starts = Cloud::from_points(stationary.dimension(), worst.map(|(point, _)| point));
    if starts.len() == 0 {
        return Ok(0.0);
    }

    // Each round has times of its own, or all would sample a spike of the residual alike.
    let round = |stream: Stream| {
        let step = integrator.step();
        let (gaps, mean_steps) = random_gaps(OUTLIER_SLICES, 1.0 / (forgetting(eigenvalue) * step), stream);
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
        (0..OUTLIER_PATHS).into_par_iter().map(|index| round(stream.at(index))).collect::<Result<_, _>>()?;
    let proven = |point: usize| {
        let error = rounds.iter().map(|sums| sums[point]).sum::<Complex64>() / OUTLIER_PATHS as f64;
        let noise = mean(rounds.iter().map(|sums| (sums[point] - error).norm_sqr())) / OUTLIER_PATHS as f64;
        (error.norm_sqr() - PROOF * noise).max(0.0)
    };
    let square: f64 = (0..starts.len()).map(proven).sum();
    Ok((square / values.iter().map(Complex64::norm_sqr).sum::<f64>()).sqrt())
}
