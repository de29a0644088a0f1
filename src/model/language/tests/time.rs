//! Equations that mention `t`, against what they are at a late time.

use std::f64::consts::TAU;

use super::{drift_at, parse};
use crate::model::{Boundary, Model};

/// Formulas, each with the speeds of the phases that it needs.
const TIMED: &[(&str, &[f64])] = &[
    ("3*heav(t - 10)", &[]),
    ("heav(t - 10)*heav(20 - t)*x", &[]),
    ("if(t > 5, x, sin(t^2)) + (t < 9)*t", &[]),
    ("1/(1 + exp(x - t)) + tanh(t/3) - 2^(-t)", &[]),
    ("t*exp(-t) + exp(-(t - 4)^2) + sech(t)", &[]),
    ("min(t/10, 1) + max(x, 5 - t/2)*0 + x*t^8/(1 + t^8)", &[]),
    ("(t == 3) + exp(t)/(x + 2*exp(t))", &[]),
    ("x + 1/((1 + exp(-20(t - 50)))*(1 + exp(-5(70 - t))))", &[]),
    ("cos(2*pi*t/24 + x)", &[TAU / 24.0]),
    ("(1 - exp(-t))*sin(3 - 2t)*heav(t - 1)", &[2.0]),
    ("heav(9 - t)*cos(t)", &[]),
    ("cos(2t) + sin(3t)", &[1.0]),
    ("cos(t)*sin(sqrt(2)*t)", &[1.0, std::f64::consts::SQRT_2]),
    ("cos(4t + sin(t))", &[1.0]),
    ("(mod(t, 7) < 5) + mod(t - 1, 3.5) + heav(sin(2*pi*t/7))", &[TAU / 7.0]),
];

#[test]
fn the_model_is_what_the_text_becomes_in_the_long_run() {
    for (formula, speeds) in TIMED {
        let model = parse(&format!("x' = {formula} + xi"));
        assert_eq!(model.states.len(), 1 + speeds.len(), "{formula}");
        assert!(
            model.states[1..]
                .iter()
                .all(|it| it.boundary == Boundary::Periodic && it.window == Some([0.0, TAU]))
        );
        assert!(!model.notes().is_empty(), "{formula}");
        for time in [200.3, 203.9, 211.1] {
            let point: Vec<f64> =
                [0.7].into_iter().chain(speeds.iter().map(|speed| (speed * time) % TAU)).collect();
            let expected =
                [&drift_at(&parse(&format!("t = {time}\nx' = {formula}")), &[0.7])[..], speeds].concat();
            let found = drift_at(&model, &point);
            assert!(
                found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-9),
                "{formula}: {found:?}, {expected:?}"
            );
        }
    }
}

#[test]
fn any_other_time_is_refused_at_its_own_place() {
    for formula in
        ["t", "x*t", "sin(t^2)", "cos(x*t)", "ln(t)", "exp(t)", "t*cos(1)", "(1 - tanh(1/x))*t", "f(t)"]
    {
        let text = format!("f(s) = sqrt(s)\nx' = cos(t) + drive\ndrive = {formula}");
        let errors = Model::parse(&text).expect_err(formula).errors;
        assert!(matches!(&errors[..], [only] if (only.line, only.length) == (3, 1)), "{formula}: {errors:?}");
    }
}

#[test]
fn a_note_gives_the_value_of_a_stimulus() {
    let model = parse("amp = 0.3\nI(t) = amp*heav(t - 5)\nx' = -x + I(t) + xi");
    assert!(
        matches!(model.notes(), [note] if note.line == 3 && note.message.starts_with("`I(t)` is read as 0.3"))
    );
}

#[test]
fn parameters_never_change_the_states() {
    let model = parse("A = 0, w = 2\nx' = -x + A*cos(w*t) + cos(2t)*heav(1 - t) + xi");
    let with = |name: &str, value| model.with_parameters(&[(name.to_owned(), value)].into());
    assert_eq!(drift_at(&with("A", 3.0).unwrap(), &[1.0, 0.0]), [2.0, 2.0]);
    assert!(with("w", 0.0).unwrap_err().to_string().contains("the states would be x, not x, t_phase"));
}
