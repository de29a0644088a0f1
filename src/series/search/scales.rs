//! A long signal at several rates of sampling, each of which is searched for a band of frequencies.

use std::f64::consts::{PI, TAU};
use std::iter::successors;

use rustfft::FftPlannerScalar;

use super::cosines::{Cosines, Piece};
use super::smoothing::main_lobe;
use super::trials::MOST_FOR_LINES;
use crate::series::signal::{Signal, Stretch};

/// Each scale is sampled this many times as often as the one before.
const REFINEMENT: usize = 16;
/// Where samples were merged, the spectrum is fitted up to the first frequency, and rhythms are taken up to the second.
/// Little is aliased there. The next scale takes over a little earlier.
const FITTED: f64 = PI / 2.0;
const TRUSTED: f64 = PI / 4.0;
const OVERLAP: f64 = 0.8;
/// The fewest and the most values in a piece, and the most in all of a scale's.
const PIECE: [usize; 2] = [12, 1 << 14];
const MOST_VALUES: usize = 1 << 16;
/// A stretch with this part of all positions is searched alone at the coarsest scale, so that lines can be fitted.
const DOMINANT: f64 = 0.7;
/// Overlapping means that make one value.
const MEANS: usize = 8;

pub struct Scale {
    /// The samples that one value stands for.
    pub stride: usize,
    pub cosines: Cosines,
    /// The frequencies at which it is trusted, in radians for each value.
    pub band: [f64; 2],
}

impl Scale {
    /// Up to `most` of them, from the coarsest, which holds each stretch whole.
    pub fn coarsest(signal: &Signal, channel: usize, most: usize) -> Vec<Scale> {
        let longest = signal.stretches.iter().map(|stretch| stretch.length).max().unwrap_or(0);
        let total: usize = signal.stretches.iter().map(|stretch| stretch.length).sum();
        let finer = |&stride: &usize| (stride > 1).then(|| stride.div_ceil(REFINEMENT));
        let (mut scales, mut planner) = (Vec::<Scale>::new(), FftPlannerScalar::new());
        for stride in successors(Some(longest.div_ceil(MOST_FOR_LINES.0)), finer) {
            if scales.len() == most {
                break;
            }
            let is_alone = scales.is_empty() && longest as f64 > DOMINANT * total as f64;
            let stretches = signal.stretches.iter().filter(|it| !is_alone || it.length == longest);
            // A mean of overlapping means is a triangular filter, which needs one stride to spare.
            let places = stretches.flat_map(|stretch| {
                let values = (stretch.length / stride).saturating_sub(usize::from(stride > 1));
                let count = values.div_ceil(PIECE[1]);
                (0..count).map(move |piece| (stretch, piece * (values / count), values / count))
            });
            let places: Vec<_> = places.filter(|place| place.2 >= PIECE[0]).collect();
            let skip = places.iter().map(|place| place.2).sum::<usize>().div_ceil(MOST_VALUES).max(1);
            let [fitted, top] = if stride > 1 { [FITTED, TRUSTED] } else { [PI; 2] };
            let piece = |&(stretch, first, count): &(&Stretch, usize, usize)| {
                let value = |index: usize| smoothed(signal, channel, stretch, index * stride, stride);
                let values: Vec<f64> = (first..first + count).map(value).collect();
                let known = &values[values.iter().position(|it| !it.is_nan())?
                    ..=values.iter().rposition(|it| !it.is_nan())?];
                Some(Piece::new(known, &mut planner))
            };
            let mut pieces: Vec<Piece> = places.iter().step_by(skip).filter_map(piece).collect();
            let fitted = main_lobe(&pieces).map_or(fitted, |end| fitted.min(end));
            pieces.iter_mut().for_each(|piece| piece.truncate(fitted));
            pieces.retain(|piece| piece.coefficients.len() + 1 >= PIECE[0]);
            if !pieces.is_empty() {
                let low =
                    scales.last().map_or(0.0, |last| OVERLAP * TRUSTED * stride as f64 / last.stride as f64);
                scales.push(Scale { stride, cosines: Cosines::new(pieces), band: [low, top.min(fitted)] });
            }
        }
        scales
    }

    /// The frequency at which a piece holds so many `cycles`. Several pieces vouch for each other, and need fewer.
    pub fn lowest(&self, cycles: f64) -> f64 {
        let pieces = self.cosines.size / self.cosines.length;
        TAU * (cycles / pieces.sqrt()).max(1.5) / self.cosines.length
    }
}

/// NaN in a gap.
fn smoothed(signal: &Signal, channel: usize, stretch: &Stretch, first: usize, stride: usize) -> f64 {
    let count = MEANS.min(stride);
    let starts = (0..count).map(|index| first + index * stride / count);
    let (sum, samples) = starts
        .map(|start| stretch.samples(start..start + stride))
        .fold((0.0, 0), |(sum, all), own| (sum + signal.sum(channel, own.clone()), all + own.len()));
    sum / samples as f64
}
