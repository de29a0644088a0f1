//! `eigendrift trajectory`.

use std::path::PathBuf;

use eigendrift::{Fields, Report, SimulationOptions, Stop, Trajectory};

use super::export::table;
use super::output::Output;
use super::reading::{self, Reading};
use super::{Failure, output, terminal};
use crate::native::{files, folder};

const AFTER_HELP: &str = "Examples:
  eigendrift trajectory results --out simulated
  eigendrift trajectory results --out measured --from states.csv

DIR gets phase.csv, spectrum.csv, the same as .npz, and trajectory.svg.";

/// Apply a finished run's Q to a trajectory: the phase over time, and the power spectrum
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, mut_group("Reading", |group| group.requires("from")))]
pub struct Command {
    /// The folder of a finished run, or a saved run
    run: PathBuf,
    /// The folder for the tables and the figure; it is created if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The mode, counted from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    mode: usize,
    /// A table with a column of times and one for each state [default: simulate]
    #[arg(long, value_name = "FILE", conflicts_with_all = ["paths", "duration", "seed"])]
    from: Option<PathBuf>,
    /// The column of each state in turn, by name or by number from 1 [default: the states' names]
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "from")]
    columns: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    /// How many paths to simulate [default: 32, or fewer if they are long]
    #[arg(long, value_name = "N")]
    paths: Option<usize>,
    /// The length of each path, in the model's time [default: about 100 decay times]
    #[arg(long, value_name = "TIME")]
    duration: Option<f64>,
    /// Decides the simulation's random numbers [default: the run's seed]
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// Replace files that exist
    #[arg(long)]
    force: bool,
}

impl Command {
    pub fn execute(self) -> Result<(), Failure> {
        let (report, fields) = folder::load(&self.run)?;
        let trajectory = self.trajectory(&report, &fields)?;
        let (phases, spectrum) = (trajectory.phases(), trajectory.spectrum());
        let figure = trajectory.illustration().with_origin(&report).to_svg()?;
        let mut files = vec![Output::of_bytes(self.out.join("trajectory.svg"), figure.into_bytes())];
        for (name, dataset) in [("phase", &phases), ("spectrum", &spectrum)] {
            for extension in ["csv", "npz"] {
                files.push(table(self.out.join(name).with_extension(extension), dataset)?);
            }
        }
        if let Some(input) = &self.from {
            files.iter().try_for_each(|Output(output, _)| output::protect(input, output))?;
        }
        super::eval::announce_renaming(&report, &phases);
        terminal::say(&format!("The mean of |Q|² is {:.3}, where 1 is expected.", trajectory.mean_square()));
        if let Some(share) = trajectory.central_share() {
            terminal::say(&format!(
                "{:.0}% of its power is within |μ| of ω, where 50% is expected.",
                100.0 * share
            ));
        }
        for warning in trajectory.warnings() {
            terminal::say(&format!("warning: {warning}"));
        }
        output::deliver(&files, self.force)
    }

    fn trajectory(&self, report: &Report, fields: &Fields) -> Result<Trajectory, Failure> {
        if let Some(file) = &self.from {
            let (input, options) = (files::open(file)?, self.reading.options(&self.columns));
            let (trajectory, columns) = Trajectory::read_from(report, fields, self.mode, input, &options)
                .map_err(|error| reading::failure(file, &error, &error.remedies()))?;
            terminal::say(&columns.to_string());
            return Ok(trajectory);
        }
        let mut options = SimulationOptions::default();
        (options.paths, options.duration, options.seed) = (self.paths, self.duration, self.seed);
        Ok(Trajectory::simulate(report, fields, self.mode, &options, &Stop::default())?)
    }
}
