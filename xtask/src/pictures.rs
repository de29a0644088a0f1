//! The pictures that the page and the README show of real runs.

use anyhow::Result;

use crate::browser::CHROMIUM;
use crate::process::Run;
use crate::project::Project;
use crate::wasm::Finish;
use crate::{server, site};

/// Draws these `models`, or without any, them all and the screenshot.
pub fn make(project: &Project, finish: Finish, models: &[String]) -> Result<()> {
    let url = server::in_background(&site::build(project, finish)?)?;
    let mut script = project.command("node");
    script.arg("xtask/pictures.mjs").arg(url).args(models);
    script.env(CHROMIUM.variable, CHROMIUM.find_or_install()?).run()
}
