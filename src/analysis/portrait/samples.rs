//! Two functions of a planar model on a grid, whose contours are its nullclines and its isochrons.

use std::f64::consts::TAU;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::Portrait;
use crate::method::noiseless::cycle::{Crossing, Section};
use crate::method::noiseless::flow::{Care, Flow, Path, Place};
use crate::model::Model;

/// Nodes along each side, for the drift and for the phase.
const DRIFT_NODES: usize = 96;
const PHASE_NODES: usize = 72;
const CARE: Care = Care { order: 4, tolerance: 1e-5, stride: 0.25 };
/// A path keeps time with the cycle, or with an earlier path, once it crosses this near to it, as a share of the
/// cycle's size.
const JOINED: f64 = 1e-3;
/// A path that takes more steps than this gets no phase.
const MOST_STEPS: usize = 2000;

/// Pairs of numbers on a square grid, in rows from the bottom. Two zeros stand for no value.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Samples {
    /// The range of each state. The outer nodes lie on its ends.
    pub extent: [[f64; 2]; 2],
    pub columns: usize,
    pub values: Vec<[f32; 2]>,
}

impl Samples {
    /// The first node that has no value yet.
    fn next_node(&self) -> Option<[f64; 2]> {
        let (row, column) = (self.values.len() / self.columns, self.values.len() % self.columns);
        let at =
            |[low, high]: [f64; 2], node: usize| low + (high - low) * node as f64 / (self.columns - 1) as f64;
        (row < self.columns).then(|| [at(self.extent[0], column), at(self.extent[1], row)])
    }

    fn push(&mut self, value: Option<[f64; 2]>) {
        let value = value.map(|pair| pair.map(|part| part as f32));
        self.values.push(value.filter(|pair| pair.iter().all(|part| part.is_finite())).unwrap_or_default());
    }
}

/// The drift of a model with two states.
pub(crate) fn drifts(model: &Model, extent: [[f64; 2]; 2]) -> Option<Samples> {
    let mut drift = (model.dimension() == 2).then(|| model.graph.scalar(&model.written_drift))?;
    let mut samples = Samples { extent, columns: DRIFT_NODES, values: Vec::new() };
    while let Some(node) = samples.next_node() {
        samples.push(drift.evaluate(&node).try_into().ok());
    }
    Some(samples)
}

/// The asymptotic phase: that of the point on the cycle with which a path comes to keep time.
pub(crate) struct Isochrons {
    flow: Flow,
    /// A line through a point of the cycle: the mark.
    section: Section,
    /// Where paths have crossed it, each with the time from there to the mark.
    known: Vec<Crossing>,
    period: f64,
    nearness: f64,
    /// The time that the start takes to the mark. As with Q, the start has phase 0.
    lead: f64,
    samples: Samples,
}

impl Isochrons {
    /// For the first cycle of a model with two states.
    pub fn new(model: &Model, portrait: &Portrait, extent: [[f64; 2]; 2]) -> Option<Self> {
        let cycle = portrait.cycles.first().filter(|_| portrait.states.len() == 2)?;
        let mut flow = Flow::new(model, portrait.states.clone());
        let mark = flow.place(cycle.points.first()?);
        let size =
            cycle.points.iter().map(|point| flow.distance(&flow.place(point), &mark)).fold(0.0, f64::max);
        let mut isochrons = Isochrons {
            section: Section::through(&mut flow, &mark),
            flow,
            known: vec![(0.0, mark)],
            period: cycle.duration(),
            nearness: JOINED * size,
            lead: 0.0,
            samples: Samples { extent, columns: PHASE_NODES, values: Vec::new() },
        };
        isochrons.lead = isochrons.time_to_mark(isochrons.flow.start()).unwrap_or(0.0);
        Some(isochrons)
    }

    /// Does one node. The last call gives the cosine and sine of the phase at them all.
    pub fn advance(&mut self) -> Option<&Samples> {
        let Some(node) = self.samples.next_node() else { return Some(&self.samples) };
        let turn = self.time_to_mark(self.flow.place(&node));
        let turn = turn.map(|time| Complex64::cis(TAU * (self.lead - time) / self.period));
        self.samples.push(turn.map(|turn| [turn.re, turn.im]));
        None
    }

    fn time_to_mark(&mut self, from: Place) -> Option<f64> {
        let (mut path, mut crossings) = (Path::new(&mut self.flow, from, CARE), Vec::new());
        for _ in 0..MOST_STEPS {
            let stride = path.advance(&mut self.flow).ok()?;
            let Some((time, place)) = self.section.crossing(&mut self.flow, &stride, CARE.order) else {
                continue;
            };
            let is_near = |(_, other): &&Crossing| self.flow.distance(&place, other) < self.nearness;
            if let Some(total) = self.known.iter().find(is_near).map(|(rest, _)| time + rest) {
                self.known.extend(crossings.into_iter().map(|(time, place)| (total - time, place)));
                return Some(total);
            }
            crossings.push((time, place));
        }
        None
    }
}
