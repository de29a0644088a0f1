//! A model as a user names it: by a file, a gallery name, a link, a figure that holds one, or its text.

use std::ffi::OsStr;
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{Failure, Syntax};
use crate::formats::link::{Link, LinkError, Recorded};
use crate::formats::translation::Translation;
use crate::model::{Model, ModelError, ModelErrors, ModelNote, gallery};
use crate::numeric::text::decode_text;
use crate::solution::Settings;

/// The longest SBML file, so that a recording given by mistake is not read whole.
const FILE_BYTES: u64 = 16 << 20;

/// How many characters of a faulty line are shown on either side of an error's start.
const CONTEXT: usize = 70;

/// A model's text, with whatever came along with it.
pub struct Source {
    /// What to call it in messages.
    label: String,
    text: String,
    /// A link's settings, or the defaults.
    pub settings: Settings,
    /// Whether those settings are a link's, and so may be a stranger's.
    pub(crate) is_link: bool,
    /// The outcome that a link recorded.
    pub recorded: Option<Recorded>,
    /// Where the text came from, if it was in another language.
    translation: Option<(Language, Translation)>,
    /// What was read in a way that may surprise.
    pub notes: Vec<String>,
    pub(super) syntax: Syntax,
}

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Xppaut,
    Sbml,
    Latex,
}

impl Language {
    fn of(path: &Path, text: &str) -> Option<Language> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "ode" | "xpp" => Some(Language::Xppaut),
            "xml" | "sbml" => Some(Language::Sbml),
            "tex" => Some(Language::Latex),
            _ => ["<?xml", "<sbml"]
                .iter()
                .any(|start| text.trim_start().starts_with(start))
                .then_some(Language::Sbml),
        }
    }
}

/// The names of the gallery's models, in words.
pub fn gallery_list() -> String {
    gallery::names().collect::<Vec<_>>().join(", ")
}

impl Source {
    /// A file wins over a gallery name. A folder does not, since results are often named after a model.
    pub fn find(argument: &OsStr, syntax: Syntax) -> Result<Source, Failure> {
        let (path, label) = (Path::new(argument), argument.to_string_lossy().into_owned());
        let text = if path.exists() && !path.is_dir() {
            if let Some(link) = link_in_figure(path)? {
                return Ok(Source::of_link(link, syntax));
            }
            read(path).map_err(Failure::BadInput)?
        } else if let Some(text) = gallery::text(&label) {
            text.to_owned()
        } else {
            return match Link::decode(&label) {
                Ok(link) => Ok(Source::of_link(link, syntax)),
                Err(error) if is_meant_as_link(&label, &error) => Err(Failure::BadInput(error.to_string())),
                Err(_) => Err(Failure::BadInput(format!(
                    "`{label}` is not a file, a link or a gallery model; the gallery has {}",
                    gallery_list()
                ))),
            };
        };
        Source::new(label, text, syntax).understood(path)
    }

    /// The same for an `argument` that may also be the text itself.
    pub fn find_or_parse(argument: &str, syntax: Syntax) -> Result<Source, Failure> {
        let path = Path::new(argument);
        let is_address = argument.split_whitespace().next().is_some_and(|word| word.contains("://"));
        let is_file = path.is_file() || (!argument.contains('\n') && is_named_as_model(argument));
        if is_file
            || is_address
            || Link::decode(argument).is_ok()
            || !argument.trim().contains(['=', ';', '\n'])
        {
            return Source::find(argument.as_ref(), syntax);
        }
        Source::new("model".into(), argument.into(), syntax).understood(Path::new("model"))
    }

    fn new(label: String, text: String, syntax: Syntax) -> Source {
        let (settings, recorded, translation, notes) = Default::default();
        Source { label, text, settings, is_link: false, recorded, translation, notes, syntax }
    }

    fn of_link(Link { model, settings, recorded, .. }: Link, syntax: Syntax) -> Source {
        Source { settings, is_link: true, recorded, ..Source::new("link".into(), model, syntax) }
    }

    /// As model text with its notes, whichever language the file at `path` is in.
    fn understood(self, path: &Path) -> Result<Source, Failure> {
        if let Some(language) = Language::of(path, &self.text) {
            return self.translated(path, language);
        }
        let note =
            |ModelNote { line, message, .. }: &ModelNote| format!("{}, line {line}: {message}", self.label);
        let notes = Model::parse(&self.text).iter().flat_map(Model::notes).map(note).collect();
        Ok(Source { notes, ..self })
    }

    fn translated(self, path: &Path, language: Language) -> Result<Source, Failure> {
        let include = |name: &str| read(&path.with_file_name("").join(name));
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        let translation = match language {
            Language::Xppaut => Translation::from_xppaut(&title, &self.text, &include),
            Language::Sbml => Translation::from_sbml(&title, &self.text),
            Language::Latex => Translation::from_latex(&self.text),
        };
        let translation = translation.map_err(|errors| Failure::BadInput(self.explain(&errors)))?;
        let notes = translation.notes.iter().map(|note| format!("{}, {note}", self.label)).collect();
        let label = format!("{} as `eigendrift convert` prints it", self.label);
        Ok(Source {
            label,
            text: translation.text.clone(),
            translation: Some((language, translation)),
            notes,
            ..self
        })
    }

