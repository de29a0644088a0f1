//! A recording with its analysis, as the files and the figure that every front end gives.

use std::io::{self, Write};
use std::iter::repeat;

use serde::Serialize;

use super::{CsvCell, distinct_names, write_csv};
use crate::formats::recording::ColumnsTaken;
use crate::plot::Illustration;
use crate::plot::{Figure, SeriesExcerpt};
use crate::series::recording::Recording;
use crate::series::{SeriesReport, SeriesSolution};

/// A recording that was read from a table, and what [`series`](crate::series) made of it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Findings<'a> {
    /// What was analysed.
    pub recording: &'a Recording,
    /// Where in the table it came from.
    pub columns: &'a ColumnsTaken,
    /// The result.
    pub solution: &'a SeriesSolution,
}

#[derive(Serialize)]
struct ResultFile<'a> {
    #[serde(flatten)]
    report: &'a SeriesReport,
    recording: Source<'a>,
}

#[derive(Serialize)]
pub(super) struct Source<'a> {
    columns: &'a ColumnsTaken,
    step: f64,
    samples: usize,
    segments: usize,
}

impl<'a> Source<'a> {
    pub fn of(recordings: &[Recording], columns: &'a ColumnsTaken) -> Self {
        let samples = recordings.iter().map(Recording::samples).sum();
        let segments = recordings.iter().map(|recording| recording.segments.len()).sum();
        Source { columns, step: recordings.first().map_or(0.0, |first| first.step), samples, segments }
    }
}

/// Each sample's time, its trial, and its time's cells as the table has them.
pub(super) fn origins(
    recording: &Recording,
) -> impl Iterator<Item = (f64, &str, impl Iterator<Item = CsvCell<'_>>)> {
    recording.segments.iter().flat_map(|segment| {
        // A segment that was changed since it was read has lost its stamps.
        let fits = segment.stamps.lines().count() == segment.times.len();
        let stamps = segment.stamps.lines().filter(move |_| fits).chain(repeat(""));
        segment.times.iter().zip(stamps).map(|(&time, stamp)| {
            let cells = stamp.split('\t').chain(repeat("")).take(recording.stamp_names.len());
            (time, segment.trial.as_deref().unwrap_or_default(), cells.map(CsvCell::Text))
        })
    })
}

/// Our `own` columns, and then those of the table's times.
pub(super) fn header(own: &[&str], recording: &Recording) -> Vec<String> {
    let mut names =
        distinct_names(&recording.stamp_names.iter().map(String::as_str).collect::<Vec<_>>(), own);
    names.rotate_right(own.len());
    names
}

impl<'a> Findings<'a> {
    /// Joins what [`Recording::read`] and [`series`](crate::series) gave.
    pub fn new(recording: &'a Recording, columns: &'a ColumnsTaken, solution: &'a SeriesSolution) -> Self {
        Findings { recording, columns, solution }
    }

    /// The text of `result.json`: the report, and under `recording` what was read.
    pub fn result_json(&self) -> String {
        let Findings { recording, columns, solution } = *self;
        let recording = Source::of(std::slice::from_ref(recording), columns);
        serde_json::to_string_pretty(&ResultFile { report: &solution.report, recording })
            .expect("every key is text")
    }

    /// Writes `phase.csv`: the time, Q and its argument for each sample. What is unknown is left empty. Where there
    /// are any, the `baseline`, the `trial` and the table's own columns of time follow.
    pub fn write_phases(&self, out: &mut dyn Write) -> io::Result<()> {
        let SeriesSolution { q, baseline, .. } = self.solution;
        let has_trials = self.recording.segments.iter().any(|segment| segment.trial.is_some());
        let further = [baseline.as_ref().map(|_| "baseline"), has_trials.then_some("trial")];
        let own: Vec<&str> =
            ["time", "q_re", "q_im", "phase"].into_iter().chain(further.into_iter().flatten()).collect();
        let rows = origins(self.recording).zip(q).enumerate().map(|(sample, ((time, trial, stamps), q))| {
            let level = baseline.as_ref().map(|levels| levels.get(sample).copied().unwrap_or(f64::NAN));
            let numbers = [time, q.re, q.im, q.arg()].into_iter().chain(level).map(CsvCell::from);
            numbers.chain(has_trials.then_some(CsvCell::Text(trial))).chain(stamps)
        });
        write_csv(out, &header(&own, self.recording), rows)
    }

    /// The signal coloured by phase over its baseline, the spectrum, and the decay.
    pub fn illustration(&self) -> Illustration {
        Illustration::new("series", Figure::Series { excerpt: self.excerpt() })
    }

    pub(crate) fn excerpt(&self) -> SeriesExcerpt {
        SeriesExcerpt::of(self.recording, self.columns.time_unit.as_deref(), self.solution)
    }
}
