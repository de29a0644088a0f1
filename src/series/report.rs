//! What goes into the analysis of a recording, and what comes out.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::numeric::stop::Stopped;
use crate::solution::{Decay, Effort, Eigenvalue, Warning, Work};

/// Everything besides the recording that decides the numbers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SeriesSettings {
    /// The network's first weights derive from this.
    pub seed: u32,
    /// The size of the network, and of the sample that it is trained on.
    pub effort: Effort,
    /// The delay in samples, in place of the automatic one.
    pub lag: Option<usize>,
    /// The coordinates that each column gives to the state, in place of the automatic number.
    pub dimension: Option<usize>,
    /// Take the rhythm near this period for λ1, in place of the one that decays most slowly.
    pub period: Option<f64>,
}

impl Default for SeriesSettings {
    fn default() -> Self {
        SeriesSettings { seed: 1, effort: Effort::Standard, lag: None, dimension: None, period: None }
    }
}

/// The state that Q is a function of: each column now, and its mean over each of some earlier lags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Embedding {
    /// The delay, in samples.
    pub lag: usize,
    /// The coordinates that each column gives. With 1, there are no delays.
    pub dimension: usize,
}

/// One of the rhythms in a recording.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Rhythm {
    /// In the recording's unit of time.
    pub period: f64,
    /// The part of the variance that it explains, from 0 to 1. Each column counts alike.
    pub share: f64,
    /// The period of the rhythm whose shape it belongs to, if it is a harmonic.
    pub harmonic_of: Option<f64>,
}

/// The result for a recording, without its phases: the contents of `result.json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct SeriesReport {
    /// The version of this layout.
    pub format: u32,
    /// The seed of the analysis.
    pub seed: u32,
    /// A hash of λ1 and of Q at every sample.
    pub digest: String,
    /// λ1 in the recording's unit of time, real if nothing oscillates. Its error is two standard errors.
    pub lambda1: Eigenvalue,
    /// λ1 alone.
    pub modes: Vec<Eigenvalue>,
    /// 2π/ω, unless nothing oscillates.
    pub period: Option<f64>,
    /// The periods that the recording holds; 0 if nothing oscillates.
    pub cycles: f64,
    /// Every rhythm that was found, from the strongest.
    #[serde(default)]
    pub rhythms: Vec<Rhythm>,
    /// The column that shows λ1 best, unless a mixture of many does.
    #[serde(default)]
    pub column: Option<String>,
    /// The phase at which the rhythm is highest there.
    #[serde(default)]
    pub peak_phase: Option<f64>,
    /// Whether the recording cannot tell the rate of decay. The period and the phase still hold.
    #[serde(default)]
    pub decay_unknown: bool,
    /// Whether Q is a wave fitted around each sample, and no function of a state. Then `decay` is empty.
    #[serde(default)]
    pub fitted_wave: bool,
    /// The state that was used.
    pub embedding: Embedding,
    /// Whether Q is a network. Otherwise it is linear in the state.
    pub network: bool,
    /// The autocorrelation of Q, with its fit.
    pub decay: Decay,
    /// What a reader should know before trusting the result, the recording's own warnings first.
    pub warnings: Vec<Warning>,
    /// What the analysis cost.
    pub work: Work,
    /// The settings that were asked for.
    pub settings: SeriesSettings,
}

/// The result for a recording.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SeriesSolution {
    /// The numbers.
    pub report: SeriesReport,
    /// Q at each sample, one segment after another, with mean square about 1. Its argument is the phase.
    /// It is NaN throughout a segment that is too short to hold one state.
    pub q: Vec<Complex64>,
    /// What was subtracted from the report's `column` at each sample, in that column's unit, if a trend was.
    pub baseline: Option<Vec<f64>>,
    /// That column's spectrum: periods, each with the power there and that of the fitted background.
    pub spectrum: Vec<[f64; 3]>,
}

/// Why a recording gave no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SeriesError {
    /// A setting has a value that cannot be used.
    #[error("the setting `{name}` must be from {least} to {most} for this recording")]
    Setting {
        /// The setting.
        name: &'static str,
        /// Its smallest value.
        least: usize,
        /// Its largest value.
        most: usize,
    },
    /// The period that was asked for cannot show in this recording.
    #[error("the period must be from {least} to {most} for this recording, in its own unit of time")]
    Period {
        /// Two steps.
        least: f64,
        /// The longest that the recording can tell from a trend.
        most: f64,
    },
    /// The system would not grant this many gigabytes more.
    #[error("the analysis needs another {0} GB of memory; keep fewer samples or columns, or allow it more")]
    Memory(f64),
    /// The segments are too short to hold cycles.
    #[error("too few cycles: the recording has about {found} samples in a row, and {needed} are needed")]
    TooShort {
        /// The length of a typical segment.
        found: usize,
        /// The least that will do.
        needed: usize,
    },
    /// The recording's fields were changed, and no longer fit together.
    #[error(transparent)]
    Recording(#[from] crate::series::recording::RecordingError),
    /// Nothing varies.
    #[error("there is no oscillation: every signal column is constant, or a straight line in time")]
    Constant,
    /// The autocorrelation could not be fitted.
    #[error("no decay could be fitted. {}", if *.chosen {
        "Try another lag or dimension, or leave them to be chosen"
    } else {
        "The recording may hold too few cycles in a row"
    })]
    NoFit {
        /// Whether the settings fixed the lag or the dimension.
        chosen: bool,
    },
    /// The caller asked for it.
    #[error("the analysis was stopped")]
    Stopped,
}

impl SeriesError {
    /// Whether the recording or the settings are unusable, as opposed to the computation failing.
    pub fn is_bad_input(&self) -> bool {
        !matches!(self, SeriesError::NoFit { chosen: false } | SeriesError::Stopped | SeriesError::Memory(_))
    }
}

impl From<Stopped> for SeriesError {
    fn from(_: Stopped) -> Self {
        SeriesError::Stopped
    }
}
