//! From text to rows of cells.

use super::PointsError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of white space, with no quoting.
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
pub struct Row {
    /// Where it starts, counted from 1.
    pub line: usize,
    /// Trimmed of white space.
    pub cells: Vec<String>,
    /// Whether a quotation mark was left open, and took in the lines after it.
    runaway: bool,
}

/// The rows of a text whose lines end in `\n`.
pub fn rows(text: &str, delimiter: Delimiter) -> impl Iterator<Item = Row> {
    let all: Box<dyn Iterator<Item = Row>> = match delimiter {
        Delimiter::Byte(byte) => Box::new(delimited(text, byte)),
        Delimiter::Spaces => Box::new((1..).zip(text.lines()).map(|(line, content)| Row {
            line,
            cells: content.split_whitespace().map(trim).collect(),
            runaway: false,
        })),
    };
    all.filter(|row| row.cells.iter().any(|cell| !cell.is_empty()))
}

fn delimited(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    std::iter::from_fn(move || {
        let start = reader.position().clone();
        let more =
            reader.read_record(&mut record).expect("rows of any length are read from valid text in memory");
        let raw = &text.as_bytes()[start.byte() as usize..reader.position().byte() as usize];
        let blank_lines = raw.iter().take_while(|&&byte| byte == b'\n').count();
        let quotes = raw.iter().filter(|&&byte| byte == b'"').count();
        more.then(|| Row {
            line: start.line() as usize + blank_lines,
            cells: record.iter().map(trim).collect(),
            runaway: quotes % 2 == 1 && record.as_slice().trim_end().contains('\n'),
        })
    })
}

/// Also drops the quotation marks that are left when a space comes before them.
fn trim(cell: &str) -> String {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}')).to_owned()
}

impl Row {
    pub fn error(&self, problem: String) -> PointsError {
        PointsError::Line { line: self.line, problem }
    }

    /// `# A remark`, but not a row that starts with `#N/A` or `#12`.
    pub fn is_comment(&self) -> bool {
        self.cells[0] == "#" || self.cells[0].starts_with("# ")
    }

    /// Removes the `#` that NumPy puts before a header.
    pub fn uncomment(&mut self, delimiter: Delimiter) {
        self.cells[0] = trim(self.cells[0].trim_start_matches('#'));
        if delimiter == Delimiter::Spaces && self.cells[0].is_empty() {
            self.cells.remove(0);
        }
    }

    /// Checks that the cells can be trusted to lie under their names.
    pub fn check_shape(&self, header: &Row, delimiter: Delimiter) -> Result<(), PointsError> {
        if self.runaway {
            return Err(self.error("a quotation mark is never closed; close or remove it".to_owned()));
        }
        let (found, wanted) = (self.cells.len(), header.cells.len());
        let overflows = self.cells.iter().skip(wanted).any(|cell| !cell.is_empty());
        let remedy = match delimiter {
            Delimiter::Byte(b',') if overflows => "write decimals with a point, and name every column",
            Delimiter::Spaces if found != wanted => "separate the cells with commas",
            _ if overflows => "name every column",
            _ => return Ok(()),
        };
        Err(self.error(format!("{found} cells, but the header has {wanted}; {remedy}")))
    }
}
