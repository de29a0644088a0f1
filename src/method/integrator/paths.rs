//! One block of paths.

use super::adaptive::Stall;
use super::increments::{Increments, Pairing};
use super::tuning::{LEVELS, NORMAL_STEPS, STEPS_PER_CHECK};
use super::{ESCAPE, Integrator, fastest_rate};
use crate::model::tape::Machine;
use crate::numeric::cloud::store_block;
use crate::numeric::order::sort_by;
use crate::numeric::random::Stream;
use crate::numeric::simd::{BLOCK, LANES, Lanes, Row, lane, set_lane};
use crate::numeric::stop::Stopped;

pub struct Paths<'a> {
    pub(super) integrator: &'a Integrator<'a>,
    pub(super) machine: Machine<'a>,
    pub(super) increments: Increments,
    /// For a scheme that adapts: each path's next step, as a share of the longest.
    pub(super) shares: Row,
    /// Where it last gave a path up.
    pub stalled: Option<Stall>,
    /// For one that does not: the step is divided by 4 this many times.
    level: usize,
}

impl<'a> Paths<'a> {
    pub(super) fn new(integrator: &'a Integrator<'a>, stream: Stream, pairing: Pairing) -> Self {
        let (machine, increments) = (integrator.compiled(0).tape.machine(), Increments::new(stream, pairing));
        Paths {
            integrator,
            machine,
            increments,
            shares: [Lanes::ONE; BLOCK / LANES],
            stalled: None,
            level: 0,
        }
    }

    /// One row for each state.
    pub fn states(&self) -> &[Row] {
        &self.machine.inputs()[..self.integrator.model().dimension()]
    }

    pub fn states_mut(&mut self) -> &mut [Row] {
        &mut self.machine.inputs_mut()[..self.integrator.model().dimension()]
    }

    pub fn advance(&mut self, steps: usize) -> Result<(), Stopped> {
        if self.integrator.stepping.scheme.adapts() {
            return self.advance_each(&[steps; BLOCK], &mut |_, _| None);
        }
        let (steps, ends_normally) = (steps << (2 * self.level), self.increments.pairing == Pairing::Normal);
        for left in (0..steps).rev() {
            if ends_normally {
                self.increments.pairing =
                    if left < NORMAL_STEPS { Pairing::Normal } else { Pairing::Independent };
            }
            self.try_step()?;
            self.machine.feed_back();
        }
        self.integrator.simulator.count(steps as u64 * BLOCK as u64);
        Ok(())
    }

    /// The same for paths that may be where the time step was not tested. It is divided where the rates ask for it.
    pub fn advance_with_care(&mut self, steps: usize) -> Result<(), Stopped> {
        let (integrator, scheme) = (self.integrator, self.integrator.stepping.scheme);
        if scheme.adapts() {
            return self.advance(steps);
        }
        let mut rates = integrator.rates().machine();
        for done in (0..steps).step_by(STEPS_PER_CHECK) {
            let excess = integrator.step() * fastest_rate(&mut rates, self.states()) / scheme.fastest_rate();
            self.set_level((excess.log2() / 2.0).ceil().clamp(0.0, (LEVELS - 1) as f64) as usize);
            self.advance(STEPS_PER_CHECK.min(steps - done))?;
        }
        self.set_level(0);
        Ok(())
    }

    /// Shows the paths to `look` so many times, so many `steps` apart. The first `careful` gaps are taken
    /// [with care](Self::advance_with_care). Lost paths stay lost.
    pub fn watch(
        &mut self,
        count: usize,
        steps: usize,
        careful: usize,
        look: &mut dyn FnMut(&[Row]),
    ) -> Result<(), Stopped> {
        if !self.integrator.stepping.scheme.adapts() {
            for slice in 0..count {
                if slice < careful {
                    self.advance_with_care(steps)?
                } else {
                    self.advance(steps)?
                }
                look(self.states());
            }
            return Ok(());
        }
        let mut frames = vec![self.states().to_vec(); count];
        self.cross_gaps(&vec![steps; count], &mut |gap, path, states| {
            frames[gap].iter_mut().zip(states).for_each(|(row, own)| set_lane(row, path, lane(own, path)));
        })?;
        frames.iter().for_each(|frame| look(frame));
        Ok(())
    }

