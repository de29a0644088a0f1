//! Q along a trajectory: the phase over time, and the power spectrum beside the one that λ predicts.

mod simulate;
mod warnings;
mod welch;

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::model::State;
use crate::numeric::memory;
use crate::run::FinishedRun;
use crate::series::recording::Remedy;
use crate::series::recording::{Recording, RecordingError};
use crate::solution::{Eigenvalue, EvaluateError, Fields, Report, RunError, Warning};
pub use simulate::SimulationOptions;
pub(crate) use welch::Periodogram;

/// The figure follows the phase for this many periods or decay times, whichever are shorter,
const SHOWN_BEATS: f64 = 12.0;
/// and shows the spectrum for at least this many half-widths to each side of ω.
const SHOWN_WIDTHS: f64 = 8.0;
/// The most points in one of its curves.
const SHOWN_POINTS: usize = 2000;
/// Samples that are evaluated at a time.
const BATCH: usize = 1 << 16;

/// One mode's Q at every sample of a recording of the states.
#[derive(Clone, Debug)]
pub struct Trajectory {
    pub(crate) recording: Recording,
    pub(crate) eigenvalue: Eigenvalue,
    /// For each segment, Q at each sample.
    pub(crate) q: Vec<Vec<Complex64>>,
    pub(crate) periodogram: Periodogram,
    warnings: Vec<Warning>,
}

/// As much of a trajectory as a figure shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Excerpt {
    pub eigenvalue: Eigenvalue,
    /// Times with the phase, or with Q itself where nothing oscillates.
    pub course: Vec<[f64; 2]>,
    /// Angular frequencies with the measured power.
    pub power: Vec<[f64; 2]>,
    /// The frequencies to show.
    pub band: [f64; 2],
}

