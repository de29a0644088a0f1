//! How many paths step 2 runs, when it looks at them, and which looks are fitted.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::tuning::{
    BACKWARD_OVERHEAD, BACKWARD_PATHS, FAVOURED, FEWEST_PERIODS, FEWEST_SLICES, FEWEST_SLICES_PER_PERIOD,
    FORWARD_OVERHEAD, FORWARD_PATHS, MOST_MEASUREMENTS, MOST_SLICES, MOST_STEPS, OVERRUN, PLAIN, SHARE,
    SLICES, SLICES_PER_PERIOD,
};
use super::{Backward, Forward, Slices};
use crate::method::budget::Budget;
use crate::method::integrator::Integrator;
use crate::method::points::PointsPlan;
use crate::solution::{Choices, Observable, RunError, Start};

/// What is common to the simulations of all modes.
#[derive(Clone, Debug)]
pub struct SimulationPlan {
    pub observable: Observable,
    pub forward_start: Start,
    given: Choices,
    budget: Budget,
    boxes: usize,
    training_points: usize,
}

/// One simulation for one mode.
#[derive(Clone, Debug)]
pub struct Sampling {
    pub paths: usize,
    pub slices: Slices,
    /// The slices that steps 3 and 4 fit.
    pub window: Range<usize>,
    /// The signal is a plain count or probability, with an offset and every mode in it.
    pub plain: bool,
}

impl Sampling {
    /// The time steps of all the paths, if so many leave from each of `points`.
    pub fn steps(&self, points: usize) -> f64 {
        points as f64 * self.paths as f64 * self.slices.count as f64 * self.slices.steps as f64
    }

    /// Refuses a simulation that cannot end, or whose paths cannot be counted, which in a browser takes 32 bits.
    fn checked(self, name: &'static str, points: usize) -> Result<Self, RunError> {
        let (paths, steps) = (points as f64 * self.paths as f64, self.steps(points));
        if steps <= MOST_STEPS && paths <= isize::MAX as f64 {
            return Ok(self);
        }
        Err(RunError::setting(
            name,
            format!("fewer: {paths:.1e} paths with {steps:.1e} time steps in all are too many"),
        ))
    }
}

impl SimulationPlan {
    pub fn new(given: &Choices, budget: Budget, points: &PointsPlan) -> Self {
        SimulationPlan {
            observable: given.observable.clone().unwrap_or(Observable::Sketch),
            forward_start: given.forward_start.clone().unwrap_or(Start::Stationary),
            given: given.clone(),
            budget,
            boxes: points.boxes,
            training_points: points.training_points,
        }
    }

    pub fn forward(&self, integrator: &Integrator, eigenvalue: Complex64) -> Result<Sampling, RunError> {
        let (given, budget) = (&self.given, self.budget);
        let plain = self.observable != Observable::Sketch || self.forward_start != Start::Stationary;
        let (slices, skipped) =
            self.slices(integrator, eigenvalue, plain, given.forward_gap, given.forward_slices);
        check_memory("forward_slices", slices.count, self.boxes)?;
        let wanted = budget.scaled(budget.scaled(FORWARD_PATHS[usize::from(plain)]));
        let paths = given
            .forward_paths
            .unwrap_or(budget.afford(wanted, FORWARD_OVERHEAD * path_cost(integrator, slices) / SHARE));
        let window = window("forward_window", given.forward_window, skipped..slices.count)?;
        Sampling { paths: Forward::round_paths(paths), slices, window, plain }.checked("forward_paths", 1)
    }

    pub fn backward(&self, integrator: &Integrator, eigenvalue: Complex64) -> Result<Sampling, RunError> {
        let (given, budget, plain) = (&self.given, self.budget, self.observable != Observable::Sketch);
        let (slices, skipped) =
            self.slices(integrator, eigenvalue, plain, given.backward_gap, given.backward_slices);
        check_memory("backward_slices", slices.count, self.training_points)?;
        let cost = BACKWARD_OVERHEAD * path_cost(integrator, slices) * self.training_points as f64;
        let paths = given
            .backward_paths
            .unwrap_or(budget.afford(budget.scaled(BACKWARD_PATHS[usize::from(plain)]), cost / SHARE));
        let window = window("backward_window", given.backward_window, skipped..slices.count)?;
        Sampling { paths: Backward::round_paths(paths), slices, window, plain }
            .checked("backward_paths", self.training_points)
    }

