//! The equations without noise, solved in double precision.
//!
//! A step extrapolates the linearly implicit Euler method (Deuflhard, SIAM Review 27, 505, 1985), so one method
//! serves stiff models too.

use nalgebra::{DMatrix, DVector};

use super::Orbit;
use crate::model::graph::Scalar;
use crate::model::{Boundary, Model, State};

/// A place in the unit cube that stands for the window.
pub type Place = DVector<f64>;

/// A path that is so many windows away has escaped.
const FAR: f64 = 1e6;
/// A path is at rest after so many steps in a row that each move it less than this, though they grow.
const STILL: (usize, f64) = (12, 1e-10);
/// The factors by which a step may change, and the tries that one gets.
const CHANGE: [f64; 2] = [0.1, 4.0];
const TRIES: usize = 40;

/// How closely a path is followed.
#[derive(Clone, Copy)]
pub struct Care {
    pub order: usize,
    /// The error of one step, and the farthest that it may go, in windows.
    pub tolerance: f64,
    pub stride: f64,
}

/// A low order takes steps that are short enough to be joined by lines.
const DRAWING: Care = Care { order: 4, tolerance: 1e-8, stride: 0.02 };
/// Points of an orbit that are nearer than this in space, and in time as a share of all, are not both kept.
const FINEST: f64 = 2e-3;

pub struct Flow {
    /// Each has a window.
    pub states: Vec<State>,
    drift: Scalar,
    /// The Jacobian, a column at a time.
    slopes: Scalar,
}

impl Flow {
    pub fn new(model: &Model, states: Vec<State>) -> Self {
        let (mut graph, drift) = (model.graph.clone(), &model.written_drift);
        let slopes: Vec<_> = (0..states.len()).flat_map(|input| graph.partial(drift, input)).collect();
        Flow { states, drift: graph.scalar(drift), slopes: graph.scalar(&slopes) }
    }

    /// The lower end of a state's window, and its width.
    pub fn side(&self, axis: usize) -> (f64, f64) {
        self.states[axis].window.map_or((0.0, 1.0), |[low, high]| (low, high - low))
    }

    pub fn place(&self, point: &[f64]) -> Place {
        Place::from_fn(self.states.len(), |axis, _| (point[axis] - self.side(axis).0) / self.side(axis).1)
    }

    pub fn point(&self, place: &Place) -> Vec<f64> {
        place.iter().enumerate().map(|(axis, share)| self.side(axis).0 + share * self.side(axis).1).collect()
    }

    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn start(&self) -> Place {
        self.place(&self.states.iter().map(|state| state.start.unwrap_or(0.0)).collect::<Vec<_>>())
    }

    pub fn is_periodic(&self, axis: usize) -> bool {
        self.states[axis].boundary == Boundary::Periodic
    }

    /// `a − b` along one state, the short way round.
    pub fn gap(&self, axis: usize, a: f64, b: f64) -> f64 {
        if self.is_periodic(axis) { a - b - (a - b).round() } else { a - b }
    }

    pub fn distance(&self, a: &Place, b: &Place) -> f64 {
        (0..a.len()).map(|axis| self.gap(axis, a[axis], b[axis]).abs()).fold(0.0, f64::max)
    }

    /// Between the walls, and wrapped.
    pub fn confined(&self, place: &Place) -> Place {
        place.map_with_location(|axis, _, share| match self.states[axis].boundary {
            Boundary::Open => share,
            Boundary::Reflecting => share.clamp(0.0, 1.0),
            Boundary::Periodic => share.rem_euclid(1.0),
        })
    }

    /// The drift as it is written, whatever the walls do to it.
    pub fn drift(&mut self, place: &Place) -> Place {
        let values = self.drift.evaluate(&self.point(&self.confined(place)));
        Place::from_fn(values.len(), |axis, _| values[axis] / self.side(axis).1)
    }

    /// Without noise nothing bounces: a path slides along the wall that it is driven into. This is 0 for a state
    /// that a wall holds, and 1 for the others.
    fn freedom(&self, place: &Place, drift: &Place) -> Place {
        drift.map_with_location(|axis, _, speed| {
            let is_outwards = if speed > 0.0 { place[axis] >= 1.0 } else { place[axis] <= 0.0 };
            f64::from(!is_outwards || self.states[axis].boundary != Boundary::Reflecting)
        })
    }

