//! Koopman and Fokker–Planck eigenfunctions of noisy oscillators, without a mesh.
//!
//! Parse a [`Model`], [`run()`] it, and evaluate the [`Fields`] anywhere. The phase is the argument of Q.
//!
//! ```
//! use eigendrift::{Effort, Event, Model, Settings, Stop};
//!
//! let model = Model::parse(
//!     "dx = (-0.25*x - 3*y) dt + dW1
//!      dy = (-0.25*y + 3*x) dt + dW2
//!      x(0) = 1
//!      y(0) = 0",
//! )?;
//! let mut settings = Settings::default();
//! settings.effort = Effort::Quick;
//! let solution = eigendrift::run(&model, &settings, &mut |_: Event| {}, &Stop::default())?;
//!
//! // For this spiral, λ1 is −0.25 + 3i and the phase is the polar angle.
//! let lambda = solution.report.lambda1;
//! assert!((lambda.re + 0.25).hypot(lambda.im - 3.0) < 0.01);
//! let phase = solution.fields.evaluate(1, &[[0.0, 1.0]])?[0].q.arg();
//! assert!((phase - std::f64::consts::FRAC_PI_2).abs() < 0.05);
//!
//! // The whole run as one file, which the page opens too.
//! let text = eigendrift::SavedRun::from_parts(solution.report, solution.fields)?.to_text();
//! assert_eq!(eigendrift::SavedRun::from_text(&text)?.report.lambda1, lambda);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Get a model | [`Model::parse`], [`gallery`], or [`Translation`] for XPPAUT, SBML or LaTeX |
//! | Watch or stop a run | [`Monitor`], [`Stop`] |
//! | Keep or share it | [`SavedRun`], [`Link`] |
//! | Make tables and figures | [`Dataset`], [`Illustration`], [`Trajectory`] |
//! | Kick it, drive it, or differentiate it | [`response()`], [`Fields::gradient`] |
//! | Vary a parameter | [`Sweep`], [`Follower`] |
//! | Start from data, with no model | [`Recording`], [`series()`] |
//! | Check a result | [`cross_check`], [`Lemma`] |

#![warn(missing_docs)]
// Each WebAssembly module exports a part of the crate, and the linker drops the rest. Clippy sees both at once.
#![cfg_attr(all(target_arch = "wasm32", not(clippy)), allow(dead_code, unused_imports))]

// From the bottom up: each imports only from those before it. docs/contributing/architecture.md has the map.
mod numeric;

mod model;

mod solution;

mod method;

mod run;

mod series;

mod analysis;

mod plot;

mod formats;

#[cfg(any(test, target_arch = "wasm32"))]
mod web;

// These two are public only for `main.rs` and the Python package. They are no part of the promised interface.
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod native;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;

// The command line imports public items by their public names, as any program would.
#[cfg(not(target_arch = "wasm32"))]
extern crate self as eigendrift;

pub use analysis::cross_check::{
    Agreement, CrossCheck, CrossCheckError, CrossCheckOptions, ModeCheck, cross_check,
};
pub use analysis::lemma::{Lemma, LemmaError, LemmaTerms, LemmaTrial};
pub use analysis::response::{
    Curve, Measured, MeasuredComplex, Response, ResponseError, ResponseOptions, Sensitivity, StateResponse,
    peak_phase, response,
};
pub use analysis::sweep::{FollowedMode, Follower, Sweep, SweepError, SweepPoint};
pub use analysis::trajectory::{SimulationOptions, Trajectory, TrajectoryError};
pub use formats::export::{Dataset, ExportError, Findings, GridOptions, PointTable, PopulationFindings};
pub use formats::link::{Link, LinkError, Recorded};
pub use formats::recording::{ColumnRole, ColumnsTaken, ReadOptions};
pub use formats::saved::{SavedRun, SavedRunError};
pub use formats::table::{DateOrder, DecimalMark};
pub use formats::translation::Translation;
pub use method::integrator::integrator_throughput;
pub use model::{
    Boundary, Fix, Model, ModelError, ModelErrors, ModelNote, Parameter, Preset, State, gallery,
};
#[doc(no_inline)]
pub use num_complex::Complex64;
pub use numeric::stop::Stop;
pub use numeric::text::decode_text;
pub use plot::{FigureOptions, Illustration, PlotError};
pub use run::{CheckpointNotice, CheckpointStore, run, run_with_checkpoints};
pub use series::recording::{Recording, RecordingError, Remedy, Segment, TableError};
pub use series::{
    Cell, Embedding, Population, Rhythm, SeriesError, SeriesReport, SeriesSettings, SeriesSolution,
    Synchrony, series, series_each,
};
pub use solution::{
    Choices, Decay, Decays, Effort, Eigenvalue, Errors, Estimates, EvaluateError, Event, Fields, Fits,
    ForwardData, Function, History, Isostable, Loss, Monitor, Observable, Points, Recipe, Report, RunError,
    Scheme, Seconds, Settings, Solution, Start, Step, Unsuitable, Values, Warning, Work,
};
