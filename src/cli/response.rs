//! `eigendrift response`.

use std::path::PathBuf;

use eigendrift::{Effort, Fields, Report, ResponseOptions, Stop, peak_phase, response};

use super::figures::Figures;
use super::options::{Threads, effort};
use super::output::Output;
use super::{Failure, destination, export, output, terminal};
use crate::native::folder;
use crate::native::summary;

const AFTER_HELP: &str = "Examples:
  eigendrift response results
  eigendrift response results --zero-at-peak V --out curves.npz --figures figures

The run's folder gets phase-response.csv and response.json. A positive response is an advance, in
radians for each unit of the kick.";

/// Compute a finished run's phase response curves, susceptibilities and sensitivities
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Command {
    /// The folder of a finished run, or a saved run
    dir: PathBuf,
    /// The mode, counted from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    mode: usize,
    #[command(flatten)]
    zero: Zero,
    /// How many paths and kicks to afford [default: the run's effort]
    #[arg(long, value_parser = effort())]
    effort: Option<Effort>,
    /// Also write the curves to a file that ends in .csv or .npz
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// A folder for the figures; it is created if need be
    #[arg(long, value_name = "DIR")]
    figures: Option<PathBuf>,
    /// Let --out and --figures replace files that exist
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    look: Figures,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Zero {
    /// Count the phase from the peak of this state, such as the spike [default: from the start point]
    #[arg(long, value_name = "STATE")]
    zero_at_peak: Option<String>,
}

impl Zero {
    /// The `fields`, with the phase of `mode` counted as asked.
    pub fn apply(&self, report: &Report, fields: Fields, mode: usize) -> Result<Fields, Failure> {
        let Some(state) = &self.zero_at_peak else { return Ok(fields) };
        let zero = peak_phase(report, &fields, mode, state)?;
        Ok(fields.with_zero_at(mode, zero))
    }
}

impl Command {
    pub fn execute(self) -> Result<(), Failure> {
        let (report, fields) = folder::load(&self.dir)?;
        self.out.iter().try_for_each(|path| output::check_absent(path, self.force))?;
        let mut options = ResponseOptions::default();
        (options.mode, options.zero_at_peak, options.effort) =
            (self.mode, self.zero.zero_at_peak, self.effort);
        let found =
            self.threads.pool()?.install(|| response(&report, &fields, &options, &Stop::default()))?;
        terminal::output(|out| out.write_all(terminal::printable(&summary::of_response(&found)).as_bytes()))?;
        found.warnings.iter().for_each(|warning| terminal::say(&format!("warning: {warning}")));

        let curves = found.curves();
        let own = [
            export::table(destination::beside(&self.dir, "phase-response.csv"), &curves)?,
            Output::of_bytes(
                destination::beside(&self.dir, "response.json"),
                (found.to_json() + "\n").into_bytes(),
            ),
        ];
        let mut asked = Vec::from_iter(self.out.map(|path| export::table(path, &curves)).transpose()?);
        if let Some(figures) = &self.figures {
            let all = found.illustrations().into_iter().map(|figure| figure.with_origin(&report));
            asked.extend(self.look.files(figures, all.collect())?);
        }
        // A run's folder may be read-only, which must not cost the files that were asked for.
        output::deliver(&asked, self.force).and(output::deliver(&own, true))
    }
}
