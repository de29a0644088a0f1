//! The options that say how to read a table.

use std::fmt::Display;
use std::path::Path;

use eigendrift::{
    DateOrder, DecimalMark, ExportError, Fields, PointTable, ReadOptions, RecordingError, Remedy, Report,
};

use super::Failure;
use super::options::named;
use crate::native::{Syntax, files};

/// For any table.
#[derive(clap::Args)]
pub struct Layout {
    /// The decimal mark, where the numbers leave it open
    #[arg(long, value_parser = named::<DecimalMark>(["point", "comma"]))]
    decimal: Option<DecimalMark>,
    /// The number of lines before the table [default: found from the contents]
    #[arg(long, value_name = "N")]
    skip: Option<usize>,
    /// A workbook's sheet, by name or by number from 1 [default: the first with data]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl Layout {
    fn options(&self, columns: &[String]) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.columns, options.decimal) = (columns.into(), self.decimal);
        (options.skip, options.sheet) = (self.skip, self.sheet.clone());
        options
    }

    /// The points in a `file`, with the states in these `columns` unless their names tell.
    pub fn points(
        &self,
        report: &Report,
        fields: &Fields,
        file: &Path,
        columns: &[String],
    ) -> Result<PointTable, Failure> {
        PointTable::read(report, fields, files::open(file)?, &self.options(columns)).map_err(|error| {
            match error {
                ExportError::Table(error) => {
                    failure(file, &error, &RecordingError::from(error.clone()).remedies())
                }
                _ => Failure::bad_input(error),
            }
        })
    }
}

/// For a table of samples.
#[derive(clap::Args)]
#[group(args = ["time", "dt", "dates", "as_is", "decimal", "skip", "sheet"], multiple = true)]
pub struct Reading {
    /// The column of times [default: found from the names and the values]
    #[arg(long, value_name = "COLUMN", conflicts_with = "dt")]
    time: Option<String>,
    /// The time from one row to the next
    #[arg(long, value_name = "STEP", allow_negative_numbers = true)]
    dt: Option<f64>,
    /// The order of day, month and year, where the dates leave it open
    #[arg(long, value_parser = named::<DateOrder>(["dmy", "mdy", "ymd"]))]
    dates: Option<DateOrder>,
    /// Take each row for one sample, even if the header looks like times or months
    #[arg(long)]
    as_is: bool,
    #[command(flatten)]
    layout: Layout,
}

impl Reading {
    /// These options, with the `columns` that hold the signals.
    pub fn options(&self, columns: &[String]) -> ReadOptions {
        let mut options = self.layout.options(columns);
        (options.time, options.step, options.dates) = (self.time.clone(), self.dt, self.dates);
        options.reshape = self.as_is.then_some(false);
        options
    }
}

/// The `error` in reading `file`, with its `remedies` as options.
pub fn failure(file: &Path, error: impl Display, remedies: &[Remedy]) -> Failure {
    let advice = Syntax::Shell.remedies(remedies);
    Failure::BadInput(format!("{}: {error}{advice}", file.display()))
}
