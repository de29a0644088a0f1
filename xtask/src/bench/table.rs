//! Figures beside their targets, as Markdown.

use super::figures::{Figure, Gap};

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

/// One measure. A target holds for every column that the row has, unless it is the page's alone.
pub struct Row {
    pub label: String,
    pub page: Option<Figure>,
    pub native: Option<Figure>,
    pub target: Option<Target>,
    pub page_only: bool,
}

impl Row {
    pub fn target(&mut self, target: Target) {
        self.target = Some(target);
    }

    pub fn page_target(&mut self, target: Target) {
        (self.target, self.page_only) = (Some(target), true);
    }

    fn verdict(&self, target: Target) -> &'static str {
        let meets = |value: &f64| match target {
            Target::AtLeast(least) => *value >= least,
            Target::AtMost(most) => *value <= most,
        };
        let judged = || self.page.iter().chain(self.native.iter().filter(|_| !self.page_only));
        if !judged().flatten().all(meets) {
            "**missed**"
        } else if judged().all(Result::is_ok) {
            "met"
        } else {
            "unknown"
        }
    }
}

pub fn markdown(rows: &[Row]) -> String {
    let line = |row: &Row| {
        let scope = if row.page_only { "page " } else { "" };
        let target = match row.target {
            Some(target @ Target::AtLeast(least)) => format!("{scope}≥ {least} | {}", row.verdict(target)),
            Some(target @ Target::AtMost(most)) => format!("{scope}≤ {most} | {}", row.verdict(target)),
            None => "|".to_owned(),
        };
        format!("| {} | {} | {} | {target} |\n", row.label, cell(&row.page), cell(&row.native))
    };
    let lines: String = rows.iter().map(line).collect();
    format!("| Measure | Page | Native | Target | Verdict |\n|---|---:|---:|---:|---|\n{lines}")
}

fn cell(figure: &Option<Figure>) -> String {
    match figure {
        None => String::new(),
        Some(Err(Gap::NotMeasured)) => "not measured".to_owned(),
        Some(Err(Gap::Failed(why))) => format!("failed: {}", why.replace(['|', '\n'], " ")),
        Some(Ok(value)) if !value.is_finite() => "not reached".to_owned(),
        Some(Ok(value)) => {
            let decimals = [1.0, 10.0, 100.0].iter().filter(|limit| value < limit).count();
            format!("{value:.decimals$}")
        }
    }
}

#[cfg(test)]
mod tests {
    use anyhow::anyhow;
    use serde_json::json;

    use super::super::figures::Figures;
    use super::super::rows;
    use super::*;

    #[test]
    fn medians_are_judged_and_a_failure_costs_only_its_own_cells() {
        let mut figures = Figures::default();
        for rate in [3e8, 0.5e8, 0.9e8, 1.1e8] {
            figures.measure("loop stuart-landau", || Ok(json!({ "rate": rate })));
        }
        figures.measure("page rate stuart-landau", || Ok(json!({ "rate": 8e8 })));
        figures.measure("native rate stuart-landau", || Ok(json!({ "rate": 4e8 })));
        figures.measure("page run stuart-landau 2", || Ok(json!({ "download": 1e6 })));
        figures.measure("grid", || Err(anyhow!("no grid")));
        let table = markdown(&rows::all(&figures, false));
        for expected in [
            "| 8.00 | 4.00 | ≥ 7 | **missed** |",
            "| 1.00 |  | ≤ 1.2 | met |",
            "failed: no grid",
            "≥ 4 | unknown",
        ] {
            assert!(table.contains(expected), "{expected} in {table}");
        }
        assert_eq!(figures.failures(), ["grid"]);
    }
}
