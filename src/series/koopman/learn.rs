//! Step 5 for a recording: the simplest state and function that predict held-out stretches best.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use super::examples::{Examples, FOLDS, Linear};
use crate::method::operator::Rows;
use crate::method::training::{Polish, Problem};
use crate::numeric::random::Stream;
use crate::numeric::stop::{Stop, Stopped};
use crate::series::signal::Signal;
use crate::series::{Embedding, SeriesSettings};
use crate::solution::Effort;
use crate::solution::network::{Network, Shape};

/// Lags in one period, and the dimensions that are tried.
const LAGS_PER_PERIOD: f64 = 8.0;
const DIMENSIONS: [usize; 8] = [1, 2, 3, 4, 6, 8, 12, 16];
/// A state has at most this many coordinates. It spans at most this part of a typical segment, and
/// this many decay times, so that a correlation is left to measure beyond it.
const MOST_COORDINATES: usize = 32;
const SEGMENT_PART: f64 = 0.25;
const DECAY_TIMES: f64 = 0.7;
/// A larger state must lower the held-out misfit by this factor, and a network by that.
const LARGER_STATE: f64 = 0.95;
const NETWORK: f64 = 0.995;
/// Misfits below this are as good as none.
const EXACT: f64 = 1e-4;
/// With fewer cycles, the held-out stretches are too few to vouch for a network.
const CYCLES_FOR_NETWORK: f64 = 100.0;
/// Training ends after this many iterations without a better held-out misfit.
const PATIENCE: usize = 3;

/// What an effort allows.
#[derive(Clone, Copy)]
pub struct Budget {
    pub examples: usize,
    width: usize,
    iterations: usize,
    /// Times that Q is fitted again to its own future.
    pub rounds: usize,
}

impl From<Effort> for Budget {
    fn from(effort: Effort) -> Self {
        match effort {
            Effort::Quick => Budget { examples: 8_000, width: 8, iterations: 8, rounds: 1 },
            Effort::Standard => Budget { examples: 24_000, width: 10, iterations: 12, rounds: 2 },
            Effort::Thorough => Budget { examples: 96_000, width: 16, iterations: 20, rounds: 3 },
        }
    }
}

/// The states worth trying for a mode, smallest first. Settings that are given leave no choice.
pub fn embeddings(signal: &Signal, eigenvalue: Complex64, settings: &SeriesSettings) -> Vec<Embedding> {
    let room = (SEGMENT_PART * signal.typical_length() as f64).min(DECAY_TIMES / eigenvalue.re.abs());
    let natural = (TAU / eigenvalue.im / LAGS_PER_PERIOD).min(room / 2.0).round().max(1.0);
    let lag = settings.lag.unwrap_or(natural as usize);
    if let Some(dimension) = settings.dimension {
        return vec![Embedding { lag, dimension }];
    }
    let mut all = DIMENSIONS.map(|dimension| Embedding { lag, dimension }).to_vec();
    let least = signal.least_dimension();
    all.retain(|state| {
        let fits = state.span() as f64 <= room && state.dimension * signal.channels() <= MOST_COORDINATES;
        state.dimension >= least && (fits || state.dimension <= 2)
    });
    all
}

/// Q as a function of the state.
pub struct Learner<'a> {
    signal: &'a Signal,
    pub embedding: Embedding,
    /// `None` while a linear function does as well.
    pub network: Option<Network>,
    pub iterations: usize,
}

impl<'a> Learner<'a> {
    /// The linear function on the smallest of `embeddings` that no larger one clearly beats.
    pub fn linear(signal: &'a Signal, embeddings: &[Embedding], examples: &Examples) -> Self {
        let folds: Vec<[Examples; 2]> = (0..FOLDS).map(|fold| examples.split(fold)).collect();
        let misfit = |&embedding: &Embedding| {
            folds.iter().map(|fold| linear_misfit(signal, embedding, fold)).sum::<f64>() / FOLDS as f64
        };
        let misfits: Vec<f64> = embeddings.iter().map(misfit).collect();
        let least = misfits.iter().copied().fold(f64::INFINITY, f64::min);
        let chosen = misfits.iter().position(|misfit| LARGER_STATE * misfit <= least).unwrap_or(0);
        Learner { signal, embedding: embeddings[chosen], network: None, iterations: 0 }
    }

