//! `eigendrift sweep`.

mod aligned;
mod follow;
mod job;
mod plan;
mod slurm;
mod store;
mod value;

use std::ffi::OsString;
use std::path::PathBuf;

use super::options::{Options, number};
use super::{Failure, Interpreter};
pub use aligned::aligned;
pub use job::Job;
use slurm::Slurm;
use store::Store;

const EXAMPLES: &str = "Examples:
  eigendrift sweep coupled-sinks --over kappa=0:0.12:7 --modes 2 --out merger
  eigendrift eval merger/kappa=0.08 --aligned --mode 2 --points points.csv
  eigendrift sweep cell.sde --over D=0.1:1:10 --out noise --slurm -- --time=30 --cpus-per-task=8

Each value is an ordinary run, in a folder of its own. A value that fails is named, and the others go on.
Repeat the command to carry on after an interruption, or to redo the values that are missing or damaged.";

/// Follow the eigenvalues and Q as a parameter varies
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Command {
    /// A model file, a gallery name or a link
    model: OsString,
    /// The parameter, and COUNT evenly spaced values from FROM to TO
    #[arg(long, value_name = "NAME=FROM:TO:COUNT", value_parser = over)]
    over: Over,
    /// The folder for sweep.csv, sweep.json, sweep.svg and the runs; it is created if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    options: Options,
    /// Replace a finished or different sweep in DIR, once a value of the new one has succeeded
    /// (with --slurm, at once)
    #[arg(long)]
    force: bool,
    /// Submit the values to Slurm as a job array, with a job that merges them
    #[arg(long)]
    slurm: bool,
    /// Options for sbatch
    #[arg(last = true, requires = "slurm", value_name = "SBATCH_OPTIONS")]
    sbatch: Vec<String>,
}

#[derive(Clone)]
struct Over {
    name: String,
    ends: [f64; 2],
    count: usize,
}

fn over(argument: &str) -> Result<Over, String> {
    let form = "write NAME=FROM:TO:COUNT, as in kappa=0:0.5:11";
    let (name, range) = argument.split_once('=').ok_or(form)?;
    let [from, to, count] = range.split(':').collect::<Vec<_>>()[..] else { return Err(form.into()) };
    let count = count.trim().parse().map_err(|_| format!("`{count}` is not a count of values; {form}"))?;
    Ok(Over { name: name.trim().to_owned(), ends: [number(from)?, number(to)?], count })
}

impl Command {
    pub fn execute(self, interpreter: Interpreter) -> Result<(), Failure> {
        let (mut source, Over { name, ends, count }) = (self.options.source(&self.model)?, &self.over);
        let (threads, is_link) = (&self.options.threads, source.is_link);
        let mut plan = || self.options.request().sweep(&mut source, name, *ends, *count);
        // Only a link needs threads here, and a cluster's login node may have fewer than its jobs ask for.
        let plan = if is_link { threads.pool()?.install(plan) } else { plan() }?;
        let slurm = self.slurm.then(|| Slurm::new(&self.sbatch, threads.count(), interpreter)).transpose()?;
        slurm::check_idle(&self.out)?;
        let (store, start) = Store::claim(&self.out, plan, self.force)?;
        match slurm {
            Some(slurm) if !start.is_complete() => slurm.submit(&store, &start),
            _ => threads.pool()?.install(|| follow::compute(&store, start)),
        }
    }
}
