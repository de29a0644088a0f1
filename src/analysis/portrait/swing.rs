//! Where a model goes from its start without noise, whatever the sizes of its states.

use super::cycle::Search;
use super::flow::{Flow, Place};
use super::{Fate, Orbit};
use crate::model::{Boundary, Model};

/// The path is followed in legs. After each, the states are measured afresh against their ranges in it.
const LEGS: usize = 5;
const LEG_STEPS: usize = 600;
/// Steps times the square of the number of states: large models take fewer steps, and no longer.
const SEARCH_WORK: usize = 1_500_000;
/// Moves the start off an equilibrium, as a share of each state's size.
const NUDGE: f64 = 0.01;
/// A range counts as at least this share of the state's size.
const NARROWEST: f64 = 1e-2;
/// A path that grows by this factor has run away.
const RUNAWAY: f64 = 1e9;
/// The steps of the stretch that stands for a motion that never repeats.
const STRETCH_STEPS: usize = 3000;

pub struct Swing {
    /// In windows that fit the motion.
    pub flow: Flow,
    pub fate: Fate,
    /// The points on the way from the start.
    pub approach: Vec<Vec<f64>>,
    /// One lap of the cycle, a stretch of a motion that never repeats, or the point of rest.
    pub orbit: Orbit,
}

impl Swing {
    pub fn of(model: &Model) -> Swing {
        let given: Vec<f64> = model.states.iter().map(|it| it.start.unwrap_or(0.0)).collect();
        // A state that starts at 0 is taken to be as small as the others, if they are small.
        let usual = given.iter().map(|x| x.abs()).filter(|&size| size > 0.0).fold(1.0, f64::min);
        let mut sizes: Vec<f64> = given.iter().map(|&x| if x == 0.0 { usual } else { x.abs() }).collect();
        let nudged = |axis: usize| given[axis] + NUDGE * sizes[axis] / (1.0 + axis as f64).sqrt();
        let (mut approach, mut states) =
            (vec![(0..given.len()).map(nudged).collect::<Vec<_>>()], model.states.clone());
        let mut fitted = |centre: &[f64], sizes: &[f64]| {
            for (axis, state) in states.iter_mut().enumerate().filter(|it| it.1.boundary == Boundary::Open) {
                state.window = Some([centre[axis], centre[axis] + sizes[axis]]);
            }
            Flow::new(model, states.clone())
        };
        let mut flow = fitted(&approach[0], &sizes);
        for _ in 0..LEGS {
            let start = flow.confined(&flow.place(&approach[approach.len() - 1]));
            let leg = flow.trace(start, f64::INFINITY, LEG_STEPS).points;
            for (axis, size) in sizes.iter_mut().enumerate() {
                let [low, high] = range(&leg, axis);
                let own = (high - low).max(NARROWEST * low.abs().max(high.abs()));
                // One that dies away keeps a size.
                *size = own.max(NARROWEST * *size);
            }
            flow = fitted(&leg[leg.len() - 1], &sizes);
            approach.extend(leg);
        }
        let last = &approach[approach.len() - 1];
        let start = flow.place(last);
        let (fate, orbit) =
            if last.iter().zip(&given).all(|(x, from)| x.abs() < RUNAWAY * from.abs().max(1.0)) {
                settle(&mut flow, start)
            } else {
                (Fate::Escape, flow.trace(start, 0.0, 0))
            };
        Swing { flow, fate, approach, orbit }
    }

    pub fn is_sustained(&self) -> bool {
        matches!(self.fate, Fate::Cycle | Fate::Unsettled)
    }

    /// The lowest and the highest value of a state, once the start is forgotten.
    pub fn range(&self, axis: usize) -> [f64; 2] {
        range(&self.orbit.points, axis)
    }

    /// The mean over time of a function of the point.
    pub fn mean(&self, mut of: impl FnMut(&[f64]) -> f64) -> f64 {
        let Orbit { times, points } = &self.orbit;
        if points.len() == 1 {
            return of(&points[0]);
        }
        let weight = |at: usize| times[(at + 1).min(times.len() - 1)] - times[at.saturating_sub(1)];
        (0..points.len()).map(|at| weight(at) * of(&points[at])).sum::<f64>() / (2.0 * self.orbit.duration())
    }
}

fn settle(flow: &mut Flow, start: Place) -> (Fate, Orbit) {
    let (steps, mut search) = (SEARCH_WORK / start.len().pow(2), Search::new(flow, start.clone()));
    match (0..steps).find_map(|_| search.advance(flow)) {
        Some(ending) if ending.fate != Fate::Unsettled => {
            (ending.fate, ending.cycle.unwrap_or_else(|| flow.trace(ending.place, 0.0, 0)))
        }
        ending => {
            let from = ending.map_or(start, |ending| ending.place);
            (Fate::Unsettled, flow.trace(from, f64::INFINITY, STRETCH_STEPS.min(steps)))
        }
    }
}

pub fn range(points: &[Vec<f64>], axis: usize) -> [f64; 2] {
    points
        .iter()
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| [low.min(it[axis]), high.max(it[axis])])
}