    /// An entry that is not finite, as at the foot of a root, is 0. A step keeps its order with any matrix.
    pub fn jacobian(&mut self, place: &Place) -> DMatrix<f64> {
        let (slopes, size) = (self.slopes.evaluate(&self.point(&self.confined(place))), place.len());
        DMatrix::from_fn(size, size, |row, column| {
            let slope = slopes[column * size + row] * self.side(column).1 / self.side(row).1;
            if slope.is_finite() { slope } else { 0.0 }
        })
    }

    /// How far a step of this `length` moves, and an estimate of its error.
    pub fn step(&mut self, from: &Place, length: f64, order: usize) -> Option<(Place, f64)> {
        let (drift, size) = (self.drift(from), from.len());
        let free = self.freedom(from, &drift);
        let (first, mut jacobian) = (drift.component_mul(&free), self.jacobian(from));
        jacobian.column_iter_mut().for_each(|mut column| column.component_mul_assign(&free));
        let mut table: Vec<Place> = Vec::new();
        for parts in 1..=order {
            let part = length / parts as f64;
            let factors = (DMatrix::identity(size, size) - &jacobian * part).lu();
            let mut moved = factors.solve(&(&first * part))?;
            for _ in 1..parts {
                moved += factors.solve(&(self.drift(&(from + &moved)).component_mul(&free) * part))?;
            }
            for (back, entry) in (1..).zip(&mut table) {
                let better = &moved + (&moved - &*entry) * ((parts - back) as f64 / back as f64);
                *entry = std::mem::replace(&mut moved, better);
            }
            table.push(moved);
        }
        let (best, next) = (table.pop()?, table.pop()?);
        let error = (&best - next).norm();
        error.is_finite().then_some((best, error))
    }

    /// The path from `start`, until `duration`, until it stops, or for so many `steps`.
    pub fn trace(&mut self, start: Place, duration: f64, steps: usize) -> Orbit {
        let (mut path, mut orbit) = (Path::new(self, start, DRAWING), Orbit::default());
        let mut kept = (f64::NEG_INFINITY, path.place.clone());
        for step in 0..=steps {
            let is_last = step == steps || path.time >= duration;
            let is_apart =
                self.distance(&path.place, &kept.1) > FINEST || path.time - kept.0 > FINEST * duration;
            if step == 0 || is_last || is_apart {
                kept = (path.time, path.place.clone());
                orbit.times.push(path.time);
                orbit.points.push(self.point(&path.place));
            }
            path.length = path.length.min(duration - path.time);
            if is_last || path.advance(self).is_err() {
                break;
            }
        }
        orbit
    }
}

/// Why a path goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Rest,
    Escape,
}

/// One step that a path took. Its end is not yet wrapped.
pub struct Stride {
    pub from: Place,
    pub moved: Place,
    pub time: f64,
    pub length: f64,
}

pub struct Path {
    pub place: Place,
    pub time: f64,
    pub care: Care,
    /// That of the next step.
    length: f64,
    still: usize,
}

impl Path {
    pub fn new(flow: &mut Flow, place: Place, care: Care) -> Self {
        let rate = flow.jacobian(&place).norm() + flow.drift(&place).norm();
        Path { place, time: 0.0, care, length: if rate > 0.0 { 0.1 / rate } else { 1.0 }, still: 0 }
    }

    pub fn advance(&mut self, flow: &mut Flow) -> Result<Stride, Halt> {
        let Care { order, tolerance, stride } = self.care;
        let size = self.place.amax().max(1.0);
        if self.still >= STILL.0 || size > FAR {
            return Err(if size > FAR { Halt::Escape } else { Halt::Rest });
        }
        for _ in 0..TRIES {
            let (length, step) = (self.length, flow.step(&self.place, self.length, order));
            let room = step.as_ref().map_or(0.0, |(moved, error)| {
                (size * tolerance / error).powf(1.0 / order as f64).min(size * stride / moved.amax())
            });
            self.length *= (0.85 * room).clamp(CHANGE[0], CHANGE[1]);
            if let Some((moved, _)) = step.filter(|_| room >= 1.0) {
                let end = flow.confined(&(&self.place + &moved));
                let (from, time) = (std::mem::replace(&mut self.place, end), self.time);
                self.still = if flow.distance(&from, &self.place) < STILL.1 { self.still + 1 } else { 0 };
                self.time += length;
                return Ok(Stride { from, moved, time, length });
            }
        }
        // The drift has no value just ahead.
        Err(Halt::Escape)
    }
}
