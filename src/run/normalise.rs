//! The scales of the functions: ∫P0 = 1, ∫|Q|² P0 = 1, ∫P Q = 1, and Q positive at the anchor.

use num_complex::Complex64;
use rand::RngExt;
use rand::distr::weighted::WeightedIndex;
use rayon::prelude::*;

use super::Fields;
use super::setup::Setup;
use super::solution::Density;
use crate::network::Network;
use crate::numeric::cloud::{Cloud, narrow, widen};
use crate::numeric::statistics::{mean, mean_and_deviation, position_of_largest};

/// Q anchors at the start point unless its modulus there is below this; 1 is typical.
const LEAST_ANCHOR: f64 = 0.1;
/// Stationary points among which another anchor is sought.
const ANCHOR_CANDIDATES: usize = 64;
/// The integral of P0 takes this many batches of this many points.
const BATCHES: usize = 32;
const BATCH: usize = 2048;

/// A network at the stationary points.
fn on_paths(setup: &Setup, network: &Network) -> Vec<Complex64> {
    let features = setup.features(&setup.sampler.stationary);
    features
        .values()
        .par_chunks(BATCH * features.dimension())
        .flat_map_iter(|features| network.evaluate(features))
        .collect()
}

/// Scales Q, and returns the point at which it is real and positive.
pub fn backward(setup: &Setup, q: &mut Network) -> Vec<f64> {
    let values = on_paths(setup, q);
    let size = mean(values.iter().map(Complex64::norm_sqr)).sqrt();
    let at = |point: &[f64]| q.evaluate(setup.features(&Cloud::new(point.len(), narrow(point))).values())[0];
    let mut anchor = setup.start();
    if at(&anchor).norm() < LEAST_ANCHOR * size {
        let typical = values[..ANCHOR_CANDIDATES].iter().map(|value| -(value.norm() - size).abs());
        anchor = widen(setup.sampler.stationary.point(position_of_largest(typical)));
    }
    let value = at(&anchor);
    q.multiply(value.conj() / (value.norm() * size));
    anchor
}

/// Scales P / P0 against a scaled Q. Returns the size of the result under P0, which is 1 for a
/// normal operator and grows without bound as two modes merge, and the scale's relative error.
pub fn forward(setup: &Setup, q: &Network, ratio: &mut Network) -> (f64, f64) {
    let (values, ratios) = (on_paths(setup, q), on_paths(setup, ratio));
    let count = values.len() as f64;
    let overlap = values.iter().zip(&ratios).map(|(q, ratio)| q * ratio).sum::<Complex64>() / count;
    ratio.multiply(overlap.inv());
    let scatter = mean(values.iter().zip(&ratios).map(|(q, ratio)| (q * ratio / overlap - 1.0).norm_sqr()));
    // Successive points of a path are correlated, which about halves their number.
    (mean(ratios.iter().map(Complex64::norm_sqr)).sqrt() / overlap.norm(), (2.0 * scatter / count).sqrt())
}

/// The integral of P0, and its relative error.
///
/// Importance sampling: most points come from the boxes in proportion to their `masses`, which
/// follows a thin support, and the rest from the envelope, which covers the tails and many dimensions.
pub fn integral(setup: &Setup, fields: &Fields, density: &Density, masses: &[f64]) -> (f64, f64) {
    let (boxes, frame) = (&setup.boxes, &setup.pilot.frame);
    let (covered, chooser) = (masses.iter().sum::<f64>(), WeightedIndex::new(masses).ok());
    let box_share = if setup.model.dimension() <= 3 { 0.85 } else { 0.5 } * covered.min(1.0);
    let per_mass = box_share / covered.max(f64::MIN_POSITIVE) / boxes.grid.log_volume().exp();
    let batch = |index: usize| {
        let mut generator = setup.stream.named("integral").at(index).generator();
        let draw =
            |place: usize| match chooser.as_ref().filter(|_| (place as f64 + 0.5) < box_share * BATCH as f64)
            {
                Some(chooser) => {
                    let centre = boxes.centres.point(generator.sample(chooser));
                    boxes
                        .grid
                        .sides()
                        .zip(centre)
                        .map(|(side, &centre)| f64::from(centre) + side * (generator.random::<f64>() - 0.5))
                        .collect()
                }
                None => density.envelope.draw(frame, &mut generator),
            };
        let points: Vec<Vec<f64>> = (0..BATCH).map(draw).collect();
        let proposal = |point: &[f64]| {
            let in_box = boxes.find(&narrow(point)).map_or(0.0, |index| masses[index] * per_mass);
            in_box + (1.0 - box_share) * density.envelope.log_density(frame, point).exp()
        };
        let values = fields.densities(density, &points, &fields.features(&points));
        mean(values.iter().zip(&points).map(|(value, point)| value / proposal(point)))
    };
    let batches: Vec<f64> = (0..BATCHES).into_par_iter().map(batch).collect();
    let (integral, deviation) = mean_and_deviation(batches.iter().copied());
    (integral, deviation / (integral * (BATCHES as f64).sqrt()))
}
