//! Finds a table's delimiter, its header and its first row of data.

use std::ops::ControlFlow;

use super::blanks::Blanks;
use super::names::matches;
use super::rows::{Delimiter, Row};
use super::{Column, Kind, Source, is_among, number};
use crate::numeric::order::sort_by;
use crate::series::recording::TableError;

/// Rows that decide the layout: well beyond any preamble.
const SURVEYED: usize = 2000;
const MOST_COLUMNS: usize = 100_000;
/// An instrument's settings may be numbers among words. So many rows hold no more of those than this.
const SETTINGS: [usize; 2] = [60, 12];
/// So many rows of values in a run are data, and not part of a preamble.
const CONVINCING_RUN: usize = 4;
/// Units that are hardly ever a column's name.
const UNITS: &str = "s sec ms msec us µs min h hr yr mV uV µV volt volts pA nA mA Hz mm cm µm um nM µM \
                     deg °C rad a.u. au % - 1/s m/s";

pub(super) struct Layout {
    pub delimiter: Delimiter,
    pub kinds: Vec<Kind>,
    /// One for each column, or none. A row of units is added to them in brackets.
    pub names: Vec<String>,
    /// The line where the data start.
    pub first_line: usize,
    /// The lines above it that could have been data.
    pub stray_lines: Vec<usize>,
    /// Whether `1.250` may be a number above a thousand.
    pub may_group_with_points: bool,
    blanks: Blanks,
}

impl Layout {
    /// From the values alone.
    pub fn find(source: &mut Source<'_>) -> Result<Layout, TableError> {
        let head = source.head()?;
        let survey = |delimiter| -> Vec<Row> { source.rows_of(&head, delimiter).take(SURVEYED).collect() };
        let scores = Delimiter::ALL.map(|delimiter| (delimiter, explained(&survey(delimiter))));
        let best = scores.iter().map(|score| score.1).max().unwrap_or(0);
        let mut tied = scores.iter().filter(|score| score.1 == best).map(|score| score.0);
        let delimiter = tied.next().ok_or(TableError::NoNumbers)?;
        let layout = Layout::under(delimiter, &survey(delimiter))?;
        if layout.kinds.len() > 1 {
            return Ok(layout);
        }
        // `1,25` is one number or two, and so is `1 250`.
        for delimiter in tied {
            let rows = survey(delimiter);
            let Ok(split) = Layout::under(delimiter, &rows) else { continue };
            let data = &rows[rows.partition_point(|row| row.line < split.first_line)..];
            if split.kinds.len() == 1 || split.kinds[1] != Kind::Number || data.iter().any(is_cut_number) {
                continue;
            }
            let firsts: Vec<_> = data.iter().filter_map(|row| row.cell(0).parse::<f64>().ok()).collect();
            if !split.names.is_empty() || firsts.is_sorted_by(|a, b| a < b) {
                return Ok(split);
            } else if layout.names.is_empty() {
                let problem = "each row could be one number or two; add a header row that names the columns";
                return Err(TableError::Line { line: split.first_line, problem: problem.to_owned() });
            }
        }
        Ok(layout)
    }

    /// From the row that holds all these `names`, which it gives too. That serves for a table of any length.
    pub fn naming(source: &mut Source<'_>, names: &[&str]) -> Result<(Layout, Row), TableError> {
        let (head, mut fewest_missing) = (source.head()?, names.to_vec());
        for delimiter in Delimiter::ALL {
            let (mut header, mut units) = (None::<Row>, None);
            for mut row in source.rows_of(&head, delimiter).take(SURVEYED) {
                row.uncomment(delimiter);
                let (mut missing, cells) = (names.to_vec(), row.cells().collect::<Vec<_>>());
                missing.retain(|name| matches(&cells, name, names).is_empty());
                if missing.is_empty() {
                    // A title can name the states too. The header is the last such row before the numbers.
                    (header, units) = (Some(row), None);
                } else if header.is_some() && row.cells().any(number::is_number) {
                    break;
                } else if header.is_some()
                    && units.is_none()
                    && (row.is_words() || row.cells().all(|cell| cell == "-"))
                {
                    units = Some(row.line);
                } else if missing.len() < fewest_missing.len() {
                    fewest_missing = missing;
                }
            }
            if let Some(header) = header {
                let names: Vec<String> = header.cells().map(str::to_owned).collect();
                let (kinds, first_line) = (vec![Kind::Number; names.len()], units.unwrap_or(header.line) + 1);
                let (stray_lines, may_group_with_points, blanks) = Default::default();
                return Ok((
                    Layout {
                        delimiter,
                        kinds,
                        names,
                        first_line,
                        stray_lines,
                        may_group_with_points,
                        blanks,
                    },
                    header,
                ));
            }
        }
        Err(TableError::NoHeader(format!("`{}`", fewest_missing.join("`, `"))))
    }

    /// The name of each column, or else its number.
    pub fn titles(&self) -> Vec<String> {
        let name = |index: usize| self.names.get(index).map_or("", String::as_str);
        (0..self.kinds.len())
            .map(|index| Column::new(name(index), Kind::Label, Vec::new()).title(index))
            .collect()
    }