    /// With steps that adapt, no path waits for the others to finish a gap. `arrive` hears the gap and the path.
    fn cross_gaps(
        &mut self,
        gaps: &[usize],
        arrive: &mut dyn FnMut(usize, usize, &[Row]),
    ) -> Result<(), Stopped> {
        let mut crossed = [0; BLOCK];
        self.advance_each(&[gaps[0]; BLOCK], &mut |path, states| {
            arrive(crossed[path], path, states);
            crossed[path] += 1;
            gaps.get(crossed[path]).copied()
        })
    }

    /// Draws the noise, and runs the tape. The states are still the old ones.
    pub(super) fn try_step(&mut self) -> Result<(), Stopped> {
        self.integrator.simulator.stop.check()?;
        let rows = &mut self.machine.inputs_mut()[self.integrator.model().dimension()..];
        rows.iter_mut()
            .zip(&self.integrator.compiled(self.level).draws)
            .for_each(|(row, &draw)| self.increments.draw(draw, row));
        self.machine.run();
        Ok(())
    }

    fn set_level(&mut self, level: usize) {
        if level != self.level {
            let mut machine = self.integrator.compiled(level).tape.machine();
            machine.inputs_mut()[..self.states().len()].copy_from_slice(self.states());
            (self.machine, self.level) = (machine, level);
        }
    }

    /// Writes the paths into one of `frames` after each gap. Returns how many were lost.
    pub(super) fn record(&mut self, gaps: &[usize], frames: &mut [f32]) -> Result<usize, Stopped> {
        let dimension = self.states().len();
        if self.integrator.stepping.scheme.adapts() {
            self.cross_gaps(gaps, &mut |gap, path, states| {
                store_path(states, path, &mut frames[gap * BLOCK * dimension..]);
            })?;
            let lost = frames.chunks_mut(BLOCK * dimension).map(replace_lost);
            return Ok(lost.fold(0, usize::max));
        }
        let mut lost = 0;
        for (&gap, frame) in gaps.iter().zip(frames.chunks_mut(BLOCK * dimension)) {
            self.advance(gap)?;
            store_block(self.states().iter(), frame);
            let missing = self.lost();
            if !missing.is_empty() {
                lost += replace_lost(frame);
                for path in missing {
                    self.states_mut()
                        .iter_mut()
                        .zip(&frame[path * dimension..])
                        .for_each(|(row, &value)| set_lane(row, path, value));
                }
            }
        }
        Ok(lost)
    }

    /// Writes each path into `frame` at its own age, counted in steps. Returns how many were lost.
    pub(super) fn stagger(&mut self, ages: &[usize; BLOCK], frame: &mut [f32]) -> Result<usize, Stopped> {
        if self.integrator.stepping.scheme.adapts() {
            self.advance_each(ages, &mut |_, _| None)?;
            store_block(self.states().iter(), frame);
        } else {
            let (mut order, mut age) = (Vec::from_iter(0..BLOCK), 0);
            sort_by(&mut order, |&a, &b| ages[a].cmp(&ages[b]));
            for path in order {
                self.advance(ages[path] - std::mem::replace(&mut age, ages[path]))?;
                store_path(self.states(), path, frame);
            }
        }
        Ok(replace_lost(frame))
    }

    /// The paths that have blown up or become NaN.
    pub fn lost(&self) -> Vec<usize> {
        if self.states().as_flattened().iter().all(|lanes| lanes.abs().simd_lt(Lanes::splat(ESCAPE)).all()) {
            return Vec::new();
        }
        (0..BLOCK).filter(|&path| !self.states().iter().all(|row| lane(row, path).abs() < ESCAPE)).collect()
    }
}

fn store_path(states: &[Row], path: usize, frame: &mut [f32]) {
    frame[path * states.len()..].iter_mut().zip(states).for_each(|(value, row)| *value = lane(row, path));
}

/// Replaces each lost path in one block's `frame` by a copy of the nearest sound one before it, and counts them.
fn replace_lost(frame: &mut [f32]) -> usize {
    let dimension = frame.len() / BLOCK;
    let is_sound: Vec<bool> =
        frame.chunks(dimension).map(|point| point.iter().all(|value| value.abs() < ESCAPE)).collect();
    for path in (0..BLOCK).filter(|&path| !is_sound[path]) {
        if let Some(sound) =
            (1..BLOCK).map(|back| (path + BLOCK - back) % BLOCK).find(|&other| is_sound[other])
        {
            frame.copy_within(sound * dimension..(sound + 1) * dimension, path * dimension);
        }
    }
    is_sound.iter().filter(|&&sound| !sound).count()
}
