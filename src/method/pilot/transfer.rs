//! The transfer operator over a lag, projected on a dictionary.

use nalgebra::{DMatrix, DMatrixView, DVector, Dyn};
use rayon::prelude::*;

use super::tuning::LEAST_VARIANCE;
use crate::model::tape::Tape;
use crate::numeric::cloud::{Cloud, store_block};
use crate::numeric::simd::BLOCK;

/// E[φ(X_lag) | X_0] in a basis φ of the dictionary that is orthonormal over the paths.
pub struct Transfer {
    /// The means of the dictionary's functions.
    pub means: DVector<f64>,
    /// Their covariance.
    pub covariance: DMatrix<f64>,
    /// Each column combines the centred functions into one member of the basis.
    pub basis: DMatrix<f64>,
    /// E[φ(X_0) φ(X_lag)ᵀ], for each of the lags.
    pub matrices: Vec<DMatrix<f64>>,
}

impl Transfer {
    /// `frames` hold the same paths at successive times, in rounds of `lags` frames. Each round's
    /// first frame is paired with every frame of the next round.
    pub fn estimate(dictionary: &Tape, frames: &[Cloud], lags: usize) -> Self {
        let size = dictionary.outputs();
        // Centring before the products keeps `f32` from losing the variance in the mean.
        let pilot = dictionary.map(&frames[frames.len() - 1].tail(BLOCK));
        let offsets: Vec<f32> =
            (0..size).map(|i| pilot.coordinate(i).sum::<f64>() as f32 / pilot.len() as f32).collect();
        let sums: Vec<Vec<DMatrix<f32>>> = (0..frames[0].blocks())
            .into_par_iter()
            .map(|block| products(dictionary, &offsets, frames, lags, block))
            .collect();
        let moment = |which: usize| {
            let sum = sums
                .iter()
                .fold(DMatrix::zeros(size + 1, size + 1), |sum, block| sum + block[which].map(f64::from));
            &sum / sum[(size, size)]
        };
        let covariance = |which: usize| {
            let moment: DMatrix<f64> = moment(which);
            moment.view((0, 0), (size, size))
                - moment.view((0, size), (size, 1)) * moment.view((size, 0), (1, size))
        };

        let basis = whitening(covariance(0));
        let first: DMatrix<f64> = moment(0);
        Transfer {
            means: DVector::from_fn(size, |i, _| first[(i, size)] + f64::from(offsets[i])),
            matrices: (1..=lags).map(|lag| basis.transpose() * covariance(lag) * &basis).collect(),
            covariance: covariance(0),
            basis,
        }
    }
}

/// One block's sums of products at lag zero and at each lag. A last function, 1, yields the means.
fn products(
    dictionary: &Tape,
    offsets: &[f32],
    frames: &[Cloud],
    lags: usize,
    block: usize,
) -> Vec<DMatrix<f32>> {
    let (size, mut machine) = (offsets.len(), dictionary.machine());
    let (mut raw, frame_length) = (vec![0.0; BLOCK * size], BLOCK * (size + 1));
    let mut series = vec![Vec::with_capacity(frames.len() / lags * frame_length); lags];
    for (index, frame) in frames.iter().enumerate() {
        frame.load_block(block, machine.inputs_mut());
        machine.run();
        store_block(machine.outputs(), &mut raw);
        for values in raw.chunks_exact(size) {
            series[index % lags].extend(values.iter().zip(offsets).map(|(value, offset)| value - offset));
            series[index % lags].push(1.0);
        }
    }
    let earlier = &series[0][..series[0].len() - frame_length];
    let later = series.iter().map(|series| &series[frame_length..]);
    let (functions, count) = (size + 1, earlier.len() / (size + 1));
    let by_column = DMatrixView::from_slice(earlier, functions, count);
    let by_row =
        |later| DMatrixView::<_, Dyn, Dyn>::from_slice_with_strides(later, count, functions, functions, 1);
    std::iter::once(earlier).chain(later).map(|later| by_column * by_row(later)).collect()
}

/// Columns that combine functions with this covariance into orthonormal ones, leaving out the redundant.
pub fn whitening(covariance: DMatrix<f64>) -> DMatrix<f64> {
    let size = covariance.nrows();
    let scales =
        covariance.diagonal().map(|variance| if variance > 1e-9 { variance.sqrt().recip() } else { 0.0 });
    let correlation = DMatrix::from_fn(size, size, |i, j| covariance[(i, j)] * scales[i] * scales[j]);
    if !correlation.iter().all(|entry| entry.is_finite()) {
        return DMatrix::zeros(size, 0);
    }
    let eigen = correlation.symmetric_eigen();
    let kept: Vec<usize> = (0..size).filter(|&i| eigen.eigenvalues[i] > LEAST_VARIANCE).collect();
    DMatrix::from_fn(size, kept.len(), |i, j| {
        scales[i] * eigen.eigenvectors[(i, kept[j])] / eigen.eigenvalues[kept[j]].sqrt()
    })
}
