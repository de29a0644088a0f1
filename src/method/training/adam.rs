//! Alternating Adam, on burn: one step on the data, then one on the operator, each with its own
//! optimiser, so that neither loss needs a weight.
//!
//! The gradients come from the jets, as the polish's do. For networks this small, burn's own differentiation took twenty
//! times longer, and half of the browser's time for compiling.

use burn::backend::NdArray;
use burn::backend::ndarray::NdArrayTensor;
use burn::optim::{AdamConfig, AdamState, AdaptiveMomentumState, SimpleOptimizer};
use burn::tensor::TensorPrimitive;
use ndarray::ArcArray1;
use num_complex::Complex64;
use rayon::prelude::*;

use super::jacobian::{Guess, pieces, sum};
use super::loss::{Losses, Problem, Term};
use super::tuning::{DATA_GROUPS, OPERATOR_GROUPS, OPERATOR_RATE, RATES};
use crate::method::operator::Kind;
use crate::numeric::pack::{Pack, packed, packed_state};
use crate::solution::network::Network;

/// Groups whose gradients one thread sums.
const SHARE: usize = 24;

type Tensor = burn::tensor::Tensor<NdArray, 1>;

pub struct Adam<'a> {
    problem: &'a Problem,
    guess: Guess,
    /// The data's optimiser and the operator's.
    states: [Option<AdamState<NdArray, 1>>; 2],
    pub iterations: usize,
    planned: usize,
}

packed_state!(Adam<'_> { guess, states, iterations; fixed problem, planned });
packed!(AdamState < NdArray, 1 > { momentum });
packed!(AdaptiveMomentumState<NdArray, 1> { time, moment_1, moment_2, max_moment_2 });

impl<'a> Adam<'a> {
    pub fn new(problem: &'a Problem, network: &Network, eigenvalue: Complex64, planned: usize) -> Self {
        let guess = Guess { network: network.clone(), eigenvalue, free: false };
        Adam { problem, guess, states: [None, None], iterations: 0, planned }
    }

    pub fn network(&self) -> &Network {
        &self.guess.network
    }

    pub fn losses(&self) -> Losses {
        let (problem, Guess { network, eigenvalue, .. }) = (self.problem, &self.guess);
        let batch = problem.batch(self.iterations, 2 * DATA_GROUPS, 1.0);
        problem.losses(&problem.measure(&batch, network, *eigenvalue, &problem.knees(None, false)))
    }

    pub fn iterate(&mut self) {
        let rate =
            RATES[0] * (RATES[1] / RATES[0]).powf((self.iterations as f64 / self.planned as f64).powi(2));
        self.step(true, DATA_GROUPS, rate);
        self.step(false, OPERATOR_GROUPS, OPERATOR_RATE * rate);
        self.iterations += 1;
    }

    fn step(&mut self, on_data: bool, groups: usize, rate: f64) {
        // Lagged rows are too noisy for batches this small.
        let takes_part = |term: &Term| term.is_data() == on_data && term.rows.kind != Kind::Lagged;
        let share = |term: &Term| if takes_part(term) { term.share() } else { 0.0 };
        let (problem, shares) = (self.problem, Vec::from_iter(self.problem.terms.iter().map(share)));
        let batch = problem.batch(self.iterations, groups, 1.0);
        let pieces = pieces(problem, &batch, &shares, &problem.knees(None, false), SHARE);
        if pieces.is_empty() {
            return;
        }
        let pull = sum(pieces.par_iter().map(|&piece| self.guess.pull(piece, None)).collect());
        let (weights, state) = (&mut self.guess.network.weights, &mut self.states[usize::from(!on_data)]);
        let optimiser = AdamConfig::new().with_beta_2(0.99).with_epsilon(1e-8).build();
        let (moved, next) =
            optimiser.step(rate, tensor(weights), tensor(&pull.as_slice()[..weights.len()]), state.take());
        (*weights, *state) = (values(moved), next);
    }
}

/// burn's usual conversions bring code for every type of number along.
fn tensor(values: &[f32]) -> Tensor {
    Tensor::from_primitive(TensorPrimitive::Float(ArcArray1::from_vec(values.to_vec()).into_dyn().into()))
}

fn values(tensor: Tensor) -> Vec<f32> {
    let TensorPrimitive::Float(NdArrayTensor::F32(values)) = tensor.into_primitive() else {
        unreachable!("every tensor here is of single precision")
    };
    values.view().iter().copied().collect()
}

impl Pack for Tensor {
    fn pack(&self, bytes: &mut Vec<u8>) {
        values(self.clone()).pack(bytes);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        Vec::unpack(bytes).map(|values| tensor(&values))
    }
}
