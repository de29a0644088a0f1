//! Hodgkin and Huxley's neuron, with 4 states and with 14, against a simulation that shares no code with the library.

use std::f64::consts::{PI, TAU};

use eigendrift::{Complex64, Effort, Response, Solution};
use rand::{Rng, SeedableRng};
use rayon::prelude::*;

use super::common::{complex, settings, solve};
use super::{respond, run, sensitivity};

const CURRENT: &str = include_str!("../reference/hh-current.sde");
const CHANNELS: &str = include_str!("../reference/hh-14.sde");
/// Euler's step in ms, and the steps for which a pair of paths runs: about a period and a half.
const STEP: f64 = 0.005;
const STEPS: usize = 4400;
const BINS: usize = 12;

/// Moves the states on by one step. Each bit of the noise is the sign of one Wiener increment.
type Step = fn(&mut [f64], u32);

/// The opening and closing rates of m, h and n.
fn gates(v: f64) -> [[f64; 2]; 3] {
    let ramp = |x: f64| if x.abs() < 1e-9 { 1.0 } else { x / (1.0 - (-x).exp()) };
    [
        [ramp((v + 40.0) / 10.0), 4.0 * (-(v + 65.0) / 18.0).exp()],
        [0.07 * (-(v + 65.0) / 20.0).exp(), 1.0 / (1.0 + (-(v + 35.0) / 10.0).exp())],
        [0.1 * ramp((v + 55.0) / 10.0), 0.125 * (-(v + 65.0) / 80.0).exp()],
    ]
}

fn current(v: f64, sodium: f64, potassium: f64) -> f64 {
    10.0 - 120.0 * sodium * (v - 50.0) - 36.0 * potassium * (v + 77.0) - 0.3 * (v + 54.4)
}

fn increment(noise: u32, bit: usize) -> f64 {
    if noise >> bit & 1 == 1 { STEP.sqrt() } else { -STEP.sqrt() }
}

fn noisy_current(x: &mut [f64], noise: u32) {
    let rates = gates(x[0]);
    x[0] += STEP * current(x[0], x[1].powi(3) * x[2], x[3].powi(4)) + increment(noise, 0);
    x[1..].iter_mut().zip(rates).for_each(|(gate, [a, b])| *gate += STEP * (a - (a + b) * *gate));
}

/// The states are V, sodium channels with 0 to 3 open m gates and h closed, the same with h open, and potassium
/// channels with 0 to 4 open gates.
fn noisy_channels(x: &mut [f64], noise: u32) {
    let (old, [m, h, n]): ([f64; 14], _) = (x.try_into().unwrap(), gates(x[0]));
    let chain = |first: usize, gates: usize, [a, b]: [f64; 2], count: f64| {
        (0..gates)
            .map(move |k| (first + k, first + k + 1, [(gates - k) as f64 * a, (k + 1) as f64 * b], count))
    };
    let edges = chain(1, 3, m, 6000.0).chain(chain(5, 3, m, 6000.0)).chain(chain(9, 4, n, 1800.0));
    for (bit, (from, to, [a, b], count)) in edges.chain((1..5).map(|k| (k, k + 4, h, 6000.0))).enumerate() {
        let (forth, back) = (a * old[from], b * old[to]);
        let flow =
            STEP * (forth - back) + ((forth.abs() + back.abs()) / count).sqrt() * increment(noise, bit);
        (x[from], x[to]) = (x[from] - flow, x[to] + flow);
    }
    x[0] += STEP * current(old[0], old[8], old[13]);
}

/// For each of so many stationary starts: Q there, and at the ends of two paths with the same noise, whose V gets plus
/// and minus `push(step)` before each step.
fn pairs(
    solution: &Solution,
    step: Step,
    count: usize,
    push: impl Fn(usize) -> f64 + Sync,
) -> Vec<[Complex64; 3]> {
    const EACH: usize = 200;
    let chain = |seed: usize| {
        let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(seed as u64);
        let (mut state, mut points) = (solution.report.choices.start.clone().unwrap(), Vec::new());
        (0..5 * STEPS).for_each(|_| step(&mut state, random.next_u32()));
        for _ in 0..EACH {
            let mut ends = [state.clone(), state.clone()];
            for index in 0..STEPS {
                let (noise, push) = (random.next_u32(), push(index));
                (ends[0][0], ends[1][0]) = (ends[0][0] + push, ends[1][0] - push);
                ends.iter_mut().for_each(|end| step(end, noise));
            }
            points.push(std::mem::replace(&mut state, ends[0].clone()));
            points.extend(ends);
        }
        let values = solution.fields.evaluate(1, &points).unwrap();
        values.chunks(3).map(|three| [0, 1, 2].map(|it| three[it].q)).collect::<Vec<_>>()
    };
    (0..count / EACH).into_par_iter().flat_map(chain).collect()
}

/// The mean, and its standard error.
fn mean(values: impl Iterator<Item = Complex64> + Clone) -> (Complex64, f64) {
    let count = values.clone().count() as f64;
    let centre = values.clone().sum::<Complex64>() / count;
    (centre, values.map(|value| (value - centre).norm_sqr()).sum::<f64>().sqrt() / count)
}

