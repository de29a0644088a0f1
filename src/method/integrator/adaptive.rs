//! The control of steps that adapt. Each path has its own step and its own clock.

use super::tuning::{MOST_TRIES, SAFETY, STEP_FACTORS};
use super::{ESCAPE, Paths};
use crate::numeric::simd::{BLOCK, LANES, Lanes, Numbers, Row, ZERO_ROW, lane, set_lane, total};
use crate::numeric::stop::Stopped;

/// A path whose step falls below this share of the longest cannot go on: the model has no value just ahead.
const SHORTEST: f32 = 1e-12;

/// Where a path was given up.
pub struct Stall {
    pub point: Vec<f64>,
    /// No step was short enough. Otherwise the steps were only too many.
    pub is_stuck: bool,
}

impl Paths<'_> {
    /// Runs each path for its number of `steps`. Then `arrive` sees it among the states, and may send it on for
    /// more. A path that cannot keep up arrives as NaN.
    pub(super) fn advance_each(
        &mut self,
        steps: &[usize; BLOCK],
        arrive: &mut dyn FnMut(usize, &[Row]) -> Option<usize>,
    ) -> Result<(), Stopped> {
        let allowance = |steps: usize| MOST_TRIES.1.saturating_mul(steps).saturating_add(MOST_TRIES.0);
        let mut remaining = ZERO_ROW;
        (0..BLOCK).for_each(|path| set_lane(&mut remaining, path, steps[path] as f32));
        // For each path that is under way, the try at which it is given up.
        let mut deadlines = steps.map(|steps| Some(allowance(steps)));
        let (mut tries, mut running) = (0, BLOCK);
        while running > 0 {
            let mut ended = self.try_each(&mut remaining)?;
            tries += 1;
            if tries % MOST_TRIES.1 == 0 {
                ended = [u32::MAX; BLOCK / LANES];
            }
            for path in (0..BLOCK).filter(|path| ended[path / LANES] >> (path % LANES) & 1 == 1) {
                let Some(deadline) = deadlines[path] else { continue };
                if lane(&remaining, path) > 0.0 {
                    let is_stuck = lane(&self.shares, path) < SHORTEST;
                    if tries < deadline && !is_stuck {
                        continue;
                    }
                    self.stalled = Some(Stall {
                        point: self.states().iter().map(|row| lane(row, path).into()).collect(),
                        is_stuck,
                    });
                    self.states_mut().iter_mut().for_each(|row| set_lane(row, path, f32::NAN));
                }
                let next = arrive(path, self.states());
                set_lane(&mut remaining, path, next.unwrap_or(0) as f32);
                deadlines[path] = next.map(|steps| allowance(steps).saturating_add(tries));
                running -= usize::from(next.is_none());
            }
        }
        self.integrator.simulator.count(tries as u64 * BLOCK as u64);
        Ok(())
    }

    /// The mean time that a path covers in one try, over so many `tries`.
    pub fn pace(&mut self, tries: usize) -> Result<f64, Stopped> {
        let mut covered = 0.0;
        for _ in 0..tries {
            let mut remaining = [Lanes::ONE; BLOCK / LANES];
            self.try_each(&mut remaining)?;
            covered += remaining.iter().map(|&left| total(1.0 - left)).sum::<f64>();
        }
        self.integrator.simulator.count(tries as u64 * BLOCK as u64);
        Ok(covered * self.integrator.step() / (tries * BLOCK) as f64)
    }

    /// Tries one step on each path that has some time `remaining`. Returns a bit for each that has just arrived,
    /// or is stuck.
    fn try_each(&mut self, remaining: &mut Row) -> Result<[u32; BLOCK / LANES], Stopped> {
        let dimension = self.states().len();
        let taken: Row = std::array::from_fn(|vector| self.shares[vector].fast_min(remaining[vector]));
        let is_seen = std::array::from_fn(|vector| taken[vector].simd_eq(remaining[vector]) & Lanes::ONE);
        self.machine.inputs_mut()[dimension..][..2].copy_from_slice(&[taken, is_seen]);
        self.try_step()?;

        // NaN counts as a large error, except on a path that is lost already.
        let mut excess = *self.machine.output(dimension);
        let mut is_lost = ZERO_ROW;
        for vector in 0..BLOCK / LANES {
            let is_sound = self
                .states()
                .iter()
                .fold(!Lanes::ZERO, |sound, row| sound & row[vector].abs().simd_lt(Lanes::splat(ESCAPE)));
            is_lost[vector] = !is_sound;
            excess[vector] =
                excess[vector].simd_lt(Lanes::splat(1e30)).select(excess[vector], Lanes::splat(1e30))
                    & is_sound;
        }
        // Paths whose noises are related must share their steps, or the noises would not cancel.
        for related in excess.chunks_mut(self.increments.pairing.vectors()) {
            related.fill(related.iter().fold(related[0], |most, &own| most.fast_max(own)));
        }

        let (mut accepted, mut ended) = (ZERO_ROW, [0; BLOCK / LANES]);
        for vector in 0..BLOCK / LANES {
            let (is_running, is_good) =
                (remaining[vector].simd_gt(Lanes::ZERO), excess[vector].simd_le(Lanes::ONE));
            accepted[vector] = is_running & is_good & !is_lost[vector];
            let factor = Numbers::clamped(
                SAFETY / (excess[vector] + 1e-20).sqrt().sqrt().sqrt(),
                STEP_FACTORS[0],
                STEP_FACTORS[1],
            );
            // A step that was cut short to arrive says nothing of a longer one.
            let keeps = !is_running | (is_good & taken[vector].simd_lt(self.shares[vector]));
            self.shares[vector] =
                keeps.select(self.shares[vector], (taken[vector] * factor).fast_min(Lanes::ONE));
            remaining[vector] = (remaining[vector] - (taken[vector] & accepted[vector])) & !is_lost[vector];
            let stops =
                remaining[vector].simd_le(Lanes::ZERO) | self.shares[vector].simd_lt(Lanes::splat(SHORTEST));
            ended[vector] = (is_running & stops).to_bitmask();
        }
        for state in 0..dimension {
            let next = *self.machine.output(state);
            let row = &mut self.states_mut()[state];
            *row = std::array::from_fn(|vector| accepted[vector].select(next[vector], row[vector]));
        }
        Ok(ended)
    }
}
