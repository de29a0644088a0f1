//! Refuses settings that cannot be meant, before any work is done.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::method::simulation::tuning::{FEWEST_SLICES, MOST_SLICES};
use crate::model::{Boundary, Model};
use crate::solution::{Choices, Observable, RunError, Settings, Start};

/// The pilot resolves about this many modes of a typical model.
const MOST_MODES: usize = 12;
/// The polish keeps two matrices of this many weights squared.
const MOST_POLISHED_WEIGHTS: usize = 6000;
/// Time steps in a decay time or a gap. The pilot gives up on a model long before it needs as many.
const MOST_STEPS_IN_A_ROW: f64 = 2e6;

fn within<T: PartialOrd + Display>(
    name: &'static str,
    value: Option<T>,
    range: RangeInclusive<T>,
) -> Result<(), RunError> {
    match value.filter(|value| !range.contains(value)) {
        Some(value) => {
            Err(RunError::setting(name, format!("from {} to {}, not {value}", range.start(), range.end())))
        }
        None => Ok(()),
    }
}

fn is_positive(value: &f64) -> bool {
    (1e-30..1e30).contains(value)
}

fn is_range([low, high]: &[f64; 2]) -> bool {
    is_positive(&(high - low)) && (*low as f32) < *high as f32
}

/// The model with the settings' parameters, windows and start.
pub fn apply(model: &Model, settings: &Settings) -> Result<Model, RunError> {
    let (mut model, choices) = (model.with_parameters(&settings.set)?, &settings.choices);
    within("modes", Some(settings.modes), 1..=MOST_MODES)?;
    numbers(choices)?;
    lists(choices, model.dimension())?;
    for (index, state) in model.states.iter_mut().enumerate() {
        let window = choices.window.as_ref().map(|window| window[index]).or(state.window);
        if state.boundary != Boundary::Open && window != state.window {
            return Err(RunError::setting(
                "window",
                format!("the model's own for {}, which has walls or a period", state.name),
            ));
        }
        (state.window, state.start) =
            (window, choices.start.as_ref().map(|start| start[index]).or(state.start));
        if state
            .ends(Boundary::Reflecting)
            .zip(state.start)
            .is_some_and(|([low, high], start)| start < low || start > high)
        {
            return Err(RunError::setting("start", format!("between the walls of {}", state.name)));
        }
    }
    Ok(model)
}

fn numbers(choices: &Choices) -> Result<(), RunError> {
    for (name, value) in [("time_step", choices.time_step), ("stationary_gap", choices.stationary_gap)] {
        if value.is_some_and(|value| !is_positive(&value)) {
            return Err(RunError::setting(name, "a positive time"));
        }
    }
    within("alpha", choices.alpha, 0.0..=1.0)?;
    within("evenness", choices.evenness, 0.0..=1.0)?;
    within("training_alpha", choices.training_alpha, 0.0..=1.0)?;
    within("operator_weight", choices.operator_weight, 0.0..=1000.0)?;
    within("tolerance", choices.tolerance, 1e-7..=0.1)?;
    within("operator_lag", choices.operator_lag, 0.0..=1e30)?;
    within("aim", choices.aim, 1e-5..=1.0)?;
    let counts = [
        ("stationary_points", choices.stationary_points, 1024..=4_000_000),
        ("boxes", choices.boxes, 16..=1_000_000),
        ("training_points", choices.training_points, 16..=1_000_000),
        ("reference_points", choices.reference_points, 64..=2_000_000),
        ("forward_paths", choices.forward_paths, 1..=1_000_000_000),
        ("backward_paths", choices.backward_paths, 1..=1_000_000),
        ("forward_gap", choices.forward_gap, 1..=1_000_000),
        ("backward_gap", choices.backward_gap, 1..=1_000_000),
        ("forward_slices", choices.forward_slices, FEWEST_SLICES..=MOST_SLICES),
        ("backward_slices", choices.backward_slices, FEWEST_SLICES..=MOST_SLICES),
        ("fitted_modes", choices.fitted_modes, 1..=MOST_MODES),
        ("width", choices.width, 1..=256),
        ("depth", choices.depth, 1..=16),
        ("adam_iterations", choices.adam_iterations, 0..=10_000_000),
        ("polish_iterations", choices.polish_iterations, 0..=10_000),
    ];
    counts.into_iter().try_for_each(|(name, value, range)| within(name, value, range))
}

