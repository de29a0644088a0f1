//! What each column of a table is for, judged by its name and by how its values move.

use serde::{Deserialize, Serialize};

use super::calendar::is_calendar_unit;
use crate::formats::table::{Column, Kind, TIME_HINTS, is_among, split_unit};

const TIME_NAMES: &str =
    "time times timestamp datetime date epoch elapsed zeit datum temps tiempo tempo tijd";
const COUNTER_NAMES: &str = "rownames row index idx unnamed no nr obs sample samples frame id i n k step";
const TRIAL_NAMES: &str = "trial sweep run episode segment session subject replicate rep repeat repetition \
                           realization realisation trajectory path block epoch id";
/// With a number, these name a column that holds one trial.
const REPEAT_NAMES: &str = "trial sweep run rep repeat replicate realization realisation trajectory";
/// These name a column that tells whose value a row holds.
const SOURCE_NAMES: &str =
    "cell channel neuron sensor well animal mouse fly gene roi track individual participant";

/// The share of steps that must agree for a column to count as advancing. The rest are restarts and gaps.
const STEADY_SHARE: f64 = 0.9;
/// A column without a telling name marks trials only if they last this many rows on average.
const SHORTEST_UNNAMED_TRIAL: usize = 50;

/// What a column was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ColumnRole {
    /// It gives the time, or a part of it.
    Time,
    /// It is analysed.
    Signal,
    /// It numbers the rows.
    Counter,
    /// A new trial starts wherever it changes.
    Trial,
    /// It holds text.
    Label,
    /// It was not chosen, is constant or mostly empty, or is one more measure of time.
    Unused,
}

/// How a column's values move from row to row.
#[derive(Default)]
pub(super) struct Motion {
    rises: usize,
    falls: usize,
    stays: usize,
    /// Steps that equal the one before, to within [`Motion::SAME_STEP`].
    repeats: usize,
    /// Steps of exactly one.
    counts: usize,
    fractions: usize,
}

impl Motion {
    /// Wide enough for times that were rounded to a fifth of a step.
    const SAME_STEP: f64 = 0.26;

    pub fn of(values: &[f64]) -> Motion {
        let mut motion = Motion::default();
        let (present, mut last_step) = (|| values.iter().filter(|value| !value.is_nan()), f64::NAN);
        for (before, after) in present().zip(present().skip(1)) {
            let step = after - before;
            motion.rises += usize::from(step > 0.0);
            motion.falls += usize::from(step < 0.0);
            motion.stays += usize::from(step == 0.0);
            motion.repeats += usize::from((step - last_step).abs() < Self::SAME_STEP * step.abs());
            motion.counts += usize::from(step.abs() == 1.0);
            motion.fractions += usize::from(after.fract() != 0.0);
            last_step = step;
        }
        motion
    }

    fn steps(&self) -> usize {
        self.rises + self.falls + self.stays
    }

    fn is_usual(&self, count: usize) -> bool {
        count > 0 && count as f64 >= STEADY_SHARE * self.steps() as f64
    }

    pub fn runs_backwards(&self) -> bool {
        self.falls > self.rises
    }

    /// Whether nearly every step goes one way.
    pub fn advances(&self) -> bool {
        self.is_usual(self.rises.max(self.falls))
    }

    /// Whether nearly every step is exactly one.
    pub fn counts(&self) -> bool {
        self.advances() && self.is_usual(self.counts)
    }

    /// Whether the values alone give it away as time. A wrapped angle advances too, but not evenly.
    fn is_clockwork(&self) -> bool {
        let never_turns = self.rises.min(self.falls) == 0 && self.rises + self.falls > 0;
        (never_turns && !self.is_blocks()) || (self.advances() && self.is_usual(self.repeats))
    }

    /// Whether it keeps each whole number or label for long.
    fn is_blocks(&self) -> bool {
        self.fractions == 0 && (self.rises + self.falls) * SHORTEST_UNNAMED_TRIAL <= self.steps()
    }

    /// Whether it has more than one such block.
    pub fn marks_blocks(&self) -> bool {
        self.is_blocks() && self.stays < self.steps()
    }
}

/// Whether some word of the column's name, without its unit, is among `names`.
pub(super) fn is_called(column: &Column, names: &str) -> bool {
    split_unit(&column.name).0.split(|c: char| !c.is_alphanumeric()).any(|word| is_among(word, names))
}

