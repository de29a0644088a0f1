//! A run's folder. It holds a finished run exactly when it holds `result.json`. A saved run may stand in for it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use eigendrift::{Fields, Report, SavedRun, SavedRunError};
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::Failure;
use super::checkpoint_dir::CheckpointDir;
use super::files::{Draft, Fill, read_text, refusal, unwritable};

pub const RESULT: &str = "result.json";
const FIELDS: &str = "fields.json";
pub const SAVED: &str = "run.eigendrift";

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

/// The saved run in `folder`, if it has a sound one, whatever the state of its other files.
pub fn saved_run(folder: &Path) -> Option<SavedRun> {
    open(&folder.join(SAVED)).ok()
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

/// The report and the networks in a run's folder or in a saved run.
pub fn load(path: &Path) -> Result<(Report, Fields), Failure> {
    let run = if path.is_file() { open(path) } else { open_folder(path) }?;
    Ok((run.report, run.fields))
}

/// The same with the history, which only a saved run holds. A folder may have lost it.
pub fn load_with_history(path: &Path) -> Result<SavedRun, Failure> {
    if path.is_file() {
        return open(path);
    }
    let (run, saved) = (open_folder(path)?, path.join(SAVED));
    let whole = saved.exists().then(|| open(&saved)).transpose()?;
    // The history of another run must not be drawn as this one's.
    Ok(whole.filter(|whole| whole.report.digest == run.report.digest).unwrap_or(run))
}

fn open(file: &Path) -> Result<SavedRun, Failure> {
    SavedRun::from_text(&read_text(file)?).map_err(|error| match error {
        SavedRunError::Foreign => refusal(file, format!("{error}; give a run's folder, or its {SAVED}")),
        _ => refusal(file, error),
    })
}

fn open_folder(folder: &Path) -> Result<SavedRun, Failure> {
    #[derive(Deserialize)]
    struct Header {
        format: u32,
        recording: Option<IgnoredAny>,
    }
    let (result, saved) = (folder.join(RESULT), folder.join(SAVED));
    if !result.exists() && saved.exists() {
        return open(&saved);
    }
    if !result.exists() && folder.join(super::sweep::RECORD).exists() {
        return Err(refusal(folder, "holds a sweep; give the folder of one of its values"));
    }
    let Header { format, recording } = read(&result)?;
    if recording.is_some() {
        return Err(refusal(
            folder,
            "holds the result of a recording, which has no model; Q at its samples is in phase.csv",
        ));
    }
    SavedRun::check_format(format).map_err(|error| refusal(&result, error))?;
    SavedRun::from_parts(read(&result)?, read(&folder.join(FIELDS))?).map_err(|error| refusal(folder, error))
}

pub fn read<T: DeserializeOwned>(path: &Path) -> Result<T, Failure> {
    if !path.exists() {
        return Err(refusal(path, "is missing; give the whole folder that `eigendrift run --out` wrote"));
    }
    serde_json::from_str(&read_text(path)?)
        .map_err(|error| refusal(path, format!("is damaged ({error}); repeat the run with --force")))
}
