//! From a table to a recording, split wherever a sample is or may be missing.

use std::io::{Cursor, Read, Seek};

use super::calendar::name_parts;
use super::choice::Choice;
use super::missing::{drop_artefacts, drop_sentinels, drop_stuck};
use super::reshape::reshaped;
use super::roles::is_marker;
use super::{ColumnRole, ColumnsTaken, ReadOptions};
use crate::formats::table::{Source, Table};
use crate::series::recording::{Recording, RecordingError, TableError};
use crate::solution::Warning;

impl Recording {
    /// Reads a table as people save it, and says how its columns were understood.
    ///
    /// ```
    /// use eigendrift::{ReadOptions, Recording};
    ///
    /// let text = "time;x\n0;1,5\n0,5;2\n1;NA\n1,5;0,25\n2;1";
    /// let (recording, _) = Recording::read(text, &ReadOptions::default())?;
    /// assert_eq!((recording.step, recording.segments.len()), (0.5, 2));
    /// # Ok::<(), eigendrift::RecordingError>(())
    /// ```
    pub fn read(text: &str, options: &ReadOptions) -> Result<(Recording, ColumnsTaken), RecordingError> {
        Recording::read_from(Cursor::new(text), options)
    }

    /// The same from a file: text in any usual encoding, an `.xlsx` workbook or an `.npy` array. It is read in pieces.
    pub fn read_from(
        file: impl Read + Seek,
        options: &ReadOptions,
    ) -> Result<(Recording, ColumnsTaken), RecordingError> {
        Recording::from_source(&mut options.open(file)?, options)
    }

    pub(crate) fn from_source(
        source: &mut Source<'_>,
        options: &ReadOptions,
    ) -> Result<(Recording, ColumnsTaken), RecordingError> {
        let mut reader = Reader::new(source, options)?;
        Ok((reader.whole()?, reader.taken()))
    }

    /// A recording for each signal, and for each trial or cell of a long table, as [`series_each`](crate::series_each)
    /// takes them. A value that one of them lacks costs the others nothing.
    pub fn read_each(
        file: impl Read + Seek,
        options: &ReadOptions,
    ) -> Result<(Vec<Recording>, ColumnsTaken), RecordingError> {
        let mut reader = Reader::new(&mut options.open(file)?, options)?;
        reader.warnings.retain(|warning| warning.code != "trials");
        Ok((reader.each()?, reader.taken()))
    }
}

impl ReadOptions {
    pub(crate) fn open<'a>(&self, file: impl Read + Seek + 'a) -> Result<Source<'a>, TableError> {
        Source::open(file, self.sheet.as_deref(), self.skip.unwrap_or(0))
    }

    /// The table with a row for each sample, and a sentence if it had another shape.
    fn table(&self, source: &mut Source<'_>) -> Result<(Table, Option<&'static str>), RecordingError> {
        let mut table = Table::read(source, self.decimal)?;
        let is_wanted = |(turned, _): &(Table, _)| {
            let has = |name: &String| turned.columns.iter().any(|column| column.name == *name);
            self.reshape.unwrap_or_else(|| self.columns.iter().chain(&self.time).all(has))
        };
        if let Some((turned, how)) = reshaped(&table).filter(is_wanted) {
            return Ok((turned, Some(how)));
        }
        name_parts(&mut table);
        Ok((table, None))
    }
}

/// The names of a table's columns and of a workbook's sheets, as far as they can be told. No column has a role.
#[cfg(target_arch = "wasm32")]
pub(crate) fn outline(file: &[u8], options: &ReadOptions) -> ColumnsTaken {
    let mut taken = ColumnsTaken::default();
    let Ok(mut source) = options.open(Cursor::new(file)) else { return taken };
    let lenient = ReadOptions {
        decimal: options.decimal.or(Some(crate::formats::table::DecimalMark::Point)),
        ..options.clone()
    };
    if let Ok((table, how)) = lenient.table(&mut source) {
        (taken.names, taken.reshaped) = (table.titles(), how.is_some());
    }
    ColumnsTaken { sheets: source.sheets, ..taken }
}

/// A table, with the time of each row and the places where it breaks.
pub(super) struct Reader {
    pub table: Table,
    pub choice: Choice,
    pub times: Vec<f64>,
    pub step: f64,
    /// The columns in which the user finds a row again, unless `times` repeats them.
    pub stamps: Vec<usize>,
    /// Whether the recording breaks just above each row, and the rows where that is a new trial.
    pub starts: Vec<bool>,
    pub trial_rows: Vec<usize>,
    /// Whether the last row is the earliest.
    pub backwards: bool,
    pub warnings: Vec<Warning>,
    pub taken: ColumnsTaken,
}

