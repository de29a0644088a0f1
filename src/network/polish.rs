//! The polish: Levenberg–Marquardt on the same loss, with the eigenvalue among the unknowns.
//!
//! Each iteration takes a fresh batch, and a step must lower the loss on the *next* batch, so the
//! damping rises when steps begin to fit the sample instead of the equation.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use rayon::prelude::*;

use super::Network;
use super::jets::Jets;
use super::loss::{Batch, Losses, Problem, mass};
use super::rows::{Group, Kind, Rows};
use crate::numeric::gram::{Factor, add_gram};
use crate::numeric::simd::{LANES, Lanes};
use crate::stop::{Stop, Stopped};

/// Residuals in a batch for each weight of the network.
const ROWS_PER_WEIGHT: f64 = 4.0;
/// Rows of the Jacobian held at once.
const SLAB: usize = 1024;
/// The damping, relative to the mean of the Gram matrix's diagonal. Below the least, `f32` rounding rules.
const FIRST_DAMPING: f64 = 1e-2;
const DAMPING_RANGE: [f64; 2] = [1e-7, 1e2];
const DAMPING_DOWN: f64 = 0.4;
const DAMPING_UP: f64 = 4.0;
const TRIALS: usize = 3;

pub struct Polish<'a> {
    problem: &'a Problem,
    pub network: Network,
    /// In the time unit of the problem's operator.
    pub eigenvalue: Complex64,
    /// Whether the eigenvalue may change.
    pub free: bool,
    pub iterations: usize,
    /// Multiplications so far, which is what budgets count.
    pub work: f64,
    damping: f64,
    jacobian: Vec<f32>,
}

impl<'a> Polish<'a> {
    pub fn new(problem: &'a Problem, network: Network, eigenvalue: Complex64) -> Self {
        Polish {
            problem,
            network,
            eigenvalue,
            free: false,
            iterations: 0,
            work: 0.0,
            damping: FIRST_DAMPING,
            jacobian: Vec::new(),
        }
    }

    /// The multiplications of one iteration on a network with this many weights.
    pub fn work_per_iteration(weights: usize) -> f64 {
        (weights as f64).powi(3) * (ROWS_PER_WEIGHT / 2.0 + 0.3)
    }

    /// The Jacobian's columns: the weights, μ, ω, and last the residual itself, padded to whole vectors.
    fn columns(&self) -> usize {
        (self.network.weights.len() + 3).next_multiple_of(LANES)
    }

    pub fn iterate(&mut self, stop: &Stop) -> Result<Losses, Stopped> {
        let (problem, weights) = (self.problem, self.network.weights.len());
        let groups = (ROWS_PER_WEIGHT * weights as f64) as usize / (LANES * self.network.shape.outputs);
        let [batch, next] = [0, 1].map(|ahead| problem.batch(self.iterations + ahead, groups.max(64)));
        let (squares, size) = problem.measure(&next, &self.network, self.eigenvalue);
        let factors = problem.weights(&squares, size);
        let loss = |squares: &[f64]| {
            squares.iter().zip(&factors).map(|(square, factor)| square * factor).sum::<f64>()
        };
        self.iterations += 1;
        self.work += Polish::work_per_iteration(weights);

        let gram = self.gram(&batch, &factors, stop)?;
        for _ in 0..TRIALS {
            stop.check()?;
            if let Some((network, eigenvalue)) = self.trial(&gram) {
                let (after, _) = problem.measure(&next, &network, eigenvalue);
                if loss(&after) < loss(&squares) {
                    (self.network, self.eigenvalue) = (network, eigenvalue);
                    self.damping = (self.damping * DAMPING_DOWN).max(DAMPING_RANGE[0]);
                    return Ok(problem.losses(&after));
                }
            }
            self.damping = (self.damping * DAMPING_UP).min(DAMPING_RANGE[1]);
        }
        // This batch has nothing to teach; the next may.
        self.damping /= DAMPING_UP.powi(TRIALS as i32 - 1);
        Ok(problem.losses(&squares))
    }

