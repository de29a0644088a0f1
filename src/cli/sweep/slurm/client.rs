//! Slurm's own commands.

use std::env;
use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

use serde::{Deserialize, Serialize};

use crate::cli::{Failure, terminal};

/// Slurm's default `MaxArraySize`, for when `scontrol` does not tell.
const DEFAULT_ARRAY_SIZE: usize = 1001;
/// Variables that stand for options which are refused, or would divert a log.
const OVERRULED: [&str; 3] = ["SBATCH_ARRAY_INX", "SBATCH_WAIT", "SBATCH_ERROR"];

/// The states in which a job may still write, now or later.
const UNFINISHED: &str = "PENDING,CONFIGURING,RUNNING,SUSPENDED,STOPPED,REQUEUED,REQUEUE_HOLD,RESIZING";

/// A job, or a whole array, that sbatch has accepted.
#[derive(Serialize, Deserialize)]
pub struct Queued {
    pub id: u32,
    /// Known if the job was sent to a named cluster.
    pub cluster: Option<String>,
}

/// The option that addresses a named cluster.
pub fn at(cluster: Option<&str>) -> Option<String> {
    cluster.map(|name| format!("--clusters={name}"))
}

/// Hands `script` to sbatch, and gives its answer.
pub fn sbatch(options: &[String], script: &str) -> Result<String, Failure> {
    let Output { status, stdout, stderr } = feed(options, script).map_err(|error| {
        Failure::Failed(format!("cannot run sbatch: {error}; --slurm needs a machine that can submit jobs"))
    })?;
    let remarks = String::from_utf8_lossy(&stderr);
    if !status.success() {
        return Err(Failure::Failed(format!("sbatch refused the job ({status}):\n{}", remarks.trim_end())));
    }
    remarks.lines().for_each(terminal::say);
    Ok(String::from_utf8_lossy(&stdout).into_owned())
}

fn feed(options: &[String], script: &str) -> io::Result<Output> {
    let mut command = Command::new("sbatch");
    for variable in OVERRULED {
        command.env_remove(variable);
    }
    command.arg("--parsable").args(options);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    // An sbatch that leaves without reading says why.
    let _ = child.stdin.take().map(|mut input| input.write_all(script.as_bytes()));
    child.wait_with_output()
}

pub fn submit(options: &[String], script: &str) -> Result<Queued, Failure> {
    let answer = sbatch(options, script)?;
    // The line is `ID` or `ID;CLUSTER`. A site's wrapper may print others.
    let job = answer.lines().rev().find_map(|line| {
        let mut parts = line.trim().split(';');
        Some(Queued { id: parts.next()?.parse().ok()?, cluster: parts.next().map(String::from) })
    });
    job.ok_or_else(|| {
        Failure::Failed(format!("sbatch gave no job number, but `{}`; look in squeue", answer.trim()))
    })
}

/// The most tasks in an array whose indices start at 0.
pub fn array_limit(clusters: Option<&str>) -> usize {
    let settings = ask(Command::new("scontrol").args(at(clusters)).args(["show", "config"]));
    let settings = settings.unwrap_or_default();
    let limit = |name: &str| {
        let value = settings.split_once(name)?.1.trim_start_matches([' ', '=']);
        value.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    limit("MaxArraySize").unwrap_or(DEFAULT_ARRAY_SIZE).min(limit("max_array_tasks").unwrap_or(usize::MAX))
}

/// Whether squeue lists any of `jobs` as unfinished, or else why it cannot tell.
pub fn any_unfinished(jobs: &[Queued]) -> Result<bool, String> {
    if jobs.is_empty() {
        return Ok(false);
    }
    let mut squeue = unfiltered("squeue");
    squeue.args(at(cluster(jobs))).arg(format!("--jobs={}", ids(jobs, ",")));
    // Without --all, jobs in a hidden partition are left out.
    squeue.args(["--all", "--noheader", "--format=%F", &format!("--states={UNFINISHED}")]);
    let Output { status, stdout, stderr } = match squeue.output() {
        // The folder has been taken to a machine without Slurm.
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(false),
        output => output.map_err(|error| error.to_string())?,
    };
    let [list, remarks] = [&stdout, &stderr].map(|bytes| String::from_utf8_lossy(bytes));
    // That is how squeue fails once Slurm has forgotten a job.
    if !status.success() && !remarks.contains("Invalid job id") {
        return Err(remarks.trim().to_owned());
    }
    Ok(list.lines().any(|line| line.trim().parse::<u32>().is_ok()))
}

/// Whether scancel took the request.
pub fn cancel(jobs: &[Queued]) -> bool {
    let ids = jobs.iter().map(|job| job.id.to_string());
    ask(unfiltered("scancel").args(at(cluster(jobs))).args(ids)).is_some()
}

/// Where the jobs of one submission are.
pub fn cluster(jobs: &[Queued]) -> Option<&str> {
    jobs.first()?.cluster.as_deref()
}

pub fn ids(jobs: &[Queued], separator: &str) -> String {
    jobs.iter().map(|job| job.id.to_string()).collect::<Vec<_>>().join(separator)
}

/// A command without the user's defaults for it, such as `SQUEUE_PARTITION`. They would hide jobs from it.
fn unfiltered(program: &str) -> Command {
    let (mut command, prefix) = (Command::new(program), program.to_uppercase() + "_");
    for (name, _) in env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(prefix.as_bytes()))
    {
        command.env_remove(name);
    }
    command
}

fn ask(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).into_owned())
}