fn lists(choices: &Choices, states: usize) -> Result<(), RunError> {
    fn each<T>(
        name: &'static str,
        list: Option<&Vec<T>>,
        states: usize,
        what: &str,
        test: fn(&T) -> bool,
    ) -> Result<(), RunError> {
        match list {
            Some(list) if list.len() != states || !list.iter().all(test) => {
                Err(RunError::setting(name, format!("a list of {what} for each of the {states} states")))
            }
            _ => Ok(()),
        }
    }
    let (range, positive) = ("one rising [low, high]", "one positive number");
    each("window", choices.window.as_ref(), states, range, is_range)?;
    each("start", choices.start.as_ref(), states, "one number", |value| value.abs() < 1e30)?;
    each("scales", choices.scales.as_ref(), states, positive, is_positive)?;
    each("grid", choices.grid.as_ref(), states, "one count from 1 to a million", |count| {
        (1..=1_000_000).contains(count)
    })?;
    if let Some(Observable::Box(ranges)) = &choices.observable {
        each("observable", Some(ranges), states, range, is_range)?;
    }
    match &choices.forward_start {
        Some(Start::Normal(deviations)) => {
            each("forward_start", Some(deviations), states, positive, is_positive)
        }
        Some(Start::Uniform(ranges)) => each("forward_start", Some(ranges), states, range, is_range),
        _ => Ok(()),
    }
}

/// Checks a chosen scale against the pilot's. Further off, the networks' single precision overflows.
pub fn scale(chosen: f64, measured: f64) -> Result<f64, RunError> {
    const FARTHEST: f64 = 1e12;
    if (measured / FARTHEST..=measured * FARTHEST).contains(&chosen) {
        return Ok(chosen);
    }
    Err(RunError::setting(
        "scales",
        format!("within a factor of {FARTHEST:e} of each state's spread, here {measured:.1e}"),
    ))
}

/// Checks that paths can be followed for as long as a mode with this decay `rate` lasts.
pub fn time_step(step: f64, rate: f64) -> Result<(), RunError> {
    let least = 1.0 / (rate.abs() * MOST_STEPS_IN_A_ROW);
    if step >= least {
        return Ok(());
    }
    Err(RunError::setting("time_step", format!("at least {least:.1e}, or a decay time takes too many steps")))
}

/// Checks that something is left of a mode with this decay `rate` after the lag.
pub fn operator_lag(lag: f64, rate: f64) -> Result<(), RunError> {
    let most = 1.0 / rate.abs();
    if lag <= most {
        return Ok(());
    }
    Err(RunError::setting("operator_lag", format!("at most {most:.1e}, the decay time of λ1")))
}

/// Checks the time between two stationary points.
pub fn stationary_gap(gap: f64, step: f64) -> Result<(), RunError> {
    let most = step * MOST_STEPS_IN_A_ROW;
    if gap <= most {
        return Ok(());
    }
    Err(RunError::setting("stationary_gap", format!("at most {most:.1e}, or it takes too many steps")))
}

/// Checks the size of a network that will be polished.
pub fn polished(weights: usize) -> Result<(), RunError> {
    if weights <= MOST_POLISHED_WEIGHTS {
        return Ok(());
    }
    Err(RunError::setting(
        "width",
        format!(
            "smaller: the polish takes {MOST_POLISHED_WEIGHTS} weights, not {weights}. Or set polish_iterations to 0"
        ),
    ))
}
