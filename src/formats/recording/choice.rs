//! Which columns are time and signal: the user's choices first, and guesses for the rest.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::ColumnRole;
use super::calendar::Parts;
use super::roles::{self, Motion};
use super::timeline::Timeline;
use crate::formats::table::{DateOrder, DecimalMark, Kind, Table, find_column, listed};
use crate::series::recording::RecordingError;
use crate::solution::Warning;

/// What the user knows of a table. Columns are given by name, or by number from 1.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The signals, in the order wanted. If empty, every column that can be one.
    pub columns: Vec<String>,
    /// The column of times.
    pub time: Option<String>,
    /// The time from one row to the next, in place of a column of times.
    pub step: Option<f64>,
    /// The decimal mark, where the numbers leave it open.
    pub decimal: Option<DecimalMark>,
    /// The order of day and month, where the dates leave it open.
    pub dates: Option<DateOrder>,
    /// The number of lines before the table, where they could be taken for a part of it.
    pub skip: Option<usize>,
    /// A workbook's sheet. Without it, the first that holds data.
    pub sheet: Option<String>,
    /// Whether a table with time along its header is turned into one with a row for each sample. Without it, that
    /// happens unless a column is chosen that only the table as it stands has.
    pub reshape: Option<bool>,
}

/// How a table's columns were understood. It displays as a few sentences.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ColumnsTaken {
    /// The name of every column, or `column 3` where it has none.
    pub names: Vec<String>,
    /// What each was taken for.
    pub roles: Vec<ColumnRole>,
    /// The unit of time, if the table tells it. It is `samples` with neither a column of times nor a step.
    pub time_unit: Option<String>,
    /// Whether time ran along the header. The columns are then those of the table with a row for each sample.
    #[serde(default)]
    pub reshaped: bool,
    /// The names of a workbook's sheets, beginning with the one that was read.
    #[serde(default)]
    pub sheets: Vec<String>,
    /// What was doubtful about the table as a whole. [`Recording::read`](crate::Recording::read) gives it to the
    /// recording too.
    #[serde(skip)]
    pub warnings: Vec<Warning>,
}

impl fmt::Display for ColumnsTaken {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |role| {
            let taken = self.names.iter().zip(&self.roles).filter(|(_, taken)| **taken == role);
            let names: Vec<&String> = taken.map(|(name, _)| name).collect();
            if names.is_empty() { String::new() } else { listed(&names) }
        };
        if let [read, others @ ..] = self.sheets.as_slice()
            && !others.is_empty()
        {
            write!(out, "Sheet: `{read}`, and not {}. ", listed(others))?;
        }
        match (list(ColumnRole::Time).as_str(), &self.time_unit) {
            ("", Some(unit)) => write!(out, "No column holds time, so time is counted in {unit}."),
            ("", None) => write!(out, "Time advances by the given step."),
            (time, Some(unit)) => write!(out, "Time: {time}, in {unit}."),
            (time, None) => write!(out, "Time: {time}, in the file's own unit."),
        }?;
        for (role, heading) in [
            (ColumnRole::Signal, "Signal"),
            (ColumnRole::Trial, "Trials"),
            (ColumnRole::Counter, "Row counter"),
            (ColumnRole::Label, "Labels"),
            (ColumnRole::Unused, "Not used"),
        ] {
            if self.roles.contains(&role) {
                write!(out, " {heading}: {}.", list(role))?;
            }
        }
        Ok(())
    }
}

pub(super) struct Choice {
    pub names: Vec<String>,
    /// No column is [`ColumnRole::Time`] yet.
    pub roles: Vec<ColumnRole>,
    pub signals: Vec<usize>,
    pub time: Option<usize>,
    /// The columns that hold one time between them, if there are any.
    pub parts: Option<Parts>,
    /// The columns that name several series whose rows take turns.
    pub turns: Vec<usize>,
}

