//! The pictures that the page and the README show of real runs.

use std::thread;

use anyhow::Result;

use crate::browser::CHROMIUM;
use crate::process::Run;
use crate::project::Project;
use crate::server::{LOCALHOST, Server};
use crate::site;
use crate::wasm::Finish;

/// Draws these `models`, or without any, them all and the screenshot.
pub fn make(project: &Project, finish: Finish, models: &[String]) -> Result<()> {
    let server = Server::bind(&site::build(project, finish)?, LOCALHOST, 0)?;
    let mut script = project.command("node");
    script.arg("xtask/pictures.mjs").arg(server.url()).args(models);
    thread::spawn(move || server.serve());
    script.env(CHROMIUM.variable, CHROMIUM.find_or_install()?).run()
}
