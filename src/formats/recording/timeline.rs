//! The time of each row, from numbers, dates or clock times.

use super::calendar::{HOUR, Parts, compact_clock, compact_dates};
use super::roles::Motion;
use super::sampling::typical_step;
use crate::formats::table::{
    CENTURY_PIVOT, Column, DAY, DateOrder, Kind, Table, civil_date, is_among, midnight, split_unit,
};
use crate::series::recording::RecordingError;

/// Dates this far apart are counted in months, whose unequal lengths do not make the sampling uneven.
const SHORTEST_MONTH: f64 = 28.0 * DAY;

pub(super) struct Timeline {
    /// NaN where it is missing.
    pub times: Vec<f64>,
    pub unit: Option<String>,
    /// The columns that it was made from.
    pub columns: Vec<usize>,
}

impl Timeline {
    /// From column `index`, with any others that complete it: a date's clock time, or a year's month and day.
    pub fn read(
        table: &Table,
        index: usize,
        parts: Option<&Parts>,
        order: Option<DateOrder>,
    ) -> Result<Timeline, RecordingError> {
        let (all, column) = (&table.columns, &table.columns[index]);
        let dated = all.iter().position(|it| it.kind == Kind::Date).filter(|&date| !is_complete(&all[date]));
        let with_clock = dated.and_then(|date| Some((date, time_of_day(table)?)));
        let with_clock = with_clock.filter(|(date, (columns, _))| *date == index || columns.contains(&index));
        let (columns, seconds) = if let Some((date, (columns, clock))) = with_clock {
            ([vec![date], columns].concat(), dates(table, date, Some(&clock), order)?)
        } else if let Some(joined) =
            compact_date_with_clock(table).filter(|(columns, _)| columns.contains(&index))
        {
            joined
        } else if column.kind == Kind::Date {
            (vec![index], dates(table, index, None, order)?)
        } else if column.kind == Kind::Clock {
            (vec![index], past_midnight(&column.values))
        } else if let Some(parts) = parts.filter(|parts| parts.columns.contains(&index)) {
            let seconds = parts.seconds(table);
            if parts.is_compact && !parts.has_year() {
                return Ok(Timeline::hours(&seconds, parts.columns.clone()));
            }
            (parts.columns.clone(), if parts.is_clock() { past_midnight(&seconds) } else { seconds })
        } else if let Some(seconds) = compact_dates(column) {
            (vec![index], seconds)
        } else if let Some(clock) =
            compact_clock(column).filter(|clock| evenness(clock) > evenness(&column.values))
        {
            return Ok(Timeline::hours(&past_midnight(&clock), vec![index]));
        } else {
            return Ok(Timeline::numbers(column, index));
        };
        let (times, unit) = in_natural_unit(seconds);
        Ok(Timeline { times, unit: Some(unit.to_owned()), columns })
    }

    /// Hours since the first midnight.
    fn hours(seconds: &[f64], columns: Vec<usize>) -> Timeline {
        let midnight = DAY * (seconds.iter().copied().fold(f64::INFINITY, f64::min) / DAY).floor();
        Timeline {
            times: seconds.iter().map(|time| (time - midnight) / HOUR).collect(),
            unit: Some("hours".into()),
            columns,
        }
    }

    fn numbers(column: &Column, index: usize) -> Timeline {
        let (stem, unit) = split_unit(&column.name);
        let is_unit = is_among(stem, "year years day days hour hours minute minutes second seconds ms");
        let named =
            || is_unit.then(|| stem.to_lowercase() + if stem.ends_with(['s', 'S']) { "" } else { "s" });
        Timeline {
            times: column.values.clone(),
            unit: unit.map(str::to_owned).or_else(named),
            columns: vec![index],
        }
    }
}

/// The columns that give the seconds since midnight, and those seconds.
fn time_of_day(table: &Table) -> Option<(Vec<usize>, Vec<f64>)> {
    let columns = || table.columns.iter().enumerate();
    let clock = columns().find(|(_, column)| column.kind == Kind::Clock);
    clock
        .map(|(index, column)| (vec![index], column.values.clone()))
        .or_else(|| Parts::of_clock(table).map(|parts| (parts.columns.clone(), parts.seconds(table))))
        .or_else(|| columns().find_map(|(index, column)| Some((vec![index], compact_clock(column)?))))
}

/// The columns of a date such as 20240131 and of its time of day, and the seconds that they make.
fn compact_date_with_clock(table: &Table) -> Option<(Vec<usize>, Vec<f64>)> {
    let (date, days) =
        table.columns.iter().enumerate().find_map(|(index, it)| Some((index, compact_dates(it)?)))?;
    let is_partial =
        !Motion::of(&days).advances() && !days.iter().any(|seconds| seconds.rem_euclid(DAY) > 0.0);
    let (columns, clock) = is_partial.then(|| time_of_day(table))??;
    Some(([vec![date], columns].concat(), days.iter().zip(clock).map(|(day, clock)| day + clock).collect()))
}

