//! Prints the accuracy tables for recordings as Markdown. `cargo xtask accuracy --recordings` runs this.

#[path = "../tests/common/distance.rs"]
mod distance;
#[path = "../tests/series/families.rs"]
mod families;
#[path = "../tests/series/paths.rs"]
mod paths;

use std::f64::consts::PI;

use clap::Parser;
use eigendrift::Complex64;
use rayon::prelude::*;

use families::{Dice, NOISES, RHYTHMS};
use paths::{LAMBDA, NEURON};

/// A period is right within this part of it.
const TOLERANCE: f64 = 0.04;

#[derive(Parser)]
struct Options {
    /// Recordings of each family with a rhythm
    #[arg(long, default_value_t = 200)]
    rhythms: u64,
    /// Recordings of each family of noise
    #[arg(long, default_value_t = 1000)]
    noises: u64,
    /// Paths of each model
    #[arg(long, default_value_t = 20)]
    paths: u64,
    /// Only the families whose names hold this
    #[arg(long, default_value = "")]
    only: String,
    /// Say what each miss gave
    #[arg(long)]
    misses: bool,
}

fn main() {
    let options = Options::parse();
    let is_right = |name: &str, seed: u64, columns: &[Vec<f64>], truth: Option<f64>| {
        let report = families::analyse(columns).report;
        let is_near =
            report.period.zip(truth).is_some_and(|(found, truth)| (found / truth - 1.0).abs() < TOLERANCE);
        let is_right = is_near || report.period == truth;
        if options.misses && !is_right {
            eprintln!(
                "{name}, seed {seed}, {} samples: {:.4?} for {truth:.4?}",
                columns[0].len(),
                report.period
            );
        }
        is_right
    };
    println!("| Family | Period within 4%, of {} |\n|---|---|", options.rhythms);
    for (name, family) in RHYTHMS.into_iter().filter(|it| it.0.contains(&options.only)) {
        let hits = (0..options.rhythms).into_par_iter().filter(|&seed| {
            let (columns, period) = family(&mut Dice::new(name, seed));
            is_right(name, seed, &columns, Some(period))
        });
        println!("| {name} | {} |", hits.count());
    }
    println!("\n| Noise | Called a rhythm, of {} |\n|---|---|", options.noises);
    for (name, family) in NOISES.into_iter().filter(|it| it.0.contains(&options.only)) {
        let is_called = |&seed: &u64| !is_right(name, seed, &[family(&mut Dice::new(name, seed))], None);
        println!("| {name} | {} |", (0..options.noises).into_par_iter().filter(is_called).count());
    }
    models(options.paths);
}

/// The largest errors on paths of models whose λ1 is known.
fn models(seeds: u64) {
    /// A path with its step, and Q along it if that is known.
    type Path = fn(usize, u64) -> (Vec<Complex64>, f64, Option<Vec<Complex64>>);
    fn rate(seed: u64) -> usize {
        [5, 12, 31, 63, 157][seed as usize % 5]
    }
    let cycle: Path = |periods, seed| {
        let path = paths::stuart_landau(periods, rate(seed), seed);
        let q = paths::stuart_landau_q(&path);
        (path, PI / rate(seed) as f64, Some(q))
    };
    let sink: Path = |periods, seed| {
        let path = paths::spiral_sink(periods, rate(seed), seed);
        let q = path.iter().map(Complex64::conj).collect();
        (path, PI / rate(seed) as f64, Some(q))
    };
    let neuron: Path = |periods, seed| (paths::fitzhugh_nagumo(39 * periods, seed), 1.0, None);
    println!(
        "\n| Model | Periods | Columns | ω | μ | Q | Least coherence | Error bar holds λ1 |\n|---|---|---|---|---|---|---|---|"
    );
    for (name, path, truth, periods, count) in [
        ("Stuart–Landau", cycle, LAMBDA, 2000, seeds),
        ("Spiral sink", sink, LAMBDA, 2000, seeds),
        ("FitzHugh–Nagumo", neuron, NEURON, 2000, seeds),
        ("Stuart–Landau", cycle, LAMBDA, 50, 5 * seeds),
    ] {
        for columns in [2, 1] {
            let score = |seed: u64| {
                let (path, step, q) = path(periods, seed);
                let values = if columns == 2 { paths::both(&path) } else { paths::first(&path) };
                let found = paths::analyse(columns, step, values).expect("a model's path has a result");
                let lambda = found.report.lambda1;
                let [error, coherence] = [paths::function_error, paths::coherence]
                    .map(|of| q.as_ref().map_or(f64::NAN, |q| of(&found.q, q)));
                let holds = (Complex64::new(lambda.re, lambda.im) - truth).norm() <= lambda.error;
                (
                    [
                        (lambda.im / truth.im - 1.0).abs(),
                        (lambda.re / truth.re - 1.0).abs(),
                        error,
                        -coherence,
                    ],
                    holds,
                )
            };
            let scores: Vec<([f64; 4], bool)> = (0..count).into_par_iter().map(score).collect();
            let [omega, mu, q, coherence] =
                [0, 1, 2, 3].map(|part| 100.0 * scores.iter().map(|it| it.0[part]).fold(f64::NAN, f64::max));
            let phase =
                if q.is_nan() { " | ".into() } else { format!("{q:.1}% | {:.3}", -coherence / 100.0) };
            let held = scores.iter().filter(|it| it.1).count();
            println!(
                "| {name} | {periods} | {columns} | {omega:.1}% | {mu:.0}% | {phase} | {held} of {count} |"
            );
        }
    }
}
