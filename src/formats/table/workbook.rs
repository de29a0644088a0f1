//! One sheet of an `.xlsx` workbook as CSV, in which each line has the number of its row.

use std::fmt::Write;

use calamine::{DataRef, ExcelDateTime, Reader, Xlsx, XlsxError};

use super::DAY;
use super::source::File;
use crate::series::recording::TableError;

/// How a zip archive begins.
pub(super) const MAGIC: &[u8] = b"PK\x03\x04";
/// The most bytes of CSV that a sheet may become.
const LONGEST: usize = 256 << 20;
/// A sheet with fewer numbers is a cover or a note, if another has more.
const FEWEST_NUMBERS: usize = 32;

/// The `chosen` sheet, or else the first that holds data; and the names of all, beginning with that one.
pub(super) fn print(file: &mut dyn File, chosen: Option<&str>) -> Result<(String, Vec<String>), TableError> {
    let mut book = Xlsx::new(file)?;
    let mut names = book.sheet_names();
    let tried = match chosen {
        Some(chosen) => vec![find(&names, chosen)?],
        None => (0..names.len()).collect(),
    };
    let mut best = None;
    for index in tried {
        let (text, numbers) = match print_sheet(&mut book, &names[index]) {
            // A chart has a tab of its own.
            Err(_)
                if chosen.is_none()
                    && book.sheets_metadata()[index].typ != calamine::SheetType::WorkSheet =>
            {
                continue;
            }
            printed => printed?,
        };
        if best.as_ref().is_none_or(|&(_, _, most)| numbers > most) {
            best = Some((text, index, numbers));
        }
        if numbers >= FEWEST_NUMBERS {
            break;
        }
    }
    let (text, index, _) = best.ok_or(TableError::NoNumbers)?;
    names[..=index].rotate_right(1);
    Ok((text, names))
}

/// By name, in another case, or by number from 1.
fn find(names: &[String], wanted: &str) -> Result<usize, TableError> {
    let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
    let named = names.iter().position(|name| name == wanted);
    named
        .or_else(|| names.iter().position(|name| name.trim().eq_ignore_ascii_case(wanted.trim())))
        .or_else(numbered)
        .ok_or_else(|| {
            TableError::File(format!("there is no sheet `{wanted}`; the sheets are `{}`", names.join("`, `")))
        })
}

/// With the count of its numbers.
fn print_sheet(book: &mut Xlsx<&mut dyn File>, name: &str) -> Result<(String, usize), TableError> {
    let mut cells = book.worksheet_cells_reader(name)?;
    let (mut text, mut numbers, mut place) = (String::new(), 0, (0, 0));
    while let Some(cell) = cells.next_cell()? {
        let (row, column) = cell.get_position();
        if *cell.get_value() == DataRef::Empty {
            continue;
        }
        if (row, column) < place || text.len() + row as usize + column as usize > LONGEST {
            let problem = format!(
                "the sheet `{name}` is out of order, or over {} MB as text; save it as CSV",
                LONGEST >> 20
            );
            return Err(TableError::File(problem));
        }
        text.extend((place.0..row).map(|_| '\n'));
        text.extend((if row == place.0 { place.1 } else { 0 }..column).map(|_| ','));
        place = (row, column);
        numbers += usize::from(matches!(cell.get_value(), DataRef::Int(_) | DataRef::Float(_)));
        // Writing to a string cannot fail.
        let _ = match cell.get_value() {
            DataRef::Int(number) => write!(text, "{number}"),
            DataRef::Float(number) => write!(text, "{number}"),
            DataRef::Bool(truth) => write!(text, "{}", u8::from(*truth)),
            DataRef::DateTime(moment) => text.write_str(&print_moment(moment)),
            DataRef::SharedString(words) => text.write_str(&quoted(words)),
            DataRef::String(words) | DataRef::DateTimeIso(words) | DataRef::DurationIso(words) => {
                text.write_str(&quoted(words))
            }
            DataRef::Error(_) | DataRef::Empty => text.write_str("#N/A"),
        };
    }
    Ok((text, numbers))
}

fn quoted(words: &str) -> String {
    format!("\"{}\"", words.replace('"', "\"\"").replace(char::is_control, " "))
}

/// A date with its time of day, or a clock time that may run past 24 hours.
fn print_moment(moment: &ExcelDateTime) -> String {
    /// Days that lie before any recording's date, and after the end of any.
    const LONGEST_CLOCK: f64 = 366.0;
    let clock = |hours: u64, minutes: u64, seconds: u64, thousandths: u64| {
        format!("{hours:02}:{minutes:02}:{seconds:02}.{thousandths:03}").replace(".000", "")
    };
    if moment.is_duration() || moment.as_f64() < LONGEST_CLOCK {
        let all = (moment.as_f64() * DAY * 1000.0).round() as u64;
        return clock(all / 3_600_000, all / 60_000 % 60, all / 1000 % 60, all % 1000);
    }
    let (year, month, day, hours, minutes, seconds, thousandths) = moment.to_ymd_hms_milli();
    let time = clock(hours.into(), minutes.into(), seconds.into(), thousandths.into());
    format!("{year:04}-{month:02}-{day:02} {time}")
        .replace(" 00:00:00", if thousandths == 0 { "" } else { " 00:00:00" })
}

impl From<XlsxError> for TableError {
    fn from(error: XlsxError) -> Self {
        TableError::File(format!("this is no .xlsx workbook that can be read ({error}); save it as CSV"))
    }
}
