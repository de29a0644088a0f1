//! The page's tools, which come from npm.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use semver::{Version, VersionReq};

use crate::process::Run;
use crate::project::{Project, read_json, when_changed};

/// npm, with the project's packages installed.
pub struct Npm<'a> {
    project: &'a Project,
    program: PathBuf,
}

impl<'a> Npm<'a> {
    /// Checks Node.js, and runs `npm ci` if that or the lock file has changed since it last did.
    pub fn set_up(project: &'a Project) -> Result<Self> {
        let manifest = read_json(&project.root.join("package.json"))?;
        let range =
            manifest["engines"]["node"].as_str().context("package.json names no versions of Node.js")?;
        let advice = format!("Install Node.js {} from https://nodejs.org, then try again", in_words(range));
        let [node, program] = ["node", "npm"].map(|name| {
            which::which(name).ok().with_context(|| format!("{name} is not on the PATH. {advice}"))
        });
        let (version, program) = (project.command(node?).arg("--version").read()?, program?);
        // On other versions, npm leaves out Vite's native part without an error.
        ensure!(allows(range, &version)?, "the page's tools do not work with Node.js {version}. {advice}");

        let lock =
            fs::read(project.root.join("package-lock.json")).context("cannot read package-lock.json")?;
        when_changed(&project.root.join("node_modules/.stamp"), (lock, version), || {
            project.command(&program).args(["ci", "--no-audit", "--no-fund"]).prepare()
        })?;
        Ok(Npm { project, program })
    }

    /// npm itself, in the top folder.
    pub fn command(&self) -> Command {
        self.project.command(&self.program)
    }

    /// A script of `package.json`.
    pub fn script(&self, name: &str) -> Command {
        let mut command = self.command();
        command.args(["run", name]);
        command
    }

    /// A program of an installed package. A missing one is an error, never a download.
    pub fn exec(&self, name: &str) -> Command {
        let mut command = self.command();
        command.args(["exec", "--offline", "--no", "--", name]);
        command
    }
}

/// Whether npm's `range` holds a `version` such as `v22.13.0`.
fn allows(range: &str, version: &str) -> Result<bool> {
    let release = version.trim_start_matches('v').split('-').next().unwrap_or_default();
    let release = Version::parse(release).with_context(|| format!("`{version}` is no version of Node.js"))?;
    let parts = range.split("||").map(VersionReq::parse).collect::<Result<Vec<_>, _>>()?;
    Ok(parts.iter().any(|part| part.matches(&release)))
}

fn in_words(range: &str) -> String {
    let part = |part: &str| match part.trim().strip_prefix('^') {
        Some(first) => {
            format!("{} from {}", first.split('.').next().unwrap_or(first), first.trim_end_matches(".0"))
        }
        None => format!("or {} or later", part.trim_start_matches([' ', '>', '='])),
    };
    range.split("||").map(part).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stated_versions_are_those_that_every_tool_supports() {
        let root = Project::locate().unwrap().root;
        let (manifest, lock) =
            (read_json(&root.join("package.json")), read_json(&root.join("package-lock.json")));
        let (manifest, lock) = (manifest.unwrap(), lock.unwrap());
        let own = manifest["engines"]["node"].as_str().unwrap();
        let tools = lock["packages"].as_object().unwrap().iter().filter(|(path, _)| !path.is_empty());
        let ranges: Vec<&str> = tools.filter_map(|(_, tool)| tool["engines"]["node"].as_str()).collect();
        for version in (18..30).flat_map(|major| (0..25).map(move |minor| format!("v{major}.{minor}.0"))) {
            let is_supported = ranges.iter().all(|range| allows(range, &version).unwrap());
            assert_eq!(allows(own, &version).unwrap(), is_supported, "{version}");
        }
        assert!(!allows(own, "v22.12.0").unwrap() && !allows(own, "v21.7.3").unwrap());
        assert!(fs::read_to_string(root.join("README.md")).unwrap().contains(&in_words(own)));
    }
}