    /// JᵀJ, whose row after the unknowns' is Jᵀr.
    fn gram(&mut self, batch: &Batch, factors: &[f64], stop: &Stop) -> Result<DMatrix<f32>, Stopped> {
        let (columns, outputs) = (self.columns(), self.network.shape.outputs);
        let mut gram = DMatrix::zeros(columns, columns);
        let mut jacobian = std::mem::take(&mut self.jacobian);
        for ((term, groups), factor) in self.problem.terms.iter().zip(batch).zip(factors) {
            let scale = (factor / mass(groups)).sqrt() as f32;
            for groups in groups.chunks(SLAB / (LANES * outputs)).filter(|_| scale > 0.0) {
                stop.check()?;
                jacobian.resize(groups.len() * outputs * LANES * columns, 0.0);
                self.fill_jacobian(&term.rows, groups, scale, &mut jacobian);
                add_gram(&mut gram, &jacobian);
            }
        }
        self.jacobian = jacobian;
        Ok(gram)
    }

    /// Writes one row after another: for each group, eight real parts and then eight imaginary parts.
    pub(super) fn fill_jacobian(&self, rows: &Rows, groups: &[&Group], scale: f32, jacobian: &mut [f32]) {
        let (network, columns, weights) = (&self.network, self.columns(), self.network.weights.len());
        let workspace = || {
            (
                Jets::new(network.shape, rows.channels),
                vec![Lanes::ZERO; columns],
                vec![[Lanes::ZERO; 2]; rows.channels],
            )
        };
        let pieces =
            jacobian.par_chunks_mut(network.shape.outputs * LANES * columns).zip(groups).with_min_len(4);
        pieces.for_each_init(workspace, |(jets, gradient, outputs), (jacobian, group)| {
            jets.forward(network, &group.seeds);
            outputs
                .iter_mut()
                .enumerate()
                .for_each(|(channel, output)| *output = Rows::function(jets, group, channel));
            let (weight, residual) = (group.weight * scale, rows.residual(jets, group, self.eigenvalue));
            for (part, jacobian) in jacobian.chunks_exact_mut(LANES * columns).enumerate() {
                let by_output = |channel: usize| {
                    rows.sensitivity(outputs, group, self.eigenvalue, part, channel).map(|by| by * weight)
                };
                jets.backward(network, by_output, gradient);
                if self.free && rows.kind == Kind::Eigen {
                    let [re, im] = outputs[0].map(|part| part * weight);
                    gradient[weights..][..2].copy_from_slice(&[[-re, im], [-im, -re]][part]);
                }
                gradient[weights + 2] = residual[part] * weight;
                for (tile, &lanes) in gradient.as_chunks::<LANES>().0.iter().enumerate() {
                    for (row, values) in Lanes::transpose(lanes).iter().enumerate() {
                        jacobian[row * columns + tile * LANES..][..LANES].copy_from_slice(values.as_array());
                    }
                }
            }
        });
    }

    /// Where the damped Gauss–Newton step leads.
    fn trial(&self, gram: &DMatrix<f32>) -> Option<(Network, Complex64)> {
        let weights = self.network.weights.len();
        let mut normal = gram.view((0, 0), (weights + 2, weights + 2)).into_owned();
        let ridge = self.damping as f32 * normal.trace() / weights as f32;
        normal.set_diagonal(&normal.diagonal().add_scalar(ridge));
        let step = Factor::new(normal)?
            .solve(DVector::from_fn(weights + 2, |column, _| -gram[(weights + 2, column)]));
        let mut network = self.network.clone();
        network.weights.iter_mut().zip(&step).for_each(|(weight, change)| *weight += change);
        Some((network, self.eigenvalue + Complex64::new(step[weights].into(), step[weights + 1].into())))
    }
}
