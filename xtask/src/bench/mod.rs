//! The benchmark: a plain loop, the page and the native program, measured in one run.

mod baseline;
mod table;

use std::fs;
use std::path::Path;
use std::thread;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::browser::CHROMIUM;
use crate::process::Run;
use crate::project::Project;
use crate::server::Server;
use crate::site;
use crate::wasm::Finish;

/// The model that the baseline is written for, and that the page opens with.
const MODEL: &str = "models/stuart-landau.sde";

const THREAD_COUNTS: [usize; 2] = [1, 2];

/// One measurement of the page or of the native program.
#[derive(Deserialize)]
struct Sample {
    /// Drift evaluations a second, by the integrator alone on one thread.
    integrator: f64,
    /// The cost of a whole run at standard effort.
    work: Work,
}

/// The part of `result.json` that is read here.
#[derive(Deserialize)]
struct Report {
    work: Work,
}

#[derive(Deserialize)]
struct Work {
    sde_steps: f64,
    seconds: Seconds,
}

#[derive(Deserialize)]
struct Seconds {
    points: f64,
    simulate: f64,
    fit: f64,
    train: f64,
    total: f64,
}

#[derive(Clone, Copy)]
enum Program {
    Page,
    Native,
}

/// A program on some number of threads, with a sample from each round.
struct Case {
    program: Program,
    threads: usize,
    samples: Vec<Sample>,
}

/// Measures everything `rounds` times, and prints the medians as Markdown.
pub fn run(project: &Project, finish: Finish, rounds: u32) -> Result<()> {
    let chromium = CHROMIUM.find_or_install()?;
    let server = Server::bind(&site::build(project, finish)?, 0)?;
    let url = server.url();
    thread::spawn(move || server.serve());
    project.cargo().args(["build", "--release"]).run()?;
    project.cargo().args(["bench", "--bench", "integrator", "--no-run"]).run()?;

    let mut baseline = Vec::new();
    let mut cases = Vec::new();
    for program in [Program::Page, Program::Native] {
        cases.extend(THREAD_COUNTS.map(|threads| Case { program, threads, samples: Vec::new() }));
    }
    // Every round measures every case, so that a change in the machine's load falls on all alike.
    for round in 1..=rounds {
        eprintln!("Round {round} of {rounds}");
        baseline.push(baseline::steps_per_second());
        for case in &mut cases {
            case.samples.push(match case.program {
                Program::Page => measure_page(project, &chromium, &url, case.threads)?,
                Program::Native => measure_native(project, case.threads)?,
            });
        }
    }

    let cores = thread::available_parallelism()?;
    println!("\n{MODEL}, standard effort, seed 1. Rounds: {rounds}. Cores: {cores}.");
    if finish == Finish::Fast {
        println!("The page was built with --fast, so it is not the one that users get.");
    }
    print!("\n{}", table::markdown(&baseline, &cases));
    Ok(())
}

fn measure_page(project: &Project, chromium: &Path, url: &str, threads: usize) -> Result<Sample> {
    let mut node = project.command("node");
    node.env(CHROMIUM.variable, chromium).args(["xtask/bench/page.mjs", url, MODEL, &threads.to_string()]);
    serde_json::from_str(&node.read()?).context("cannot read the page's measurements")
}

fn measure_native(project: &Project, threads: usize) -> Result<Sample> {
    let rate = project.cargo().args(["bench", "--quiet", "--bench", "integrator", "--", MODEL]).read()?;
    let integrator = rate.parse().with_context(|| format!("expected the integrator's rate, got `{rate}`"))?;

    let out = project.root.join("target/bench-run");
    let mut run = project.cargo();
    run.args(["run", "--quiet", "--release", "--", "run", MODEL, "--force", "--out"]).arg(&out);
    run.args(["--effort", "standard", "--seed", "1", "--threads", &threads.to_string()]).read()?;
    let text = fs::read_to_string(out.join("result.json")).context("the native run left no result.json")?;
    let Report { work } = serde_json::from_str(&text).context("cannot read the native run's result.json")?;
    Ok(Sample { integrator, work })
}
