//! Simulates a model, one block of paths at a time.

mod adaptive;
mod builder;
mod increments;
mod paths;
mod platen;
mod rates;
mod rosenbrock;
mod runge_kutta;
mod stepping;
#[cfg(test)]
mod tests;
mod throughput;
pub mod tuning;

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use rand::RngExt;
use rayon::prelude::*;

pub use adaptive::Stall;
use builder::CompiledStep;
pub use increments::Pairing;
pub use paths::Paths;
use rates::fastest_rate;
pub use rates::rates;
pub use stepping::Stepping;
pub use throughput::integrator_throughput;
use tuning::LEVELS;

use crate::model::Model;
use crate::model::tape::Tape;
use crate::numeric::cells::arrange;
use crate::numeric::cloud::{Cloud, store_block};
use crate::numeric::random::Stream;
use crate::numeric::simd::{BLOCK, LANES, set_lane};
use crate::numeric::stop::{Stop, Stopped};
use crate::solution::Motion;

/// A path beyond this has blown up, a few steps before `f32` would say so.
pub const ESCAPE: f32 = 1e30;

/// What all the simulations of a run share.
#[derive(Clone)]
pub struct Simulator<'a> {
    pub model: &'a Model,
    pub stop: &'a Stop,
    steps_taken: Arc<AtomicU64>,
}

impl<'a> Simulator<'a> {
    pub fn new(model: &'a Model, stop: &'a Stop) -> Self {
        Simulator { model, stop, steps_taken: Arc::default() }
    }

    /// A simulator that adds to the same count of steps.
    pub fn with_model(&self, model: &'a Model) -> Self {
        Simulator { model, stop: self.stop, steps_taken: Arc::clone(&self.steps_taken) }
    }

    pub fn integrator(&self, stepping: Stepping) -> Integrator<'a> {
        Integrator { simulator: self.clone(), stepping, tapes: Default::default() }
    }

    /// Adds time steps to the count.
    pub fn count(&self, steps: u64) {
        self.steps_taken.fetch_add(steps, Ordering::Relaxed);
    }

    /// Time steps so far, summed over all paths.
    pub fn steps_taken(&self) -> u64 {
        self.steps_taken.load(Ordering::Relaxed)
    }
}

/// A model with a scheme and a time step.
#[derive(Clone)]
pub struct Integrator<'a> {
    pub simulator: Simulator<'a>,
    pub stepping: Stepping,
    pub tapes: Tapes,
}

/// The compiled forms of one model's time step and of its rates. Clones share them, so they can outlive an integrator.
#[derive(Clone, Default)]
pub struct Tapes(Arc<([OnceLock<CompiledStep>; LEVELS], OnceLock<Tape>)>);

/// An ensemble at a series of times.
pub struct Recording {
    /// The paths after each gap.
    pub frames: Vec<Cloud>,
    /// How many times a path blew up or became NaN, and was replaced by a copy of another.
    pub lost: usize,
}

impl Recording {
    pub fn last(&self) -> &Cloud {
        &self.frames[self.frames.len() - 1]
    }
}

/// Where several short paths from each of some points end.
pub struct Branches {
    /// For each branch, its end from each point. It is not finite where the path was lost.
    pub ends: Vec<Cloud>,
    /// For each point, how long its paths ran.
    pub lags: Vec<f64>,
}

/// Paths from each point of [`Branches`], in antithetic pairs.
pub const BRANCHES: usize = 8;

