//! What the whole-pipeline tests share.
#![allow(dead_code, reason = "each test program uses a different part")]

pub mod distance;
pub mod linear;
pub mod reference;
pub mod score;

use eigendrift::{Effort, Eigenvalue, Event, Model, RunError, Settings, Solution, Stop};
use num_complex::Complex64;

pub fn settings(effort: Effort, seed: u32) -> Settings {
    let mut settings = Settings::default();
    (settings.effort, settings.seed) = (effort, seed);
    settings
}

pub fn solve(text: &str, settings: &Settings) -> Result<Solution, RunError> {
    eigendrift::run(&Model::parse(text).unwrap(), settings, &mut |_: Event| {}, &Stop::default())
}

pub fn complex(eigenvalue: Eigenvalue) -> Complex64 {
    Complex64::new(eigenvalue.re, eigenvalue.im)
}

/// |λ − exact| / |Re exact|.
pub fn eigenvalue_error(found: Eigenvalue, exact: Complex64) -> f64 {
    (complex(found) - exact).norm() / -exact.re
}
