//! From what a user asks for to the settings of a run, or the plan of a sweep.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use serde_json::{Value, json};

use super::{Failure, Source};
use crate::analysis::sweep::{Sweep, SweepError};
use crate::formats::link::Link;
use crate::model::Model;
use crate::solution::{Choices, Effort, Recipe, Settings};

/// Whatever replaces the default settings, or those of a link.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    pub(crate) seed: Option<u32>,
    pub(crate) effort: Option<Effort>,
    pub(crate) preset: Option<String>,
    pub(crate) set: Vec<(String, f64)>,
    pub(crate) modes: Option<usize>,
    pub(crate) isostable: Option<bool>,
    pub(crate) recipe: Option<Recipe>,
    pub(crate) choices: Vec<(String, Value)>,
}

impl Request {
    /// The settings of `source`, with these replacements. A link's limits are checked on the current rayon pool.
    pub fn settings(&self, source: &Source) -> Result<Settings, Failure> {
        let mut settings = source.settings.clone();
        let set: Vec<_> = self.set.iter().map(|(name, value)| (source.spelling(name), *value)).collect();
        let mut seen = BTreeSet::new();
        if let Some((name, _)) = set.iter().find(|(name, _)| !seen.insert(name)) {
            return Err(Failure::BadInput(format!(
                "{} gives `{name}` twice; keep one value",
                source.syntax.set()
            )));
        }
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.effort = self.effort.unwrap_or(settings.effort);
        settings.modes = self.modes.unwrap_or(settings.modes);
        settings.isostable = self.isostable.unwrap_or(settings.isostable);
        settings.recipe = self.recipe.unwrap_or(settings.recipe);
        if let Some(name) = &self.preset {
            settings.set = preset(&source.model(&settings)?, name)?;
        }
        settings.set.extend(set);
        let mut choices = json!(settings.choices);
        if source.is_link {
            // A link's limits hold for the choices that the user does not replace.
            self.choices.iter().for_each(|(name, _)| choices[name] = Value::Null);
            settings.choices = serde_json::from_value(choices.clone()).map_err(Failure::bad_input)?;
            Link::new(source.model(&settings)?.text(), settings.clone()).check_limits().map_err(|error| {
                let (option, all) = (source.syntax.either("--choose", "`choices`"), json!(settings.choices));
                let advice =
                    format!("to run it all the same, give its choices yourself with {option}: {all}");
                Failure::BadInput(format!("{error}\n  help: {advice}"))
            })?;
        }
        for (name, value) in &self.choices {
            check_choice(name, value)
                .map_err(|problem| Failure::BadInput(format!("the choice `{name}`: {problem}")))?;
            choices[name] = value.clone();
        }
        settings.choices = serde_json::from_value(choices).map_err(Failure::bad_input)?;
        Ok(settings)
    }

    /// The plan for `count` values of the parameter `name`, between two `ends`.
    pub fn sweep(
        &self,
        source: &mut Source,
        name: &str,
        ends: [f64; 2],
        count: usize,
    ) -> Result<Sweep, Failure> {
        let name = &source.spelling(name);
        // A link's or a preset's value gives way to the sweep, whereas the user's own contradicts it.
        source.settings.set.remove(name);
        let mut settings = self.settings(source)?;
        if self.set.iter().all(|(given, _)| source.spelling(given) != *name) && self.preset.is_some() {
            settings.set.remove(name);
        }
        let plan =
            Sweep::new(&source.model(&settings)?, &settings, name, ends, count).map_err(
                |error| match error {
                    SweepError::Run(error) => error.into(),
                    _ => {
                        Failure::BadInput(format!("{}: {error}", source.syntax.either("--over", "the sweep")))
                    }
                },
            )?;
        let silence = |&value: &f64| source.silence(&source.model(&plan.settings_at(value)).ok()?);
        // The first value that has noise ends the search.
        match plan.values.iter().try_fold(None, |_, value| silence(value).map(Some)).flatten() {
            Some(advice) => Err(Failure::BadInput(advice)),
            None => Ok(plan),
        }
    }
}

/// Why there is no choice `name`, or why it cannot have this `value`.
pub fn check_choice(name: &str, value: &Value) -> Result<(), String> {
    serde_json::from_value::<Choices>(json!({ name: value })).map(drop).map_err(|error| error.to_string())
}

fn preset(model: &Model, name: &str) -> Result<BTreeMap<String, f64>, Failure> {
    let found = model.presets().iter().find(|preset| preset.name == name);
    found.map(|preset| preset.values.clone()).ok_or_else(|| {
        let names: Vec<&str> = model.presets().iter().map(|preset| preset.name.as_str()).collect();
        let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        Failure::BadInput(format!("the model has no preset `{name}`; it has {known}"))
    })
}
