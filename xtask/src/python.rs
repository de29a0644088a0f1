//! Python environments of the project's own, and the package as the tests import it.

use std::env::consts::{DLL_EXTENSION, DLL_PREFIX, EXE_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::process::Run;
use crate::project::{Project, when_changed};

/// The library and its bindings. In one run of Cargo they share their dependencies' features, so the library is
/// compiled once.
const PACKAGES: [&str; 4] = ["--package", "eigendrift", "--package", "eigendrift-python"];
const NEEDED: &str = "Python 3.11 or later is needed as `python3`, with its venv module";

/// A program in the environment at `folder`.
pub fn program(folder: &Path, name: &str) -> PathBuf {
    folder.join(if cfg!(windows) { "Scripts" } else { "bin" }).join(name.to_owned() + EXE_SUFFIX)
}

/// Makes an empty environment, and returns its Python.
pub fn empty_environment(project: &Project, folder: &Path) -> Result<PathBuf> {
    let mut probe = project.command("python3");
    let is_recent =
        probe.args(["-c", "import sys; print(sys.version_info >= (3, 11))"]).read().context(NEEDED)?;
    ensure!(is_recent == "True", NEEDED);
    project.command("python3").args(["-m", "venv"]).arg(folder).prepare().context(NEEDED)?;
    Ok(program(folder, "python"))
}

/// Makes the environment `name` in the cache, with the packages that the file `list` pins, and returns its Python.
pub fn environment(project: &Project, name: &str, list: &str) -> Result<PathBuf> {
    let (folder, list) = (project.cache.join(name), project.root.join(list));
    let pins = fs::read_to_string(&list).with_context(|| format!("cannot read {}", list.display()))?;
    when_changed(&folder.join("stamp"), pins, || {
        let mut pip = project.command(empty_environment(project, &folder)?);
        pip.args(["-m", "pip", "install", "--quiet", "--requirement"]).arg(&list).prepare()
    })?;
    Ok(program(&folder, "python"))
}

/// The environment with the linters, the tests' packages and maturin.
pub struct Python<'a> {
    project: &'a Project,
    pub program: PathBuf,
}

impl<'a> Python<'a> {
    pub fn set_up(project: &'a Project) -> Result<Self> {
        Ok(Python { project, program: environment(project, "python", "python/requirements.txt")? })
    }

    /// One of its tools.
    pub fn module(&self, name: &str) -> Command {
        let mut command = self.project.command(&self.program);
        command.args(["-m", name]);
        command
    }

    /// A `task` of Cargo's on the library and its bindings together.
    pub fn cargo(&self, task: &str) -> Command {
        let mut cargo = self.project.cargo();
        cargo.args([task, "--release"]).args(PACKAGES);
        cargo.env("PYO3_PYTHON", &self.program).env("PYO3_BUILD_EXTENSION_MODULE", "1");
        cargo
    }

    /// Builds the package and the native program, and gives pytest with both at hand.
    ///
    /// maturin would compile the library once more, so the module is put in place by hand. `cargo xtask package`
    /// runs the same tests on the real wheel.
    pub fn pytest(&self) -> Result<Command> {
        // With `--tests`, the features are those of `cargo test`.
        self.cargo("build").args(["--lib", "--bins", "--tests"]).prepare()?;
        let built =
            self.project.metadata()?["target_directory"].as_str().map(|it| Path::new(it).join("release"));
        let built = built.context("Cargo names no target folder")?;
        let staged = self.project.root.join("target/python-package");
        let package = staged.join("eigendrift");
        let _ = fs::remove_dir_all(&staged);
        fs::create_dir_all(&package)?;
        for entry in fs::read_dir(self.project.root.join("python/eigendrift"))? {
            let entry = entry?;
            if entry.file_type()?.is_file() {
                fs::copy(entry.path(), package.join(entry.file_name()))?;
            }
        }
        let module = package.join(if cfg!(windows) { "_native.pyd" } else { "_native.abi3.so" });
        fs::copy(built.join(format!("{DLL_PREFIX}_native.{DLL_EXTENSION}")), module)?;

        let mut pytest = self.module("pytest");
        pytest.env("PYTHONPATH", staged).env("EIGENDRIFT", built.join(format!("eigendrift{EXE_SUFFIX}")));
        Ok(pytest)
    }
}
