//! The model with one parameter a little lower and a little higher.

use super::tuning::PARAMETER_STEP;
use crate::model::{Boundary, Model, Parameter};
use crate::solution::Frame;

pub struct Variation {
    pub name: String,
    /// The lower and the higher, and the difference of their values.
    pub models: [Model; 2],
    pub step: f64,
}

impl Variation {
    /// Otherwise says why first-order theory does not hold for this parameter. `point` is a stationary one.
    pub fn new(
        model: &Model,
        parameter: &Parameter,
        frame: &Frame,
        point: &[f64],
    ) -> Result<Self, &'static str> {
        let Parameter { name, value, range, .. } = parameter;
        let size = if *value != 0.0 { value.abs() } else { range.map_or(1.0, |[low, high]| high - low) };
        // A value may lie at the end of those that make sense, as a noise of 0 does.
        let [(low, lower), (high, higher)] = [-1.0, 1.0].map(|side| {
            let moved = value + side * PARAMETER_STEP * size;
            let varied = model.with_parameters(&[(name.clone(), moved)].into());
            varied.map_or_else(|_| (*value, model.clone()), |varied| (moved, frame.sized(&varied)))
        });
        let ends = |model: &Model| -> Vec<_> {
            model
                .states
                .iter()
                .map(|state| state.window.filter(|_| state.boundary != Boundary::Open))
                .collect()
        };
        let totals = |model: &Model| -> Vec<_> {
            model
                .conserved()
                .iter()
                .flat_map(|sum| sum.states())
                .map(|it| (it, model.states[it].start))
                .collect()
        };
        let turns = reflections(&lower, point).into_iter().zip(reflections(&higher, point));
        let faults = [
            (low == high, "the model makes sense at no value nearby"),
            (ends(&lower) != ends(&higher), "it moves a wall or changes a period"),
            (
                turns.into_iter().any(|(a, b)| (a - b).abs() > 1e-9 * a.abs()),
                "it turns the reflection at a wall",
            ),
            ([&lower, &higher].iter().any(|it| totals(it) != totals(model)), "it changes a conserved sum"),
        ];
        match faults.into_iter().find(|(applies, _)| *applies) {
            Some((_, fault)) => Err(fault),
            None => Ok(Variation { name: name.clone(), models: [lower, higher], step: high - low }),
        }
    }
}

/// The direction in which each wall reflects, relative to its own state.
fn reflections(model: &Model, point: &[f64]) -> Vec<f64> {
    let walled = (0..model.dimension()).filter(|&state| model.states[state].boundary == Boundary::Reflecting);
    let direction = |state: usize| {
        let mut graph = model.graph.clone();
        let column = model.diffusion(&mut graph, state);
        let values = graph.scalar(&column).evaluate(point);
        values.iter().map(|value| value / values[state]).collect::<Vec<_>>()
    };
    walled.flat_map(direction).collect()
}
