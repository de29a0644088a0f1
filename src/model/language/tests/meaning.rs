//! What correct models mean.

use std::collections::BTreeMap;
use std::f64::consts::{E, PI};

use super::{drift_at, noise_at, parse};
use crate::model::Boundary;

/// Checks each formula's value where `x` is 3.
fn assert_values(cases: &[(&str, f64)]) {
    for &(formula, expected) in cases {
        let value = drift_at(&parse(&format!("dx = ({formula}) dt")), &[3.0])[0];
        assert!((value - expected).abs() <= 1e-13 * expected.abs(), "{formula} is {value}, not {expected}");
    }
}

fn set(name: &str, value: f64) -> BTreeMap<String, f64> {
    [(name.to_owned(), value)].into()
}

#[test]
fn a_whole_model() {
    let model = parse(
        "\n## A ring # of noise\n# more\n\
         dx = (gain(r2)*x + omega*y) dt + sqrt(2*D) dW1\n\
         dy = (gain(r2)*y - omega*x) dt + sqrt(2*D) dW2  # definitions come in any order\n\
         omega = 2 in [0.5, 5]\nD = 1/8\nr2 = x^2 + y^2\ngain(s) = -4*(s - 1)\n\
         x in [-2, 2] reflecting\nx(0) = 1",
    );
    assert_eq!(model.title(), Some("A ring # of noise"));
    assert_eq!(drift_at(&model, &[1.0, 2.0]), [-12.0, -34.0]);
    assert_eq!(noise_at(&model, &[1.0, 2.0]), [[0.5, 0.0], [0.0, 0.5]]);
    let states: Vec<_> =
        model.states().iter().map(|s| (&*s.name, s.line, s.window, s.boundary, s.start)).collect();
    let x = ("x", 4, Some([-2.0, 2.0]), Boundary::Reflecting, Some(1.0));
    assert_eq!(states, [x, ("y", 5, None, Boundary::Open, None)]);
    let parameters: Vec<_> = model.parameters().iter().map(|p| (&*p.name, p.value, p.range)).collect();
    assert_eq!(parameters, [("omega", 2.0, Some([0.5, 5.0])), ("D", 0.125, None)]);
}

#[test]
fn precedence() {
    assert_values(&[
        ("-x^2", -9.0),
        ("2^x^2", 512.0),
        ("2^-x*4", 0.5),
        ("12/x/2", 2.0),
        ("12/x*2", 8.0),
        ("1 - x - 4", -6.0),
        ("1 - -x", 4.0),
        ("1 + x < 2*x", 1.0),
        ("[x + 1]^{2}", 16.0),
        ("1.5e1 + .5 + 2. + 25E-2", 17.75),
    ]);
}

#[test]
fn built_in_functions() {
    let x = 3.0_f64;
    assert_values(&[
        ("pi + e", PI + E),
        ("log(x) + ln(x)", 2.0 * x.ln()),
        ("log2(x)", x.log2()),
        ("log10(x)", x.log10()),
        ("sec(x) + 2*csc(x) + 3*cot(x)", 1.0 / x.cos() + 2.0 / x.sin() + 3.0 / x.tan()),
        ("sech(x) + 2*csch(x) + 3*coth(x)", 1.0 / x.cosh() + 2.0 / x.sinh() + 3.0 / x.tanh()),
        ("asinh(-1e9*x)", (-1e9 * x).asinh()),
        ("acosh(x)", x.acosh()),
        ("atanh(1/x)", (1.0 / x).atanh()),
        ("atan2(x, -1)", x.atan2(-1.0)),
        ("floor(-x/2) + 10*ceil(x/2)", 18.0),
        ("sign(-x) + 10*sign(x - 3) + 100*sign(x)", 99.0),
        ("heav(-x) + 10*heav(x - 3)", 10.0),
        ("mod(-x, 5)", 2.0),
        ("min(5, 4, x) + 10*max(x, 7)", 73.0),
        ("(x <= 3) + 2*(x >= 4) + 4*(x == 3) + 8*(x != 3) + 16*(x > 2) + 32*(x < 3)", 21.0),
        ("if(x > 2, 5, 7) + if(x > 4, 50, 70)", 75.0),
        ("if(0 > 0, 1/0, x)", 3.0),
    ]);
}

