//! The networks' shape, and how long they train.

use super::tuning::{
    ADAM_ITERATIONS, DENSITY_DEPTH, DEPTH, FIRST_WIDTH, LAGGED_FROM, LAGGED_RETRY_FROM, MOST_FACTORS,
    POLISH_ITERATIONS,
};
use crate::method::budget::Budget;
use crate::method::integrator::Integrator;
use crate::method::operator::BackwardEquation;
use crate::method::pilot::Pilot;
use crate::solution::network::Shape;
use crate::solution::{Choices, ForwardData, Function};

/// See [`Choices`] for the meanings.
#[derive(Clone, Debug)]
pub struct TrainingPlan {
    pub budget: Budget,
    /// Of a complex function's first network.
    pub shape: Shape,
    pub forward_data: ForwardData,
    pub widens: bool,
    pub operator_lag: f64,
    /// The lag with which a poor Q goes on, if that may help.
    pub retry_lag: Option<f64>,
    pub operator_weight: f64,
    pub adam_iterations: usize,
    pub polish_iterations: usize,
    pub refine_eigenvalue: bool,
    /// The error of Q's data, if they are a sketch and not step 4's values.
    pub sketch_error: Option<f64>,
    /// Whether the polish turns strict as soon as λ is free, and not only when the audit asks for it.
    pub is_strict: bool,
}

impl TrainingPlan {
    /// The `given` choices, and the others as the pilot suggests.
    pub fn new(given: &Choices, budget: Budget, integrator: &Integrator, pilot: &Pilot) -> Self {
        let polish_iterations = given.polish_iterations.unwrap_or(POLISH_ITERATIONS);
        let (inputs, eigenvalue) = (pilot.frame.feature_count(), pilot.eigenvalue());
        // Only the polish trains on lagged rows.
        let stiffness = if polish_iterations > 0 { pilot.fast_rate / eigenvalue.norm() } else { 0.0 };
        let lag = BackwardEquation::usual_lag(eigenvalue, integrator, &budget);
        TrainingPlan {
            budget,
            shape: Shape {
                inputs,
                width: given.width.unwrap_or(FIRST_WIDTH),
                depth: given.depth.unwrap_or(DEPTH),
                outputs: 2,
                shortcut: given.shortcut.unwrap_or(true),
                squares: false,
                products: false,
            },
            forward_data: given.forward_data.unwrap_or(ForwardData::Paths),
            widens: given.width.is_none(),
            operator_weight: given.operator_weight.unwrap_or(1.0),
            adam_iterations: given.adam_iterations.unwrap_or(ADAM_ITERATIONS),
            polish_iterations,
            operator_lag: given.operator_lag.unwrap_or(if stiffness > LAGGED_FROM { lag } else { 0.0 }),
            retry_lag: (given.operator_lag.is_none()
                && (LAGGED_RETRY_FROM..=LAGGED_FROM).contains(&stiffness))
            .then_some(lag),
            refine_eigenvalue: given.refine_eigenvalue.unwrap_or(true),
            sketch_error: None,
            is_strict: false,
        }
    }

    /// The first network for a `function`.
    pub fn shape_for(&self, function: Function, is_real: bool) -> Shape {
        let shape = Shape { outputs: if is_real { 1 } else { 2 }, ..self.shape };
        match (function, self.forward_data) {
            (Function::P0, ForwardData::Paths) => Shape {
                depth: shape.depth.min(DENSITY_DEPTH),
                squares: true,
                products: shape.inputs <= MOST_FACTORS,
                ..shape
            },
            // A bounded network leaves the tails of P0 to the envelope.
            (Function::P0, ForwardData::Boxes) => Shape { shortcut: false, ..shape },
            _ => shape,
        }
    }
}
