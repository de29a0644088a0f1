//! What a run tells its caller while it works.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::{Eigenvalue, Fields, Scheme, Solution};
use crate::model::State;
use crate::numeric::pack::packed;

/// Watches a run. Nothing that a monitor does changes the numbers.
pub trait Monitor {
    /// Receives each event, always on the thread that called [`run`](crate::run()).
    fn event(&mut self, event: Event<'_>);
}

impl<F: FnMut(Event<'_>)> Monitor for F {
    fn event(&mut self, event: Event<'_>) {
        self(event);
    }
}

/// The five steps of the method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Step {
    /// The pilot simulation, then the choice of points.
    Points,
    /// Forward and backward Monte Carlo.
    Simulate,
    /// The eigenvalue from the decay.
    Decay,
    /// Least squares at each point.
    LeastSquares,
    /// The networks.
    Train,
}

/// News from a run in progress.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A step has started (`fraction` is 0) or got further.
    Progress {
        /// The step under way.
        step: Step,
        /// A guess at how much of it is done. It never falls.
        fraction: f64,
    },
    /// Step 1 has finished.
    Points(&'a Points),
    /// Step 3 has finished.
    Decays(&'a Decays),
    /// Step 4 has finished.
    Estimates(&'a Estimates),
    /// A network has improved.
    Training {
        /// Its losses.
        loss: Loss,
        /// The functions so far, not yet exactly normalised.
        fields: &'a Fields,
    },
    /// Each λ and Q is final. The solution has no P0, P or isostable yet, and an empty digest. The error bar of a
    /// mode may still grow, if P shows that it is about to merge with another.
    Answer(&'a Solution),
}

/// The points of step 1, each a list of states.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Points {
    /// The states, each with the window and the start that the run uses.
    pub states: Vec<State>,
    /// Where the backward paths start: the paper's X.
    pub training: Vec<Vec<f64>>,
    /// A sample of where the operator is enforced: the paper's Y.
    pub reference: Vec<Vec<f64>>,
    /// The pilot's rough Q of mode 1, at stationary points.
    pub sketch: Estimates,
    /// Not stored, since a report tells the same.
    #[serde(skip)]
    pub(crate) motion: Option<Motion>,
}

/// What it takes to move paths as a run does, before that run has a report.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Motion {
    pub scheme: Scheme,
    pub step: f64,
    pub tolerance: f64,
    /// The typical size of each state.
    pub sizes: Option<Vec<f64>>,
    /// λ1, perhaps roughly.
    pub eigenvalue: [f64; 2],
}

/// The decay of mode 1 in each simulation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Decays {
    /// In the forward simulation.
    pub forward: Decay,
    /// In the backward simulation.
    pub backward: Decay,
}

/// A measured decay with its fit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Decay {
    /// The times of the slices.
    pub times: Vec<f64>,
    /// The real and imaginary part of the signal at each time.
    pub values: Vec<[f64; 2]>,
    /// The first and last time that the fit used.
    pub window: [f64; 2],
    /// The real part of the fit as `[time, value]`, dense enough to draw.
    pub fitted: Vec<[f64; 2]>,
    /// The fitted eigenvalue.
    pub eigenvalue: Eigenvalue,
    /// What it takes to fit another window.
    #[serde(default)]
    #[cfg_attr(test, ts(type = "unknown"))]
    pub(crate) trace: Trace,
}

/// All that step 3 reads, besides the times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// For each independent group of paths, the signal at each time.
    pub courses: Vec<Vec<Complex64>>,
    /// The pilot's eigenvalue of this mode, and those of the others.
    pub guess: Complex64,
    pub neighbours: Vec<Complex64>,
    /// The most modes to fit at once.
    pub modes: usize,
    /// The signal is a plain count or probability.
    pub plain: bool,
    /// The simulation's time step.
    pub step: f64,
    /// How far that may have moved the eigenvalue, if it was measured.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bias: Option<f64>,
}

/// Rough values of mode 1's Q, scaled roughly as the final one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Estimates {
    /// The points, each a list of states.
    pub points: Vec<Vec<f64>>,
    /// The real and imaginary part of Q at each.
    pub q: Vec<[f64; 2]>,
}

/// The function that a network learns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Function {
    /// The backward eigenfunction.
    Q,
    /// The stationary density.
    P0,
    /// The forward eigenfunction.
    P,
    /// The backward eigenfunction of the slowest real mode.
    Isostable,
}

packed!(Function: Q | P0 | P | Isostable);

/// The two terms of a network's loss, as mean squares.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Loss {
    /// What the network learns. The isostable's reports no losses.
    #[cfg_attr(test, ts(type = r#""q" | "p0" | "p""#))]
    pub function: Function,
    /// The mode, counted from 1; 0 for P0.
    pub mode: usize,
    /// Iterations so far, Adam's and the polish's together.
    pub iteration: usize,
    /// Whether the polish has taken over from Adam.
    pub polishing: bool,
    /// The residual of the operator.
    pub operator: f64,
    /// The misfit to step 4's values.
    pub data: f64,
    /// The units in each hidden layer of the network.
    pub width: usize,
    /// The relative error of the function at its latest audit, once it has had one.
    pub error: Option<f64>,
}

packed!(Loss { function, mode, iteration, polishing, operator, data, width, error });
