//! Takes each step with what surrounds it: random streams, progress, checkpoints and the clock.

use num_complex::Complex64;
use web_time::Instant;

use super::checkpoint::Journal;
use crate::method::decay::DecayFits;
use crate::method::integrator::{Integrator, Simulator};
use crate::method::least_squares::LeastSquaresValues;
use crate::method::pilot::{Pilot, SketchedMode};
use crate::method::points::{Collocation, PointsPlan, Sampler};
use crate::method::simulation::{Experiment, Simulation, SimulationPlan, Simulations};
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::solution::{Estimates, Event, Monitor, Points, RunError, Seconds, Settings, Start, Step, Work};

/// Points of each kind that are shown to a monitor.
const POINTS_SHOWN: usize = 2000;
/// The part of step 1 that the pilot is guessed to take.
const PILOT_PART: f64 = 0.8;
/// The part of step 2 that the forward simulation is guessed to take.
const FORWARD_PART: f64 = 0.35;

/// One mode after step 3.
pub struct FittedMode<'a> {
    pub sketched: SketchedMode<'a>,
    pub simulations: Simulations,
    pub fits: DecayFits,
}

/// The modes after step 3, λ1's first.
pub struct FittedModes<'a> {
    pub kept: Vec<FittedMode<'a>>,
    /// The pilot's eigenvalues of those that showed no decay.
    pub unfitted: Vec<Complex64>,
}

pub struct Runner<'a, J> {
    pub(super) stream: Stream,
    pub(super) monitor: &'a mut dyn Monitor,
    pub(super) journal: &'a mut J,
    /// Adam's iterations and the polish's, over all networks.
    pub(super) iterations: [usize; 2],
    started: Instant,
    /// The clock at the start of each step.
    starts: [f64; 5],
}

impl<'a, J: Journal> Runner<'a, J> {
    pub fn new(stream: Stream, monitor: &'a mut dyn Monitor, journal: &'a mut J) -> Self {
        Runner { stream, monitor, journal, iterations: [0; 2], started: Instant::now(), starts: [0.0; 5] }
    }

    pub fn pilot(&mut self, simulator: &Simulator, settings: &Settings) -> Result<Pilot, RunError> {
        self.begin(Step::Points);
        let stream = self.stream.named("pilot");
        let mut progress = |done: f64| {
            self.monitor.event(Event::Progress { step: Step::Points, fraction: PILOT_PART * done })
        };
        self.journal.once("1-pilot", simulator, || Pilot::run(simulator, settings, stream, &mut progress))
    }

    pub fn choose_points(
        &mut self,
        integrator: &Integrator,
        pilot: &Pilot,
        plan: &PointsPlan,
    ) -> Result<Collocation, RunError> {
        let (count, gap, stream) =
            (plan.stationary_points, plan.stationary_gap, self.stream.named("stationary"));
        let sampler = self.journal.once("1-points", &integrator.simulator, || {
            // A scope runs on the pool, whose threads share a loop faster than one outside can hand it over.
            rayon::scope(|_| Sampler::new(integrator, &pilot.ensemble, pilot.window(), count, gap, stream))
        })?;
        let points = Collocation::new(sampler, plan, &pilot.frame, self.stream);
        self.monitor.event(Event::Points(&shown_points(integrator, pilot, &points)));
        Ok(points)
    }

