//! Alternating Adam, on burn: one step on the data, then one on the operator, each with its own
//! optimiser, so that neither loss needs a weight.
//!
//! The network carries jets as in [`super::jets`], so one ordinary backward pass is enough.

use burn::backend::{Autodiff, NdArray};
use burn::optim::{AdamConfig, AdamState, AdaptiveMomentumState, SimpleOptimizer};
use burn::tensor::backend::{AutodiffBackend, Backend};
use burn::tensor::{Tensor, TensorData};
use num_complex::Complex64;

use super::loss::{Losses, Problem, mass};
use super::tuning::{DATA_GROUPS, OPERATOR_GROUPS, OPERATOR_RATE, RATES};
use crate::method::operator::{Group, Kind, Rows};
use crate::numeric::pack::{Pack, packed, packed_state};
use crate::numeric::simd::{LANES, Lanes};
use crate::solution::network::{Network, Shape, expand};

/// The one place that names a backend.
pub type Adam<'a> = Trainer<'a, Autodiff<NdArray>>;

pub struct Trainer<'a, B: AutodiffBackend> {
    problem: &'a Problem,
    shape: Shape,
    eigenvalue: Complex64,
    weights: Tensor<B::InnerBackend, 1>,
    /// The data's optimiser and the operator's.
    states: [Option<AdamState<B::InnerBackend, 1>>; 2],
    pub iterations: usize,
    planned: usize,
}

