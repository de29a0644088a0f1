//! Overriding the pilot, and the paper's recipe.

mod common;

use common::{complex, eigenvalue_error, solve};
use eigendrift::{RunError, Settings, Solution, gallery};
use num_complex::Complex64;
use serde_json::{Value, json};

const EXACT: Complex64 = Complex64::new(-0.100002, 2.0);

fn run(mut settings: Value) -> Result<Solution, RunError> {
    settings["effort"] = "quick".into();
    solve(gallery::text("stuart-landau").unwrap(), &serde_json::from_value::<Settings>(settings).unwrap())
}

#[test]
fn every_recorded_choice_can_be_given_back_changed() {
    let first = run(json!({})).unwrap().report.choices;
    let changed = json!({
        "window": [[-1.8, 1.8], [-1.7, 1.9]], "start": [0.0, 1.0], "scales": [0.8, 0.9], "time_step": 0.02,
        "scheme": "platen", "operator_lag": 0.25,
        "stationary_points": 16384, "stationary_gap": 3.0, "alpha": 0.7, "training_alpha": 0.9, "evenness": 0.3,
        "grid": [50, 60],
        "boxes": 1200, "training_points": 500, "reference_points": 8000,
        "observable": { "box": [[-2.0, 0.0], [-2.0, 2.0]] }, "forward_start": { "normal": [0.1, 0.2] },
        "forward_paths": 32768, "forward_gap": 15, "forward_slices": 50, "forward_window": [12, 48],
        "backward_paths": 256, "backward_gap": 16, "backward_slices": 40, "backward_window": [10, 39],
        "fitted_modes": 2, "forward_data": "boxes", "width": 10, "depth": 3, "shortcut": false, "operator_weight": 0.9,
        "adam_iterations": 50, "polish_iterations": 12, "refine_eigenvalue": false, "aim": 0.001
    });
    for (name, value) in json!(first).as_object().unwrap() {
        assert!(changed.get(name).is_some_and(|new| new != value), "{name}");
    }
    let solution = run(json!({ "choices": changed })).unwrap();
    assert_eq!(json!(solution.report.choices), changed);
    assert_eq!(json!(first).as_object().unwrap().len(), changed.as_object().unwrap().len());
    assert!(eigenvalue_error(solution.report.lambda1, EXACT) < 0.05);
    assert!(solution.fields.evaluate(1, &[[0.0, 1.0]]).unwrap()[0].q.arg().abs() < 1e-4);
}

#[test]
fn the_papers_recipe_finds_the_eigenvalue_with_no_polish() {
    let solution = run(json!({ "recipe": "paper", "choices": { "adam_iterations": 400 } })).unwrap();
    assert_eq!(solution.report.work.polish_iterations, 0);
    assert!(eigenvalue_error(solution.report.lambda1, EXACT) < 0.03);
    // The flow is clockwise, so a quarter turn on from the start, Q is i.
    assert!((solution.fields.evaluate(1, &[[0.0, -1.0]]).unwrap()[0].q - Complex64::I).norm() < 0.15);
}

#[test]
fn a_fit_that_starts_too_early_is_flagged_and_its_error_bar_holds() {
    let early = json!({ "forward_gap": 4, "forward_slices": 40, "forward_window": [1, 40], "adam_iterations": 20,
        "observable": { "box": [[0.0, 2.0], [0.0, 2.0]] } });
    let report = run(json!({ "recipe": "paper", "choices": early })).unwrap().report;
    let codes: Vec<&str> = report.warnings.iter().map(|warning| warning.code.as_str()).collect();
    assert!(
        codes.contains(&"rate-depends-on-window") && codes.contains(&"accuracy-not-reached"),
        "{codes:?}"
    );
    assert!((complex(report.lambda1) - EXACT).norm() < 3.0 * report.lambda1.error);
}

#[test]
fn every_scheme_finds_the_eigenvalue_and_is_recorded() {
    for scheme in ["runge-kutta", "rosenbrock", "platen"] {
        let report = run(json!({ "choices": { "scheme": scheme } })).unwrap().report;
        assert_eq!(json!(report.choices.scheme), scheme);
        assert_eq!(report.choices.tolerance.is_some(), scheme == "rosenbrock");
        assert!(
            (complex(report.lambda1) - EXACT).norm() < 3.0 * report.lambda1.error,
            "{:?}",
            report.lambda1
        );
        assert!(report.lambda1.error < 0.003, "{:?}", report.lambda1);
    }
}

#[test]
fn the_error_bar_includes_the_bias_of_a_chosen_step() {
    for recipe in ["automatic", "paper"] {
        let choices = json!({ "time_step": 0.15, "scheme": "platen", "adam_iterations": 50 });
        let report = run(json!({ "recipe": recipe, "choices": choices })).unwrap().report;
        assert!(
            (complex(report.lambda1) - EXACT).norm() < 3.0 * report.lambda1.error,
            "{:?}",
            report.lambda1
        );
        assert!(
            report.warnings.iter().any(|warning| warning.code == "time-step-bias"),
            "{:?}",
            report.warnings
        );
    }
}

#[test]
fn a_setting_that_cannot_be_meant_is_named() {
    let cases = [
        ("time_step", json!(0.0)),
        ("tolerance", json!(0.5)),
        ("operator_lag", json!(-1.0)),
        ("operator_lag", json!(1e6)),
        ("alpha", json!(1.5)),
        ("start", json!([1.0])),
        ("window", json!([[1.0, -1.0], [0.0, 1.0]])),
        ("forward_window", json!([5, 5000])),
        ("backward_slices", json!(2)),
        ("width", json!(200)),
        ("scales", json!([1e-29, 1.0])),
        ("observable", json!({ "box": [[5.0, 6.0], [5.0, 6.0]] })),
    ];
    for (name, value) in cases {
        let error = run(json!({ "choices": { name: value } })).unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(&format!("`{name}`")), "{error}");
    }
    assert!(run(json!({ "modes": 0 })).unwrap_err().to_string().contains("`modes`"));
}

#[test]
fn a_network_that_learns_a_constant_gives_no_result() {
    let settings = json!({ "effort": "quick", "choices": { "width": 1, "depth": 16, "shortcut": false } });
    let sink = "dx = (-x - 2*y) dt + dW1\ndy = (-y + 2*x) dt + dW2\n";
    // Which of the two happens may depend on the processor's rounding.
    match solve(sink, &serde_json::from_value(settings).unwrap()) {
        Err(error) => assert!(matches!(error, RunError::Failed { .. }), "{error}"),
        Ok(Solution { report, .. }) => assert!(report.errors.q > 0.1, "{:?}", report.lambda1),
    }
}
