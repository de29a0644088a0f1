//! The options that every command which computes shares: the settings of a run, and its threads.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use eigendrift::{Choices, Effort, Link, Model, Recipe, RunError, Settings};
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::Failure;
use super::source::Source;

/// More than any one machine has, so a larger count is a slip.
const MOST_THREADS: i64 = 4096;

#[derive(clap::Args)]
#[group(skip)]
pub struct Options {
    /// Decides every random number [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<u32>,
    /// How hard to try [default: standard]
    #[arg(long, value_parser = effort())]
    effort: Option<Effort>,
    /// Take the parameter values that the model lists under this name
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    /// Give a parameter another value; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, f64)>,
    /// Give a model without noise some that suits the scale of its states
    #[arg(long)]
    add_noise: bool,
    /// How many modes to compute, λ1 among them [default: 1]
    #[arg(long, value_name = "M")]
    modes: Option<usize>,
    /// Also compute the isostable: the slowest real mode, as the amplitude that goes with the phase
    #[arg(long)]
    isostable: bool,
    /// Whose choices to follow [default: automatic]
    #[arg(long, value_parser = named::<Recipe>(["automatic", "paper"]))]
    recipe: Option<Recipe>,
    /// Replace one of the `choices` of result.json; VALUE is JSON or a word; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = choice)]
    choose: Vec<(String, Value)>,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Threads {
    /// How many threads compute; the numbers do not depend on it [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,
}

pub fn named<T: DeserializeOwned + Clone + Send + Sync + 'static>(
    names: impl Into<PossibleValuesParser>,
) -> impl TypedValueParser<Value = T> {
    names.into().try_map(|name| serde_json::from_value(name.into()))
}

pub fn effort() -> impl TypedValueParser<Value = Effort> {
    named(["quick", "standard", "thorough"])
}

fn choice(argument: &str) -> Result<(String, Value), String> {
    let (name, value) = argument.split_once('=').ok_or("write NAME=VALUE, as in time_step=0.001")?;
    let (name, text) = (name.trim().replace('-', "_"), value.trim().replace('−', "-"));
    // A count may be written as 4e5, and a number as .5, neither of which JSON reads that way.
    let value = match text.parse::<f64>() {
        Ok(number) if number.fract() == 0.0 && (0.0..1e15).contains(&number) => Value::from(number as u64),
        Ok(number) if number.is_finite() => Value::from(number),
        _ => serde_json::from_str(&text).unwrap_or(Value::from(text)),
    };
    serde_json::from_value::<Choices>(json!({ &name: value })).map_err(|error| error.to_string())?;
    Ok((name, value))
}

fn preset(model: &Model, name: &str) -> Result<BTreeMap<String, f64>, Failure> {
    let found = model.presets().iter().find(|preset| preset.name == name);
    found.map(|preset| preset.values.clone()).ok_or_else(|| {
        let names: Vec<&str> = model.presets().iter().map(|preset| preset.name.as_str()).collect();
        let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        Failure::BadInput(format!("the model has no preset `{name}`; it has {known}"))
    })
}

pub fn assignment(argument: &str) -> Result<(String, f64), String> {
    let (name, value) = argument.split_once('=').ok_or("write NAME=VALUE, as in D=0.1")?;
    Ok((name.trim().to_owned(), number(value)?))
}

pub fn number(value: &str) -> Result<f64, String> {
    match value.trim().replace('−', "-").parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err(format!("`{value}` is not a finite number such as 0.1 or 2e-3")),
    }
}

impl Options {
    /// The model that `argument` names, with noise if these options add it.
    pub fn source(&self, argument: &OsStr) -> Result<Source, Failure> {
        Source::find(argument)?.with_added_noise(self.add_noise)
    }

    /// The settings of `source`, with whatever these options replace.
    pub fn settings(&self, source: &Source) -> Result<Settings, Failure> {
        let mut settings = source.settings.clone();
        let set: Vec<_> = self.set.iter().map(|(name, value)| (source.spelling(name), *value)).collect();
        let mut seen = BTreeSet::new();
        if let Some((name, _)) = set.iter().find(|(name, _)| !seen.insert(name)) {
            return Err(Failure::BadInput(format!("--set gives `{name}` twice; keep one value")));
        }
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.effort = self.effort.unwrap_or(settings.effort);
        settings.modes = self.modes.unwrap_or(settings.modes);
        settings.isostable |= self.isostable;
        settings.recipe = self.recipe.unwrap_or(settings.recipe);
        if let Some(name) = &self.preset {
            settings.set = preset(&source.model(&settings)?, name)?;
        }
        settings.set.extend(set);
        let mut choices = json!(settings.choices);
        if source.is_link {
            // A link's limits hold for the choices that no option replaces.
            self.choose.iter().for_each(|(name, _)| choices[name] = Value::Null);
            settings.choices = serde_json::from_value(choices.clone()).map_err(Failure::bad_input)?;
            let link = Link::new(source.model(&settings)?.text(), settings.clone());
            self.threads.pool()?.install(|| link.check_limits()).map_err(|error| {
                let advice = "to run it all the same, give its choices yourself with --choose";
                Failure::BadInput(format!("{error}\n  help: {advice}: {}", json!(settings.choices)))
            })?;
        }
        self.choose.iter().for_each(|(name, value)| choices[name] = value.clone());
        settings.choices = serde_json::from_value(choices).map_err(Failure::bad_input)?;
        Ok(settings)
    }
}

impl Threads {
    /// The count that was asked for, if any.
    pub fn count(&self) -> Option<u16> {
        self.threads
    }

    pub fn pool(&self) -> Result<ThreadPool, Failure> {
        ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build()
            .map_err(|error| Failure::Failed(format!("cannot start the threads: {error}; lower --threads")))
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        let message = error.to_string();
        if error.is_bad_input() { Self::BadInput(message) } else { Self::Failed(message) }
    }
}