packed_state!(Adam<'_> { shape, eigenvalue, weights, states, iterations; fixed problem, planned });

impl<B: Backend> Pack for Tensor<B, 1> {
    fn pack(&self, bytes: &mut Vec<u8>) {
        self.to_data().iter().collect::<Vec<f32>>().pack(bytes);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        let values = Vec::unpack(bytes)?;
        let shape = [values.len()];
        Some(tensor(values, shape))
    }
}

packed!(AdamState < NdArray, 1 > { momentum });
packed!(AdaptiveMomentumState<NdArray, 1> { time, moment_1, moment_2, max_moment_2 });

impl<'a, B: AutodiffBackend> Trainer<'a, B> {
    pub fn new(problem: &'a Problem, network: &Network, eigenvalue: Complex64, planned: usize) -> Self {
        let weights = tensor(network.weights.clone(), [network.weights.len()]);
        Trainer {
            problem,
            shape: network.shape,
            eigenvalue,
            weights,
            states: [None, None],
            iterations: 0,
            planned,
        }
    }

    pub fn network(&self) -> Network {
        Network { shape: self.shape, weights: self.weights.to_data().iter().collect() }
    }

    pub fn losses(&self) -> Losses {
        let batch = self.problem.batch(self.iterations, 2 * DATA_GROUPS, 1.0);
        self.problem.losses(&self.problem.measure(
            &batch,
            &self.network(),
            self.eigenvalue,
            &self.problem.knees(None, false),
        ))
    }

    pub fn iterate(&mut self) {
        // burn's autodiff takes parking_lot locks, which panic under contention in WebAssembly.
        #[cfg(target_arch = "wasm32")]
        let _turn = {
            static AUTODIFF: std::sync::Mutex<()> = std::sync::Mutex::new(());
            AUTODIFF.lock()
        };
        let rate =
            RATES[0] * (RATES[1] / RATES[0]).powf((self.iterations as f64 / self.planned as f64).powi(2));
        for (turn, (groups, rate)) in
            [(DATA_GROUPS, rate), (OPERATOR_GROUPS, OPERATOR_RATE * rate)].into_iter().enumerate()
        {
            let weights = Tensor::<B, 1>::from_inner(self.weights.clone()).require_grad();
            let layers = Layers::new(self.shape, &weights);
            let batch = self.problem.batch(self.iterations, groups, 1.0);
            let terms = self.problem.terms.iter().zip(&batch).filter(|(term, _)| {
                term.is_data() == (turn == 0) && term.share() > 0.0 && term.rows.kind != Kind::Lagged
            });
            // Terms of one kind go through the network together.
            let mut kinds: Vec<(&Rows, Vec<(&Group, f32)>)> = Vec::new();
            for (term, groups) in terms {
                let scale = (term.share() / mass(groups)).sqrt() as f32;
                let groups = groups.iter().map(|&group| (group, scale));
                match kinds.last_mut() {
                    Some((rows, known)) if rows.kind == term.rows.kind => known.extend(groups),
                    _ => kinds.push((&term.rows, groups.collect())),
                }
            }
            let losses = kinds
                .iter()
                .map(|(rows, groups)| layers.residuals(rows, groups, self.eigenvalue).square().sum());
            let Some(gradient) = losses.reduce(Tensor::add).and_then(|loss| weights.grad(&loss.backward()))
            else {
                continue;
            };
            let optimiser = AdamConfig::new().with_beta_2(0.99).with_epsilon(1e-8).build();
            (self.weights, self.states[turn]) =
                optimiser.step(rate, self.weights.clone(), gradient, self.states[turn].take());
        }
        self.iterations += 1;
    }
}

fn tensor<B: Backend, const D: usize>(values: Vec<f32>, shape: [usize; D]) -> Tensor<B, D> {
    Tensor::from_data(TensorData::new(values, shape), &Default::default())
}

/// A network as tensors: each layer's matrix and biases.
pub(super) struct Layers<B: Backend> {
    shape: Shape,
    layers: Vec<(Tensor<B, 2>, Tensor<B, 2>)>,
}

impl<B: Backend> Layers<B> {
    pub fn new(shape: Shape, weights: &Tensor<B, 1>) -> Self {
        let block = |start: usize, rows: usize, columns: usize| {
            weights.clone().narrow(0, start, rows * columns).reshape([rows, columns])
        };
        let layers = shape.layers().into_iter();
        Layers {
            shape,
            layers: layers
                .map(|at| (block(at.start, at.inputs, at.outputs), block(at.biases(), 1, at.outputs)))
                .collect(),
        }
    }

    /// The output's jets from the inputs' jets: a matrix of points by units for each channel.
    fn forward(&self, seeds: Vec<Tensor<B, 2>>) -> Vec<Tensor<B, 2>> {
        let mut jets = seeds.clone();
        for (index, (matrix, biases)) in self.layers.iter().enumerate() {
            let last = index == self.shape.depth;
            if last && self.shape.shortcut {
                jets = jets
                    .into_iter()
                    .zip(&seeds)
                    .map(|(units, seeds)| Tensor::cat(vec![units, seeds.clone()], 1))
                    .collect();
            }
            jets = jets.into_iter().map(|channel| channel.matmul(matrix.clone())).collect();
            jets[0] = jets[0].clone() + biases.clone();
            if !last {
                jets = if self.shape.squares_at(index) { square(jets) } else { activate(jets) };
            }
        }
        jets
    }

    /// The weighted residuals, one row for each point. Each group has a further factor.
    pub fn residuals(&self, rows: &Rows, groups: &[(&Group, f32)], eigenvalue: Complex64) -> Tensor<B, 2> {
        let (outputs, terms) = (self.shape.outputs, self.shape.terms());
        let expanded = |&(group, scale): &(&Group, f32)| {
            let mut seeds = vec![Lanes::ZERO; rows.channels * terms];
            expand(self.shape, &group.seeds, &mut seeds);
            (Group { seeds, base: group.base.clone(), ..*group }, scale)
        };
        let groups: Vec<(Group, f32)> = groups.iter().map(expanded).collect();
        let gather = |columns: usize, lanes: &dyn Fn(&Group, f32, usize) -> Lanes| {
            let places =
                groups.iter().flat_map(|group| (0..LANES * columns).map(move |place| (group, place)));
            let values = places.map(|((group, scale), place)| {
                lanes(group, *scale, place % columns).as_array()[place / columns]
            });
            tensor::<B, 2>(values.collect(), [groups.len() * LANES, columns])
        };
        let seeds = (0..rows.channels)
            .map(|channel| gather(terms, &|group, _, term| group.seeds[channel * terms + term]));
        let jets = self.forward(seeds.collect());
        // Only a real function has a base, and then in its one output.
        let function = |channel: usize| match outputs {
            1 => jets[channel].clone() + gather(1, &|group, _, _| group.base[channel]),
            _ => jets[channel].clone(),
        };
        let last = function(rows.channels - 1);
        let residuals = match rows.kind {
            Kind::Value => last - gather(outputs, &|group, _, part| group.target[part]),
            Kind::Ceiling => (last - gather(1, &|group, _, _| group.target[0])).clamp_min(0.0),
            Kind::Eigen => {
                let (mu, omega) = (eigenvalue.re as f32, eigenvalue.im as f32);
                last - function(0)
                    .matmul(tensor([mu, omega, -omega, mu][..outputs * outputs].to_vec(), [outputs, outputs]))
            }
            Kind::LogDensity => {
                (1..rows.channels - 1).fold(last, |sum, channel| sum + function(channel).square())
            }
            Kind::Wall => last,
            Kind::Lagged => unreachable!("lagged rows are left to the polish"),
        };
        residuals * gather(outputs, &|group, scale, _| group.weight * scale)
    }
}

fn square<B: Backend>(mut sums: Vec<Tensor<B, 2>>) -> Vec<Tensor<B, 2>> {
    let sum = sums.remove(0);
    let Some(generator) = sums.pop() else { return vec![sum.square()] };
    let half = sums.iter().fold(sum.clone() * generator, |half, along| half + along.clone().square());
    let halves = sums.into_iter().map(|along| along * sum.clone()).chain([half]);
    [sum.clone().square()].into_iter().chain(halves.map(|half| half.mul_scalar(2.0))).collect()
}

fn activate<B: Backend>(mut sums: Vec<Tensor<B, 2>>) -> Vec<Tensor<B, 2>> {
    let value = sums.remove(0).tanh();
    let Some(mut generator) = sums.pop() else { return vec![value] };
    let slope = (value.clone() * value.clone()).neg().add_scalar(1.0);
    if let Some(squares) = sums.iter().map(|along| along.clone() * along.clone()).reduce(Tensor::add) {
        generator = generator - value.clone() * squares.mul_scalar(2.0);
    }
    sums.push(generator);
    std::iter::once(value).chain(sums.into_iter().map(|channel| channel * slope.clone())).collect()
}
