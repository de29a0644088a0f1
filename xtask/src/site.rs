//! From the sources to `dist/`, the static site.

use std::path::PathBuf;

use anyhow::Result;

use crate::manual;
use crate::npm::Npm;
use crate::process::Run;
use crate::project::Project;
use crate::wasm::{self, Finish};

/// Builds the site and returns its folder.
pub fn build(project: &Project, finish: Finish) -> Result<PathBuf> {
    // First, so that a missing or unfit Node.js is reported before minutes of compiling.
    Npm::set_up(project)?;
    wasm::build(project, finish)?;
    assemble(project)
}

/// The same from the WebAssembly that is in `pkg/`.
pub fn assemble(project: &Project) -> Result<PathBuf> {
    Npm::set_up(project)?.script("build").prepare()?;
    manual::build(project)?;
    Ok(project.root.join("dist"))
}