impl<'a> Integrator<'a> {
    pub fn model(&self) -> &'a Model {
        self.simulator.model
    }

    /// What another integrator needs to do the same, for a mode with this `eigenvalue`.
    pub(crate) fn motion(&self, eigenvalue: [f64; 2]) -> Motion {
        let Stepping { scheme, step, tolerance, .. } = self.stepping;
        Motion { scheme, step, tolerance, sizes: self.model().measured_sizes.clone(), eigenvalue }
    }

    pub fn step(&self) -> f64 {
        self.stepping.step
    }

    /// The same scheme with another step.
    pub fn with_step(&self, step: f64) -> Self {
        self.simulator.integrator(Stepping { step, ..self.stepping })
    }

    /// The same with every step half as long.
    pub fn halved(&self) -> Self {
        self.simulator.integrator(self.stepping.halved())
    }

    fn compiled(&self, level: usize) -> &CompiledStep {
        let step = self.step() / (1 << (2 * level)) as f64;
        self.tapes.0.0[level].get_or_init(|| Stepping { step, ..self.stepping }.compile(self.model()))
    }

    fn rates(&self) -> &Tape {
        self.tapes.0.1.get_or_init(|| rates(self.model()))
    }

    /// The mean cost of one step, in the units of [`Tape::cost`](crate::model::tape::Tape::cost).
    pub fn cost(&self) -> usize {
        (self.compiled(0).tape.cost() as f64 * self.stepping.parts) as usize
    }

    /// The cost of following one path for some `time`.
    pub fn cost_of(&self, time: f64) -> f64 {
        self.steps_in(time) as f64 * self.cost() as f64
    }

    /// Does some `work`, and tells what its steps cost. Steps that adapt can cost far more than was foreseen.
    pub fn metered<T>(&self, work: impl FnOnce(&Self) -> T) -> (T, f64) {
        let simulator = Simulator::new(self.model(), self.simulator.stop);
        let result = work(&Integrator { simulator: simulator.clone(), ..self.clone() });
        self.simulator.count(simulator.steps_taken());
        (result, simulator.steps_taken() as f64 * self.compiled(0).tape.cost() as f64)
    }

    /// The whole number of steps nearest to `time`, and at least one.
    pub fn steps_in(&self, time: f64) -> usize {
        (time / self.step()).round().max(1.0) as usize
    }

    pub fn paths(&self, stream: Stream, pairing: Pairing) -> Paths<'_> {
        Paths::new(self, stream, pairing)
    }

    /// Runs a path from each start, and records them all after each gap, counted in steps.
    pub fn record(&self, starts: &Cloud, gaps: &[usize], stream: Stream) -> Result<Recording, Stopped> {
        self.each_block(starts, gaps.len(), (stream, Pairing::Independent), |_, paths, frames| {
            paths.record(gaps, frames)
        })
    }

    /// The same with normal noise, which costs more.
    pub fn record_normal(
        &self,
        starts: &Cloud,
        gaps: &[usize],
        stream: Stream,
    ) -> Result<Recording, Stopped> {
        self.each_block(starts, gaps.len(), (stream, Pairing::Normal), |_, paths, frames| {
            paths.record(gaps, frames)
        })
    }

    /// Runs a path from each start, for a random time of its own between a half and one and a half times `steps`.
    /// That spreads paths round a cycle long before the noise would.
    pub fn stagger(&self, starts: &Cloud, steps: usize, stream: Stream) -> Result<Recording, Stopped> {
        self.each_block(starts, 1, (stream, Pairing::Independent), |block, paths, frame| {
            let mut generator = stream.named("ages").at(block).generator();
            paths.stagger(
                &[(); BLOCK].map(|()| generator.random_range(steps.div_ceil(2)..=steps + steps / 2)),
                frame,
            )
        })
    }

    /// Runs [`BRANCHES`] paths from each point, for about `lag`. The times differ, so that no fast rotation can
    /// pass for a slow one. They are whole multiples of `unit`.
    pub fn branch(&self, points: &Cloud, lag: f64, unit: f64, stream: Stream) -> Result<Branches, Stopped> {
        const SHARED: usize = BLOCK / BRANCHES;
        let order = self.block_order(points, points.len());
        let steps_of = |point: usize| {
            let share = stream.named("lags").at(point / SHARED).generator().random_range(0.5..1.5);
            self.steps_in((share * lag / unit).round().max(1.0) * unit)
        };
        let steps: Vec<usize> =
            (0..points.len()).step_by(SHARED).flat_map(|first| [steps_of(first); SHARED]).collect();
        let run = |block: usize| {
            let point = |path: usize| {
                order[(block * SHARED + path / LANES / BRANCHES * LANES + path % LANES).min(points.len() - 1)]
            };
            let mut paths = self.paths(stream.at(block), Pairing::Antithetic);
            for (state, row) in paths.states_mut().iter_mut().enumerate() {
                (0..BLOCK).for_each(|path| set_lane(row, path, points.point(point(path))[state]));
            }
            match self.stepping.scheme.adapts() {
                true => {
                    paths.advance_each(&std::array::from_fn(|path| steps[point(path)]), &mut |_, _| None)?
                }
                false => paths.advance_with_care(steps[point(0)])?,
            }
            Ok(paths.states().to_vec())
        };
        let blocks: Vec<_> =
            (0..points.len().div_ceil(SHARED)).into_par_iter().map(run).collect::<Result<_, _>>()?;
        let mut places = vec![0; points.len()];
        order.iter().enumerate().for_each(|(place, &point)| places[point] = place);
        let ends = |branch: usize| {
            let end = |&place: &usize| {
                let vector = place % SHARED / LANES * BRANCHES + branch;
                blocks[place / SHARED].iter().map(move |row| row[vector].as_array()[place % LANES])
            };
            Cloud::new(points.dimension(), places.iter().flat_map(end).collect())
        };
        Ok(Branches {
            ends: (0..BRANCHES).map(ends).collect(),
            lags: steps[..points.len()].iter().map(|&steps| steps as f64 * self.step()).collect(),
        })
    }

    /// Runs a path from each point of several clouds, whose number is a power of two, and gives their ends after each
    /// gap. The paths from the same place in each cloud have the same noise. Lost paths stay lost.
    pub fn in_step(
        &self,
        starts: &[Cloud],
        gaps: &[usize],
        stream: Stream,
    ) -> Result<Vec<Vec<Cloud>>, Stopped> {
        let (clouds, count) = (starts.len(), starts[0].len());
        let mut ends = vec![vec![Cloud::empty(starts[0].dimension()); clouds]; gaps.len()];
        for (block, first) in (0..count).step_by(BLOCK / clouds).enumerate() {
            let place =
                |path: usize| (path / LANES % clouds, first + path / LANES / clouds * LANES + path % LANES);
            let mut paths = self.paths(stream.at(block), Pairing::Common(clouds));
            for (state, row) in paths.states_mut().iter_mut().enumerate() {
                for (path, (cloud, point)) in (0..BLOCK).map(place).enumerate() {
                    set_lane(row, path, starts[cloud].point(point.min(count - 1))[state]);
                }
            }
            for (&gap, ends) in gaps.iter().zip(&mut ends) {
                // A start may be far from where the time step was chosen.
                paths.advance_with_care(gap)?;
                let mut flat = vec![0.0; BLOCK * paths.states().len()];
                store_block(paths.states().iter(), &mut flat);
                for (end, (cloud, point)) in flat.chunks(paths.states().len()).zip((0..BLOCK).map(place)) {
                    if point < count {
                        ends[cloud].push(end);
                    }
                }
            }
        }
        Ok(ends)
    }

    /// The order in which to fill blocks with `points`, of which those from `sorted` on stay last. With steps that
    /// adapt, a block waits for its slowest path, so neighbours go together: they meet a jump at the same time.
    pub fn block_order(&self, points: &Cloud, sorted: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..points.len()).collect();
        if self.stepping.scheme.adapts() {
            let sizes = self.model().magnitudes();
            let scaled =
                points.values().iter().zip(sizes.iter().cycle()).map(|(value, size)| value / *size as f32);
            arrange(&mut order[..sorted], &Cloud::new(points.dimension(), scaled.collect()));
        }
        order
    }

    /// Lets `run` fill so many `frames` for each block of `starts`, and count its lost paths.
    fn each_block(
        &self,
        starts: &Cloud,
        frames: usize,
        (stream, pairing): (Stream, Pairing),
        run: impl Fn(usize, &mut Paths, &mut [f32]) -> Result<usize, Stopped> + Sync,
    ) -> Result<Recording, Stopped> {
        let (dimension, frame) = (starts.dimension(), BLOCK * starts.dimension());
        let mut values = vec![0.0; starts.blocks() * frames * frame];
        let run_block = |(block, values): (usize, &mut [f32])| {
            let mut paths = self.paths(stream.at(block), pairing);
            starts.load_block(block, paths.states_mut());
            run(block, &mut paths, values)
        };
        let lost = values.par_chunks_mut(frames * frame).enumerate().map(run_block).sum::<Result<_, _>>()?;
        let gather = |time: usize| {
            let mut points = values.chunks(frame).skip(time).step_by(frames).collect::<Vec<_>>().concat();
            points.truncate(starts.values().len());
            Cloud::new(dimension, points)
        };
        Ok(Recording { frames: (0..frames).map(gather).collect(), lost })
    }
}
