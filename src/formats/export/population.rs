//! Many cells with their analyses, as the files and the figure that every front end gives.

use std::io::{self, Write};

use serde::Serialize;

use super::findings::{Source, header, origins};
use super::{CsvCell, write_csv};
use crate::formats::recording::ColumnsTaken;
use crate::numeric::digits::rounded;
use crate::plot::{Figure, Illustration, PopulationExcerpt};
use crate::series::recording::Recording;
use crate::series::{Cell, Population, SeriesReport};
use crate::solution::Warning;

/// The recordings that were read from a table, and what [`series_each`](crate::series_each) made of them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PopulationFindings<'a> {
    /// What was analysed.
    pub recordings: &'a [Recording],
    /// Where in the table they came from.
    pub columns: &'a ColumnsTaken,
    /// The results.
    pub population: &'a Population,
}

#[derive(Serialize)]
struct ResultFile<'a> {
    format: u32,
    each: Vec<Entry<'a>>,
    synchrony: Option<f64>,
    warnings: &'a [Warning],
    recording: Source<'a>,
}

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    #[serde(flatten)]
    report: Option<&'a SeriesReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failure: Option<String>,
}

impl<'a> PopulationFindings<'a> {
    /// Joins what [`Recording::read_each`] and [`series_each`](crate::series_each) gave.
    pub fn new(recordings: &'a [Recording], columns: &'a ColumnsTaken, population: &'a Population) -> Self {
        PopulationFindings { recordings, columns, population }
    }

    /// The text of `result.json`: under `each` every cell's name and report, and the mean `synchrony`.
    pub fn result_json(&self) -> String {
        let entry = |Cell { name, report, .. }: &'a Cell| Entry {
            name,
            report: report.as_ref().ok(),
            failure: report.as_ref().err().map(ToString::to_string),
        };
        let file = ResultFile {
            format: 1,
            each: self.population.cells.iter().map(entry).collect(),
            synchrony: self.population.mean_synchrony(),
            warnings: &self.columns.warnings,
            recording: Source::of(self.recordings, self.columns),
        };
        serde_json::to_string_pretty(&file).expect("every key is text")
    }

    /// Writes `each.csv`: a row for each cell. `first_peak` is the time at which its phase first passes 0.
    pub fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        let notes = self.population.cells.iter().map(|cell| match &cell.report {
            Ok(report) => report.warnings.iter().map(|it| it.code.as_str()).collect::<Vec<_>>().join(" "),
            Err(error) => error.to_string(),
        });
        let notes: Vec<String> = notes.collect();
        let rows =
            self.population.cells.iter().zip(self.recordings).zip(&notes).map(|((cell, recording), note)| {
                let numbers = cell.report.as_ref().ok().map(|report| {
                    let own = report.rhythms.iter().find(|rhythm| Some(rhythm.period) == report.period);
                    let SeriesReport { period, lambda1, cycles, .. } = *report;
                    let [re, im, error, cycles] = [lambda1.re, lambda1.im, lambda1.error, cycles].map(Some);
                    [period, own.map(|own| own.share), cell.first_peak(recording), re, im, error, cycles]
                });
                let numbers = numbers.unwrap_or_default().map(|number| number.unwrap_or(f64::NAN).into());
                [CsvCell::Text(&cell.name)].into_iter().chain(numbers).chain([CsvCell::Text(note)])
            });
        let names = [
            "name",
            "period",
            "share",
            "first_peak",
            "lambda_re",
            "lambda_im",
            "error",
            "cycles",
            "warnings",
        ];
        write_csv(out, &names, rows)
    }

    /// Writes `phase.csv`: a row for each sample of each cell that has a rhythm, with the table's own times last.
    pub fn write_phases(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.population.cells.iter().zip(self.recordings).flat_map(|(cell, recording)| {
            origins(recording).zip(&cell.phases).map(|((time, _, stamps), &phase)| {
                [CsvCell::Text(&cell.name), time.into(), rounded(phase.into(), 6).into()]
                    .into_iter()
                    .chain(stamps)
            })
        });
        let names = self.recordings.first().map(|first| header(&["name", "time", "phase"], first));
        write_csv(out, &names.unwrap_or_default(), rows)
    }

    /// Writes `synchrony.csv`: at each time the order parameter, the mean phase, and the cells that have a phase.
    pub fn write_synchrony(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows =
            self.population.synchrony.iter().map(|at| {
                [at.time.into(), at.mean.norm().into(), at.mean.arg().into(), CsvCell::from(at.cells)]
            });
        write_csv(out, &["time", "synchrony", "phase", "cells"], rows)
    }

    /// The phase of each cell over time, above their synchrony.
    pub fn illustration(&self) -> Illustration {
        Illustration::new("series", Figure::Population { excerpt: self.excerpt() })
    }

    pub(crate) fn excerpt(&self) -> PopulationExcerpt {
        PopulationExcerpt::of(self.recordings, self.columns.time_unit.as_deref(), self.population)
    }
}
