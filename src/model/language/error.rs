//! What is wrong with a model, where, and what to do about it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::limits;
use super::syntax::Span;
use crate::numeric::order::sort_by;

/// One mistake in a model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ModelError {
    /// The line, counted from 1.
    pub line: usize,
    /// The column, counted from 1 in Unicode characters.
    pub column: usize,
    /// How many characters of that line are at fault. It is 0 only when the mistake has no place in
    /// the text, such as an unknown parameter being set; the line and the column are then 1.
    pub length: usize,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub remedy: String,
    /// Edits that would mend it. Where there are several, the text could mean any of them.
    #[serde(default)]
    pub fixes: Vec<Fix>,
}

/// An edit of a model's text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fix {
    /// What the text will say, for a button.
    pub label: String,
    /// The first character to replace, counted from 0 in Unicode characters of the whole text.
    pub start: usize,
    /// The character after the last one to replace.
    pub end: usize,
    /// What takes their place.
    pub text: String,
}

impl Fix {
    /// The `text` that was found faulty, with this edit made.
    pub fn apply(&self, text: &str) -> String {
        text.chars().take(self.start).chain(self.text.chars()).chain(text.chars().skip(self.end)).collect()
    }
}

/// Every mistake in a model, in the order of the text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct ModelErrors {
    /// The mistakes. There is at least one.
    pub errors: Vec<ModelError>,
}

impl fmt::Display for ModelError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.length > 0 {
            write!(f, "line {}, column {}: ", self.line, self.column)?;
        }
        write!(f, "{}; {}", self.message, self.remedy)
    }
}

impl fmt::Display for ModelErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.errors.iter().map(ModelError::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for ModelError {}
impl std::error::Error for ModelErrors {}

/// A mistake whose place is still a range of bytes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    span: Option<Span>,
    message: String,
    remedy: String,
    /// With their places in bytes too.
    fixes: Vec<Fix>,
}

impl Problem {
    pub fn at(span: Span, message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Problem { span: Some(span), ..Problem::general(message, remedy) }
    }

    pub fn general(message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Problem { span: None, message: message.into(), remedy: remedy.into(), fixes: Vec::new() }
    }

    /// Offers to put `text` in the place of `span`.
    pub fn fix(self, span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        self.labelled_fix(text.trim().to_owned(), span, text)
    }

    pub fn labelled_fix(mut self, label: impl Into<String>, span: Span, text: impl Into<String>) -> Self {
        self.fixes.push(Fix { label: label.into(), start: span.start, end: span.end, text: text.into() });
        self
    }

    /// Offers to end `text` with one more line.
    pub fn fix_by_line(self, text: &str, line: &str) -> Self {
        let end = text.trim_end().len();
        self.labelled_fix(line, Span { start: end, end }, format!("\n{line}"))
    }
}

impl ModelErrors {
    pub(super) fn locate(text: &str, mut problems: Vec<Problem>) -> Self {
        sort_by(&mut problems, Ord::cmp);
        problems.dedup();
        let unlisted = problems.len().saturating_sub(limits::ERRORS);
        problems.truncate(limits::ERRORS);
        if unlisted > 0 {
            problems.push(Problem::general("there are more errors", "correct these ones first"));
        }
        let locate = |Problem { span, message, remedy, mut fixes }| {
            for place in fixes.iter_mut().flat_map(|fix| [&mut fix.start, &mut fix.end]) {
                *place = text[..*place].chars().count();
            }
            let (line, column, length) = span.map_or((1, 1, 0), |span| span.position(text));
            ModelError { line, column, length, message, remedy, fixes }
        };
        ModelErrors { errors: problems.into_iter().map(locate).collect() }
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Comparing costs the product of the lengths, and nobody mistypes a longer name by hand.
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    let allowed = name.chars().count() / 3;
    let name = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