    /// Takes a network if one predicts better. Several channels may be a whole state already,
    /// which only a network can show, so the `smallest` state is tried too.
    pub fn try_networks(
        &mut self,
        smallest: Embedding,
        examples: &Examples,
        cycles: f64,
        settings: &SeriesSettings,
        stop: &Stop,
    ) -> Result<(), Stopped> {
        if cycles < CYCLES_FOR_NETWORK {
            return Ok(());
        }
        let (budget, fold) = (Budget::from(settings.effort), examples.split(0));
        let mut to_beat = NETWORK * linear_misfit(self.signal, self.embedding, &fold);
        let smaller = (smallest.dimension == 1 && smallest != self.embedding).then_some(smallest);
        for embedding in [Some(self.embedding), smaller].into_iter().flatten() {
            let inputs = embedding.dimension * self.signal.channels();
            let shape = Shape {
                inputs,
                width: budget.width,
                depth: 2,
                outputs: 2,
                shortcut: true,
                squares: false,
                products: false,
            };
            let fresh = Network::new(shape, &mut Stream::new(settings.seed).named("series").generator());
            let (network, misfit) = self.train(fresh, embedding, &fold, budget, stop)?;
            let allowance = if embedding == self.embedding { 1.0 } else { LARGER_STATE };
            if allowance * misfit < to_beat {
                (self.embedding, self.network, to_beat) = (embedding, Some(network), misfit);
            }
        }
        Ok(())
    }

    /// Fits the network, if there is one, to new examples.
    pub fn retrain(&mut self, examples: &Examples, budget: Budget, stop: &Stop) -> Result<(), Stopped> {
        if let Some(network) = self.network.take() {
            self.network = Some(self.train(network, self.embedding, &examples.split(0), budget, stop)?.0);
        }
        Ok(())
    }

    /// Q at every sample that has a state: the network, or else the linear fit to `examples`.
    pub fn course(&self, examples: &Examples, stop: &Stop) -> Result<Vec<Complex32>, Stopped> {
        let Learner { signal, embedding, .. } = *self;
        if let Some(network) = &self.network {
            return embedding.course(signal, &|states| network.evaluate(states.values()), stop);
        }
        let linear = Linear::fit(signal, embedding, examples);
        embedding.course(signal, &|states| linear.evaluate(states), stop)
    }

    /// The polish's iterate that does best on the held-out examples, and its misfit there.
    fn train(
        &mut self,
        network: Network,
        embedding: Embedding,
        [training, held_out]: &[Examples; 2],
        budget: Budget,
        stop: &Stop,
    ) -> Result<(Network, f64), Stopped> {
        let problem = Problem::regression(Rows::values(
            &embedding.states(self.signal, &training.samples),
            &training.values,
        ));
        let states = embedding.states(self.signal, &held_out.samples);
        let mut best = (network.clone(), f64::INFINITY);
        let (mut polish, mut idle) = (Polish::new(network, Complex64::ZERO), 0);
        while polish.iterations < budget.iterations && idle < PATIENCE {
            polish.iterate(&problem, 1.0, stop)?;
            let misfit = held_out.misfit(&polish.guess.network.evaluate(states.values())) + EXACT;
            idle += 1;
            if misfit < best.1 {
                (best, idle) = ((polish.guess.network.clone(), misfit), 0);
            }
        }
        self.iterations += polish.iterations;
        Ok(best)
    }
}

fn linear_misfit(signal: &Signal, embedding: Embedding, [training, held_out]: &[Examples; 2]) -> f64 {
    let linear = Linear::fit(signal, embedding, training);
    held_out.misfit(&linear.evaluate(&embedding.states(signal, &held_out.samples))) + EXACT
}
