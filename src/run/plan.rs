//! How much of everything a run uses: the user's choices, then the recipe's, fitted to the pilot.

use super::{paper, validate};
use crate::method::audit::tuning::SLICES;
use crate::method::budget::Budget;
use crate::method::decay::tuning::FITTED_MODES;
use crate::method::integrator::Integrator;
use crate::method::pilot::Pilot;
use crate::method::points::PointsPlan;
use crate::method::simulation::{Sampling, SimulationPlan};
use crate::method::training::TrainingPlan;
use crate::solution::{Choices, Function, Recipe, RunError, Settings};

/// Each step's plan.
#[derive(Clone, Debug)]
pub struct Plan {
    pub points: PointsPlan,
    pub simulation: SimulationPlan,
    pub fitted_modes: usize,
    pub training: TrainingPlan,
    pub audit_slices: usize,
    /// How many modes the result holds, if there are that many.
    pub modes: usize,
}

impl Plan {
    /// Scales that the user chose replace those in the `pilot`.
    pub fn new(settings: &Settings, pilot: &mut Pilot, integrator: &Integrator) -> Result<Plan, RunError> {
        let scales = pilot.frame.axes.iter_mut().zip(settings.choices.scales.iter().flatten());
        for (axis, &scale) in scales.filter(|(axis, _)| !axis.periodic) {
            axis.scale = validate::scale(scale, axis.scale)?;
        }
        let budget = Budget::of(settings.effort);
        let given = match settings.recipe {
            Recipe::Automatic => settings.choices.clone(),
            Recipe::Paper => paper::complete(settings.choices.clone(), pilot, &budget),
        };
        if let Some(step) = given.time_step {
            pilot.modes().try_for_each(|mode| validate::time_step(step, mode.eigenvalue().re))?;
        }
        if let Some(lag) = given.operator_lag {
            validate::operator_lag(lag, pilot.eigenvalue().re)?;
        }
        if let Some(gap) = given.stationary_gap {
            validate::stationary_gap(gap, integrator.step())?;
        }
        let budget = Budget { aim: given.aim.unwrap_or(budget.aim), ..budget };
        let points = PointsPlan::new(&given, &budget, integrator, pilot);
        let training = TrainingPlan::new(&given, budget, integrator, pilot);
        if training.polish_iterations > 0 {
            let weights =
                [Function::Q, Function::P0].map(|function| training.shape_for(function, false).weights());
            validate::polished(weights[0].max(weights[1]))?;
        }
        Ok(Plan {
            simulation: SimulationPlan::new(&given, budget, &points),
            fitted_modes: given.fitted_modes.unwrap_or(FITTED_MODES),
            audit_slices: budget.scaled(SLICES),
            modes: settings.modes,
            points,
            training,
        })
    }

    /// The plan as choices, with one mode's simulations.
    pub fn record(&self, forward: &Sampling, backward: &Sampling) -> Choices {
        let Plan { points, simulation, training, .. } = self;
        let ends = |sampling: &Sampling| Some([sampling.window.start + 1, sampling.window.end]);
        Choices {
            stationary_points: Some(points.stationary_points),
            stationary_gap: Some(points.stationary_gap),
            alpha: Some(points.alpha),
            training_alpha: Some(points.training_alpha),
            evenness: Some(points.evenness),
            training_points: Some(points.training_points),
            reference_points: Some(points.reference_points),
            observable: Some(simulation.observable.clone()),
            forward_start: Some(simulation.forward_start.clone()),
            forward_paths: Some(forward.paths),
            forward_gap: Some(forward.slices.steps),
            forward_slices: Some(forward.slices.count),
            forward_window: ends(forward),
            backward_paths: Some(backward.paths),
            backward_gap: Some(backward.slices.steps),
            backward_slices: Some(backward.slices.count),
            backward_window: ends(backward),
            fitted_modes: Some(self.fitted_modes),
            forward_data: Some(training.forward_data),
            depth: Some(training.shape.depth),
            shortcut: Some(training.shape.shortcut),
            operator_weight: Some(training.operator_weight),
            adam_iterations: Some(training.adam_iterations),
            refine_eigenvalue: Some(training.refine_eigenvalue),
            aim: Some(training.budget.aim),
            ..Choices::default()
        }
    }
}
