//! Builds and serves a version of eigendrift: the checkout as it is, or one of its commits.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use super::programs::Programs;
use crate::process::Run;
use crate::project::Project;
use crate::wasm::Finish;
use crate::{server, site};

pub fn present(project: &Project, finish: Finish) -> Result<Programs<'_>> {
    Ok(Programs {
        name: "This version".to_owned(),
        project,
        sources: project.root.clone(),
        url: server::in_background(&site::build(project, finish)?)?,
        // Cargo builds a package's programs along with its benchmarks.
        native: program(project.cargo().args(["bench", "--bench", "native", "--no-run"]))?,
    })
}

/// The commit is built by its own xtask, in a clone that is kept in the cache.
pub fn at<'a>(project: &'a Project, commit: &str) -> Result<Programs<'a>> {
    let git = || project.command("git");
    let wanted = format!("{commit}^{{commit}}");
    let name = git().args(["rev-parse", "--verify", "--short", "--end-of-options", &wanted]).read();
    let name = name.with_context(|| format!("{commit} is not a commit of this checkout"))?;
    let sources = project.cache.join("versions").join(&name);
    // In a folder that is no clone, git would check the commit out in the project around it.
    if !sources.join(".git").exists() {
        git().args(["clone", "--quiet", "--shared", "--no-checkout", "."]).arg(&sources).prepare()?;
    }
    git().current_dir(&sources).args(["checkout", "--quiet", "--detach", &name]).prepare()?;

    let cargo = || {
        let mut cargo = project.cargo();
        cargo.current_dir(&sources).env_remove("CARGO_TARGET_DIR").env("EIGENDRIFT_CACHE", &project.cache);
        cargo
    };
    cargo().args(["xtask", "build"]).prepare()?;
    let (url, native) =
        (server::in_background(&sources.join("dist"))?, program(cargo().args(["build", "--release"]))?);
    Ok(Programs { name, project, sources, url, native })
}

/// Runs a build, and returns the path of the command-line program.
fn program(build: &mut Command) -> Result<PathBuf> {
    let messages = build.arg("--message-format=json-render-diagnostics").read()?;
    let messages = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let mut programs = messages.filter(|message| message["target"]["kind"][0] == "bin");
    programs
        .find_map(|message| message["executable"].as_str().map(PathBuf::from))
        .context("cargo built no program")
}
