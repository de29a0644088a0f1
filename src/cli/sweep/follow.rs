//! Takes a sweep's values in order, follows their modes, and saves the merged result.

use eigendrift::{Follower, Report, Sweep, SweepPoint};

use super::store::{Start, Store};
use super::value::{Gap, Outcome, Refusal};
use crate::cli::{Failure, terminal};
use crate::native::summary;

/// Computes the values that the folder lacks, and merges them with those that it has.
pub fn compute(store: &Store, Start { gaps, mut is_replacing }: Start) -> Result<(), Failure> {
    let (plan, mut merger) = (&store.plan, Merger::new(store.plan.clone()));
    for (place, &number) in plan.values.iter().enumerate() {
        let value = store.value(number);
        value.announce(place);
        let kept = gaps[place].is_none().then(|| value.keep().ok()).flatten();
        let outcome = kept.map_or_else(|| value.compute(), Ok)?;
        merger.push(&outcome);
        // A sweep that is being replaced stays whole until the new one has a result.
        if is_replacing && outcome.is_ok() {
            store.replace(Some(number))?;
            for (number, refusal) in &merger.refusals {
                store.value(*number).record(refusal)?;
            }
            is_replacing = false;
        }
        if !is_replacing {
            if let (Err(refusal), Some(_)) = (&outcome, &gaps[place]) {
                value.record(refusal)?;
            }
            // Sooner, the files would lose the rows of the kept values that are still to come.
            if gaps[place + 1..].iter().all(Option::is_some) {
                store.write(merger.follower.sweep())?;
            }
        }
    }
    merger.conclude(store)
}

/// Merges the values that the folder has, and fails with the names of the others.
pub fn merge(store: &Store) -> Result<(), Failure> {
    let (plan, gaps) = (&store.plan, store.survey());
    let mut present = plan.clone();
    present.values.clear();
    present.values.extend(plan.values.iter().zip(&gaps).filter(|(_, gap)| gap.is_none()).map(|it| it.0));
    let mut merger = Merger::new(present);
    for (place, &number) in plan.values.iter().enumerate().filter(|(place, _)| gaps[*place].is_none()) {
        let value = store.value(number);
        value.announce(place);
        let vanished = |_: Gap| Failure::Failed(format!("{} changed during the merge", plan.label(number)));
        merger.push(&value.keep().map_err(vanished)?);
    }
    let mut sweep = merger.follower.sweep().clone();
    sweep.values.clone_from(&plan.values);
    if !sweep.points.is_empty() {
        store.write(&sweep)?;
    }
    if sweep.points.len() < plan.values.len() {
        let (count, names) = (plan.values.len(), store.name(&gaps));
        return Err(Failure::Failed(format!(
            "the sweep has only {} of its {count} values\n{names}\nRepeat the command to redo these alone.",
            sweep.points.len()
        )));
    }
    merger.conclude(store)
}

/// A follower that says what it finds, and remembers the values that failed.
struct Merger {
    follower: Follower,
    refusals: Vec<(f64, Refusal)>,
}

impl Merger {
    fn new(plan: Sweep) -> Self {
        Merger { follower: Follower::new(plan), refusals: Vec::new() }
    }

    fn push(&mut self, outcome: &Outcome) {
        let Some((value, _)) = self.follower.due() else { return };
        let label = self.follower.sweep().label(value);
        if let Some(point) = self.follower.push(outcome.as_ref().map_err(|refusal| refusal.cause.clone())) {
            terminal::say(&describe(&label, point, outcome.as_ref().ok().map(|run| &run.report)));
        }
        self.refusals.extend(outcome.as_ref().err().map(|refusal| (value, refusal.clone())));
    }

    fn conclude(&self, store: &Store) -> Result<(), Failure> {
        let sweep = self.follower.sweep();
        let failed = sweep.points.iter().filter(|point| point.failure.is_some());
        let failed: Vec<String> = failed.map(|point| sweep.label(point.value)).collect();
        let count = sweep.points.len();
        if failed.len() == count {
            let cause = sweep.points[0].failure.as_deref().unwrap_or_default();
            let message = format!("no value gave a result. At {}: {cause}", failed[0]);
            let is_bad_input = self.refusals.iter().filter(|(_, it)| it.is_bad_input).count() == count;
            return Err(Failure::new(is_bad_input, message));
        }
        if !failed.is_empty() {
            terminal::say(&format!(
                "\nwarning: {} of {count} values failed: {}",
                failed.len(),
                failed.join(", ")
            ));
        }
        terminal::say(&format!("\nSaved in {}, with digest {}", store.path.display(), sweep.digest));
        Ok(())
    }
}

/// One value's outcome. Its run's own warnings are only named, since they tend to recur at every value.
fn describe(label: &str, point: &SweepPoint, report: Option<&Report>) -> String {
    let mut lines: Vec<String> =
        point.failure.iter().map(|cause| format!("  {label} failed: {cause}")).collect();
    for followed in &point.modes {
        let value = followed.eigenvalue;
        lines.push(format!("  λ{:<3}{}", followed.mode, summary::complex(value.re, value.im, value.error)));
    }
    let mut codes: Vec<&str> = report.iter().flat_map(|it| &it.warnings).map(|it| it.code.as_str()).collect();
    codes.sort_unstable();
    codes.dedup();
    if !codes.is_empty() {
        lines.push(format!("  warning: see {label}/result.json for {}", codes.join(", ")));
    }
    lines.extend(point.warnings.iter().map(|warning| format!("  warning: {warning}")));
    lines.join("\n")
}
