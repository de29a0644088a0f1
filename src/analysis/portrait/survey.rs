//! The search for a model's fixed points and cycles, from its start and from across its window.

use super::{Fate, FixedPoint, Orbit, Portrait, Stability, rest};
use crate::method::noiseless::cycle::{Ending, Search};
use crate::method::noiseless::flow::{Flow, Place};
use crate::model::{Model, State};

/// The places across the window that Newton's method starts from, and those that paths do.
const GUESSES: usize = 64;
const FURTHER_STARTS: usize = 5;
/// With more states than this, most of the window is far from any state that makes sense.
const FEW_STATES: usize = 3;
/// Steps in one piece of the work, times the number of states.
const PIECE: usize = 64;
/// Places that are nearer than this, in windows, are one.
const SAME: f64 = 1e-5;
/// The steps of the path that sizes a missing window, and the room around that path.
const SIZING_STEPS: usize = 1500;
const MARGIN: f64 = 0.3;
/// The path from the start is drawn for so many periods, or else for at most so many steps.
const ORBIT: (f64, usize) = (5.0, 3000);

pub(crate) struct Survey {
    flow: Flow,
    /// Still to be tried, the next one last.
    guesses: Vec<Place>,
    starts: Vec<Place>,
    search: Option<Search>,
    fixed_points: Vec<FixedPoint>,
    cycles: Vec<Orbit>,
    fate: Option<Fate>,
}

impl Survey {
    /// `states` are the model's, with the windows and starts of a run if there is one.
    pub fn new(model: &Model, states: Vec<State>) -> Self {
        let flow = Flow::new(model, completed(model, states));
        let dimension = flow.states.len();
        let further = if dimension <= FEW_STATES { FURTHER_STARTS } else { 0 };
        Survey {
            guesses: spread(dimension).take(GUESSES).chain([flow.start()]).collect(),
            starts: spread(dimension).take(further).chain([flow.start()]).collect(),
            flow,
            search: None,
            fixed_points: Vec::new(),
            cycles: Vec::new(),
            fate: None,
        }
    }

    /// Does a piece of the work. The last gives the portrait.
    pub fn advance(&mut self) -> Option<Portrait> {
        if let Some(guess) = self.guesses.pop() {
            self.try_fixed_point(guess);
        } else if let Some(search) = &mut self.search {
            let ending = (0..PIECE / self.flow.states.len()).find_map(|_| search.advance(&mut self.flow))?;
            self.search = None;
            self.note(ending);
        } else if let Some(start) = self.starts.pop() {
            self.search = Some(Search::new(&mut self.flow, start));
        } else {
            let (fixed_points, cycles) = (self.fixed_points.clone(), self.cycles.clone());
            return Some(Portrait {
                states: self.flow.states.clone(),
                fixed_points,
                cycles,
                fate: self.fate?,
            });
        }
        None
    }

    fn try_fixed_point(&mut self, guess: Place) {
        if let Some(place) = rest::isolated(&mut self.flow, guess) {
            let stability = rest::stability(&mut self.flow, &place);
            self.add_fixed_point(&place, stability);
        }
    }

    fn add_fixed_point(&mut self, place: &Place, stability: Stability) {
        if !self.is_fixed(place) {
            self.fixed_points.push(FixedPoint { point: self.flow.point(place), stability });
        }
    }

    fn is_fixed(&self, place: &Place) -> bool {
        self.fixed_points.iter().any(|it| self.flow.distance(&self.flow.place(&it.point), place) < SAME)
    }

    fn note(&mut self, Ending { mut fate, place, cycle }: Ending) {
        let is_first = self.fate.is_none();
        match cycle {
            // A ring of saddles has no period. Only the steps' errors carry a path past them.
            Some(cycle) if cycle.points.iter().any(|point| self.is_fixed(&self.flow.place(point))) => {
                fate = Fate::Unsettled;
            }
            // Where every path closes, as in a frictionless spring, the start's stands for them all.
            Some(_) if !is_first && self.fixed_points.iter().any(|it| it.stability == Stability::Neutral) => {
            }
            Some(cycle) => {
                let is_new = |other: &Orbit| (other.duration() / cycle.duration() - 1.0).abs() > 10.0 * SAME;
                self.cycles.extend(self.cycles.iter().all(is_new).then_some(cycle));
            }
            None if fate == Fate::Rest => {
                self.try_fixed_point(place.clone());
                // Newton's method misses one at a wall, or on a line of them.
                if is_first {
                    self.add_fixed_point(&place, Stability::Stable);
                }
            }
            None => {}
        }
        // Further paths would take as long, to no more avail.
        if fate == Fate::Unsettled {
            self.starts.clear();
        }
        self.fate.get_or_insert(fate);
    }
}

/// The path from the start of a model that has this `portrait`.
pub(crate) fn orbit(model: &Model, portrait: &Portrait) -> Orbit {
    let mut flow = Flow::new(model, portrait.states.clone());
    let period = portrait.cycles.first().filter(|_| portrait.fate == Fate::Cycle).map(Orbit::duration);
    match period {
        Some(period) => flow.trace(flow.start(), ORBIT.0 * period, ORBIT.0 as usize * ORBIT.1),
        None => flow.trace(flow.start(), f64::INFINITY, ORBIT.1),
    }
}

/// Places that fill the unit cube evenly, however many are taken: multiples of one irrational vector.
fn spread(dimension: usize) -> impl Iterator<Item = Place> {
    let root = (0..32).fold(2.0, |root: f64, _| (1.0 + root).powf(1.0 / (dimension + 1) as f64));
    (1..).map(move |index| {
        Place::from_fn(dimension, |axis, _| (0.5 + f64::from(index) / root.powi(axis as i32 + 1)).fract())
    })
}

/// The states with a start each, and with a window round the path from there.
fn completed(model: &Model, mut states: Vec<State>) -> Vec<State> {
    let missing: Vec<usize> = (0..states.len()).filter(|&axis| states[axis].window.is_none()).collect();
    for state in &mut states {
        // The middle is too often a fixed point.
        let start =
            *state.start.get_or_insert(state.window.map_or(0.7, |[low, high]| 0.3 * low + 0.7 * high));
        let reach = start.abs().max(1.0);
        state.window.get_or_insert([start - reach, start + reach]);
    }
    if !missing.is_empty() {
        let mut flow = Flow::new(model, states.clone());
        let points = flow.trace(flow.start(), f64::INFINITY, SIZING_STEPS).points;
        for axis in missing {
            let values = || points.iter().map(|point| point[axis]);
            let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
            let room = MARGIN * (high - low);
            if room > SAME * high.abs() {
                states[axis].window = Some([low - room, high + room]);
            }
        }
    }
    states
}
