//! Times that plain numbers spell out: over several columns, or as digits run together.

use super::roles::{Motion, is_called};
use crate::formats::table::{Column, DAY, Kind, Table, is_among, midnight};

pub(super) const HOUR: f64 = 3600.0;
/// The names of a time's parts, from the largest: those that can mean nothing else, and the others.
const PARTS: [[&str; 2]; 6] = [
    ["year jahr", "yr yyyy"],
    ["month", "mon mo monat"],
    ["day", "dy dd tag doy"],
    ["hour", "hours hr hh stunde"],
    ["minute", "minutes min"],
    ["second", "seconds sec"],
];
/// Units of the calendar that are no part of a date.
const OTHER_UNITS: &str = "week quarter";
const YEAR_RANK: usize = 0;
const DAY_RANK: usize = 2;
const HOUR_RANK: usize = 3;
const MINUTE_RANK: usize = 4;

/// Columns that hold successive parts of one time, such as `year` and `month`, or `min` and `sec`.
pub(super) struct Parts {
    /// The place of the first in [`PARTS`].
    rank: usize,
    pub columns: Vec<usize>,
    /// Whether the last holds both hours and minutes, as 1330 does.
    pub is_compact: bool,
}

impl Parts {
    /// A whole time, if the table spreads one over several columns.
    pub fn of_time(table: &Table) -> Option<Parts> {
        let ranks = [YEAR_RANK, DAY_RANK, HOUR_RANK, MINUTE_RANK];
        ranks.into_iter().map(|rank| Parts::from(table, rank)).find(|parts| parts.columns.len() > 1)
    }

    /// The time of day that goes with a column of dates.
    pub fn of_clock(table: &Table) -> Option<Parts> {
        Some(Parts::from(table, HOUR_RANK)).filter(|parts| !parts.columns.is_empty())
    }

    /// Only as many as tell the rows apart, since a further `min` may be a minimum.
    fn from(table: &Table, rank: usize) -> Parts {
        let mut parts = Parts { rank, columns: Vec::new(), is_compact: false };
        for (place, names) in PARTS.iter().enumerate().skip(rank) {
            let is_part = |column: &Column| {
                column.kind == Kind::Number && names.iter().any(|names| is_among(&column.name, names))
            };
            let follows_day = place == HOUR_RANK && !parts.columns.is_empty();
            if let Some(clock) =
                table.columns.iter().position(|it| follows_day && compact_clock(it).is_some())
            {
                parts.columns.push(clock);
                parts.is_compact = true;
                break;
            }
            let Some(next) = table.columns.iter().position(is_part) else { break };
            parts.columns.push(next);
            if Motion::of(&parts.seconds(table)).advances() {
                break;
            }
        }
        parts
    }

    /// Whether the largest part starts again at midnight.
    pub fn is_clock(&self) -> bool {
        self.rank == HOUR_RANK
    }

    pub fn has_year(&self) -> bool {
        self.rank == YEAR_RANK
    }

    /// Since 1970 if there is a year, and else since all parts were 0.
    pub fn seconds(&self, table: &Table) -> Vec<f64> {
        let moment = |row: usize| {
            let part = |rank: usize, absent| {
                let column = rank.checked_sub(self.rank).and_then(|place| self.columns.get(place));
                column.map_or(absent, |&column| table.columns[column].values[row])
            };
            let day = match self.rank {
                YEAR_RANK if part(0, 0.0).is_nan() => None,
                YEAR_RANK => midnight(part(0, 0.0) as u32, part(1, 1.0) as u32, part(2, 1.0) as u32),
                _ => Some(DAY * part(2, 0.0)),
            };
            let hours = if self.is_compact { hours_and_minutes(part(3, 0.0)) } else { HOUR * part(3, 0.0) };
            day.map_or(f64::NAN, |day| day + hours + 60.0 * part(4, 0.0) + part(5, 0.0))
        };
        (0..table.lines.len()).map(moment).collect()
    }
}

/// Whether a column's name can only mean a unit of the calendar.
pub(super) fn is_calendar_unit(is_named: impl Fn(&str) -> bool) -> bool {
    PARTS.iter().map(|names| names[0]).chain([OTHER_UNITS]).any(is_named)
}

