//! Points from a table, as spreadsheets and scripts save it. What could mean two things is refused.

mod number;
mod table;
#[cfg(test)]
mod tests;

use table::{Delimiter, Row};

/// Why a table gave no points.
#[derive(Debug, thiserror::Error)]
pub enum PointsError {
    #[error("this is not a table in plain text; save it as CSV")]
    NotText,
    #[error("no row names {0}; the table needs a header row with a column for each state")]
    NoHeader(String),
    #[error("there are no points below the header")]
    Empty,
    #[error("line {line}: {problem}")]
    Line { line: usize, problem: String },
}

/// One cell of a state's column.
struct Cell<'a> {
    line: usize,
    column: &'a str,
    text: String,
}

/// The values under `names`, in that order, for each row below the header.
pub fn read(text: &str, names: &[&str]) -> Result<Vec<Vec<f64>>, PointsError> {
    if text.contains('\0') {
        return Err(PointsError::NotText);
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (delimiter, header) = find_header(&text, names)?;
    let columns = columns(&header, names)?;
    let mut cells = Vec::new();
    for row in table::rows(&text, delimiter).filter(|row| row.line > header.line && !row.is_comment()) {
        row.check_shape(&header, delimiter)?;
        for (&index, column) in columns.iter().zip(names) {
            cells.push(Cell {
                line: row.line,
                column,
                text: row.cells.get(index).cloned().unwrap_or_default(),
            });
        }
    }
    if cells.is_empty() {
        return Err(PointsError::Empty);
    }
    Ok(number::read_all(&cells)?.chunks(names.len()).map(<[f64]>::to_vec).collect())
}

/// The row that names every state, and the delimiter under which it does.
fn find_header(text: &str, names: &[&str]) -> Result<(Delimiter, Row), PointsError> {
    /// Rows searched for the header: more than any preamble, and few enough to give up quickly.
    const SEARCHED: usize = 1000;
    let mut fewest_missing = names.to_vec();
    for delimiter in Delimiter::ALL {
        let mut header = None;
        for mut row in table::rows(text, delimiter).take(SEARCHED) {
            row.uncomment(delimiter);
            let mut missing = names.to_vec();
            missing.retain(|name| matches(&row, name, names).is_empty());
            if missing.is_empty() {
                // A title can name the states too. The header is the last such row before the numbers.
                header = Some(row);
            } else if header.is_some() && row.cells.iter().any(|cell| number::is_number(cell)) {
                break;
            } else if missing.len() < fewest_missing.len() {
                fewest_missing = missing;
            }
        }
        if let Some(header) = header {
            return Ok((delimiter, header));
        }
    }
    Err(PointsError::NoHeader(format!("`{}`", fewest_missing.join("`, `"))))
}

/// The columns called `name`. Case counts only where it tells two columns or two states apart.
fn matches(header: &Row, name: &str, names: &[&str]) -> Vec<usize> {
    let find = |test: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..header.cells.len()).filter(|&index| test(&header.cells[index])).collect()
    };
    let exact = find(&|cell| cell == name);
    let has_twin = names.iter().any(|other| *other != name && other.eq_ignore_ascii_case(name));
    if exact.is_empty() && !has_twin { find(&|cell| cell.eq_ignore_ascii_case(name)) } else { exact }
}

fn columns(header: &Row, names: &[&str]) -> Result<Vec<usize>, PointsError> {
    let column = |name: &&str| match matches(header, name, names)[..] {
        [index] => Ok(index),
        _ => Err(header.error(format!("more than one column is called `{name}`; rename the others"))),
    };
    names.iter().map(column).collect()
}
