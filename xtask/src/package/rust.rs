//! The two ways of installing the command line.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Release;
use crate::process::Run;
use crate::project::read_json;

/// A gallery model that has a reference.
const MODEL: &str = "stuart-landau";
/// A part of the decay rate. This tells a working program from a broken one; tests/ holds it to its accuracy.
const TOLERANCE: f64 = 0.1;

/// Makes the crate, installs it from `scratch`, and returns its file.
pub fn packaged_crate(release: &Release, scratch: &Path) -> Result<PathBuf> {
    let name = format!("{}.crate", release.stem());
    let file = release.out.join(&name);
    // The install below is the verification.
    let mut cargo = release.project.cargo();
    cargo.args(["package", "--package", "eigendrift", "--no-verify", "--allow-dirty", "--target-dir"]);
    cargo.arg(scratch).run()?;
    fs::copy(scratch.join("package").join(name), &file)
        .with_context(|| format!("cannot write {}", file.display()))?;

    Command::new("tar").arg("-xzf").arg(&file).current_dir(scratch).run()?;
    install(release, scratch, &["--locked", "--path", &release.stem()])?;
    // Its tests may include only files that it holds.
    let mut check = release.project.cargo();
    check.current_dir(scratch.join(release.stem())).args(["check", "--release", "--locked", "--all-targets"]);
    check.arg("--target-dir").arg(release.clean_target()?).run()?;
    fs::remove_dir_all(scratch.join(release.stem()))?;
    try_program(release, scratch)?;
    Ok(file)
}

/// Installs the checkout's last commit as if from a remote repository, and returns the command that did.
pub fn last_commit(release: &Release, scratch: &Path) -> Result<String> {
    let url = release.url()?;
    install(release, scratch, &["--git", &url, "eigendrift"])?;
    try_program(release, scratch)?;
    Ok(format!("cargo install --git {url} eigendrift"))
}

/// Installs into `scratch`.
fn install(release: &Release, scratch: &Path, source: &[&str]) -> Result<()> {
    let target = release.clean_target()?;
    let mut cargo = release.project.cargo();
    cargo.current_dir(scratch).arg("install").args(source).arg("--root").arg(scratch);
    cargo.arg("--target-dir").arg(target).run()
}

/// Runs a model with the program that is installed in `scratch/bin`.
pub fn try_program(release: &Release, scratch: &Path) -> Result<()> {
    let program = || {
        let mut command = Command::new(scratch.join("bin/eigendrift"));
        command.current_dir(scratch);
        command
    };
    let version = program().arg("--version").read()?;
    ensure!(version == format!("eigendrift {}", release.version), "the program calls itself `{version}`");
    program().args(["run", MODEL, "--effort", "quick", "--out", "results"]).run()?;

    let (re, im) = lambda1(&scratch.join("results/result.json"))?;
    let reference = lambda1(&release.project.root.join(format!("tests/reference/{MODEL}.json")))?;
    let error = (re - reference.0).hypot(im - reference.1) / -reference.0;
    ensure!(error < TOLERANCE, "the program found λ1 = {:?}, but the reference is {reference:?}", (re, im));
    Ok(())
}

fn lambda1(file: &Path) -> Result<(f64, f64)> {
    let value = &read_json(file)?["lambda1"];
    value["re"].as_f64().zip(value["im"].as_f64()).with_context(|| format!("{} has no λ1", file.display()))
}
