//! P0: a network under the bound of a mixture, or the mixture alone.

use rayon::prelude::*;

use super::mixture::share;
use super::network::Network;
use super::{Envelope, Fields};
use crate::numeric::cloud::Cloud;
use crate::numeric::statistics::mean_and_deviation;

/// A network's P0 is at most this many times the mixture, so it can put no mass where no path goes.
pub const BOUND: f64 = 4.0;

/// log P0 is the envelope's logarithm, plus the network, plus the shift.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Density {
    pub envelope: Envelope,
    pub network: Network,
    pub shift: f64,
}

impl Fields {
    /// P0 at points with these features, if there is one.
    pub(crate) fn densities(&self, points: &[impl AsRef<[f64]>], features: &[f32]) -> Option<Vec<f64>> {
        let frame = &self.frame;
        let mixture = self.mixture.as_ref().map(|it| it.log_densities(frame, &frame.standardise(points)));
        let logarithms = match (self.log_densities_by_network(points, features), mixture) {
            (Some(learned), Some(mixture)) => learned
                .iter()
                .zip(mixture)
                .map(|(learned, mixture)| learned.min(mixture + BOUND.ln()))
                .collect(),
            (learned, mixture) => learned.or(mixture)?,
        };
        let value =
            |(point, logarithm): (&[f64], f64)| if self.is_walled_off(point) { 0.0 } else { logarithm.exp() };
        Some(points.iter().map(AsRef::as_ref).zip(logarithms).map(value).collect())
    }

    /// Scales P0 to a mass of 1, given the standardised points of so many `draws` from the mixture. Returns
    /// P0 over the mixture at each, and the relative error of the scale.
    pub(crate) fn scale_density(&mut self, points: &Cloud, draws: usize) -> (Vec<f64>, f64) {
        let (frame, mixture) = (&self.frame, self.mixture.as_ref().expect("the points are from a mixture"));
        let part = |values: &[f32]| {
            let standardised = Cloud::new(points.dimension(), values.to_vec());
            let restored: Vec<f64> =
                frame.restore(&standardised).values().iter().map(|&it| it.into()).collect();
            let points: Vec<&[f64]> = restored.chunks_exact(points.dimension()).collect();
            let mut ratios: Vec<f64> =
                points.iter().map(|point| f64::from(!self.is_walled_off(point))).collect();
            if let Some(learned) = self.log_densities_by_network(&points, &self.features(&points)) {
                let excess = learned.iter().zip(mixture.log_densities(frame, &standardised));
                ratios
                    .iter_mut()
                    .zip(excess)
                    .for_each(|(ratio, (learned, mixture))| *ratio *= (learned - mixture).min(50.0).exp());
            }
            ratios
        };
        let ratios: Vec<Vec<f64>> =
            points.values().par_chunks(share(points.len()) * points.dimension()).map(part).collect();
        let (mut ratios, mass) = (ratios.concat(), mixture.mass());
        // The bound does not move with the scale, so that takes a few rounds.
        let factor = (0..20).fold(1.0, |factor: f64, _| {
            factor * draws as f64
                / (mass * ratios.iter().map(|ratio| (ratio * factor).min(BOUND)).sum::<f64>())
        });
        ratios.iter_mut().for_each(|ratio| *ratio = (*ratio * factor).min(BOUND) * mass);
        match (&mut self.density, &mut self.mixture) {
            (Some(density), _) => density.shift += factor.ln(),
            (None, mixture) => {
                mixture.iter_mut().flat_map(|it| &mut it.components).for_each(|it| it.mass *= factor)
            }
        }
        let (_, deviation) = mean_and_deviation(ratios.iter().copied());
        (ratios, deviation / (draws as f64).sqrt())
    }

    fn log_densities_by_network(&self, points: &[impl AsRef<[f64]>], features: &[f32]) -> Option<Vec<f64>> {
        let Density { envelope, network, shift } = self.density.as_ref()?;
        let values = points.iter().zip(network.evaluate(features));
        Some(
            values
                .map(|(point, value)| envelope.log_density(&self.frame, point.as_ref()) + value.re + shift)
                .collect(),
        )
    }

    fn is_walled_off(&self, point: &[f64]) -> bool {
        // A wall at π/2 is often typed with a few digits.
        self.walls.iter().zip(point).any(|(walls, value)| {
            walls.is_some_and(|[low, high]| {
                (value - value.clamp(low, high.max(low))).abs() > 1e-4 * (high - low)
            })
        })
    }
}
