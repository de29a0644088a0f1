//! Reading a run from its folder, or from the saved run that may stand in for that.

use std::path::Path;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::Failure;
use super::files::{read_text, refusal};
use crate::formats::saved::{SavedRun, SavedRunError};
use crate::solution::{Fields, Report};

pub(crate) const RESULT: &str = "result.json";
pub(crate) const FIELDS: &str = "fields.json";
pub(crate) const SAVED: &str = "run.eigendrift";
/// The file that marks a sweep's folder.
pub(crate) const SWEEP: &str = "sweep.json";

/// The saved run in `folder`, if it has a sound one, whatever the state of its other files.
pub(crate) fn saved_run(folder: &Path) -> Option<SavedRun> {
    open(&folder.join(SAVED)).ok()
}

/// The report and the networks in a run's folder or in a saved run.
pub(crate) fn load(path: &Path) -> Result<(Report, Fields), Failure> {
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
    if !result.exists() && folder.join(SWEEP).exists() {
        return Err(refusal(folder, "holds a sweep; give the folder of one of its values"));
    }
    let result_text = text_of(&result)?;
    let Header { format, recording } = parse(&result, &result_text)?;
    if recording.is_some() {
        return Err(refusal(
            folder,
            "holds the result of a recording, which has no model; Q at its samples is in phase.csv",
        ));
    }
    SavedRun::check_format(format).map_err(|error| refusal(&result, error))?;
    let fields = folder.join(FIELDS);
    let (report, text) = (parse(&result, &result_text)?, text_of(&fields)?);
    let run = SavedRun::from_parts(report, parse(&fields, &text)?).map_err(|error| refusal(folder, error))?;
    // The file's own text serves if another version spelt its numbers differently, and ours if it was reformatted.
    let fits = |text: &str| run.report.digest_with(text.trim()) == run.report.digest;
    if !fits(&text) && !serde_json::to_string(&run.fields).is_ok_and(|ours| fits(&ours)) {
        let remedy = if saved.exists() { "give the folder's run.eigendrift" } else { "repeat the run" };
        return Err(refusal(
            &fields,
            format!(
                "does not have the digest in {RESULT}, so one of them was changed or is another run's; {remedy}"
            ),
        ));
    }
    Ok(run)
}

pub(crate) fn read<T: DeserializeOwned>(path: &Path) -> Result<T, Failure> {
    parse(path, &text_of(path)?)
}

fn text_of(path: &Path) -> Result<String, Failure> {
    if !path.exists() {
        return Err(refusal(path, "is missing; give the whole folder that `eigendrift run --out` wrote"));
    }
    read_text(path)
}

fn parse<T: DeserializeOwned>(path: &Path, text: &str) -> Result<T, Failure> {
    serde_json::from_str(text).map_err(|error| refusal(path, format!("is damaged ({error}); repeat the run")))
}
