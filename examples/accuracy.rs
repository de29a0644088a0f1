//! Prints the accuracy table as Markdown. `cargo xtask accuracy` runs this.

#[path = "../tests/common/mod.rs"]
mod common;

use std::process::ExitCode;

use clap::Parser;
use eigendrift::Effort;

use common::score::{Case, HONEST_FACTOR, Score, Scores, second_harmonic};
use common::{settings, solve};

/// The least share of honest estimates, of eigenvalues and of all.
const HONEST_SHARES: [f64; 2] = [0.98, 0.95];
/// The greatest median of estimate over true error.
const MEDIAN_RATIO: f64 = 5.0;
const MOST_SECONDS: f64 = 120.0;

/// Prints true errors beside the estimated ones, and fails if a limit is missed.
#[derive(Parser)]
#[command(bin_name = "cargo xtask accuracy")]
struct Options {
    /// The seeds, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "1,2,3")]
    seeds: Vec<u32>,
    /// The models, separated by commas; all by default
    #[arg(long, value_delimiter = ',', value_parser = known)]
    models: Vec<String>,
    /// How hard each run tries
    #[arg(long, default_value = "standard", value_parser = ["quick", "standard", "thorough"])]
    effort: String,
}

fn known(name: &str) -> Result<String, String> {
    let names = Case::names();
    names.iter().find(|known| *known == name).cloned().ok_or(format!("the models are {}", names.join(", ")))
}

/// What has been printed so far.
#[derive(Default)]
struct Table {
    rows: Vec<Scores>,
    failed_runs: usize,
    slow_runs: usize,
}

fn percent(value: f64) -> String {
    format!("{:.*}", if value < 0.01 { 3 } else { 2 }, 100.0 * value)
}

fn cell(score: Option<Score>) -> String {
    let Some(score) = score else { return String::new() };
    let limit = score.limits.error.map_or("–".into(), |limit| format!("{:.1}", 100.0 * limit));
    let miss = if score.misses() { " **miss**" } else { "" };
    format!("{} / {} / {limit}{miss}", score.error.map_or("–".into(), percent), percent(score.estimate))
}

impl Table {
    fn row(&mut self, label: &str, seed: u32, scores: Scores, seconds: f64) {
        println!("| {label} | {seed} | {} | {seconds:.1} |", scores.map(cell).join(" | "));
        self.rows.push(scores);
        self.slow_runs += usize::from(seconds > MOST_SECONDS);
    }

    /// Runs the case and prints its row: that of λ1, or with two modes that of the second harmonic.
    fn measure(&mut self, case: &Case, effort: Effort, seed: u32, harmonic: bool) {
        let (mut settings, mut label) = (settings(effort, seed), case.name.clone());
        if harmonic {
            settings.modes = 2;
            label += ", second harmonic";
        }
        match solve(&case.text, &settings) {
            Ok(solution) => {
                let scores = if harmonic {
                    [Some(second_harmonic(&case.reference, &solution)), None, None, None, None]
                } else {
                    case.score(&solution)
                };
                self.row(&label, seed, scores, solution.report.work.seconds.total);
            }
            Err(error) => {
                let error = error.to_string().replace('\n', " ").replace('|', "\\|");
                println!("| {label} | {seed} | **failed**: {error} | | | | | |");
                self.failed_runs += 1;
            }
        }
    }

    /// Prints the summary, and tells whether all is well.
    fn close(&self) -> bool {
        let Table { rows, failed_runs, slow_runs } = self;
        let all: Vec<Score> = rows.iter().flatten().flatten().copied().collect();
        let misses = all.iter().filter(|score| score.misses()).count();
        println!(
            "\n- Missed limits: {misses}. Failed runs: {failed_runs}. Runs over {MOST_SECONDS} s: {slow_runs}."
        );
        let eigenvalues: Vec<Score> = rows.iter().filter_map(|row| row[0]).collect();
        !rows.is_empty()
            && honesty("Eigenvalues", &eigenvalues, HONEST_SHARES[0])
                & honesty("All estimates", &all, HONEST_SHARES[1])
            && misses + failed_runs + slow_runs == 0
    }
}

/// Prints how the estimates compare with the true errors, and tells whether they are good enough.
fn honesty(label: &str, scores: &[Score], wanted: f64) -> bool {
    let scores: Vec<&Score> = scores.iter().filter(|score| score.error.is_some()).collect();
    let honest = scores.iter().filter(|score| score.is_honest()).count();
    let share = honest as f64 / scores.len() as f64;
    let mut ratios: Vec<f64> =
        scores.iter().filter_map(|score| Some(score.estimate / score.error?)).collect();
    ratios.sort_by(f64::total_cmp);
    let median = (ratios[(ratios.len() - 1) / 2] + ratios[ratios.len() / 2]) / 2.0;
    let passes = share >= wanted && median < MEDIAN_RATIO;
    println!(
        "- {label}: true < {HONEST_FACTOR} × estimate + the reference's uncertainty in {honest} of {} cases \
         ({:.1}%, at least {:.0}% wanted); median estimate / true is {median:.2} (under {MEDIAN_RATIO} wanted).{}",
        scores.len(),
        100.0 * share,
        100.0 * wanted,
        if passes { "" } else { " **miss**" },
    );
    passes
}

fn main() -> ExitCode {
    let Options { seeds, models, effort } = Options::parse();
    println!("At {effort} effort. Each cell is true error / estimated error / limit, in percent.\n");
    println!("| Reference | Seed | λ | Q | P0 | P | h | Seconds |\n|---|---|---|---|---|---|---|---|");
    let effort: Effort = serde_json::from_value(effort.into()).expect("clap admits only efforts");
    let mut table = Table::default();
    let chosen = if models.is_empty() { Case::names() } else { models };
    for case in chosen.iter().map(|name| Case::named(name)) {
        seeds.iter().for_each(|&seed| table.measure(&case, effort, seed, false));
        if case.checks_second_harmonic() {
            seeds.iter().for_each(|&seed| table.measure(&case, effort, seed, true));
        }
    }
    if table.close() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
