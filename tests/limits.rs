//! Limits, and a short, seeded turn of the fuzzer's inputs.
#![cfg(not(target_arch = "wasm32"))]

#[path = "../examples/fuzz/mutate.rs"]
mod mutate;
#[path = "../examples/fuzz/targets.rs"]
mod targets;

use std::process::Command;

use eigendrift::{Event, Lemma, Link, Model, SavedRun, Settings, SimulationOptions, Stop, Trajectory};
use rand::SeedableRng;
use serde_json::{Value, json};

/// Its decay time is 1.
const MODEL: &str = "dx = -x dt + dW";

fn choosing(choices: &Value) -> Settings {
    serde_json::from_value(json!({ "effort": "quick", "choices": choices })).unwrap()
}

#[test]
fn changed_samples_are_refused_or_sound() {
    const INPUTS: usize = 150;
    for target in targets::TARGETS {
        let mut random = mutate::Random::seed_from_u64(1);
        let accepted = (0..INPUTS).filter(|_| (target.read)(&(target.make)(&mut random), None)).count();
        assert!((INPUTS / 10..INPUTS).contains(&accepted), "{accepted} of kind {}", target.kind);
    }
}

#[test]
fn a_link_may_ask_for_only_so_much() {
    for (choices, what) in [
        (json!({ "forward_paths": 1_000_000, "forward_slices": 1000, "forward_gap": 1000 }), "time steps"),
        (json!({ "backward_paths": u64::MAX, "backward_gap": u64::MAX }), "time steps"),
        (json!({ "time_step": 1e-6, "forward_paths": 1_000_000 }), "time steps"),
        (json!({ "time_step": 0.01, "stationary_gap": 1e4, "stationary_points": 500_000 }), "time steps"),
        (json!({ "boxes": 20_000, "forward_slices": 10_000 }), "stored values"),
        // Only the number of training points, which the link leaves open, takes this beyond the limit.
        (json!({ "boxes": 2100, "forward_slices": 20_000, "backward_slices": 20_000 }), "stored values"),
        (json!({ "reference_points": 2_000_000 }), "reference points"),
        (json!({ "width": 256, "depth": 16, "polish_iterations": 0 }), "weights"),
        (json!({ "adam_iterations": 10_000_000 }), "iterations"),
    ] {
        let refusal = Link::new(MODEL, choosing(&choices)).check_limits().unwrap_err().to_string();
        assert!(refusal.contains(what), "{choices}: {refusal}");
    }
    // Run B of docs/method/paper.md.
    let mut settings = choosing(&json!({
        "time_step": 0.001, "forward_gap": 10, "forward_slices": 5000, "forward_paths": 400_000, "boxes": 1600,
    }));
    (settings.effort, settings.recipe) = (eigendrift::Effort::Standard, eigendrift::Recipe::Paper);
    assert_eq!(
        Link::new(eigendrift::gallery::text("stuart-landau").unwrap(), settings).check_limits(),
        Ok(())
    );
}

#[test]
fn a_flag_may_ask_for_what_a_link_may_not() {
    let link = Link::new(MODEL, choosing(&json!({ "stationary_points": 1_100_000 }))).encode().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let run = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eigendrift"));
        command.args(["run", &link, "--out"]).arg(folder.path()).args(flags).output().unwrap()
    };
    let refused = run(&[]);
    assert_eq!(refused.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("1.10e6 stationary points"));
    assert!(run(&["--choose", "stationary_points=1100000"]).status.success());
}

#[test]
fn no_run_may_ask_for_endless_work() {
    for (choices, name) in [
        (json!({ "time_step": 1e-29 }), "`time_step`"),
        (json!({ "time_step": 1e-9, "stationary_gap": 1e-9 }), "`time_step`"),
        (json!({ "stationary_gap": 1e29 }), "`stationary_gap`"),
        (json!({ "forward_paths": 1_000_000_000, "forward_gap": 1_000_000 }), "`forward_paths`"),
        (json!({ "backward_paths": 1_000_000, "backward_gap": 1_000_000 }), "`backward_paths`"),
    ] {
        let (model, settings) = (Model::parse(MODEL).unwrap(), choosing(&choices));
        let error = eigendrift::run(&model, &settings, &mut |_: Event| {}, &Stop::default()).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(name), "{choices}: {error}");
    }
}

#[test]
fn choices_near_overflow_still_give_the_eigenvalue() {
    let model = Model::parse("dx = (2*y - x) dt + dW\ndy = (-2*x - y) dt + dW2").unwrap();
    for choices in [json!({ "start": [1e29, 0] }), json!({ "window": [[-1e29, 1e29], [0, 1]] })] {
        let outcome = eigendrift::run(&model, &choosing(&choices), &mut |_: Event| {}, &Stop::default());
        let found = outcome.unwrap().report.lambda1;
        assert!((found.re + 1.0).hypot(found.im - 2.0) < 0.01, "{choices}: {found:?}");
    }
}

#[test]
fn a_saved_run_cannot_ask_for_endless_paths() {
    let SavedRun { mut report, fields, .. } =
        SavedRun::from_text(include_str!("stored/saved-1/run.eigendrift")).unwrap();
    (report.lambda1.re, report.modes[0].re) = (-1e-7, -1e-7);
    let (options, stop) = (SimulationOptions::default(), Stop::default());
    let trajectory = Trajectory::simulate(&report, &fields, 1, &options, &stop).err().unwrap();
    assert!(trajectory.to_string().contains("`time_step`"), "{trajectory}");
    let lemma = Lemma::measure(&report, &fields, &stop).unwrap_err();
    assert!(lemma.to_string().contains("`time_step`"), "{lemma}");
}
