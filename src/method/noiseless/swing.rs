//! Where a model goes from its start without noise, whatever the sizes of its states.

use super::cycle::Search;
use super::flow::{Flow, Place};
use super::{Fate, Orbit};
use crate::model::{Boundary, Model, State};
use crate::numeric::cloud::{Cloud, narrow};
use crate::numeric::statistics::{position_of_largest, quantiles};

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
const STRETCH_STEPS: usize = 5000;
/// A path that returns this near, in windows, is taken to be on a cycle.
const NEARLY_CLOSED: f64 = 0.01;
/// A point counts as visited up to this share of the stationary points' range beyond that range.
const NEAR_VISITED: f64 = 0.25;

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
    /// A path that ends at rest is tried again from just beside the start, which may be a balance that is unstable.
    pub fn of(model: &Model) -> Swing {
        let exact = Swing::nudged(model, 0.0);
        match Some(exact.fate).filter(|&fate| fate == Fate::Rest).map(|_| Swing::nudged(model, NUDGE)) {
            Some(beside) if beside.fate != Fate::Escape => Swing { approach: exact.approach, ..beside },
            _ => exact,
        }
    }

    fn nudged(model: &Model, share: f64) -> Swing {
        let given: Vec<f64> = model.states.iter().map(|it| it.start.unwrap_or(0.0)).collect();
        // A state that starts at 0 is taken to be as small as the others, if they are small.
        let usual = given.iter().map(|x| x.abs()).filter(|&size| size > 0.0).fold(1.0, f64::min);
        let mut sizes: Vec<f64> = given.iter().map(|&x| if x == 0.0 { usual } else { x.abs() }).collect();
        // Towards zero, lest it overdraw a conserved total.
        let nudge = |axis: usize| if given[axis] == 0.0 { share * usual } else { -given[axis] };
        let nudged = |axis: usize| given[axis] + share * nudge(axis) / (1.0 + axis as f64).sqrt();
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

    /// So many points of the orbit, at equal times apart.
    pub fn spread(&self, count: usize) -> Cloud {
        let Orbit { times, points } = &self.orbit;
        let point = |index: usize| {
            let time = self.orbit.duration() * index as f64 / count as f64;
            narrow(&points[times.partition_point(|&own| own < time)])
        };
        Cloud::from_points(points[0].len(), (0..count).map(point))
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

/// The period of the cycle that the model's start leads to without noise, if the `stationary` points keep away from it.
pub fn unvisited_cycle(model: &Model, stationary: &Cloud) -> Option<f64> {
    let start: Vec<f64> = model.states.iter().map(|state| state.start).collect::<Option<_>>()?;
    let reach = |(axis, state): (usize, &State)| {
        let [low, high] = quantiles(stationary.coordinate(axis), [0.0, 1.0]);
        // A state that dies away has no size but that of its start.
        let size = low.abs().max(high.abs()).max(start[axis].abs());
        let margin = (NEAR_VISITED * (high - low)).max(NARROWEST * size);
        if state.boundary == Boundary::Periodic { f64::MIN..=f64::MAX } else { low - margin..=high + margin }
    };
    let reach: Vec<_> = model.states.iter().enumerate().map(reach).collect();
    let is_away = |point: &[f64]| point.iter().zip(&reach).any(|(value, reach)| !reach.contains(value));
    let swing = is_away(&start).then(|| Swing::of(model)).filter(|swing| swing.fate == Fate::Cycle)?;
    (swing.mean(|point| f64::from(is_away(point))) > 0.5).then(|| swing.orbit.duration())
}

fn settle(flow: &mut Flow, start: Place) -> (Fate, Orbit) {
    let (steps, mut search) = (SEARCH_WORK / start.len().pow(2), Search::new(flow, start.clone()));
    match (0..steps).find_map(|_| search.advance(flow)) {
        Some(ending) if ending.fate != Fate::Unsettled => {
            (ending.fate, ending.cycle.unwrap_or_else(|| flow.trace(ending.place, 0.0, 0)))
        }
        ending => {
            let from = ending.map_or(start, |ending| ending.place);
            let stretch = flow.trace(from, f64::INFINITY, STRETCH_STEPS.min(steps));
            match near_period(flow, &stretch) {
                Some(period) => {
                    let end = flow.place(&stretch.points[stretch.points.len() - 1]);
                    (Fate::Cycle, flow.trace(end, period, STRETCH_STEPS))
                }
                None => (Fate::Unsettled, stretch),
            }
        }
    }
}

/// The period of a path that has all but closed, as it does while some state is slow to settle: the time since it
/// last rose through the middle of its widest state at nearly the same place.
fn near_period(flow: &Flow, Orbit { times, points }: &Orbit) -> Option<f64> {
    let width = |axis: usize| (range(points, axis)[1] - range(points, axis)[0]) / flow.side(axis).1;
    let axis = position_of_largest((0..flow.states.len()).map(width));
    let middle = range(points, axis).iter().sum::<f64>() / 2.0;
    let crossing = |at: usize| {
        let (before, after) = (&points[at - 1], &points[at]);
        let share = (middle - before[axis]) / (after[axis] - before[axis]);
        let time = times[at - 1] + share * (times[at] - times[at - 1]);
        (before[axis] < middle && middle <= after[axis])
            .then(|| (time, flow.place(before).lerp(&flow.place(after), share)))
    };
    let mut crossings = (1..points.len()).rev().filter_map(crossing);
    let (now, place) = crossings.next()?;
    crossings.find(|earlier| flow.distance(&earlier.1, &place) < NEARLY_CLOSED).map(|(then, _)| now - then)
}

pub fn range(points: &[Vec<f64>], axis: usize) -> [f64; 2] {
    points
        .iter()
        .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| [low.min(it[axis]), high.max(it[axis])])
}