    /// With noise that suits a model without any, if that is `wanted`.
    pub fn with_added_noise(mut self, wanted: bool) -> Result<Source, Failure> {
        if !wanted {
            return Ok(self);
        }
        let before = self.model(&self.settings)?;
        let prepared = self.translation.as_ref().and_then(|(_, it)| it.with_noise.clone());
        let noisy = prepared.or_else(|| before.text_with_added_noise());
        let noisy = noisy.ok_or_else(|| {
            Failure::BadInput(format!(
                "{} is for models without noise, and this has some",
                self.syntax.add_noise()
            ))
        })?;
        let after = Model::parse(&noisy).map_err(|errors| Failure::BadInput(errors.to_string()))?;
        let changed = after.parameters().iter().filter(|parameter| !before.parameters().contains(parameter));
        let values: Vec<String> = changed.map(|it| format!("{}={}", it.name, it.value)).collect();
        self.notes.push(format!("noise is added with {}", values.join(", ")));
        Ok(Source { text: noisy, ..self })
    }

    /// How the model spells the parameter `name`. XPPAUT ignores letter case.
    pub(crate) fn spelling(&self, name: &str) -> String {
        let model = self
            .translation
            .as_ref()
            .filter(|it| it.0 == Language::Xppaut)
            .and_then(|_| Model::parse(&self.text).ok());
        let mut names = model.iter().flat_map(Model::parameters).map(|parameter| parameter.name.as_str());
        names.find(|own| own.to_lowercase() == name.to_lowercase()).unwrap_or(name).to_owned()
    }

    /// The text, which may have errors.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Whether it was translated from LaTeX.
    pub(crate) fn is_latex(&self) -> bool {
        matches!(self.translation, Some((Language::Latex, _)))
    }

    /// What to do about a model that has no noise.
    pub(crate) fn silence(&self, model: &Model) -> Option<String> {
        if model.wiener_processes() > 0 {
            return None;
        }
        let switches = self.translation.as_ref().map_or(&[][..], |(_, translation)| &translation.switches);
        let (syntax, add_noise) = (self.syntax, self.syntax.add_noise());
        Some(if Model::parse(&self.text).is_ok_and(|written| written.wiener_processes() > 0) {
            format!("the model has no noise with these values, so it cannot be run; change {}", syntax.set())
        } else if switches.is_empty() {
            format!(
                "the model has no noise, so it cannot be run\n  \
                 help: add a term such as `0.1*xi` or `0.1 dW`, or let {add_noise} choose some"
            )
        } else {
            let off: Vec<String> = switches.iter().map(|(name, _)| format!("`{name}` is 0")).collect();
            format!(
                "the model has no noise while {}, so it cannot be run\n  help: turn it on with {}, or with {add_noise}",
                off.join(" and "),
                syntax.setting(switches),
            )
        })
    }

    /// The model of a run with these `settings`. It must have noise.
    pub fn noisy_model(&self, settings: &Settings) -> Result<Model, Failure> {
        let model = self.model(settings)?;
        self.silence(&model).map_or(Ok(model), |advice| Err(Failure::BadInput(advice)))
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
    argument.contains("://") || (*error != LinkError::NotALink && !is_named_as_model(argument))
}

fn is_named_as_model(argument: &str) -> bool {
    argument.ends_with(".sde") || Language::of(Path::new(argument), "").is_some()
}

fn underline(line: &str, error: &ModelError) -> String {
    let indent = CONTEXT.min(error.column - 1);
    let shown: String = line.chars().skip(error.column - 1 - indent).take(indent + CONTEXT).collect();
    let (number, marks) = (error.line, "^".repeat(error.length.min(CONTEXT)));
    format!("{number:>6} | {shown}\n{:>6} | {:indent$}{marks}", "", "")
}

/// The link in an exported figure. A file of another kind has none.
fn link_in_figure(path: &Path) -> Result<Option<Link>, Failure> {
    if !path.extension().is_some_and(|it| it.eq_ignore_ascii_case("svg") || it.eq_ignore_ascii_case("png")) {
        return Ok(None);
    }
    let refuse = |why: &dyn Display| Failure::BadInput(format!("cannot read {}: {why}", path.display()));
    let link = Link::in_figure(&head(path).map_err(Failure::BadInput)?);
    link.ok_or_else(|| refuse(&"it holds no link; only a figure of a run, as eigendrift exported it, does"))?
        .map(Some)
        .map_err(|error| refuse(&error))
}

/// The file's bytes, up to one more than a model may have.
fn head(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    Ok(bytes)
}

fn read(path: &Path) -> Result<String, String> {
    let bytes = head(path)?;
    let text = decode_text(&bytes);
    if text.starts_with("{\"eigendrift_run\"") {
        return Err(format!(
            "{} is a saved run, not a model; `eval`, `export` and Python's `load` read it",
            path.display()
        ));
    }
    if bytes.len() as u64 > FILE_BYTES || text.contains('\0') {
        return Err(format!(
            "{} is not a model: a model is plain text, of at most {} MB",
            path.display(),
            FILE_BYTES >> 20
        ));
    }
    Ok(text)
}
