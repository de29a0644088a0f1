//! Finding a column by what the user calls it.

use super::is_among;
use crate::series::recording::RecordingError;

/// Units of time, and other words that name time only in a column that advances. `T` is as often a temperature.
pub(crate) const TIME_HINTS: &str = "t s sec secs seconds ms msec min minutes h hours days years yr";

/// A name without its unit, and the unit: `time (s)`, `time [s]`, `time/s` or `time_s`.
pub(crate) fn split_unit(name: &str) -> (&str, Option<&str>) {
    let bracketed = name.split_once(['(', '[']).map(|(stem, unit)| (stem, unit.trim_end_matches([')', ']'])));
    let is_unit = |unit: &str| is_among(unit, TIME_HINTS) && !unit.eq_ignore_ascii_case("t");
    let suffixed = || name.rsplit_once(['_', '/', ' ', '.']).filter(|(_, unit)| is_unit(unit));
    bracketed.or_else(suffixed).map_or((name, None), |(stem, unit)| (stem.trim(), Some(unit.trim())))
}

/// The columns that `wanted` names: exactly, or else without their unit, or else in another case. Case still counts
/// where it tells `wanted` from another of `all` the wanted names.
pub(super) fn matches(names: &[impl AsRef<str>], wanted: &str, all: &[impl AsRef<str>]) -> Vec<usize> {
    let has_twin =
        all.iter().map(AsRef::as_ref).any(|other| other != wanted && other.eq_ignore_ascii_case(wanted));
    let tests: [&dyn Fn(&str) -> bool; 3] =
        [&|name| name == wanted, &|name| split_unit(name).0 == wanted, &|name| {
            !has_twin && [name, split_unit(name).0].iter().any(|name| name.eq_ignore_ascii_case(wanted))
        }];
    let found =
        tests.iter().map(|test| (0..names.len()).filter(|&index| test(names[index].as_ref())).collect());
    found.into_iter().find(|found: &Vec<usize>| !found.is_empty()).unwrap_or_default()
}

/// The one column that [`matches`] gives, or else the one with this number from 1.
pub(crate) fn find_column(names: &[String], wanted: &str, all: &[String]) -> Result<usize, RecordingError> {
    let wanted = wanted.trim();
    let number =
        wanted.trim_start_matches('#').parse::<usize>().ok().filter(|it| (1..=names.len()).contains(it));
    match (&matches(names, wanted, all)[..], number) {
        (&[index], _) => Ok(index),
        ([], Some(number)) => Ok(number - 1),
        ([], None) => Err(RecordingError::NoSuchColumn { name: wanted.to_owned(), known: listed(names) }),
        _ => {
            let problem = "is the name of several columns; give its number";
            Err(RecordingError::Column { name: wanted.to_owned(), problem })
        }
    }
}

/// Names for a message, which is kept short.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    const MOST: usize = 24;
    let shown: Vec<&str> = names.iter().take(MOST).map(AsRef::as_ref).collect();
    let rest = if names.len() > MOST { format!(" and {} more", names.len() - MOST) } else { String::new() };
    format!("`{}`{rest}", shown.join("`, `"))
}