impl Choice {
    pub fn make(table: &Table, options: &ReadOptions) -> Result<Choice, RecordingError> {
        let (columns, names) = (&table.columns, table.titles());
        let find = |name: &String| find_column(&names, name, &options.columns);
        let motions: Vec<Motion> = columns.iter().map(|column| Motion::of(&column.values)).collect();
        let mut roles: Vec<_> =
            columns.iter().zip(&motions).map(|(c, motion)| roles::guess(c, motion)).collect();
        if table.is_turned {
            // Rows that were genes or wells are signals, whatever they are called.
            roles.fill(ColumnRole::Signal);
            roles[0] = ColumnRole::Time;
        }
        let parts = Parts::of_time(table).filter(|_| !table.is_turned);
        for part in parts.iter().flat_map(|parts| &parts.columns) {
            roles[*part] = ColumnRole::Time;
        }
        let chosen_time = options.time.as_ref().map(find).transpose()?;
        let refuse =
            |index: usize, problem| Err(RecordingError::Column { name: names[index].clone(), problem });

        let mut signals = Vec::new();
        for name in &options.columns {
            match find(name)? {
                index if signals.contains(&index) || chosen_time == Some(index) => {
                    return refuse(index, "is chosen twice");
                }
                index if columns[index].kind != Kind::Number => {
                    return refuse(index, "does not hold numbers");
                }
                index => signals.push(index),
            }
        }
        if options.columns.is_empty() {
            signals.extend(
                (0..names.len()).filter(|&i| roles[i] == ColumnRole::Signal && chosen_time != Some(i)),
            );
            // A marker never decays, so it would be taken for λ1.
            if signals.iter().any(|&index| !roles::is_marker(&columns[index])) {
                signals.retain(|&index| !roles::is_marker(&columns[index]));
            }
        }
        if let Some(index) = chosen_time.filter(|&index| columns[index].kind == Kind::Label) {
            return refuse(index, "holds neither numbers nor dates; write dates as 2024-01-31 13:05:00");
        }
        // Of equals, the last is the greatest.
        let clocks = (0..names.len()).rev().filter(|i| roles[*i] == ColumnRole::Time && !signals.contains(i));
        // A calendar has a unit, which a column without a name has not.
        let calendar = columns.iter().position(|column| column.is_guessed);
        let time = chosen_time
            .or(calendar)
            .or_else(|| clocks.max_by_key(|&i| roles::merit(&columns[i], &motions[i])));
        let timeline = time.and_then(|time| Timeline::read(table, time, parts.as_ref(), options.dates).ok());
        if signals.is_empty() {
            // A signal may only rise or only fall, as a clock does.
            let is_time =
                |index: &usize| timeline.as_ref().is_none_or(|timeline| timeline.columns.contains(index));
            let is_plain =
                |index: &usize| roles::merit(&columns[*index], &motions[*index]) == (true, false, true);
            signals.extend(
                (0..names.len()).filter(|i| roles[*i] == ColumnRole::Time && is_plain(i) && !is_time(i)),
            );
        }
        let timeline = timeline.filter(|timeline| !Motion::of(&timeline.times).advances());
        let takes_turns = |index: &usize| {
            timeline.as_ref().is_some_and(|it| {
                !it.columns.contains(index) && roles::takes_turns(&columns[*index], &it.times)
            })
        };
        let turns: Vec<usize> = (0..names.len()).filter(takes_turns).collect();
        turns.iter().for_each(|&index| roles[index] = ColumnRole::Trial);
        signals.retain(|index| !turns.contains(index));
        if signals.is_empty() {
            return Err(RecordingError::NoSignal(listed(&names)));
        }
        let mut is_signal = vec![false; names.len()];
        signals.iter().for_each(|&index| is_signal[index] = true);
        for (index, role) in roles.iter_mut().enumerate() {
            *role = match *role {
                _ if is_signal[index] => ColumnRole::Signal,
                ColumnRole::Signal | ColumnRole::Time => ColumnRole::Unused,
                // With no time to tell, a label that changes now and then may name trials.
                ColumnRole::Label if time.is_none() && motions[index].marks_blocks() => ColumnRole::Trial,
                other => other,
            };
        }
        Ok(Choice { names, roles, signals, time, parts, turns })
    }
}
