//! The functions at the points of the user's table, which may be too many to evaluate at once.

use std::io::{Cursor, Read, Seek};

use super::fields::columns_of;
use super::{Dataset, ExportError, read_states};
use crate::formats::recording::ReadOptions;
use crate::formats::table::read_points;
use crate::model::State;
use crate::numeric::memory;
use crate::series::recording::TableError;
use crate::solution::{Fields, Report};

/// The points in one of [`PointTable::batches`].
const BATCH: usize = 1 << 16;

/// Points of a run's states, read from a table.
#[derive(Clone, Debug)]
pub struct PointTable {
    /// One for each state.
    columns: Vec<Vec<f64>>,
}

impl PointTable {
    /// From any file that [`Recording::read_from`](crate::Recording::read_from) takes. The states are found by name,
    /// unless `options` gives a column for each. Every row must hold a whole point.
    pub fn read(
        report: &Report,
        fields: &Fields,
        file: impl Read + Seek,
        options: &ReadOptions,
    ) -> Result<Self, ExportError> {
        let (states, mut source) = (State::names(&report.states), options.open(file)?);
        let chosen: Vec<&str> = options.columns.iter().map(|name| name.trim()).collect();
        let mut read = |names: &[&str]| read_points(&mut source, names, !chosen.is_empty(), options.decimal);
        let columns = match chosen.len() {
            0 => read_states(&states, columns_of(fields), read, |error| {
                matches!(error, TableError::NoHeader(_))
            }),
            count if count == states.len() => read(&chosen),
            _ => return Err(ExportError::Columns(states.join(", "))),
        };
        Ok(PointTable { columns: columns? })
    }

    /// The points in order, some tens of thousands at a time, as [`Dataset::at_points`] takes them.
    pub fn batches(&self) -> impl Iterator<Item = Vec<Vec<f64>>> {
        let point = |row: usize| self.columns.iter().map(|column| column[row]).collect();
        (0..self.rows())
            .step_by(BATCH)
            .map(move |first| (first..self.rows().min(first + BATCH)).map(point).collect())
    }

    /// All that `evaluate` makes of the batches, as one table.
    pub fn collect(
        &self,
        mut evaluate: impl FnMut(&[Vec<f64>]) -> Result<Dataset, ExportError>,
    ) -> Result<Dataset, ExportError> {
        let mut batches = self.batches();
        let mut all = evaluate(&batches.next().unwrap_or_default())?;
        memory::check(size_of::<f64>() * self.rows() * (all.columns.len() + 1))
            .map_err(ExportError::Memory)?;
        all.columns.iter_mut().for_each(|column| column.reserve_exact(self.rows() - column.len()));
        for points in batches {
            all.columns
                .iter_mut()
                .zip(evaluate(&points)?.columns)
                .for_each(|(column, more)| column.extend(more));
        }
        Ok(Dataset { shape: vec![self.rows()], ..all })
    }

    fn rows(&self) -> usize {
        self.columns.first().map_or(0, Vec::len)
    }
}

impl Dataset {
    /// The same as [`Dataset::at_points`], at the points of a table that has a column named after each state.
    pub fn at_table(report: &Report, fields: &Fields, mode: usize, text: &str) -> Result<Self, ExportError> {
        let table = PointTable::read(report, fields, Cursor::new(text), &ReadOptions::default())?;
        table.collect(|points| Self::at_points(report, fields, mode, points))
    }
}
