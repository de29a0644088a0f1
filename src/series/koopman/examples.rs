//! Step 4 for a recording: a noisy value of Q at each of some samples, from the path that follows it.
//!
//! The values are held fixed while a function is fitted to them. Minimising the residual of
//! E[Q(X_τ) | X_0] = e^(λτ) Q(X_0) in both of its Qs at once would also shrink the noise, and bias Q.

use std::ops::Range;

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::correlation::{FEWEST_SLICES, SLICES_PER_PERIOD};
use super::neighbourhood::Neighbourhood;
use crate::method::pilot::whitening;
use crate::numeric::cloud::Cloud;
use crate::series::Embedding;
use crate::series::signal::Signal;

/// Examples are dealt in this many stretches of time to the folds, each of which is held out in turn.
const STRETCHES: usize = 20;
pub const FOLDS: usize = 5;

pub struct Examples {
    pub samples: Vec<usize>,
    /// With mean square 1.
    pub values: Vec<Complex64>,
}

impl Examples {
    /// At most `most` samples that have `span` samples before them. `observable` is given the
    /// samples from one slice to the next, and may read any of them.
    pub fn new(
        signal: &Signal,
        rhythm: &Neighbourhood,
        observable: &dyn Fn(Range<usize>) -> Complex64,
        span: usize,
        most: usize,
    ) -> Option<Self> {
        let horizon = rhythm.beat().min(signal.typical_length() as f64 / 2.0);
        let stride = (horizon.min(rhythm.period()) / SLICES_PER_PERIOD).ceil() as usize;
        let slices = ((horizon / stride as f64).round() as usize).max(FEWEST_SLICES);
        let lags: Vec<f64> = (1..=slices).map(|slice| (slice * stride) as f64).collect();
        let solver = rhythm.basis(true, &lags).solver(&lags);

        let samples: Vec<usize> = signal.spread(span, slices * stride, most).iter().map(|at| at.0).collect();
        let value = |&sample: &usize| -> Complex64 {
            let read =
                |slice: usize| observable(sample + slice * stride + 1..sample + (slice + 1) * stride + 1);
            (0..slices).map(|slice| solver[(0, slice)] * read(slice)).sum()
        };
        let mut values: Vec<Complex64> = samples.iter().map(value).collect();
        let size = (values.iter().map(Complex64::norm_sqr).sum::<f64>() / values.len() as f64).sqrt();
        values.iter_mut().for_each(|value| *value /= size);
        (size.is_normal() && samples.len() >= 2 * FOLDS).then_some(Examples { samples, values })
    }

    /// The examples outside a fold, and those in it.
    pub fn split(&self, fold: usize) -> [Examples; 2] {
        [false, true].map(|inside| {
            let count = self.samples.len();
            let chosen = (0..count).filter(|index| (index * STRETCHES / count % FOLDS == fold) == inside);
            let (samples, values) = chosen.map(|index| (self.samples[index], self.values[index])).unzip();
            Examples { samples, values }
        })
    }

    /// The mean square by which `found` misses the values.
    pub fn misfit(&self, found: &[Complex64]) -> f64 {
        let squares = self.values.iter().zip(found).map(|(value, found)| (value - found).norm_sqr());
        squares.sum::<f64>() / found.len().max(1) as f64
    }
}

/// The linear function of the state that fits some examples best.
pub struct Linear {
    /// A row for each coordinate and one for the constant; a column for each part of the value.
    weights: DMatrix<f64>,
}

impl Linear {
    pub fn fit(signal: &Signal, embedding: Embedding, examples: &Examples) -> Self {
        let states = design(&embedding.states(signal, &examples.samples));
        let count = examples.samples.len();
        let values =
            DMatrix::from_fn(count, 2, |i, part| [examples.values[i].re, examples.values[i].im][part]);
        let basis = whitening(&states * states.transpose() / count as f64);
        Linear { weights: &basis * (basis.transpose() * (states * values / count as f64)) }
    }

    pub fn evaluate(&self, states: &Cloud) -> Vec<Complex64> {
        let parts = self.weights.transpose() * design(states);
        parts.column_iter().map(|parts| Complex64::new(parts[0], parts[1])).collect()
    }
}

/// A column for each state, ending in 1.
fn design(states: &Cloud) -> DMatrix<f64> {
    DMatrix::from_fn(states.dimension() + 1, states.len(), |row, index| {
        states.point(index).get(row).map_or(1.0, |&value| value.into())
    })
}
