//! Runs the page, the native program and the peers, and collects what they print.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

use super::accuracy::{Reference, Snapshot};
use super::{MORE_PATHS, MORE_POINTS};
use crate::browser::CHROMIUM;
use crate::project::Project;
use crate::python;

/// The folder of the other libraries' scripts.
const PEERS: &str = "xtask/bench/peers";

/// The relative error of Q that is timed in the page.
const GOAL: f64 = 0.02;

/// The built programs of one version.
pub struct Programs<'a> {
    pub name: String,
    /// The checkout whose scripts do the measuring.
    pub project: &'a Project,
    /// The version's own checkout, since a model's text may need the version that it came with.
    pub sources: PathBuf,
    /// Where the site is served.
    pub url: String,
    /// The command-line program.
    pub native: PathBuf,
}

impl Programs<'_> {
    /// The names of its models.
    pub fn gallery(&self) -> Result<Vec<String>> {
        let files = fs::read_dir(self.sources.join("models"))?.flatten();
        let names =
            files.filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".sde")?.to_owned()));
        Ok(Vec::from_iter(BTreeSet::from_iter(names)))
    }

    /// Does a job of `page.mjs`. A `trace` of networks becomes the time at which they reached the goal.
    pub fn page(&self, job: &str, models: &[impl AsRef<str>], threads: usize) -> Result<Value> {
        let reference = Reference::load(&self.project.root, models[0].as_ref()).unwrap_or_default();
        let mut node = self.project.command("node");
        node.env(CHROMIUM.variable, CHROMIUM.find_or_install()?);
        node.args(["xtask/bench/page.mjs", &self.url, &threads.to_string(), job]);
        node.arg(json!(reference.points).to_string());
        node.args(models.iter().map(|model| self.sources.join(file(model.as_ref()))));
        let mut output: Value = serde_json::from_slice(&capture(&mut node)?)?;
        if let Some(trace) = output.get_mut("trace") {
            *trace =
                json!(reference.seconds_to(GOAL, &serde_json::from_value::<Vec<Snapshot>>(trace.take())?));
        }
        Ok(output)
    }

    /// The native integrator's rate.
    pub fn rate(&self, model: &str) -> Result<Value> {
        let mut cargo = self.project.cargo();
        cargo.args(["bench", "--quiet", "--bench", "native", "--"]).arg(file(model));
        Ok(serde_json::from_slice(&capture(&mut cargo)?)?)
    }

    /// A native run's `result.json`, with its peak `memory` in bytes where GNU time is there to tell.
    pub fn run(&self, model: &Path, threads: usize, choices: &[String]) -> Result<Value> {
        let folder = tempfile::tempdir()?;
        let [out, peak] = ["run", "peak"].map(|name| folder.path().join(name));
        let time = which::which("time").ok().filter(|_| cfg!(target_os = "linux"));
        let mut command = self.project.command(time.as_ref().unwrap_or(&self.native));
        if time.is_some() {
            command.args(["--format=%M", "--output"]).arg(&peak).arg(&self.native);
        }
        command.arg("run").arg(self.sources.join(model));
        command.args(["--threads", &threads.to_string(), "--out"]).arg(&out);
        capture(command.args(choices.iter().flat_map(|choice| ["--choose", choice])))?;
        let mut report = read(&out.join("result.json"))?;
        if time.is_some() {
            report["memory"] = json!(1024 * fs::read_to_string(peak)?.trim().parse::<u64>()?);
        }
        Ok(report)
    }

    /// Runs with the pilot's counts of paths and points held fixed, then with ten times each.
    pub fn scaling(&self, model: &str) -> Result<Value> {
        let model = &file(model);
        let pilot = self.run(model, 2, &[])?;
        let run = |more: &[&str]| {
            let choose = |name: &str| {
                let count = pilot["choices"][name].as_u64().with_context(|| format!("no choice {name}"))?;
                Ok(format!("{name}={}", if more.contains(&name) { 10 * count } else { count }))
            };
            let choices: Result<Vec<_>> = MORE_PATHS.into_iter().chain(MORE_POINTS).map(choose).collect();
            self.run(model, 2, &choices?)
        };
        Ok(json!({ "base": run(&[])?, "paths": run(&MORE_PATHS)?, "points": run(&MORE_POINTS)? }))
    }

    /// Runs one of the peers' scripts.
    pub fn peer(&self, script: &str, arguments: &[&str]) -> Result<Value> {
        let mut command = self.project.command(python::environment(
            self.project,
            "peers",
            &format!("{PEERS}/requirements.txt"),
        )?);
        // These would hold OpenBLAS to a kernel slower than the one it picks.
        command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
        command.env("PYTHONPYCACHEPREFIX", self.project.cache.join("peers/bytecode"));
        command.arg(Path::new(PEERS).join(script)).args(arguments);
        Ok(serde_json::from_slice(&capture(&mut command)?)?)
    }
}

/// Where a checkout keeps a model of its gallery.
pub fn file(model: &str) -> PathBuf {
    format!("models/{model}.sde").into()
}

fn read(file: &Path) -> Result<Value> {
    Ok(serde_json::from_slice(&fs::read(file).with_context(|| format!("cannot read {}", file.display()))?)?)
}

/// The command's standard output. A failure is named by its first `error` line, or else its last line.
fn capture(command: &mut Command) -> Result<Vec<u8>> {
    let output =
        command.output().with_context(|| format!("cannot start {}", command.get_program().display()))?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    eprint!("{complaint}");
    let mut lines = complaint.trim().lines();
    let why = lines.clone().find(|line| line.starts_with("error")).or(lines.next_back());
    bail!("{} ({})", why.unwrap_or("no message"), output.status)
}
