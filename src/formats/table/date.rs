//! From cells to dates and clock times, as seconds since 1970 or since midnight.

use chrono::{Datelike, NaiveDate};
use serde::Deserialize;

use super::DecimalMark;

/// In seconds.
pub(crate) const DAY: f64 = 86_400.0;
/// The first day of 1970, as chrono counts days.
const EPOCH: i32 = 719_163;
/// As in POSIX, a year of two digits is in the 1900s from here on.
pub(crate) const CENTURY_PIVOT: u32 = 69;
const MONTHS: &str = "january february march april may june july august september october november december";

/// How to read a date such as 01/02/2024.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DateOrder {
    /// Day, month, year.
    Dmy,
    /// Month, day, year.
    Mdy,
    /// Year, month, day, where each has two digits. A year of four digits is recognised under any order.
    Ymd,
}

impl DateOrder {
    pub(crate) const ALL: [DateOrder; 3] = [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd];
}

/// The start of a day, if there is such a day.
pub(crate) fn midnight(year: u32, month: u32, day: u32) -> Option<f64> {
    let date = NaiveDate::from_ymd_opt(year.try_into().ok()?, month, day)?;
    Some(f64::from(date.num_days_from_ce() - EPOCH) * DAY)
}

/// The year, month and day of a moment.
pub(crate) fn civil_date(seconds: f64) -> Option<(i32, u32, u32)> {
    let date = NaiveDate::from_num_days_from_ce_opt(((seconds / DAY).floor() as i32).checked_add(EPOCH)?)?;
    Some((date.year(), date.month(), date.day()))
}

/// A date with or without a time of day, under each [`DateOrder`].
pub(super) fn moment(text: &str) -> [Option<f64>; 3] {
    let (date, time) = match text.find(':') {
        Some(colon) => {
            let date = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
            (date.trim_end_matches([' ', 'T', ',', '_']), clock(&text[date.len()..]))
        }
        None => (text, Some(0.0)),
    };
    DateOrder::ALL.map(|order| Some(time? + day(date, order)?))
}

fn day(text: &str, order: DateOrder) -> Option<f64> {
    let mut parts = text.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty());
    let (first, second, third) = (parts.next()?, parts.next()?, parts.next());
    let is_year = |part: &str| part.len() == 4 && part.parse::<u32>().is_ok();
    // Nobody writes 12.31.2024.
    let month_first = month_named(first).is_some()
        || (order == DateOrder::Mdy && !text.contains('.') && month_named(second).is_none());
    let (year, month, day) = match third {
        _ if parts.next().is_some() || !text.starts_with(char::is_alphanumeric) => return None,
        Some(third) if is_year(first) => (first, second, third),
        Some(third) if order == DateOrder::Ymd && [first, second, third].iter().all(|it| it.len() == 2) => {
            (first, second, third)
        }
        Some(third) if month_first => (third, first, second),
        Some(third) => (third, second, first),
        None if is_year(first) => (first, second, "1"),
        None if is_year(second) || month_named(first).is_some() => (second, first, "1"),
        None => return None,
    };
    let year = match (year.len(), year.parse::<u32>().ok()?) {
        (2, short) => short + if short < CENTURY_PIVOT { 2000 } else { 1900 },
        (4, year) => year,
        _ => return None,
    };
    let quarter = || Some(3 * u32::from(month.strip_prefix('Q')?.parse::<u8>().ok()?.checked_sub(1)?) + 1);
    midnight(year, month.parse().ok().or_else(|| month_named(month)).or_else(quarter)?, day.parse().ok()?)
}

pub(crate) fn month_named(text: &str) -> Option<u32> {
    let fits = |name: &str| name.get(..text.len()).is_some_and(|start| start.eq_ignore_ascii_case(text));
    (text.len() >= 3).then(|| MONTHS.split(' ').position(fits))?.map(|index| index as u32 + 1)
}

/// `13:05`, `1:05:30.25 PM`, `13:05:30+01:00`, or a stopwatch's `05:30.25`.
pub(super) fn clock(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let mut parts = text[..end].split(':');
    let (first, second, third) = (parts.next()?, parts.next()?, parts.next());
    let (hours, minutes, seconds) = match third {
        _ if parts.next().is_some() => return None,
        Some(third) => (first, second, third),
        None if second.contains(['.', ',']) => ("0", first, second),
        None => (first, second, "0"),
    };
    let whole = |part: &str| part.parse::<u32>().ok().map(f64::from);
    let (hours, minutes) = (whole(hours)?, whole(minutes)?);
    let seconds = seconds.parse().ok().or_else(|| DecimalMark::Comma.parse(seconds))?;
    // A stopwatch's 00:12:99 is no time of day. The sixty-first second is a leap second.
    if seconds >= 61.0 {
        return None;
    }
    let hours = match text[end..].trim() {
        "" | "Z" | "UTC" | "GMT" => hours,
        "AM" | "am" => hours % 12.0,
        "PM" | "pm" => hours % 12.0 + 12.0,
        zone => {
            let digits = zone.strip_prefix(['+', '-'])?;
            let (zone_hours, rest) = digits.split_at_checked(2)?;
            let zone_minutes = if rest.is_empty() { 0.0 } else { whole(rest.trim_start_matches(':'))? };
            hours
                - (whole(zone_hours)? + zone_minutes / 60.0) * if zone.starts_with('-') { -1.0 } else { 1.0 }
        }
    };
    Some(3600.0 * hours + 60.0 * minutes + seconds)
}

/// Whether a clock's two parts could as well be a stopwatch's minutes and seconds.
pub(super) fn is_short_clock(text: &str) -> bool {
    text.split_once(':').is_some_and(|(_, rest)| rest.bytes().all(|byte| byte.is_ascii_digit()))
}
