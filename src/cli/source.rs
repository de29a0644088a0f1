//! The MODEL argument: a file, a gallery name, a link, or a figure that holds one.

use std::ffi::OsStr;
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use eigendrift::{
    Link, LinkError, Model, ModelError, ModelErrors, ModelNote, Recorded, Settings, Translation, decode_text,
    gallery,
};

use super::{Failure, terminal};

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
    pub is_link: bool,
    /// The outcome that a link recorded.
    pub recorded: Option<Recorded>,
    /// Where the text came from, if it was in another language.
    translation: Option<(Language, Translation)>,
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

pub fn gallery_list() -> String {
    gallery::names().collect::<Vec<_>>().join(", ")
}

impl Source {
    /// A file wins over a gallery name. A folder does not, since results are often named after a model.
    pub fn find(argument: &OsStr) -> Result<Source, Failure> {
        let (path, label) = (Path::new(argument), argument.to_string_lossy().into_owned());
        let text = if path.exists() && !path.is_dir() {
            if let Some(link) = link_in_figure(path)? {
                return Ok(Source::of_link(link));
            }
            read(path).map_err(Failure::BadInput)?
        } else if let Some(text) = gallery::text(&label) {
            text.to_owned()
        } else {
            return match Link::decode(&label) {
                Ok(link) => Ok(Source::of_link(link)),
                Err(error) if is_meant_as_link(&label, &error) => Err(Failure::BadInput(error.to_string())),
                Err(_) => Err(Failure::BadInput(format!(
                    "`{label}` is not a file, a link or a gallery model; the gallery has {}",
                    gallery_list()
                ))),
            };
        };
        let source = Source {
            label,
            text,
            settings: Settings::default(),
            is_link: false,
            recorded: None,
            translation: None,
        };
        match Language::of(path, &source.text) {
            Some(language) => source.translated(path, language),
            None => Ok(source.with_notes_said()),
        }
    }

    fn of_link(Link { model, settings, recorded, .. }: Link) -> Source {
        Source { label: "link".to_owned(), text: model, settings, is_link: true, recorded, translation: None }
    }

    fn with_notes_said(self) -> Source {
        for ModelNote { line, message, .. } in Model::parse(&self.text).iter().flat_map(Model::notes) {
            terminal::say(&format!("note: {}, line {line}: {message}", self.label));
        }
        self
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
        translation.notes.iter().for_each(|note| terminal::say(&format!("note: {}, {note}", self.label)));
        let label = format!("{} as `eigendrift convert` prints it", self.label);
        Ok(Source {
            label,
            text: translation.text.clone(),
            translation: Some((language, translation)),
            ..self
        })
    }

    /// Carries out `--add-noise`, if it is `wanted`.
    pub fn with_added_noise(self, wanted: bool) -> Result<Source, Failure> {
        if !wanted {
            return Ok(self);
        }
        let before = self.model(&self.settings)?;
        let prepared = self.translation.as_ref().and_then(|(_, it)| it.with_noise.clone());
        let noisy = prepared.or_else(|| before.text_with_added_noise());
        let noisy = noisy.ok_or_else(|| {
            Failure::BadInput("--add-noise is for models without noise, and this has some".into())
        })?;
        let after = Model::parse(&noisy).map_err(|errors| Failure::BadInput(errors.to_string()))?;
        let changed = after.parameters().iter().filter(|parameter| !before.parameters().contains(parameter));
        let values: Vec<String> = changed.map(|it| format!("{}={}", it.name, it.value)).collect();
        terminal::say(&format!("note: noise is added with {}", values.join(", ")));
        Ok(Source { text: noisy, ..self })
    }

    /// How the model spells the parameter `name`. XPPAUT ignores letter case.
    pub fn spelling(&self, name: &str) -> String {
        let model = self
            .translation
            .as_ref()
            .filter(|it| it.0 == Language::Xppaut)
            .and_then(|_| Model::parse(&self.text).ok());
        let mut names = model.iter().flat_map(Model::parameters).map(|parameter| parameter.name.as_str());
        names.find(|own| own.to_lowercase() == name.to_lowercase()).unwrap_or(name).to_owned()
    }

    /// The text, which may have errors.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn is_latex(&self) -> bool {
        matches!(self.translation, Some((Language::Latex, _)))
    }

    /// What to do about a model that has no noise.
    pub fn silence(&self, model: &Model) -> Option<String> {
        if model.wiener_processes() > 0 {
            return None;
        }
        let none = Translation::default();
        let translation = self.translation.as_ref().map_or(&none, |(_, translation)| translation);
        let each =
            |write: fn(&(String, f64)) -> String| translation.switches.iter().map(write).collect::<Vec<_>>();
        Some(if Model::parse(&self.text).is_ok_and(|written| written.wiener_processes() > 0) {
            "the model has no noise with these values, so it cannot be run; change --set".to_owned()
        } else if translation.switches.is_empty() {
            "the model has no noise, so it cannot be run\n  \
             help: add a term such as `0.1*xi` or `0.1 dW`, or let --add-noise choose some"
                .to_owned()
        } else {
            format!(
                "the model has no noise while {}, so it cannot be run\n  help: turn it on with {}, or with --add-noise",
                each(|(name, _)| format!("`{name}` is 0")).join(" and "),
                each(|(name, value)| format!("--set {name}={value}")).join(" "),
            )
        })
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
    argument.contains("://")
        || (*error != LinkError::NotALink
            && !argument.ends_with(".sde")
            && Language::of(Path::new(argument), "").is_none())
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
        return Err(format!("{} is a saved run, not a model; `eval` and `export` read it", path.display()));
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
