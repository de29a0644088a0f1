//! `eigendrift eval`.

use std::path::PathBuf;

use eigendrift::{Dataset, Report};

use super::reading::Layout;
use super::response::Zero;
use super::{Failure, sweep, terminal};
use crate::native::folder;

const AFTER_HELP: &str = "Example:
  eigendrift eval results --points points.csv > values.csv

The output has the states, then q_re,q_im,phase,p0,p_re,p_im,h_re,h_im. The phase is arg Q, from -π
to π, and h is P / P0, which exists even without a density. Values are left empty where the run did not compute them.
A run with an isostable has that column too.";

/// Print Q, P0, P and h of a finished run at the points of a table, as CSV
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Eval {
    /// The folder of a finished run, or a saved run
    dir: PathBuf,
    /// A table with a column named after each state; other columns are ignored
    #[arg(long, value_name = "FILE.csv")]
    points: PathBuf,
    /// The column of each state in turn, by name or by number from 1 [default: the states' names]
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "points")]
    columns: Vec<String>,
    #[command(flatten)]
    layout: Layout,
    /// The mode, counted from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    mode: usize,
    /// For a value of a sweep: number the modes and turn their phases as the sweep does
    #[arg(long)]
    aligned: bool,
    /// Add Q's derivative by each state, as dq_NAME_re and dq_NAME_im
    #[arg(long)]
    gradient: bool,
    #[command(flatten)]
    zero: Zero,
}

impl Eval {
    pub fn execute(self) -> Result<(), Failure> {
        let (report, fields) = folder::load(&self.dir)?;
        let (fields, mode) = match self.aligned {
            true => sweep::aligned(&self.dir, &report, fields, self.mode)?,
            false => (fields, self.mode),
        };
        let fields = self.zero.apply(&report, fields, mode)?;
        let points = self.layout.points(&report, &fields, &self.points, &self.columns)?;
        for (index, batch) in points.batches().enumerate() {
            let mut dataset =
                Dataset::at_points(&report, &fields, mode, &batch).map_err(Failure::bad_input)?;
            if self.gradient {
                dataset = dataset.with_gradient(&report, &fields, mode).map_err(Failure::bad_input)?;
            }
            if index == 0 {
                announce_renaming(&report, &dataset);
            }
            terminal::output(
                |out| if index == 0 { dataset.write_csv(out) } else { dataset.write_rows(out) },
            )?;
        }
        Ok(())
    }
}

/// Says which states have another name in `dataset`, whose first columns they are.
pub fn announce_renaming(report: &Report, dataset: &Dataset) {
    for (state, column) in
        report.states.iter().zip(dataset.names()).filter(|(state, column)| state.name != **column)
    {
        terminal::say(&format!(
            "The state `{}` is written as `{column}`, because its name is taken.",
            state.name
        ));
    }
}
