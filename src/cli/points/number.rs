//! From cells to numbers. A table has one decimal mark, the point or the comma.

use super::{Cell, PointsError};

pub fn read_all(cells: &[Cell<'_>]) -> Result<Vec<f64>, PointsError> {
    let read = |cell: &Cell<'_>| match parse(&cell.text) {
        Some(value) => Ok(value),
        None if cell.text.is_empty() => Err(error(cell, "is empty; fill it in, or remove the row")),
        None => Err(error(cell, "is not a plain, finite number; correct it, or remove the row")),
    };
    let values = cells.iter().map(read).collect::<Result<_, _>>()?;
    let with = |mark| cells.iter().filter(move |cell| cell.text.contains(mark));
    match (with(',').next(), with('.').next()) {
        (Some(cell), Some(other)) => Err(error(
            cell,
            &format!("has a comma, but line {} has a point; use one decimal mark", other.line),
        )),
        (Some(cell), None) if with(',').all(|cell| could_be_thousands(&cell.text)) => {
            Err(error(cell, "could have a decimal comma or a thousands separator; use a decimal point"))
        }
        _ => Ok(values),
    }
}

pub fn is_number(text: &str) -> bool {
    parse(text).is_some()
}

fn parse(text: &str) -> Option<f64> {
    text.replace(['−', '–'], "-").replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
}

/// Like `1,250`, but not `0,250` or `1,25`.
fn could_be_thousands(text: &str) -> bool {
    let (whole, rest) = text.trim_start_matches(['+', '-', '−', '–']).split_once(',').unwrap_or_default();
    let three_digits = rest.len() == 3 && rest.bytes().all(|byte| byte.is_ascii_digit());
    three_digits && (1..=3).contains(&whole.len()) && !whole.starts_with('0')
}

fn error(Cell { line, column, text }: &Cell<'_>, problem: &str) -> PointsError {
    /// Enough of a cell to recognise it by.
    const SHOWN: usize = 40;
    let subject = if text.is_empty() { "the cell".to_owned() } else { format!("`{text:.SHOWN$}`") };
    PointsError::Line { line: *line, problem: format!("{subject} in column `{column}` {problem}") }
}
