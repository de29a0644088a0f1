//! `eigendrift response`.

use std::io::{self, Write};
use std::path::PathBuf;

use eigendrift::{
    Effort, Fields, MeasuredComplex, Report, Response, ResponseError, ResponseOptions, Stop, peak_phase,
    response,
};

use super::figures::Figures;
use super::files::Output;
use super::options::{Threads, effort};
use super::summary::{complex, real};
use super::{Failure, export, files, folder, terminal};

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

impl From<ResponseError> for Failure {
    fn from(error: ResponseError) -> Self {
        match error {
            ResponseError::Run(error) => error.into(),
            _ => Failure::bad_input(error),
        }
    }
}

impl Command {
    pub fn execute(self) -> Result<(), Failure> {
        let (report, fields) = folder::load(&self.dir)?;
        self.out.iter().try_for_each(|path| files::check_absent(path, self.force))?;
        let mut options = ResponseOptions::default();
        (options.mode, options.zero_at_peak, options.effort) =
            (self.mode, self.zero.zero_at_peak, self.effort);
        let found =
            self.threads.pool()?.install(|| response(&report, &fields, &options, &Stop::default()))?;
        terminal::output(|out| describe(out, &found))?;
        found.warnings.iter().for_each(|warning| terminal::say(&format!("warning: {warning}")));

        let curves = found.curves();
        let own = [
            export::table(folder::beside(&self.dir, "phase-response.csv"), &curves)?,
            Output::of_bytes(
                folder::beside(&self.dir, "response.json"),
                (found.to_json() + "\n").into_bytes(),
            ),
        ];
        let mut asked = Vec::from_iter(self.out.map(|path| export::table(path, &curves)).transpose()?);
        if let Some(figures) = &self.figures {
            let all = found.illustrations().into_iter().map(|figure| figure.with_origin(&report));
            asked.extend(self.look.files(figures, all.collect())?);
        }
        // A run's folder may be read-only, which must not cost the files that were asked for.
        files::deliver(&asked, self.force).and(files::deliver(&own, true))
    }
}

fn describe(out: &mut dyn Write, found: &Response) -> io::Result<()> {
    let mut row = |label: &str, value: String| writeln!(out, "  {:<18}{value}", terminal::printable(label));
    let measured = |it: MeasuredComplex| complex(it.re, it.im, it.error);
    let (eigenvalue, frequency) = (found.eigenvalue, found.mean_frequency);
    row(&format!("λ{}", found.mode), complex(eigenvalue.re, eigenvalue.im, eigenvalue.error))?;
    if frequency.value != 0.0 {
        let period = std::f64::consts::TAU / frequency.value;
        row("mean frequency", real(frequency.value, frequency.error))?;
        row("mean period", real(period, period * frequency.error / frequency.value))?;
    }
    for state in &found.states {
        row(&format!("β of {} ", state.name), measured(state.susceptibility))?;
    }
    found
        .sensitivities
        .iter()
        .try_for_each(|it| row(&format!("dλ{}/d{} ", found.mode, it.name), measured(it.slope)))
}
