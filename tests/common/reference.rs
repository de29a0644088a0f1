//! Known answers, and a solution's errors against them.

use std::fs;

use eigendrift::{Solution, Values};
use num_complex::Complex64;
use serde_json::Value;

use super::distance::function_error;

/// A point, or a box as a quadrature, with the functions' true values or integrals there.
pub struct Sample {
    /// Points and their weights.
    pub nodes: Vec<(Vec<f64>, f64)>,
    pub q: Option<Complex64>,
    pub p0: Option<f64>,
    pub p: Option<Complex64>,
}

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Q,
    P0,
    P,
    /// P / P0.
    H,
}

/// What is known of one model.
pub struct Reference {
    /// As in `tests/reference/NAME.json`.
    pub facts: Value,
    pub samples: Vec<Sample>,
}

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/reference");

pub fn read(file: &str) -> Option<String> {
    fs::read_to_string(format!("{FOLDER}/{file}")).ok()
}

/// The models whose λ1 is known, in alphabetical order.
pub fn names() -> Vec<String> {
    let files = fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = files.filter_map(|file| Some(file.strip_suffix(".json")?.into())).collect();
    names.sort();
    names
}

/// The points of `NAME.csv`, if there is one, that are of one kind: `stationary` or `window`.
pub fn points(name: &str, kind: &str) -> Vec<Sample> {
    let Some(table) = read(&format!("{name}.csv")) else { return Vec::new() };
    let states = table.split(',').position(|column| column == "q_re").unwrap() - 1;
    let sample = |line: &str| {
        let cells: Vec<f64> = line.split(',').skip(1).map(|cell| cell.parse().unwrap()).collect();
        let (point, values) = cells.split_at(states);
        let complex = |at: usize| Some(Complex64::new(*values.get(at)?, values[at + 1]));
        Sample {
            nodes: vec![(point.to_vec(), 1.0)],
            q: complex(0),
            p0: values.get(2).copied(),
            p: complex(3),
        }
    };
    table.lines().filter(|line| line.starts_with(kind)).map(sample).collect()
}

/// A row of `NAME-boxes.csv`: a cube's lowest corner, its side, and its integrals of P0 and P.
fn cube(line: &str) -> Sample {
    /// Five-point Gauss–Legendre quadrature on [0, 1].
    const RULE: [(f64, f64); 5] = [
        (0.046910, 0.118463),
        (0.230765, 0.239314),
        (0.5, 0.284446),
        (0.769235, 0.239314),
        (0.953090, 0.118463),
    ];
    let cells: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
    let (corner, &[side, p0, re, im]) = cells.split_last_chunk().unwrap();
    let nodes = corner.iter().fold(vec![(Vec::new(), 1.0)], |nodes, low| {
        let extend = |(point, weight): (Vec<f64>, f64)| {
            RULE.map(|(at, share)| ([&point[..], &[low + side * at]].concat(), weight * side * share))
        };
        nodes.into_iter().flat_map(extend).collect()
    });
    Sample { nodes, q: None, p0: Some(p0), p: Some(Complex64::new(re, im)) }
}

/// The relative L2 error over the samples that know `function`: none if none does, and infinite if the run lacks it.
pub fn error<'a>(
    solution: &Solution,
    samples: impl IntoIterator<Item = &'a Sample>,
    function: Function,
    rescale: bool,
) -> Option<f64> {
    let pick = |q, p0: Option<f64>, p, h| match function {
        Function::Q => q,
        Function::P0 => p0.map(Complex64::from),
        Function::P => p,
        Function::H => h,
    };
    let found = |sample: &Sample| {
        let (points, weights): (Vec<_>, Vec<_>) = sample.nodes.iter().cloned().unzip();
        let term = |(at, weight): (&Values, f64)| Some(pick(Some(at.q), at.p0, at.p, at.h)? * weight);
        solution.fields.evaluate(1, &points).unwrap().iter().zip(weights).map(term).sum::<Option<Complex64>>()
    };
    // The ratio of two integrals is no value of h.
    let ratio = |sample: &Sample| Some(sample.p? / sample.p0?).filter(|_| sample.nodes.len() == 1);
    let known = samples
        .into_iter()
        .filter_map(|sample| Some((sample, pick(sample.q, sample.p0, sample.p, ratio(sample))?)));
    match known.map(|(sample, exact)| Some((found(sample)?, exact))).collect::<Option<Vec<_>>>() {
        Some(pairs) => (!pairs.is_empty()).then(|| function_error(&pairs, rescale)),
        None => Some(f64::INFINITY),
    }
}

impl Reference {
    /// The files of `tests/reference/` with this name, without the points drawn from the window.
    pub fn load(name: &str) -> Self {
        let facts = read(&format!("{name}.json")).unwrap_or_else(|| panic!("{name}.json is missing"));
        let mut samples = points(name, "stationary");
        samples.extend(read(&format!("{name}-boxes.csv")).unwrap_or_default().lines().skip(1).map(cube));
        Reference { facts: serde_json::from_str(&facts).unwrap(), samples }
    }

    /// `lambda1` or `second_harmonic`.
    pub fn eigenvalue(&self, key: &str) -> Complex64 {
        let part = |part: &str| self.facts[key][part].as_f64().unwrap();
        Complex64::new(part("re"), part("im"))
    }

    /// One of the reference's own errors, or zero if it states none.
    pub fn uncertainty(&self, key: &str) -> f64 {
        self.facts[key].as_f64().unwrap_or(0.0)
    }
}
