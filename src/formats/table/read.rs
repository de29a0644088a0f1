//! A whole table as columns of numbers.

use std::ops::ControlFlow;

use super::layout::Layout;
use super::rows::{Delimiter, Row};
use super::{Column, DecimalMark, Kind, Source, number};
use crate::numeric::memory;
use crate::series::recording::{AMBIGUOUS_MARK, TableError};

/// The most that is read, however much memory there is.
const MOST_ROWS: usize = 50_000_000;
const MOST_CELLS: usize = 250_000_000;
/// Whoever asked for the table makes one copy of it, and a few of its times.
const BYTES_PER_CELL: usize = 16;
const BYTES_PER_ROW: usize = 24;
/// More unreadable rows than this at the end are faulty data, and no footer.
const LONGEST_FOOTER: usize = 50;

#[derive(Default)]
pub(crate) struct Table {
    pub columns: Vec<Column>,
    pub lines: Lines,
    /// The rows that come after a line of words, such as a repeated header.
    pub after_words: Vec<usize>,
    /// The rows that come after blank ones, unless nearly all do.
    pub after_blanks: Vec<usize>,
    /// The lines that hold numbers but are no data: totals, footers and an instrument's settings.
    pub skipped: Vec<usize>,
    /// Whether the first column holds the times of a header, and the others the file's rows.
    pub is_turned: bool,
}

/// The line of each row, as runs of evenly spaced lines.
#[derive(Default)]
pub(crate) struct Lines {
    /// The first row of each run, its line, and the lines from row to row.
    runs: Vec<[usize; 3]>,
    rows: usize,
}

impl Lines {
    pub fn len(&self) -> usize {
        self.rows
    }

    pub fn of(&self, row: usize) -> usize {
        let [first, line, step] = self.runs[self.runs.partition_point(|run| run[0] <= row) - 1];
        line + step * (row - first)
    }

    fn push(&mut self, line: usize) {
        match self.runs.last_mut() {
            Some([first, start, step]) if self.rows == *first + 1 && line >= *start => *step = line - *start,
            Some([first, start, step]) if line == *start + *step * (self.rows - *first) => {}
            _ => self.runs.push([self.rows, line, 0]),
        }
        self.rows += 1;
    }
}

impl FromIterator<usize> for Lines {
    fn from_iter<T: IntoIterator<Item = usize>>(all: T) -> Self {
        let mut lines = Lines::default();
        all.into_iter().for_each(|line| lines.push(line));
        lines
    }
}

impl Table {
    /// A recording's table, in which values may be missing and words may lie between the rows.
    pub fn read(source: &mut Source<'_>, decimal: Option<DecimalMark>) -> Result<Table, TableError> {
        let layout = Layout::find(source)?;
        let (mut table, decimal) = Table::prepare(source, &layout, decimal)?;
        let leading = layout.kinds.iter().position(|&kind| kind != Kind::Label).unwrap_or(0);
        let (mut sound_rows, mut first_is_summary) = (0, None);
        layout.rows(source, &mut |row| {
            let index = table.lines.len();
            if row.blanks_above > 0 && index > 0 {
                table.after_blanks.push(index);
            }
            if row.is_comment() || (row.has_comment_mark() && (leading == 0 || row.is_words())) {
                return Ok(());
            }
            let is_summary = row.summary_label().is_some();
            // What starts like a number is a faulty one.
            if !row.cell(leading).trim_start_matches(['-', '+']).starts_with(char::is_numeric)
                && layout.is_words(row)
            {
                table.after_words.push(index);
            } else if !*first_is_summary.get_or_insert(is_summary) && is_summary {
                table.skipped.push(row.line);
            } else if table.push(row, &layout, decimal, leading)? {
                sound_rows = index + 1;
            }
            Ok(())
        })?;
        if table.lines.len() - sound_rows <= LONGEST_FOOTER {
            table.cut_footer(sound_rows);
        }
        if 10 * table.after_blanks.len() > 9 * table.lines.len().saturating_sub(1) {
            table.after_blanks.clear();
        }
        Ok(table)
    }

