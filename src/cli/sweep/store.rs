//! A sweep's folder: its plan, a folder for each value, and the merged files, which follow from those.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use eigendrift::Sweep;

use super::plan;
use super::value::{self, Gap, Value};
use crate::cli::destination::Destination;
use crate::cli::{Failure, terminal};
use crate::native::files;
use crate::native::folder::SWEEP;

const PLAN: &str = "plan.json";
const LOCK: &str = "sweep.lock";
const TABLE: &str = "sweep.csv";
const FIGURE: &str = "sweep.svg";

pub struct Store {
    pub path: PathBuf,
    pub plan: Sweep,
    /// Held by whoever may write the plan or the merged files.
    _lock: Option<File>,
}

/// What a command finds in the folder.
pub struct Start {
    /// For each value, why it must be computed, if it must.
    pub gaps: Vec<Option<Gap>>,
    /// Whether the folder still belongs to another sweep, until [`Store::replace`].
    pub is_replacing: bool,
}

impl Start {
    pub fn is_complete(&self) -> bool {
        self.gaps.iter().all(Option::is_none)
    }
}

impl Store {
    /// Starts the sweep of `plan` in `path`, or takes it up again.
    pub fn claim(path: &Path, plan: Sweep, force: bool) -> Result<(Store, Start), Failure> {
        // Nothing here replaces a run in the folder itself.
        Destination::prepare(path, true)?;
        let lock = lock_file(path)?;
        // A file system without locks, as some clusters have, is no reason to stop.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            terminal::say(&format!("Waiting for another eigendrift that is at work in {}", path.display()));
            let _ = lock.lock();
        }
        let store = Store { path: path.to_owned(), plan, _lock: Some(lock) };
        let start = store.start(force)?;
        files::remove_drafts(path, |stem| ["plan", "sweep", "result"].contains(&stem));
        if !start.is_replacing {
            store.write_json(PLAN, &store.plan)?;
        }
        Ok((store, start))
    }

    /// The sweep that `path` records, for computing one of its values.
    pub fn open(path: &Path) -> Result<Store, Failure> {
        let plan = plan::read(&path.join(PLAN))
            .map_err(|problem| Failure::BadInput(format!("{} {problem}", path.display())))?;
        Ok(Store { path: path.to_owned(), plan, _lock: None })
    }

    /// The same for merging, once nobody else is.
    pub fn await_turn(path: &Path) -> Result<Store, Failure> {
        let lock = lock_file(path)?;
        let _ = lock.lock();
        Ok(Store { _lock: Some(lock), ..Store::open(path)? })
    }

    fn start(&self, force: bool) -> Result<Start, Failure> {
        let replacement =
            Start { gaps: vec![Some(Gap::Missing); self.plan.values.len()], is_replacing: true };
        let is_new = [PLAN, SWEEP, TABLE].iter().all(|name| !self.path.join(name).exists());
        if !is_new && let Some(conflict) = self.conflict() {
            let advice = "choose another --out, or replace the sweep with --force";
            let refusal = Failure::BadInput(format!("{} {conflict}; {advice}", self.path.display()));
            return if force { Ok(replacement) } else { Err(refusal) };
        }
        let start = Start { gaps: self.survey(), is_replacing: false };
        if is_new {
            // Whatever is in a value's place is the user's.
            for (&number, gap) in self.plan.values.iter().zip(&start.gaps) {
                let folder = self.value(number).folder;
                if gap.is_some() && folder.exists() {
                    Destination::prepare(&folder, force)?;
                }
            }
        } else if force && start.is_complete() && self.is_merged() {
            return Ok(replacement);
        } else {
            let (kept, count) = (start.gaps.iter().filter(|gap| gap.is_none()).count(), start.gaps.len());
            let summary = format!("Keeping {kept} of {count} values in {}", self.path.display());
            terminal::say(format!("{summary}\n{}", self.name(&start.gaps)).trim_end());
        }
        Ok(start)
    }

    /// Whether the merged files hold every value. Until then the sweep is not finished.
    fn is_merged(&self) -> bool {
        plan::read(&self.path.join(SWEEP)).is_ok_and(|sweep| sweep.points.len() == self.plan.values.len())
    }

    /// The merged record repeats the plan, and stands in for one that was lost.
    fn stored_plan(&self) -> Result<Sweep, String> {
        plan::read(&self.path.join(PLAN))
            .or_else(|problem| plan::read(&self.path.join(SWEEP)).map_err(|_| problem))
    }

    /// Why the folder's sweep is not this one.
    fn conflict(&self) -> Option<String> {
        match self.stored_plan().map(|stored| stored.differences(&self.plan)) {
            Ok(differences) if differences.is_empty() => None,
            Ok(differences) => Some(format!("holds another sweep: {}", differences.join("; "))),
            Err(problem) => Some(problem),
        }
    }

    pub fn value(&self, number: f64) -> Value<'_> {
        Value::new(&self.path, &self.plan, number)
    }

    /// For each value, why it has no outcome, if it has none.
    pub fn survey(&self) -> Vec<Option<Gap>> {
        self.plan.values.iter().map(|&number| self.value(number).load().err()).collect()
    }

    /// A line for each damaged value, and one for the missing ones.
    pub fn name(&self, gaps: &[Option<Gap>]) -> String {
        let (mut lines, mut missing) = (Vec::new(), Vec::new());
        for (&number, gap) in self.plan.values.iter().zip(gaps) {
            match gap {
                Some(Gap::Damaged(how)) => {
                    lines.push(format!("  damaged: {} ({how})", self.plan.label(number)))
                }
                Some(Gap::Missing) => missing.push(self.plan.label(number)),
                None => {}
            }
        }
        if !missing.is_empty() {
            lines.push(format!("  missing: {}", missing.join(", ")));
        }
        lines.join("\n")
    }

    /// Removes the old sweep, but for a value that is already `renewed`, and records the new plan.
    ///
    /// Other files stay. The plan goes last, so that an interrupted removal can be repeated.
    pub fn replace(&self, renewed: Option<f64>) -> Result<(), Failure> {
        let old = self.stored_plan();
        let labels = old.iter().flat_map(|old| old.values.iter().map(|&number| old.label(number)));
        let renewed = renewed.map(|number| self.plan.label(number));
        let labels: Vec<OsString> =
            labels.filter(|label| Some(label) != renewed.as_ref()).map(OsString::from).collect();
        let entries = fs::read_dir(&self.path).into_iter().flatten().flatten();
        entries
            .filter(|entry| labels.contains(&entry.file_name()))
            .for_each(|entry| value::remove(&entry.path()));
        let _ = [TABLE, FIGURE, SWEEP].map(|name| fs::remove_file(self.path.join(name)));
        self.write_json(PLAN, &self.plan)
    }

    /// Writes the merged files. The record comes last, since it marks the sweep as finished.
    pub fn write(&self, sweep: &Sweep) -> Result<(), Failure> {
        files::add(&self.path.join(TABLE), sweep.csv().trim_end())?;
        files::add(&self.path.join(FIGURE), sweep.illustration().to_svg().map_err(unsaved)?.trim_end())?;
        self.write_json(SWEEP, sweep)
    }

    fn write_json(&self, name: &str, sweep: &Sweep) -> Result<(), Failure> {
        files::add(&self.path.join(name), &serde_json::to_string_pretty(sweep).map_err(unsaved)?)
    }
}

fn unsaved(error: impl std::error::Error) -> Failure {
    Failure::Failed(format!("cannot save the sweep: {error}"))
}

fn lock_file(folder: &Path) -> Result<File, Failure> {
    File::create(folder.join(LOCK)).map_err(|error| files::unwritable(folder, &error))
}
