//! Tables whose time runs along the header, turned into tables with a row for each sample.

use super::ColumnRole;
use super::roles::{self, Motion};
use crate::formats::table::{Column, DecimalMark, Kind, Table, is_among, month_named};
use crate::numeric::order::sort_by;
use crate::numeric::statistics::quantiles;

/// A header holds time only if it has this many times,
const FEWEST_TIMES: usize = 8;
/// and this part of its steps are the usual one.
const EVEN_SHARE: f64 = 0.7;
/// What may stand before a time in a header, as in `ZT04`, and after it.
const PREFIXES: &str = "t tp time zt ct x h hr hour d day min wk week";
const UNITS: [(&str, &str); 4] = [
    ("h hr hrs hour hours zt ct", "hours"),
    ("min mins", "minutes"),
    ("s sec", "seconds"),
    ("d day days", "days"),
];
/// With fewer rows than this and no names, a wide table holds a signal in each row.
const FEWEST_ROWS: usize = 16;
/// Columns named after three months each, as climate indices have them.
const SEASONS: &str = "DJF JFM FMA MAM AMJ MJJ JJA JAS ASO SON OND NDJ";

/// The same data with a row for each sample, and a sentence that says so; or `None` if the table has that form.
pub(super) fn reshaped(table: &Table) -> Option<(Table, &'static str)> {
    if table.lines.len() == 0 {
        return None;
    }
    let months = || {
        Some((
            unfolded(table, months(table)?, ["year", "month"]),
            "Each row is a year, read from month to month.",
        ))
    };
    let hours = || {
        Some((unfolded(table, hours(table)?, ["date", "hour"]), "Each row is a day, read from hour to hour."))
    };
    months()
        .or_else(hours)
        .or_else(|| Some((transposed(table)?, "Time runs along the rows, and each row is a signal.")))
}

/// A table whose rows are long times, and whose columns are their parts.
struct Fold {
    /// The column of years or dates.
    whole: usize,
    /// Each part's number, and its column.
    parts: Vec<(f64, usize)>,
}

/// Years by months. A few months may be absent.
fn months(table: &Table) -> Option<Fold> {
    const FEWEST_MONTHS: usize = 9;
    const FEWEST_ALIKE: usize = 5;
    let is_year = |column: &Column| {
        let is_year = |value: &f64| value.fract() == 0.0 && (1000.0..2300.0).contains(value);
        column.kind == Kind::Number
            && column.values.iter().all(is_year)
            && Motion::of(&column.values).counts()
    };
    let whole = table.columns.iter().position(is_year)?;
    // Without names, only a yearly mean may follow the months.
    let is_bare =
        matches!(table.columns.len() - whole, 13 | 14) && table.columns.iter().all(|it| it.name.is_empty());
    // Most languages share enough abbreviations with English.
    let agrees = |month: &usize| {
        table.columns.get(whole + month).is_some_and(|it| month_named(&it.name) == Some(*month as u32))
    };
    let is_in_order =
        is_bare || (table.columns.len() > whole + 12 && (1..=12).filter(agrees).count() >= FEWEST_ALIKE);
    let number = |index: usize| {
        let name = &table.columns[index].name;
        let season = || SEASONS.split(' ').position(|season| season == name).map(|month| month as u32 + 1);
        let named =
            || month_named(name).or_else(season).or_else(|| name.trim_start_matches(['m', 'M']).parse().ok());
        if is_in_order {
            index.checked_sub(whole).map(|month| month as u32).filter(|it| (1..=12).contains(it))
        } else {
            named()
        }
    };
    let numbered = (0..table.columns.len()).filter(|&index| table.columns[index].kind == Kind::Number);
    let mut parts: Vec<(f64, usize)> =
        numbered.filter_map(|index| Some((number(index)?.into(), index))).collect();
    sort_by(&mut parts, |a, b| a.0.total_cmp(&b.0));
    let is_spelled = parts.iter().any(|part| month_named(&table.columns[part.1].name).is_some());
    let fits = parts.windows(2).all(|pair| pair[0].0 < pair[1].0)
        && parts.iter().all(|it| (1.0..=12.0).contains(&it.0));
    (fits && parts.len() >= if is_spelled { FEWEST_MONTHS } else { 12 }).then_some(Fold { whole, parts })
}

