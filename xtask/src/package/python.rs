//! The two ways of installing the Python package. Each brings the command line along.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::Release;
use super::rust::try_program;
use crate::process::Run;
use crate::python::{self, Python};

/// Builds the wheel from the source archive, which proves that whole too. Then installs it in an empty environment
/// at `scratch`, tests it there, and returns its file.
pub fn wheel(release: &Release, scratch: &Path) -> Result<PathBuf> {
    let (project, built) = (release.project, scratch.join("built"));
    let tools = Python::set_up(project)?;
    let mut maturin = tools.module("maturin");
    maturin.args(["build", "--release", "--sdist", "--out"]).arg(&built);
    maturin.env("CARGO_TARGET_DIR", release.clean_target()?).run()?;
    let mut wheel = None;
    for entry in fs::read_dir(&built)? {
        let entry = entry?;
        let file = release.out.join(entry.file_name());
        fs::copy(entry.path(), &file).with_context(|| format!("cannot write {}", file.display()))?;
        wheel = wheel.or(Some(file).filter(|file| file.extension().is_some_and(|it| it == "whl")));
    }
    let wheel = wheel.context("maturin wrote no wheel")?;

    // First with nothing but its own dependencies.
    let python = python::empty_environment(project, scratch)?;
    pip(&python).arg(&wheel).run()?;
    try_program(release, scratch)?;
    pip(&python).arg("--requirement").arg(project.root.join("python/requirements.txt")).run()?;
    let mut pytest = Command::new(&python);
    let tests = project.root.join("python/tests");
    pytest.args(["-m", "pytest"]).arg(&tests).arg("--ignore").arg(tests.join("test_manual.py"));
    pytest.env_remove("PYTHONPATH").env("EIGENDRIFT", python::program(scratch, "eigendrift"));
    pytest.current_dir(scratch).run()?;
    Ok(wheel)
}

/// Installs the checkout's last commit as if from a remote repository, and returns the command that did.
pub fn last_commit(release: &Release, scratch: &Path) -> Result<String> {
    let (python, url) =
        (python::empty_environment(release.project, scratch)?, format!("git+{}", release.url()?));
    pip(&python).arg(&url).env("CARGO_TARGET_DIR", release.clean_target()?).current_dir(scratch).run()?;
    try_program(release, scratch)?;
    Ok(format!("pip install {url}"))
}

fn pip(python: &Path) -> Command {
    let mut pip = Command::new(python);
    pip.args(["-m", "pip", "install", "--quiet"]);
    pip
}
