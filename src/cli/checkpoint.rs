//! One run, from its settings to its folder, however often it is interrupted.

use std::fs;
use std::path::Path;

use eigendrift::{Model, Monitor, RunError, SavedRun, Settings, Stop, run_with_checkpoints};

use super::checkpoint_dir::CheckpointDir;
use super::destination::Destination;
use super::{Failure, terminal};
use crate::native::{folder, with_history};

/// Computes a run on the current rayon pool, and saves it in `folder`. It carries on from checkpoints there.
///
/// `force` replaces a finished run, and checkpoints of another. `before_saving` sees a run that succeeded.
/// The outer error concerns the folder. The inner one is the method's, and leaves no new folder behind.
pub fn complete(
    model: &Model,
    settings: &Settings,
    folder: &Path,
    force: bool,
    mut monitor: impl Monitor,
    before_saving: impl FnOnce(&SavedRun),
) -> Result<Result<SavedRun, RunError>, Failure> {
    let is_new = !folder.exists();
    // A process that was killed after saving this very run has only left it untidy.
    let saved = (!force && CheckpointDir::is_open(folder)).then(|| folder::saved_run(folder)).flatten();
    let saved = saved.filter(|run| run.report.model == model.text() && run.report.settings == *settings);
    let destination = Destination::prepare(folder, force || saved.is_some())?;
    let mut store = CheckpointDir::open(folder)?;
    // Another run may have finished here while this one waited for the lock.
    destination.check_vacant()?;

    let mut compute = |store: &mut CheckpointDir| {
        with_history(&mut monitor, |both| {
            run_with_checkpoints(model, settings, both, &Stop::default(), store)
        })
    };
    // Checkpoints that remain may be another run's, which only carrying on from them finds out.
    let outcome = match saved.filter(|_| store.is_empty()) {
        Some(run) => {
            terminal::say(&format!("Resuming from {}: the run was finished", folder.display()));
            Ok(run)
        }
        None => match compute(&mut store) {
            Err(RunError::OtherCheckpoints { differences }) if force => {
                terminal::say(&format!("Starting afresh, since {differences}"));
                store.clear().map_err(|error| Failure::Failed(error.to_string()))?;
                compute(&mut store)
            }
            outcome => outcome,
        },
    };
    // A progress bar leaves the terminal.
    drop(monitor);

    match &outcome {
        Ok(run) => {
            before_saving(run);
            destination.save(run).map_err(resumable)?;
        }
        Err(RunError::OtherCheckpoints { differences }) => {
            return Err(Failure::BadInput(format!(
                "{} holds checkpoints of another run: {differences}. Repeat that run's command to finish it, \
                 choose another --out, or start afresh with --force",
                folder.display()
            )));
        }
        Err(RunError::Store { cause }) => return Err(resumable(Failure::Failed(cause.clone()))),
        Err(_) => {}
    }
    // A run that failed would fail again, and its checkpoints would be in the way of other settings.
    if (outcome.is_ok() || store.is_used)
        && let Err(error) = store.clear()
    {
        terminal::say(&format!("warning: {error}"));
    }
    drop(store);
    if is_new && outcome.is_err() {
        let _ = fs::remove_dir(folder);
    }
    Ok(outcome)
}

/// Adds to a failure of the disk that the work is not lost.
fn resumable(failure: Failure) -> Failure {
    match failure {
        Failure::Failed(cause) => {
            Failure::Failed(format!("{cause}. Once that is put right, the same command carries on"))
        }
        bad_input => bad_input,
    }
}
