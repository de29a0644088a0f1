//! Models of every kind that the solver claims to handle, against closed forms.

mod common;

use common::distance::function_error;
use common::{complex, eigenvalue_error, settings, solve};
use eigendrift::{Effort, RunError, Scheme, Solution, Values, gallery};
use num_complex::Complex64;

fn quick(text: &str) -> Solution {
    solve(text, &settings(Effort::Quick, 1)).unwrap()
}

fn warns(solution: &Solution, code: &str) -> bool {
    solution.report.warnings.iter().any(|warning| warning.code == code)
}

fn assert_eigenvalue(solution: &Solution, re: f64, im: f64) {
    let (found, exact) = (solution.report.lambda1, Complex64::new(re, im));
    assert!(eigenvalue_error(found, exact) < 0.02, "{found:?} is not {exact}");
    assert!(
        (complex(found) - exact).norm() < 3.0 * found.error + 1e-5 * exact.norm(),
        "{found:?} is too sure, for {exact}"
    );
}

/// The error of one function at a lattice of points in the middle half of the window.
fn error(
    solution: &Solution,
    rescale: bool,
    pair: impl Fn(&[f64], &Values) -> (Complex64, Complex64),
) -> f64 {
    let windows = || solution.report.states.iter().map(|state| state.window.unwrap());
    let coordinate = |index: u32, ([low, high], step): ([f64; 2], f64)| {
        low + (high - low) * (0.25 + 0.5 * (f64::from(index) * step).fract())
    };
    let points: Vec<Vec<f64>> = (0..200)
        .map(|i| windows().zip([0.618, 0.414, 0.732, 0.236]).map(|axis| coordinate(i, axis)).collect())
        .collect();
    let values = solution.fields.evaluate(1, &points).unwrap();
    function_error(
        &points.iter().zip(&values).map(|(point, values)| pair(point, values)).collect::<Vec<_>>(),
        rescale,
    )
}

#[test]
fn periods_and_units_over_many_orders_of_magnitude() {
    for (omega, first, second) in [(6283.0, 1e-9, 3e5), (6.283e-4, 50.0, 1e-12)] {
        let solution = quick(&format!(
            "w = {omega:e}\na = {first:e}\nb = {second:e}
             dx = (-0.1*w*(x - 7*a) - w*y*a/b) dt + a*sqrt(w) dW1\ndy = (-0.1*w*y + w*(x - 7*a)*b/a) dt + b*sqrt(w) dW2"
        ));
        assert_eigenvalue(&solution, -0.1 * omega, omega);
        assert!(
            error(&solution, true, |x, at| (at.q, Complex64::new(x[0] / first - 7.0, x[1] / second))) < 0.01
        );
    }
}

#[test]
fn a_steep_switch_at_nanomolar_levels_needs_no_rescaling() {
    let [plain, molar] = [1.0, 1e-9]
        .map(|unit| quick(&format!("K = {unit:e}\ndx = (2*K*K^8/(K^8 + x^8) - x) dt + 0.2*K dW\nx(0) = K")));
    assert!(eigenvalue_error(molar.report.lambda1, complex(plain.report.lambda1)) < 0.02);
}

#[test]
fn a_fast_state_does_not_blur_the_frequency() {
    let solution =
        quick("dx = (-0.1*x + 2*y) dt + dW1\ndy = (-0.1*y - 2*x) dt + dW2\ndz = 300*(x - z) dt + 10 dW3");
    assert_eigenvalue(&solution, -0.1, 2.0);
}

#[test]
fn a_double_well_has_distinct_real_modes() {
    let mut settings = settings(Effort::Quick, 1);
    settings.modes = 2;
    let modes = solve("dx = (x - x^3) dt + 0.5 dW", &settings).unwrap().report.modes;
    assert!(modes.iter().all(|mode| mode.im == 0.0) && modes[1].re < 10.0 * modes[0].re, "{modes:?}");
}

#[test]
fn strong_damping_still_counts_as_oscillation() {
    let solution = quick("dx = (-x + 0.5*y) dt + dW1\ndy = (-y - 0.5*x) dt + dW2");
    assert_eigenvalue(&solution, -1.0, 0.5);
    // The scheme would allow steps that leave too few to fit.
    assert!(solution.report.choices.forward_slices >= Some(16));
}

#[test]
fn noise_on_one_state_can_still_give_a_density() {
    let solution = quick("dx = v dt\ndv = (-x - 0.4*v) dt + sqrt(0.8) dW");
    assert_eigenvalue(&solution, -0.2, 0.96_f64.sqrt());
    let exact = |x: &[f64]| (-(x[0] * x[0] + x[1] * x[1]) / 2.0).exp() / std::f64::consts::TAU;
    assert!(error(&solution, false, |x, at| (at.p0.unwrap().into(), exact(x).into())) < 0.05);
}

