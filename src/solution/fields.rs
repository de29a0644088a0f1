//! A finished run, and its functions.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use super::Density;
use super::Frame;
use super::Report;
use super::format;
use super::mixture::Mixture;
use super::network::Network;
use crate::model::Model;
use crate::numeric::cloud::Cloud;

/// A finished run: its report, and its functions to evaluate anywhere.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The contents of `result.json`.
    pub report: Report,
    /// The trained networks.
    pub fields: Fields,
}

/// Q, P0 and P as functions of the state.
///
/// They are scaled so that ∫P0 = 1, ∫|Q|² P0 = 1 and ∫P Q = 1, and Q is real and positive at the
/// mode's anchor. They can be evaluated anywhere, but are trained only in the window and where the
/// stationary paths go.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "format::Fields", into = "format::Fields")]
pub struct Fields {
    pub(crate) frame: Frame,
    /// For each state, its reflecting walls, beyond which there is no density.
    pub(crate) walls: Vec<Option<[f64; 2]>>,
    pub(crate) density: Option<Density>,
    /// With a network for P0, this bounds it. Without one, it is P0.
    pub(crate) mixture: Option<Mixture>,
    /// Stationary points, in random order. A run of format 1 has none, nor has one that is still training.
    pub(crate) sample: Option<Cloud>,
    pub(crate) modes: Vec<ModeFields>,
    /// The backward eigenfunction of the slowest real mode, if it was asked for.
    pub(crate) isostable: Option<Network>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModeFields {
    pub q: Network,
    /// P / P0.
    pub ratio: Option<Network>,
}

/// The functions at one point. P0 and P are absent until trained, and where there is no density.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Values {
    /// The backward eigenfunction. Its argument is the phase.
    pub q: Complex64,
    /// The stationary density.
    pub p0: Option<f64>,
    /// The forward eigenfunction.
    pub p: Option<Complex64>,
    /// P / P0, which exists even where there is no density.
    pub h: Option<Complex64>,
    /// The isostable Σ, if the run has one. It is the same for every mode.
    pub isostable: Option<f64>,
}

/// Why functions could not be evaluated.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EvaluateError {
    /// The run has no such mode.
    #[error("there is no mode {mode}: this run has {modes}, counted from 1")]
    NoSuchMode {
        /// The mode asked for.
        mode: usize,
        /// How many the run has.
        modes: usize,
    },
    /// A point is not one finite number for each state.
    #[error("point {point} is not {states} finite numbers, one for each state")]
    BadPoint {
        /// Which point, counted from 1.
        point: usize,
        /// How many states the model has.
        states: usize,
    },
    /// The stored networks do not fit together.
    #[error("the stored networks are damaged: their sizes do not fit together. Compute the run again")]
    Damaged,
}

impl Fields {
    /// Fields of `model` that hold no function yet.
    pub(crate) fn empty(model: &Model, frame: Frame) -> Self {
        Fields {
            frame,
            walls: model.walls(),
            density: None,
            mixture: None,
            sample: None,
            modes: Vec::new(),
            isostable: None,
        }
    }

    /// How many modes there are.
    pub fn modes(&self) -> usize {
        self.modes.len()
    }

    /// The values of `mode`, counted from 1, at each point.
    pub fn evaluate(&self, mode: usize, points: &[impl AsRef<[f64]>]) -> Result<Vec<Values>, EvaluateError> {
        let fields = self.checked_mode(mode, points)?;
        let features = self.features(points);
        let densities = self.densities(points, &features);
        let ratios = fields.ratio.as_ref().map(|ratio| ratio.evaluate(&features));
        let isostables = self.isostable.as_ref().map(|network| network.evaluate(&features));
        let values = |(index, q): (usize, Complex64)| {
            let p0 = densities.as_ref().map(|densities| densities[index]);
            let h = ratios.as_ref().map(|ratios| ratios[index]);
            let isostable = isostables.as_ref().map(|values| values[index].re);
            Values { q, p0, p: p0.zip(h).map(|(p0, h)| h * p0), h, isostable }
        };
        Ok(fields.q.evaluate(&features).into_iter().enumerate().map(values).collect())
    }

    /// The networks of `mode`, if they can be evaluated at the `points`.
    pub(crate) fn checked_mode(
        &self,
        mode: usize,
        points: &[impl AsRef<[f64]>],
    ) -> Result<&ModeFields, EvaluateError> {
        let (states, modes) = (self.frame.axes.len(), self.modes());
        let fields = self.modes.get(mode.wrapping_sub(1)).ok_or(EvaluateError::NoSuchMode { mode, modes })?;
        let is_bad = |point: &[f64]| point.len() != states || !point.iter().all(|value| value.is_finite());
        if let Some(index) = points.iter().position(|point| is_bad(point.as_ref())) {
            return Err(EvaluateError::BadPoint { point: index + 1, states });
        }
        if !self.is_sound() {
            return Err(EvaluateError::Damaged);
        }
        Ok(fields)
    }

    /// Each Q alone, which is far quicker to evaluate.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub(crate) fn backward(mut self) -> Self {
        self.modes.iter_mut().for_each(|mode| mode.ratio = None);
        Fields { density: None, mixture: None, sample: None, isostable: None, ..self }
    }

    /// Multiplies the Q of `mode`, counted from 1, by a `turn` of modulus 1, and divides its P by it.
    pub(crate) fn rotate(&mut self, mode: usize, turn: Complex64) {
        let is_sound = self.is_sound();
        if let Some(fields) = self.modes.get_mut(mode.wrapping_sub(1)).filter(|_| is_sound) {
            fields.q.multiply(turn);
            fields.ratio.iter_mut().for_each(|ratio| ratio.multiply(turn.conj()));
        }
    }

    pub(crate) fn features(&self, points: &[impl AsRef<[f64]>]) -> Vec<f32> {
        points
            .iter()
            .flat_map(|point| self.frame.features_at(point.as_ref()))
            .map(|feature| feature as f32)
            .collect()
    }

    fn is_sound(&self) -> bool {
        let (states, inputs) = (self.frame.axes.len(), self.frame.feature_count());
        let modes = self.modes.iter().flat_map(|mode| std::iter::once(&mode.q).chain(&mode.ratio));
        states > 0
            && self.walls.len() == states
            && self.density.iter().all(|density| density.envelope.is_sound(states))
            && self.mixture.iter().all(Mixture::is_sound)
            && self.sample.iter().all(|sample| sample.dimension() == states && sample.len() > 0)
            && modes
                .chain(self.density.iter().map(|density| &density.network))
                .chain(&self.isostable)
                .all(|network| network.is_sound(inputs))
    }
}
