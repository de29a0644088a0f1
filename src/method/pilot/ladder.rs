//! The ladder of lags. It climbs until the slowest mode has decayed or the budget is spent, and then descends until
//! it has seen the modes that are asked for and their neighbours.

use super::dictionary::Dictionary;
use super::ranking::Ranking;
use super::settle::Settled;
use super::spectrum::Level;
use super::transfer::Transfer;
use super::tuning::{
    CLIMB_BUDGET, CLIMB_FACTORS, DECAY_TIE_RATIO, FEWEST_ROUNDS, LAG_RATIO, LEAST_SURVIVAL, LONGER_BEAT,
    MOST_SKETCHES, NEIGHBOURHOOD, PATHS, RESOLVED_SURVIVAL, ROUNDS, SHORTEST_LAG, SKETCH_ERROR,
    SPECTRUM_COST,
};
use super::{Sketch, StepSelector};
use crate::method::budget::Budget;
use crate::method::integrator::{Integrator, Simulator};
use crate::model::Model;
use crate::model::tape::Tape;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::stop::Stopped;
use crate::solution::{Frame, Scheme, Settings};

/// What burn-in has found out about a model.
pub struct Survey<'a> {
    pub model: &'a Model,
    pub frame: &'a Frame,
    pub dictionary: &'a Dictionary,
    pub selector: &'a StepSelector<'a>,
    /// Stationary points.
    pub cloud: &'a Cloud,
}

/// What the ladder found.
pub struct Spectrum {
    /// Slowest first.
    pub sketches: Vec<Sketch>,
    pub wanted: Vec<usize>,
    /// The sketches that may decay as slowly as λ1's.
    pub rivals: Vec<usize>,
    /// The paths at the end.
    pub ensemble: Cloud,
}

pub struct Ladder<'a> {
    simulator: &'a Simulator<'a>,
    survey: &'a Survey<'a>,
    functions: Tape,
    pub integrator: Integrator<'a>,
    ensemble: Cloud,
    stream: Stream,
    /// The steps in the short extra lag that counts whole turns.
    beat: usize,
    /// See [`Ranking`].
    resolution: f64,
}

impl<'a> Ladder<'a> {
    pub fn new(
        integrator: Integrator<'a>,
        simulator: &'a Simulator<'a>,
        survey: &'a Survey<'a>,
        stream: Stream,
    ) -> Self {
        let (functions, ensemble) = (survey.dictionary.tape(), survey.cloud.tail(PATHS));
        Ladder { simulator, survey, functions, integrator, ensemble, stream, beat: 1, resolution: 0.0 }
    }

    /// `progress` is called after each lag.
    pub fn spectrum(
        &mut self,
        settled: &Settled,
        settings: &Settings,
        progress: &mut dyn FnMut(),
    ) -> Result<Spectrum, Stopped> {
        let (mut lag, mut sketches) = self.climb(settled, settings, progress)?;
        // Faster modes may turn too far in the beat that suited the slowest.
        self.beat = 1;
        loop {
            let ranking = Ranking {
                eigenvalues: &sketches.iter().map(|sketch| sketch.eigenvalue).collect::<Vec<_>>(),
                eligible: &self.survey.representatives(&sketches),
                resolution: self.resolution,
                prefers_oscillation: !self.survey.dictionary.is_forced(),
            };
            let (wanted, eligible) = (ranking.wanted(settings.modes), ranking.candidates().count());
            let fastest_resolved = -LEAST_SURVIVAL.ln() / lag;
            let rate = |index: usize| -sketches[index].eigenvalue.re;
            let complete = wanted.len() >= settings.modes
                && (sketches[wanted[0]].oscillates() || self.survey.dictionary.is_forced())
                && rate(wanted[0]) * NEIGHBOURHOOD < fastest_resolved
                && wanted.iter().all(|&mode| rate(mode) * DECAY_TIE_RATIO < fastest_resolved);
            if complete || eligible >= MOST_SKETCHES || self.integrator.steps_in(lag) <= SHORTEST_LAG {
                return Ok(Spectrum {
                    sketches,
                    wanted,
                    rivals: ranking.rivals(),
                    ensemble: self.ensemble.clone(),
                });
            }
            let covered = if sketches.is_empty() { 0.0 } else { fastest_resolved / 2.0 };
            lag /= LAG_RATIO;
            sketches = self.rung(lag, covered, &sketches, &[])?;
            progress();
        }
    }

