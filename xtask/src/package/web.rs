//! The two packages for browsers. Their scripts are in `xtask/package/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::Release;
use crate::browser::CHROMIUM;
use crate::npm::Npm;
use crate::process::Run;
use crate::project::read_json;
use crate::site;

const SCRIPTS: &str = "xtask/package";
/// What a new Vite project has. They are installed in the versions that the page asks for.
const TOOLS: [&str; 2] = ["vite", "typescript"];

/// Packs pkg/ for npm, tries it in a project in `scratch`, and returns its file.
pub fn npm_package(release: &Release, scratch: &Path) -> Result<PathBuf> {
    let root = &release.project.root;
    let npm = Npm::set_up(release.project)?;
    let file = release.out.join(format!("{}.tgz", release.stem()));
    // This is `npm pack`, except that pkg/ has been built already.
    npm.script("build:package").run()?;
    npm.command().args(["pack", "--ignore-scripts", "--pack-destination"]).arg(&release.out).run()?;

    for entry in fs::read_dir(root.join(SCRIPTS).join("app"))? {
        let entry = entry?;
        fs::copy(entry.path(), scratch.join(entry.file_name()))?;
    }
    fs::write(scratch.join("package.json"), r#"{ "private": true, "type": "module" }"#)?;
    let versions = &read_json(&root.join("package.json"))?["devDependencies"];
    let mut install = npm.command();
    install.current_dir(scratch).args(["install", "--prefer-offline", "--no-audit", "--no-fund"]).arg(&file);
    for tool in TOOLS {
        let version = versions[tool].as_str().with_context(|| format!("package.json lacks {tool}"))?;
        install.arg(format!("{tool}@{version}"));
    }
    install.run()?;
    script(release, "try-npm.mjs")?.arg(scratch).run()?;
    Ok(file)
}

/// Builds the site from pkg/, zips it, tries the zip, and returns its file.
pub fn archive(release: &Release) -> Result<PathBuf> {
    let file = release.out.join(format!("{}-site.zip", release.stem()));
    site::assemble(release.project)?;
    script(release, "archive.mjs")?.arg(&file).run()?;
    script(release, "try-archive.mjs")?.arg(&file).run()?;
    Ok(file)
}

fn script(release: &Release, name: &str) -> Result<Command> {
    let mut node = release.project.command("node");
    node.env(CHROMIUM.variable, CHROMIUM.find_or_install()?).arg(Path::new(SCRIPTS).join(name));
    Ok(node)
}