/// Days by hours.
fn hours(table: &Table) -> Option<Fold> {
    let whole = table.columns.iter().position(|column| column.kind == Kind::Date)?;
    let hour = |column: &Column| {
        let digits =
            column.name.trim_end_matches(":00").trim_matches(|c: char| c.is_alphabetic() || c == ' ');
        // `ch1` to `ch24` are channels.
        digits
            .parse::<f64>()
            .ok()
            .filter(|_| is_among(column.name.trim_matches(|c: char| !c.is_alphabetic()), " h hr hour"))
    };
    let parts: Vec<_> =
        table.columns.iter().enumerate().filter_map(|(index, column)| Some((hour(column)?, index))).collect();
    let first = parts.first()?.0;
    let fits = parts.iter().zip(0..).all(|(part, step)| part.0 == first + f64::from(step));
    (parts.len() == 24 && first <= 1.0 && fits).then_some(Fold { whole, parts })
}

/// A row for each cell of the parts, with the whole and the part under these `names`. Labels stay too.
fn unfolded(table: &Table, Fold { whole, parts }: Fold, names: [&str; 2]) -> Table {
    let cells = || (0..table.lines.len()).flat_map(|row| parts.iter().map(move |&part| (row, part)));
    let rows: Vec<usize> = cells().map(|(row, _)| row).collect();
    let labels = table.columns.iter().filter(|column| column.kind == Kind::Label);
    let mut columns: Vec<Column> = [&table.columns[whole]].into_iter().chain(labels).cloned().collect();
    columns.iter_mut().for_each(|column| column.select(&rows));
    columns[0].name = names[0].into();
    let values = cells().map(|(row, (_, column))| table.columns[column].values[row]).collect();
    let mut signal = Column::new("value", Kind::Number, values);
    signal.fault = parts.iter().find_map(|part| table.columns[part.1].fault.clone());
    columns.extend([Column::new(names[1], Kind::Number, cells().map(|(_, part)| part.0).collect()), signal]);
    let lines = rows.iter().map(|&row| table.lines.of(row)).collect();
    Table { columns, lines, skipped: table.skipped.clone(), ..Table::default() }
}

/// A column for each row, if the rows are the signals.
fn transposed(table: &Table) -> Option<Table> {
    let Table { columns, lines, .. } = table;
    let has_names = columns.iter().any(|column| !column.name.is_empty());
    let numbers = columns.iter().rev().take_while(|column| column.kind == Kind::Number).count();
    let header = match has_names {
        true => times_in_names(&columns[columns.len() - numbers..]),
        false => times_in_first_row(&columns[columns.len() - numbers..]),
    };
    let is_flat = !has_names && lines.len() < FEWEST_ROWS && numbers >= FEWEST_ROWS.max(4 * lines.len());
    let width = header.as_ref().map_or(numbers, |time| time.values.len());
    let (leading, samples) = columns.split_at(columns.len() - width);
    // With so few rows, the table could not be analysed as it stands.
    if !is_flat && (lines.len() >= FEWEST_ROWS || header.is_none()) {
        let time = header.as_ref()?;
        let role = |column: &Column| roles::guess(column, &Motion::of(&column.values));
        // A spectrum's wavelengths head the columns too, and so do channels that are only numbered.
        let has_clock = columns.iter().take(leading.len() + 1).any(|column| role(column) == ColumnRole::Time);
        let is_numbering = time.name == "time" && time.values[0] <= 1.0 && Motion::of(&time.values).counts();
        let has_labels = leading.iter().any(|column| column.kind == Kind::Label);
        if ((has_clock || is_numbering) && !has_labels) || leading.iter().any(|it| it.kind == Kind::Date) {
            return None;
        }
    }
    let name = |row: usize| {
        let label = leading.iter().find(|column| column.kind == Kind::Label).or(leading.first());
        label.map(|column| column.text(row).into_owned()).filter(|name| !name.is_empty())
    };
    let signal = |row: usize| {
        let name = name(row).unwrap_or_else(|| format!("line {}", lines.of(row)));
        let mut column = Column::new(&name, Kind::Number, samples.iter().map(|it| it.values[row]).collect());
        column.fault =
            samples.iter().find_map(|it| it.fault.as_ref().filter(|fault| fault.0 == row)).cloned();
        column
    };
    let signals = (usize::from(header.is_some() && !has_names)..lines.len()).map(signal);
    let lines = (0..width).map(|_| lines.of(0)).collect();
    let is_turned = header.is_some();
    Some(Table { columns: header.into_iter().chain(signals).collect(), lines, is_turned, ..Table::default() })
}

