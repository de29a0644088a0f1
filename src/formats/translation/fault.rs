//! Why a file is refused, and what is said about one that is not.

use super::text::Text;
use crate::model::{Model, ModelError, ModelErrors};

/// Faults listed. Beyond this the text is hardly a model.
pub const MOST_FAULTS: usize = 50;

/// A reason to refuse a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// The line of the file, counted from 1, or 0 while it is not known.
    pub line: usize,
    pub message: String,
    pub remedy: String,
}

pub type Outcome<T> = Result<T, Fault>;

pub fn fault(message: impl Into<String>, remedy: &str) -> Fault {
    Fault { line: 0, message: message.into(), remedy: remedy.to_owned() }
}

/// The model has more than `limit` of `what`.
pub fn too_large(limit: usize, what: &str) -> Fault {
    fault(format!("the model is too large once it is written out: the limit is {limit} {what}"), "reduce it")
}

pub fn physical_lines(text: &str) -> Vec<String> {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").split(['\n', '\r']).map(String::from).collect()
}

/// The faults of `file`, in the order of its lines.
pub fn locate(file: &str, faults: Vec<Fault>) -> ModelErrors {
    let (lines, mut errors) = (physical_lines(file), Vec::<ModelError>::new());
    for Fault { line, message, remedy } in faults {
        let text = line.checked_sub(1).and_then(|index| lines.get(index)).map_or("", |text| text.trim_end());
        let indent = text.chars().take_while(|c| c.is_whitespace()).count();
        let length = text.chars().count() - indent;
        let error =
            ModelError { line: line.max(1), column: indent + 1, length, message, remedy, fixes: Vec::new() };
        if errors.len() < MOST_FAULTS && !errors.contains(&error) {
            errors.insert(errors.partition_point(|other| other.line <= error.line), error);
        }
    }
    ModelErrors { errors }
}

impl Fault {
    /// Blames `line`, unless a definition further in has been blamed already.
    pub fn on(mut self, line: usize) -> Fault {
        if self.line == 0 {
            self.line = line;
        }
        self
    }
}

/// Remarks for the user, each with the lines that it concerns. Line 0 is the whole file.
#[derive(Clone, Default)]
pub struct Notes(Vec<(String, Vec<usize>)>);

impl Notes {
    pub fn add(&mut self, line: usize, message: impl Into<String>) {
        let message = message.into();
        match self.0.iter_mut().find(|note| note.0 == message) {
            Some((_, lines)) => lines.insert(lines.partition_point(|&other| other < line), line),
            None => {
                let place = self.0.partition_point(|note| note.1[0] <= line);
                self.0.insert(place, (message, vec![line]));
            }
        }
    }

    /// Notes what the model says of how it read `text`.
    pub fn add_of_model(&mut self, model: &Model, text: &Text) {
        model.notes().iter().for_each(|note| self.add(text.origin(note.line), &note.message));
    }

    pub fn into_sentences(self) -> Vec<String> {
        let sentence = |(message, mut lines): (String, Vec<usize>)| {
            lines.dedup();
            if lines == [0] {
                return message;
            }
            let numbers: Vec<String> = lines.iter().map(usize::to_string).collect();
            format!("line{} {}: {message}", if lines.len() == 1 { "" } else { "s" }, numbers.join(", "))
        };
        self.0.into_iter().map(sentence).collect()
    }
}
