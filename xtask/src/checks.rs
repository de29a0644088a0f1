//! The linters and the tests.

use anyhow::Result;

use crate::browser::{CHROMIUM, FIREFOX, WEBKIT};
use crate::npm::Npm;
use crate::process::Run;
use crate::project::Project;
use crate::python;
use crate::site;
use crate::toolchain::{self, Toolchain};
use crate::wasm::{self, Finish};

/// The native packages. Each gets a cargo run of its own: in a joint one, xtask's dependencies would change
/// the features of eigendrift's, and all of those would be compiled again.
const PACKAGES: [&str; 2] = ["eigendrift", "xtask"];

/// Runs every linter, with warnings denied.
pub fn lint(project: &Project, finish: Finish) -> Result<()> {
    let npm = Npm::set_up(project)?;
    let toolchain = Toolchain::find_or_install(project)?;

    project.cargo().args(["fmt", "--all", "--check"]).run()?;
    for package in PACKAGES {
        let mut clippy = project.cargo();
        clippy.args(["clippy", "--release", "--all-targets", "--package", package]);
        clippy.args(["--", "-Dwarnings"]).run()?;
    }
    // The library, without and with its unit tests. The command line and the tests in tests/ are native only.
    for profile in ["dev", "test"] {
        let mut clippy = toolchain.cargo(project, "clippy");
        clippy.args(["--lib", "--profile", profile]);
        clippy.args(["--", "-Dwarnings"]).arg(toolchain::checkout_flag(project)).run()?;
    }

    let linter = python::environment(project, "ruff", "requirements-lint.txt")?;
    for task in [&["check"][..], &["format", "--check"]] {
        project
            .command(&linter)
            .args(["-m", "ruff"])
            .args(task)
            .args(["--no-cache", python::SCRIPTS])
            .run()?;
    }

    // The TypeScript is checked against the types of the bindings.
    wasm::build(project, finish)?;
    npm.script("lint").run()?;
    npm.script("typecheck").run()
}

/// Runs the Rust tests, then the browser tests.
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
    let python = python::environment(project, "numpy", "requirements-test.txt")?;

    for package in PACKAGES {
        project.cargo().args(["test", "--release", "--package", package]).env("PYTHON", &python).run()?;
    }
    site::build(project, finish)?;
    browser_tests.run()
}