#[test]
fn paths_on_a_thin_set_have_no_density() {
    let unreached = "dx = (-0.2*x + y) dt + dW1\ndy = (-x - 0.2*y + z) dt + dW2\ndz = -3*z dt";
    let circle = "stratonovich\nr2 = x^2 + y^2\ndx = (x*(1 - r2) - y) dt - 0.5*y dW\ndy = (y*(1 - r2) + x) dt + 0.5*x dW";
    for (text, decay) in [(unreached, -0.2), (circle, -0.125)] {
        let solution = quick(text);
        assert_eigenvalue(&solution, decay, 1.0);
        assert!(warns(&solution, "no-density") && solution.report.errors.p0.is_none());
    }
}

#[test]
fn without_oscillation_the_slowest_real_mode_comes_first() {
    let pi = std::f64::consts::PI;
    let models = [
        ("dx = -2*x dt + dW", -2.0),
        ("dx = dW\nx in [0, 1] reflecting", -pi * pi / 2.0),
        ("dx = -x dt + dW1\ndy = -y dt + dW2", -1.0),
        ("dx = (-x + 2*y) dt + dW1\ndy = -2*y dt + dW2", -1.0),
        ("dx = (3 - x) dt + sqrt(x) dW\nx in [0, 14] reflecting", -1.0),
    ];
    for (text, rate) in models {
        let solution = quick(text);
        assert!(warns(&solution, "no-oscillation") && solution.report.lambda1.im == 0.0, "{text}");
        assert!(
            eigenvalue_error(solution.report.lambda1, rate.into()) < 0.01,
            "{text}: {:?}",
            solution.report.lambda1
        );
    }
}

#[test]
fn stratonovich_noise_shifts_the_decay() {
    // The Itô drift gains s²/2 times the state.
    let text = "dx = (-0.3*x - y) dt + 0.4*x dW + dW1\ndy = (-0.3*y + x) dt + 0.4*y dW + dW2";
    assert_eigenvalue(&quick(text), -0.3, 1.0);
    assert_eigenvalue(&quick(&format!("stratonovich\n{text}")), -0.22, 1.0);
}

#[test]
fn a_slower_real_mode_is_mode_two() {
    let mut settings = settings(Effort::Quick, 1);
    settings.modes = 2;
    let solution = solve(
        "dx = (-0.3*x - 2*y) dt + dW1\ndy = (-0.3*y + 2*x + z) dt + dW2\ndz = -0.2*z dt + dW3",
        &settings,
    )
    .unwrap();
    assert_eigenvalue(&solution, -0.3, 2.0);
    assert!(eigenvalue_error(solution.report.modes[1], (-0.2).into()) < 0.02);
    assert!(warns(&solution, "slower-real-mode"));
}

#[test]
fn diffusion_on_a_ring_lies_on_the_parabola() {
    let mut settings = settings(Effort::Quick, 1);
    settings.modes = 3;
    let solution = solve("da = 2 dt + sqrt(0.2) dW\na in [0, 2*pi] periodic\na(0) = 0", &settings).unwrap();
    for (mode, n) in (1..=3).zip([1.0, 2.0, 3.0]) {
        let (exact, [re, im]) = (Complex64::new(-0.1 * n * n, 2.0 * n), solution.report.parabola[mode - 1]);
        assert!(eigenvalue_error(solution.report.modes[mode - 1], exact) < 0.01);
        assert!((Complex64::new(re, im) - exact).norm() < 0.01);
        let (at, wave) = (solution.fields.evaluate(mode, &[[1.0]]).unwrap()[0], Complex64::cis(n));
        assert!(
            (at.q - wave).norm() < 0.03 && (at.p.unwrap() * std::f64::consts::TAU - wave.conj()).norm() < 0.1
        );
    }
}

#[test]
fn cautions_are_raised_when_they_apply_and_not_otherwise() {
    let sink = "dx = (-0.1*x + 2*y) dt + 0.5 dW1\ndy = (-0.1*y - 2*x) dt + 0.5 dW2\ny(0) = 0\n";
    assert_eq!(quick(&format!("{sink}x(0) = 1")).report.warnings, []);
    let narrow = quick(&format!("{sink}x(0) = 0\nx in [-0.5, 0.5]"));
    assert!(warns(&narrow, "window-misses-mass") && warns(&narrow, "anchor-moved"));
    assert!(narrow.fields.evaluate(1, &narrow.report.anchors).unwrap()[0].q.arg().abs() < 1e-4);

    let twins = quick(&format!("{sink}du = (-0.15*u + 2*v) dt + dW3\ndv = (-0.15*v - 2*u) dt + dW4"));
    assert_eigenvalue(&twins, -0.1, 2.0);
    assert!(warns(&twins, "small-gap"));
}

