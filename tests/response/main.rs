//! Kicks, drives, sensitivities and isostables, against closed forms, spectral solves and plain simulation.
#![cfg(not(target_arch = "wasm32"))]

#[path = "../common/mod.rs"]
mod common;
mod files;
mod neurons;
#[path = "../common/program.rs"]
mod program;

use std::f64::consts::{FRAC_PI_2, TAU};

use common::{settings, solve};
use eigendrift::{
    Complex64, Effort, Measured, MeasuredComplex, Response, ResponseError, ResponseOptions, Solution, Stop,
    gallery, peak_phase,
};

/// λ1 is −k + wi, and Q is (x + iy) √(k / 2D).
const SINK: &str = "k = 0.5, w = 2, D = 0.125
dx = (-k*x - w*y) dt + sqrt(2*D) dW1
dy = (-k*y + w*x) dt + sqrt(2*D) dW2
x(0) = 1
y(0) = 0";

fn hopf(delta: f64) -> String {
    format!(
        "delta = {delta}, D = 0.01\ns = x^2 + y^2
        dx = ((delta - s)*x - (4 - s/2)*y) dt + sqrt(2*D) dW1
        dy = ((4 - s/2)*x + (delta - s)*y) dt + sqrt(2*D) dW2"
    )
}

fn run(text: &str, effort: Effort, isostable: bool) -> Solution {
    let mut settings = settings(effort, 1);
    settings.isostable = isostable;
    solve(text, &settings).unwrap()
}

fn respond(Solution { report, fields, .. }: &Solution) -> Response {
    eigendrift::response(report, fields, &ResponseOptions::default(), &Stop::default()).unwrap()
}

fn sensitivity(response: &Response, name: &str) -> MeasuredComplex {
    response.sensitivities.iter().find(|it| it.name == name).unwrap().slope
}

fn codes(response: &Response) -> Vec<&str> {
    response.warnings.iter().map(|warning| warning.code.as_str()).collect()
}

/// Within this `share` of the truth, and within three error bars. The references have five digits or more.
#[track_caller]
fn assert_holds(found: impl Into<Complex64>, error: f64, truth: impl Into<Complex64>, share: f64) {
    let (found, truth) = (found.into(), truth.into());
    let miss = (found - truth).norm();
    assert!(miss < share * truth.norm(), "{found} is not {truth}");
    assert!(miss < 3.0 * error + 2e-5 * truth.norm(), "{found} ± {error} is too sure, for {truth}");
}

#[track_caller]
fn assert_frequency(response: &Response, truth: f64) {
    let Measured { value, error, .. } = response.mean_frequency;
    assert_holds(value, error, truth, 0.005);
}

#[track_caller]
fn assert_susceptibility(response: &Response, state: usize, truth: f64) {
    let beta = response.states[state].susceptibility;
    assert_holds(beta.value().norm(), beta.error, truth, 0.02);
}

fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max)
}

#[test]
fn the_hopf_oscillators_have_the_values_of_a_spectral_solve() {
    for (delta, rate, radius, frequency, beta, amplitude) in
        [(1.0, -1.911405, 0.9891, 3.5, 0.56897, 1.1259), (-0.01, -0.571495, 0.3051, 3.94536, 2.83541, 4.670)]
    {
        let solution = run(&hopf(delta), Effort::Standard, true);
        let (isostable, response) = (solution.report.isostable.unwrap(), respond(&solution));
        assert_holds(isostable.rate, isostable.error, rate, 0.01);
        for angle in [0.3, 2.0, 4.5] {
            let at = |share: f64| Complex64::from_polar(share * radius, angle);
            let values = solution.fields.evaluate(1, &[0.99, 1.01].map(at).map(|at| [at.re, at.im])).unwrap();
            assert!(values[0].isostable.unwrap() < 0.0 && values[1].isostable.unwrap() > 0.0, "{values:?}");
        }
        assert_frequency(&response, frequency);
        assert_susceptibility(&response, 0, beta);
        let x = &response.states[0];
        assert_holds(largest(&x.curve.values), largest(&x.curve.errors), amplitude, 0.02);
        if delta > 0.0 {
            // Without noise the phase is the polar angle less ln(r) / 2.
            let noiseless = x.noiseless.as_ref().unwrap();
            assert!((largest(noiseless) - 1.25_f64.sqrt()).abs() < 0.003);
            assert!(
                noiseless.iter().zip(&x.curve.values).all(|(without, with)| (without - with).abs() < 0.03)
            );
            assert!(response.diffusion.values.iter().all(|value| (value / 0.0127 - 1.0).abs() < 0.03));
            assert_eq!(codes(&response), [""; 0]);
        } else {
            assert!(x.noiseless.is_none() && codes(&response) == ["phaseless-point"]);
        }
    }
}

