//! `cargo xtask`: sets up, builds, serves, checks and benchmarks eigendrift.

mod api;
mod bench;
mod browser;
mod checks;
mod manual;
mod npm;
mod package;
mod pictures;
mod process;
mod project;
mod python;
mod server;
mod site;
mod slurm;
mod system;
mod toolchain;
mod wasm;

use std::net::IpAddr;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Args, Parser};

use process::Run;
use project::Project;
use python::Python;
use server::{LOCALHOST, Server};
use wasm::Finish;

/// Each task first finds or installs what it needs.
#[derive(Parser)]
#[command(bin_name = "cargo xtask", after_help = "See docs/contributing/development.md for more.")]
enum Task {
    /// Build the site and serve it
    Serve {
        #[command(flatten)]
        build: Build,
        /// The first port to try; 0 takes any free one
        #[arg(long, default_value_t = 8080)]
        port: u16,
        /// The address to listen on; 0.0.0.0, or no value, lets the whole network in
        #[arg(long, default_value_t = LOCALHOST, num_args = 0..=1, default_missing_value = "0.0.0.0")]
        host: IpAddr,
    },
    /// Write the static site to dist/
    Build(Build),
    /// Write the WebAssembly module and its bindings to pkg/
    Wasm(Build),
    /// Write only the manual, to dist/manual/
    Manual,
    /// Run the tests of the Rust code, the Python package, the manual and the page
    Test(Build),
    /// Run only the tests of the Python package and the manual
    #[command(disable_help_flag = true)]
    Pytest {
        /// Passed on to pytest
        #[arg(allow_hyphen_values = true)]
        options: Vec<String>,
    },
    /// Run rustfmt, clippy (native and WebAssembly), Ruff, mypy, ESLint and tsc
    Lint(Build),
    /// Print true and estimated errors on the reference models
    #[command(disable_help_flag = true)]
    Accuracy {
        /// Make the tables for recordings instead
        #[arg(long)]
        recordings: bool,
        /// Passed on to the program that makes the table, whose --help lists them
        #[arg(allow_hyphen_values = true)]
        options: Vec<String>,
    },
    /// Test `sweep --slurm` on a one-node Slurm, which the task starts and stops
    Slurm {
        /// The eigendrift to test, in place of a fresh build
        #[arg(long, value_name = "FILE")]
        program: Option<PathBuf>,
    },
    /// Make the crate, the wheel, the npm package and the site's archive, and try each outside the checkout
    Package {
        #[command(flatten)]
        build: Build,
        #[command(flatten)]
        options: package::Options,
    },
    /// Make the gallery's thumbnails and the README's screenshot, from runs in the page
    Pictures {
        #[command(flatten)]
        build: Build,
        /// The gallery models to draw, in place of them all
        models: Vec<String>,
    },
    /// Record the library's public items, which every later release must keep
    RecordApi,
    /// Search for inputs that make a reader panic, hang or abort
    #[command(disable_help_flag = true)]
    Fuzz {
        /// Passed on to the fuzzer, whose --help lists them
        #[arg(allow_hyphen_values = true)]
        options: Vec<String>,
    },
    /// Time the page and the native program against their targets
    Bench {
        #[command(flatten)]
        build: Build,
        #[command(flatten)]
        options: bench::Options,
    },
}

#[derive(Args)]
struct Build {
    /// Rebuild sooner: compile incrementally, without LTO or wasm-opt
    #[arg(long)]
    fast: bool,
}

impl Build {
    fn finish(&self) -> Finish {
        if self.fast { Finish::Fast } else { Finish::Optimised }
    }
}

fn main() -> ExitCode {
    match perform(Task::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn perform(task: Task) -> Result<()> {
    let project = Project::locate()?;
    match task {
        Task::Serve { build, port, host } => {
            let server = Server::bind(&site::build(&project, build.finish())?, host, port)?;
            println!("\neigendrift is at {} (Ctrl+C stops the server)", server.url());
            if host.is_unspecified() {
                println!("Others on the network put this machine's name or address in place of localhost.");
            }
            server.serve()
        }
        Task::Build(build) => site::build(&project, build.finish()).map(drop),
        Task::Wasm(build) => wasm::build(&project, build.finish()),
        Task::Test(build) => checks::test(&project, build.finish()),
        Task::Manual => manual::build(&project),
        Task::Pytest { options } => {
            manual::build(&project)?;
            Python::set_up(&project)?.pytest()?.args(options).run()
        }
        Task::Lint(build) => checks::lint(&project, build.finish()),
        Task::Accuracy { recordings, options } => {
            let example = if recordings { "recordings" } else { "accuracy" };
            project.cargo().args(["run", "--release", "--example", example, "--"]).args(options).run()
        }
        Task::Slurm { program } => slurm::test(&project, program),
        Task::Package { build, options } => package::run(&project, build.finish(), &options),
        Task::Pictures { build, models } => pictures::make(&project, build.finish(), &models),
        Task::RecordApi => api::record(&project),
        Task::Fuzz { options } => {
            project.cargo().args(["run", "--release", "--example", "fuzz", "--"]).args(options).run()
        }
        Task::Bench { build, options } => bench::run(&project, build.finish(), &options),
    }
}
