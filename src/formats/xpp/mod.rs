//! From an XPPAUT `.ode` file to model text.

mod affine;
mod builtin;
mod document;
mod limits;
mod lines;
mod list;
mod lower;
mod options;
mod parser;
mod plan;
mod spelling;
#[cfg(test)]
mod tests;
mod write;

use std::collections::BTreeMap;

use document::Document;
use lines::Line;
use lower::IdleForcing;
use plan::Plan;

use super::translation::fault::{Fault, Notes, locate};
use super::translation::{Translation, noise};
use crate::method::noiseless::swing::Swing;
use crate::model::{Model, ModelErrors};

/// The room that a window must leave for noise on each side of the cycle, in widths of the cycle.
const MARGINS: std::ops::Range<f64> = 0.25..1.5;

impl Translation {
    /// Translates the text of an `.ode` file. `title` names the model unless the file starts with a comment.
    /// `include` gives the text of a file that `#include` names, or the reason why it cannot.
    ///
    /// # Errors
    /// The file has mistakes, or holds what the method cannot treat. The lines are those of the file.
    ///
    /// ```
    /// let file = "par s=0.1\nwiener n\nx'=-x+s*n";
    /// let translation = eigendrift::Translation::from_xppaut("Decay", file, &|_| Err("no files".into()))?;
    /// assert!(translation.text.contains("dx = -x dt + s dW1"));
    /// # Ok::<(), eigendrift::ModelErrors>(())
    /// ```
    pub fn from_xppaut(
        title: &str,
        file: &str,
        include: &dyn Fn(&str) -> Result<String, String>,
    ) -> Result<Translation, ModelErrors> {
        translate(title, file, include).map_err(|faults| locate(file, faults))
    }
}

fn translate(title: &str, file: &str, include: lines::Include<'_>) -> Result<Translation, Vec<Fault>> {
    let mut notes = Notes::default();
    let lines = lines::read(file, include, &mut notes).map_err(|fault| vec![fault])?;
    let document = Document::read(&lines, notes).map_err(|fault| vec![fault])?;
    let (mut plan, mut model) = draft(title, &lines, &document, IdleForcing::LeftOut)?;
    // A stimulus of size 0 stays, so that it can be set, unless it would cost a state.
    if let Ok(kept) = draft(title, &lines, &document, IdleForcing::Kept)
        && kept.1.states.len() == model.states.len()
    {
        (plan, model) = kept;
    }
    let mut swing = Swing::of(&model);
    let written = write::write(title, &lines, &plan, &windows(&plan, &swing)).map_err(|fault| vec![fault])?;
    let (model, mut notes) = (written.parse()?, plan.notes.clone());
    notes.add_of_model(&model, &written);
    let mut switches = noise::switches(&model, &mut swing);
    for (name, value) in &mut switches {
        *value = document.options.value_in_sets(name).unwrap_or(*value);
        if let Some(index) = document.find(name).filter(|_| !model.noise.is_empty()) {
            notes.add(
                document.definitions[index].line,
                format!("a part of the noise is off, because `{name}` is 0"),
            );
        }
    }
    let with_noise = noise::with_noise(&model, &mut swing, &switches);
    Ok(Translation { text: model.text, notes: notes.into_sentences(), switches, with_noise })
}

/// Each stage goes on past its faults, with stand-ins, so that all of them are found at once.
fn draft<'a>(
    title: &str,
    lines: &[Line],
    document: &'a Document,
    idle: IdleForcing,
) -> Result<(Plan<'a>, Model), Vec<Fault>> {
    let mut faults = document.faults.clone();
    let Some(plan) = Plan::new(document, idle, &mut faults) else { return Err(faults) };
    match write::write(title, lines, &plan, &BTreeMap::new())
        .map_err(|it| vec![it])
        .and_then(|text| text.parse())
    {
        Ok(model) if faults.is_empty() => Ok((plan, model)),
        parsed => Err([faults, parsed.err().unwrap_or_default()].concat()),
    }
}

/// The windows of the file's phase plane, if it frames the cycle.
fn windows(plan: &Plan<'_>, swing: &Swing) -> BTreeMap<usize, [f64; 2]> {
    let mut windows = BTreeMap::new();
    for (name, [low, high]) in plan.document.options.plane().into_iter().flatten() {
        let Some(order) = plan.states.iter().position(|&it| Some(it) == plan.document.find(name)) else {
            break;
        };
        let [least, most] = swing.range(order);
        if [least - low, high - most].iter().all(|margin| MARGINS.contains(&(margin / (most - least)))) {
            windows.insert(plan.states[order], [low, high]);
        }
    }
    if swing.is_sustained() && windows.len() == 2 { windows } else { BTreeMap::new() }
}
