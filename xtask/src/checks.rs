//! The linters and the tests.

use std::process::Command;
use std::thread;

use anyhow::Result;

use crate::browser::{CHROMIUM, FIREFOX, WEBKIT};
use crate::npm::Npm;
use crate::process::Run;
use crate::project::Project;
use crate::python::Python;
use crate::site;
use crate::toolchain::{self, Toolchain};
use crate::wasm::{self, Finish};

/// xtask gets cargo runs of its own: in a joint one, its dependencies would change the features of eigendrift's, and
/// all of those would be compiled again.
fn on_xtask(project: &Project, task: &str) -> Command {
    let mut cargo = project.cargo();
    cargo.args([task, "--release", "--package", "xtask"]);
    cargo
}

/// Runs every linter, with warnings denied.
pub fn lint(project: &Project, finish: Finish) -> Result<()> {
    let npm = Npm::set_up(project)?;
    let toolchain = Toolchain::find_or_install(project)?;
    let python = Python::set_up(project)?;

    project.cargo().args(["fmt", "--all", "--check"]).run()?;
    for mut clippy in [python.cargo("clippy"), on_xtask(project, "clippy")] {
        clippy.args(["--all-targets", "--", "-Dwarnings"]).run()?;
    }
    // The library, without and with its unit tests. The command line and the tests in tests/ are native only.
    for profile in ["dev", "test"] {
        let mut clippy = toolchain.cargo(project, "clippy");
        clippy.args(["--lib", "--profile", profile]);
        clippy.args(["--", "-Dwarnings"]).arg(toolchain::checkout_flag(project)).run()?;
    }

    for task in [&["check"][..], &["format", "--check"]] {
        python.module("ruff").args(task).arg("--no-cache").run()?;
    }
    python.module("mypy").arg("--cache-dir").arg(project.cache.join("mypy")).run()?;

    // The TypeScript is checked against the types of the bindings.
    wasm::build(project, finish)?;
    npm.script("lint").run()?;
    npm.script("typecheck").run()
}

/// Runs the tests of the Rust code, of the Python package and the manual, and of the page.
pub fn test(project: &Project, finish: Finish) -> Result<()> {
    // Set-up comes first, so that whatever needs the user is reported at once.
    let npm = Npm::set_up(project)?;
    Toolchain::find_or_install(project)?;
    let mut browser_tests = npm.script("test");
    browser_tests.env(CHROMIUM.variable, CHROMIUM.find_or_install()?);
    for (name, browser) in [("Firefox", FIREFOX), ("WebKit", WEBKIT)] {
        match browser.find_or_install() {
            Ok(path) => browser_tests.env(browser.variable, path),
            Err(error) => {
                eprintln!("warning: testing without {name}: {error:#}");
                browser_tests.env_remove(browser.variable)
            }
        };
    }
    let python = Python::set_up(project)?;

    // Linking the WebAssembly leaves cores idle, so the site is built meanwhile.
    thread::scope(|scope| {
        let site = scope.spawn(|| site::build(project, finish));
        // The examples are programs without tests, and clippy checks them.
        for targets in ["--tests", "--doc"] {
            python.cargo("test").arg(targets).run()?;
        }
        on_xtask(project, "test").run()?;
        site.join().expect("building the site does not panic")
    })?;
    python.pytest()?.run()?;
    browser_tests.run()
}
