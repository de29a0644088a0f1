//! The language as a user meets it: text in, numbers or errors out.

mod derivatives;
mod errors;
mod forms;
mod meaning;
mod reactions;
mod robustness;
mod time;
mod typeset;

use proptest::test_runner::{Config as ProptestConfig, RngSeed};

use crate::model::{Model, State};

fn parse(text: &str) -> Model {
    Model::parse(text).unwrap_or_else(|errors| panic!("{text}\n{errors}"))
}

fn drift_at(model: &Model, point: &[f64]) -> Vec<f64> {
    model.graph.scalar(&model.drift).evaluate(point)
}

/// Checks that two texts have the same states, drift and noise at a point, as far as it has coordinates for them.
fn assert_twins(text: &str, twin: &str, point: &[f64]) {
    let [ours, theirs] = [text, twin].map(parse);
    assert_eq!(State::names(&ours.states), State::names(&theirs.states), "{text}");
    let point = &point[..ours.states.len()];
    let [ours, theirs] = [ours, theirs].map(|it| [drift_at(&it, point), covariance_at(&it, point)].concat());
    let agree = ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() <= 1e-11 * b.abs().max(1.0));
    assert!(agree && ours.len() == theirs.len(), "{text}\n{ours:?}\n{theirs:?}");
}

/// g gᵀ, which is all of the noise that the paths' law depends on.
fn covariance_at(model: &Model, point: &[f64]) -> Vec<f64> {
    let (columns, size) = (noise_at(model, point), point.len());
    (0..size * size).map(|entry| columns.iter().map(|it| it[entry / size] * it[entry % size]).sum()).collect()
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn noise_at(model: &Model, point: &[f64]) -> Vec<Vec<f64>> {
    model.noise.iter().map(|column| model.graph.scalar(column).evaluate(point)).collect()
}
