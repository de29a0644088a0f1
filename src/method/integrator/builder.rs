//! What the schemes share as they write a time step in the expression graph: random inputs, and the boundaries.

use super::increments::Draw;
use crate::model::graph::{Expr, Graph};
use crate::model::operator::{Binary, Unary};
use crate::model::tape::Tape;
use crate::model::{Boundary, Model};

/// One compiled time step. The tape's inputs are the states, then a value for each of `draws`.
#[derive(Clone, Debug)]
pub struct CompiledStep {
    pub tape: Tape,
    pub draws: Vec<Draw>,
}

pub struct Builder<'a> {
    pub model: &'a Model,
    pub graph: Graph,
    /// The states before the step.
    pub here: Vec<Expr>,
    draws: Vec<Draw>,
    magnitudes: Vec<f64>,
}

impl<'a> Builder<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut graph = model.graph.clone();
        Builder {
            here: model.inputs(&mut graph),
            model,
            graph,
            draws: Vec::new(),
            magnitudes: model.magnitudes(),
        }
    }

    /// A further input, which is filled before each step.
    pub fn draw(&mut self, draw: Draw) -> Expr {
        self.draws.push(draw);
        self.magnitudes.push(1.0);
        self.graph.input(self.magnitudes.len() - 1)
    }

    /// The step that leads to `point`, once the boundaries have acted. The tape also gives any `further` outputs.
    pub fn finish(mut self, point: Vec<Expr>, further: &[Expr]) -> CompiledStep {
        let outputs = [&self.apply_boundaries(point), further].concat();
        CompiledStep { tape: Tape::compile(&self.graph, &outputs, &self.magnitudes), draws: self.draws }
    }

    /// `from + amount × direction`, for an amount that is an expression.
    pub fn pushed(&mut self, from: &[Expr], amount: Expr, direction: &[Expr]) -> Vec<Expr> {
        from.iter()
            .zip(direction)
            .map(|(&from, &along)| self.graph.add_product(from, amount, along))
            .collect()
    }

    pub fn zeros(&mut self) -> Vec<Expr> {
        vec![self.graph.constant(0.0); self.here.len()]
    }

    /// `from + amount × direction`.
    pub fn moved(&mut self, from: &[Expr], amount: f64, direction: &[Expr]) -> Vec<Expr> {
        from.iter().zip(direction).map(|(&from, &along)| self.graph.add_scaled(from, amount, along)).collect()
    }

    /// `functions` at a supporting point, which is kept within the walls: a model may be undefined beyond.
    pub fn evaluate(&mut self, functions: &[Expr], point: &[Expr]) -> Vec<Expr> {
        point.iter().zip(&self.magnitudes).for_each(|(&state, &size)| self.graph.set_magnitude(state, size));
        let inside = self.clamped(point);
        self.graph.substitute(functions, &inside)
    }

    pub fn clamped(&mut self, point: &[Expr]) -> Vec<Expr> {
        let graph = &mut self.graph;
        let clamp = |((state, &value), &here): ((&crate::model::State, &Expr), &Expr)| {
            let Some(walls) = state.ends(Boundary::Reflecting).filter(|_| value != here) else {
                return value;
            };
            graph.unary(Unary::Clamp(walls.map(|wall| (wall as f32).to_bits())), value)
        };
        self.model.states.iter().zip(point).zip(&self.here).map(clamp).collect()
    }

    fn apply_boundaries(&mut self, mut point: Vec<Expr>) -> Vec<Expr> {
        for (index, state) in self.model.states.iter().enumerate() {
            if state.boundary == Boundary::Reflecting {
                point = self.reflected(point, index);
            }
        }
        point = self.clamped(&point);
        for (state, value) in self.model.states.iter().zip(&mut point) {
            if let Some([low, high]) = state.ends(Boundary::Periodic) {
                let scaled = self.graph.scale(1.0 / (high - low), *value);
                let turns = self.graph.shift(scaled, -low / (high - low));
                let whole = self.graph.unary(Unary::Floor, turns);
                *value = self.graph.add_scaled(*value, low - high, whole);
            }
        }
        point
    }

    /// Mirrors one state in its walls. States that share its noise follow, along a·n.
    fn reflected(&mut self, point: Vec<Expr>, state: usize) -> Vec<Expr> {
        let wall = self.clamped(&point)[state];
        let overshoot = self.graph.sub(point[state], wall);
        let column = self.model.diffusion(&mut self.graph, state);
        let graph = &mut self.graph;
        let push: Vec<Expr> = (0..point.len())
            .map(|row| {
                if row == state {
                    return overshoot;
                }
                let (ratio, zero) = (graph.div(column[row], column[state]), graph.constant(0.0));
                let has_noise = graph.binary(Binary::Less, zero, column[state]);
                let ratio = graph.select(has_noise, ratio, zero);
                graph.mul(ratio, overshoot)
            })
            .collect();
        self.moved(&point, -2.0, &push)
    }
}
