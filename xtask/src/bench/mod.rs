//! The benchmark: the page, the native program, another version of both, and the peers, measured in one run.

mod accuracy;
mod baseline;
#[path = "../../../tests/common/distance.rs"]
mod distance;
mod figures;
mod programs;
mod rows;
mod table;
mod version;

use std::path::PathBuf;
use std::thread;

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::json;

use crate::project::Project;
use crate::wasm::Finish;
use figures::Figures;
use programs::Programs;

/// The model that the page opens with.
const STUART_LANDAU: &str = "stuart-landau";
const MORRIS_LECAR: &str = "morris-lecar";
const PAIR: &str = "morris-lecar-pair";

/// The libraries whose EDMD is timed.
const EDMD: [&str; 2] = ["deeptime", "kooplearn"];

/// The choices that are made ten times larger.
const MORE_PATHS: [&str; 2] = ["forward_paths", "backward_paths"];
const MORE_POINTS: [&str; 2] = ["training_points", "reference_points"];

/// What to measure.
#[derive(Args)]
pub struct Options {
    /// How many measurements each median is taken over
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Also time numba, diffrax, deeptime and kooplearn, in a Python environment of their own
    #[arg(long)]
    peers: bool,
    /// Also run every model of the gallery in the page, once
    #[arg(long)]
    gallery: bool,
    /// Also run these model files natively, once
    #[arg(long, num_args = 1.., value_name = "FILE")]
    native: Vec<PathBuf>,
    /// Also build and measure this commit, such as a release
    #[arg(long, value_name = "COMMIT")]
    against: Option<String>,
}

/// Measures everything, and prints the medians as Markdown.
pub fn run(project: &Project, finish: Finish, options: &Options) -> Result<()> {
    let mut versions = vec![(version::present(project, finish)?, Figures::default())];
    if let Some(commit) = &options.against {
        versions.push((version::at(project, commit)?, Figures::default()));
    }

    // Every round measures every part, so that a change in the machine's load falls on all alike.
    for round in 1..=options.rounds {
        eprintln!("Round {round} of {}", options.rounds);
        versions.iter_mut().for_each(|(programs, figures)| measure_version(programs, figures));
        let (programs, figures) = &mut versions[0];
        measure_yardsticks(programs, figures);
        if options.peers {
            measure_peers(programs, figures);
        }
    }
    let mut shared = versions[0].0.gallery()?;
    for (programs, figures) in &mut versions {
        let gallery = programs.gallery()?;
        shared.retain(|model| gallery.contains(model));
        if options.gallery {
            figures.measure("gallery", || programs.page("gallery", &gallery, 2));
        }
        for file in &options.native {
            figures.measure(&file.to_string_lossy(), || programs.run(&std::path::absolute(file)?, 2, &[]));
        }
    }

    let cores = thread::available_parallelism()?;
    println!("\nStandard effort, seed 1. Rounds: {}. Cores: {cores}.", options.rounds);
    if finish == Finish::Fast {
        println!("The page was built with --fast, so it is not the one that users get.");
    }
    let columns = versions.iter().map(|(programs, figures)| (programs.name.as_str(), figures));
    print!("\n{}", table::markdown(&rows::all(&shared, &options.native), &Vec::from_iter(columns)));
    let failures = versions[0].1.failures();
    ensure!(failures.is_empty(), "these parts failed: {}", failures.join(", "));
    Ok(())
}

/// What any version can be asked.
fn measure_version(programs: &Programs, figures: &mut Figures) {
    for threads in [1, 2] {
        figures.measure(&format!("page {threads}"), || programs.page("open", &[STUART_LANDAU], threads));
        figures.measure(&format!("native {threads}"), || {
            programs.run(&programs::file(STUART_LANDAU), threads, &[])
        });
    }
    figures.measure("pair", || programs.page("choose", &[PAIR], 2));
    for model in [STUART_LANDAU, MORRIS_LECAR] {
        figures.measure(&format!("previews {model}"), || programs.page("previews", &[model], 2));
    }
}

fn measure_yardsticks(programs: &Programs, figures: &mut Figures) {
    let loops: [(_, fn() -> f64); 2] =
        [(STUART_LANDAU, baseline::stuart_landau), (MORRIS_LECAR, baseline::morris_lecar)];
    for (model, plain_loop) in loops {
        figures.measure(&format!("loop {model}"), || Ok(json!({ "rate": plain_loop() })));
        figures.measure(&format!("page rate {model}"), || programs.page("rate", &[model], 2));
        figures.measure(&format!("native rate {model}"), || programs.rate(model));
    }
    figures.measure("frames", || programs.page("frames", &[STUART_LANDAU], 2));
    figures.measure("scaling", || programs.scaling(STUART_LANDAU));
}

fn measure_peers(programs: &Programs, figures: &mut Figures) {
    figures.measure("numba", || programs.peer("paths.py", &[]));
    figures.measure("diffrax", || programs.peer("ensemble.py", &[]));
    for (library, model) in EDMD.into_iter().flat_map(|library| [(library, STUART_LANDAU), (library, PAIR)]) {
        figures.measure(&format!("{library} {model}"), || programs.peer("edmd.py", &[library, model]));
    }
}