/// Names the columns of a table without a header that hold a year, a month and so on, one after another.
pub(super) fn name_parts(table: &mut Table) {
    /// The least and the greatest value of each part.
    const RANGES: [[f64; 2]; 6] =
        [[1000.0, 2300.0], [1.0, 12.0], [1.0, 31.0], [0.0, 24.0], [0.0, 59.0], [0.0, 59.0]];
    /// Where the year, the month and the day stand among the first three.
    const ORDERS: [[usize; 3]; 3] = [[0, 1, 2], [2, 1, 0], [2, 0, 1]];
    let fits = |&(index, [low, high]): &(usize, [f64; 2])| {
        let is_part = |value: &f64| value.fract() == 0.0 && (low..=high).contains(value);
        table
            .columns
            .get(index)
            .is_some_and(|it| it.name.is_empty() && it.kind == Kind::Number && it.values.iter().all(is_part))
    };
    let calendar = |(first, order): (usize, [usize; 3])| {
        let places = order.into_iter().chain(3..).map(|place| first + place);
        let columns: Vec<usize> = places.zip(RANGES).take_while(fits).map(|(index, _)| index).collect();
        // Only as many as tell the rows apart, since the next may be a small count.
        let counts = 2 + usize::from(order[0] > 0)..=columns.len();
        let mut all = counts.map(|count| Parts {
            rank: YEAR_RANK,
            columns: columns[..count].into(),
            is_compact: false,
        });
        all.find(|parts| Motion::of(&parts.seconds(table)).advances())
    };
    let found =
        (0..table.columns.len()).flat_map(|first| ORDERS.map(|order| (first, order))).find_map(calendar);
    for (index, names) in found.into_iter().flat_map(|parts| parts.columns).zip(PARTS) {
        let column = &mut table.columns[index];
        (column.name, column.is_guessed) = (names[0].split(' ').take(1).collect(), true);
    }
}

fn hours_and_minutes(digits: f64) -> f64 {
    HOUR * (digits / 100.0).floor() + 60.0 * (digits % 100.0)
}

/// Clock times such as 1330, if the column is called a time and holds nothing else.
pub(super) fn compact_clock(column: &Column) -> Option<Vec<f64>> {
    let clock = |&value: &f64| {
        let is_clock = value.fract() == 0.0 && (0.0..=2400.0).contains(&value) && value % 100.0 < 60.0;
        (is_clock || value.is_nan()).then(|| hours_and_minutes(value))
    };
    // Small numbers alone are rather hours or seconds.
    let has_hours = column.values.iter().any(|&value| value >= 100.0);
    let fits = column.kind == Kind::Number && has_hours && is_called(column, "time t hhmm hrmn clock");
    fits.then(|| column.values.iter().map(clock).collect())?
}

/// Dates from 202401 to 20240131133000, if the column is called a date and holds nothing else.
pub(super) fn compact_dates(column: &Column) -> Option<Vec<f64>> {
    let date = |&value: &f64| {
        if value.is_nan() {
            return Some(value);
        }
        let digits = value as u64;
        let pairs =
            [1, 2, 3, 4, 5].into_iter().find(|&it| (1000..3000).contains(&(digits / 100_u64.pow(it))))?;
        // Seconds since 1970 also have ten digits, and for a short while they can spell an hour.
        if pairs > 2 && value.fract() != 0.0 {
            return None;
        }
        let pair = |place: u32, absent| {
            pairs.checked_sub(place).map_or(absent, |below| (digits / 100_u64.pow(below) % 100) as u32)
        };
        let day = midnight((digits / 100_u64.pow(pairs)) as u32, pair(1, 1), pair(2, 1))?;
        let [hours, minutes, seconds] = [3, 4, 5].map(|place| pair(place, 0));
        (hours <= 24 && minutes < 60 && seconds < 60)
            .then(|| day + f64::from(3600 * hours + 60 * minutes + seconds))
    };
    let is_named = is_called(column, "date datum datetime timestamp day month");
    is_named.then(|| column.values.iter().map(date).collect())?
}
