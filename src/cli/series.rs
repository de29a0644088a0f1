//! `eigendrift series`.

use std::path::PathBuf;

use eigendrift::{ColumnsTaken, Effort, Findings, Recording, SeriesError, SeriesSettings, Stop};

use super::files::{check_absent, protect, read_text};
use super::folder::Destination;
use super::options::{Threads, effort};
use super::progress::Progress;
use super::reading::{self, Reading};
use super::summary::{complex, significant};
use super::{Failure, terminal};

const PHASES: &str = "phase.csv";
const FIGURE: &str = "series.svg";

const EXAMPLES: &str = "Examples:
  eigendrift series cell.csv --out results
  eigendrift series cell.csv --out results --columns V,Ca --time 1
  eigendrift series samples.txt --out results --dt 0.001

Columns are given by name, or by number from 1.";

/// Estimate λ1 and the phase at every sample from a recording, with no model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Series {
    /// A table in plain text, with a row for each sample
    file: PathBuf,
    /// The folder for result.json, phase.csv and series.svg; it is created if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The signals [default: every column that is not time, a counter, a trial or a label]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    /// The delay of the embedding, in samples [default: automatic]
    #[arg(long, value_name = "N")]
    lag: Option<usize>,
    /// The coordinates that each signal gives to the state [default: automatic]
    #[arg(long, value_name = "N")]
    dimension: Option<usize>,
    /// Decides every random number [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<u32>,
    /// How hard to try [default: standard]
    #[arg(long, value_parser = effort())]
    effort: Option<Effort>,
    #[command(flatten)]
    threads: Threads,
    /// Replace a finished result in DIR, once the new one has succeeded
    #[arg(long)]
    force: bool,
}

impl Series {
    pub fn execute(self) -> Result<(), Failure> {
        let (recording, columns) = self.read()?;
        terminal::say(&format!("{columns}\n{}", extent(&recording)));
        protect(&self.file, &self.out.join(PHASES))?;
        let destination = Destination::prepare(&self.out, self.force)?;
        [PHASES, FIGURE].iter().try_for_each(|name| check_absent(&self.out.join(name), self.force))?;
        let solution = self.threads.pool()?.install(|| {
            let mut bar = Progress::new();
            let mut progress = |fraction| bar.show("Estimating λ1 and Q", fraction);
            eigendrift::series(&recording, &self.settings(), &mut progress, &Stop::default())
        });
        let solution = solution.map_err(|error| explain(error, &recording))?;
        let findings = Findings::new(&recording, &columns, &solution);
        terminal::say(&describe(&findings));

        let failed =
            |error: &dyn std::error::Error| Failure::Failed(format!("cannot write the result: {error}"));
        let mut phases = Vec::new();
        findings.write_phases(&mut phases).map_err(|error| failed(&error))?;
        let figure = findings.illustration().to_svg().map_err(|error| failed(&error))?;
        let result = findings.result_json();
        destination.save_files(&result, &[(PHASES, &phases), (FIGURE, figure.as_bytes())])?;
        terminal::say(&format!("Saved in {}", self.out.display()));
        Ok(())
    }

    fn read(&self) -> Result<(Recording, ColumnsTaken), Failure> {
        let options = self.reading.options(&self.columns);
        let text = read_text(&self.file)?;
        Recording::read(&text, &options)
            .map_err(|error| reading::failure(&self.file, &error, &error.remedies()))
    }

    fn settings(&self) -> SeriesSettings {
        let mut settings = SeriesSettings::default();
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.effort = self.effort.unwrap_or(settings.effort);
        (settings.lag, settings.dimension) = (self.lag, self.dimension);
        settings
    }
}

fn extent(recording: &Recording) -> String {
    let split = match recording.segments.len() {
        1 => String::new(),
        count => format!(", in {count} segments"),
    };
    format!("{} samples, {} apart{split}.", recording.samples(), significant(recording.step, 4))
}

/// What split the recording is often why it is too short.
fn explain(error: SeriesError, recording: &Recording) -> Failure {
    let notes = recording.warnings.iter().map(|warning| format!("\n{}", warning.message));
    let message = error.to_string() + &notes.collect::<String>();
    if error.is_bad_input() { Failure::BadInput(message) } else { Failure::Failed(message) }
}

fn describe(Findings { columns, solution, .. }: &Findings<'_>) -> String {
    let report = &solution.report;
    let (lambda1, embedding) = (report.lambda1, report.embedding);
    let mut rows = vec![("λ1", complex(lambda1.re, lambda1.im, lambda1.error))];
    if let Some(period) = report.period {
        let unit = columns.time_unit.as_deref().unwrap_or_default();
        rows.push(("period", format!("{} {unit}", significant(period, 4))));
        if lambda1.re < 0.0 {
            rows.push(("quality |ω/μ|", significant(-lambda1.im / lambda1.re, 3)));
        }
        rows.push(("cycles", format!("{:.0}", report.cycles)));
    }
    rows.push(("embedding", format!("dimension {}, lag {}", embedding.dimension, embedding.lag)));
    rows.push(("Q", if report.network { "a network" } else { "linear in the state" }.to_owned()));
    rows.push(("digest", report.digest.clone()));
    let rows = rows.iter().map(|(label, value)| format!("\n  {label:<18}{}", value.trim_end()));
    let warnings = report.warnings.iter().map(|warning| format!("\nwarning: {warning}"));
    rows.chain(["\n".to_owned()]).chain(warnings).collect()
}
