//! Welch's estimate of S(ν) = ∫ E[Q(t + τ) Q*(t)] e^(−iντ) dτ, whose integral over ν/2π is E|Q|².

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rustfft::FftPlannerScalar;

use crate::solution::Eigenvalue;

/// A window spans this many decay times. A Hann window then lowers the Lorentzian's peak by under 1%.
pub(super) const DECAY_TIMES: f64 = 40.0;
/// Windows shrink until there are this many, since the estimate's relative noise is one over their root.
const ENOUGH_WINDOWS: usize = 8;
/// The fewest and the most values in a window.
const SHORTEST: usize = 16;
const LONGEST: usize = 4096;

/// The spectrum in a band about ω. It is empty if no segment fills a window.
#[derive(Clone, Debug, Default)]
pub(crate) struct Periodogram {
    pub frequencies: Vec<f64>,
    pub power: Vec<f64>,
    /// The gap between two frequencies.
    pub spacing: f64,
    /// The time that a window spans.
    pub duration: f64,
}

impl Periodogram {
    /// Windows overlap by half, and none crosses from one of the `segments` to another.
    pub fn new(segments: &[Vec<Complex64>], step: f64, eigenvalue: Eigenvalue) -> Self {
        let Some(samples) = window_samples(segments, DECAY_TIMES / (eigenvalue.re.abs() * step)) else {
            return Periodogram::default();
        };
        // With ω moved to zero, means of neighbouring samples keep the peak and shorten a long window.
        let merged = samples.div_ceil(LONGEST);
        let (length, interval) = (samples / merged, step * merged as f64);
        let taper: Vec<f64> =
            (0..length).map(|index| (PI * (index as f64 + 0.5) / length as f64).sin().powi(2)).collect();
        let size = length.next_power_of_two();
        let fft = FftPlannerScalar::new().plan_fft_forward(size);
        let (mut sums, mut count) = (vec![0.0; size], 0.0);
        for segment in segments {
            let turn =
                |(index, q): (usize, &Complex64)| q * Complex64::cis(-eigenvalue.im * step * index as f64);
            let slow: Vec<Complex64> = segment.iter().enumerate().map(turn).collect();
            let means: Vec<Complex64> = slow
                .chunks_exact(merged)
                .map(|chunk| chunk.iter().sum::<Complex64>() / merged as f64)
                .collect();
            for window in means.windows(length).step_by(length / 2) {
                let mut values = vec![Complex64::ZERO; size];
                for ((value, q), weight) in values.iter_mut().zip(window).zip(&taper) {
                    *value = q * weight;
                }
                fft.process(&mut values);
                sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value.norm_sqr());
                count += 1.0;
            }
        }
        sums.rotate_right(size / 2);
        let scale = interval / (count * taper.iter().map(|weight| weight * weight).sum::<f64>());
        let spacing = TAU / (size as f64 * interval);
        Periodogram {
            frequencies: (0..size)
                .map(|bin| eigenvalue.im + spacing * (bin as f64 - (size / 2) as f64))
                .collect(),
            power: sums.iter().map(|sum| sum * scale).collect(),
            spacing,
            duration: length as f64 * interval,
        }
    }
}

/// The samples in a window: as near to `wanted` as leaves enough windows.
fn window_samples(segments: &[Vec<Complex64>], wanted: f64) -> Option<usize> {
    let longest = segments.iter().map(Vec::len).max().filter(|&longest| longest >= SHORTEST)?;
    let windows = |samples: usize| -> usize {
        segments.iter().map(|segment| (segment.len() / (samples / 2)).saturating_sub(1)).sum()
    };
    let mut samples = (wanted as usize).clamp(SHORTEST, longest);
    while samples > SHORTEST && windows(samples) < ENOUGH_WINDOWS {
        samples = (samples * 7 / 8).max(SHORTEST);
    }
    Some(samples)
}