/// Why Q could not be followed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TrajectoryError {
    /// The recording's signals are not these states, in this order.
    #[error("the trajectory needs a column for each state: {0}")]
    States(String),
    /// The table does not tell the time, which the spectrum needs in the model's unit.
    #[error("no column holds time; add one called `t`, in the model's unit")]
    NoTime,
    /// The table could not be read.
    #[error(transparent)]
    Recording(#[from] RecordingError),
    /// A trajectory of this size is not offered.
    #[error("{0}")]
    Size(String),
    /// Every path blew up before its first sample.
    #[error("every simulated path blew up")]
    Lost,
    /// The run's functions could not be evaluated.
    #[error(transparent)]
    Evaluate(#[from] EvaluateError),
    /// The run's model could not be simulated.
    #[error(transparent)]
    Run(#[from] RunError),
}

impl TrajectoryError {
    /// The options of the table's reader that may get past this error.
    pub fn remedies(&self) -> Vec<Remedy> {
        match self {
            TrajectoryError::NoTime => vec![Remedy::Step { condition: None }],
            TrajectoryError::Recording(RecordingError::NoSuchColumn { .. }) => vec![Remedy::Columns],
            TrajectoryError::Recording(error) => error.remedies(),
            _ => Vec::new(),
        }
    }
}

impl Trajectory {
    /// Applies Q of `mode`, counted from 1, to a recording whose signals are the run's states.
    pub fn new(
        report: &Report,
        fields: &Fields,
        mode: usize,
        recording: Recording,
    ) -> Result<Self, TrajectoryError> {
        let (eigenvalue, names) = (report.mode(mode)?, State::names(&report.states));
        if recording.names != names {
            return Err(TrajectoryError::States(names.join(", ")));
        }
        recording.check()?;
        // Q, the spectrum's copy of it, and the table of phases.
        memory::check(recording.samples().saturating_mul(8 * (names.len() + 11))).map_err(|gigabytes| {
            TrajectoryError::Size(format!(
                "the trajectory needs another {gigabytes} GB of memory; keep fewer samples"
            ))
        })?;
        let mut q = Vec::new();
        for segment in &recording.segments {
            let mut own = Vec::with_capacity(segment.times.len());
            for batch in segment.values.chunks(BATCH * names.len()) {
                let points: Vec<Vec<f64>> = batch.chunks(names.len()).map(Vec::from).collect();
                own.extend(fields.evaluate(mode, &points)?.iter().map(|values| values.q));
            }
            q.push(own);
        }
        let periodogram = Periodogram::new(&q, recording.step, eigenvalue);
        let mut trajectory = Trajectory { recording, eigenvalue, q, periodogram, warnings: Vec::new() };
        trajectory.warnings =
            warnings::about(&trajectory, &report.states, &FinishedRun::points_of(report, fields));
        Ok(trajectory)
    }

    /// The recording's own warnings, then those about applying Q to it.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The phase of each segment's samples, counted on through whole turns.
    pub(crate) fn unwrapped(&self) -> impl Iterator<Item = Vec<f64>> {
        let advance = self.eigenvalue.im * self.recording.step;
        let unwrap = move |last: &mut Option<f64>, q: &Complex64| {
            // Of the angles that mean this phase, the nearest to where ω would have taken the last.
            let expected = last.map_or(q.arg(), |last| last + advance);
            Some(*last.insert(q.arg() + TAU * ((expected - q.arg()) / TAU).round()))
        };
        self.q.iter().map(move |q| q.iter().scan(None, unwrap).collect())
    }

    /// The measured mean of |Q|², which is 1 on the model's stationary paths.
    pub fn mean_square(&self) -> f64 {
        self.q.iter().flatten().map(Complex64::norm_sqr).sum::<f64>() / self.recording.samples() as f64
    }

    /// The share of the spectrum's power within |μ| of ω, where the Lorentzian has half of its own.
    pub fn central_share(&self) -> Option<f64> {
        let Periodogram { frequencies, power, spacing, .. } = &self.periodogram;
        let Eigenvalue { re, im, .. } = self.eigenvalue;
        let inside = |frequency: f64| (0.5 + (re.abs() - (frequency - im).abs()) / spacing).clamp(0.0, 1.0);
        let central: f64 =
            frequencies.iter().zip(power).map(|(&frequency, power)| inside(frequency) * power).sum();
        Some(central / power.iter().sum::<f64>()).filter(|share| share.is_finite())
    }

    pub(crate) fn excerpt(&self) -> Excerpt {
        let Eigenvalue { re, im, .. } = self.eigenvalue;
        let segments = self.recording.segments.iter().zip(&self.q);
        let longest = segments.rev().max_by_key(|(_, q)| q.len());
        let shown = (SHOWN_BEATS * TAU / im.max(TAU * re.abs()) / self.recording.step) as usize + 2;
        let mut course = Vec::new();
        if let Some((segment, q)) = longest {
            let samples = segment
                .times
                .iter()
                .zip(q)
                .take(shown)
                .step_by(shown.min(q.len()).div_ceil(SHOWN_POINTS).max(1));
            course.extend(
                samples.map(|(time, q)| [time - segment.times[0], if im == 0.0 { q.re } else { q.arg() }]),
            );
        }

        let Periodogram { frequencies, power, spacing, .. } = &self.periodogram;
        let bins = || frequencies.iter().zip(power).map(|(&frequency, &power)| [frequency, power]);
        let peak = bins().max_by(|a, b| a[1].total_cmp(&b[1])).map_or(im, |[frequency, _]| frequency);
        let reach = (peak - im).abs() + SHOWN_WIDTHS * re.abs().max(*spacing);
        let power = bins().filter(|[frequency, _]| (frequency - im).abs() <= reach).collect();
        let reach = reach.min(PI / self.recording.step);
        Excerpt { eigenvalue: self.eigenvalue, course, power, band: [im - reach, im + reach] }
    }
}

/// The power spectrum of Q on stationary paths, where E[Q(Xₜ) Q*(X₀)] = e^(λt).
pub(crate) fn lorentzian(Eigenvalue { re, im, .. }: Eigenvalue, frequency: f64) -> f64 {
    2.0 * re.abs() / (re.powi(2) + (frequency - im).powi(2))
}
