//! Tables as spreadsheets, instruments and scripts save them. What could mean two things is refused.

mod blanks;
mod column;
mod date;
mod layout;
mod names;
mod npy;
mod number;
mod points;
mod read;
mod rows;
mod source;
mod workbook;

pub(crate) use column::{Column, Kind};
pub use date::DateOrder;
pub(crate) use date::{CENTURY_PIVOT, DAY, civil_date, midnight, month_named};
pub(crate) use names::{TIME_HINTS, find_column, listed, split_unit};
pub use number::DecimalMark;
pub(crate) use points::read_points;
pub(crate) use read::Table;
pub(crate) use source::Source;

/// Whether `word` is among the `words`, which spaces separate. The case of ASCII letters does not count.
pub(crate) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}
