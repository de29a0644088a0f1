//! The checkout that the tasks work on.

use std::env;
use std::ffi::OsStr;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::process::Run;

/// Where the sources are, and where WebAssembly builds are kept.
pub struct Project {
    /// The top folder of the checkout.
    pub root: PathBuf,
    /// The home of the target folders for WebAssembly and for trial installs. Several checkouts may share one.
    pub cache: PathBuf,
}

impl Project {
    /// Finds the checkout that `cargo xtask` was typed in.
    pub fn locate() -> Result<Self> {
        // Read at run time: with a shared target folder, another checkout may have compiled this program.
        let xtask = env::var_os("CARGO_MANIFEST_DIR").context("start this program with `cargo xtask`")?;
        let root = Path::new(&xtask).parent().context("xtask/ has no parent folder")?.to_owned();
        let cache = match env::var_os("EIGENDRIFT_CACHE").filter(|folder| !folder.is_empty()) {
            Some(folder) => std::path::absolute(folder)?,
            None => root.join("target"),
        };
        Ok(Project { root, cache })
    }

    /// A command that runs in the top folder.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.root);
        command
    }

    /// The cargo that started this program, for native builds.
    pub fn cargo(&self) -> Command {
        self.command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
    }

    /// What Cargo knows of the workspace, and of the dependencies for this machine.
    pub fn metadata(&self) -> Result<Value> {
        let text =
            self.cargo().args(["metadata", "--format-version=1", "--filter-platform=host-tuple"]).read()?;
        Ok(serde_json::from_str(&text)?)
    }
}

pub fn read_json(file: &Path) -> Result<Value> {
    let context = || format!("cannot read {}", file.display());
    serde_json::from_slice(&fs::read(file).with_context(context)?).with_context(context)
}

/// Runs `make` unless its last success had the same `inputs`, which the file `stamp` remembers.
pub fn when_changed(stamp: &Path, inputs: impl Hash, make: impl FnOnce() -> Result<()>) -> Result<()> {
    let mut hasher = DefaultHasher::new();
    inputs.hash(&mut hasher);
    let digest = format!("{:016x}\n", hasher.finish());
    if let Ok(recorded) = fs::read_to_string(stamp) {
        if recorded == digest {
            return Ok(());
        }
        // A failure halfway leaves outputs that match neither the old inputs nor the new.
        fs::remove_file(stamp).with_context(|| format!("cannot remove {}", stamp.display()))?;
    }
    make()?;
    fs::write(stamp, digest).with_context(|| format!("cannot write {}", stamp.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_redone_after_a_change_or_a_failure() {
        let folder = tempfile::tempdir().unwrap();
        let stamp = folder.path().join("stamp");
        let runs = |input: &str| {
            let mut ran = false;
            let make = || {
                ran = true;
                Ok(())
            };
            when_changed(&stamp, input, make).unwrap();
            ran
        };
        assert!(runs("old"));
        assert!(!runs("old"));
        assert!(runs("new"));
        assert!(when_changed(&stamp, "newer", || anyhow::bail!("interrupted")).is_err());
        assert!(runs("new"));
    }
}
