//! The choices that the pilot makes, unless the user has.

use serde::{Deserialize, Serialize};

use crate::numeric::pack::packed;

/// The method's settings. In [`Settings`](super::Settings), those that are given replace the pilot's.
/// In a [`Report`](super::Report), all that apply are given, as mode 1 used them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Choices {
    /// Each state's window. Walls and periods belong to the model, and cannot be changed here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window: Option<Vec<[f64; 2]>>,
    /// The start point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Vec<f64>>,
    /// Each state's unit for the networks and the boxes. A periodic state's is ignored.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scales: Option<Vec<f64>>,
    /// How a time step is taken. A report without one is that of a run by [`Scheme::Platen`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scheme: Option<Scheme>,
    /// The time step. [`Scheme::Rosenbrock`] takes shorter ones where it must.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_step: Option<f64>,
    /// The relative error that [`Scheme::Rosenbrock`] allows in one step. A report has it only with that scheme.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// How many points are drawn from stationary paths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stationary_points: Option<usize>,
    /// The time between two of them on one path, and the burn-in before the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stationary_gap: Option<f64>,
    /// The fraction of the boxes and of the reference points that comes from the paths: the paper's α.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alpha: Option<f64>,
    /// The same for the backward simulation's training points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub training_alpha: Option<f64>,
    /// How far the reference points from the paths favour seldom-visited places: from 0, not at all, to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evenness: Option<f64>,
    /// Boxes across each state's window.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub grid: Option<Vec<usize>>,
    /// How many of the grid's boxes the forward simulation counts in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boxes: Option<usize>,
    /// How many points the backward simulation starts from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub training_points: Option<usize>,
    /// How many points the operator is imposed at.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference_points: Option<usize>,
    /// What the simulations watch.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observable: Option<Observable>,
    /// Where the forward paths start.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward_start: Option<Start>,
    /// Forward paths in all, rounded up to a multiple of 1,024.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward_paths: Option<usize>,
    /// Time steps between two forward slices: the paper's t_gap.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward_gap: Option<usize>,
    /// How many forward slices there are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward_slices: Option<usize>,
    /// The first and last forward slice that steps 3 and 4 fit, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward_window: Option<[usize; 2]>,
    /// Backward paths from each point, rounded up to 16, 32, 64 or a multiple of 128.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backward_paths: Option<usize>,
    /// Time steps between two backward slices: the paper's t_gap.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backward_gap: Option<usize>,
    /// How many backward slices there are.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backward_slices: Option<usize>,
    /// The first and last backward slice that steps 3 and 4 fit, counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backward_window: Option<[usize; 2]>,
    /// The most modes that steps 3 and 4 fit at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fitted_modes: Option<usize>,
    /// What the networks for P0 and P / P0 learn from, beside the operator.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub forward_data: Option<ForwardData>,
    /// Units in each hidden layer. A network whose width is given never widens.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<usize>,
    /// Hidden layers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depth: Option<usize>,
    /// Whether the last layer also sees the inputs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortcut: Option<bool>,
    /// The time over which Q's equation is imposed, along short paths. At 0 it is imposed by derivatives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operator_lag: Option<f64>,
    /// Scales the operator's term in the loss. At 0, the networks only smooth step 4's values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operator_weight: Option<f64>,
    /// Iterations of Alternating Adam for each network.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adam_iterations: Option<usize>,
    /// The most iterations of the polish for each network.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polish_iterations: Option<usize>,
    /// Whether λ comes from the network's residual, and not from the decay alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refine_eigenvalue: Option<bool>,
    /// The relative error of Q at which training is satisfied.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub aim: Option<f64>,
}

/// A way to take a time step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scheme {
    /// The classical explicit method of order 4, with the noise carried through its stages.
    RungeKutta,
    /// A linearly implicit method with steps that adapt, for stiff models.
    Rosenbrock,
    /// Platen's explicit method of weak order 2.
    Platen,
}

packed!(Scheme: RungeKutta | Rosenbrock | Platen);

/// What the forward functions are learned from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ForwardData {
    /// Stationary points, and the pasts of their paths.
    Paths,
    /// The forward simulation's counts in boxes, as in the paper.
    Boxes,
}

/// The function of the state whose mean the simulations follow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Observable {
    /// The pilot's sketch of the mode.
    Sketch,
    /// The indicator of a box, given as a range for each state: the paper's reference box.
    Box(Vec<[f64; 2]>),
}

/// The distribution that the forward paths start from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Start {
    /// The stationary one, with each path weighted by the observable where it starts.
    Stationary,
    /// The start point.
    Point,
    /// A normal one around the start point, with this standard deviation for each state.
    Normal(Vec<f64>),
    /// The uniform one on a box, given as a range for each state.
    Uniform(Vec<[f64; 2]>),
}
