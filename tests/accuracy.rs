//! The quick part of `cargo xtask accuracy`: standard effort, on one seed. Every estimate must be honest.

mod common;

use common::score::{Case, Scores};
use common::{linear, settings, solve};
use eigendrift::Effort;

fn scores(name: &str) -> Scores {
    let case = Case::named(name);
    case.score(&solve(&case.text, &settings(Effort::Standard, 1)).unwrap())
}

fn meets_its_limits(name: &str) {
    let scores = scores(name);
    assert!(
        scores.iter().flatten().all(|score| !score.misses() && score.is_honest()),
        "λ1, Q, P0, P and h: {scores:#?}"
    );
}

#[test]
fn oscillation_that_only_noise_sustains() {
    meets_its_limits("spiral-sink");
}

#[test]
fn periodic_states_with_two_close_modes() {
    meets_its_limits("phase-pair");
}

#[test]
fn two_wells_whose_modes_nearly_coincide() {
    meets_its_limits("duffing");
}

#[test]
fn four_states() {
    meets_its_limits("coupled-sinks");
}

#[test]
fn mass_on_reflecting_walls() {
    meets_its_limits("heteroclinic");
}

#[test]
fn twelve_states_in_mixed_units() {
    meets_its_limits(linear::NAME);
}

#[test]
fn a_q_that_is_curved_in_six_states() {
    meets_its_limits("warped-6");
}

#[test]
fn a_relaxation_oscillator() {
    meets_its_limits("vdp-both-025");
}

#[test]
fn a_stiff_chemical_clock() {
    meets_its_limits("oregonator-2");
}

#[test]
fn a_neuron_with_rates_of_zero_over_zero() {
    meets_its_limits("hh-14");
}

#[test]
fn a_cycle_that_keeps_its_phase_for_10_000_radians() {
    meets_its_limits("coherent-cycle");
}

#[test]
fn a_state_a_million_times_faster_than_the_rhythm() {
    meets_its_limits("slaved-cycle");
}

#[test]
fn the_slower_of_two_spirals() {
    meets_its_limits("two-spirals");
}

#[test]
fn very_fast_rotation_beside_slow() {
    meets_its_limits("very-fast-beside-slow");
}

#[test]
fn an_eigenvalue_that_is_decided_in_the_tails() {
    // Q's error lies in a few points of the sample, so one seed cannot judge its estimate. The full table does.
    let [Some(eigenvalue), Some(q), ..] = scores("sink-at-wall") else { panic!("no λ1 or Q") };
    assert!(!eigenvalue.misses() && eigenvalue.is_honest(), "{eigenvalue:?}");
    assert!(q.error.unwrap() < 0.03 && q.estimate < 0.03, "{q:?}");
}

#[test]
fn a_jump_in_the_drift() {
    meets_its_limits("jump-drift");
}

#[test]
fn fractions_that_sum_to_one() {
    meets_its_limits("three-fractions");
}