    pub fn simulate<'p>(
        &mut self,
        integrator: &Integrator,
        pilot: &'p Pilot,
        points: &Collocation,
        plan: &SimulationPlan,
    ) -> Result<Vec<(SketchedMode<'p>, Simulations)>, RunError> {
        self.begin(Step::Simulate);
        let simulate = |(index, mode): (usize, SketchedMode<'p>)| {
            let (forward, backward) =
                (plan.forward(integrator, mode.eigenvalue())?, plan.backward(integrator, mode.eigenvalue())?);
            let experiment = Experiment {
                integrator,
                points,
                plan,
                mode,
                stream: self.stream.named("simulate").at(index),
            };
            let mut report = |done: f64| {
                let fraction = (index as f64 + done) / pilot.wanted.len() as f64;
                self.monitor.event(Event::Progress { step: Step::Simulate, fraction });
            };
            let name = |direction: &str| format!("2-mode-{}-{direction}", index + 1);
            let (measured, visits) = self.journal.once(&name("forward"), &integrator.simulator, || {
                experiment.forward(&forward, &mut |done| report(FORWARD_PART * done))
            })?;
            let forward = Simulation { sampling: forward, measured };
            let measured = self.journal.once(&name("backward"), &integrator.simulator, || {
                experiment.backward(&backward, &mut |done| report(FORWARD_PART + (1.0 - FORWARD_PART) * done))
            })?;
            Ok((mode, Simulations { forward, backward: Simulation { sampling: backward, measured }, visits }))
        };
        pilot.modes().enumerate().map(simulate).collect()
    }

    /// Each fit holds up to `fitted_modes` modes, and the simulations took this time `step`.
    pub fn fit_decays<'p>(
        &mut self,
        simulated: Vec<(SketchedMode<'p>, Simulations)>,
        fitted_modes: usize,
        step: f64,
    ) -> Result<FittedModes<'p>, RunError> {
        self.begin(Step::Decay);
        let mut modes = FittedModes { kept: Vec::new(), unfitted: Vec::new() };
        for (sketched, simulations) in simulated {
            let fits = DecayFits::new(&simulations, sketched, fitted_modes, step);
            if fits.is_decay() {
                modes.kept.push(FittedMode { sketched, simulations, fits });
            } else if modes.kept.is_empty() {
                return Err(RunError::Failed { what: "the simulation shows no decay that step 3 can fit" });
            } else {
                // Nearly equal eigenvalues can leave the pilot with a sketch that is no mode. It must not cost the rest.
                modes.unfitted.push(sketched.eigenvalue());
            }
        }
        let FittedMode { simulations, fits, .. } = &modes.kept[0];
        self.monitor.event(Event::Decays(&fits.decays(simulations)));
        Ok(modes)
    }

    pub fn solve_least_squares(
        &mut self,
        modes: &FittedModes,
        points: &Collocation,
        start: &Start,
    ) -> Vec<LeastSquaresValues> {
        self.begin(Step::LeastSquares);
        let solve = |FittedMode { sketched, simulations, fits }: &FittedMode| {
            LeastSquaresValues::new(simulations, fits, *sketched, &points.training, start)
        };
        let values: Vec<LeastSquaresValues> = modes.kept.iter().map(solve).collect();
        self.monitor.event(Event::Estimates(&values[0].estimates(&points.training)));
        values
    }

    /// What the run has cost, given the time steps that it took.
    pub fn work(&self, sde_steps: u64) -> Work {
        let ([_, simulating, fitting, _, training], total) = (self.starts, self.clock());
        let seconds = Seconds {
            points: simulating,
            simulate: fitting - simulating,
            fit: training - fitting,
            train: total - training,
            total,
        };
        let [adam_iterations, polish_iterations] = self.iterations;
        Work { sde_steps, adam_iterations, polish_iterations, seconds }
    }

    pub(super) fn begin(&mut self, step: Step) {
        self.starts[step as usize] = self.clock();
        self.monitor.event(Event::Progress { step, fraction: 0.0 });
    }

    /// Seconds so far, with those that recalled work once took.
    fn clock(&self) -> f64 {
        self.started.elapsed().as_secs_f64() + self.journal.recalled_seconds()
    }
}

/// Step 1's points as a monitor sees them, with the pilot's sketch of Q.
fn shown_points(integrator: &Integrator, pilot: &Pilot, points: &Collocation) -> Points {
    let (reference, on_paths) = (points.reference.joined(), points.sampler.stationary.tail(POINTS_SHOWN));
    let shown = reference.points().step_by(reference.len().div_ceil(POINTS_SHOWN));
    let sketched = pilot.first_mode();
    let turn = Complex64::cis(-sketched.q_at_start().arg());
    let q = sketched.q(&on_paths).into_iter().map(|q| q * turn).map(|q| [q.re, q.im]).collect();
    Points {
        sketch: Estimates { points: on_paths.to_lists(), q },
        states: pilot.states.clone(),
        training: points.training.joined().to_lists(),
        reference: Cloud::from_points(reference.dimension(), shown).to_lists(),
        motion: Some(integrator.motion([pilot.eigenvalue().re, pilot.eigenvalue().im])),
    }
}
