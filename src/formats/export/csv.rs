//! Tables of numbers as CSV, under names that a spreadsheet shows and never runs.

use std::io::{self, Write};

/// A spreadsheet takes a cell that starts with one of these for a formula.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// A spreadsheet that expects another dialect starts a new cell after one of these, quoted or not.
const SEPARATORS: [char; 5] = [',', ';', '\t', '\r', '\n'];

/// One entry of a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CsvCell<'a> {
    /// Written with the fewest digits that read back exactly, or left empty if it is not finite.
    Number(f64),
    /// Written without a decimal point.
    Count(usize),
    /// The user's text. An apostrophe goes before whatever would start a formula, unless it is just a number.
    Text(&'a str),
}

impl From<f64> for CsvCell<'_> {
    fn from(value: f64) -> Self {
        CsvCell::Number(value)
    }
}

impl From<usize> for CsvCell<'_> {
    fn from(count: usize) -> Self {
        CsvCell::Count(count)
    }
}

/// Writes a header and `rows`. In a name, an apostrophe goes before whatever would start a formula.
pub fn write_csv<'a>(
    out: &mut dyn Write,
    names: &[impl AsRef<str>],
    rows: impl IntoIterator<Item = impl IntoIterator<Item = CsvCell<'a>>>,
) -> io::Result<()> {
    let header: Vec<String> = names.iter().map(|name| inert(name.as_ref())).collect();
    writeln!(out, "{}", header.join(","))?;
    write_rows(out, rows)
}

/// The same without a header.
pub fn write_rows<'a>(
    out: &mut dyn Write,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = CsvCell<'a>>>,
) -> io::Result<()> {
    for row in rows {
        for (column, cell) in row.into_iter().enumerate() {
            write_cell(out, if column == 0 { "" } else { "," }, cell)?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_cell(out: &mut dyn Write, separator: &str, cell: CsvCell<'_>) -> io::Result<()> {
    match cell {
        CsvCell::Number(value) if value.is_finite() => write!(out, "{separator}{value:?}"),
        CsvCell::Number(_) => write!(out, "{separator}"),
        CsvCell::Count(count) => write!(out, "{separator}{count}"),
        CsvCell::Text(text) if text.parse().is_ok_and(f64::is_finite) => write!(out, "{separator}{text}"),
        CsvCell::Text(text) => write!(out, "{separator}{}", inert(text)),
    }
}

fn inert(name: &str) -> String {
    let (mut text, mut starts_cell) = (String::new(), true);
    for character in name.chars() {
        if starts_cell && FORMULA_SIGNS.contains(&character) {
            text.push('\'');
        }
        text.push(character);
        let is_skipped = character.is_whitespace() || character.is_control() || character == '"';
        starts_cell = SEPARATORS.contains(&character) || (starts_cell && is_skipped);
    }
    if text.contains(SEPARATORS) || text.contains('"') {
        text = format!("\"{}\"", text.replace('"', "\"\""));
    }
    text
}

/// The user's names, then the `reserved` ones. A user's name that is taken gains underscores, so that a
/// state called `phase` becomes `phase_`.
pub fn distinct_names(given: &[&str], reserved: &[&str]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for &original in given {
        let mut name = original.to_owned();
        while reserved.contains(&name.as_str())
            || names.contains(&name)
            || (name != original && given.contains(&name.as_str()))
        {
            name.push('_');
        }
        names.push(name);
    }
    names.extend(reserved.iter().map(|&name| name.to_owned()));
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_becomes_a_formula() {
        let names = ["=1+1", " @SUM(A1)", "-x", "a;+b", "a,\"=b\"", "V-1", "ω"];
        let mut bytes = Vec::new();
        write_csv(
            &mut bytes,
            &names,
            [[CsvCell::from(-0.5), 2_usize.into(), f64::NAN.into(), f64::INFINITY.into()]],
        )
        .unwrap();
        let expected = "'=1+1, '@SUM(A1),'-x,\"a;'+b\",\"a,\"\"'=b\"\"\",V-1,ω\n-0.5,2,,\n";
        assert_eq!(String::from_utf8(bytes).unwrap(), expected);
    }

    #[test]
    fn a_name_that_is_taken_gives_way() {
        assert_eq!(distinct_names(&["p0", "p0_", "x"], &["p0"]), ["p0__", "p0_", "x", "p0"]);
    }
}
