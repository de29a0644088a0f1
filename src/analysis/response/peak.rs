//! The phase at which a state peaks.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::ResponseError;
use super::estimate::{Binned, Replicates, phase_at};
use super::tuning::{GROUPS, PHASES};
use crate::model::State;
use crate::numeric::statistics::position_of_largest;
use crate::run::FinishedRun;
use crate::solution::{Fields, Report};

/// The mean of a state must vary with the phase by this many of its errors.
const CLEAR: f64 = 5.0;

/// The arg Q of `mode`, counted from 1, at which the mean of this `state` is highest.
pub fn peak_phase(report: &Report, fields: &Fields, mode: usize, state: &str) -> Result<f64, ResponseError> {
    let names = State::names(&report.states);
    let unknown = || ResponseError::NoSuchState { name: state.into(), known: names.join(", ") };
    let axis = names.iter().position(|name| *name == state).ok_or_else(unknown)?;
    let points = FinishedRun::new(report, fields)?.stationary_points();
    let q = fields.checked_mode(mode, &points)?.q.evaluate(&fields.features(&points));
    let mut groups = vec![Binned::default(); GROUPS];
    for (index, (point, q)) in points.iter().zip(q).enumerate() {
        groups[index % GROUPS].add(q.arg(), point[axis] - fields.frame.axes[axis].centre, 1.0);
    }
    let course = Replicates::of(|group| &groups[group].0, |mean| mean.re).alone();
    let top = position_of_largest(course.values.iter().copied());
    let [before, at, after] = [PHASES - 1, 0, 1].map(|offset| course.values[(top + offset) % PHASES]);
    let lowest = course.values.iter().copied().fold(at, f64::min);
    if report.mode(mode)?.im == 0.0 || at - lowest <= CLEAR * course.errors[top] {
        return Err(ResponseError::NoPeak(state.into()));
    }
    // The vertex of the parabola through those three.
    Ok(phase_at(top) + TAU / PHASES as f64 * (before - after) / (2.0 * (before - 2.0 * at + after)))
}

impl Fields {
    /// The same functions, with the phase of `mode` counted from what is now `zero`. P turns the other way.
    #[must_use]
    pub fn with_zero_at(mut self, mode: usize, zero: f64) -> Fields {
        self.rotate(mode, Complex64::cis(-zero));
        self
    }
}