    /// Whether a `row` is a line of words, and no sample.
    pub fn is_words(&self, row: &Row) -> bool {
        row.is_words() && !self.blanks.include(row)
    }

    /// Shows `visit` each row from the first line of data on.
    pub fn rows(
        &self,
        source: &mut Source<'_>,
        visit: &mut dyn FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        source.rows(self.delimiter, &mut |row| {
            if row.line >= self.first_line {
                row.check_quotes()?;
                visit(row)?;
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    fn under(delimiter: Delimiter, rows: &[Row]) -> Result<Layout, TableError> {
        let valued: Vec<&Row> = rows.iter().filter(|row| explained(std::slice::from_ref(row)) > 0).collect();
        // The later rows are clear of the preamble.
        let typical = &valued[valued.len() / 4..];
        let width = usual_width(typical).ok_or(TableError::NoNumbers)?;
        if width > MOST_COLUMNS {
            return Err(typical[0].error(format!(
                "{width} cells are too many; give each sample a row, and at most {MOST_COLUMNS} columns"
            )));
        }
        let kinds: Vec<Kind> = (0..width).map(|column| usual_kind(typical, column)).collect();
        let blanks = Blanks::new(rows, typical, &kinds);
        // Points separate thousands only where semicolons separate cells.
        let may_group_with_points = delimiter == Delimiter::Byte(b';');
        let (names, stray_lines) = Default::default();
        let mut layout =
            Layout { delimiter, kinds, names, first_line: 0, stray_lines, may_group_with_points, blanks };
        let is_whole = |row: &Row| delimiter != Delimiter::Spaces || row.width() >= width;
        let is_data =
            |row: &Row| matches!(layout.census(row), (1.., 0)) && is_whole(row) && !is_numbered_header(row);
        // The words that end a preamble have few values above them, and many below.
        let is_last_words = |&last: &usize| {
            let above = rows[..last].iter().filter(|row| is_data(row)).count();
            let is_words = layout.is_words(&rows[last])
                && !rows[last].has_comment_mark()
                && !rows[last].cell(0).starts_with(char::is_numeric);
            is_words
                && above <= SETTINGS[1]
                && rows.len() - last > 2 * SETTINGS[1]
                && rows[0].cells().ne(rows[last].cells())
        };
        let words = (1..rows.len().min(SETTINGS[0])).rev().find(is_last_words).unwrap_or(0);
        let is_named = rows[..words].windows(2).any(|pair| {
            width > 1
                && pair[0].is_words()
                && pair[0].width() == width
                && is_data(&pair[1])
                && pair[1].width() == width
        });
        let words = if is_named { 0 } else { words };
        let stray_lines = rows[..words]
            .iter()
            .filter(|row| is_data(row) && row.width() >= width)
            .map(|row| row.line)
            .collect();
        let run = rows[words..]
            .windows(CONVINCING_RUN)
            .position(|run| run.iter().all(is_data))
            .map(|run| words + run);
        let run = run.or_else(|| rows.iter().position(is_data)).ok_or(TableError::NoNumbers)?;
        layout.stray_lines = stray_lines;
        let header = layout.read_header(&rows[..run], typical)?;
        // Below a header, even a faulty row is data.
        let start = header.map_or(0, |header| header + 1).max(words).min(run);
        let is_first = |row: &Row| {
            let (values, words) = layout.census(row);
            values > 0 && (header.is_some() || (words == 0 && row.width() >= width))
        };
        let first = (start..run).find(|&index| is_first(&rows[index])).unwrap_or(run);
        // Missing samples at the start count too, or every later time would be early.
        let missing = rows[start..first].iter().rev().take_while(|row| layout.blanks.include(row));
        layout.first_line = missing.last().unwrap_or(&rows[first]).line;
        Ok(layout)
    }

    /// How many of a row's cells are values, and how many are words, in the columns that hold values.
    fn census(&self, row: &Row) -> (usize, usize) {
        let cells = row.cells().zip(&self.kinds).filter(|(_, kind)| **kind != Kind::Label);
        cells.fold((0, 0), |(values, words), (cell, &kind)| match Kind::of(cell) {
            None => (values, words),
            Some(Kind::Label) => (values, words + 1),
            // A date over a column of numbers is its name.
            Some(_) if kind == Kind::Number && !number::is_number(cell) => (values, words + 1),
            Some(_) => (values + 1, words),
        })
    }

    /// Takes the names from the last row of `preamble` that can hold them, and says which row that is.
    fn read_header(&mut self, preamble: &[Row], data: &[&Row]) -> Result<Option<usize>, TableError> {
        let width = self.kinds.len();
        let is_counted = |row: &&Row| !row.cell(0).contains(['.', ',']);
        let has_row_names = width > 1 && data.iter().all(is_counted);
        let names_in = |index: usize, short: bool| {
            let mut row = preamble[index].clone();
            row.uncomment(self.delimiter);
            let (found, is_loose) = (row.width(), self.delimiter != Delimiter::Spaces);
            let fits = found + usize::from(short) == width || (!short && is_loose && found > width);
            let names = short.then_some("").into_iter().chain(row.cells().take(found.min(MOST_COLUMNS)));
            fits.then(|| names.map(str::to_owned).collect::<Vec<_>>())
        };
        // A lone `Time:,Signal:` is a header, but not a row among others like it.
        let has_settings = preamble.iter().rev().take(2).filter(|row| row.is_setting()).count() == 2;
        let is_wordy = |index: &usize| self.is_words(&preamble[*index]) && !has_settings;
        let is_plain = |index: &usize| !preamble[*index].has_comment_mark();
        let last = preamble.iter().rposition(|row| !self.blanks.include(row));
        let units = last.filter(|&last| last > 0 && is_units(&preamble[last]));
        let is_named = |&units: &usize| is_wordy(&(units - 1)) && names_in(units - 1, false).is_some();
        // A plain row below a comment is the header itself.
        let units = units.filter(is_named).filter(|&units| is_plain(&(units - 1)) || !is_plain(&units));
        let wordy = || (0..units.unwrap_or(preamble.len())).rev().filter(is_wordy);
        let full = |index| Some((index, names_in(index, false)?));
        let numbered =
            |&last: &usize| is_numbered_header(&preamble[last]) || self.census(&preamble[last]).1 > 0;
        let found = wordy()
            .filter(is_plain)
            .find_map(full)
            .or_else(|| wordy().find_map(full))
            // R leaves out the name of the row names.
            .or_else(|| {
                wordy().find(is_plain).filter(|_| has_row_names).and_then(|i| Some((i, names_in(i, true)?)))
            })
            .or_else(|| last.filter(|_| !has_settings).filter(numbered).and_then(full));
        let Some((index, mut names)) = found else {
            // Decimal commas between commas make twice as many cells, all of them whole numbers.
            let is_whole = |row: &&Row| row.cells().all(|cell| !cell.contains('.'));
            if let Some(header) = wordy().find(is_plain).filter(|&index| preamble[index].width() > 1)
                && self.delimiter == Delimiter::Byte(b',')
                && data.iter().all(is_whole)
            {
                data[0].check_shape(preamble[header].width(), self.delimiter)?;
            }
            return Ok(None);
        };
        for (name, unit) in names.iter_mut().zip(units.iter().flat_map(|&units| preamble[units].cells())) {
            if !number::is_missing(unit) {
                *name = format!("{name} ({})", unit.trim_matches(['(', ')', '[', ']']));
            }
        }
        self.kinds.resize(names.len(), Kind::Number);
        self.names = names;
        Ok(Some(units.unwrap_or(index)))
    }
}

/// How much of the text is read as values. Splitting one value into two changes nothing.
fn explained(rows: &[Row]) -> usize {
    let cells = rows.iter().filter(|row| !row.is_comment()).flat_map(Row::cells);
    cells
        .filter(|cell| Kind::of(cell).is_some_and(|kind| kind != Kind::Label))
        .map(|cell| cell.len() + 1)
        .sum()
}

/// The width that few rows exceed. Rows that end in missing values fall short of it.
fn usual_width(rows: &[&Row]) -> Option<usize> {
    let mut widths: Vec<usize> = rows.iter().map(|row| row.width()).collect();
    sort_by(&mut widths, Ord::cmp);
    widths.get(widths.len().saturating_sub(1) * 3 / 4).copied()
}

fn usual_kind(rows: &[&Row], column: usize) -> Kind {
    let kinds: Vec<Kind> = rows.iter().filter_map(|row| Kind::of(row.cell(column))).collect();
    let count = |kind: &Kind| kinds.iter().filter(|other| *other == kind).count();
    [Kind::Label, Kind::Clock, Kind::Date, Kind::Number].into_iter().max_by_key(count).unwrap_or(Kind::Number)
}

/// Nobody writes the two numbers `-0,5` or `1,05`.
fn is_cut_number(row: &Row) -> bool {
    let fraction = row.cell(1).as_bytes();
    row.cell(0) == "-0" || matches!(fraction, [b'0', b'0'..=b'9', ..])
}

/// `,0,1,2`, which pandas writes over columns that have no names.
fn is_numbered_header(row: &Row) -> bool {
    row.line == 1
        && row.cell(0).is_empty()
        && row.cells().skip(1).zip(0..).all(|(cell, n)| cell.parse() == Ok(n))
}

fn is_units(row: &Row) -> bool {
    let is_bracketed = |cell: &str| cell.is_empty() || cell.starts_with(['(', '[']);
    let is_unit = |cell: &str| is_among(cell, UNITS) || is_among(cell, "seconds minutes hours days years");
    // In `t,v,h`, the last is a name too.
    let has_names = row.cells().any(|cell| is_among(cell, "t time date x"));
    row.is_words() && !has_names && (row.cells().all(is_bracketed) || row.cells().any(is_unit))
}
