//! `eigendrift export`.

use std::path::PathBuf;

use clap::ArgGroup;
use eigendrift::{Dataset, GridOptions, History, Illustration, SavedRun};

use super::figures::Figures;
use super::options::assignment;
use super::output::Output;
use super::reading::Layout;
use super::response::Zero;
use super::{Failure, eval, output, terminal};
use crate::native::folder;

const AFTER_HELP: &str = "Examples:
  eigendrift export results --out grid.npz
  eigendrift export results --out slice.csv --axes x,z --at y=0 --grid 101
  eigendrift export results --out marginal.csv --axes x,z --marginal
  eigendrift export results --out values.npz --points points.csv
  eigendrift export results --out decays.csv --decays
  eigendrift export results --figures figures
  eigendrift export results --figures figures --width 170 --panels q-phase,p-phase";

const NO_HISTORY: &str =
    "has no record of its steps, which only run.eigendrift holds; repeat the run to get one";

/// Write a finished run's functions or decay curves as CSV or .npz, and its figures as SVG
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, group = ArgGroup::new("product").required(true).multiple(true))]
#[command(mut_group("Layout", |group| group.requires("points")))]
pub struct Export {
    /// The folder of a finished run, or a saved run
    run: PathBuf,
    /// A file that ends in .csv or .npz; it gets a grid, unless --points or --decays is given
    #[arg(long, value_name = "FILE", group = "product")]
    out: Option<PathBuf>,
    /// A folder for the page's figures; it is created if need be
    #[arg(long, value_name = "DIR", group = "product")]
    figures: Option<PathBuf>,
    /// The mode, counted from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    mode: usize,
    /// Nodes along each axis [default: 201, or fewer for more than two axes]
    #[arg(long, value_name = "N", requires = "out")]
    grid: Option<usize>,
    /// The states that vary [default: the first two]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    axes: Vec<String>,
    /// Hold another state at this value; may be repeated [default: a typical point of the paths]
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    at: Vec<(String, f64)>,
    /// Sum P0 and P over the states that do not vary [default for the figures of four or more states]
    #[arg(long, conflicts_with_all = ["at", "points", "decays"])]
    marginal: bool,
    /// Evaluate at the points of a table, as `eval` does
    #[arg(long, value_name = "FILE.csv", requires = "out", conflicts_with_all = ["grid", "axes", "at"])]
    points: Option<PathBuf>,
    /// The column of each state in turn, by name or by number from 1 [default: the states' names]
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "points")]
    point_columns: Vec<String>,
    #[command(flatten)]
    layout: Layout,
    /// Write the decay curves of mode 1, with their fits
    #[arg(long, requires = "out", conflicts_with_all = ["grid", "axes", "at", "points", "mode"])]
    decays: bool,
    /// Add Q's derivative by each state to the table
    #[arg(long, requires = "out", conflicts_with_all = ["marginal", "decays"])]
    gradient: bool,
    #[command(flatten)]
    zero: Zero,
    /// Replace files that exist
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    look: Figures,
}

impl Export {
    pub fn execute(self) -> Result<(), Failure> {
        let mut run = folder::load_with_history(&self.run)?;
        run.fields = self.zero.apply(&run.report, run.fields, self.mode)?;
        let mut grid = GridOptions::default();
        (grid.axes, grid.at, grid.nodes) = (self.axes.clone(), self.at.clone(), self.grid);
        grid.marginal = self.marginal;
        let dataset = self.out.as_ref().map(|_| self.dataset(&run, &grid)).transpose()?;
        let mut files = Vec::new();
        if let Some((path, dataset)) = self.out.as_ref().zip(dataset.as_ref()) {
            self.points.iter().try_for_each(|input| output::protect(input, path))?;
            files.push(table(path.clone(), dataset)?);
        }
        if let Some(figures) = &self.figures {
            let all = Illustration::of_run(&run, self.mode, &grid).map_err(Failure::bad_input)?;
            files.extend(self.look.files(figures, all)?);
            if run.history == History::default() {
                terminal::say(&format!("The steps are not drawn: {} {NO_HISTORY}.", self.run.display()));
            }
        }
        output::deliver(&files, self.force)
    }

    fn dataset(&self, run: &SavedRun, grid: &GridOptions) -> Result<Dataset, Failure> {
        let SavedRun { report, fields, history, .. } = run;
        if self.decays {
            let missing = || Failure::BadInput(format!("{} {NO_HISTORY}", self.run.display()));
            return Ok(Dataset::of_decays(history.decays.as_ref().ok_or_else(missing)?, report.lambda1));
        }
        let completed = |dataset: Dataset| match self.gradient {
            true => dataset.with_gradient(report, fields, self.mode),
            false => Ok(dataset),
        };
        let dataset = match &self.points {
            Some(file) => {
                let points = self.layout.points(report, fields, file, &self.point_columns)?;
                points.collect(|batch| completed(Dataset::at_points(report, fields, self.mode, batch)?))
            }
            None => Dataset::on_grid(report, fields, self.mode, grid).and_then(completed),
        };
        let dataset = dataset.map_err(Failure::bad_input)?;
        eval::announce_renaming(report, &dataset);
        Ok(dataset)
    }
}

/// The file that holds `dataset` in the format that its extension names.
pub fn table(path: PathBuf, dataset: &Dataset) -> Result<Output<'_>, Failure> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("csv") => Ok(Output(path, Box::new(|file| dataset.write_csv(file)))),
        Some("npz") => Ok(Output(path, Box::new(|file| dataset.write_npz(file)))),
        _ => Err(Failure::BadInput(format!("{} must end in .csv or .npz", path.display()))),
    }
}
