//! Tells a sample without a value from a line of words. With a label, as in `NaN,control`, it looks like a header.

use std::collections::BTreeSet;

use super::rows::Row;
use super::{Kind, number};

#[derive(Default)]
pub(super) struct Blanks {
    /// For each column of labels, those that samples are known to have.
    labels: Vec<Option<BTreeSet<String>>>,
    /// The first full row of words. It may well be `NA,group`, for noradrenaline.
    heading: Vec<String>,
}

impl Blanks {
    /// From the first `rows` of a table whose columns have these `kinds`. The `typical` ones are surely samples.
    pub fn new(rows: &[Row], typical: &[&Row], kinds: &[Kind]) -> Blanks {
        let labels_in = |column| typical.iter().map(|row| row.cell(column).to_owned()).collect();
        let labels = (0..kinds.len()).map(|column| (kinds[column] == Kind::Label).then(|| labels_in(column)));
        let heading = rows.iter().find(|row| row.is_words() && row.width() >= kinds.len());
        Blanks {
            labels: labels.collect(),
            heading: heading.into_iter().flat_map(Row::cells).map(str::to_owned).collect(),
        }
    }

    /// Whether the `row` is a sample whose values are all missing.
    pub fn include(&self, row: &Row) -> bool {
        let is_marked = row.cells().any(is_mark) && row.cells().ne(&self.heading);
        let is_blank = |(column, cell): (usize, &str)| {
            let known = self.labels.get(column).and_then(Option::as_ref);
            cell.is_empty() || is_mark(cell) || known.is_some_and(|known| is_marked || known.contains(cell))
        };
        row.width() > 0 && row.cells().enumerate().all(is_blank)
    }
}

/// A dash may be a unit, and `Na` is sodium.
fn is_mark(cell: &str) -> bool {
    number::is_missing(cell) && cell.contains(char::is_alphabetic) && cell != "Na"
}
