//! A plane through the space of states.

use serde::Deserialize;

use super::axes::{Axis, between, window};
use crate::model::{Boundary, State};

/// Points that are compared with each other to find a typical one.
const CANDIDATES: usize = 300;

/// The states along a picture's axes, and the values of all the others.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Slice {
    /// One index for a curve, or two for a map.
    pub axes: Vec<usize>,
    /// A point of the slice.
    pub through: Vec<f64>,
}

/// `a − b` as a share of the state's window, the short way round if it is periodic.
pub(super) fn offset(state: &State, a: f64, b: f64) -> f64 {
    let [low, high] = window(state);
    let share = (a - b) / (high - low);
    if state.boundary == Boundary::Periodic { share - share.round() } else { share }
}

/// Whether a path from `a` to `b` leaves the window at one end and comes back at the other.
#[cfg(any(test, target_arch = "wasm32"))]
pub(super) fn wraps(state: &State, a: f64, b: f64) -> bool {
    state.boundary == Boundary::Periodic && offset(state, a, b) * (a - b) < 0.0
}

pub(super) fn squared_distance(states: &[State], ignored: &[usize], a: &[f64], b: &[f64]) -> f64 {
    let terms = states.iter().zip(a).zip(b).enumerate().filter(|(axis, _)| !ignored.contains(axis));
    terms.map(|(_, ((state, &a), &b))| offset(state, a, b).powi(2)).sum()
}

/// The medoid of some of `points`: central, and unlike their mean a place where the paths really go.
pub(crate) fn typical<'a>(states: &[State], points: &'a [Vec<f64>]) -> Option<&'a Vec<f64>> {
    let some = || points.iter().step_by(points.len().div_ceil(CANDIDATES).max(1));
    let remoteness = |a: &[f64]| some().map(|b| squared_distance(states, &[], a, b).sqrt()).sum::<f64>();
    some().map(|point| (remoteness(point), point)).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

impl Slice {
    pub(super) fn fits(&self, states: &[State]) -> bool {
        self.through.len() == states.len() && self.axes.iter().all(|&axis| axis < states.len())
    }

    /// The nodes of a grid with `side` along each axis, the first axis fastest.
    pub(crate) fn nodes(&self, states: &[State], side: usize) -> Vec<Vec<f64>> {
        self.nodes_over(
            &self.axes.iter().map(|&axis| Axis::of_state(&states[axis])).collect::<Vec<_>>(),
            side,
        )
    }

    /// The same `over` other ranges than the windows.
    pub(super) fn nodes_over(&self, over: &[Axis], side: usize) -> Vec<Vec<f64>> {
        let node = |index: usize| {
            let mut point = self.through.clone();
            for ((&axis, along), place) in self.axes.iter().zip(over).zip(0..) {
                let step = index / side.pow(place) % side;
                point[axis] = between(along.range, step as f64 / (side - 1) as f64);
            }
            point
        };
        (0..side.pow(self.axes.len() as u32)).map(node).collect()
    }
}
