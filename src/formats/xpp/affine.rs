//! A formula split into its drift and the factor of each `wiener` variable.

use std::collections::BTreeMap;

use crate::formats::translation::fault::{Outcome, fault};
use crate::formats::translation::formula::Formula;

#[derive(Clone)]
pub struct Affine {
    pub drift: Formula,
    /// By the index of the variable's definition.
    pub noise: BTreeMap<usize, Formula>,
}

impl From<Formula> for Affine {
    fn from(drift: Formula) -> Affine {
        Affine { drift, noise: BTreeMap::new() }
    }
}

impl Affine {
    pub fn parts(&self) -> impl Iterator<Item = &Formula> {
        self.noise.values().chain([&self.drift])
    }

    pub fn map(&self, change: &dyn Fn(Formula) -> Formula) -> Affine {
        let noise = self.noise.iter().map(|(&wiener, factor)| (wiener, change(factor.clone())));
        let mut mapped = Affine::from(change(self.drift.clone()));
        mapped.noise.extend(noise);
        mapped
    }

    /// Combines the two drifts, and the two factors of each variable.
    pub fn zip(&self, other: &Affine, combine: &dyn Fn(Formula, Formula) -> Formula) -> Affine {
        let mut zipped = Affine::from(combine(self.drift.clone(), other.drift.clone()));
        for wiener in self.noise.keys().chain(other.noise.keys()) {
            let factor = |of: &Affine| of.noise.get(wiener).cloned().unwrap_or(Formula::number(0.0));
            zipped.noise.insert(*wiener, combine(factor(self), factor(other)));
        }
        zipped
    }

    /// The formula, which goes into `operation` and so must hold no noise.
    pub fn plain(&self, operation: &str) -> Outcome<Formula> {
        if self.noise.is_empty() {
            return Ok(self.drift.clone());
        }
        let message = format!("`wiener` noise enters nonlinearly, through `{operation}`");
        Err(fault(
            message,
            "white noise can only be scaled and added; filter it through a state of its own first",
        ))
    }

    pub fn join(&self, operator: &'static str, other: &Affine) -> Outcome<Affine> {
        let tidy = |a: Formula, b| a.tidy_join(operator, b);
        Ok(match operator {
            "+" | "-" => self.zip(other, &tidy),
            "*" if self.noise.is_empty() => other.map(&|part| tidy(self.drift.clone(), part)),
            "*" | "/" => {
                let factor = other.plain(operator)?;
                self.map(&|part| tidy(part, factor.clone()))
            }
            "&" | "|" => {
                let (a, b) = (self.plain(operator)?.truth(), other.plain(operator)?.truth());
                if operator == "&" { a.join("*", b) } else { Formula::call("max", vec![a, b]) }.into()
            }
            _ => self.plain(operator)?.join(operator, other.plain(operator)?).into(),
        })
    }
}
