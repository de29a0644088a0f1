//! The measurements so far, and the reasons for those that are missing.

use std::collections::BTreeMap;

use serde_json::Value;

/// Why there is no figure.
#[derive(Clone, Debug, PartialEq)]
pub enum Gap {
    NotMeasured,
    Failed(String),
}

pub type Figure = Result<f64, Gap>;

/// What each named part of the benchmark gave in each round.
#[derive(Default)]
pub struct Figures(BTreeMap<String, Vec<Result<Value, String>>>);

impl Figures {
    /// Runs one part. Its failure costs only its own figures.
    pub fn measure(&mut self, part: &str, measure: impl FnOnce() -> anyhow::Result<Value>) {
        eprintln!("  {part}");
        let outcome = measure().map_err(|error| format!("{error:#}"));
        if let Err(why) = &outcome {
            eprintln!("    failed: {why}");
        }
        self.0.entry(part.to_owned()).or_default().push(outcome);
    }

    /// The median over the rounds of the number at the JSON `pointer`. JSON holds an infinity as null.
    pub fn get(&self, part: &str, pointer: &str) -> Figure {
        let mut values = Vec::new();
        for round in self.0.get(part).ok_or(Gap::NotMeasured)? {
            let output = round.as_ref().map_err(|why| Gap::Failed(why.clone()))?;
            values.push(output.pointer(pointer).ok_or(Gap::NotMeasured)?.as_f64().unwrap_or(f64::INFINITY));
        }
        values.sort_by(f64::total_cmp);
        Ok(values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]))
    }

    /// The names of the parts that failed in some round.
    pub fn failures(&self) -> Vec<&str> {
        let failed = self.0.iter().filter(|(_, rounds)| rounds.iter().any(Result::is_err));
        failed.map(|(part, _)| part.as_str()).collect()
    }
}
