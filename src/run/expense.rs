//! What would make a run long, as far as its settings and its model's size tell. It needs no simulation, so
//! the page can ask before it runs a link. docs/reference/limits.md has the rules.

use serde::Serialize;
use serde_json::{Value, json};

use crate::method::budget::Budget;
use crate::method::points::tuning::{BOXES, REFERENCE_POINTS, STATIONARY_POINTS, TRAINING_POINTS};
use crate::method::simulation::tuning::{BACKWARD_PATHS, FORWARD_PATHS, SLICES};
use crate::method::training::tuning::{DEPTH, FIRST_WIDTH, WIDENING};
use crate::model::Model;
use crate::solution::{Effort, Recipe, Settings};

/// Each mode costs about as much as the first.
const MOST_MODES: usize = 3;
/// A model with more states or operations than this takes much longer than the gallery's.
const MOST_STATES: usize = 6;
const MOST_OPERATIONS: usize = 1000;
/// Choices may together multiply the work of standard effort by this.
const MOST_TIMES_USUAL: f64 = 8.0;
/// Time steps between two slices in a typical run.
const USUAL_GAP: usize = 32;
/// Adam's iterations that take about as long as a typical polish.
const USUAL_ADAM_ITERATIONS: usize = 200;

/// One reason why a run would be long.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Expense {
    ThoroughEffort,
    Modes { count: usize },
    PaperRecipe,
    States { count: usize },
    Operations { count: usize },
    Choice { name: &'static str },
}

/// A short run has none. The `model` has the settings' parameters.
pub fn expenses(model: &Model, settings: &Settings) -> Vec<Expense> {
    let (states, operations, choices) = (model.dimension(), model.graph.size(), json!(settings.choices));
    let general = [
        (settings.effort == Effort::Thorough).then_some(Expense::ThoroughEffort),
        (settings.modes > MOST_MODES).then_some(Expense::Modes { count: settings.modes }),
        (settings.recipe == Recipe::Paper).then_some(Expense::PaperRecipe),
        (states > MOST_STATES).then_some(Expense::States { count: states }),
        (operations > MOST_OPERATIONS).then_some(Expense::Operations { count: operations }),
    ];
    // What a time or a scheme costs is known only once the pilot has found the model's own time scales.
    let times = ["scheme", "time_step", "tolerance", "stationary_gap", "operator_lag"]
        .into_iter()
        .filter(|&name| !choices[name].is_null());
    let chosen = times.chain(heavy_choices(&choices)).map(|name| Expense::Choice { name });
    general.into_iter().flatten().chain(chosen).collect()
}

/// The choices that multiply the work, if together they do so too many times.
fn heavy_choices(choices: &Value) -> Vec<&'static str> {
    // Each with what standard effort takes by itself, and the power of it that the work goes as.
    let usual = [
        ("stationary_points", STATIONARY_POINTS as f64, 1),
        ("boxes", BOXES[BOXES.len() - 1] as f64, 1),
        ("training_points", TRAINING_POINTS as f64, 1),
        ("reference_points", REFERENCE_POINTS as f64, 1),
        ("forward_paths", FORWARD_PATHS[0] as f64, 1),
        ("forward_gap", USUAL_GAP as f64, 1),
        ("forward_slices", SLICES[1], 1),
        ("backward_paths", BACKWARD_PATHS[0] as f64, 1),
        ("backward_gap", USUAL_GAP as f64, 1),
        ("backward_slices", SLICES[1], 1),
        ("width", (FIRST_WIDTH + WIDENING) as f64, 2),
        ("depth", DEPTH as f64, 1),
        ("adam_iterations", USUAL_ADAM_ITERATIONS as f64, 1),
        ("aim", Budget::of(Effort::Standard).aim, -1),
    ];
    let factors = usual
        .map(|(name, usual, power)| (name, (choices[name].as_f64().unwrap_or(usual) / usual).powi(power)));
    let raised = factors.into_iter().filter(|&(_, factor)| factor > 1.0);
    let together: f64 = raised.clone().map(|(_, factor)| factor).product();
    raised.map(|(name, _)| name).filter(|_| together > MOST_TIMES_USUAL).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(settings: Value) -> Vec<Expense> {
        expenses(&Model::parse("dx = -x dt + dW").unwrap(), &serde_json::from_value(settings).unwrap())
    }

    #[test]
    fn choices_count_by_their_product_and_a_smaller_one_excuses_nothing() {
        let named =
            |names: &[&'static str]| names.iter().map(|&name| Expense::Choice { name }).collect::<Vec<_>>();
        assert_eq!(of(json!({ "choices": { "width": 24 } })), []);
        assert_eq!(
            of(json!({ "choices": { "width": 24, "aim": 0.004, "depth": 1 } })),
            named(&["width", "aim"])
        );
        assert_eq!(of(json!({ "choices": { "time_step": 0.1 } })), named(&["time_step"]));
        assert_eq!(
            of(json!({ "modes": 4, "effort": "thorough" })),
            [Expense::ThoroughEffort, Expense::Modes { count: 4 }]
        );
    }
}
