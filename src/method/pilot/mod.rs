//! A small simulation that makes the choices which the paper makes by hand.
//!
//! It finds a time step, a stationary ensemble, scales for the states, and a sketch of the slowest
//! modes. The sketches become the observables of step 2.

mod bias;
mod diagnosis;
mod dictionary;
mod forcing;
mod isostable;
mod ladder;
mod mode;
mod ranking;
mod settle;
mod spectrum;
mod step;
mod support;
#[cfg(test)]
mod tests;
mod transfer;
mod tuning;
mod window;

use num_complex::Complex64;

use bias::StepBias;
use dictionary::Dictionary;
pub use dictionary::{Combination, complex_values};
use ladder::{Ladder, Spectrum, Survey};
pub use mode::SketchedMode;
pub use ranking::compete;
pub use spectrum::Sketch;
pub use step::StepSelector;
pub use transfer::whitening;
use tuning::{
    BUMPS_PER_STATE, LANDMARKS, LAYER_DIVISOR, MOST_BUMPS, MOST_HALVINGS, STEPS_PER_DECAY_TIME,
    STEPS_PER_RADIAN,
};

use crate::method::budget::Budget;
use crate::method::integrator::{Simulator, Stepping};
use crate::model::State;
use crate::numeric::cloud::Cloud;
use crate::numeric::pack::packed;
use crate::numeric::random::Stream;
use crate::numeric::statistics::mean_and_deviation;
use crate::numeric::stop::Stopped;
use crate::solution::{Choices, Frame, RESOLUTION, RunError, Settings, Unsuitable};

/// The part of the pilot that burn-in is guessed to take.
const SETTLING_PART: f64 = 0.4;

#[derive(Clone)]
pub struct Pilot {
    /// The model's states, each with a window and a start.
    pub states: Vec<State>,
    pub frame: Frame,
    pub stepping: Stepping,
    /// Independent stationary points.
    pub ensemble: Cloud,
    /// A few stationary points that are the same for every seed.
    pub landmarks: Cloud,
    /// About the time in which paths of unequal ages forget half of their start.
    pub mixing_time: f64,
    /// The mean of each state's aᵢᵢ.
    pub diffusion: Vec<f64>,
    /// The typical size of the drift's fastest rate.
    pub fast_rate: f64,
    /// Every mode seen, slowest first.
    pub sketches: Vec<Sketch>,
    /// The sketches worth solving: those asked for, λ1 first, then any that may turn out slower.
    pub wanted: Vec<usize>,
    /// For each sketch, how far the time step may move its eigenvalue in a simulation. It is 0 unless it is wanted.
    biases: Vec<f64>,
    /// The eigenvalues of any that may decay as slowly as λ1, and are too many to solve.
    pub unsolved_rivals: Vec<Complex64>,
    /// If there is no density: a state that the noise does not spread.
    pub confined: Option<usize>,
    /// The state in whose equation a root is most often of a negative number, and how often.
    pub negative_root: Option<(usize, f64)>,
    pub dictionary: Dictionary,
}

packed!(Pilot {
    states,
    frame,
    stepping,
    ensemble,
    landmarks,
    mixing_time,
    diffusion,
    fast_rate,
    sketches,
    wanted,
    biases,
    unsolved_rivals,
    confined,
    negative_root,
    dictionary
});