#[test]
fn paths_that_leave_a_cycle_for_a_point_of_rest_are_reported() {
    // A stable focus, and a cycle at r² = 1.1 with the period π, which an unstable one at r² = 0.9 lies just inside.
    let model = |excess: f64| {
        format!(
            "s = x^2 + y^2\ng = {excess} - (s - 1)^2\ndx = (g*x - 2*y) dt + 0.08 dW1\ndy = (g*y + 2*x) dt + 0.08 dW2\n\
            x(0) = 1.3\ny(0) = 0"
        )
    };
    let fallen = quick(&model(0.01));
    let warning = fallen.report.warnings.iter().find(|warning| warning.code == "another-attractor");
    assert!(warning.is_some_and(|warning| warning.message.contains("3.142")), "{:?}", fallen.report.warnings);
    assert!(!warns(&quick(&model(4.0).replace("1.3", "3")), "another-attractor"));
    let with_a_dying_state = model(4.0) + "\ndz = -z dt\nz(0) = 1";
    assert!(!warns(&quick(&with_a_dying_state), "another-attractor"));
}

#[test]
fn a_model_that_cannot_be_solved_is_refused_by_cause_and_state() {
    let cases = [
        ("dx = y dt\ndy = -x dt", "no noise"),
        ("dx = -x dt + dW1\ndy = y^2 dt + dW2", "blows up: y"),
        (concat!(include_str!("../models/stuart-landau.sde"), "dz = (1 + z^2) dt + dW3"), "blows up: z"),
        ("dx = -x dt + dW1\ndy = 0.5*y dt + dW2", "blows up: y"),
        ("dx = -x dt + dW1\ndy = (sqrt(x) - y) dt + dW2", "equation for y on line 2 is NaN"),
        ("dx = -x dt + dW1\ndy = (log(x) - y) dt + dW2", "equation for y on line 2 is NaN"),
        (
            "dx = -x^3 dt + dW\nx(0) = 1e20",
            "equation for x on line 1 is NaN or infinite at or next to x = 1e20",
        ),
        ("dx = -x dt + dW1\ndy = dW2", "does not settle: y"),
        (
            "stratonovich\ndx = -2*y dt - 0.6*y dW\ndy = 2*x dt + 0.6*x dW\nx(0) = 1\ny(0) = 0",
            "x^2 + y^2 never changes",
        ),
        ("dx = -x dt + 0.3*x dW", "come to rest"),
        ("dx = (1e6 - x) dt + 5 dW\nx(0) = 1e6", "x (line 1) varies by only"),
    ];
    let outcomes = cases.map(|(text, cause)| {
        (
            cause,
            solve(text, &settings(Effort::Quick, 1)).map(|it| it.report.lambda1).map_err(|it| it.to_string()),
        )
    });
    let wrong: Vec<_> = outcomes
        .iter()
        .filter(|(cause, outcome)| !outcome.as_ref().is_err_and(|message| message.contains(cause)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_remedy_that_a_refusal_names_works() {
    let spiral = "dx = (-0.1*x + y) dt + dW1\ndy = (-0.1*y - x) dt + dW2\n";
    let circle = "stratonovich\nx(0) = 1\ny(0) = 0\n";
    let whirl = |speed: f64| format!("{spiral}du = ({speed}*v - u) dt + dW3\ndv = (-{speed}*u - v) dt + dW4");
    let cases = [
        (whirl(1e7), "too stiff", whirl(10.0)),
        (
            "dx = (y - 0.1*x) dt\ndy = (-x - 0.1*y) dt".into(),
            "`+ 0.1 dW`",
            "dx = (y - 0.1*x) dt + 0.1 dW\ndy = (-x - 0.1*y) dt".into(),
        ),
        (format!("{spiral}dz = dW3"), "`periodic` window", format!("{spiral}dz = dW3\nz in [0, 3] periodic")),
        (
            format!("{spiral}dz = z^2 dt + dW3"),
            "`reflecting`",
            format!("{spiral}dz = z^2 dt + dW3\nz in [-1, 1] reflecting"),
        ),
        (
            format!("{circle}dx = y dt + sqrt(0.2)*y dW\ndy = -x dt - sqrt(0.2)*x dW"),
            "a `periodic` angle",
            "da = dt + sqrt(0.2) dW\na in [0, 2*pi] periodic".into(),
        ),
    ];
    for (refused, remedy, mended) in cases {
        let message = solve(&refused, &settings(Effort::Quick, 1)).unwrap_err().to_string();
        assert!(message.contains(remedy), "{message}");
        assert_eigenvalue(&quick(&mended), -0.1, 1.0);
    }
}

#[test]
fn an_untrained_network_is_a_failure_and_no_result() {
    let mut settings = settings(Effort::Quick, 1);
    (settings.choices.adam_iterations, settings.choices.polish_iterations) = (Some(0), Some(0));
    let error = solve(gallery::text("stuart-landau").unwrap(), &settings).unwrap_err();
    assert!(matches!(error, RunError::Failed { .. }), "{error}");
}

#[test]
fn a_state_that_follows_at_once_gets_the_implicit_scheme() {
    let solution = quick("dx = (-0.1*x + 2*z) dt + dW1\ndy = (-0.1*y - 2*x) dt + dW2\ndz = 1e6*(y - z) dt");
    assert_eigenvalue(&solution, -0.1, 2.0);
    assert_eq!(solution.report.choices.scheme, Some(Scheme::Rosenbrock));
}

#[test]
fn the_error_bar_holds_where_two_modes_merge() {
    // The pilot finds both modes on the first seed, and only one on the other.
    for seed in [1, 4] {
        let mut settings = settings(Effort::Standard, seed);
        settings.set.insert("kappa".into(), 0.1);
        let found =
            solve(eigendrift::gallery::text("coupled-sinks").unwrap(), &settings).unwrap().report.lambda1;
        assert!(
            (found.re + 0.2).hypot(found.im - 2.1) < 3.0 * found.error && found.error < 0.02,
            "{found:?}"
        );
    }
}

#[test]
fn forcing_leaves_a_linear_sink_its_own_eigenvalue() {
    let solution = quick(
        "dx = (-0.2*x + y + cos(s)) dt + 0.5 dW1\ndy = (-0.2*y - x) dt + 0.5 dW2\nds = 1.7 dt\ns in [0, 2*pi] periodic",
    );
    assert_eigenvalue(&solution, -0.2, 1.0);
    assert!(warns(&solution, "periodic-forcing"));
}

#[test]
fn the_first_mode_does_not_depend_on_how_many_are_asked_for() {
    let text = "dx = (-0.09*x + y) dt + dW1\ndy = (-0.09*y - x) dt + dW2
        du = (-0.1*u + 7*v) dt + dW3\ndv = (-0.1*v - 7*u) dt + dW4";
    for modes in 1..=3 {
        let mut settings = settings(Effort::Quick, 1);
        settings.modes = modes;
        assert_eigenvalue(&solve(text, &settings).unwrap(), -0.09, 1.0);
    }
    let equal = quick(&text.replace("0.09", "0.1"));
    assert_eigenvalue(&equal, -0.1, 1.0);
    assert!(warns(&equal, "equal-decay"));
}

#[test]
fn without_a_start_the_zero_of_phase_is_the_same_on_every_seed() {
    let text = "r2 = x^2 + y^2\ndx = (x - x*r2 - 2*y) dt + 0.4 dW1\ndy = (y - y*r2 + 2*x) dt + 0.4 dW2";
    let [first, others @ ..] = [1, 2, 3].map(|seed| {
        solve(text, &settings(Effort::Quick, seed)).unwrap().fields.evaluate(1, &[[0.0, 1.0]]).unwrap()[0].q
    });
    assert!(others.iter().all(|other| (other / first).arg().abs() < 0.02), "{first} and {others:?}");
}

#[test]
fn a_root_of_a_negative_number_counts_as_zero_and_is_reported() {
    let solution = quick("dx = -x dt + dW1\ndy = -3*y dt + sqrt(x) dW2 + dW3");
    assert_eigenvalue(&solution, -1.0, 0.0);
    assert!(warns(&solution, "negative-root"));
}

#[test]
fn fractions_that_sum_to_one_have_a_density_once_one_is_eliminated() {
    let two = "N = 100\ndA = (C - A) dt + sqrt(C/N) dW3 - sqrt(A/N) dW1\ndB = (A - B) dt + sqrt(A/N) dW1 - sqrt(B/N) dW2\n";
    let all = quick(&format!("{two}dC = (B - C) dt + sqrt(B/N) dW2 - sqrt(C/N) dW3"));
    let reason = all.report.warnings.iter().find(|warning| warning.code == "no-density").unwrap();
    assert!(reason.message.contains("A + B + C never changes"), "{reason:?}");
    let reduced = quick(&format!("C = 1 - A - B\n{two}"));
    assert!(reduced.report.errors.p0.is_some());
    [all, reduced].iter().for_each(|solution| assert_eigenvalue(solution, -1.5, 0.75_f64.sqrt()));
}
