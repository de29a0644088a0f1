//! From cells to numbers. A table has one decimal mark, the point or the comma.

use serde::Deserialize;

use super::is_among;

const MISSING: &str = "NA N/A n.a. NaN +NaN -NaN -nan(ind) NaT <NA> null none nil missing inf +inf -inf \
                       infinity -infinity - -- --- – — . ? #N/A #NA #NV #N/D";
/// What can stand between thousands under either decimal mark.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// What stands between a number's whole part and its fraction. The other mark may separate thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

impl DecimalMark {
    /// The finite number that `text` is under this mark.
    pub(super) fn parse(self, text: &str) -> Option<f64> {
        let plain = if self == DecimalMark::Point || !text.contains('.') { text.parse().ok() } else { None };
        // Accountants write a negative number in brackets, or with its sign last.
        let debit = || {
            let size = text.strip_suffix('-').or_else(|| text.strip_prefix('(')?.strip_suffix(')'))?;
            Some(-self.parse_dressed(size).filter(|&size| size >= 0.0)?)
        };
        plain.or_else(|| self.parse_dressed(text)).or_else(debit).filter(|value: &f64| value.is_finite())
    }

    fn parse_dressed(self, text: &str) -> Option<f64> {
        /// More than any number needs.
        const LONGEST: usize = 64;
        let (decimal, group) = if self == DecimalMark::Point { ('.', ',') } else { (',', '.') };
        let unsigned = text.strip_prefix(['+', '-', '−', '–']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once(decimal).unwrap_or((unsigned, "0"));
        let is_group_mark = |c: char| c == group || GROUP_MARKS.contains(&c);
        let mut groups = whole.split(is_group_mark);
        let first = groups.next()?;
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        let is_group = |digits: &str| digits.len() == 3 && digits.bytes().all(|byte| byte.is_ascii_digit());
        let starts_well = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == decimal);
        // One mark separates all the thousands, so the comma in `2 241,936` is a decimal one.
        let is_mixed = whole.contains(group) && whole.contains(GROUP_MARKS);
        if !starts_well || is_mixed || fraction.is_empty() || !groups.all(|digits| leads && is_group(digits))
        {
            return None;
        }
        let (mut ascii, mut length) = ([0; LONGEST], 0);
        for (index, character) in text.char_indices() {
            *ascii.get_mut(length)? = match character {
                _ if character == decimal => b'.',
                _ if is_group_mark(character) && index < text.len() - unsigned.len() + whole.len() => {
                    continue;
                }
                '−' | '–' => b'-',
                // Fortran's exponent.
                'D' | 'd' if text[index + 1..].starts_with(['+', '-']) => b'e',
                _ => u8::try_from(character).ok()?,
            };
            length += 1;
        }
        str::from_utf8(&ascii[..length]).ok()?.parse().ok()
    }
}

/// The number that `text` is with a decimal point, and with a decimal comma.
pub(super) fn readings(text: &str) -> [Option<f64>; 2] {
    [DecimalMark::Point, DecimalMark::Comma].map(|mark| mark.parse(text))
}

pub(super) fn is_number(text: &str) -> bool {
    readings(text) != [None; 2]
}

/// An empty cell, asterisks, a word for "no value", or a spreadsheet's error such as `#DIV/0!`.
pub(super) fn is_missing(text: &str) -> bool {
    let is_error = text.starts_with('#') && text.ends_with(['!', '?']) && !text.contains(char::is_lowercase);
    text.bytes().all(|byte| byte == b'*') || is_error || is_among(text, MISSING)
}
