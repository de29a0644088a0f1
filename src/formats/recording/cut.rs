//! From a table whose times and breaks are known to recordings.

use super::ColumnRole;
use super::read::{Reader, places};
use super::roles::is_repeat;
use crate::formats::table::Kind;
use crate::numeric::memory;
use crate::series::recording::{Recording, RecordingError, Segment, TableError};
use crate::solution::Warning;

impl Reader {
    /// One recording of all the signals. Columns that each hold a trial become one signal.
    pub(super) fn whole(&mut self) -> Result<Recording, RecordingError> {
        let columns = self.choice.signals.clone();
        let mut names: Vec<String> =
            columns.iter().map(|&column| self.choice.names[column].clone()).collect();
        let are_trials = names.len() > 1 && names.iter().all(|name| is_repeat(name));
        if are_trials {
            names = vec![format!("{} to {}", names[0], names[names.len() - 1])];
            self.warn(
                "trials",
                format!("The columns {} were taken as separate trials of one signal.", names[0]),
            );
        }
        let (mut segments, mut missing, trials) = (Vec::new(), Vec::new(), self.trial_names());
        for together in columns.chunks(names.len()) {
            let mut own = self.segments(together, &trials, &mut missing);
            for segment in own.iter_mut().filter(|_| are_trials) {
                segment.trial = Some(joined(&self.choice.names[together[0]], segment.trial.as_deref()));
            }
            segments.extend(own);
        }
        if segments.is_empty() && names.len() > 1 && !missing.is_empty() {
            let problem =
                "and the other signals have no row in common; choose fewer, or analyse each on its own";
            return Err(RecordingError::Column { name: names.swap_remove(0), problem });
        }
        let mut recording = Recording::new(names, self.step, segments)?;
        recording.warnings = self.warnings.iter().cloned().chain(missing_values(&missing)).collect();
        recording.stamp_names = self.stamps.iter().map(|&column| self.choice.names[column].clone()).collect();
        Ok(recording)
    }

    /// A recording for each signal in each trial, with only the warnings that are its own.
    pub(super) fn each(&self) -> Result<Vec<Recording>, RecordingError> {
        // Each signal gets its own copy of the times.
        let stamps: usize =
            self.stamps.iter().map(|&column| self.table.columns[column].text(0).len() + 2).sum();
        memory::check((2 * size_of::<f64>() + stamps) * self.times.len() * self.choice.signals.len())
            .map_err(TableError::too_large)?;
        let (mut all, trials) = (Vec::new(), self.trial_names());
        for &column in &self.choice.signals {
            let (name, mut missing) = (&self.choice.names[column], Vec::new());
            let mut segments = self.segments(&[column], &trials, &mut missing).into_iter().peekable();
            while let Some(first) = segments.next() {
                let trial = first.trial.clone();
                let own = [first]
                    .into_iter()
                    .chain(std::iter::from_fn(|| segments.next_if(|it| it.trial == trial)));
                let name = match &trial {
                    Some(trial) if self.choice.signals.len() == 1 => trial.clone(),
                    _ => joined(name, trial.as_deref()),
                };
                let mut recording = Recording::new(vec![name], self.step, own.collect())?;
                recording.warnings.extend(missing_values(&missing).filter(|_| recording.segments.len() > 1));
                recording.stamp_names =
                    self.stamps.iter().map(|&column| self.choice.names[column].clone()).collect();
                all.push(recording);
            }
        }
        if all.is_empty() { Err(RecordingError::Empty) } else { Ok(all) }
    }

    /// The first row of each trial, with its name: what the table calls it, or else its number. One trial has none.
    fn trial_names(&self) -> Vec<(usize, String)> {
        let mut rows = self.trial_rows.clone();
        rows.sort_unstable();
        rows.dedup();
        if rows.is_empty() {
            return Vec::new();
        }
        let names_trials = |index: &usize| {
            let column = &self.table.columns[*index];
            let pairs = (1..).zip(column.values.windows(2));
            let mut changes = pairs.filter(|(_, pair)| pair[0] != pair[1] && !pair[1].is_nan()).peekable();
            let may = column.kind == Kind::Label || self.choice.roles[*index] == ColumnRole::Trial;
            may && changes.peek().is_some() && changes.all(|(row, _)| rows.binary_search(&row).is_ok())
        };
        let columns: Vec<usize> = (0..self.table.columns.len()).filter(names_trials).collect();
        let label = |row: usize| {
            columns.iter().map(|&it| self.table.columns[it].text(row)).collect::<Vec<_>>().join(" ")
        };
        let mut names: Vec<(usize, String)> = [0].iter().chain(&rows).map(|&row| (row, label(row))).collect();
        let mut distinct: Vec<&str> = names.iter().map(|(_, name)| name.as_str()).collect();
        distinct.sort_unstable();
        if distinct.windows(2).any(|pair| pair[0] == pair[1]) {
            (1..)
                .zip(&mut names)
                .for_each(|(number, (_, name))| *name = format!("{name} {number}").trim().into());
        }
        names
    }

    /// The unbroken stretches of these `columns`. The lines that lack a value join the `missing` ones.
    fn segments(
        &self,
        columns: &[usize],
        trials: &[(usize, String)],
        missing: &mut Vec<usize>,
    ) -> Vec<Segment> {
        let Reader { table, times, backwards, stamps, .. } = self;
        let row_at = |index: usize| if *backwards { times.len() - 1 - index } else { index };
        let values = |row: usize| columns.iter().map(move |&column| table.columns[column].values[row]);
        let is_whole =
            |index: usize| !times[row_at(index)].is_nan() && !values(row_at(index)).any(f64::is_nan);
        let (mut segments, mut start) = (Vec::new(), 0);
        while start < times.len() {
            if !is_whole(start) {
                missing.push(table.lines.of(row_at(start)));
                start += 1;
                continue;
            }
            let is_end =
                |&index: &usize| !is_whole(index) || self.starts[row_at(index) + usize::from(*backwards)];
            let end = (start + 1..times.len()).find(is_end).unwrap_or(times.len());
            let rows = || (start..end).map(row_at);
            let mut segment = Segment::new(
                rows().map(|row| times[row]).collect(),
                Vec::with_capacity(rows().len() * columns.len()),
            );
            segment.values.extend(rows().flat_map(values));
            segment.trial =
                trials[..trials.partition_point(|it| it.0 <= row_at(start))].last().map(|it| it.1.clone());
            for row in rows() {
                for (place, &column) in (1..).zip(stamps) {
                    segment.stamps += &table.columns[column].text(row).replace(['\t', '\n'], " ");
                    segment.stamps.push(if place == stamps.len() { '\n' } else { '\t' });
                }
            }
            segment.stamps.shrink_to_fit();
            segments.push(segment);
            start = end;
        }
        segments
    }
}

fn joined(name: &str, trial: Option<&str>) -> String {
    trial.map_or(name.to_owned(), |trial| format!("{name} {trial}"))
}

fn missing_values(lines: &[usize]) -> Option<Warning> {
    let message = format!("A value is missing {}. Such rows are left out.", places(lines)?);
    Some(Warning { code: "missing-values".into(), message })
}
