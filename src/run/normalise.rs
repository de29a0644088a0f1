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
/// The boxes are grouped into this many regions to compare masses, and the time step and the
/// finite paths may shift this much mass among them.
const REGIONS: usize = 6;
const COUNTING_ERROR: f64 = 0.04;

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

pub struct Integral {
    pub value: f64,
    /// Its relative Monte Carlo error.
    pub error: f64,
    /// A lower bound on P0's relative error: the mass that it puts in other regions than the paths do,
    /// beyond noise. The audit looks only where paths go, and cannot see mass put anywhere else.
    pub misplaced: f64,
}

/// The integral of P0.
///
/// Importance sampling: most points come from the boxes in proportion to their `masses`, which
/// follows a thin support, and the rest from the envelope, which covers the tails and many dimensions.
pub fn integral(setup: &Setup, fields: &Fields, density: &Density, masses: &[f64]) -> Integral {
    let (boxes, frame) = (&setup.boxes, &setup.pilot.frame);
    // Boxes are numbered as the paths first met them, so roughly from the heaviest down.
    let region = |index: usize| index * REGIONS / boxes.len();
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
        let values = fields.densities(density, &points, &fields.features(&points));
        let mut sums = [0.0; REGIONS + 1];
        for (value, point) in values.iter().zip(&points) {
            let index = boxes.find(&narrow(point));
            let in_box = index.map_or(0.0, |index| masses[index] * per_mass);
            let proposal = in_box + (1.0 - box_share) * density.envelope.log_density(frame, point).exp();
            sums[index.map_or(REGIONS, region)] += value / (proposal * BATCH as f64);
        }
        sums
    };
    let batches: Vec<[f64; REGIONS + 1]> = (0..BATCHES).into_par_iter().map(batch).collect();
    let (value, deviation) = mean_and_deviation(batches.iter().map(|sums| sums.iter().sum()));
    let error = deviation / (value * (BATCHES as f64).sqrt());

    let mut counted = [0.0; REGIONS + 1];
    masses.iter().enumerate().for_each(|(index, mass)| counted[region(index)] += mass);
    counted[REGIONS] = 1.0 - covered;
    let gap = |region: usize| (mean(batches.iter().map(|sums| sums[region])) / value - counted[region]).abs();
    Integral { value, error, misplaced: (0..=REGIONS).map(gap).sum::<f64>() - 6.0 * error - COUNTING_ERROR }
}