/// A column's role if nothing is chosen. Several may be [`ColumnRole::Time`].
pub(super) fn guess(column: &Column, motion: &Motion) -> ColumnRole {
    let (stem, changes) = (split_unit(&column.name).0, motion.rises + motion.falls);
    let is_source = is_among(stem, SOURCE_NAMES) && motion.fractions == 0;
    let is_trial =
        (is_called(column, TRIAL_NAMES) || is_source) && changes > 0 && 2 * changes < motion.steps();
    // A trial's number may stand in its first row only.
    let is_sparse = 2 * (motion.steps() + 1) < column.values.len();
    let starts_low = column.values.iter().copied().fold(f64::INFINITY, f64::min).abs() <= 1.0;
    let is_named_counter = is_called(column, COUNTER_NAMES) && motion.fractions == 0;
    let counts = motion.fractions == 0 && motion.is_usual(motion.counts) && starts_low;
    let is_calendar = is_calendar_unit(|names| is_among(stem, names));
    let is_named_time = is_called(column, TIME_NAMES) || is_among(stem, TIME_HINTS) || is_calendar;
    match column.kind {
        Kind::Date | Kind::Clock => ColumnRole::Time,
        _ if is_trial || (is_sparse && is_called(column, TRIAL_NAMES) && !is_repeat(&column.name)) => {
            ColumnRole::Trial
        }
        Kind::Label => ColumnRole::Label,
        _ if changes == 0 => ColumnRole::Unused,
        _ if is_named_time && motion.advances() => ColumnRole::Time,
        _ if motion.advances() && (is_named_counter || counts) => ColumnRole::Counter,
        _ if is_among(stem, TIME_NAMES) || is_calendar || stem == "t" => ColumnRole::Time,
        _ if is_sparse => ColumnRole::Unused,
        _ if motion.is_clockwork() => ColumnRole::Time,
        _ if motion.is_blocks() && motion.falls == 0 => ColumnRole::Trial,
        _ => ColumnRole::Signal,
    }
}

/// Orders the columns that could be time: one that advances before one that does not, then by name.
pub(super) fn merit(column: &Column, motion: &Motion) -> (bool, bool, bool) {
    let is_named = is_called(column, TIME_NAMES)
        || is_called(column, TIME_HINTS)
        || is_calendar_unit(|names| is_called(column, names));
    (motion.advances(), is_named || column.kind != Kind::Number, column.kind == Kind::Number)
}

/// Whether a name is like `trial3` or `Sweep 12 (mV)`.
pub(super) fn is_repeat(name: &str) -> bool {
    let stem = split_unit(name).0;
    let word = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    word != stem && is_among(word.trim_end_matches([' ', '_', '-', '.', '#']), REPEAT_NAMES)
}

/// Whether it has only two values, as a stimulus or an event's marker does.
pub(super) fn is_marker(column: &Column) -> bool {
    let mut present = column.values.iter().filter(|value| !value.is_nan());
    let first = present.next();
    let mut others = present.filter(|&value| Some(value) != first);
    others.next().is_some_and(|second| others.all(|value| value == second))
}

/// Whether it names several series whose rows take turns, because it changes while the `times` stand still.
pub(super) fn takes_turns(column: &Column, times: &[f64]) -> bool {
    let is_whole = || column.values.iter().all(|value| value.is_nan() || value.fract() == 0.0);
    // Without a telling name, its values must come round in one order.
    let comes_round = || {
        let round = column.values.iter().skip(1).position(|value| Some(value) == column.values.first());
        let again = |round| column.values.iter().zip(&column.values[round..]).filter(|(a, b)| a == b).count();
        round.is_some_and(|last| {
            last > 0 && again(last + 1) as f64 > STEADY_SHARE * (column.values.len() - last - 1) as f64
        })
    };
    let is_named = is_called(column, TRIAL_NAMES) || is_called(column, SOURCE_NAMES);
    let is_name = column.kind == Kind::Label || (is_whole() && (is_named || comes_round()));
    let turns = || {
        let steps = column.values.windows(2).zip(times.windows(2));
        steps.filter(|(names, times)| times[0] == times[1] && (names[0] - names[1]).abs() > 0.0).count()
    };
    // Unlike a row's own label, a series' name comes back.
    let recurrences = || column.values.iter().filter(|&value| Some(value) == column.values.first()).count();
    is_name && 3 * turns() > times.len() && 2 * recurrences() > times.len() - turns()
}