/// The times in the names of the last of these `columns`, as a column.
fn times_in_names(columns: &[Column]) -> Option<Column> {
    let kind = Kind::of(&columns.last()?.name)?;
    if matches!(kind, Kind::Date | Kind::Clock) {
        let count = columns.iter().rev().take_while(|column| Kind::of(&column.name) == Some(kind)).count();
        let mut time = Column::new("time", kind, Vec::new());
        columns[columns.len() - count..].iter().for_each(|it| _ = time.push(&it.name, DecimalMark::Point));
        return (count >= FEWEST_TIMES).then_some(time);
    }
    let (prefix, _, suffix) = split_time(&columns.last()?.name)?;
    let same = |column: &Column| split_time(&column.name).filter(|it| it.0 == prefix).map(|it| it.1);
    let mut times: Vec<f64> = columns.iter().rev().map_while(same).collect();
    times.reverse();
    let names = &columns[columns.len() - times.len()..];
    for index in 1..times.len() {
        // R and pandas tell equal names apart as `X4`, `X4.1` and `X4.2`.
        let stem = names[index].name.rsplit_once('.').map(|(stem, _)| stem);
        if let Some(first) = stem
            .filter(|_| !prefix.is_empty())
            .and_then(|stem| names[..index].iter().rposition(|it| it.name == stem))
        {
            times[index] = times[first];
        }
    }
    if is_among(prefix, "zt ct") && times.iter().all(|&time| time < 24.0) {
        // The hours of the circadian day start again each day.
        (1..times.len())
            .for_each(|at| times[at] += 24.0 * ((times[at - 1] - times[at]) / 24.0).ceil().max(0.0));
    }
    let unit = UNITS.iter().find(|(words, _)| is_among(suffix, words) || is_among(prefix, words));
    let name = match unit {
        Some((_, unit)) => format!("time ({unit})"),
        // R puts an X before a name that is a number.
        None if is_among(prefix, " x") => "time".into(),
        None => "t".into(),
    };
    is_axis(&times).then(|| Column::new(&name, Kind::Number, times))
}

/// The word before a time, the time, and the word after it, as in `ZT04_rep1` or `WT_12h`.
fn split_time(name: &str) -> Option<(&str, f64, &str)> {
    let start = name.find(|c: char| c.is_ascii_digit())?;
    let rest = &name[start..];
    let (digits, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len()));
    let prefix =
        name[..start].trim_end_matches(['_', '.', ' ', '=']).rsplit(|c: char| !c.is_alphabetic()).next()?;
    let suffix = after.trim_start_matches(['_', ' ']).split(|c: char| !c.is_alphabetic()).next()?;
    let has_unit = UNITS.iter().any(|(words, _)| is_among(suffix, words));
    let time: f64 = digits.trim_end_matches('.').parse().ok()?;
    let sign = if name[..start] == *"-" { -1.0 } else { 1.0 };
    (prefix.is_empty() || has_unit || is_among(prefix, PREFIXES)).then_some((prefix, sign * time, suffix))
}

/// The same where the header is all numbers, and so was read as a row. Its corner may be empty.
fn times_in_first_row(columns: &[Column]) -> Option<Column> {
    let cells = columns.iter().map(|column| column.values.first().copied().unwrap_or(f64::NAN));
    let times: Vec<f64> = cells.skip_while(|time| time.is_nan()).collect();
    is_axis(&times).then(|| Column::new("time", Kind::Number, times))
}

/// Whether these advance in mostly even steps. Replicates may repeat a time, or the whole series.
fn is_axis(times: &[f64]) -> bool {
    let steps: Vec<f64> =
        times.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step != 0.0).collect();
    let [usual] = quantiles(steps.iter().copied(), [0.5]);
    let even = steps.iter().filter(|&&step| (step - usual).abs() < 0.1 * usual).count();
    even + 1 >= FEWEST_TIMES && even as f64 >= EVEN_SHARE * steps.len() as f64
}
