//! The release: a crate, a wheel, an npm package and an archive of the site, each tried outside the checkout.

mod python;
mod rust;
mod web;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueEnum};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use tempfile::TempDir;

use crate::process::Run;
use crate::project::{Project, read_json};
use crate::wasm::{self, Finish};

/// What a path may hold and a URL may not.
const NOT_IN_URLS: &AsciiSet = &CONTROLS.add(b' ').add(b'#').add(b'%').add(b'?').add(b'@');

#[derive(Args)]
pub struct Options {
    /// What to make and try [default: all of them]
    parts: Vec<Part>,
    /// The folder for the packages [default: target/packages]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Take pkg/ as it is, and build no WebAssembly
    #[arg(long, conflicts_with = "fast")]
    keep_wasm: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The npm package, in an empty Vite project
    Npm,
    /// The zip of dist/, on a plain web server
    Archive,
    /// The output of `cargo package`, installed with its lock file
    Crate,
    /// The last commit, installed by `cargo install --git` with the newest dependencies
    Git,
    /// The Python wheel, in an empty environment, with the package's tests
    Wheel,
    /// The last commit, installed by pip from its git URL
    PipGit,
}

/// What is being released, and where it goes.
struct Release<'a> {
    project: &'a Project,
    version: String,
    out: PathBuf,
}

impl Release<'_> {
    /// The name that Cargo and npm give their packages, without its ending.
    fn stem(&self) -> String {
        format!("eigendrift-{}", self.version)
    }

    /// The checkout, as if it were a remote repository.
    fn url(&self) -> Result<String> {
        let path = self.project.root.to_str().context("the checkout's path is not UTF-8")?;
        Ok(format!("file://{}", utf8_percent_encode(path, NOT_IN_URLS)))
    }

    /// The folder of compiled dependencies that the installs share, without any build of eigendrift itself. Cargo
    /// judges freshness by relative paths and file times, so it could install an earlier trial's.
    fn clean_target(&self) -> Result<PathBuf> {
        let (target, mut clean) = (self.project.cache.join("install"), self.project.cargo());
        clean.args(["clean", "--release", "--package", "eigendrift", "--package", "eigendrift-python"]);
        clean.arg("--target-dir").arg(&target).run().map(|()| target)
    }
}

/// Makes and tries the parts that `options` ask for.
pub fn run(project: &Project, finish: Finish, options: &Options) -> Result<()> {
    let out = options.out.clone().unwrap_or_else(|| project.root.join("target/packages"));
    fs::create_dir_all(&out).with_context(|| format!("cannot create {}", out.display()))?;
    let release = Release { project, version: version(project)?, out: std::path::absolute(out)? };
    let parts = if options.parts.is_empty() { Part::value_variants() } else { &options.parts };
    if !options.keep_wasm && parts.iter().any(|part| matches!(part, Part::Npm | Part::Archive)) {
        wasm::build(project, finish)?;
    }

    let mut summary = String::new();
    for part in parts {
        let scratch = TempDir::with_prefix("eigendrift-").context("cannot create a temporary folder")?;
        let tried = match part {
            Part::Npm => web::npm_package(&release, scratch.path())?.display().to_string(),
            Part::Archive => web::archive(&release)?.display().to_string(),
            Part::Crate => rust::packaged_crate(&release, scratch.path())?.display().to_string(),
            Part::Git => rust::last_commit(&release, scratch.path())?,
            Part::Wheel => python::wheel(&release, scratch.path())?.display().to_string(),
            Part::PipGit => python::last_commit(&release, scratch.path())?,
        };
        summary += &format!("\n  {tried}");
    }
    println!("\nTried, and working:{summary}");
    Ok(())
}

/// The version, on which the three manifests must agree.
fn version(project: &Project) -> Result<String> {
    let of_crate = |name: &str| {
        let id = project.cargo().args(["pkgid", "--package", name]).read()?;
        anyhow::Ok(id.rsplit(['#', '@']).next().unwrap_or_default().to_owned())
    };
    let (version, python) = (of_crate("eigendrift")?, of_crate("eigendrift-python")?);
    let npm = &read_json(&project.root.join("package.json"))?["version"];
    ensure!(*npm == version, "Cargo.toml has version \"{version}\", but package.json has {npm}");
    ensure!(python == version, "Cargo.toml has version {version}, but python/Cargo.toml has {python}");
    Ok(version)
}