    /// The longest lag that is needed or affordable, and the modes that it shows.
    fn climb(
        &mut self,
        settled: &Settled,
        settings: &Settings,
        progress: &mut dyn FnMut(),
    ) -> Result<(f64, Vec<Sketch>), Stopped> {
        let (mut lag, affordable) = (settled.lag, CLIMB_BUDGET * Budget::of(settings.effort).pilot);
        let mut shorter = Vec::new();
        loop {
            let sketches = self.rung(lag, 0.0, &[], &shorter)?;
            progress();
            let decay = sketches.first().map_or(f64::INFINITY, |slowest| -slowest.eigenvalue.re * lag);
            let is_resolved = decay > -RESOLVED_SURVIVAL.ln();
            let longest =
                affordable * lag / (((FEWEST_ROUNDS + 1) * PATHS) as f64 * self.integrator.cost_of(lag));
            if is_resolved || longest < CLIMB_FACTORS[0] * lag {
                self.resolution = if is_resolved { 0.0 } else { SKETCH_ERROR / lag };
                return Ok((lag, sketches));
            }
            lag = (lag * (0.7 / decay).clamp(CLIMB_FACTORS[0], CLIMB_FACTORS[1])).min(longest);
            self.choose_step(settled, settings.choices.scheme, lag)?;
            // Half a radian of the fastest mode that will survive, so that none can pass for two real ones.
            let lasting = sketches.iter().filter(|sketch| sketch.eigenvalue.re * lag > LEAST_SURVIVAL.ln());
            let fastest = lasting.map(|sketch| sketch.eigenvalue.im).fold(0.0, f64::max);
            self.beat = if fastest > 0.0 { self.integrator.steps_in(0.5 / fastest) } else { 1 };
            shorter = sketches;
        }
    }

    /// A longer lag needs a rotation's amplitude kept for longer.
    fn choose_step(&mut self, settled: &Settled, scheme: Option<Scheme>, lag: f64) -> Result<(), Stopped> {
        let Survey { selector, frame, cloud, .. } = self.survey;
        let stepping =
            selector.stepping(self.simulator, (scheme, settled.safe), frame, cloud, lag, self.stream)?;
        self.integrator = self.simulator.integrator(stepping);
        Ok(())
    }

    /// The `known` sketches, and those that this lag adds. See [`Level`] for the rest.
    fn rung(
        &mut self,
        lag: f64,
        covered: f64,
        known: &[Sketch],
        shorter: &[Sketch],
    ) -> Result<Vec<Sketch>, Stopped> {
        let (steps, step) = (self.integrator.steps_in(lag).max(SHORTEST_LAG), self.integrator.step());
        let rounds = ((SPECTRUM_COST / self.integrator.cost_of(lag)) as usize).clamp(FEWEST_ROUNDS, ROUNDS);
        rayon::scope(|_| {
            loop {
                (self.beat, self.stream) = (self.beat.min(steps / 2), self.stream.named("next"));
                let recording = self.integrator.record(
                    &self.ensemble,
                    &[steps - self.beat, self.beat].repeat(rounds + 1),
                    self.stream,
                )?;
                self.ensemble = recording.last().clone();
                let mut level = Level {
                    dictionary: self.survey.dictionary,
                    frames: &recording.frames,
                    transfer: Transfer::estimate(&self.functions, &recording.frames, 2),
                    lag: steps as f64 * step,
                    beat: self.beat as f64 * step,
                    covered,
                    shorter,
                    step,
                    blurred: false,
                };
                let mut sketches = known.to_vec();
                level.extend(&mut sketches);
                sketches.retain(|sketch| !self.survey.is_forcing(sketch));
                if !level.blurred || 8 * LONGER_BEAT * self.beat >= steps {
                    return Ok(sketches);
                }
                self.beat *= LONGER_BEAT;
            }
        })
    }
}