    /// The slices, and how many of them the fit skips.
    fn slices(
        &self,
        integrator: &Integrator,
        eigenvalue: Complex64,
        plain: bool,
        steps: Option<usize>,
        count: Option<usize>,
    ) -> (Slices, usize) {
        let (decay_times, skipped) = if plain { PLAIN } else { FAVOURED };
        let (horizon, period) = (decay_times / -eigenvalue.re, TAU / eigenvalue.im);
        let wanted = count
            .map_or((SLICES_PER_PERIOD * horizon / period).clamp(SLICES[0], SLICES[1]), |count| count as f64);
        // A gap that the user chose may be short, and must still reach the horizon.
        let is_free = steps.is_none() && !plain;
        let most = if steps.is_some() { MOST_SLICES as f64 } else { SLICES[1] };
        let steps =
            steps.unwrap_or(integrator.steps_in((horizon / wanted).min(period / FEWEST_SLICES_PER_PERIOD)));
        let gap = steps as f64 * integrator.step();
        // Where even the fewest paths cost too much, a mode that outlives many periods is followed for fewer of them.
        let fewest_paths = (self.training_points * self.budget.scaled(BACKWARD_PATHS[0]) / 4) as f64;
        let affordable = OVERRUN * self.budget.simulation / (fewest_paths * integrator.cost_of(gap));
        let most = if is_free { affordable.max(FEWEST_PERIODS * period / gap).min(most) } else { most };
        let count = count.unwrap_or((horizon / gap).min(most).max(SLICES[0] / 2.0) as usize);
        (Slices { count, steps }, ((skipped * count as f64) as usize).min(count - FEWEST_SLICES))
    }
}

fn path_cost(integrator: &Integrator, slices: Slices) -> f64 {
    slices.count as f64 * slices.steps as f64 * integrator.cost() as f64
}

/// The slices from `given`'s first to its last, counted from 1, of those up to the end of `default`.
pub fn window(
    name: &'static str,
    given: Option<[usize; 2]>,
    default: Range<usize>,
) -> Result<Range<usize>, RunError> {
    let Some([first, last]) = given else { return Ok(default) };
    if first == 0 || last > default.end || last.saturating_sub(first) + 1 < FEWEST_SLICES {
        return Err(RunError::setting(
            name,
            format!("at least {FEWEST_SLICES} of the slices from 1 to {}", default.end),
        ));
    }
    Ok(first - 1..last)
}

/// Refuses a result too large to hold.
fn check_memory(name: &'static str, slices: usize, points: usize) -> Result<(), RunError> {
    let most = (MOST_MEASUREMENTS / points as f64) as usize;
    if slices > most {
        Err(RunError::setting(name, format!("at most {most} with {points} points, or memory runs out")))
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::method::integrator::{Simulator, Stepping};
    use crate::model::Model;
    use crate::numeric::stop::Stop;
    use crate::solution::{Effort, Scheme};

    #[test]
    fn dear_steps_shorten_the_paths_but_only_so_far() {
        let (model, stop) = (Model::parse("dx = -x dt + dW").unwrap(), Stop::default());
        // The period is 1, and the decay time 10.
        let (budget, eigenvalue) = (Budget::of(Effort::Standard), Complex64::new(-0.1, TAU));
        let plan = SimulationPlan {
            observable: Observable::Sketch,
            forward_start: Start::Stationary,
            given: Choices::default(),
            budget,
            boxes: 100,
            training_points: 1000,
        };
        let time = |step: f64| {
            let integrator =
                Simulator::new(&model, &stop).integrator(Stepping::new(Scheme::RungeKutta, step));
            let Slices { count, steps } = plan.backward(&integrator, eigenvalue).unwrap().slices;
            (count * steps) as f64 * step
        };
        for (found, exact) in [(time(0.0125), 12.0), (time(1e-7), 3.0)] {
            assert!((found / exact - 1.0).abs() < 0.1, "{found} is not {exact}");
        }
    }
}
