//! Changes to a model's text that keep the rest of it as it was typed.

use std::collections::BTreeMap;

use super::names::{Meaning, Names};
use super::statement;
use super::states::Law;
use super::syntax::{Span, Statement};
use crate::model::Model;
use crate::numeric::order::sort_by;

impl Model {
    /// The text with these formulas as the values of some parameters.
    pub(crate) fn text_with_values(&self, values: &BTreeMap<String, String>) -> String {
        let document = statement::parse(&self.text, &mut Vec::new());
        let edit = |statement: &Statement| match statement {
            Statement::Value { name, value, .. } => Some((value.span, values.get(&name.text)?.clone())),
            _ => None,
        };
        edited(&self.text, document.statements.iter().filter_map(edit).collect())
    }

    /// The text with a new Itô noise, times the given factor, at the end of some states' equations. A state that
    /// has no equation of its own is passed over.
    pub(crate) fn text_with_noise(&self, factors: &BTreeMap<String, String>) -> String {
        let document = statement::parse(&self.text, &mut Vec::new());
        let (names, mut edits, mut has_white) =
            (Names::collect(&self.text, &document, &mut Vec::new()), Vec::new(), false);
        for (state, factor) in factors {
            edits.extend(match names.meaning(state) {
                Some(Meaning::State(Law::Differentials(change))) => Some((
                    change.span.after(),
                    format!(" + {factor} {}", self.unused_name(&format!("dW_{state}"))),
                )),
                Some(Meaning::State(Law::Balance([_, right]))) => {
                    has_white |= factor.contains('*');
                    Some((
                        right.span.after(),
                        format!(" + {factor}*{}", self.unused_name(&format!("xi_{state}"))),
                    ))
                }
                _ => None,
            });
        }
        let is_decided = document.statements.iter().any(|it| matches!(it, Statement::Reading { .. }));
        edited(self.text.trim_end(), edits) + if has_white && !is_decided { "\nito\n" } else { "\n" }
    }

    /// `wanted`, made longer if the text has that word.
    pub(crate) fn unused_name(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name) {
            name.push('_');
        }
        name
    }
}

fn edited(text: &str, mut edits: Vec<(Span, String)>) -> String {
    sort_by(&mut edits, |a, b| b.0.cmp(&a.0));
    let mut text = text.to_owned();
    edits.iter().for_each(|(span, new)| text.replace_range(span.start..span.end, new));
    text
}