impl Reader {
    fn new(source: &mut Source<'_>, options: &ReadOptions) -> Result<Reader, RecordingError> {
        if let Some(step) = options.step.filter(|step| !(step.is_finite() && *step > 0.0)) {
            return Err(RecordingError::Step(step));
        }
        let (table, how) = options.table(source)?;
        let (choice, starts) = (Choice::make(&table, options)?, vec![false; table.lines.len() + 1]);
        let taken = ColumnsTaken {
            reshaped: how.is_some(),
            sheets: source.sheets.clone(),
            ..ColumnsTaken::default()
        };
        let (times, stamps, trial_rows, warnings) = Default::default();
        let mut reader = Reader {
            table,
            choice,
            times,
            step: 1.0,
            stamps,
            starts,
            trial_rows,
            backwards: false,
            warnings,
            taken,
        };
        if let Some(how) = how {
            reader.warn("reshaped", how.into());
        }
        reader.check(&reader.choice.signals)?;
        reader.drop_missing();
        reader.sort_turns();
        match reader.choice.time.filter(|_| options.step.is_none()) {
            Some(column) => reader.read_times(column, options)?,
            None => reader.count_times(options),
        }
        Ok(reader)
    }

    fn taken(self) -> ColumnsTaken {
        ColumnsTaken {
            names: self.choice.names,
            roles: self.choice.roles,
            warnings: self.warnings,
            ..self.taken
        }
    }

    pub fn warn(&mut self, code: &str, message: String) {
        self.warnings.push(Warning { code: code.to_owned(), message });
    }

    pub fn check(&self, columns: &[usize]) -> Result<(), RecordingError> {
        let fault = columns.iter().find_map(|&column| self.table.columns[column].fault.as_ref());
        fault.map_or(Ok(()), |(_, fault)| Err(fault.clone().into()))
    }

    /// Breaks the recording above `rows`, and reports the breaks that are new.
    pub fn split(&mut self, rows: &[usize], code: &str, cause: &str) {
        let is_inside = |row: &usize| (1..self.table.lines.len()).contains(row);
        let is_new = |row: &usize| !std::mem::replace(&mut self.starts[*row], true);
        let rows = rows.iter().copied().filter(is_inside);
        let lines: Vec<_> = rows.clone().filter(is_new).map(|row| self.table.lines.of(row)).collect();
        if code == "trials" {
            self.trial_rows.extend(rows);
        }
        if let Some(places) = places(&lines) {
            self.warn(code, format!("{cause} {places}. The recording is split there."));
        }
    }

    fn drop_missing(&mut self) {
        for column in self.choice.signals.clone() {
            let (name, is_marker) =
                (self.choice.names[column].clone(), is_marker(&self.table.columns[column]));
            if let count @ 1.. = self.table.columns[column].flagged {
                self.warn("flags", format!("A letter after a number in `{name}` was taken for a flag, and ignored, {count} times."));
            }
            let values = &mut self.table.columns[column].values;
            let (sentinel, stuck, noisy) =
                (drop_sentinels(values, is_marker), drop_stuck(values), drop_artefacts(values));
            if let Some(value) = sentinel {
                self.warn(
                    "sentinel",
                    format!("{value} lies far from the rest of `{name}`, and was taken for a missing value."),
                );
            }
            if let Some((row, count, value)) = stuck {
                let (line, value) =
                    (self.table.lines.of(row), if value == 0.0 { "zero".into() } else { value.to_string() });
                let what = format!("`{name}` stays at {value} in {count} rows, from line {line} on");
                self.warn("dropout", format!("{what}. That was taken for a dropout, and left out."));
            }
            if let Some((row, count)) = noisy {
                let what = format!(
                    "`{name}` is violently noisy in {count} rows, from line {} on",
                    self.table.lines.of(row)
                );
                self.warn(
                    "dropout",
                    format!("{what}. That was taken for a fault of the sensor, and left out."),
                );
            }
        }
    }

    /// Where the rows of several series take turns, puts those of each together.
    fn sort_turns(&mut self) {
        if !self.choice.turns.is_empty() {
            let mut rows: Vec<usize> = (0..self.table.lines.len()).collect();
            for &column in self.choice.turns.iter().rev() {
                let values = &self.table.columns[column].values;
                rows.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
            }
            self.table.select(&rows);
        }
    }

    pub fn split_at_trials(&mut self) {
        if let Some(places) = places(&self.table.skipped) {
            self.warn(
                "rows-skipped",
                format!("Numbers that are no samples, such as a total or a setting, were left out {places}."),
            );
        }
        for column in 0..self.choice.roles.len() {
            if self.choice.roles[column] == ColumnRole::Trial {
                let values =
                    self.table.columns[column].values.iter().enumerate().filter(|(_, v)| !v.is_nan());
                let changes =
                    values.clone().zip(values.skip(1)).filter(|(before, after)| before.1 != after.1);
                let rows: Vec<usize> = changes.map(|(_, (row, _))| row).collect();
                self.split(&rows, "trials", &format!("`{}` starts a new trial", self.choice.names[column]));
            }
        }
        let rows = std::mem::take(&mut self.table.after_words);
        self.split(&rows, "trials", "The numbers resume after a header or other text");
    }
}

/// Where something happens, if it does.
pub(super) fn places(lines: &[usize]) -> Option<String> {
    let first = lines.iter().min()?;
    Some(match lines.len() {
        1 => format!("at line {first}"),
        count => format!("in {count} places, first at line {first}"),
    })
}
