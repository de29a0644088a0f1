//! `sweep --slurm`: a job array for the values that are still to do, and a job that merges after it.

mod client;
mod options;
mod script;

use std::fs;
use std::path::Path;

use serde_json::json;

use super::store::{Start, Store};
use crate::cli::{Failure, Interpreter, terminal};
use crate::native::{files, folder};
use client::Queued;
use options::Options;
use script::{LOGS, Paths};

/// The jobs of the last submission, beside their logs.
const JOBS: &str = "jobs.json";

pub struct Slurm {
    options: Options,
    cores: Option<u16>,
    interpreter: Interpreter,
}

/// What one call of sbatch is given.
struct Request {
    options: Vec<String>,
    script: String,
}

impl Slurm {
    /// `words` are the user's options for sbatch, and `cores` what each job asks for unless they say.
    pub fn new(words: &[String], cores: Option<u16>, interpreter: Interpreter) -> Result<Slurm, Failure> {
        Ok(Slurm { options: Options::parse(words)?, cores, interpreter })
    }

    pub fn submit(&self, store: &Store, start: &Start) -> Result<(), Failure> {
        let (paths, logs) = (Paths::new(&store.path, &self.interpreter)?, store.path.join(LOGS));
        let due = store.plan.values.iter().zip(&start.gaps).filter(|(_, gap)| gap.is_some());
        let labels: Vec<String> = due.map(|(&number, _)| store.plan.label(number)).collect();
        let arrays = self.arrays(&paths, &labels)?;
        // Slurm does not create the folder of a log.
        fs::create_dir_all(&logs).map_err(|error| files::unwritable(&logs, &error))?;
        if start.is_replacing {
            // The tasks need the new plan, but a slip in an option should not cost the old sweep.
            let Request { options, script } = &arrays[0];
            client::sbatch(&[&["--test-only".into()], &options[..]].concat(), script)?;
            store.replace(None)?;
        }

        let mut jobs = Vec::new();
        self.queue(&paths, arrays, &mut jobs)
            .and_then(|()| files::add(&logs.join(JOBS), &json!(jobs).to_string()))
            .map_err(|failure| withdraw(&jobs, failure))?;
        let (arrays, merge) = jobs.split_at(jobs.len() - 1);
        terminal::say(&format!(
            "Submitted {} of {} values as job array {}, and their merge as job {}\nThe logs go to {}",
            labels.len(),
            store.plan.values.len(),
            client::ids(arrays, ", "),
            client::ids(merge, ""),
            logs.display()
        ));
        Ok(())
    }

    /// `MaxArraySize` bounds the indices and not only their count, so each array counts from 0.
    fn arrays(&self, paths: &Paths, labels: &[String]) -> Result<Vec<Request>, Failure> {
        let limit = client::array_limit(self.options.clusters.as_deref());
        if limit == 0 {
            return Err(Failure::Failed("this cluster allows no job arrays; its MaxArraySize is 0".into()));
        }
        let array = |labels: &[String]| {
            let mut options = self.defaults("eigendrift", paths.log("values", "%A_%a"));
            options.push(format!("--array=0-{}{}", labels.len() - 1, self.options.throttle));
            options.extend_from_slice(&self.options.for_tasks);
            Request { options, script: paths.tasks(labels) }
        };
        Ok(labels.chunks(limit).map(array).collect())
    }

    /// The merge waits until every task has ended, in whatever way, so that it can name what is missing.
    fn merge(&self, paths: &Paths, arrays: &[Queued]) -> Request {
        let mut options = self.defaults("eigendrift-merge", paths.log("merge", "%j"));
        options.push(format!("--dependency=afterany:{}", client::ids(arrays, ":")));
        options.extend_from_slice(&self.options.for_merge);
        Request { options, script: paths.merge() }
    }

    /// Later options override these. A requeued job appends to its log.
    fn defaults(&self, name: &str, log: String) -> Vec<String> {
        let mut options = vec![format!("--job-name={name}"), log, "--open-mode=append".into()];
        options.extend(self.cores.map(|count| format!("--cpus-per-task={count}")));
        options
    }

    /// Adds each job to `jobs` as it is accepted.
    fn queue(&self, paths: &Paths, arrays: Vec<Request>, jobs: &mut Vec<Queued>) -> Result<(), Failure> {
        let send = |Request { mut options, script }, earlier: &[Queued]| {
            // Of several clusters, the first job chooses one for all.
            options.extend(client::at(client::cluster(earlier)));
            client::submit(&options, &script)
        };
        for array in arrays {
            jobs.push(send(array, jobs)?);
        }
        jobs.push(send(self.merge(paths, jobs), jobs)?);
        Ok(())
    }
}

/// Refuses while the jobs of an earlier submission may still write in the sweep's `folder`.
pub fn check_idle(folder: &Path) -> Result<(), Failure> {
    let list = folder.join(LOGS).join(JOBS);
    let earlier: Vec<Queued> = folder::read(&list).unwrap_or_default();
    match client::any_unfinished(&earlier) {
        Ok(false) => Ok(()),
        Ok(true) => Err(Failure::Failed(format!(
            "the sweep's jobs are still in the queue, so nothing was done; wait, or end them with `{}`",
            scancel(&earlier)
        ))),
        Err(cause) => Err(Failure::Failed(format!(
            "squeue cannot tell whether the sweep's jobs have ended ({cause}); try again, or delete {} if they have",
            list.display()
        ))),
    }
}

/// Takes back the part of a submission that was accepted before its `failure`.
fn withdraw(jobs: &[Queued], failure: Failure) -> Failure {
    let (Failure::BadInput(problem) | Failure::Failed(problem)) = failure;
    Failure::Failed(if jobs.is_empty() {
        problem
    } else if client::cancel(jobs) {
        format!("{problem}\nWhat was already submitted has been cancelled: job {}", client::ids(jobs, ", "))
    } else {
        format!("{problem}\nWhat was already submitted is still queued; end it with `{}`", scancel(jobs))
    })
}

/// The command that cancels `jobs`.
fn scancel(jobs: &[Queued]) -> String {
    let cluster = client::at(client::cluster(jobs)).map(|option| option + " ").unwrap_or_default();
    format!("scancel {cluster}{}", client::ids(jobs, " "))
}
