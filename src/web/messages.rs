//! The values that only the page needs. The others are the library's own.

use serde::Serialize;

use crate::analysis::cross_check::Agreement;
use crate::model::{Parameter, Preset, State};
use crate::solution::{Decays, Eigenvalue, Estimates, Fields, Loss, Motion, Points, Report, Step};

/// An event of a run.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "type", rename_all = "lowercase")]
pub(super) enum RunUpdate<'a> {
    Progress {
        step: Step,
        fraction: f64,
    },
    Points {
        points: &'a Points,
        /// How the page moves its particles. Only the engine reads it.
        #[cfg_attr(test, ts(type = "unknown"))]
        motion: &'a Option<Motion>,
    },
    Decays {
        decays: &'a Decays,
    },
    Estimates {
        estimates: &'a Estimates,
    },
    Training {
        loss: Loss,
        /// The networks, or null if they were sent a moment ago.
        #[cfg_attr(test, ts(type = "unknown"))]
        fields: Option<&'a Fields>,
    },
    /// Each λ and Q is final, while P0 and P are still to come.
    Answer {
        report: &'a Report,
        #[cfg_attr(test, ts(type = "unknown"))]
        fields: &'a Fields,
    },
}

/// What the page shows of a `CrossCheck`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct CheckSummary {
    pub grid: usize,
    pub extent: Vec<[f64; 2]>,
    pub lambda1: Eigenvalue,
    pub p0: Vec<f32>,
    pub modes: Vec<ModeSummary>,
}

/// What the page shows of a `ModeCheck`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct ModeSummary {
    pub eigenvalue: Eigenvalue,
    /// Of λ, Q, P0 and P.
    pub agreements: [Agreement; 4],
    pub q_difference: Vec<f32>,
}

/// What the page shows of a `Trajectory`.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct TrajectorySummary {
    pub excerpt: crate::analysis::trajectory::Excerpt,
    pub central_share: Option<f64>,
    pub warnings: Vec<crate::solution::Warning>,
}

/// What a page needs to know of a model to give it controls.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Outline {
    pub title: Option<String>,
    pub states: Vec<State>,
    pub parameters: Vec<Parameter>,
    pub presets: Vec<Preset>,
    pub has_noise: bool,
    pub notes: Vec<crate::model::ModelNote>,
    pub time_unit: Option<String>,
}

/// The functions at one point, named as `eigendrift eval` names its columns.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Row {
    pub q_re: f64,
    pub q_im: f64,
    pub phase: f64,
    pub p0: Option<f64>,
    pub p_re: Option<f64>,
    pub p_im: Option<f64>,
    pub h_re: Option<f64>,
    pub h_im: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub isostable: Option<f64>,
}

/// An event in the analysis of a recording.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "type", rename_all = "lowercase")]
pub(super) enum SeriesUpdate<'a> {
    Read {
        columns: &'a crate::formats::recording::ColumnsTaken,
        samples: usize,
        segments: usize,
        step: f64,
        warnings: &'a [crate::solution::Warning],
    },
    Unread {
        /// No column has a role.
        columns: crate::formats::recording::ColumnsTaken,
        remedies: Vec<crate::series::recording::Remedy>,
    },
    Progress {
        fraction: f64,
    },
}

/// The text of a recording's `result.json`, and what its figure shows.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(super) enum SeriesAnswer {
    Series { result: String, excerpt: Box<crate::plot::SeriesExcerpt> },
    Population { result: String, excerpt: crate::plot::PopulationExcerpt },
}
