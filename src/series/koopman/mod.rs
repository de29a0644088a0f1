//! Q as a function of the recording's state, held to E[Q(X_τ) | X_0] = e^(λτ) Q(X_0), and λ from its autocorrelation.
//! The recording stands in for the simulation of step 2. Time counts samples.

mod correlation;
mod embedding;
mod examples;
mod learn;
mod neighbourhood;

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::{Complex32, Complex64};

pub use correlation::COVERAGE;

use super::signal::Signal;
use super::{Embedding, SeriesError, SeriesSettings};
use crate::method::decay::Estimate;
use crate::numeric::statistics::{mean, position_of_largest};
use crate::numeric::stop::Stop;
use correlation::Correlation;
use embedding::widen;
use examples::Examples;
use learn::{Budget, Learner, embeddings};
use neighbourhood::Neighbourhood;

/// Samples that tell how long a channel remembers.
const MEMORY_SAMPLES: usize = 6_000;
/// A mode oscillates if ω is this many error bars, and within this factor of its guess.
const SIGNIFICANCE: f64 = 2.0;
const NEAR_PEAK: f64 = 1.6;

/// An eigenvalue with its function along the recording.
pub struct Mode {
    /// NaN where there is no state.
    pub q: Vec<Complex32>,
    pub correlation: Correlation,
    pub embedding: Embedding,
    pub has_network: bool,
    pub iterations: usize,
}

impl Mode {
    /// The mode near an `eigenvalue` that shows in this `channel`, among `all` the recording's.
    pub fn learn(
        signal: &Signal,
        channel: usize,
        eigenvalue: Complex64,
        all: &[Complex64],
        settings: &SeriesSettings,
        progress: &mut dyn FnMut(f64),
        stop: &Stop,
    ) -> Result<Mode, SeriesError> {
        let rhythm = Neighbourhood::among(eigenvalue, all.iter().copied());
        let mut states = embeddings(signal, eigenvalue, settings);
        // The largest state may outlast a quick decay. Then the next smaller one gets its turn.
        loop {
            match Mode::on_states(signal, channel, &rhythm, &states, settings, progress, stop) {
                Err(SeriesError::NoFit { .. }) if states.len() > 1 => states.truncate(states.len() / 2),
                outcome => return outcome,
            }
        }
    }

    /// Chooses the state and the function, then holds Q to its own future for some rounds.
    fn on_states(
        signal: &Signal,
        channel: usize,
        rhythm: &Neighbourhood,
        states: &[Embedding],
        settings: &SeriesSettings,
        progress: &mut dyn FnMut(f64),
        stop: &Stop,
    ) -> Result<Mode, SeriesError> {
        let (budget, eigenvalue) = (Budget::from(settings.effort), rhythm.eigenvalue);
        let unfit = || SeriesError::NoFit { chosen: settings.lag.or(settings.dimension).is_some() };
        // The channel's own future shares no sample with any of the states.
        let observable = |samples| signal.mean(channel, samples).into();
        let examples = Examples::new(
            signal,
            rhythm,
            &observable,
            states.last().ok_or_else(unfit)?.span(),
            budget.examples,
        )
        .ok_or_else(unfit)?;
        let mut learner = Learner::linear(signal, states, &examples);
        let cycles = signal.len() as f64 * eigenvalue.im / TAU;
        learner.try_networks(states[0], &examples, cycles, settings, stop)?;
        let embedding = learner.embedding;

        let mut q = learner.course(&examples, stop)?;
        let mut correlation = oscillation(signal, &q, embedding, rhythm).ok_or_else(unfit)?;
        for round in 1..=budget.rounds {
            progress(round as f64 / (budget.rounds + 1) as f64);
            let rhythm = rhythm.at(correlation.estimate.value);
            let observable = |samples: Range<usize>| widen(q[samples.end - 1]);
            let examples = Examples::new(signal, &rhythm, &observable, embedding.span(), budget.examples)
                .ok_or_else(unfit)?;
            learner.retrain(&examples, budget, stop)?;
            let next = learner.course(&examples, stop)?;
            let Some(refit) = oscillation(signal, &next, embedding, &rhythm) else { break };
            (q, correlation) = (next, refit);
        }
        let has_network = learner.network.is_some();
        Ok(Mode { q, correlation, embedding, has_network, iterations: learner.iterations })
    }

    /// Where nothing oscillates: the channel that remembers longest, and the rate at which it forgets.
    pub fn relaxation(signal: &Signal, stop: &Stop) -> Result<Mode, SeriesError> {
        let memory = |channel: usize| {
            let remembers = |&lag: &usize| {
                let product = |&(at, _): &(usize, usize)| {
                    signal.mean(channel, at..at + 1) * signal.mean(channel, at + lag..at + lag + 1)
                };
                8 * lag < signal.typical_length()
                    && mean(signal.spread(0, lag, MEMORY_SAMPLES).iter().map(product)) > 0.5
            };
            (0..).map(|power| 1 << power).find(|lag| !remembers(lag)).unwrap_or(1) as f64
        };
        let channel = position_of_largest((0..signal.channels()).map(memory));
        let (embedding, time) = (Embedding { lag: 1, dimension: 1 }, memory(channel));
        let q =
            embedding.course(signal, &|states| states.coordinate(channel).map(Into::into).collect(), stop)?;
        let mut correlation =
            Correlation::new(signal, &q, 0, &Neighbourhood::among((-1.0 / time).into(), [].into_iter()))
                .ok_or(SeriesError::NoFit { chosen: false })?;
        if time == 1.0 && correlation.fit.signal[1].re < 3.0 / (signal.len() as f64).sqrt() {
            // All is forgotten within one sample, so the rate is about this or more.
            let rate = 0.5 * (signal.len() as f64).ln();
            correlation.estimate = Estimate { value: (-rate).into(), error: rate };
            (correlation.fit.basis.eigenvalue, correlation.fit.amplitudes[0]) =
                ((-rate).into(), Complex64::ONE);
        }
        Ok(Mode { q, correlation, embedding, has_network: false, iterations: 0 })
    }

    /// Q at every sample. Before a segment's first state it is that
    /// state's Q turned back at the mean rate, and NaN if the segment ends sooner.
    pub fn completed(&self, signal: &Signal) -> Vec<Complex64> {
        let mut q: Vec<Complex64> = self.q.iter().map(|&value| widen(value)).collect();
        let (span, frequency) = (self.embedding.span(), self.correlation.estimate.value.im);
        for segment in signal.segments.iter().filter(|segment| segment.len() > span) {
            let first = segment.start + span;
            for back in 1..=span {
                q[first - back] = q[first] * Complex64::cis(-frequency * back as f64);
            }
        }
        q
    }
}

/// The fit of Q's autocorrelation, if it shows an oscillation near the guess.
fn oscillation(
    signal: &Signal,
    q: &[Complex32],
    state: Embedding,
    guess: &Neighbourhood,
) -> Option<Correlation> {
    Correlation::new(signal, q, state.span(), guess).filter(|found| {
        let Estimate { value, error } = found.estimate;
        value.im > SIGNIFICANCE * error
            && (1.0 / NEAR_PEAK..NEAR_PEAK).contains(&(value.im / guess.eigenvalue.im))
            && found.is_clear
    })
}
