//! One column of a table, as numbers.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{DateOrder, DecimalMark, date, number};
use crate::series::recording::{BAD_CLOCK, TableError};

/// Further labels count as one: they are remarks, and name nothing.
const MOST_LABELS: usize = 1 << 18;
/// At most one number in so many has a flag. A letter after more of them is a unit or a factor.
const FLAGGED_SHARE: usize = 50;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    /// Seconds since 1970.
    Date,
    /// Seconds since midnight.
    Clock,
    /// Texts, numbered in the order in which they first appear.
    Label,
}

impl Kind {
    /// A missing value has none.
    pub(crate) fn of(cell: &str) -> Option<Kind> {
        if number::is_number(cell) {
            Some(Kind::Number)
        } else if number::is_missing(cell) {
            None
        } else if date::clock(cell).is_some() {
            Some(Kind::Clock)
        } else if date::moment(cell) != [None; 3] {
            Some(Kind::Date)
        } else {
            Some(Kind::Label)
        }
    }

    /// The memory that a cell takes, in numbers of eight bytes. Dates and clock times keep their text.
    pub(super) fn weight(self) -> usize {
        match self {
            Kind::Number | Kind::Label => 1,
            Kind::Clock | Kind::Date => 6,
        }
    }
}

/// Many short texts in one allocation.
#[derive(Clone, Default)]
struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    fn push(&mut self, text: &str) {
        self.joined += text;
        self.ends.push(self.joined.len());
    }

    fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).and_then(|before| self.ends.get(before)).map_or(0, |&end| end);
        self.ends.get(index).map_or("", |&end| &self.joined[start..end])
    }
}

#[derive(Clone)]
pub(crate) struct Column {
    /// Empty where the table gives none.
    pub name: String,
    /// Whether the name was guessed from the values.
    pub is_guessed: bool,
    pub kind: Kind,
    /// NaN where a value is missing. Dates are read with the day first.
    pub values: Vec<f64>,
    /// Dates as read with the month first, and with the year first. Each is empty while it agrees with `values`.
    other_orders: [Vec<f64>; 2],
    /// The text of each date or clock time, or of each distinct label.
    texts: Texts,
    labels: FxHashMap<String, usize>,
    /// Whether it holds clock times of two parts, which are read as hours and minutes.
    pub has_short_clock: bool,
    /// The numbers that had a flag after them, as `975 M` has.
    pub flagged: usize,
    /// The first cell that could not be read, with its row. It matters only if the column is used.
    pub fault: Option<(usize, TableError)>,
}

impl Column {
    pub fn new(name: &str, kind: Kind, values: Vec<f64>) -> Column {
        let (other_orders, texts, labels) = Default::default();
        Column {
            name: name.to_owned(),
            kind,
            values,
            other_orders,
            texts,
            labels,
            is_guessed: false,
            has_short_clock: false,
            flagged: 0,
            fault: None,
        }
    }

    /// Its name, or else its number.
    pub fn title(&self, position: usize) -> String {
        if self.name.is_empty() { format!("column {}", position + 1) } else { self.name.clone() }
    }

    /// Its dates as read in this order.
    pub fn dates(&self, order: DateOrder) -> &[f64] {
        match order {
            DateOrder::Mdy if !self.other_orders[0].is_empty() => &self.other_orders[0],
            DateOrder::Ymd if !self.other_orders[1].is_empty() => &self.other_orders[1],
            _ => &self.values,
        }
    }

    /// A cell as it was written, or its number in the fewest digits.
    pub fn text(&self, row: usize) -> Cow<'_, str> {
        match self.kind {
            Kind::Date | Kind::Clock => self.texts.get(row).into(),
            _ if self.values[row].is_nan() => "".into(),
            Kind::Label => self.texts.get(self.values[row] as usize).into(),
            Kind::Number => self.values[row].to_string().into(),
        }
    }

    /// Adds a cell, and says whether it held a value.
    pub fn push(&mut self, cell: &str, decimal: DecimalMark) -> bool {
        let (value, other) = match self.kind {
            Kind::Number => (decimal.parse(cell), None),
            Kind::Clock => {
                self.has_short_clock |= date::is_short_clock(cell);
                self.texts.push(cell);
                (date::clock(cell), None)
            }
            Kind::Label => ((!cell.is_empty()).then(|| self.number_of(cell) as f64), None),
            Kind::Date => {
                let [day_first, others @ ..] = date::moment(cell);
                for (dates, date) in self.other_orders.iter_mut().zip(others) {
                    if date != day_first || !dates.is_empty() {
                        dates.extend(&self.values[dates.len()..]);
                        dates.push(date.unwrap_or(f64::NAN));
                    }
                }
                self.texts.push(cell);
                (day_first, others.into_iter().flatten().next())
            }
        };
        self.values.push(value.unwrap_or(f64::NAN));
        value.or(other).is_some()
    }

    /// Gives the last row the number before a flag, if its `cell` is one. An instrument marks a few rows so.
    pub(super) fn take_flagged(&mut self, cell: &str, decimal: DecimalMark) -> bool {
        let is_flag = |flag: &str| matches!(flag.as_bytes(), [b'A'..=b'Z' | b'*']);
        let number =
            cell.rsplit_once(' ').filter(|(_, flag)| is_flag(flag)).and_then(|it| decimal.parse(it.0.trim()));
        let is_rare = self.kind == Kind::Number && self.flagged * FLAGGED_SHARE < self.values.capacity();
        let Some((last, number)) = self.values.last_mut().zip(number).filter(|_| is_rare) else {
            return false;
        };
        (*last, self.flagged) = (number, self.flagged + 1);
        true
    }

    fn number_of(&mut self, label: &str) -> usize {
        let next = self.labels.len();
        self.labels.get(label).copied().unwrap_or_else(|| {
            if next < MOST_LABELS {
                self.labels.insert(label.to_owned(), next);
                self.texts.push(label);
            }
            next
        })
    }

    /// Keeps these `rows`, in this order.
    pub fn select(&mut self, rows: &[usize]) {
        for values in self.other_orders.iter_mut().chain([&mut self.values]).filter(|it| !it.is_empty()) {
            *values = rows.iter().map(|&row| values[row]).collect();
        }
        if self.kind != Kind::Label && !self.texts.ends.is_empty() {
            let old = std::mem::take(&mut self.texts);
            rows.iter().for_each(|&row| self.texts.push(old.get(row)));
        }
    }

    pub(super) fn truncate(&mut self, rows: usize) {
        self.other_orders.iter_mut().chain([&mut self.values]).for_each(|values| values.truncate(rows));
        self.fault.take_if(|(row, _)| *row >= rows);
    }

    /// Why it could not take a `cell`. It has this `position` in the table.
    pub(super) fn refuse(&self, position: usize, line: usize, cell: &str) -> TableError {
        let problem = match self.kind {
            Kind::Number if number::is_number(cell) => {
                "has another decimal mark than the rest; use one decimal mark"
            }
            Kind::Number if cell.is_empty() => "is empty; fill it in, or remove the row",
            Kind::Number if number::is_missing(cell) => {
                "is not a finite number; correct it, or remove the row"
            }
            Kind::Number => "is not a number; correct it, or empty the cell if the value is missing",
            Kind::Clock => BAD_CLOCK,
            _ => "is not a date or a time like the others; correct it, or remove the row",
        };
        let name = if self.name.is_empty() { (position + 1).to_string() } else { self.name.clone() };
        TableError::cell(line, &name, cell, problem)
    }
}
