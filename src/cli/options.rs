//! The options that every command which computes shares: the settings of a run, and its threads.

use std::ffi::OsStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use eigendrift::{Effort, Recipe};
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Failure, terminal};
use crate::native::{MOST_THREADS, Request, Source, Syntax, check_choice};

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
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=i64::from(MOST_THREADS)))]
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
    check_choice(&name, &value)?;
    Ok((name, value))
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

/// The model that `argument` names, with its notes said.
pub fn source(argument: &OsStr, add_noise: bool) -> Result<Source, Failure> {
    let said = |mut source: Source| {
        source.notes.drain(..).for_each(|note| terminal::say(&format!("note: {note}")));
        source
    };
    said(Source::find(argument, Syntax::Shell)?).with_added_noise(add_noise).map(said)
}

impl Options {
    /// The model that `argument` names, with noise if these options add it.
    pub fn source(&self, argument: &OsStr) -> Result<Source, Failure> {
        source(argument, self.add_noise)
    }

    pub fn request(&self) -> Request {
        let &Options { seed, effort, modes, recipe, .. } = self;
        let (preset, set, choices) = (self.preset.clone(), self.set.clone(), self.choose.clone());
        Request {
            seed,
            effort,
            preset,
            set,
            modes,
            isostable: self.isostable.then_some(true),
            recipe,
            choices,
        }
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
