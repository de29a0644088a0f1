//! Runs the page, the native program and the peers, and collects what they print.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

use super::accuracy::{Reference, Trace};
use super::{MORE_PATHS, MORE_POINTS, PAIR, STUART_LANDAU};
use crate::browser::CHROMIUM;
use crate::project::Project;
use crate::python;

/// The relative error of Q that is timed, for the models that have one.
const GOALS: [(&str, f64); 2] = [(STUART_LANDAU, 0.005), (PAIR, 0.02)];

/// The built programs.
pub struct Programs<'a> {
    pub project: &'a Project,
    /// Where the site is served.
    pub url: String,
    /// The command-line program.
    pub native: PathBuf,
}

impl Programs<'_> {
    /// Does a job of `page.mjs`.
    pub fn page(&self, job: &str, model: &str, threads: usize) -> Result<Value> {
        let goal = self.goal(model)?;
        let mut node = self.project.command("node");
        node.env(CHROMIUM.variable, CHROMIUM.find_or_install()?);
        node.args(["xtask/bench/page.mjs", &self.url, &threads.to_string(), job, &file(model)]);
        node.args(goal.as_ref().map(|(_, reference)| json!(reference.points).to_string()));
        let mut output: Value = serde_json::from_slice(&capture(&mut node)?)?;
        if let (Some((goal, reference)), Some(trace)) = (goal, output.get_mut("trace")) {
            *trace = score(&serde_json::from_value(trace.take())?, goal, &reference);
        }
        Ok(output)
    }

    /// The native integrator's rate.
    pub fn rate(&self, model: &str) -> Result<Value> {
        Ok(serde_json::from_slice(&capture(&mut self.library(model))?)?)
    }

    /// When a native run on two threads reached its goal.
    pub fn trace(&self, model: &str) -> Result<Value> {
        let (goal, reference) = self.goal(model)?.context("the model has no goal")?;
        let mut command = self.library(model);
        command.env("RAYON_NUM_THREADS", "2").arg(json!(reference.points).to_string());
        Ok(json!({ "trace": score(&serde_json::from_slice(&capture(&mut command)?)?, goal, &reference) }))
    }

    /// A native run's `result.json`, with its peak `memory` in bytes where GNU time is there to tell.
    pub fn run(&self, model: &str, threads: usize, choices: &[String]) -> Result<Value> {
        let out = self.folder(model);
        let peak = out.with_extension("peak");
        fs::create_dir_all(&out)?;
        let time = which::which("time").ok().filter(|_| cfg!(target_os = "linux"));
        let mut command = self.project.command(time.as_ref().unwrap_or(&self.native));
        if time.is_some() {
            command.args(["--format=%M", "--output"]).arg(&peak).arg(&self.native);
        }
        command.args(["run", &file(model), "--threads", &threads.to_string(), "--force", "--out"]).arg(&out);
        capture(command.args(choices.iter().flat_map(|choice| ["--choose", choice])))?;
        let mut report = read(&out.join("result.json"))?;
        if time.is_some() {
            report["memory"] = json!(1024 * fs::read_to_string(peak)?.trim().parse::<u64>()?);
        }
        Ok(report)
    }

    /// Runs with the pilot's counts of paths and points held fixed, then with ten times each.
    pub fn scaling(&self, model: &str) -> Result<Value> {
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

    /// The `cross-check.json` of the model's latest run.
    pub fn grid(&self, model: &str) -> Result<Value> {
        let out = self.folder(model);
        capture(self.project.command(&self.native).arg("cross-check").arg(&out))?;
        read(&out.join("cross-check.json"))
    }

    /// Runs one of the peers' scripts.
    pub fn peer(&self, script: &str, arguments: &[&str]) -> Result<Value> {
        let mut command =
            self.project.command(python::environment(self.project, "peers", "requirements.txt")?);
        // These would hold OpenBLAS to a kernel slower than the one it picks.
        command.env_remove("OPENBLAS_CORETYPE").env_remove("OPENBLAS_L2_SIZE");
        command.env("PYTHONPYCACHEPREFIX", self.project.cache.join("peers/bytecode"));
        command.arg(Path::new(python::SCRIPTS).join(script)).args(arguments);
        Ok(serde_json::from_slice(&capture(&mut command)?)?)
    }

    fn library(&self, model: &str) -> Command {
        let mut cargo = self.project.cargo();
        cargo.args(["bench", "--quiet", "--bench", "native", "--", &file(model)]);
        cargo
    }

    fn goal(&self, model: &str) -> Result<Option<(f64, Reference)>> {
        let goal = GOALS.into_iter().find(|(name, _)| *name == model);
        goal.map(|(_, goal)| Ok((goal, Reference::load(&self.project.root, model)?))).transpose()
    }

    fn folder(&self, model: &str) -> PathBuf {
        self.project.root.join("target/bench-runs").join(model)
    }
}

fn file(model: &str) -> String {
    format!("models/{model}.sde")
}

fn score(trace: &Trace, goal: f64, reference: &Reference) -> Value {
    json!({
        "seconds": trace.seconds_to(goal, reference),
        "error": trace.final_error(reference),
        "picture": trace.first_picture(reference),
    })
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
