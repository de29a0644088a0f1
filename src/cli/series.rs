//! `eigendrift series`.

use std::fs;
use std::io::Write;
use std::path::PathBuf;

use eigendrift::{
    Effort, Findings, Illustration, PopulationFindings, Recording, RecordingError, SeriesError,
    SeriesSettings, Stop, Warning, series, series_each,
};

use super::checkpoint_dir::CheckpointDir;
use super::destination::Destination;
use super::options::{Threads, effort};
use super::output::{check_absent, protect};
use super::progress::Progress;
use super::reading::{self, Reading};
use super::{Failure, terminal};
use crate::native::files::{self, Fill};
use crate::native::{folder, summary};

const PHASES: &str = "phase.csv";
const FIGURE: &str = "series.svg";
const EACH: &str = "each.csv";
const SYNCHRONY: &str = "synchrony.csv";

const EXAMPLES: &str = "Examples:
  eigendrift series cell.csv --out results
  eigendrift series cell.csv --out results --columns V,Ca --time 1
  eigendrift series samples.txt --out results --dt 0.001
  eigendrift series load.csv --out daily --period 24
  eigendrift series plate.xlsx --out wells --sheet Counts --each

Columns are given by name, or by number from 1.";

/// Estimate λ1 and the phase at every sample from a recording, with no model
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Series {
    /// A table in plain text, an .xlsx workbook or an .npy array
    file: PathBuf,
    /// The folder for result.json, phase.csv and series.svg; it is created if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The signals [default: every column that is not time, a counter, a trial or a label]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    /// Follow the rhythm near this period [default: the strongest of those that decay most slowly]
    #[arg(long, value_name = "P", allow_negative_numbers = true)]
    period: Option<f64>,
    /// Analyse each column, trial or cell on its own; DIR also gets each.csv and synchrony.csv
    #[arg(long)]
    each: bool,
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
        let (options, input) = (self.reading.options(&self.columns), files::open(&self.file)?);
        let unread = |error: RecordingError| reading::failure(&self.file, &error, &error.remedies());
        if self.each {
            let (recordings, columns) = Recording::read_each(input, &options).map_err(unread)?;
            terminal::say(&format!("{columns}\n{}", summary::extent(&recordings)));
            let folder = self.claim()?;
            let population = self.analyse(&columns.warnings, |progress| {
                series_each(&recordings, &self.settings(), progress, &Stop::default())
            })?;
            let findings = PopulationFindings::new(&recordings, &columns, &population);
            terminal::say(&summary::of_population(&findings));
            let tables: [(&str, &Fill<'_>); 3] = [
                (EACH, &|file| findings.write_table(file)),
                (SYNCHRONY, &|file| findings.write_synchrony(file)),
                (PHASES, &|file| findings.write_phases(file)),
            ];
            return self.save(folder, &findings.result_json(), &findings.illustration(), &tables);
        }
        let (recording, columns) = Recording::read_from(input, &options).map_err(unread)?;
        terminal::say(&format!("{columns}\n{}", summary::extent(std::slice::from_ref(&recording))));
        let folder = self.claim()?;
        let solution = self.analyse(&recording.warnings, |progress| {
            series(&recording, &self.settings(), progress, &Stop::default())
        })?;
        let findings = Findings::new(&recording, &columns, &solution);
        terminal::say(&summary::of_recording(&findings));
        let phases: &Fill<'_> = &|file| findings.write_phases(file);
        self.save(folder, &findings.result_json(), &findings.illustration(), &[(PHASES, phases)])
    }

    /// Makes sure of the folder, and keeps other jobs out of it while the lock lives.
    fn claim(&self) -> Result<(Destination<'_>, CheckpointDir), Failure> {
        let paths = [PHASES, FIGURE, EACH, SYNCHRONY].map(|name| self.out.join(name));
        let paths = &paths[..if self.each { 4 } else { 2 }];
        paths.iter().try_for_each(|path| protect(&self.file, path))?;
        let destination = Destination::prepare(&self.out, self.force)?;
        let mut lock = CheckpointDir::open(&self.out)?;
        // Another job may have finished here while this one waited for the lock.
        destination.check_vacant()?;
        if !lock.is_empty() && !self.force {
            return Err(files::refusal(
                &self.out,
                "holds checkpoints of an unfinished run; choose another --out",
            ));
        }
        paths.iter().try_for_each(|path| check_absent(path, self.force))?;
        Ok((destination, lock))
    }

    fn analyse<T: Send>(
        &self,
        warnings: &[Warning],
        job: impl FnOnce(&mut dyn FnMut(f64)) -> Result<T, SeriesError> + Send,
    ) -> Result<T, Failure> {
        let outcome = self.threads.pool()?.install(|| {
            let mut bar = Progress::new();
            job(&mut |fraction| bar.show(summary::ANALYSING, fraction))
        });
        outcome.map_err(|error| Failure::of_series(&error, warnings))
    }

    fn save(
        &self,
        (destination, _lock): (Destination<'_>, CheckpointDir),
        result: &str,
        figure: &Illustration,
        tables: &[(&str, &Fill<'_>)],
    ) -> Result<(), Failure> {
        let figure = figure.to_svg()?;
        let figure: &Fill<'_> = &|file| file.write_all(figure.as_bytes());
        let old = folder::read::<serde_json::Value>(&self.out.join(folder::RESULT));
        destination.save_files(result, &[tables, &[(FIGURE, figure)]].concat())?;
        // The tables of the cells would pass for a part of the result that replaced theirs.
        if !self.each && old.is_ok_and(|old| old.get("each").is_some()) {
            let stale = [EACH, SYNCHRONY].map(|name| self.out.join(name));
            stale
                .iter()
                .filter(|path| protect(&self.file, path).is_ok())
                .for_each(|path| drop(fs::remove_file(path)));
        }
        terminal::say(&format!("Saved in {}", self.out.display()));
        Ok(())
    }

    fn settings(&self) -> SeriesSettings {
        let mut settings = SeriesSettings::default();
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.effort = self.effort.unwrap_or(settings.effort);
        (settings.lag, settings.dimension, settings.period) = (self.lag, self.dimension, self.period);
        settings
    }
}
