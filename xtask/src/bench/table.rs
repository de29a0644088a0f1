//! The figures of each version side by side, as Markdown.

use super::figures::{Figure, Figures, Gap};

/// One measure.
pub struct Row<'a> {
    label: String,
    figure: Box<dyn Fn(&Figures) -> Figure + 'a>,
}

impl<'a> Row<'a> {
    pub fn new(label: &str, figure: impl Fn(&Figures) -> Figure + 'a) -> Self {
        Row { label: label.to_owned(), figure: Box::new(figure) }
    }
}

/// Each of the `columns` has a heading. A row that was measured in none is left out.
pub fn markdown(rows: &[Row], columns: &[(&str, &Figures)]) -> String {
    let line = |label: &str, cells: Vec<String>| format!("| {label} | {} |\n", cells.join(" | "));
    let mut table = line("Measure", columns.iter().map(|&(heading, _)| heading.to_owned()).collect());
    table += &format!("|---|{}\n", "---:|".repeat(columns.len()));
    for row in rows {
        let cells: Vec<String> = columns.iter().map(|(_, figures)| cell((row.figure)(figures))).collect();
        if !cells.iter().all(String::is_empty) {
            table += &line(&row.label, cells);
        }
    }
    table
}

fn cell(figure: Figure) -> String {
    match figure {
        Err(Gap::NotMeasured) => String::new(),
        Err(Gap::Failed(why)) => format!("failed: {}", why.replace(['|', '\n'], " ")),
        Ok(value) if !value.is_finite() => "not reached".to_owned(),
        Ok(value) => {
            let decimals = [10.0, 100.0].iter().filter(|&&limit| value < limit).count();
            format!("{value:.decimals$}")
        }
    }
}

#[cfg(test)]
mod tests {
    use anyhow::anyhow;
    use serde_json::json;

    use super::super::rows;
    use super::*;

    #[test]
    fn cells_hold_medians_and_a_failure_costs_only_its_own() {
        let (mut new, mut old) = (Figures::default(), Figures::default());
        for end in [3.0, 0.5, 0.9, 1.1] {
            new.measure("page 2", || Ok(json!({ "end": end })));
        }
        new.measure("gallery", || Ok(json!({ "seconds": { "a": 12.0, "b": 3.0, "c": 90.0 } })));
        new.measure("pair", || Ok(json!({ "trace": null })));
        old.measure("pair", || Err(anyhow!("no page")));
        let gallery = ["a", "b"].map(str::to_owned);
        let table = markdown(&rows::all(&gallery, &[]), &[("New", &new), ("Old", &old)]);
        let expected = [
            "| Measure | New | Old |",
            "|---|---:|---:|",
            "| First visit, to the demo's end, s | 1.00 |  |",
            "| Page: 2 models of the gallery, s | 15.0 |  |",
            "| Page: the slowest of them, s | 12.0 |  |",
            "| Page: the pair's Q to 2%, s | not reached | failed: no page |",
        ];
        assert_eq!(Vec::from_iter(table.lines()), expected);
        assert_eq!(old.failures(), ["pair"]);
    }
}