impl Pilot {
    /// The pilot takes steps of its own, whatever the settings choose for later. `progress` hears the part done.
    pub fn run(
        simulator: &Simulator,
        settings: &Settings,
        stream: Stream,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Pilot, RunError> {
        if simulator.model.noise.is_empty() {
            return Err(Unsuitable::NoNoise.into());
        }
        let (scheme, mut done) = (settings.choices.scheme, 0.0_f64);
        let settled = settle::settle(simulator, scheme, &Budget::of(settings.effort), &mut |share| {
            done = done.max(SETTLING_PART * share.min(1.0).powf(0.25));
            progress(done);
        })?;
        let cloud = &Cloud::joined(&settled.frames[2..]);
        let frame = Frame::of(simulator.model, cloud);
        let model = &frame.sized(simulator.model);
        let (simulator, selector) = (&simulator.with_model(model), StepSelector::new(model));
        let (diffusion, negative_root) =
            (selector.mean_diffusion(cloud), diagnosis::negative_root(model, cloud)?);
        check_resolution(&model.states, cloud, &diffusion)?;

        let dictionary =
            Dictionary::new(model, &frame, cloud, (BUMPS_PER_STATE * model.dimension()).min(MOST_BUMPS));
        let survey = Survey { model, frame: &frame, dictionary: &dictionary, selector: &selector, cloud };
        let stepping =
            selector.stepping(simulator, (scheme, settled.safe), &frame, cloud, settled.lag, stream)?;
        let mut ladder = Ladder::new(simulator.integrator(stepping), simulator, &survey, stream);
        let Spectrum { sketches, wanted, rivals, ensemble } =
            ladder.spectrum(&settled, settings, &mut || {
                done += 0.3 * (1.0 - done);
                progress(done);
            })?;
        if wanted.is_empty() {
            return Err(Unsuitable::NoModes.into());
        }
        let (stepping, for_layers) = (ladder.integrator.stepping, selector.step_for_layers(cloud));
        let speeds = selector.speeds(cloud);
        settings.choices.time_step.map_or(Ok(()), |step| speeds.admit(stepping.scheme, step))?;
        let mut pilot = Pilot {
            states: window::complete(model, &frame, cloud),
            stepping: Stepping {
                step: for_layers.clamp(stepping.step / LAYER_DIVISOR, stepping.step),
                ..stepping
            },
            landmarks: cloud.tail(LANDMARKS),
            mixing_time: settled.lag,
            fast_rate: speeds.typical,
            biases: vec![0.0; sketches.len()],
            unsolved_rivals: rivals
                .iter()
                .filter(|rival| !wanted.contains(rival))
                .map(|&rival| sketches[rival].eigenvalue)
                .collect(),
            confined: support::confined_state(model, &frame, cloud),
            frame,
            ensemble,
            diffusion,
            sketches,
            wanted,
            negative_root,
            dictionary,
        };
        rayon::scope(|_| pilot.choose_step(simulator, &settings.choices, stream.named("bias")))?;
        Ok(pilot)
    }

    /// Halves the step until it does not bias the wanted modes, unless it is `given`, and records what bias is left.
    fn choose_step(&mut self, simulator: &Simulator, given: &Choices, stream: Stream) -> Result<(), Stopped> {
        let longest = self
            .modes()
            .map(SketchedMode::eigenvalue)
            .map(|value| 1.0 / (STEPS_PER_RADIAN * value.norm()).max(STEPS_PER_DECAY_TIME * -value.re))
            .fold(self.stepping.step, f64::min);
        let tolerance = given.tolerance.unwrap_or(self.stepping.tolerance);
        self.stepping = Stepping { step: given.time_step.unwrap_or(longest), tolerance, ..self.stepping };
        // A step too short to follow a mode with is refused once the plan is made, and has no bias.
        if self.stepping.step < 1e-3 * longest {
            return Ok(());
        }
        self.stepping = step::cheap_to_halve(simulator, self.stepping, &self.ensemble, stream.named("pace"))?;
        let is_given =
            given.time_step.is_some() || given.tolerance.is_some() && self.stepping.scheme.adapts();
        let is_short = given.time_step.is_some() && !self.stepping.scheme.adapts();
        for halvings in 0.. {
            // The bias of a very short step would be lost in noise. It is at most its share of a usual step's.
            let step = if is_short { self.stepping.step.max(longest) } else { self.stepping.step };
            let (integrator, mut is_large) =
                (simulator.integrator(Stepping { step, ..self.stepping }), false);
            for index in self.wanted.clone() {
                let bias = StepBias::measure(&integrator, SketchedMode::new(self, index), stream)?;
                self.biases[index] = bias.size() * self.stepping.step / step;
                is_large |= bias.is_large(self.sketches[index].eigenvalue);
            }
            if !is_large || halvings == MOST_HALVINGS || is_given {
                break;
            }
            self.stepping = self.stepping.halved();
        }
        Ok(())
    }

    /// The modes worth solving, λ1 first.
    pub fn modes(&self) -> impl Iterator<Item = SketchedMode<'_>> {
        self.wanted.iter().map(|&index| SketchedMode::new(self, index))
    }

    pub fn first_mode(&self) -> SketchedMode<'_> {
        SketchedMode::new(self, self.wanted[0])
    }

    /// λ1, roughly.
    pub fn eigenvalue(&self) -> Complex64 {
        self.first_mode().eigenvalue()
    }

    pub fn start(&self) -> Vec<f64> {
        self.states.iter().flat_map(|state| state.start).collect()
    }

    pub fn window(&self) -> Vec<[f64; 2]> {
        self.states.iter().flat_map(|state| state.window).collect()
    }

    /// One function at each point.
    pub fn evaluate(&self, function: &Combination, points: &Cloud) -> Vec<Complex64> {
        complex_values(&self.dictionary.combination(function), points)
    }
}

fn check_resolution(states: &[State], cloud: &Cloud, diffusion: &[f64]) -> Result<(), Unsuitable> {
    for (index, state) in states.iter().enumerate() {
        let (centre, spread) = mean_and_deviation(cloud.coordinate(index));
        if diffusion[index] > 0.0 && spread < 20.0 * RESOLUTION * centre.abs() {
            return Err(Unsuitable::Unresolved {
                state: state.name.clone(),
                line: state.line,
                centre,
                spread,
            });
        }
    }
    Ok(())
}
