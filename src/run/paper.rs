//! The published procedure, as choices: a reference box, one start, one damped sine, a plain
//! network, and Alternating Adam alone.

use num_complex::Complex64;

use crate::method::budget::Budget;
use crate::method::pilot::Pilot;
use crate::numeric::statistics::position_of_largest;
use crate::solution::{Choices, ForwardData, Observable, Start};

/// The forward paths start in one box of a grid with this many across, as in the paper's first example.
const START_BOXES: f64 = 200.0;

/// The user's choices, with the paper's where the user has none.
pub fn complete(given: Choices, pilot: &Pilot, budget: &Budget) -> Choices {
    let window = pilot.window();
    let around = |(state, [low, high]): (&crate::model::State, &[f64; 2])| {
        [-0.5, 0.5].map(|side| state.start.unwrap_or(*low) + side * (high - low) / START_BOXES)
    };
    let start = pilot.states.iter().zip(&window).map(around).collect();
    Choices {
        observable: given.observable.or_else(|| Some(Observable::Box(reference_box(pilot, window)))),
        forward_start: given.forward_start.or(Some(Start::Uniform(start))),
        training_alpha: given.training_alpha.or(Some(0.0)),
        evenness: given.evenness.or(Some(0.0)),
        fitted_modes: given.fitted_modes.or(Some(1)),
        forward_data: given.forward_data.or(Some(ForwardData::Boxes)),
        width: given.width.or(Some(32)),
        depth: given.depth.or(Some(3)),
        shortcut: given.shortcut.or(Some(false)),
        adam_iterations: given.adam_iterations.or(Some(budget.scaled(budget.scaled(3000)))),
        polish_iterations: given.polish_iterations.or(Some(0)),
        refine_eigenvalue: given.refine_eigenvalue.or(Some(false)),
        ..given
    }
}

/// The window, cut at the mean of whichever state then shows the most of mode 1.
fn reference_box(pilot: &Pilot, mut window: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let ratio = pilot.first_mode().h(&pilot.ensemble);
    let strength = |state: usize| {
        let below = pilot
            .ensemble
            .coordinate(state)
            .zip(&ratio)
            .filter(|(value, _)| *value < pilot.frame.axes[state].centre);
        below.map(|(_, ratio)| ratio).sum::<Complex64>().norm()
    };
    let state = position_of_largest((0..window.len()).map(strength));
    let (axis, [low, _]) = (pilot.frame.axes[state], window[state]);
    window[state] = [low.min(axis.centre - axis.scale), axis.centre];
    window
}