#[test]
fn a_saddle_node_on_a_circle_has_the_values_of_a_spectral_solve() {
    let text = "m = 1.216, n = 1.014, D = 0.0119\ns = x^2 + y^2
        dx = (n*x - m*y - x*s + y^2/sqrt(s)) dt + sqrt(2*D) dW1
        dy = (m*x + n*y - y*s - x*y/sqrt(s)) dt + sqrt(2*D) dW2";
    let response = respond(&run(text, Effort::Standard, false));
    assert_frequency(&response, 0.69262);
    assert_susceptibility(&response, 0, 0.88304);
    assert_susceptibility(&response, 1, 0.51843);
    let slope = sensitivity(&response, "D");
    assert_holds(slope.value(), slope.error, Complex64::new(-3.887, 0.896), 0.05);
}

#[test]
fn between_walls_the_mean_frequency_is_not_omega() {
    assert_frequency(
        &respond(&run(gallery::text("heteroclinic").unwrap(), Effort::Standard, false)),
        TAU / 16.2336,
    );
}

#[test]
fn the_slower_of_two_close_real_modes_is_the_isostable() {
    // By finite differences they are −6.6085 and −7.5559. Only the hardly visited centre tells them apart.
    let isostable =
        run(gallery::text("stuart-landau").unwrap(), Effort::Standard, true).report.isostable.unwrap();
    assert_holds(isostable.rate, isostable.error, -6.6085, 0.01);
}

#[test]
fn an_isostable_that_is_slow_to_learn_does_not_become_a_constant() {
    // The rate is that of finite differences.
    let isostable =
        run(gallery::text("heteroclinic").unwrap(), Effort::Standard, true).report.isostable.unwrap();
    assert_holds(isostable.rate, isostable.error, -0.33208, 0.02);
}

#[test]
fn a_sink_has_its_closed_forms_and_the_isostable_changes_no_other_number() {
    let [plain, solution] = [false, true].map(|isostable| run(SINK, Effort::Quick, isostable));
    assert_eq!(
        (plain.report.lambda1, plain.report.errors),
        (solution.report.lambda1, solution.report.errors)
    );
    let (isostable, response) = (solution.report.isostable.unwrap(), respond(&solution));
    assert_holds(isostable.rate, isostable.error, -1.0, 0.02);
    for (name, truth) in [("k", -Complex64::ONE), ("w", Complex64::I)] {
        let slope = sensitivity(&response, name);
        assert_holds(slope.value(), slope.error, truth, 0.02);
    }
    assert!(sensitivity(&response, "D").value().norm() < 0.1);
    // |Q| has Rayleigh's distribution, so the mean of 1 / |Q| is √π. A push along y at the phase 0 is an advance.
    let y = &response.states[1];
    for ((phase, found), error) in response.phases.iter().zip(&y.curve.values).zip(&y.curve.errors) {
        let truth = TAU.sqrt() * phase.cos();
        assert!(
            (found - truth).abs() < (3.0 * error).min(0.08),
            "at {phase}: {found} ± {error}, not {truth}"
        );
    }
    let resonant = response.susceptibility_at(y, 2.0);
    assert_holds(resonant, 2.0 * y.susceptibility.error, Complex64::I * 8.0_f64.sqrt(), 0.03);

    let Solution { report, fields, .. } = solution;
    let zero = peak_phase(&report, &fields, 1, "y").unwrap();
    assert!((zero - FRAC_PI_2).abs() < 0.03, "{zero}");
    assert!(matches!(peak_phase(&report, &fields, 1, "z"), Err(ResponseError::NoSuchState { .. })));
    assert!(fields.with_zero_at(1, zero).evaluate(1, &[[0.0, 0.5]]).unwrap()[0].q.arg().abs() < 0.04);
}