/// Asserts that the curve of V is that of kicks of 0.25 mV, in each of a dozen ranges of phase. Most comparisons must
/// have an error below this `share` of the curve's height.
fn check_kicks(solution: &Solution, response: &Response, step: Step, count: usize, share: f64) {
    const KICK: f64 = 0.25;
    let pairs = pairs(solution, step, count, |index| if index == 0 { KICK } else { 0.0 });
    // What becomes of Q over that time, by this simulation's own clock.
    let kept = pairs.iter().map(|[q, up, down]| q.conj() * (up + down) / 2.0).sum::<Complex64>()
        / pairs.iter().map(|[q, ..]| q.norm_sqr()).sum::<f64>();
    let (curve, bin_of) =
        (&response.states[0].curve, |phase: f64| ((phase + PI) / TAU * BINS as f64) as usize);
    let size = curve.values.iter().fold(0.0, |most, value| value.abs().max(most));
    let mut sharp = 0;
    for bin in 0..BINS {
        let own = pairs.iter().filter(|[q, ..]| bin_of(q.arg()) == bin);
        let (direct, noise) =
            mean(own.clone().map(|[q, up, down]| ((up - down) / (2.0 * KICK * kept * q)).im.into()));
        let place = |[q, ..]: &[Complex64; 3]| ((q.arg() + PI) / TAU * 128.0).round() as usize % 128;
        let [found, error] =
            [&curve.values, &curve.errors].map(|all| mean(own.clone().map(|it| all[place(it)].into())).0.re);
        println!(
            "phase {bin} of {BINS}: {found:.4} ± {error:.4}, and by kicks {:.4} ± {noise:.4}",
            direct.re
        );
        assert!((found - direct.re).abs() < 3.0 * error.hypot(noise));
        sharp += usize::from(error.hypot(noise) < share * size);
    }
    // One start near a zero of Q can swamp its range.
    assert!(sharp >= BINS - 3, "only {sharp} ranges are measured well");
}

/// Asserts that a weak current at the resonant frequency moves the mean of Q as χ says.
fn check_drive(solution: &Solution, response: &Response, step: Step, count: usize) {
    const DRIVE: f64 = 0.05;
    let (eigenvalue, time) = (complex(response.eigenvalue), STEP * STEPS as f64);
    let pairs =
        pairs(solution, step, count, |index| STEP * DRIVE * (eigenvalue.im * STEP * index as f64).cos());
    let (direct, noise) = mean(pairs.iter().map(|[_, up, down]| (up - down) / DRIVE));
    let part = |frequency: f64| {
        response.susceptibility_at(&response.states[0], frequency)
            * (Complex64::cis(frequency * time) - (eigenvalue * time).exp())
    };
    let (found, beta) = (part(eigenvalue.im) + part(-eigenvalue.im), response.states[0].susceptibility);
    let error = noise.hypot(found.norm() * beta.error / beta.value().norm());
    println!("drive: {found:.4}, and by simulation {direct:.4}, ± {error:.4}");
    assert!((found - direct).norm() < 3.0 * error && error < 0.08 * found.norm());
}

/// Asserts that dλ1/dθ is the slope between runs at `value` ± `step`.
fn check_sweep(text: &str, response: &Response, (name, value, step): (&str, f64, f64)) {
    let [low, high] = [value - step, value + step].map(|value| {
        let mut settings = settings(Effort::Quick, 2);
        settings.set.insert(name.into(), value);
        solve(text, &settings).unwrap().report.lambda1
    });
    let (direct, found) = ((complex(high) - complex(low)) / (2.0 * step), sensitivity(response, name));
    let noise = high.error.hypot(low.error) / (2.0 * step);
    println!(
        "{name}: {:.3e} ± {:.1e}, and by a sweep {direct:.3e} ± {noise:.1e}",
        found.value(),
        found.error
    );
    assert!((found.value() - direct).norm() < 3.0 * found.error.hypot(noise));
}

#[test]
fn a_neuron_answers_kicks_and_drives_as_its_response_says() {
    let solution = run(CURRENT, Effort::Quick, false);
    let response = respond(&solution);
    check_kicks(&solution, &response, noisy_current, 12_000, 0.15);
    check_drive(&solution, &response, noisy_current, 12_000);
}

#[test]
#[ignore = "takes minutes"]
fn a_neuron_s_sensitivities_are_the_slopes_of_sweeps() {
    let response = respond(&run(CURRENT, Effort::Quick, false));
    [("I", 10.0, 0.5), ("sigma", 1.0, 0.1)]
        .into_iter()
        .for_each(|sweep| check_sweep(CURRENT, &response, sweep));
}

#[test]
#[ignore = "takes minutes"]
fn a_neuron_with_fourteen_states_answers_kicks_as_its_curve_says() {
    let solution = run(CHANNELS, Effort::Standard, false);
    check_kicks(&solution, &respond(&solution), noisy_channels, 48_000, 0.25);
}
