//! Equations as books print them, against their twins in differentials.

use proptest::prelude::*;

use super::{assert_twins, parse, seeded};

/// F, G and H stand for formulas in x and y, and C for a positive one.
const TWINS: &[(&str, &str)] = &[
    ("dx/dt = F + G*xi\ny' = H\nito", "dx = F dt + G dW\ndy = H dt"),
    ("d/dt x = F - xi_2*G; d(y)/dt = ξ₁(t)/C + H\nito", "dx = F dt - G dW2\ndy = H dt + 1/C dW1"),
    ("x′(t) = F + G*dW/dt\ndy(t) = H dt + dW(t)\nito", "dx = F dt + G dW\ndy = H dt + dW"),
    ("ẋ = F + G xi\nẏ = H + xi\nstratonovich", "dx = F dt + G dW\ndy = H dt + dW\nstratonovich"),
    ("C dx(t)/dt = F + G*xi : mV\nC*y' - H = 0\nito", "dx = F/C dt + G/C dW\ndy = H/C dt"),
    ("C dx = F dt + G dW\n2*dy = H dt", "dx = F/C dt + G/C dW\ndy = H/2 dt"),
    (
        "kick = G*xi1\nf(s) = 2s\nx' = f(F + kick)\ndy = (H + xi2) dt\nito",
        "dx = 2*F dt + 2*G dW1\ndy = H dt + dW2",
    ),
    ("x' = if(x > y, F + xi, H)\ny' = G\nito", "dx = if(x > y, F, H) dt + (x > y) dW\ndy = G dt"),
    ("x' = F + xi\ny' = G*x' + H\nito", "dx = F dt + dW\ndy = (G*F + H) dt + G dW"),
    ("x' + y' = F\nx' = G + xi", "dy = (F - G) dt - dW\ndx = G dt + dW"),
    (
        "C x'' + G x' + F = H*xi(t)\ny' = x'\nito",
        "dx = x_dot dt\ndx_dot = -(G*x_dot + F)/C dt + H/C dW\ndy = x_dot dt",
    ),
    (
        "d^2x/dt^2 = F + xi\n0 = d2y/dt2 + G*dy/dt",
        "dx = x_dot dt\ndx_dot = F dt + dW\ndy = y_dot dt\ndy_dot = -G*y_dot dt",
    ),
    (
        "2x'' + y'' = F + xi\nx'' + 3y'' = G",
        "dx = x_dot dt\ndx_dot = (3*F - G)/5 dt + 3/5 dW\ndy = y_dot dt\ndy_dot = (2*G - F)/5 dt - 1/5 dW",
    ),
    (
        "x''' = F - x'' + xi\ny' = G",
        "dx = x_dot dt\ndx_dot = x_ddot dt\ndx_ddot = (F - x_ddot) dt + dW\ndy = G dt",
    ),
    (
        "x' = 0.8y - 2(F - 3x^2) + x²y + x^2 y + (1/2)x + 2sin(x)y\ny' = -2x + xi",
        "dx = (0.8*y - 2*(F - 3*x^2) + 2*x^2*y + x/2 + 2*sin(x)*y) dt\ndy = -2*x dt + dW",
    ),
    (
        "size = 7\n-> x; C\n2 x + y -> 3 x; x^2*y\nJ: x <-> 0.5 y; C*x, y",
        "dx = (C + x^2*y - C*x + y) dt + sqrt(C/7) dW1 + sqrt(x^2*y/7) dW2 - sqrt(C*x/7) dW3 + sqrt(y/7) dW4\n\
         dy = (-x^2*y + (C*x - y)/2) dt - sqrt(x^2*y/7) dW2 + sqrt(C*x/7)/2 dW3 - sqrt(y/7)/2 dW4",
    ),
    (
        "x' = F + G*cos(1.5t - y)\ny' = H + xi*sin(3t)",
        "dx = (F + G*cos(t_phase - y)) dt\ndy = H dt + sin(2*t_phase) dW\ndt_phase = 1.5 dt",
    ),
];

fn formula() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["x", "y", "2", "0.3"][..]).prop_map(String::from);
    leaf.prop_recursive(3, 8, 2, |inner| {
        let shapes =
            prop::sample::select(&["(A + B)", "(A - 2*B)", "(A*B)", "(A/(1 + B^2))", "sin(A + B)"][..]);
        (shapes, inner.clone(), inner).prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn each_form_is_its_twin_in_differentials(
        [f, g, h, c] in [formula(), formula(), formula(), formula()],
        point in prop::collection::vec(0.1..2.0, 4),
    ) {
        let filled = |text: &str| {
            let parts = [("F", &f), ("G", &format!("3 + sin({g})")), ("H", &format!("4 + cos({h})")), ("C", &format!("1 + {c}^2"))];
            parts.iter().fold(text.to_owned(), |text, (letter, own)| text.replace(letter, &format!("({own})")))
        };
        for (text, twin) in TWINS {
            assert_twins(&filled(text), &filled(twin), &point);
        }
    }
}

#[test]
fn a_line_may_hold_several_parameters() {
    let model = parse("a = 1, b = 2 in [0, 3]; c=-3 d=4,\ng = 5 : mV, x(0) = 6;\nx' = a + b + c + d + g,");
    let values: Vec<f64> = model.parameters.iter().map(|parameter| parameter.value).collect();
    assert_eq!((values, model.states[0].start), (vec![1.0, 2.0, -3.0, 4.0, 5.0], Some(6.0)));
}

#[test]
fn units_are_labels() {
    let model = parse(
        "C dV/dt = I + xi : mV (unless refractory)\nx'' = -x : m\ndn = -n dt : 1\nt : ms\n\
         I = 2 in [0, 3] : µA/cm², C = 1 : uF/cm**2 in [1, 2]\nx'(0) = 3",
    );
    let units = model.states.iter().map(|it| &it.unit).chain(model.parameters.iter().map(|it| &it.unit));
    let units: Vec<&str> = units.map(|unit| unit.as_deref().unwrap_or("none")).collect();
    assert_eq!(units, ["mV", "m", "m/ms", "none", "µA/cm²", "uF/cm^2"]);
    assert_eq!((model.time_unit(), model.states[2].start), (Some("ms"), Some(3.0)));
    assert_eq!(model.parameters[1].range, Some([1.0, 2.0]));
}

#[test]
fn a_model_keeps_its_own_meaning_for_the_new_words() {
    let text =
        "xi = 2\nt = 3\nsize = -5\nẋ = 7\nd2x = 4\ndt2 = 8\ndx = (xi*t + size + ẋ + d2x/dt2) dt + x dW";
    assert_twins(text, "dx = 8.5 dt + x dW", &[0.4]);
    assert_twins("W' = -W + xi", "dW/dt = -W + xi", &[0.4]);
}
