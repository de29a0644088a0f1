//! Writing a run's folder. It holds a finished run exactly when it holds `result.json`.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use eigendrift::SavedRun;

use super::Failure;
use super::checkpoint_dir::CheckpointDir;
use crate::native::files::{Draft, Fill, unwritable};
use crate::native::folder::{FIELDS, RESULT, SAVED};

/// A folder that is known to be writable.
pub struct Destination<'a> {
    path: &'a Path,
    force: bool,
}

impl<'a> Destination<'a> {
    /// Finds out now, and not after the computation, whether a run can be saved.
    pub fn prepare(path: &'a Path, force: bool) -> Result<Self, Failure> {
        let destination = Destination { path, force };
        destination.check_vacant()?;
        fs::create_dir_all(path)
            .and_then(|()| Draft::write(&path.join(RESULT), b"{}"))
            .map_err(|error| unwritable(path, &error))?;
        Ok(destination)
    }

    pub fn check_vacant(&self) -> Result<(), Failure> {
        let [result, fields, saved] = [RESULT, FIELDS, SAVED].map(|name| self.path.join(name));
        let problem = if self.path.exists() && !self.path.is_dir() {
            "is a file; give --out a folder"
        } else if result.is_dir() || fields.is_dir() || saved.is_dir() {
            "has a folder in the place of a result file; choose another --out"
        } else if (result.exists() || saved.exists()) && !self.force {
            "holds a finished run; choose another --out, or replace the run with --force"
        } else if fields.exists() && !self.force && !CheckpointDir::exists(self.path) {
            // With checkpoints beside it, it is from a run that was killed while saving.
            "holds a fields.json; choose another --out, or replace the file with --force"
        } else {
            return Ok(());
        };
        Err(Failure::BadInput(format!("{} {problem}", self.path.display())))
    }

    pub fn save(self, run: &SavedRun) -> Result<(), Failure> {
        let failed = |error| self.failure(io::Error::from(error));
        let fields = serde_json::to_string(&run.fields).map_err(failed)? + "\n";
        let result = serde_json::to_string_pretty(&run.report).map_err(failed)?;
        let saved = |file: &mut BufWriter<File>| writeln!(file, "{}", run.to_text());
        self.save_files(&result, &[(FIELDS, &|file| file.write_all(fields.as_bytes())), (SAVED, &saved)])
    }

    /// Saves the text of `result.json`, and the `others` under their names.
    pub fn save_files(self, result: &str, others: &[(&str, &Fill<'_>)]) -> Result<(), Failure> {
        // Another run may have finished here in the meantime.
        self.check_vacant()?;
        self.replace(result, others).map_err(|error| self.failure(error))
    }

    fn failure(&self, error: io::Error) -> Failure {
        Failure::Failed(format!("cannot save the run in {}: {error}", self.path.display()))
    }

    /// An old run stays until the new one is wholly on disk, and its report never meets the new files.
    fn replace(&self, result: &str, others: &[(&str, &Fill<'_>)]) -> io::Result<()> {
        let drafts = others.iter().map(|(name, contents)| Draft::fill(&self.path.join(name), contents));
        let drafts = drafts.collect::<io::Result<Vec<_>>>()?;
        let result = Draft::of_text(&self.path.join(RESULT), result)?;
        for old in [RESULT, FIELDS, SAVED].map(|name| self.path.join(name)).iter().filter(|old| old.exists())
        {
            fs::remove_file(old)?;
        }
        drafts.into_iter().try_for_each(Draft::publish)?;
        result.publish()
    }
}

/// Whether one of a run's own files has this stem.
pub fn is_result_stem(stem: &str) -> bool {
    [RESULT, FIELDS, SAVED].iter().any(|name| name.split('.').next() == Some(stem))
}

/// Removes a run, and its folder unless that holds other files. What cannot be removed stays.
pub fn remove(folder: &Path) {
    let _ = [RESULT, FIELDS, SAVED].map(|name| fs::remove_file(folder.join(name)));
    let _ = fs::remove_dir(folder);
}

/// Where a further file called `name` goes: in the run's folder, or next to its file and named after that.
pub fn beside(run: &Path, name: &str) -> PathBuf {
    if run.is_file() { run.with_extension(name) } else { run.join(name) }
}
