//! Follows one path until it repeats itself, by watching where it crosses a plane.

use super::flow::{Care, Flow, Halt, Path, Place, Stride};
use super::{Fate, Orbit};

const CARE: Care = Care { order: 6, tolerance: 1e-10, stride: 0.1 };
/// The steps of the first round, and of the last. Each has twice as many as the one before, and a plane of its own.
const ROUNDS: [usize; 2] = [100, 6400];
/// A path has closed when two crossings are this near, as a share of its size.
const CLOSED: f64 = 1e-6;
/// A nearer return that is only this good is the true period: the path closes in from alternate sides.
const NEARLY_CLOSED: f64 = 1e-3;
/// A smaller loop, in windows, is lost in the error of the steps.
const SMALLEST: f64 = 1e-4;
/// The most steps in the drawing of a lap.
const LAP_STEPS: usize = 20_000;

/// A plane across one state, which is crossed in the direction of `sign`.
#[derive(Clone, Copy)]
pub struct Section {
    axis: usize,
    level: f64,
    sign: f64,
}

/// A time and a place.
pub type Crossing = (f64, Place);

impl Section {
    /// The plane through `place` that the flow crosses most steeply.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn through(flow: &mut Flow, place: &Place) -> Self {
        let velocity = flow.drift(place);
        let axis = velocity.iamax();
        Section { axis, level: place[axis], sign: velocity[axis].signum() }
    }

    /// Where `stride` crosses, if it does. Newton's method finds the part of the step that ends on the plane.
    pub fn crossing(&self, flow: &mut Flow, stride: &Stride, order: usize) -> Option<Crossing> {
        let Section { axis, level, sign } = *self;
        let short = -flow.gap(axis, stride.from[axis], level);
        if sign * short <= 0.0 || sign * (stride.moved[axis] - short) < 0.0 {
            return None;
        }
        let (mut length, mut moved) = (stride.length * short / stride.moved[axis], stride.moved.clone());
        for _ in 0..order {
            moved = flow.step(&stride.from, length, order)?.0;
            let speed = flow.drift(&(&stride.from + &moved))[axis];
            length = (length - (moved[axis] - short) / speed).max(0.0).min(stride.length);
        }
        Some((stride.time + length, flow.confined(&(&stride.from + moved))))
    }
}

/// What a path has done since its round began. Periodic states are not wrapped here.
struct Round {
    steps: usize,
    first: Place,
    last: Place,
    low: Place,
    high: Place,
    crossings: Vec<Crossing>,
}

impl Round {
    fn new(place: &Place) -> Self {
        let [first, last, low, high] = [(); 4].map(|()| place.clone());
        Round { steps: 0, first, last, low, high, crossings: Vec::new() }
    }

    fn add(&mut self, moved: &Place) {
        self.last += moved;
        (self.steps, self.low, self.high) =
            (self.steps + 1, self.low.inf(&self.last), self.high.sup(&self.last));
    }

    /// Halfway across the state that varied most.
    fn section(&self, flow: &Flow) -> Section {
        let (axis, span) = (&self.high - &self.low).argmax();
        let rotates = flow.is_periodic(axis) && span > 1.0;
        let sign = if rotates { (self.last[axis] - self.first[axis]).signum() } else { 1.0 };
        Section { axis, level: self.low[axis].midpoint(self.high[axis]), sign }
    }

    /// The period, if the latest crossing repeats an earlier one. A lap may cross many times, as a burst does.
    fn period(&self, flow: &Flow) -> Option<f64> {
        let (size, ((now, place), earlier)) =
            ((&self.high - &self.low).max().min(1.0), self.crossings.split_last()?);
        let within = |share: f64| earlier.iter().rev().find(|it| flow.distance(place, &it.1) < share * size);
        within(CLOSED).filter(|_| size > SMALLEST).and(within(NEARLY_CLOSED)).map(|(then, _)| now - then)
    }

    /// Where the crossings are heading, if they close in slowly along a line: Aitken's extrapolation.
    fn limit(&self) -> Option<Place> {
        let [a, b, c, d] = self.crossings.last_chunk()?.each_ref().map(|crossing| &crossing.1);
        let moves = [b - a, c - b, d - c];
        let [early, late] = [0, 1].map(|it| moves[it + 1].dot(&moves[it]) / moves[it].norm_squared());
        let is_steady = (0.5..1.0).contains(&late) && (late - early).abs() < 0.1 * (1.0 - late);
        is_steady.then(|| d + &moves[2] * (late / (1.0 - late)))
    }
}

/// Where a path ended up, and a lap of its cycle if it has one.
pub struct Ending {
    pub fate: Fate,
    pub place: Place,
    pub cycle: Option<Orbit>,
}

pub struct Search {
    path: Path,
    round: Round,
    length: usize,
    section: Option<Section>,
}

impl Search {
    pub fn new(flow: &mut Flow, start: Place) -> Self {
        Search {
            round: Round::new(&start),
            path: Path::new(flow, start, CARE),
            length: ROUNDS[0],
            section: None,
        }
    }

    /// Takes one step.
    pub fn advance(&mut self, flow: &mut Flow) -> Option<Ending> {
        let stride = match self.path.advance(flow) {
            Ok(stride) => stride,
            Err(Halt::Rest) => return Some(self.ending(Fate::Rest)),
            Err(Halt::Escape) => return Some(self.ending(Fate::Escape)),
        };
        self.round.add(&stride.moved);
        if let Some(crossing) = self.section.and_then(|section| section.crossing(flow, &stride, CARE.order)) {
            let place = crossing.1.clone();
            self.round.crossings.push(crossing);
            if let Some(period) = self.round.period(flow) {
                let cycle = Some(flow.trace(place.clone(), period, LAP_STEPS));
                return Some(Ending { fate: Fate::Cycle, place, cycle });
            }
        }
        if self.round.steps < self.length {
            return None;
        }
        if self.length >= ROUNDS[1] {
            return Some(self.ending(Fate::Unsettled));
        }
        (self.section, self.length) = (Some(self.round.section(flow)), 2 * self.length);
        if let Some(limit) = self.round.limit() {
            self.path.place = flow.confined(&limit);
        }
        self.round = Round::new(&self.path.place);
        None
    }

    fn ending(&self, fate: Fate) -> Ending {
        Ending { fate, place: self.path.place.clone(), cycle: None }
    }
}
