use super::increments::Draw;
use super::*;
use crate::numeric::cloud::{narrow, widen};
use crate::numeric::simd::{BLOCK, Lanes, ZERO_ROW, lane};
use crate::numeric::statistics::mean;
use crate::solution::Scheme;

const SCHEMES: [Scheme; 3] = [Scheme::RungeKutta, Scheme::Rosenbrock, Scheme::Platen];

/// E[observable] after one step, exactly: a sum over every outcome of a noise with the draws' first five moments.
fn expectation(model: &Model, stepping: Stepping, start: &[f64], observable: fn(&[f64]) -> f64) -> f64 {
    expectation_given([1.0; 2], model, stepping, start, observable)
}

/// The same, `given` the share of an adaptive step, and whether the path is looked at after it.
fn expectation_given(
    given: [f64; 2],
    model: &Model,
    stepping: Stepping,
    start: &[f64],
    observable: fn(&[f64]) -> f64,
) -> f64 {
    let scheme = stepping.compile(model);
    let three = [(-(3.0_f64.sqrt()), 1.0 / 6.0), (0.0, 2.0 / 3.0), (3.0_f64.sqrt(), 1.0 / 6.0)];
    let mut outcomes = vec![(start.to_vec(), 1.0)];
    for (index, draw) in scheme.draws.into_iter().enumerate() {
        let choices: &[(f64, f64)] = match draw {
            Draw::Continuous | Draw::ThreePoint => &three,
            Draw::Sign => &[(-1.0, 0.5), (1.0, 0.5)],
            Draw::Given => &[(given[index], 1.0)],
        };
        let extend = |(inputs, p): &(Vec<f64>, f64)| -> Vec<_> {
            choices.iter().map(|&(value, q)| ([&inputs[..], &[value]].concat(), p * q)).collect()
        };
        outcomes = outcomes.iter().flat_map(extend).collect();
    }
    let inputs = Cloud::from_points(outcomes[0].0.len(), outcomes.iter().map(|outcome| narrow(&outcome.0)));
    scheme.tape.map(&inputs).points().zip(&outcomes).map(|(next, (_, p))| p * observable(&widen(next))).sum()
}

/// A model, a start, an observable, and its exact mean at each time.
type Problem<'a> = (&'a str, &'a [f64], fn(&[f64]) -> f64, fn(f64) -> f64);

/// Weak order p means that halving the step divides the error of one step by 2^(p + 1).
fn order(scheme: Scheme, step: f64, (text, start, observable, exact): Problem) -> f64 {
    let model = Model::parse(text).unwrap();
    let [coarse, fine] = [step, step / 2.0]
        .map(|step| expectation(&model, Stepping::new(scheme, step), start, observable) - exact(step));
    (coarse / fine).abs().log2() - 1.0
}

/// Only Platen's scheme keeps order 2 where the noise depends on the state.
fn assert_converges(text: &str, start: &[f64], observable: fn(&[f64]) -> f64, exact: fn(f64) -> f64) {
    for (scheme, least) in SCHEMES.into_iter().zip([0.7, 0.7, 1.7]) {
        let order = order(scheme, 0.1, (text, start, observable, exact));
        assert!(order > least, "{scheme:?}: {order}");
    }
}

#[test]
fn a_curved_drift_has_each_schemes_order() {
    let logistic: Problem =
        ("dx = x*(1 - x) dt + 1e-9 dW", &[0.3], |x| x[0], |t| 1.0 / (1.0 + 7.0 / 3.0 * (-t).exp()));
    for (scheme, least) in SCHEMES.into_iter().zip([3.6, 2.6, 1.6]) {
        let order = order(scheme, 0.8, logistic);
        assert!(order > least, "{scheme:?}: {order}");
    }
}

#[test]
fn additive_noise_has_weak_order_two() {
    for scheme in SCHEMES {
        let order = order(
            scheme,
            0.2,
            ("dx = -x dt + dW", &[0.0], |x| x[0] * x[0], |t| 0.5 - 0.5 * (-2.0 * t).exp()),
        );
        assert!(order > 1.7, "{scheme:?}: {order}");
    }
}

