//! How much of everything a run uses: the effort's budget, fitted to what the pilot found.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::Effort;
use crate::density::{Backward, Forward, Slices};
use crate::integrator::Integrator;

/// The fraction of points taken from stationary paths: the paper's α.
const ALPHA: f64 = 0.8;
/// The paths run for this many decay times of their mode, and the fit skips the first part of that.
/// The observables already favour the mode, so little is gained by waiting for others to die.
const HORIZON: f64 = 1.2;
const SKIPPED: f64 = 0.15;
const SLICES_PER_PERIOD: f64 = 8.0;
const SLICES: [f64; 2] = [24.0, 64.0];
/// A long-lived mode gets fewer slices a period, down to this many, and then a shorter horizon.
const FEWEST_SLICES_PER_PERIOD: f64 = 4.0;
/// Modes in the fits of steps 3 and 4.
const FITTED_MODES: usize = 3;

/// The network starts narrow, and widens if it must. For equally many weights, deep beat wide.
const FIRST_WIDTH: usize = 8;
const DEPTH: usize = 5;

/// What an effort allows. Work is counted in operations, so that results never depend on a clock.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The relative error of Q that is aimed at. P0 and P may have [`FORWARD_SLACK`] times as much.
    pub aim: f64,
    /// While the polish has cost less than `cheap`, it goes on to this fraction of the aim.
    pub bonus: f64,
    pub cheap: f64,
    /// Multiplications that the polish of Q may take.
    pub polish: f64,
    /// Tape instructions that each simulation may take.
    pub simulation: f64,
    /// Multiplies the numbers of points and of paths.
    pub size: f64,
    pub adam_iterations: usize,
}

pub const FORWARD_SLACK: f64 = 2.5;

impl Budget {
    pub fn of(effort: Effort) -> Budget {
        let standard = Budget {
            aim: 0.01,
            bonus: 0.17,
            cheap: 1.5e10,
            polish: 4e11,
            simulation: 2e10,
            size: 1.0,
            adam_iterations: 80,
        };
        match effort {
            Effort::Quick => Budget {
                aim: 0.04,
                bonus: 0.5,
                cheap: 2e9,
                polish: 2e10,
                simulation: 3e9,
                size: 0.5,
                ..standard
            },
            Effort::Standard => standard,
            Effort::Thorough => {
                Budget { aim: 0.002, cheap: 1e11, polish: 3e12, simulation: 2e11, size: 2.0, ..standard }
            }
        }
    }

    fn scaled(&self, count: usize) -> usize {
        (count as f64 * self.size) as usize
    }

    /// `count`, or fewer if each costs `cost`, but not fewer than an eighth.
    fn afford(&self, count: usize, cost: f64) -> usize {
        count.min((self.simulation / cost) as usize).max(count / 8)
    }
}

/// What is common to all the modes.
#[derive(Clone, Debug)]
pub struct Plan {
    pub budget: Budget,
    pub alpha: f64,
    /// Stationary points drawn, and the time between two of one path.
    pub stationary_points: usize,
    pub stationary_gap: f64,
    pub boxes: usize,
    pub training_points: usize,
    pub reference_points: usize,
    pub fitted_modes: usize,
    pub audit_slices: usize,
    pub width: usize,
    pub depth: usize,
    pub adam_iterations: usize,
}

/// One simulation for one mode.
#[derive(Clone, Debug)]
pub struct Sampling {
    pub paths: usize,
    pub slices: Slices,
    /// The slices that steps 3 and 4 fit.
    pub window: Range<usize>,
}

impl Plan {
    pub fn new(effort: Effort, integrator: &Integrator, eigenvalue: Complex64) -> Plan {
        let budget = Budget::of(effort);
        let stationary_gap = 0.5 / -eigenvalue.re;
        let gap_cost = (integrator.steps_in(stationary_gap) * integrator.cost()) as f64;
        let stationary_points = budget.afford(budget.scaled(65_536), 4.0 * gap_cost);
        Plan {
            budget,
            alpha: ALPHA,
            stationary_points,
            stationary_gap,
            boxes: budget.scaled(2560),
            training_points: budget.scaled(1280),
            reference_points: stationary_points / 2,
            fitted_modes: FITTED_MODES,
            audit_slices: budget.scaled(128),
            width: FIRST_WIDTH,
            depth: DEPTH,
            adam_iterations: budget.adam_iterations,
        }
    }

    /// The forward and the backward simulation of a mode.
    pub fn samplings(&self, integrator: &Integrator, eigenvalue: Complex64) -> [Sampling; 2] {
        let (horizon, period) = (HORIZON / -eigenvalue.re, TAU / eigenvalue.im);
        let count = (SLICES_PER_PERIOD * horizon / period).clamp(SLICES[0], SLICES[1]);
        let steps = integrator.steps_in((horizon / count).min(period / FEWEST_SLICES_PER_PERIOD));
        let count = (horizon / (steps as f64 * integrator.step)).clamp(SLICES[0] / 2.0, SLICES[1]) as usize;
        let (slices, window) = (Slices { count, steps }, (SKIPPED * count as f64) as usize..count);

        let (budget, path_cost) = (self.budget, (count * steps * integrator.cost()) as f64);
        let forward = budget.afford(budget.scaled(budget.scaled(49_152)), path_cost);
        let backward = budget.afford(budget.scaled(64), path_cost * self.training_points as f64 * 1.4);
        [Forward::round_paths(forward), Backward::round_paths(backward)].map(|paths| Sampling {
            paths,
            slices,
            window: window.clone(),
        })
    }
}