/// The number of steps that are the usual one.
fn evenness(times: &[f64]) -> usize {
    let step = typical_step(times).unwrap_or(0.0);
    times.windows(2).filter(|pair| ((pair[1] - pair[0]).abs() - step).abs() < 0.25 * step).count()
}

/// Whether dates need no time of day from another column.
fn is_complete(column: &Column) -> bool {
    column.values.iter().any(|seconds| seconds.rem_euclid(DAY) > 0.0)
        || [DateOrder::Dmy, DateOrder::Mdy].iter().all(|&order| Motion::of(column.dates(order)).advances())
}

/// The reading under which the most dates exist, and then the most steps are equal.
fn dates(
    table: &Table,
    index: usize,
    clock: Option<&[f64]>,
    order: Option<DateOrder>,
) -> Result<Vec<f64>, RecordingError> {
    let column = &table.columns[index];
    let read = |order: DateOrder| -> Vec<f64> {
        let time_of_day = |row: usize| clock.map_or(0.0, |clock| clock[row]);
        across_centuries(column.dates(order))
            .iter()
            .enumerate()
            .map(|(row, day)| day + time_of_day(row))
            .collect()
    };
    let judge = |order: DateOrder| {
        let (times, unit) = in_natural_unit(read(order));
        ((times.iter().filter(|time| !time.is_nan()).count(), evenness(&times)), unit, order)
    };
    if let Some(order) = order {
        return Ok(read(order));
    }
    let readings = DateOrder::ALL.map(judge);
    let (best, unit, order) =
        readings.into_iter().fold(readings[0], |best, next| if next.0 > best.0 { next } else { best });
    if readings.iter().any(|&(score, other_unit, _)| score == best && other_unit != unit) {
        return Err(RecordingError::DateOrder(column.title(index)));
    }
    Ok(read(order))
}

/// Years of two digits that pass from 68 to 69 are in one century, so the earlier ones move back by one.
fn across_centuries(dates: &[f64]) -> Vec<f64> {
    let year = |seconds: f64| civil_date(seconds).map_or(0, |(year, ..)| year);
    let [last, first] = [1999 + CENTURY_PIVOT as i32, 1900 + CENTURY_PIVOT as i32];
    // Few steps are long enough to need the calendar.
    let mut leaps = dates.windows(2).enumerate().filter(|(_, pair)| (pair[1] - pair[0]).abs() > 365.0 * DAY);
    let earlier = leaps.find_map(|(row, pair)| match [year(pair[0]), year(pair[1])] {
        years if years == [last, first] => Some(0..row + 1),
        years if years == [first, last] => Some(row + 1..dates.len()),
        _ => None,
    });
    let mut dates = dates.to_vec();
    for date in dates[earlier.unwrap_or_default()].iter_mut().filter(|date| !date.is_nan()) {
        let moved =
            civil_date(*date).and_then(|(year, month, day)| midnight((year - 100) as u32, month, day));
        *date = moved.map_or(f64::NAN, |day| day + date.rem_euclid(DAY));
    }
    dates
}

/// A clock that jumps by over half a day has passed midnight.
fn past_midnight(clock: &[f64]) -> Vec<f64> {
    let (mut days, mut last) = (0.0, f64::NAN);
    let unwrap = |&time: &f64| {
        if (last - time).abs() > DAY / 2.0 && last.max(time) <= DAY {
            days += (last - time).signum();
        }
        last = if time.is_nan() { last } else { time };
        time + days * DAY
    };
    clock.iter().map(unwrap).collect()
}

/// Calendar years for monthly and slower samples. Otherwise days, hours or seconds since the earliest one.
fn in_natural_unit(mut times: Vec<f64>) -> (Vec<f64>, &'static str) {
    let step = typical_step(&times).unwrap_or(0.0);
    let date = |seconds: f64| civil_date(seconds).filter(|_| !seconds.is_nan());
    // Samples that are 30 days apart drift through the months, and monthly ones keep their day.
    let days = || times.iter().filter_map(|&seconds| date(seconds)).map(|(.., day)| day.min(28));
    if step >= SHORTEST_MONTH && days().max().zip(days().min()).is_some_and(|(last, first)| last - first <= 3)
    {
        for time in &mut times {
            *time = date(*time)
                .map_or(f64::NAN, |(year, month, _)| f64::from(year) + f64::from(month - 1) / 12.0);
        }
        return (times, "years");
    }
    let units = [(DAY, "days"), (HOUR, "hours")];
    let (length, unit) = units.into_iter().find(|unit| step >= unit.0).unwrap_or((1.0, "seconds"));
    let start = times.iter().copied().fold(f64::INFINITY, f64::min);
    // Seconds since 1970 hold nothing finer than a microsecond.
    times.iter_mut().for_each(|time| *time = ((*time - start) * 1e6).round() / 1e6 / length);
    (times, unit)
}
