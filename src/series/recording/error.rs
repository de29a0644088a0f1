//! Why a file gave no recording, and which option of the reader would help.

use serde::Serialize;

/// An option of [`ReadOptions`](crate::ReadOptions) that may get past an error.
///
/// An error's message says only how to mend the file. A front end that has such an option adds it, in its own
/// words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "option", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Remedy {
    /// Name the signals.
    Columns,
    /// Name another column of times.
    Time,
    /// Give the time from one row to the next.
    Step {
        /// When that is right, as words to follow "if".
        condition: Option<&'static str>,
    },
    /// Give the decimal mark.
    Decimal,
    /// Give the order of day, month and year.
    Dates,
}

/// The ends of the two problems in a [`TableError::Line`] that an option can help with. That variant is
/// released, and cannot gain a field for its remedy.
pub const AMBIGUOUS_MARK: &str =
    "could have a decimal mark or a thousands separator; save the table with four or more decimals";
pub const BAD_CLOCK: &str = "is not hours, minutes and seconds; correct it";

/// Why there is no recording.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RecordingError {
    /// There are no signals, or no samples of them.
    #[error("the recording has no samples")]
    Empty,
    /// The time step is zero, negative or not finite.
    #[error("the time step must be a positive number, not {0}")]
    Step(f64),
    /// The segment with this index does not hold one finite value of each signal at each of its times.
    #[error("segment {} needs one finite value of each signal at each time", .0 + 1)]
    Values(usize),
    /// The times of the segment with this index do not advance by the step.
    #[error("the times of segment {} do not advance by the time step; split it at its gaps", .0 + 1)]
    Times(usize),
    /// The text is no table, or one of its lines is wrong.
    #[error(transparent)]
    Table(#[from] TableError),
    /// None of these columns looks like a signal.
    #[error(
        "none of {0} looks like a signal: each is time, a counter, text, constant or mostly empty; add a column that varies"
    )]
    NoSignal(String),
    /// A chosen column does not exist.
    #[error("there is no column `{name}`; the columns are {known}")]
    NoSuchColumn {
        /// What was asked for.
        name: String,
        /// The columns that exist.
        known: String,
    },
    /// A chosen column cannot serve.
    #[error("`{name}` {problem}")]
    Column {
        /// The column.
        name: String,
        /// What is wrong with it.
        problem: &'static str,
    },
    /// The dates in this column make sense in more than one order.
    #[error("the dates in `{0}` can be read in more than one order; write the year first, with four digits")]
    DateOrder(String),
    /// Many rows share a time in this column.
    #[error("`{0}` does not advance from row to row; sort the rows by trial and then by time")]
    RepeatedTimes(String),
    /// The times in this column have no one step.
    #[error("the sampling is uneven: `{0}` has no one step; resample the recording evenly")]
    Uneven(String),
}

impl RecordingError {
    /// The options that may get past this error, the likeliest first.
    pub fn remedies(&self) -> Vec<Remedy> {
        let time_or_step = |condition| vec![Remedy::Time, Remedy::Step { condition: Some(condition) }];
        match self {
            RecordingError::NoSignal(_) => {
                vec![Remedy::Columns]
            }
            RecordingError::DateOrder(_) => vec![Remedy::Dates],
            RecordingError::RepeatedTimes(_) => time_or_step("the times have too few digits"),
            RecordingError::Uneven(_) => time_or_step("the rows are in truth evenly spaced"),
            RecordingError::Table(TableError::Line { problem, .. }) => {
                let known =
                    [(AMBIGUOUS_MARK, Remedy::Decimal), (BAD_CLOCK, Remedy::Step { condition: None })];
                known
                    .into_iter()
                    .filter(|(end, _)| problem.ends_with(end))
                    .map(|(_, remedy)| remedy)
                    .collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Why a table could not be read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// The file is binary, and of no kind that can be read.
    #[error("this is not a table in plain text, an .xlsx workbook or an .npy array; save it as CSV")]
    NotText,
    /// The file as a whole cannot be used, for this reason.
    #[error("{0}")]
    File(String),
    /// No row holds these names.
    #[error("no row names {0}; the table needs a header row with a column for each state")]
    NoHeader(String),
    /// There is a header and nothing else.
    #[error("there are no points below the header")]
    Empty,
    /// No column holds numbers.
    #[error("there is no column of numbers; save the table as CSV, with a row for each sample")]
    NoNumbers,
    /// One line is wrong, or could mean two things.
    #[error("line {line}: {problem}")]
    Line {
        /// Counted from 1.
        line: usize,
        /// What is wrong, and the remedy.
        problem: String,
    },
}

impl TableError {
    pub(crate) fn too_large(gigabytes: f64) -> Self {
        let remedy = "keep fewer samples or columns, or allow it more";
        TableError::File(format!(
            "the table is too large: reading it needs {gigabytes} GB of memory; {remedy}"
        ))
    }

    pub(crate) fn cell(line: usize, column: &str, text: &str, problem: &str) -> Self {
        /// Enough of a cell to recognise it by.
        const SHOWN: usize = 40;
        let subject = if text.is_empty() { "the cell".to_owned() } else { format!("`{text:.SHOWN$}`") };
        TableError::Line { line, problem: format!("{subject} in column `{column:.SHOWN$}` {problem}") }
    }
}
