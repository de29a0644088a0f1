//! The MODEL argument: a file, a gallery name or a link.

use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use eigendrift::{Link, LinkError, Model, ModelError, ModelErrors, Recorded, Settings, decode_text, gallery};

use super::Failure;

/// More than the longest model in any encoding, so that a recording given by mistake is not read whole.
const FILE_BYTES: u64 = 1 << 20;

/// How many characters of a faulty line are shown on either side of an error's start.
const CONTEXT: usize = 70;

/// A model's text, with whatever came along with it.
pub struct Source {
    /// What to call it in messages.
    label: String,
    text: String,
    /// A link's settings, or the defaults.
    pub settings: Settings,
    /// The outcome that a link recorded.
    pub recorded: Option<Recorded>,
}

pub fn gallery_list() -> String {
    gallery::names().collect::<Vec<_>>().join(", ")
}

impl Source {
    /// A file wins over a gallery name. A folder does not, since results are often named after a model.
    pub fn find(argument: &OsStr) -> Result<Source, Failure> {
        let (path, label) = (Path::new(argument), argument.to_string_lossy().into_owned());
        let text = if path.exists() && !path.is_dir() {
            read(path)?
        } else if let Some(text) = gallery::text(&label) {
            text.to_owned()
        } else {
            return match Link::decode(&label) {
                Ok(Link { model, settings, recorded, .. }) => {
                    Ok(Source { label: "link".to_owned(), text: model, settings, recorded })
                }
                Err(error) if is_meant_as_link(&label, &error) => Err(Failure::BadInput(error.to_string())),
                Err(_) => Err(Failure::BadInput(format!(
                    "`{label}` is not a file, a link or a gallery model; the gallery has {}",
                    gallery_list()
                ))),
            };
        };
        Ok(Source { label, text, settings: Settings::default(), recorded: None })
    }

    /// The model, with the parameter values of `settings`.
    pub fn model(&self, settings: &Settings) -> Result<Model, Failure> {
        let model = Model::parse(&self.text).and_then(|model| model.with_parameters(&settings.set));
        model.map_err(|errors| Failure::BadInput(self.explain(&errors)))
    }

    fn explain(&self, errors: &ModelErrors) -> String {
        let text = self.text.replace("\r\n", "\n").replace('\t', " ");
        let lines: Vec<&str> = text.split(['\n', '\r']).collect();
        let describe = |error: &ModelError| {
            let ModelError { line, column, message, remedy, .. } = error;
            match lines.get(line - 1).filter(|_| error.length > 0) {
                Some(faulty) => {
                    let excerpt = underline(faulty, error);
                    format!("{}:{line}:{column}: {message}\n{excerpt}\n  help: {remedy}", self.label)
                }
                None => format!("{}: {message}\n  help: {remedy}", self.label),
            }
        };
        errors.errors.iter().map(describe).collect::<Vec<_>>().join("\n\nerror: ")
    }
}

/// A missing file such as `v2.sde` starts like a link too.
fn is_meant_as_link(argument: &str, error: &LinkError) -> bool {
    argument.contains("://") || (*error != LinkError::NotALink && !argument.ends_with(".sde"))
}

fn underline(line: &str, error: &ModelError) -> String {
    let indent = CONTEXT.min(error.column - 1);
    let shown: String = line.chars().skip(error.column - 1 - indent).take(indent + CONTEXT).collect();
    let (number, marks) = (error.line, "^".repeat(error.length.min(CONTEXT)));
    format!("{number:>6} | {shown}\n{:>6} | {:indent$}{marks}", "", "")
}

fn read(path: &Path) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Failure::BadInput(format!("cannot read {}: {error}", path.display())))?;
    let text = decode_text(&bytes);
    if bytes.len() as u64 > FILE_BYTES || text.contains('\0') {
        let message = format!("{} is not a model: a model is a short file of plain text", path.display());
        return Err(Failure::BadInput(message));
    }
    Ok(text)
}
