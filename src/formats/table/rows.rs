//! From text to rows of cells.

use csv::StringRecord;

use super::{Kind, is_among, number};
use crate::series::recording::TableError;

/// What spreadsheets call a row that sums up the others.
const SUMMARIES: &str = "total totals subtotal sum mean average avg median summe gesamt mittelwert \
                         somme moyenne totale totaal suma";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delimiter {
    Byte(u8),
    /// Any run of white space.
    Spaces,
}

impl Delimiter {
    /// The comma comes late, so that in a table of one column it is a decimal mark.
    pub const ALL: [Delimiter; 5] = {
        use Delimiter::{Byte, Spaces};
        [Byte(b';'), Byte(b'\t'), Byte(b','), Byte(b'|'), Spaces]
    };
}

/// A row that is not blank.
#[derive(Clone, Default)]
pub(super) struct Row {
    /// Where it starts, counted from 1.
    pub line: usize,
    /// How many blank rows lie just above it.
    pub blanks_above: usize,
    record: StringRecord,
    /// Whether a quotation mark was left open, and took in the lines after it.
    runaway: bool,
}

/// The rows of a text whose lines end in `\n`. [`Rows::advance`] lends each without allocating.
pub(super) struct Rows<'a> {
    text: &'a str,
    source: Lines<'a>,
    row: Row,
    lines_above: usize,
}

enum Lines<'a> {
    Delimited(Box<csv::Reader<&'a [u8]>>),
    Spaced(std::str::Lines<'a>),
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter, lines_above: usize) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true);
        let source = match delimiter {
            Delimiter::Byte(byte) => {
                Lines::Delimited(Box::new(builder.delimiter(byte).from_reader(text.as_bytes())))
            }
            Delimiter::Spaces => Lines::Spaced(text.lines()),
        };
        Rows { text, source, row: Row { line: lines_above, ..Row::default() }, lines_above }
    }

    pub fn advance(&mut self) -> Option<&Row> {
        let row = &mut self.row;
        row.blanks_above = 0;
        loop {
            match &mut self.source {
                Lines::Spaced(lines) => {
                    split_at_spaces(lines.next()?, &mut row.record);
                    row.line += 1;
                }
                Lines::Delimited(reader) => {
                    let start = reader.position().clone();
                    // Rows of any length are read from valid text in memory, so nothing can fail.
                    reader.read_record(&mut row.record).ok().filter(|&more| more)?;
                    let raw = &self.text.as_bytes()[start.byte() as usize..reader.position().byte() as usize];
                    let empty_lines = raw.iter().take_while(|&&byte| byte == b'\n').count();
                    let quotes = raw.iter().filter(|&&byte| byte == b'"').count();
                    row.line = self.lines_above + start.line() as usize + empty_lines;
                    row.blanks_above += empty_lines;
                    row.runaway = quotes % 2 == 1 && row.record.as_slice().trim_end().contains('\n');
                }
            }
            if row.cells().any(|cell| !cell.is_empty()) {
                return Some(row);
            }
            row.blanks_above += 1;
        }
    }
}

impl Iterator for Rows<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        self.advance().cloned()
    }
}

/// Spaces within quotation marks do not split, and neither do those before a unit, as in `time (s)`.
fn split_at_spaces(line: &str, cells: &mut StringRecord) {
    cells.clear();
    let (mut start, mut quoted, mut after_space) = (0, false, false);
    let line = line.trim();
    let may_have_units = !line.starts_with(['(', '[']);
    for (index, character) in line.char_indices() {
        let is_space = !quoted && matches!(character, ' ' | '\t');
        let is_unit = |rest: &str| may_have_units && !rest.starts_with(char::is_numeric);
        if after_space && !is_space && !line[index..].strip_prefix(['(', '[']).is_some_and(is_unit) {
            cells.push_field(&line[start..index]);
            start = index;
        }
        quoted ^= character == '"';
        after_space = is_space;
    }
    cells.push_field(&line[start..]);
}

/// Also drops the quotation marks that are left when a space comes before them.
fn trim(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}'))
}

impl Row {
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(trim)
    }

    /// Empty beyond the row's end.
    pub fn cell(&self, index: usize) -> &str {
        self.record.get(index).map_or("", trim)
    }

    /// The number of cells, up to the last that is not empty.
    pub fn width(&self) -> usize {
        (0..self.record.len()).rfind(|&index| !self.cell(index).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn error(&self, problem: String) -> TableError {
        TableError::Line { line: self.line, problem }
    }

    /// `# A remark`, but not a row that starts with `#N/A` or `#12`.
    pub fn is_comment(&self) -> bool {
        self.cell(0) == "#" || self.cell(0).starts_with("# ")
    }

    /// Whether it starts with any language's mark of a comment, even with no space after it.
    pub fn has_comment_mark(&self) -> bool {
        let first = self.cell(0);
        (first.starts_with(['#', '%']) || first.starts_with("//")) && !number::is_missing(first)
    }

    /// Whether it is an instrument's setting, such as `Sample rate:,10`.
    pub fn is_setting(&self) -> bool {
        self.cell(0).ends_with(':') && self.cell(0).starts_with(char::is_alphabetic)
    }

    /// Whether it has words, and no value.
    pub fn is_words(&self) -> bool {
        let mut kinds = self.cells().filter_map(Kind::of).peekable();
        kinds.peek().is_some() && kinds.all(|kind| kind == Kind::Label)
    }

    /// The cell that calls this row a total or a mean.
    pub fn summary_label(&self) -> Option<&str> {
        let is_label = |cell: &&str| {
            let mut words = cell.trim_end_matches(':').split(' ');
            cell.starts_with(char::is_alphabetic) && words.next_back().is_some_and(|w| is_among(w, SUMMARIES))
        };
        self.cells().find(is_label)
    }

    /// Removes the mark of a comment that NumPy puts before a header.
    pub fn uncomment(&mut self, delimiter: Delimiter) {
        let first = self.cell(0).trim_start_matches(['#', '%', '/']);
        let first = (delimiter != Delimiter::Spaces || !first.is_empty()).then_some(first);
        self.record = first.into_iter().chain(self.cells().skip(1)).collect();
    }

    pub fn check_quotes(&self) -> Result<(), TableError> {
        if self.runaway {
            return Err(self.error("a quotation mark is never closed; close or remove it".to_owned()));
        }
        Ok(())
    }

    /// Checks that the cells can be trusted to lie under the `wanted` number of names.
    pub fn check_shape(&self, wanted: usize, delimiter: Delimiter) -> Result<(), TableError> {
        self.check_quotes()?;
        let found = self.width();
        let remedy = match delimiter {
            Delimiter::Byte(b',') if found > wanted => "write decimals with a point, and name every column",
            Delimiter::Spaces if found != wanted => "separate the cells with commas",
            _ if found > wanted => "name every column",
            _ => return Ok(()),
        };
        Err(self.error(format!("{found} cells, but the header has {wanted}; {remedy}")))
    }
}
