//! Section 4's lemma on a ring, where λₙ = −D n² + iωn and every mode has the same size.

mod common;

use eigendrift::{Effort, Lemma, LemmaError, LemmaTrial, RunError, Stop};

const D: f64 = 0.2;
const RING: &str = "dx = 2 dt + sqrt(2*0.2) dW\nx in [0, 2*pi] periodic\nx(0) = 1\n";

/// The exponential rate at which a term changes between two windows.
fn rate(early: &LemmaTrial, late: &LemmaTrial, term: impl Fn(&LemmaTrial) -> f64) -> f64 {
    (term(late) / term(early)).ln() / (late.start - early.start)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found} is not {expected}");
}

#[test]
fn the_bias_falls_and_the_noise_rises_as_predicted() {
    let solution = common::solve(RING, &common::settings(Effort::Quick, 1)).unwrap();
    let measure = |stop: &Stop| Lemma::measure(&solution.report, &solution.fields, stop);
    let lemma = measure(&Stop::default()).unwrap();

    // The bias is the second harmonic's, which decays faster than the first by 4D − D.
    let [early, late] = [&lemma.by_start[1], &lemma.by_start[3]];
    assert_near(rate(early, late, |trial| trial.measured.bias.unwrap()), -3.0 * D, 0.25);
    assert_near(rate(early, late, |trial| trial.law.bias.unwrap()), -3.0 * D, 0.1);
    for trial in [early, late] {
        assert_near(trial.measured.bias.unwrap(), trial.predicted.bias.unwrap(), 0.25);
    }

    let last = lemma.by_start.last().unwrap();
    assert_near(rate(early, last, |trial| trial.measured.noise), D, 0.15);
    assert_near(last.measured.noise, last.predicted.noise, 0.15);
    assert_near(last.error, last.law.noise, 0.25);
    assert_near(lemma.by_slices[0].measured.noise / lemma.by_slices[2].measured.noise, 2.0, 0.2);
    assert!(lemma.by_modes[2].error < 0.3 * lemma.by_modes[0].error, "{:?}", lemma.by_modes);

    let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(alone.install(|| measure(&Stop::default())).unwrap(), lemma);

    let stop = Stop::default();
    stop.request();
    assert!(matches!(measure(&stop), Err(LemmaError::Run(RunError::Stopped))));
}
