//! What was found in a recording.

use super::digits::{complex, significant};
use crate::formats::export::{Findings, PopulationFindings};
use crate::series::recording::Recording;
use crate::series::{Cell, Rhythm};
use crate::solution::Warning;

/// What is being done meanwhile.
pub const ANALYSING: &str = "Estimating λ1 and Q";
/// Of many cells, so many are listed.
const CELLS_LISTED: usize = 12;

/// How many samples were read.
pub fn extent(recordings: &[Recording]) -> String {
    let samples: usize = recordings.iter().map(Recording::samples).sum();
    let split = match (recordings.len(), recordings[0].segments.len()) {
        (1, 1) => String::new(),
        (1, count) => format!(", in {count} segments"),
        (count, _) => format!(", in {count} series"),
    };
    format!("{samples} samples, {} apart{split}.", significant(recordings[0].step, 4))
}

/// λ1, the rhythms and the warnings.
pub fn of_recording(Findings { columns, solution, .. }: &Findings<'_>) -> String {
    let report = &solution.report;
    let (lambda1, embedding, unit) = (report.lambda1, report.embedding, columns.time_unit.as_deref());
    let mut rows = vec![("λ1", complex(lambda1.re, lambda1.im, lambda1.error))];
    if let Some(period) = report.period {
        rows.push(("period", duration(period, unit)));
        if report.decay_unknown {
            rows.push(("decay", "not measured".into()));
        } else if lambda1.re < 0.0 {
            rows.push(("quality |ω/μ|", significant(-lambda1.im / lambda1.re, 3)));
        }
        rows.push(("cycles", format!("{:.0}", report.cycles)));
    }
    for (index, &Rhythm { period, share, harmonic_of, .. }) in report.rhythms.iter().enumerate() {
        let kin =
            harmonic_of.map_or(String::new(), |lower| format!(", a harmonic of {}", significant(lower, 4)));
        let text =
            format!("{}: {}% of the variance{kin}", duration(period, unit), significant(100.0 * share, 2));
        rows.push((if index == 0 { "rhythms" } else { "" }, text));
    }
    if report.fitted_wave {
        rows.push(("Q", "a wave fitted around each sample".into()));
    } else {
        rows.push(("embedding", format!("dimension {}, lag {}", embedding.dimension, embedding.lag)));
        rows.push(("Q", if report.network { "a network" } else { "linear in the state" }.to_owned()));
    }
    rows.push(("digest", report.digest.clone()));
    listing(&rows, &report.warnings)
}

/// The first cells' periods, and the synchrony of them all.
pub fn of_population(PopulationFindings { columns, population, .. }: &PopulationFindings<'_>) -> String {
    let (cells, unit) = (&population.cells, columns.time_unit.as_deref());
    let outcome = |cell: &Cell| match &cell.report {
        Ok(report) => report.period.map_or("no oscillation".into(), |period| duration(period, unit)),
        Err(error) => error.to_string(),
    };
    let mut rows: Vec<_> =
        cells.iter().take(CELLS_LISTED).map(|cell| (cell.name.as_str(), outcome(cell))).collect();
    rows.extend(
        (cells.len() > CELLS_LISTED).then(|| ("…", format!("and {} more", cells.len() - CELLS_LISTED))),
    );
    let mut periods: Vec<f64> = cells.iter().filter_map(|cell| cell.report.as_ref().ok()?.period).collect();
    periods.sort_by(f64::total_cmp);
    rows.push(("with a rhythm", format!("{} of {}", periods.len(), cells.len())));
    rows.extend(periods.get(periods.len() / 2).map(|&period| ("median period", duration(period, unit))));
    rows.extend(population.mean_synchrony().map(|mean| ("mean synchrony", significant(mean, 2))));
    listing(&rows, &columns.warnings)
}

fn listing(rows: &[(&str, String)], warnings: &[Warning]) -> String {
    let rows = rows.iter().map(|(label, value)| format!("\n  {label:<17} {}", value.trim_end()));
    let warnings = warnings.iter().map(|warning| format!("\nwarning: {warning}"));
    rows.chain(["\n".to_owned()]).chain(warnings).collect()
}

/// With its unit. Many seconds are given in hours too.
fn duration(time: f64, unit: Option<&str>) -> String {
    let hours = (unit == Some("seconds") && time >= 3600.0)
        .then(|| format!(" ({} hours)", significant(time / 3600.0, 4)));
    format!("{} {}{}", significant(time, 4), unit.unwrap_or_default(), hours.unwrap_or_default())
        .trim_end()
        .into()
}
