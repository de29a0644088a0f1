//! When a run's Q came close to the reference.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use num_complex::Complex64;
use serde::Deserialize;

use super::distance::function_error;

/// The real and imaginary part of Q at each of some points.
type Values = Vec<[f64; 2]>;

/// The stationary points of a model's reference, with Q at each.
#[derive(Default)]
pub struct Reference {
    pub points: Vec<Vec<f64>>,
    q: Values,
}

impl Reference {
    pub fn load(root: &Path, model: &str) -> Result<Self> {
        let file = root.join(format!("tests/reference/{model}.csv"));
        let text = fs::read_to_string(&file).with_context(|| format!("cannot read {}", file.display()))?;
        let states = text.split(',').skip(1).position(|name| name == "q_re").context("no column q_re")?;
        let mut reference = Reference::default();
        for row in text.lines().filter_map(|line| line.strip_prefix("stationary,")) {
            let cells: Vec<f64> =
                row.split(',').take(states + 2).map(str::parse).collect::<Result<_, _>>()?;
            let (point, q) = cells.split_last_chunk().context("a row is too short")?;
            reference.points.push(point.to_vec());
            reference.q.push(*q);
        }
        Ok(reference)
    }

    /// The time from which every one of a run's `networks` is within `goal`; infinite if the last is not.
    pub fn seconds_to(&self, goal: f64, networks: &[Snapshot]) -> f64 {
        let good = networks.iter().rev().take_while(|network| error(&network.q, &self.q) <= goal);
        good.last().map_or(f64::INFINITY, |network| network.seconds)
    }
}

/// A network that a run showed, at the reference's points.
#[derive(Deserialize)]
pub struct Snapshot {
    seconds: f64,
    q: Values,
}

/// The relative L2 error after the best complex scale; infinite if a value is not a number.
fn error(found: &Values, truth: &Values) -> f64 {
    let complex = |&[re, im]: &[f64; 2]| Complex64::new(re, im);
    let pairs: Vec<_> = found.iter().map(complex).zip(truth.iter().map(complex)).collect();
    let error = function_error(&pairs, true);
    if error.is_nan() { f64::INFINITY } else { error }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_goal_counts_once_it_is_kept() {
        let reference = Reference { points: Vec::new(), q: vec![[1.0, 0.0], [0.0, 0.0]] };
        // 3i times the truth, plus an orthogonal part.
        let off = |(seconds, by): (f64, f64)| Snapshot { seconds, q: vec![[0.0, 3.0], [3.0 * by, 0.0]] };
        let networks = [(2.0, 0.001), (3.0, 0.1), (4.0, 0.004), (8.0, 0.002)].map(off);
        assert_eq!(reference.seconds_to(0.005, &networks), 4.0);
        assert_eq!(reference.seconds_to(0.0015, &networks), f64::INFINITY);
    }
}
