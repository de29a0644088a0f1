//! Measured or simulated signals, in stretches of evenly spaced samples.

mod error;

pub(crate) use error::{AMBIGUOUS_MARK, BAD_CLOCK};
pub use error::{RecordingError, Remedy, TableError};

use crate::solution::Warning;

/// One or more signals, sampled at one rate. Nothing is known of what happens between two segments.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recording {
    /// The signals' names.
    pub names: Vec<String>,
    /// The time from one sample to the next.
    pub step: f64,
    /// The unbroken stretches. There is at least one, and none is empty.
    pub segments: Vec<Segment>,
    /// What was doubtful about the source.
    pub warnings: Vec<Warning>,
    /// The names of the table's columns that the segments' `stamps` come from.
    pub(crate) stamp_names: Vec<String>,
}

/// Evenly spaced samples with nothing missing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The time of each sample.
    pub times: Vec<f64>,
    /// The signals at the first time, then at the second, and so on.
    pub values: Vec<f64>,
    /// The name of its trial, where there are several.
    pub trial: Option<String>,
    /// The times as the table has them, where that is not as `times` does: a line for each, with tabs between cells.
    pub(crate) stamps: String,
}

impl Segment {
    /// A segment from its parts, which [`Recording::new`] checks.
    pub fn new(times: Vec<f64>, values: Vec<f64>) -> Self {
        Segment { times, values, ..Segment::default() }
    }
}

impl Recording {
    /// A recording from its parts. Times may be rounded, but each must follow the last by less than two steps.
    pub fn new(names: Vec<String>, step: f64, segments: Vec<Segment>) -> Result<Self, RecordingError> {
        let recording = Self { names, step, segments, warnings: Vec::new(), stamp_names: Vec::new() };
        recording.check().map(|()| recording)
    }

    /// The fields are public, so whoever is handed a recording checks it again.
    pub(crate) fn check(&self) -> Result<(), RecordingError> {
        let &Recording { ref names, step, ref segments, .. } = self;
        if !(step.is_finite() && step > 0.0) {
            return Err(RecordingError::Step(step));
        }
        if names.is_empty() || segments.is_empty() {
            return Err(RecordingError::Empty);
        }
        for (index, Segment { times, values, .. }) in segments.iter().enumerate() {
            let whole = !times.is_empty() && values.len() == times.len() * names.len();
            if !whole || !times.iter().chain(values).all(|value| value.is_finite()) {
                return Err(RecordingError::Values(index));
            }
            if !times.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < step) {
                return Err(RecordingError::Times(index));
            }
        }
        Ok(())
    }

    /// A recording of separate trials, each starting at time 0 and laid out as [`Segment::values`].
    pub fn from_trials(names: &[&str], step: f64, trials: Vec<Vec<f64>>) -> Result<Self, RecordingError> {
        let is_named = trials.len() > 1;
        let segment = |(number, values): (usize, Vec<f64>)| {
            let times = (0..values.len() / names.len().max(1)).map(|index| index as f64 * step).collect();
            Segment { trial: is_named.then(|| number.to_string()), ..Segment::new(times, values) }
        };
        let segments = (1..).zip(trials).map(segment).collect();
        Self::new(names.iter().map(|&name| name.to_owned()).collect(), step, segments)
    }

    /// The number of samples in all segments.
    pub fn samples(&self) -> usize {
        self.segments.iter().map(|segment| segment.times.len()).sum()
    }

    /// The time of every sample, segment after segment.
    pub fn times(&self) -> impl Iterator<Item = f64> {
        self.segments.iter().flat_map(|segment| segment.times.iter().copied())
    }
}
