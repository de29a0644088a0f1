//! Model text that remembers where in the user's file each line came from.

use super::fault::{Fault, Outcome, fault, too_large};
use crate::model::language::limits::TEXT_BYTES;
use crate::model::{Model, ModelError};

#[derive(Clone, Default)]
pub struct Text {
    pub text: String,
    /// For each of its lines, the line of the file, or 0.
    origins: Vec<usize>,
}

impl Text {
    /// Adds a line, unless it is a second empty one in a row.
    pub fn push(&mut self, origin: usize, line: &str) -> Outcome<()> {
        if !line.is_empty() || !(self.text.is_empty() || self.text.ends_with("\n\n")) {
            self.text.extend([&line.replace(char::is_control, " "), "\n"]);
            self.origins.push(origin);
        }
        if self.text.len() > TEXT_BYTES {
            Err(too_large(TEXT_BYTES, "bytes of text").on(origin))
        } else {
            Ok(())
        }
    }

    pub fn origin(&self, line: usize) -> usize {
        self.origins.get(line - 1).copied().unwrap_or(0)
    }

    /// The model, or its errors on the lines of the file.
    pub fn parse(&self) -> Result<Model, Vec<Fault>> {
        let blame = |ModelError { line, length, message, remedy, .. }| {
            fault(message, &remedy).on(if length > 0 { self.origin(line) } else { 0 })
        };
        Model::parse(&self.finished()).map_err(|found| found.errors.into_iter().map(blame).collect())
    }

    pub fn finished(&self) -> String {
        format!("{}\n", self.text.trim_end())
    }
}