#[test]
fn multiplicative_noise_converges() {
    assert_converges("dx = 0.5*x dt + x dW", &[1.0], |x| x[0].powi(2), |t| (2.0 * t).exp());
}

#[test]
fn square_root_noise_converges() {
    // The second moment solves m′ = −2m + 3·mean, with mean = 1 + 2e^(−t).
    let exact = |t: f64| 1.5 + 6.0 * (-t).exp() + 1.5 * (-2.0 * t).exp();
    assert_converges("dx = (1 - x) dt + sqrt(x) dW", &[3.0], |x| x[0] * x[0], exact);
}

#[test]
fn noises_that_do_not_commute_converge() {
    // The sum of the squares grows at rate 1, and so does their difference decay.
    let exact = |t: f64| 2.5 * t.exp() - 1.5 * (-t).exp();
    assert_converges("dx = y dW1\ndy = x dW2", &[1.0, 2.0], |x| x[0] * x[0], exact);
}

#[test]
fn noise_that_follows_a_drifting_state_converges() {
    // E[x²] is the integral of E[y²] = 1/2 + 7/2 e^(−2t).
    let exact = |t: f64| 0.5 * t + 1.75 * (1.0 - (-2.0 * t).exp());
    assert_converges("dx = y dW1\ndy = -y dt + dW2", &[0.0, 2.0], |x| x[0] * x[0], exact);
}

fn final_cloud(text: &str, start: &[f32], stepping: Stepping, steps: usize) -> Cloud {
    let (model, stop) = (Model::parse(text).unwrap(), Stop::default());
    let starts = Cloud::from_points(start.len(), vec![start; 20_000]);
    let simulator = Simulator::new(&model, &stop);
    let recording = simulator.integrator(stepping).record(&starts, &[steps], Stream::new(1)).unwrap();
    assert_eq!(recording.lost, 0);
    recording.last().clone()
}

#[test]
fn shared_noise_between_walls_stays_uniform() {
    // Mirroring each coordinate alone would pile the paths up in two corners.
    let text = "dx = dW1\ndy = 0.8 dW1 + 0.6 dW2\nx in [-1, 1] reflecting\ny in [-1, 1] reflecting";
    let cloud = final_cloud(text, &[0.5, 0.5], Stepping::new(Scheme::RungeKutta, 0.004), 3000);
    assert!(cloud.values().iter().all(|value| value.abs() <= 1.0));
    assert!(mean(cloud.points().map(|p| f64::from(p[0] * p[1]))).abs() < 0.015);
    assert!((mean(cloud.coordinate(0).map(|x| x * x)) - 1.0 / 3.0).abs() < 0.01);
}

#[test]
fn a_periodic_state_wraps_and_keeps_its_phase() {
    let cloud = final_cloud(
        "da = 2 dt + 0.3 dW\na in [-pi, pi] periodic",
        &[0.0],
        Stepping::new(Scheme::RungeKutta, 0.05),
        200,
    );
    assert!(cloud.values().iter().all(|value| value.abs() <= std::f32::consts::PI + 1e-6));
    assert!((mean(cloud.coordinate(0).map(f64::sin)) - (-0.45_f64).exp() * 20.0_f64.sin()).abs() < 0.01);
}

#[test]
fn smaller_steps_carry_paths_through_a_stiff_region() {
    let (model, stop) = (Model::parse("dx = -x^3 dt + 1e-6 dW").unwrap(), Stop::default());
    let simulator = Simulator::new(&model, &stop);
    let integrator = simulator.integrator(Stepping::new(Scheme::RungeKutta, 0.1));
    let mut paths = integrator.paths(Stream::new(1), Pairing::Independent);
    paths.states_mut()[0] = ZERO_ROW.map(|_| Lanes::splat(10.0));
    paths.advance_with_care(10).unwrap();
    assert!((f64::from(lane(&paths.states()[0], 0)) - 2.01_f64.powf(-0.5)).abs() < 1e-3);
}

