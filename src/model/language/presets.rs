//! From the `preset` lines to named sets of parameter values.

use std::collections::BTreeMap;

use super::elaborate::refusal;
use super::error::Problem;
use super::limits;
use super::lower::Lowering;
use super::names::Names;
use super::syntax::{Document, Name, Statement, Term, TermKind};
use crate::model::{Parameter, Preset};

pub fn presets(
    document: &Document,
    parameters: &[Parameter],
    names: &Names<'_>,
    lowering: &mut Lowering<'_>,
) -> Vec<Preset> {
    let known: Vec<&str> = parameters.iter().map(|parameter| parameter.name.as_str()).collect();
    let mut presets: Vec<Preset> = Vec::new();
    for statement in &document.statements {
        let Statement::Preset { name, values: given } = statement else { continue };
        if presets.len() == limits::PRESETS {
            let message = format!("a model may have at most {} presets", limits::PRESETS);
            lowering.problems.push(Problem::at(name.span, message, "remove some"));
            break;
        }
        if presets.iter().any(|other| other.name == name.text) {
            let message = format!("two presets are called `{}`", name.text);
            lowering.problems.push(Problem::at(name.span, message, "rename one"));
        }
        let mut values = BTreeMap::new();
        for (Name { text, span }, term) in given.iter().take(known.len() + 1) {
            let Some(value) = preset_value(term, names, lowering) else { continue };
            let is_repeated = values.insert(text.clone(), value).is_some();
            let repetition = || [format!("this preset gives `{text}` twice"), "keep one value".to_owned()];
            let fault = refusal(text, value, &known, names).or_else(|| is_repeated.then(repetition));
            lowering.problems.extend(fault.map(|[message, remedy]| Problem::at(*span, message, remedy)));
        }
        presets.push(Preset { name: name.text.clone(), values });
    }
    presets
}

/// A value that followed the parameters would change as the preset was applied.
fn preset_value(term: &Term, names: &Names<'_>, lowering: &mut Lowering<'_>) -> Option<f64> {
    let mut own = None;
    term.walk(&mut |part| {
        if let TermKind::Name(text) | TermKind::Call(Name { text, .. }, _) = &part.kind {
            own = own.or(names.find(text).and(Some(part.span)));
        }
    });
    match own {
        Some(span) => lowering.fail(span, "a preset cannot use the model's own names", "write the number"),
        None => lowering.number(term, "a preset"),
    }
}
