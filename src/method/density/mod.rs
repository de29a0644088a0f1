//! The stationary density as the paths' own points show it: mixtures of Gaussians, and a check of any P0 against them.

mod fit;
#[cfg(test)]
mod tests;
mod trail;
pub mod tuning;
mod witness;

use std::borrow::Cow;

use num_complex::Complex32;

use fit::Fit;
pub use trail::{Trail, TrailPlan};
use tuning::{FOCUS_COST, HEIGHT_LEANS, HIGHEST_DEGREE, LAST_UPDATES, ROUGH, THINNEST_CONFINED, UPDATES};
use witness::Products;
pub use witness::{Polynomials, Square, Witness};

use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::statistics::mean;
use crate::numeric::stop::{Stop, Stopped};
use crate::solution::mixture::Mixture;
use crate::solution::{Fields, Frame};

/// A small mixture for stationary points in random order. They may be `confined` to a set without a density.
pub fn rough_mixture(frame: &Frame, points: &Cloud, confined: bool, stop: &Stop) -> Result<Mixture, Stopped> {
    let points = &frame.standardise(points.points());
    let mut fit = Fit::begin(frame, points, stop);
    if confined {
        fit.thinnest = THINNEST_CONFINED;
    }
    fit.grow(components(points, ROUGH), UPDATES[0], HEIGHT_LEANS[0])?;
    fit.settle(LAST_UPDATES[0])?;
    Ok(fit.mixture)
}

/// An `earlier` mixture grown to a `size`, as far as the trails' points can bear.
pub fn finer_mixture(
    earlier: &Mixture,
    size: (usize, usize),
    frame: &Frame,
    trails: Vec<Trail>,
    stop: &Stop,
) -> Result<Mixture, Stopped> {
    let parts: Vec<Cloud> = trails.into_iter().map(|trail| frame.standardise(trail.interleaved())).collect();
    let points = &Cloud::joined(&parts);
    drop(parts);
    let mut fit = Fit::resume(earlier.clone(), points, stop);
    fit.grow(components(points, size), UPDATES[1], HEIGHT_LEANS[1])?;
    fit.settle(LAST_UPDATES[1])?;
    Ok(fit.mixture)
}

fn components(points: &Cloud, (most, points_per_number): (usize, usize)) -> usize {
    most.min(points.len() / (points_per_number * fit::numbers(points.dimension())))
}

/// What each point counts for in the relative error of a density with these `logarithms`. The mean is 1.
pub fn squared_heights(logarithms: &[f64]) -> Vec<f64> {
    let peak = logarithms.iter().copied().fold(f64::MIN, f64::max);
    let squares = logarithms.iter().map(|logarithm| (2.0 * (logarithm - peak)).exp());
    let usual = mean(squares.clone());
    squares.map(|square| square / usual).collect()
}

/// How a P0 differs from the density of some stationary points.
pub struct Comparison {
    products: Products,
    /// For each component, its share of the sum of P0² over the points.
    weights: Vec<f64>,
    /// The relative Monte Carlo error of P0's scale.
    pub scale_error: f64,
}

impl Comparison {
    /// Scales the P0 of `fields`, which must have a mixture, and compares it with standardised `points`.
    ///
    /// As many points are drawn from the mixture, each weighted by P0 over the mixture. That ratio has a
    /// bound, so no mass can hide from them.
    pub fn scaling(fields: &mut Fields, points: &Cloud, stream: Stream) -> Self {
        let (mixture, frame) =
            (fields.mixture.clone().expect("a new P0 has a mixture"), fields.frame.clone());
        let count = points.len();
        let draws = mixture.draw(count, 1.0, stream.named("draws"));
        let (ratios, scale_error) = fields.scale_density(&draws, count);
        let value =
            |index: usize| Complex32::from(index.checked_sub(count).map_or(1.0, |draw| -ratios[draw] as f32));

        let squares = squared_heights(&mixture.log_densities(&frame, points));
        let samples = vec![Cow::Borrowed(points), Cow::Owned(draws)];
        let witness = Witness::new(&mixture, samples, stream.named("components"));
        let variance = 1.0 - (1.0 - FOCUS_COST.powf(-2.0 / mixture.states() as f64)).sqrt();
        Comparison {
            products: witness.products(
                value,
                count,
                Polynomials { degree: HIGHEST_DEGREE, variance: variance.max(1.0 / 3.0) },
            ),
            weights: witness.sums(|index| squares.get(index).map_or(0.0, |square| square / count as f64)),
            scale_error,
        }
    }

    /// The square of P0's relative error.
    pub fn square(&self) -> Square {
        self.products.square(&self.weights)
    }
}
