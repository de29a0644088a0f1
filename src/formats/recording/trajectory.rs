//! A trajectory from a table.

use std::io::{Cursor, Read, Seek};

use super::{ColumnRole, ColumnsTaken, ReadOptions};
use crate::analysis::trajectory::{Trajectory, TrajectoryError};
use crate::formats::export::PHASE_COLUMNS;
use crate::formats::export::read_states;
use crate::model::State;
use crate::series::recording::{Recording, RecordingError};
use crate::solution::{Fields, Report};

impl Trajectory {
    /// Applies Q of `mode`, counted from 1, to a table, and says how its columns were understood.
    /// The states are found by name, unless `options` gives a column for each.
    pub fn read(
        report: &Report,
        fields: &Fields,
        mode: usize,
        text: &str,
        options: &ReadOptions,
    ) -> Result<(Self, ColumnsTaken), TrajectoryError> {
        Trajectory::read_from(report, fields, mode, Cursor::new(text), options)
    }

    /// The same from any file that [`Recording::read_from`] takes.
    pub fn read_from(
        report: &Report,
        fields: &Fields,
        mode: usize,
        file: impl Read + Seek,
        options: &ReadOptions,
    ) -> Result<(Self, ColumnsTaken), TrajectoryError> {
        let mut source = options.open(file).map_err(RecordingError::from)?;
        let names = State::names(&report.states);
        let owned = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
        let mut by_name = |names: &[&str]| {
            Recording::from_source(&mut source, &ReadOptions { columns: owned(names), ..options.clone() })
        };
        let (mut recording, taken) = match options.columns.len() {
            0 => read_states(&names, &PHASE_COLUMNS, &mut by_name, |error| {
                matches!(error, RecordingError::NoSuchColumn { .. })
            }),
            count if count == names.len() => Recording::from_source(&mut source, options),
            _ => return Err(TrajectoryError::States(names.join(", "))),
        }?;
        if options.step.is_none() && !taken.roles.contains(&ColumnRole::Time) {
            return Err(TrajectoryError::NoTime);
        }
        recording.names = owned(&names);
        Ok((Trajectory::new(report, fields, mode, recording)?, taken))
    }
}
