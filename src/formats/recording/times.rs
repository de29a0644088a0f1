//! The time of each row, and the breaks that times and counters show.

use std::borrow::Cow;

use super::read::Reader;
use super::repeats::{are_replicates, groups, regrid};
use super::roles::Motion;
use super::sampling::{MOST_BREAKS, ROUNDING_BREAKS, Sampling, jumps};
use super::timeline::Timeline;
use super::{ColumnRole, ReadOptions};
use crate::numeric::digits::rounded;
use crate::numeric::statistics::mean;
use crate::series::recording::RecordingError;

impl Reader {
    fn timeline(&self, column: usize, options: &ReadOptions) -> Result<Timeline, RecordingError> {
        Timeline::read(&self.table, column, self.choice.parts.as_ref(), options.dates)
    }

    /// Takes the times from a `column`.
    pub(super) fn read_times(&mut self, column: usize, options: &ReadOptions) -> Result<(), RecordingError> {
        let Timeline { times, unit, columns } = self.timeline(column, options)?;
        self.check(&columns)?;
        columns.iter().for_each(|&column| self.choice.roles[column] = ColumnRole::Time);
        (self.times, self.taken.time_unit) = (times, unit);
        let moved = self.settle_repeats(column);
        self.split_at_trials();
        let times = std::mem::take(&mut self.times);
        let Sampling { step, stray, .. } = self.follow(&times, column)?;
        (self.times, self.step) = (times, step);
        self.follow_counters();
        let own = &self.table.columns[column];
        let is_plain =
            columns == [column] && own.values.iter().zip(&self.times).all(|(a, b)| a == b || a.is_nan());
        if columns == [column] && own.has_short_clock {
            let message = format!(
                "`{}` was read as hours and minutes. If it holds minutes and seconds, every time is 60 times too \
                 long; then give the step yourself.",
                self.choice.names[column]
            );
            self.warn("hours-and-minutes", message);
        }
        if let Some(stray) = moved.or(stray) {
            let message = format!(
                "The times are rounded or uneven: they stray from an even grid by up to {stray:.2} steps. The \
                 samples are taken as {} apart; if they are not, resample the recording.",
                rounded(step, 5)
            );
            self.warn("uneven-sampling", message);
        }
        self.stamps = if is_plain { Vec::new() } else { columns };
        Ok(())
    }

    /// Where rows often share a time, spreads them over an even grid and says by how many steps, or takes their mean.
    fn settle_repeats(&mut self, column: usize) -> Option<f64> {
        let share =
            self.times.windows(2).filter(|pair| pair[0] == pair[1]).count() as f64 / self.times.len() as f64;
        let groups =
            (share > ROUNDING_BREAKS).then(|| groups(&self.times)).filter(|groups| groups.len() > 2)?;
        let verdicts =
            self.choice.signals.iter().map(|&it| are_replicates(&groups, &self.table.columns[it].values));
        let votes: i64 = verdicts.flatten().map(|verdict| if verdict { 1 } else { -1 }).sum();
        if votes <= 0 || share <= MOST_BREAKS {
            let (mut even, backwards) = forwards(&self.times);
            if let Some(stray) = regrid(even.to_mut()) {
                self.times = even.iter().map(|&time| if backwards { -time } else { time }).collect();
                return Some(stray);
            }
        }
        if votes >= 0 && share > MOST_BREAKS {
            for &signal in &self.choice.signals {
                let values = &mut self.table.columns[signal].values;
                for group in &groups {
                    let mut known =
                        values[group.clone()].iter().copied().filter(|value| !value.is_nan()).peekable();
                    values[group.start] = if known.peek().is_some() { mean(known) } else { f64::NAN };
                }
            }
            let rows: Vec<usize> = groups.iter().map(|group| group.start).collect();
            self.table.select(&rows);
            self.times = rows.iter().map(|&row| self.times[row]).collect();
            let what = format!("Several rows share each value of `{}`", self.choice.names[column]);
            self.warn(
                "replicates",
                format!(
                    "{what}, and their mean was taken. If they follow each other in time, give the step."
                ),
            );
        }
        None
    }