#[test]
fn text_pasted_from_a_paper() {
    assert_values(&[
        ("x**2", 9.0),
        ("−2·x²\u{a0}–\u{202f}4×x⁻¹", -18.0 - 4.0 / 3.0),
        ("√(x + 1)⋅π", 2.0 * PI),
        ("(x ≤ 3) + (x ≥ 3) + (x ≠ 3)", 2.0),
        ("1e−2", 0.01),
    ]);
    let model =
        parse("\u{feff}# Itô\r\n\u{b5} = 2\r\n𝜔₁ = 5\rdθ = (\u{3bc} + ω1) dt\u{200b}\r\nθ ∈ [0, 1]\r\n");
    assert_eq!((model.title(), model.states()[0].line), (Some("Itô"), 4));
    assert_eq!(drift_at(&model.with_parameters(&set("\u{b5}", 3.0)).unwrap(), &[0.0]), [8.0]);
}

#[test]
fn the_nearest_definition_wins() {
    let model = parse("e = 5\npi = 3\nsin(x) = 10*x\nf(e) = e + x\ndx = (e + pi + sin(2) + f(100)) dt");
    assert_eq!(drift_at(&model, &[0.5]), [128.5]);
}

#[test]
fn a_differential_multiplies_the_product_before_it() {
    let model = parse("dx = x/4 dt - 2*dt + dt*x^2/2 + 3*(x dt - dW) + x^2 dW");
    assert_eq!(drift_at(&model, &[2.0]), [6.5]);
    assert_eq!(noise_at(&model, &[2.0]), [[1.0]]);
}

#[test]
fn wiener_processes_are_shared_by_name() {
    let model = parse("dx = dW10 + 2 dW2 + 0 dW3\ndy = 3 dW_2 + 4 dW + 5 dWy\ndWee1 = dt");
    let columns = [[0.0, 4.0, 0.0], [2.0, 3.0, 0.0], [0.0, 5.0, 0.0], [1.0, 0.0, 0.0]];
    assert_eq!(noise_at(&model, &[0.0; 3]), columns);
    assert_eq!(drift_at(&model, &[0.0; 3]), [0.0, 0.0, 1.0]);
    assert!(parse("dx = -x dt").noise.is_empty());
}

#[test]
fn a_formula_continues_next_to_an_operator() {
    let model = parse("dx = (1 +\n  x # growth\n\n  - 10\n) dt\n  + 2 dW");
    assert_eq!((drift_at(&model, &[2.0]), noise_at(&model, &[2.0])), (vec![-7.0], vec![vec![2.0]]));
}

#[test]
fn stratonovich_noise_on_a_circle_pulls_inwards() {
    let equations = "dx = -2*y dW + 3*x dW2\ndy = 2*x dW";
    assert_eq!(drift_at(&parse(&format!("ito\n{equations}")), &[1.0, 5.0]), [0.0, 0.0]);
    assert_eq!(drift_at(&parse(&format!("{equations}\nStratonovich")), &[1.0, 5.0]), [-2.0 + 4.5, -10.0]);
}

#[test]
fn everything_follows_a_parameter() {
    let text =
        "a = 1 in [0, 2]\nb = 2*a\nc = a in [0, 9]\ns = 0\ndx = b*c dt + s dW\nx in [-b, b]\nx(0) = a/2";
    let model = parse(text).with_parameters(&set("a", 3.0)).unwrap().with_parameters(&set("s", 7.0)).unwrap();
    assert_eq!((drift_at(&model, &[0.0]), noise_at(&model, &[0.0])), (vec![18.0], vec![vec![7.0]]));
    assert_eq!((model.states()[0].window, model.states()[0].start), (Some([-6.0, 6.0]), Some(1.5)));
    assert_eq!(model.parameters().iter().map(|p| p.value).collect::<Vec<_>>(), [3.0, 3.0, 7.0]);
    assert_eq!(model.text(), text);

    let refusal = |name, value| model.with_parameters(&set(name, value)).unwrap_err().to_string();
    assert_eq!(refusal("q", 1.0), "the model has no parameter `q`; the parameters are a, c, s");
    assert!(refusal("b", 1.0).contains("computed from other names"));
    assert!(refusal("a", f64::NAN).contains("finite"));
    assert!(refusal("a", 0.0).contains("is empty"));
}

#[test]
fn a_periodic_start_is_wrapped() {
    assert_eq!(parse("dx = dW\nx in [1, 3] periodic\nx(0) = -1.5").states()[0].start, Some(2.5));
}

#[test]
fn presets_name_values_and_change_nothing() {
    let model = parse(
        "preset = 3\na = 1\ndx = a*preset dt\npreset at rest: a = -1/4, preset = pi\npreset period-2: a = 2",
    );
    let found: Vec<_> =
        model.presets().iter().map(|it| (it.name.as_str(), it.values["a"], it.values.len())).collect();
    assert_eq!(found, [("at rest", -0.25, 2), ("period-2", 2.0, 1)]);
    assert_eq!(drift_at(&model, &[0.0]), [3.0]);
}
