//! A table's file as text, a few megabytes at a time. Workbooks and arrays are printed, so that one reader serves all.

use std::io::{self, Cursor, Read, Seek};
use std::ops::ControlFlow;

use super::npy::{self, Array};
use super::rows::{Delimiter, Row, Rows};
use super::workbook;
use crate::numeric::text::Encoding;
use crate::series::recording::TableError;

/// The bytes that are read at a time, and the most in one line.
pub(super) const CHUNK: usize = 4 << 20;
const LONGEST_LINE: usize = 8 * CHUNK;

/// Whether a visitor of the text has seen enough.
type Visited = Result<ControlFlow<()>, TableError>;

pub(super) trait File: Read + Seek {}
impl<T: Read + Seek> File for T {}

pub(crate) struct Source<'a> {
    file: Box<dyn File + 'a>,
    array: Option<Array>,
    /// Lines to pass over.
    skip: usize,
    /// For a workbook, the names of its sheets, beginning with the one that is read.
    pub sheets: Vec<String>,
}

impl<'a> Source<'a> {
    /// The contents tell what kind of file it is.
    pub fn open(
        mut file: impl Read + Seek + 'a,
        sheet: Option<&str>,
        skip: usize,
    ) -> Result<Self, TableError> {
        let mut magic = Vec::new();
        file.by_ref().take(npy::MAGIC.len() as u64).read_to_end(&mut magic)?;
        file.rewind()?;
        if magic.starts_with(workbook::MAGIC) {
            let (text, sheets) = workbook::print(&mut file, sheet)?;
            return Ok(Source { file: Box::new(Cursor::new(text)), array: None, skip, sheets });
        }
        if sheet.is_some() {
            return Err(TableError::File("only an .xlsx workbook has sheets to choose from".into()));
        }
        let array = (magic == npy::MAGIC).then(|| Array::open(&mut file)).transpose()?;
        Ok(Source { file: Box::new(file), array, skip, sheets: Vec::new() })
    }

    /// The first rows under a `delimiter`, from the `head` of the text.
    pub(super) fn rows_of<'t>(
        &self,
        head: &'t str,
        delimiter: Delimiter,
    ) -> impl Iterator<Item = Row> + use<'t> {
        Rows::new(head, delimiter, self.skip)
    }

    /// The first few megabytes, in whole lines.
    pub(super) fn head(&mut self) -> Result<String, TableError> {
        let mut head = String::new();
        self.chunks(&mut |text, _| {
            head += text;
            Ok(if head.len() < CHUNK / 2 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
        Ok(head)
    }

    /// The lines that are not empty.
    pub(super) fn count_lines(&mut self) -> Result<usize, TableError> {
        if let Some(array) = &self.array {
            return Ok(array.rows);
        }
        let mut count = 0;
        self.chunks(&mut |text, _| {
            count +=
                text.as_bytes().windows(2).filter(|pair| pair[0] != b'\n' && pair[1] == b'\n').count() + 1;
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(count)
    }

    /// Shows `visit` each row in turn, until it has seen enough.
    pub(super) fn rows(
        &mut self,
        delimiter: Delimiter,
        visit: &mut dyn FnMut(&Row) -> Visited,
    ) -> Result<(), TableError> {
        self.chunks(&mut |text, lines_above| {
            let mut rows = Rows::new(text, delimiter, lines_above);
            while let Some(row) = rows.advance() {
                if visit(row)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    /// Shows `visit` the text in whole lines that end in `\n`, each time with the number of lines above.
    fn chunks(&mut self, visit: &mut dyn FnMut(&str, usize) -> Visited) -> Result<(), TableError> {
        self.file.rewind()?;
        let (mut decoder, mut text, mut lines, mut printed) = (Decoder::default(), String::new(), 0, 0);
        loop {
            let has_more = match &self.array {
                Some(array) => array.print(&mut *self.file, &mut printed, &mut text)?,
                None => decoder.append(&mut *self.file, &mut text)?,
            };
            let end = if has_more { end_of_rows(&text) } else { text.len() };
            let mut whole = &text[..end];
            while let Some(line) = whole.split_inclusive('\n').next().filter(|_| lines < self.skip) {
                (whole, lines) = (&whole[line.len()..], lines + 1);
            }
            // DOS ends a file with this character.
            if visit(whole.trim_end_matches('\u{1a}'), lines)?.is_break() || !has_more {
                return Ok(());
            }
            lines += whole.bytes().filter(|&byte| byte == b'\n').count();
            if text.len() - end > LONGEST_LINE {
                let problem = format!("it is longer than {} MB; give each sample a row", LONGEST_LINE >> 20);
                return Err(TableError::Line { line: lines + 1, problem });
            }
            text.drain(..end);
        }
    }
}

/// The end of the last line with a value in it, outside quotation marks if there is such a line.
fn end_of_rows(text: &str) -> usize {
    let (mut ends, mut quotes, mut end) = ([0; 2], 0, 0);
    for line in text.split_inclusive('\n').filter(|line| line.ends_with('\n')) {
        (quotes, end) = (quotes + line.bytes().filter(|&byte| byte == b'"').count(), end + line.len());
        if line.contains(char::is_alphanumeric) {
            ends[quotes % 2] = end;
        }
    }
    ends.into_iter().find(|&end| end > 0).unwrap_or(end)
}

/// Bytes to text whose lines end in `\n`.
#[derive(Default)]
struct Decoder {
    encoding: Option<Encoding>,
    /// What has been read and not yet decoded.
    bytes: Vec<u8>,
    is_after_return: bool,
}

impl Decoder {
    /// Adds a chunk to `text`, and says whether more may follow.
    fn append(&mut self, file: &mut dyn File, text: &mut String) -> Result<bool, TableError> {
        let has_more = file.take(CHUNK as u64).read_to_end(&mut self.bytes)? == CHUNK;
        let encoding = *self.encoding.get_or_insert_with(|| {
            let (encoding, mark) = Encoding::of(&self.bytes);
            self.bytes.drain(..mark);
            encoding
        });
        let whole = if has_more { encoding.whole_characters(&self.bytes) } else { self.bytes.len() };
        let decoded = encoding.decode(&self.bytes[..whole]);
        self.bytes.drain(..whole);
        if decoded.contains('\0') {
            return Err(TableError::NotText);
        }
        let fresh = decoded.strip_prefix('\n').filter(|_| self.is_after_return).unwrap_or(&decoded);
        self.is_after_return = fresh.ends_with('\r');
        match fresh.contains('\r') {
            true => text.push_str(&fresh.replace("\r\n", "\n").replace('\r', "\n")),
            false => text.push_str(fresh),
        }
        Ok(has_more)
    }
}

impl From<io::Error> for TableError {
    fn from(error: io::Error) -> Self {
        TableError::File(format!("the file cannot be read: {error}"))
    }
}
