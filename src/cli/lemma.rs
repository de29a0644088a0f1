//! `eigendrift lemma`.

use std::path::PathBuf;

use eigendrift::{Lemma, LemmaError, LemmaTrial, Stop};

use super::{Failure, destination, terminal};
use crate::native::{files, folder};
use crate::numeric::digits::rounded;

const FILE: &str = "lemma.csv";
const COLUMNS: &str = "series,start,slices,modes,error,\
                       bias,bias_predicted,bias_law,noise,noise_predicted,noise_law";
/// Noise this many times its prediction is more than the chance scatter of its measurement.
const CORRELATED: f64 = 1.25;

const LEGEND: &str = "\
Errors are in percent of P. `predicted` passes the known omitted modes, and independent binomial counts,
through the least-squares solver. `law` is the lemma's scaling, matched to `predicted` in the shared trial.
-  The noise hides the bias, or no omitted mode is known.
*  The noise exceeds its prediction, because the same paths are counted in every slice.";

/// Measure step 4's error against its window, slices and modes, beside the predicted bias and noise
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eigendrift lemma results\n\nThe tables are also written to lemma.csv in DIR."
)]
pub struct Experiment {
    /// The folder of a finished run, or a saved run, whose P and eigenvalues are the yardstick
    dir: PathBuf,
}

impl Experiment {
    pub fn execute(self) -> Result<(), Failure> {
        let (report, fields) = folder::load(&self.dir)?;
        let lemma = Lemma::measure(&report, &fields, &Stop::default()).map_err(|error| match &error {
            LemmaError::Run(cause) if !cause.is_bad_input() => Failure::Failed(error.to_string()),
            _ => Failure::BadInput(error.to_string()),
        })?;
        terminal::output(|out| writeln!(out, "{}", tables(&lemma)))?;
        files::add(&destination::beside(&self.dir, FILE), &csv(&lemma))
    }
}

/// Each series, with its name in the file and its heading.
fn series(lemma: &Lemma) -> [(&str, &str, &[LemmaTrial]); 3] {
    [
        ("start", "Against the window's start", &lemma.by_start),
        ("slices", "Against the number of slices", &lemma.by_slices),
        ("modes", "Against the number of modes", &lemma.by_modes),
    ]
}

/// In the order of [`COLUMNS`].
fn errors(&LemmaTrial { error, measured, predicted, law, .. }: &LemmaTrial) -> Vec<Option<f64>> {
    let terms = [measured, predicted, law];
    [&[Some(error)][..], &terms.map(|terms| terms.bias), &terms.map(|terms| Some(terms.noise))].concat()
}

fn csv(lemma: &Lemma) -> String {
    let mut lines = vec![COLUMNS.to_owned()];
    for (name, _, trials) in series(lemma) {
        lines.extend(trials.iter().map(|trial| {
            let cell = |error: Option<f64>| error.map_or(String::new(), |value| format!("{value:?}"));
            let cells: Vec<String> = errors(trial).into_iter().map(cell).collect();
            format!("{name},{:?},{},{},{}", trial.start, trial.slices, trial.modes, cells.join(","))
        }));
    }
    lines.join("\n")
}

fn tables(lemma: &Lemma) -> String {
    let Lemma { paths, boxes, .. } = lemma;
    let point: Vec<String> = lemma.start_point.iter().map(|&value| short(value)).collect();
    let mut lines = vec![
        format!("{paths} paths from ({}), counted in {boxes} boxes.", point.join(", ")),
        format!("Each window lasts {}.", short(lemma.window_length)),
    ];
    lines.extend(
        lemma
            .yardstick_error
            .map(|error| format!("The yardstick, the run's own P, may be off by {:.2}%.", 100.0 * error)),
    );
    lines.extend((1..).zip(&lemma.eigenvalues).take(lemma.by_modes.len() + 1).map(|(mode, &[re, im])| {
        let frequency = if im == 0.0 { String::new() } else { format!(" + {}i", short(im)) };
        format!("  Mode {mode}: {}{frequency}", short(re))
    }));
    let header =
        ["start", "slices", "modes", "error", "bias", "predicted", "law", "noise", "predicted", "law"];
    for (_, heading, trials) in series(lemma) {
        lines.push(format!("\n{heading}\n{}", aligned(&header.map(String::from))));
        lines.extend(trials.iter().map(row));
    }
    lines.push(format!("\n{LEGEND}"));
    lines.join("\n")
}

fn row(trial: &LemmaTrial) -> String {
    let percent = |error: Option<f64>| error.map_or("-".to_owned(), |value| format!("{:.2}", 100.0 * value));
    let mut cells = vec![short(trial.start), trial.slices.to_string(), trial.modes.to_string()];
    cells.extend(errors(trial).into_iter().map(percent));
    aligned(&cells) + if trial.measured.noise > CORRELATED * trial.predicted.noise { " *" } else { "" }
}

fn aligned(cells: &[String]) -> String {
    cells.iter().map(|cell| format!("{cell:>9}")).collect::<Vec<_>>().join(" ")
}

/// Four significant digits, whatever the model's units.
fn short(value: f64) -> String {
    rounded(value, 4).to_string()
}
