//! One value of a sweep, in its folder: a run, a recorded failure, or neither.

use std::fs;
use std::path::{Path, PathBuf};

use eigendrift::{Model, Settings, Solution, Sweep};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::cli::checkpoint_dir::CheckpointDir;
use crate::cli::progress::Progress;
use crate::cli::{Failure, checkpoint, destination, terminal};
use crate::native::files;
use crate::native::folder::{self, RESULT, SAVED};

const FAILURE: &str = "failure.json";

/// What the solver made of a value. Trying again would give the same.
pub type Outcome = Result<Solution, Refusal>;

/// Why the solver gave no result, and for what: the contents of `failure.json`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Refusal {
    pub cause: String,
    pub is_bad_input: bool,
    model: String,
    settings: Settings,
}

/// Why a value has no outcome.
#[derive(Clone)]
pub enum Gap {
    Missing,
    Damaged(String),
}

impl From<Failure> for Gap {
    fn from(failure: Failure) -> Self {
        let (Failure::BadInput(message) | Failure::Failed(message)) = failure;
        // The advice after the semicolon is for a run on its own.
        Gap::Damaged(message.rsplit_once("; ").map_or(&*message, |(problem, _)| problem).to_owned())
    }
}

pub struct Value<'a> {
    pub folder: PathBuf,
    plan: &'a Sweep,
    label: String,
    settings: Settings,
}

impl<'a> Value<'a> {
    pub fn new(sweep_folder: &Path, plan: &'a Sweep, number: f64) -> Self {
        let label = plan.label(number);
        Value { folder: sweep_folder.join(&label), plan, label, settings: plan.settings_at(number) }
    }

    /// Heads the output of the value at this `place` in the plan.
    pub fn announce(&self, place: usize) {
        terminal::say(&format!("\n{}, value {} of {}", self.label, place + 1, self.plan.values.len()));
    }

    /// The stored outcome, if it is whole and belongs to the plan.
    pub fn load(&self) -> Result<Outcome, Gap> {
        if self.folder.join(RESULT).exists() {
            // Only the saved run has a checksum, so it vouches for the other files.
            let (report, fields) = folder::load(&self.folder)?;
            let saved = self.folder.join(SAVED);
            if !saved.is_file() {
                return Err(Gap::Damaged(format!("{SAVED} is missing")));
            }
            let sound = folder::load_with_history(&saved)?;
            if report != sound.report || fields != sound.fields {
                return Err(Gap::Damaged(format!("its files disagree with {SAVED}")));
            }
            self.check_origin(&report.model, &report.settings)?;
            Ok(Ok(sound.into()))
        } else if self.folder.join(FAILURE).exists() {
            let refusal: Refusal = folder::read(&self.folder.join(FAILURE))?;
            self.check_origin(&refusal.model, &refusal.settings)?;
            Ok(Err(refusal))
        } else {
            Err(Gap::Missing)
        }
    }

    /// Loads the outcome for good, and clears what a process left that was killed just after saving it.
    pub fn keep(&self) -> Result<Outcome, Gap> {
        let outcome = self.load()?;
        if CheckpointDir::is_open(&self.folder) {
            clear_checkpoints(&self.folder);
        }
        Ok(outcome)
    }

    fn check_origin(&self, model: &str, settings: &Settings) -> Result<(), Gap> {
        if model == self.plan.model && *settings == self.settings {
            return Ok(());
        }
        Err(Gap::Damaged("it was made with another model or other settings".into()))
    }

    /// Computes the value on the current pool. A run is saved, but a refusal is left to [`Self::record`].
    pub fn compute(&self) -> Result<Outcome, Failure> {
        let model = Model::parse(&self.plan.model).map_err(Failure::bad_input)?;
        let forget_failure = |_: &_| drop(fs::remove_file(self.folder.join(FAILURE)));
        match checkpoint::complete(
            &model,
            &self.settings,
            &self.folder,
            true,
            Progress::new(),
            forget_failure,
        )? {
            Ok(run) => Ok(Ok(run.into())),
            Err(error) => Ok(Err(Refusal {
                cause: error.to_string(),
                is_bad_input: error.is_bad_input(),
                model: self.plan.model.clone(),
                settings: self.settings.clone(),
            })),
        }
    }

    /// Stores a refusal in the place of a run.
    pub fn record(&self, refusal: &Refusal) -> Result<(), Failure> {
        remove(&self.folder);
        fs::create_dir_all(&self.folder).map_err(|error| files::unwritable(&self.folder, &error))?;
        files::add(&self.folder.join(FAILURE), &format!("{:#}", json!(refusal)))
    }
}

/// Removes a value's outcome, and its folder unless that holds other files.
pub fn remove(folder: &Path) {
    clear_checkpoints(folder);
    files::remove_drafts(folder, |stem| FAILURE.strip_suffix(".json") == Some(stem));
    let _ = fs::remove_file(folder.join(FAILURE));
    destination::remove(folder);
}

/// Those that a live process is using stay.
fn clear_checkpoints(folder: &Path) {
    if let Ok(mut store) = CheckpointDir::open(folder) {
        let _ = store.clear();
    }
}
