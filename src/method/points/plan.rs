//! How many points of each kind step 1 takes.

use super::tuning::{
    ALPHA, BOXES, EVENNESS, GAP_DECAY_TIMES, GAP_MIXING_TIMES, MOST_DERIVED_POINTS, POINTS_PER_BOX,
    REFERENCE_POINTS, SIMULATION_SHARE, STATIONARY_POINTS, TRAINING_POINTS,
};
use crate::method::budget::Budget;
use crate::method::integrator::Integrator;
use crate::method::pilot::Pilot;
use crate::solution::Choices;

/// See [`Choices`] for the meanings.
#[derive(Clone, Debug)]
pub struct PointsPlan {
    pub alpha: f64,
    pub training_alpha: f64,
    pub evenness: f64,
    pub stationary_points: usize,
    pub stationary_gap: f64,
    pub grid: Option<Vec<usize>>,
    pub boxes: usize,
    pub training_points: usize,
    pub reference_points: usize,
}

impl PointsPlan {
    /// The `given` choices, and the others as the pilot suggests.
    pub fn new(given: &Choices, budget: &Budget, integrator: &Integrator, pilot: &Pilot) -> Self {
        let usual_gap = (GAP_DECAY_TIMES / -pilot.eigenvalue().re).min(GAP_MIXING_TIMES * pilot.mixing_time);
        let stationary_gap = given.stationary_gap.unwrap_or(usual_gap);
        let gap_cost = integrator.cost_of(stationary_gap);
        let affordable = budget.afford(budget.scaled(STATIONARY_POINTS), gap_cost / SIMULATION_SHARE);
        let for_boxes = given.boxes.map(|boxes| POINTS_PER_BOX * boxes);
        let needed = given.reference_points.max(given.training_points).max(for_boxes).unwrap_or(0);
        let stationary_points =
            given.stationary_points.unwrap_or(affordable.max(needed.min(MOST_DERIVED_POINTS)));
        let boxes = BOXES[integrator.model().dimension().min(BOXES.len()) - 1];
        // Off the plane that a conserved quantity holds the paths to, the eigenvalue is another.
        // Most of a stiff network's window holds mixtures that cannot occur, and paths from there take all the time.
        let model = integrator.model();
        let is_stiff_network =
            !model.rates.is_empty() && integrator.stepping.scheme.adapts() && model.dimension() > 2;
        let alpha = if model.conserved().is_empty() && !is_stiff_network { ALPHA } else { 1.0 };
        PointsPlan {
            alpha: given.alpha.unwrap_or(alpha),
            training_alpha: given.training_alpha.unwrap_or(alpha),
            evenness: given.evenness.unwrap_or(EVENNESS),
            stationary_points,
            stationary_gap,
            grid: given.grid.clone(),
            boxes: given.boxes.unwrap_or(budget.scaled(boxes)),
            training_points: given.training_points.unwrap_or(budget.scaled(TRAINING_POINTS)),
            reference_points: given
                .reference_points
                .unwrap_or(budget.scaled(REFERENCE_POINTS).min(stationary_points)),
        }
    }
}
