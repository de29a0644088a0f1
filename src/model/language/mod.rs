//! The `.sde` language. Text becomes tokens, then a syntax tree, then a table of checked names, and
//! last a [`Model`]. Each stage notes what is wrong and carries on, so one reading finds every error.

mod advice;
mod autonomy;
mod builtin;
pub(crate) mod chemistry;
mod edit;
mod elaborate;
mod error;
mod expression;
pub(crate) mod lexer;
pub(crate) mod limits;
mod lines;
mod lower;
mod names;
mod notation;
mod presets;
mod reaction;
mod reduction;
mod statement;
mod states;
mod syntax;
mod system;
#[cfg(test)]
mod tests;
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) mod typeset;
mod units;

use std::collections::BTreeMap;

pub use error::{Fix, ModelError, ModelErrors};

use super::{Model, State};
use error::Problem;
pub(crate) use lexer::canonical;

impl Model {
    /// Reads a model in the `.sde` language. [`decode_text`](crate::decode_text) gives a file's text.
    ///
    /// ```
    /// let model = eigendrift::Model::parse("k = 2\ndx = -k*x dt + dW")?;
    /// assert_eq!(model.states()[0].name, "x");
    /// # Ok::<(), eigendrift::ModelErrors>(())
    /// ```
    ///
    /// # Errors
    /// Everything that is wrong with the text, in the order of its lines.
    pub fn parse(text: &str) -> Result<Model, ModelErrors> {
        read(text, BTreeMap::new())
    }

    /// This model with other values for some parameters. Whatever is defined in terms of them
    /// follows, windows and start points included. [`text`](Model::text) does not change.
    ///
    /// # Errors
    /// A name is not a parameter, or the model makes no sense with these values.
    pub fn with_parameters(&self, values: &BTreeMap<String, f64>) -> Result<Model, ModelErrors> {
        let mut overrides = self.overrides.clone();
        overrides.extend(values.iter().map(|(name, &value)| (lexer::canonical(name), value)));
        let changed = read(&self.text, overrides)?;
        let [before, after] = [self, &changed].map(|model| State::names(&model.states).join(", "));
        if before != after {
            let message = format!("with these values the states would be {after}, not {before}");
            return Err(ModelErrors::locate(
                &self.text,
                vec![Problem::general(message, "write the values in the text")],
            ));
        }
        Ok(changed)
    }
}

/// Whether a translation may define `name` without hiding a word of the language.
pub(crate) fn is_free_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !["t", "dt", "in", "pi", "preset", chemistry::SIZE].contains(&name)
        && !name.starts_with("dW")
        && builtin::function(name).is_none()
}

/// Whether `name` is a built-in function.
pub(crate) fn is_function(name: &str) -> bool {
    builtin::function(name).is_some()
}

/// Whether two texts differ only in comments, spacing and the spelling of numbers and operators.
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) fn same_meaning(one: &str, other: &str) -> bool {
    let tokens = |text| -> Vec<Vec<lexer::Token>> {
        lines::tokenize(text)
            .0
            .into_iter()
            .map(|line| line.into_iter().map(|it| it.token).collect())
            .collect()
    };
    tokens(one) == tokens(other)
}

fn read(text: &str, overrides: BTreeMap<String, f64>) -> Result<Model, ModelErrors> {
    if text.len() > limits::TEXT_BYTES {
        let problem = Problem::general(
            format!("the text has {} bytes, and a model may have {}", text.len(), limits::TEXT_BYTES),
            "check that this is a model file",
        );
        return Err(ModelErrors::locate(text, vec![problem]));
    }
    let mut problems = Vec::new();
    let document = statement::parse(text, &mut problems);
    let names = names::Names::collect(text, &document, &mut problems);
    match elaborate::elaborate(&document, &names, overrides, &mut problems) {
        Some(model) if problems.is_empty() => Ok(model),
        _ => Err(ModelErrors::locate(text, problems)),
    }
}
