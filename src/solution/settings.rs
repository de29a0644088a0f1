//! What a user can ask of a run.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Choices;

/// Everything besides the model's text that decides a run's numbers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Settings {
    /// Every random number derives from this.
    pub seed: u32,
    /// The accuracy aimed at, and the work allowed for it.
    pub effort: Effort,
    /// Parameter values that replace those in the model's text.
    pub set: BTreeMap<String, f64>,
    /// How many modes are computed, λ1 among them.
    pub modes: usize,
    /// Whether the isostable is computed too. It changes no other number.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    pub isostable: bool,
    /// Whose choices fill in for those that are not given.
    pub recipe: Recipe,
    /// Choices that replace the recipe's.
    pub choices: Choices,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            seed: 1,
            effort: Effort::Standard,
            set: BTreeMap::new(),
            modes: 1,
            isostable: false,
            recipe: Recipe::Automatic,
            choices: Choices::default(),
        }
    }
}

/// How hard a run tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Effort {
    /// A first look.
    Quick,
    /// Good enough for a figure.
    Standard,
    /// As accurate as minutes allow.
    Thorough,
}

/// A set of choices for the same five steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Recipe {
    /// The pilot's sketches as observables, several modes in each fit, and the polish.
    Automatic,
    /// As published: a reference box, one damped sine, a plain network and Alternating Adam alone.
    Paper,
}
