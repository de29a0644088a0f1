//! The benchmark: plain loops, the page, the native program and the peers, measured in one run.

mod accuracy;
mod baseline;
#[path = "../../../tests/common/distance.rs"]
mod distance;
mod figures;
mod programs;
mod rows;
mod table;

use std::path::PathBuf;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};
use clap::Args;
use serde_json::{Value, json};

use crate::process::Run;
use crate::project::Project;
use crate::server::{LOCALHOST, Server};
use crate::site;
use crate::wasm::Finish;
use figures::Figures;
use programs::Programs;

/// The model that the page opens with.
const STUART_LANDAU: &str = "stuart-landau";
const MORRIS_LECAR: &str = "morris-lecar";
const PAIR: &str = "morris-lecar-pair";

/// The choices that are made ten times larger.
const MORE_PATHS: [&str; 2] = ["forward_paths", "backward_paths"];
const MORE_POINTS: [&str; 2] = ["training_points", "reference_points"];

/// What to measure.
#[derive(Args)]
pub struct Options {
    /// How many measurements each median is taken over
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Also time numba, diffrax and deeptime, in a Python environment of their own
    #[arg(long)]
    peers: bool,
    /// Take the peak memory over every gallery model
    #[arg(long)]
    gallery: bool,
}

/// Measures everything, and prints the medians as Markdown.
pub fn run(project: &Project, finish: Finish, options: &Options) -> Result<()> {
    let server = Server::bind(&site::build(project, finish)?, LOCALHOST, 0)?;
    let programs = Programs { project, url: server.url(), native: build_native(project)? };
    thread::spawn(move || server.serve());

    let mut figures = Figures::default();
    // Every round measures every part, so that a change in the machine's load falls on all alike.
    for round in 1..=options.rounds {
        eprintln!("Round {round} of {}", options.rounds);
        measure_ours(&programs, &mut figures);
        if options.peers {
            measure_peers(&programs, &mut figures);
        }
    }
    if options.gallery {
        for model in gallery(project)?.iter().filter(|model| ![STUART_LANDAU, PAIR].contains(&model.as_str()))
        {
            figures.measure(&format!("page run {model} 2"), || programs.page("choose", model, 2));
            figures.measure(&format!("native run {model} 2"), || programs.run(model, 2, &[]));
        }
    }

    let cores = thread::available_parallelism()?;
    println!("\nStandard effort, seed 1. Rounds: {}. Cores: {cores}.", options.rounds);
    if finish == Finish::Fast {
        println!("The page was built with --fast, so it is not the one that users get.");
    }
    print!("\n{}", table::markdown(&rows::all(&figures, options.gallery)));
    let failures = figures.failures();
    ensure!(failures.is_empty(), "these parts failed: {}", failures.join(", "));
    Ok(())
}

/// Builds both native programs, and returns the path of the command-line one.
fn build_native(project: &Project) -> Result<PathBuf> {
    // Cargo builds a package's programs along with its benchmarks.
    let arguments = ["bench", "--bench", "native", "--no-run", "--message-format=json-render-diagnostics"];
    let messages = project.cargo().args(arguments).read()?;
    let messages = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut programs = messages.filter(|message| message["target"]["kind"][0] == "bin");
    programs
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo built no program")
}

fn measure_ours(programs: &Programs, figures: &mut Figures) {
    let loops: [(_, fn() -> f64); 2] =
        [(STUART_LANDAU, baseline::stuart_landau), (MORRIS_LECAR, baseline::morris_lecar)];
    for (model, plain_loop) in loops {
        figures.measure(&format!("loop {model}"), || Ok(json!({ "rate": plain_loop() })));
        figures.measure(&format!("page rate {model}"), || programs.page("rate", model, 2));
        figures.measure(&format!("native rate {model}"), || programs.rate(model));
    }
    for threads in [1, 2] {
        let run = format!("run {STUART_LANDAU} {threads}");
        figures.measure(&format!("page {run}"), || programs.page("open", STUART_LANDAU, threads));
        figures.measure(&format!("native {run}"), || programs.run(STUART_LANDAU, threads, &[]));
    }
    figures.measure("frames", || programs.page("frames", STUART_LANDAU, 2));
    figures.measure("grid", || programs.grid(STUART_LANDAU));
    figures.measure(&format!("page run {PAIR} 2"), || programs.page("choose", PAIR, 2));
    figures.measure(&format!("native run {PAIR} 2"), || programs.run(PAIR, 2, &[]));
    for model in [STUART_LANDAU, PAIR] {
        figures.measure(&format!("native trace {model}"), || programs.trace(model));
    }
    figures.measure("scaling", || programs.scaling(STUART_LANDAU));
}

fn measure_peers(programs: &Programs, figures: &mut Figures) {
    figures.measure("numba", || programs.peer("paths.py", &[]));
    figures.measure("diffrax", || programs.peer("ensemble.py", &[]));
    for model in [STUART_LANDAU, PAIR] {
        figures.measure(&format!("edmd {model}"), || programs.peer("edmd.py", &[model]));
    }
}

fn gallery(project: &Project) -> Result<Vec<String>> {
    let files = fs::read_dir(project.root.join("models"))?.flatten();
    Ok(files.filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".sde")?.to_owned())).collect())
}
