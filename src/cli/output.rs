//! The files that a command writes on request. None replaces another without `--force`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Failure, terminal};
use crate::native::files::{Draft, Fill, refusal};

/// A file that is to be written.
pub struct Output<'a>(pub PathBuf, pub Box<Fill<'a>>);

impl Output<'_> {
    pub fn of_bytes(path: PathBuf, bytes: Vec<u8>) -> Self {
        Output(path, Box::new(move |file| file.write_all(&bytes)))
    }
}

/// Refuses an `output` that is the user's `input`, which may well have the name of a result.
pub fn protect(input: &Path, output: &Path) -> Result<(), Failure> {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(read), Ok(written)) if read == written => Err(Failure::BadInput(format!(
            "the result would replace {}; choose another --out",
            input.display()
        ))),
        _ => Ok(()),
    }
}

/// Refuses to replace a file without `force`.
pub fn check_absent(path: &Path, force: bool) -> Result<(), Failure> {
    if force || !path.exists() {
        return Ok(());
    }
    Err(refusal(path, "exists; choose another place, or replace it with --force"))
}

/// Writes each file whole or not at all. Without `force`, none is written if any exists.
pub fn deliver(files: &[Output<'_>], force: bool) -> Result<(), Failure> {
    files.iter().try_for_each(|Output(path, _)| check_absent(path, force))?;
    for Output(path, contents) in files {
        let written = path.parent().map_or(Ok(()), fs::create_dir_all);
        written
            .and_then(|()| Draft::fill(path, contents)?.publish())
            .map_err(|error| Failure::Failed(format!("cannot write {}: {error}", path.display())))?;
        terminal::say(&format!("Wrote {}", path.display()));
    }
    Ok(())
}