#[test]
fn the_gradient_is_that_of_q_for_open_and_periodic_states() {
    let text =
        "da = (3 + sin(a) + 0.01*x) dt + 0.5 dW1\ndx = (100*cos(a) - x) dt + 50 dW2\na in [0, 2*pi] periodic";
    let fields = run(text, Effort::Quick, false).fields;
    let points: Vec<[f64; 2]> = (0..11).map(|it| [0.6 * f64::from(it), 10.0 * f64::from(it - 5)]).collect();
    for (point, gradient) in points.iter().zip(fields.gradient(1, &points).unwrap()) {
        for (axis, step) in [0.01, 1.0].into_iter().enumerate() {
            let moved = [step, -step].map(|by| [0, 1].map(|own| point[own] + by * f64::from(own == axis)));
            let values = fields.evaluate(1, &moved).unwrap();
            assert!(
                ((values[0].q - values[1].q) / 2.0 - gradient[axis] * step).norm() < 1e-5,
                "at {point:?}"
            );
        }
    }
}

#[test]
fn a_real_mode_has_sensitivities_but_none_for_a_wall_and_no_curves() {
    // λ1 is −D (π / L)², and Q is √2 cos(πx / L).
    let text = "D = 0.5, L = 2\ndx = sqrt(2*D) dW\nx in [0, L] reflecting\nx(0) = 0.2";
    let response = respond(&run(text, Effort::Standard, false));
    assert_eq!(codes(&response), ["no-sensitivity", "no-oscillation"]);
    assert!(response.warnings[0].message.starts_with("L has") && response.phases.is_empty());
    let slope = sensitivity(&response, "D");
    assert_holds(slope.value(), slope.error, -FRAC_PI_2 * FRAC_PI_2, 0.05);
    assert_susceptibility(&response, 0, 2.0_f64.sqrt());
}

#[test]
fn a_kick_keeps_a_conserved_sum_and_shared_noises_count() {
    // Three fractions on a ring: λ1 is k (−3 + √3 i) / 2, whatever the noise.
    let text = "k = 2, s = 0.1
        da = k*(c - a) dt + s*sqrt(c) dW3 - s*sqrt(a) dW1
        db = k*(a - b) dt + s*sqrt(a) dW1 - s*sqrt(b) dW2
        dc = k*(b - c) dt + s*sqrt(b) dW2 - s*sqrt(c) dW3
        a(0) = 0.4\nb(0) = 0.3\nc(0) = 0.3";
    let solution = run(text, Effort::Standard, false);
    let response = respond(&solution);
    assert!(codes(&response).contains(&"conserved-kick") && !codes(&response).contains(&"rough-gradient"));
    let slope = sensitivity(&response, "k");
    assert_holds(slope.value(), slope.error, Complex64::new(-1.5, 0.75_f64.sqrt()), 0.03);
    // Pushes on all three in proportion to their variances cancel.
    let scales = solution.report.choices.scales.unwrap();
    let pushes =
        response.states.iter().zip(scales).map(|(it, scale)| it.susceptibility.value() * scale.powi(2));
    let pushes: Vec<Complex64> = pushes.collect();
    assert!(pushes.iter().sum::<Complex64>().norm() < 0.01 * pushes[0].norm(), "{pushes:?}");
}