    /// Splits the recording where any counter skips, and gives the one that skips most, with its own step.
    fn follow_counters(&mut self) -> Option<(usize, f64)> {
        let counters: Vec<usize> =
            (0..self.choice.roles.len()).filter(|&it| self.choice.roles[it] == ColumnRole::Counter).collect();
        let (backwards, has_times, mut best) = (self.backwards, !self.times.is_empty(), None);
        for column in counters {
            let values = self.table.columns[column].values.clone();
            // Beside times, a counter that wraps around or runs the other way says nothing more.
            let sampling =
                Sampling::of(&forwards(&values).0, "").ok().filter(|it| !has_times || it.restarts.is_empty());
            let is_sorted = self.choice.turns.is_empty();
            if sampling.is_some_and(|_| is_sorted)
                && let Ok(Sampling { step, gaps, .. }) = self.follow(&values, column)
            {
                best = best.filter(|&(_, _, most)| most >= gaps.len()).or(Some((column, step, gaps.len())));
            }
        }
        self.backwards = if has_times { backwards } else { self.backwards };
        best.map(|(column, step, _)| (column, step))
    }

    /// Counts the time in steps. A column that does not give the time can still show where rows are missing.
    pub(super) fn count_times(&mut self, options: &ReadOptions) {
        self.split_at_trials();
        let timeline =
            self.choice.time.and_then(|column| Some((column, self.timeline(column, options).ok()?)));
        let clock = timeline.and_then(|(column, Timeline { times, columns, .. })| {
            self.stamps = columns;
            let sampling = self.follow(&times, column).inspect_err(|_| self.follow_roughly(&times, column));
            Some((times, sampling.ok()?.step))
        });
        let counter = self.follow_counters();
        if let (Some((column, _)), true) = (counter, self.stamps.is_empty()) {
            self.stamps = vec![column];
        }
        let guide = counter.map(|(column, step)| (self.table.columns[column].values.clone(), step));
        let guide = clock.or(guide);
        if guide.is_none() {
            let rows = std::mem::take(&mut self.table.after_blanks);
            let cause = "With no times to go by, an empty row may be a missing sample or the end of a trial. \
                         The numbers resume after one";
            self.split(&rows, "empty-rows", cause);
        }
        let sign = if self.backwards { -1.0 } else { 1.0 };
        let mut count = 0.0;
        let place = |row: usize| {
            let skipped = guide
                .as_ref()
                .filter(|_| self.starts[row])
                .map(|(at, step)| sign * (at[row] - at[row - 1]) / step);
            count += skipped.map_or(1.0, |steps| steps.round().max(1.0));
            count
        };
        self.times = (0..self.table.lines.len()).map(place).collect();
        self.step = options.step.unwrap_or(1.0);
        let origin = if self.backwards { count } else { 1.0 };
        self.times.iter_mut().for_each(|time| *time = self.step * (*time - origin).abs());
        self.taken.time_unit = options.step.is_none().then(|| "samples".to_owned());
    }

    /// Splits the recording where the `times` of `column` leave their step.
    fn follow(&mut self, times: &[f64], column: usize) -> Result<Sampling, RecordingError> {
        let (forwards, backwards) = forwards(times);
        let sampling = Sampling::of(&forwards, &self.choice.names[column])?;
        self.backwards = backwards;
        self.split_at_jumps(column, &sampling.gaps, &sampling.restarts);
        Ok(sampling)
    }

    /// The same for `times` that have no one step.
    fn follow_roughly(&mut self, times: &[f64], column: usize) {
        let (forwards, backwards) = forwards(times);
        if let Some([gaps, restarts]) = jumps(&forwards) {
            self.backwards = backwards;
            self.split_at_jumps(column, &gaps, &restarts);
        }
    }

    fn split_at_jumps(&mut self, column: usize, gaps: &[usize], restarts: &[usize]) {
        let name = self.choice.names[column].clone();
        self.split(restarts, "trials", &format!("`{name}` starts again or repeats"));
        self.split(gaps, "gaps", &format!("`{name}` has a gap"));
    }
}

/// The `times` with the sign under which they rise, and whether that changed it.
fn forwards(times: &[f64]) -> (Cow<'_, [f64]>, bool) {
    let backwards = Motion::of(times).runs_backwards();
    (if backwards { times.iter().map(|time| -time).collect() } else { times.into() }, backwards)
}
