//! The Gaussian that log P0 is learned relative to, so that P0 decays wherever the network saturates.

use std::f64::consts::TAU;

use nalgebra::DMatrix;

use super::Frame;
use crate::model::graph::{Expr, Graph};
use crate::numeric::cloud::Cloud;

/// The normal density with the paths' covariance, uniform in the periodic states.
#[derive(Clone, Debug, PartialEq)]
pub struct Envelope {
    /// The rows of the lower-triangular matrix that whitens the standardised states.
    /// Those of periodic states are zero.
    pub(super) whitening: Vec<Vec<f64>>,
    /// The logarithm of the density at the centre.
    pub(super) peak: f64,
}

impl Envelope {
    pub fn of(frame: &Frame, cloud: &Cloud) -> Self {
        let (covariance, size) = (frame.covariance(cloud), frame.axes.len());
        let open = |state: usize| !frame.axes[state].periodic;
        let entry = |i: usize, j: usize| {
            if open(i) && open(j) { covariance[(i, j)] + 1e-9 * f64::from(i == j) } else { f64::from(i == j) }
        };
        let identity = DMatrix::identity(size, size);
        let factor =
            DMatrix::from_fn(size, size, entry).cholesky().map_or(identity.clone(), |factor| factor.l());
        let whitening = factor.solve_lower_triangular_unchecked(&identity);
        let extent = |state: usize| {
            frame.axes[state].scale * if open(state) { TAU.sqrt() * factor[(state, state)] } else { TAU }
        };
        Envelope {
            whitening: (0..size)
                .map(|i| (0..size).map(|j| whitening[(i, j)] * f64::from(open(i))).collect())
                .collect(),
            peak: -(0..size).map(|state| extent(state).ln()).sum::<f64>(),
        }
    }

    pub fn is_sound(&self, states: usize) -> bool {
        self.whitening.len() == states && self.whitening.iter().all(|row| row.len() == states)
    }

    pub fn log_density(&self, frame: &Frame, point: &[f64]) -> f64 {
        let whitened = |row: &Vec<f64>| -> f64 {
            row.iter()
                .zip(&frame.axes)
                .zip(point)
                .map(|((k, axis), value)| k * (value - axis.centre) / axis.scale)
                .sum()
        };
        self.peak - self.whitening.iter().map(|row| whitened(row).powi(2)).sum::<f64>() / 2.0
    }

    /// [`Envelope::log_density`] as an expression.
    pub fn expression(&self, frame: &Frame, graph: &mut Graph) -> Expr {
        let standardised: Vec<Expr> =
            (0..frame.axes.len()).map(|state| frame.standardised(graph, state)).collect();
        let whiten = |row: &Vec<f64>| {
            let row: Vec<Expr> = row.iter().map(|&entry| graph.constant(entry)).collect();
            graph.dot(&row, &standardised)
        };
        let whitened: Vec<Expr> = self.whitening.iter().map(whiten).collect();
        let (peak, square) = (graph.constant(self.peak), graph.dot(&whitened, &whitened));
        graph.add_scaled(peak, -0.5, square)
    }
}
