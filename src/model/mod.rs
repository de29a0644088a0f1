//! From text to a [`Model`]: parsing, symbolic derivatives and the compiled tape.

mod asymptote;
pub(crate) mod conserved;
mod derivative;
mod diffusion;
pub mod gallery;
pub(crate) mod graph;
pub(crate) mod language;
mod linear;
pub(crate) mod operator;
mod rotation;
mod singular;
pub(crate) mod tape;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use graph::{Expr, Graph};

use crate::numeric::pack::packed;
pub use language::{Fix, ModelError, ModelErrors};

/// A stochastic differential equation dX = f(X) dt + g(X) dW, with its parameters fixed.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) text: String,
    pub(crate) title: Option<String>,
    notes: Vec<ModelNote>,
    time_unit: Option<String>,
    pub(crate) states: Vec<State>,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) presets: Vec<Preset>,
    /// The parameter values that replace those in the text.
    overrides: BTreeMap<String, f64>,
    /// The typical size of each state, once paths have shown it.
    pub(crate) measured_sizes: Option<Vec<f64>>,
    /// Holds the expressions below. Input `i` is state `i`.
    pub(crate) graph: Graph,
    /// f in the Itô sense, whichever reading the text asked for: one entry for each state.
    pub(crate) drift: Vec<Expr>,
    /// The same without Stratonovich's correction, which goes with the noise.
    pub(crate) written_drift: Vec<Expr>,
    /// The columns of g, one for each Wiener process whose coefficients are not all zero.
    pub(crate) noise: Vec<Vec<Expr>>,
    /// The further Wiener processes, of reactions that share a column with another.
    shared_noises: usize,
    /// The rate law of each direction of each reaction.
    pub(crate) rates: Vec<Expr>,
    /// The roots in the equations, which count as zero where their base is negative.
    pub(crate) roots: Vec<Root>,
}

/// A root or a fractional power in one state's equation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub base: Expr,
    pub state: usize,
    pub in_drift: bool,
}

/// One coordinate of a model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct State {
    /// The name, without the `d` of its equation.
    pub name: String,
    /// The line of its equation, counted from 1.
    pub line: usize,
    /// The lower and upper end of its window, if the model gives one.
    pub window: Option<[f64; 2]>,
    /// What paths do at the ends of the window.
    pub boundary: Boundary,
    /// Its value at the start point, if the model gives one.
    pub start: Option<f64>,
    /// Its unit, if the model gives one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub unit: Option<String>,
}

packed!(State { name, line, window, boundary, start, unit });

/// What paths do at the ends of a state's window.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Boundary {
    /// They pass: the window only bounds the picture and the training.
    Open,
    /// They are reflected, with no flux through the wall.
    Reflecting,
    /// They come back in at the other end.
    Periodic,
}

packed!(Boundary: Open | Reflecting | Periodic);

/// A named number that can be set without editing the equations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Parameter {
    /// The name, as the model spells it.
    pub name: String,
    /// The value in force.
    pub value: f64,
    /// The ends of its slider, if the model gives a range.
    pub range: Option<[f64; 2]>,
    /// Its unit, if the model gives one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub unit: Option<String>,
}

/// A remark on how a line was read, such as a stimulus that is taken at its last value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ModelNote {
    /// The line, counted from 1.
    pub line: usize,
    /// The remark.
    pub message: String,
}

/// Values of some parameters that go together, under a name such as "firing".
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Preset {
    /// One or more words.
    pub name: String,
    /// What to give [`Model::with_parameters`], or a run's settings.
    pub values: BTreeMap<String, f64>,
}

impl Model {
    /// The text that this model was read from.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The first comment of the text.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// Where the text was read in a way that its author should know of.
    pub fn notes(&self) -> &[ModelNote] {
        &self.notes
    }

    /// The unit of time, if the model gives one.
    pub fn time_unit(&self) -> Option<&str> {
        self.time_unit.as_deref()
    }

    /// The states, in the order of their equations.
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The parameters, in the order of their lines.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// The presets, in the order of their lines.
    pub fn presets(&self) -> &[Preset] {
        &self.presets
    }

    /// The drift f at a point, in Itô's sense; or `None` unless the point has one value for each state.
    #[cfg(test)]
    pub(crate) fn drift_at(&self, point: &[f64]) -> Option<Vec<f64>> {
        (point.len() == self.states.len()).then(|| self.graph.scalar(&self.drift).evaluate(point))
    }

    /// How many independent Wiener processes act on the states. A run needs at least one.
    pub fn wiener_processes(&self) -> usize {
        self.noise.len() + self.shared_noises
    }
}
