//! A table of points. Unlike a recording it may be very short, and every row must hold a whole point.

#[cfg(test)]
mod tests;

use super::layout::Layout;
use super::names::matches;
use super::{DecimalMark, Kind, Source, Table, find_column};
use crate::numeric::order::sort_by;
use crate::series::recording::TableError;

/// One column of values for each of the `names`. If those are `chosen` by the user they may be numbers from 1, and
/// the table needs no header.
pub fn read_points(
    source: &mut Source<'_>,
    names: &[&str],
    chosen: bool,
    decimal: Option<DecimalMark>,
) -> Result<Vec<Vec<f64>>, TableError> {
    // A row of data may hold the very numbers that stand for columns.
    let is_numbered =
        chosen && names.iter().any(|name| name.trim_start_matches('#').parse::<usize>().is_ok());
    let named =
        if is_numbered { Err(TableError::NoHeader(String::new())) } else { Layout::naming(source, names) };
    let (mut layout, positions) = match named {
        Err(TableError::NoHeader(_)) if chosen => {
            let layout = Layout::find(source)?;
            let (titles, all) =
                (layout.titles(), names.iter().map(|&name| name.into()).collect::<Vec<String>>());
            let found = names.iter().map(|name| find_column(&titles, name, &all)).collect::<Result<_, _>>();
            (layout, found.map_err(|error| TableError::File(error.to_string()))?)
        }
        named => {
            let (layout, header) = named?;
            let position = |name: &&str| match matches(&header.cells().collect::<Vec<_>>(), name, names)[..] {
                [index] => Ok(index),
                _ => Err(header.error(format!("more than one column is called `{name}`; rename the others"))),
            };
            (layout, names.iter().map(position).collect::<Result<Vec<usize>, _>>()?)
        }
    };
    // Only the points' own columns are read, and may tell the decimal mark.
    layout.kinds.fill(Kind::Label);
    positions.iter().for_each(|&position| layout.kinds[position] = Kind::Number);
    let is_guess = decimal.is_none();
    let (Table { columns, .. }, decimal) = Table::prepare(source, &layout, decimal)?;
    let mut columns: Vec<_> =
        columns.into_iter().enumerate().filter(|(at, _)| positions.contains(at)).collect();
    if columns.len() < names.len() {
        return Err(TableError::File("one column is chosen for two states".into()));
    }
    sort_by(&mut columns, |a, b| {
        positions.iter().position(|&at| at == a.0).cmp(&positions.iter().position(|&at| at == b.0))
    });
    // Where the first point is labelled `mean`, such words are only labels.
    let mut first_is_summary = None;
    layout.rows(source, &mut |row| {
        if row.is_comment() {
            return Ok(());
        }
        row.check_shape(layout.kinds.len(), layout.delimiter)?;
        let label = row.summary_label();
        if let (false, Some(label)) = (*first_is_summary.get_or_insert(label.is_some()), label) {
            return Err(row.error(format!("the row `{label}` sums up the others; remove it or its label")));
        }
        for (position, column) in &mut columns {
            // A few points are too few to show that `1.250` beside `1,5` is above a thousand.
            let is_mixed = is_guess
                && decimal == DecimalMark::Comma
                && row.cell(*position).rfind('.') > row.cell(*position).rfind(',');
            if is_mixed || !column.push(row.cell(*position), decimal) {
                return Err(column.refuse(*position, row.line, row.cell(*position)));
            }
        }
        Ok(())
    })?;
    first_is_summary.ok_or(TableError::Empty)?;
    Ok(columns.into_iter().map(|(_, column)| column.values).collect())
}
