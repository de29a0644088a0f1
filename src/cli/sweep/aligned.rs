//! A value's run as its sweep numbers and turns the modes.

use std::path::Path;

use eigendrift::{Fields, Report, SweepPoint};

use super::plan;
use crate::cli::Failure;
use crate::native::folder::SWEEP;

/// The aligned fields of the run in `folder`, and its own number for the sweep's `mode`.
pub fn aligned(
    folder: &Path,
    report: &Report,
    fields: Fields,
    mode: usize,
) -> Result<(Fields, usize), Failure> {
    let refuse = |problem: String| Failure::BadInput(format!("{} {problem}", folder.display()));
    let stranger = || refuse("is no value of a sweep; give --aligned a folder that `sweep` wrote".into());
    let record = folder.join("..").join(SWEEP);
    if !record.is_file() {
        return Err(stranger());
    }
    let sweep = plan::read(&record).map_err(|problem| refuse(format!("is in a folder that {problem}")))?;
    let is_this = |point: &&SweepPoint| {
        point.digest.as_ref() == Some(&report.digest) && sweep.settings_at(point.value) == report.settings
    };
    let point = sweep.points.iter().find(is_this).ok_or_else(stranger)?;
    let followed = point.mode(mode).ok_or_else(|| {
        let present: Vec<String> = point.modes.iter().map(|followed| followed.mode.to_string()).collect();
        refuse(format!("does not have the sweep's mode {mode}, only {}", present.join(", ")))
    })?;
    Ok((point.align(fields), followed.run_mode))
}
