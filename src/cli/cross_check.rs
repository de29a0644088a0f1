//! `eigendrift cross-check`.

use std::io::{self, Write};
use std::path::PathBuf;

use eigendrift::{CrossCheck, CrossCheckError, CrossCheckOptions, Eigenvalue, Report, Stop, cross_check};

use super::{Failure, destination, terminal};
use crate::native::{files, folder};

/// How many of the slowest eigenvalues are printed. The file has them all.
const LISTED: usize = 8;

const EXAMPLES: &str = "Examples:
  eigendrift cross-check results
  eigendrift cross-check results --grid 256

The exit status is 0 whether or not the two solutions agree.";

/// Solve a finished run's model by finite differences and compare; for one or two states
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Command {
    /// The folder of a finished run, or a saved run; it gets cross-check.json
    dir: PathBuf,
    /// Intervals along each state [default: 1024 for one state, 128 for two]
    #[arg(long, value_name = "N")]
    grid: Option<usize>,
}

impl Command {
    pub fn execute(self) -> Result<(), Failure> {
        let (report, fields) = folder::load(&self.dir)?;
        let options = CrossCheckOptions { grid: self.grid };
        let check =
            cross_check(&report, &fields, &options, &Stop::default()).map_err(|error| match error {
                CrossCheckError::TooManyStates { .. }
                | CrossCheckError::BadGrid { .. }
                | CrossCheckError::Damaged => Failure::BadInput(error.to_string()),
                _ => Failure::Failed(error.to_string()),
            })?;
        terminal::output(|out| describe(out, &report, &check))?;
        let json = serde_json::to_string(&check).map_err(|error| Failure::Failed(error.to_string()))?;
        files::add(&destination::beside(&self.dir, "cross-check.json"), &json)
    }
}

fn describe(out: &mut dyn Write, report: &Report, check: &CrossCheck) -> io::Result<()> {
    writeln!(out, "Finite differences with {} intervals a state took {:.2} s.", check.grid, check.seconds)?;
    for (state, [low, high]) in report.states.iter().zip(&check.extent) {
        writeln!(out, "  {} from {low:.3e} to {high:.3e}", terminal::printable(&state.name))?;
    }
    writeln!(out, "\nSlowest eigenvalues on the grid")?;
    for &value in check.spectrum.iter().take(LISTED) {
        writeln!(out, "  {}{}", show(value), if value == check.lambda1 { "  λ1" } else { "" })?;
    }
    for (index, (mode, &run)) in check.modes.iter().zip(&report.modes).enumerate() {
        writeln!(out, "\nMode {}\n  run   {}\n  grid  {}", index + 1, show(run), show(mode.eigenvalue))?;
        if index == 0 && mode.eigenvalue != check.lambda1 {
            writeln!(out, "  This is not the grid's λ1, which is {}.", show(check.lambda1))?;
        }
        writeln!(out, "      {:>12}{:>14}{:>20}", "difference", "run's error", "grid's uncertainty")?;
        let rows = mode.agreements(run, report.mode_errors.get(index).copied());
        for (name, row) in ["λ/|μ|", "Q", "P0", "P"].into_iter().zip(rows) {
            let cells = [row.difference, row.error, row.uncertainty];
            let [found, run, grid] =
                cells.map(|cell| cell.map_or("-".into(), |share| format!("{:.3}%", 100.0 * share)));
            let remark = if row.unexplained { "  more than the errors explain" } else { "" };
            writeln!(out, "  {name:<5}{found:>11}{run:>14}{grid:>20}{remark}")?;
        }
    }
    Ok(())
}

fn show(Eigenvalue { re, im, error, .. }: Eigenvalue) -> String {
    let frequency = if im > 0.0 { format!(" + {im:.6e}i") } else { String::new() };
    format!("{re:.6e}{frequency} ± {error:.1e}")
}