#[test]
fn the_implicit_scheme_steps_over_a_state_that_is_a_million_times_faster() {
    let text = "dx = -z dt + dW\ndz = 1e6*(x - z) dt";
    let cloud = final_cloud(text, &[2.0, 2.0], Stepping::new(Scheme::Rosenbrock, 0.1), 10);
    for state in 0..2 {
        let (first, second) = (mean(cloud.coordinate(state)), mean(cloud.coordinate(state).map(|x| x * x)));
        assert!((first - 2.0 * (-1.0_f64).exp()).abs() < 0.015, "{first}");
        assert!((second - 0.5 - 3.5 * (-2.0_f64).exp()).abs() < 0.03, "{second}");
    }
}

#[test]
fn stages_within_stages_do_not_overflow_where_large_terms_cancel() {
    // The radius is 1, but its terms add up to 60. A guess at sizes that cubed that in each stage would overflow.
    let text = "r = x - 30*tanh(y) + 30*sin(y)\ndx = (r - r^3) dt + 1e-9 dW\ndy = -y dt + 1e-9 dW";
    for scheme in SCHEMES {
        let model = Model::parse(text).unwrap();
        let next = expectation(&model, Stepping::new(scheme, 0.1), &[0.3, 0.0], |x| x[0]);
        let exact = (1.0 + (1.0 / 0.09 - 1.0) * (-0.2_f64).exp()).powf(-0.5);
        assert!((next - exact).abs() < 1e-4, "{scheme:?}: {next}");
    }
}

#[test]
fn the_implicit_scheme_has_the_drift_that_fast_noise_induces() {
    // A light particle with friction γ(x) drifts by −γ′ / 2γ³, and here that is −5e-7.
    let model = Model::parse("dx = y dt\ndy = -1000*exp(x)*y dt + dW").unwrap();
    let stepping = Stepping::new(Scheme::Rosenbrock, 1.0);
    let moved = expectation_given([1.0, 0.0], &model, stepping, &[0.0, 0.0], |x| x[0]);
    assert!((moved / -5e-7 - 1.0).abs() < 0.02, "{moved}");
}

#[test]
fn the_implicit_scheme_keeps_the_slow_drift_however_far_fast_noise_relaxes_in_a_step() {
    // w = y + 100 (x³/3 − x) obeys dw = dW, while curvature alone pushes it by 100 x / k², with k = 100 (x² − 1).
    // The state is u = x − 1.3, since a step's push is no larger than the rounding of x.
    let (text, x, rate) = ("du = y dt\ndy = 100*(1 - (u + 1.3)^2)*y dt + 0.1 dW", 1.3_f64, 69.0);
    let (model, stop) = (Model::parse(text).unwrap(), Stop::default());
    let slow = |[u, y]: [f64; 2]| y + 100.0 * ((x + u).powi(3) / 3.0 - (x + u));
    for relaxations in [1.0, 3.0, 10.0, 40.0] {
        let (simulator, step) = (Simulator::new(&model, &stop), relaxations / rate);
        let integrator = simulator.integrator(Stepping::new(Scheme::Rosenbrock, step));
        // The last step allows for a look at the path, which shifts w by about one step's push.
        let steps = integrator.steps_in(12.0).max(200);
        // Opposite noises cancel in w, which leaves its drift.
        let drift = |block: usize| {
            let mut paths = integrator.paths(Stream::new(1).at(block), Pairing::Antithetic);
            paths.states_mut().fill(ZERO_ROW);
            paths.advance(steps).unwrap();
            let end = |path: usize| slow([0, 1].map(|state| lane(&paths.states()[state], path).into()));
            (mean((0..BLOCK).map(end)) - slow([0.0; 2])) / (steps as f64 * step)
        };
        let share = mean((0..32).map(drift)) / (0.01 * 100.0 * x / (rate * rate));
        assert!(share.abs() < 0.05, "{share} of the push at k step = {relaxations}");
    }
}