    /// An empty table with room for the whole `source`, and its decimal mark. It refuses a source that is too large
    /// before any memory is spent on it.
    pub(super) fn prepare(
        source: &mut Source<'_>,
        layout: &Layout,
        decimal: Option<DecimalMark>,
    ) -> Result<(Table, DecimalMark), TableError> {
        let (lines, width) = (source.count_lines()?, layout.kinds.len());
        // The count includes a preamble, a footer and comments, which no limit is meant for.
        if lines - lines / 1000 > MOST_ROWS.min(MOST_CELLS / width) + layout.first_line {
            let limits = format!("at most {MOST_ROWS} rows and {MOST_CELLS} cells can be read");
            return Err(TableError::File(format!(
                "the table is too large: {limits}; keep fewer samples or columns"
            )));
        }
        let weight: usize = layout.kinds.iter().map(|kind| kind.weight()).sum();
        memory::check(lines.saturating_mul(BYTES_PER_ROW + BYTES_PER_CELL * weight))
            .map_err(TableError::too_large)?;
        let column = |(index, &kind): (usize, &Kind)| {
            Column::new(layout.names.get(index).map_or("", String::as_str), kind, Vec::with_capacity(lines))
        };
        let columns = layout.kinds.iter().enumerate().map(column).collect();
        let decimal = decimal.map_or_else(|| decimal_mark(source, layout), Ok)?;
        Ok((Table { columns, skipped: layout.stray_lines.clone(), ..Table::default() }, decimal))
    }

    /// Says whether the row is sound. One whose `leading` value is a word may begin a footer.
    fn push(
        &mut self,
        row: &Row,
        layout: &Layout,
        decimal: DecimalMark,
        leading: usize,
    ) -> Result<bool, TableError> {
        let (index, width) = (self.lines.len(), self.columns.len());
        self.lines.push(row.line);
        // Between spaces, nothing shows which of a short row's cells is missing.
        let is_short = layout.delimiter == Delimiter::Spaces && row.width() < width;
        let mut is_sound = !is_short;
        for (position, column) in self.columns.iter_mut().enumerate() {
            let cell = if is_short { "" } else { row.cell(position) };
            if !column.push(cell, decimal) && !number::is_missing(cell) && !column.take_flagged(cell, decimal)
            {
                is_sound &= position != leading || Kind::of(cell) == Some(column.kind);
                if column.fault.is_none() {
                    column.fault = Some((index, column.refuse(position, row.line, cell)));
                }
            }
        }
        // A remark beyond the last column is harmless, but a number there has pushed the others aside.
        if is_sound && row.width() > width && row.cells().skip(width).any(number::is_number) {
            row.check_shape(width, layout.delimiter)?;
        }
        Ok(is_sound)
    }

    fn cut_footer(&mut self, rows: usize) {
        self.skipped.extend((rows..self.lines.len()).map(|row| self.lines.of(row)));
        self.lines.rows = rows;
        self.after_words.retain(|&row| row < rows);
        self.after_blanks.retain(|&row| row < rows);
        self.columns.iter_mut().for_each(|column| column.truncate(rows));
    }

    /// Keeps these `rows`, in this order. What lay between the rows is forgotten.
    pub fn select(&mut self, rows: &[usize]) {
        self.columns.iter_mut().for_each(|column| column.select(rows));
        self.lines = rows.iter().map(|&row| self.lines.of(row)).collect();
        (self.after_words, self.after_blanks) = Default::default();
    }

    /// The name of each column, or else its number.
    pub fn titles(&self) -> Vec<String> {
        self.columns.iter().enumerate().map(|(index, column)| column.title(index)).collect()
    }
}

/// The first number that can be read in only one way decides.
fn decimal_mark(source: &mut Source<'_>, layout: &Layout) -> Result<DecimalMark, TableError> {
    let (mut found, mut doubt) = (None, None);
    source.rows(layout.delimiter, &mut |row| {
        let is_data = row.line >= layout.first_line && !row.has_comment_mark();
        for (cell, _) in row.cells().zip(&layout.kinds).filter(|(_, kind)| is_data && **kind == Kind::Number)
        {
            if !cell.contains(['.', ',']) {
                continue;
            }
            let is_suspect = cell.contains(',') || layout.may_group_with_points;
            match number::readings(cell) {
                [Some(_), None] => found = found.or(Some(DecimalMark::Point)),
                [None, Some(_)] => found = found.or(Some(DecimalMark::Comma)),
                [point, comma] if point != comma && is_suspect && doubt.is_none() => {
                    doubt = Some(row.error(format!("`{cell}` {AMBIGUOUS_MARK}")));
                }
                _ => {}
            }
        }
        Ok(if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    found.map_or_else(|| doubt.map_or(Ok(DecimalMark::Point), Err), Ok)
}
