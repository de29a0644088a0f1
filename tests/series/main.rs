//! λ1 and the phase from recordings whose answers are known.

#[path = "../common/distance.rs"]
mod distance;
mod families;
mod files;
mod paths;
mod rhythms;

use std::f64::consts::{PI, TAU};

use eigendrift::{Effort, SeriesError, SeriesSettings, SeriesSolution, Stop, series};
use num_complex::Complex64;
use paths::*;

fn eigenvalue(found: &SeriesSolution) -> Complex64 {
    Complex64::new(found.report.lambda1.re, found.report.lambda1.im)
}

fn codes(found: &SeriesSolution) -> Vec<&str> {
    found.report.warnings.iter().map(|warning| warning.code.as_str()).collect()
}

#[track_caller]
fn assert_accurate(found: &SeriesSolution, truth: Complex64) {
    let found = eigenvalue(found);
    assert!((found.im / truth.im - 1.0).abs() < 0.01 && (found.re / truth.re - 1.0).abs() < 0.15, "{found}");
}

#[track_caller]
fn assert_covered(found: &SeriesSolution, truth: Complex64) {
    let error = found.report.lambda1.error;
    assert!(
        (eigenvalue(found) - truth).norm() < 1.5 * error && error < 0.03 * truth.im,
        "{:?}",
        found.report.lambda1
    );
}

fn quick() -> SeriesSettings {
    let mut settings = SeriesSettings::default();
    settings.effort = Effort::Quick;
    settings
}

fn glance(columns: usize, step: f64, trials: Vec<Vec<f64>>) -> SeriesSolution {
    series(&recording(columns, step, trials), &quick(), &mut |_| {}, &Stop::default()).unwrap()
}

#[test]
fn stuart_landau_from_both_states_and_from_one() {
    for (rate, seed) in [(5, 1), (60, 2)] {
        let (path, step) = (stuart_landau(2_000, rate, seed), PI / rate as f64);
        let truth = stuart_landau_q(&path);
        let whole = analyse(2, step, both(&path)).unwrap();
        assert_accurate(&whole, LAMBDA);
        assert!(function_error(&whole.q, &truth) < 0.05);
        assert_eq!((whole.report.embedding.dimension, whole.report.network), (1, true));
        assert!(whole.q[0].re > 0.0 && whole.q[0].im.abs() < 1e-12);

        let part = analyse(1, step, first(&path)).unwrap();
        assert_accurate(&part, LAMBDA);
        assert!(coherence(&part.q, &truth) > 0.95);
        assert_eq!([codes(&whole), codes(&part)].concat(), [""; 0]);

        let decay = &part.report.decay;
        for (&time, &[re, im]) in decay.times.iter().zip(&decay.values) {
            assert!((Complex64::new(re, im) - (LAMBDA * time).exp()).norm() < 0.1, "at {time}");
        }
    }
}

#[test]
fn a_spiking_neuron_from_its_voltage() {
    assert_accurate(&glance(1, 1.0, vec![first(&fitzhugh_nagumo(120_000, 1))]), NEURON);
}

#[test]
fn the_error_bar_covers_the_truth_and_is_not_idle() {
    let misses = (0..30).map(|seed| {
        let found = glance(2, PI / 8.0, vec![both(&spiral_sink(90, 8, seed))]);
        assert!(!found.report.network);
        (eigenvalue(&found) - LAMBDA).norm() / found.report.lambda1.error
    });
    let misses: Vec<f64> = misses.collect();
    let within = |bars: f64| misses.iter().filter(|&&miss| miss < bars).count();
    assert!(within(1.0) >= 26 && within(0.3) <= 20, "{misses:?}");
}

#[test]
fn awkward_columns_give_the_same_rhythm() {
    type Row = fn(Complex64, f64, f64) -> Vec<f64>;
    let cases: [(Row, &[&str]); 8] = [
        (|z, _, _| vec![1e200 * z.re, 7.0, 1e3 + 1e-6 * z.im, z.re], &["constant-column"]),
        (|z, _, _| vec![z.arg().to_degrees()], &["angle-column"]),
        (|z, time, _| vec![z.re + 0.01 * time], &["trend"]),
        (|z, time, _| vec![if time == 0.0 { 1e6 } else { z.re }], &["outliers"]),
        (|z, _, noise| vec![noise, z.re + 0.1 * noise], &[]),
        (|z, _, noise| vec![z.re + 0.5 * noise], &[]),
        (|z, _, _| vec![z.re + 2.0 * (z * z).re], &["other-rhythm"]),
        (|z, _, _| vec![(12.0 * z.arg().cos()).exp()], &["bursts"]),
    ];
    let (path, step, mut normal) = (stuart_landau(400, 24, 3), PI / 24.0, normals(4));
    let truth = stuart_landau_q(&path);
    for (index, (row, warnings)) in cases.into_iter().enumerate() {
        let rows: Vec<_> = path.iter().enumerate().map(|(i, &z)| row(z, i as f64 * step, normal())).collect();
        let found = glance(rows[0].len(), step, vec![rows.concat()]);
        assert_eq!(codes(&found), warnings, "case {index}");
        assert!(coherence(&found.q, &truth) > 0.88, "case {index}");
        assert_covered(&found, LAMBDA);
    }
}

#[test]
fn the_slower_of_two_rhythms_is_taken_though_it_is_weaker() {
    // Played 1.6 times as fast, one path has 1.6 λ.
    let (slow, fast) = (spiral_sink(1_500, 32, 1), spiral_sink(2_400, 20, 2));
    let values = slow.iter().zip(&fast).map(|(slow, fast)| slow.re + 2.0 * fast.re).collect();
    let found = glance(1, PI / 32.0, vec![values]);
    assert_covered(&found, LAMBDA);
    assert!(codes(&found).contains(&"other-rhythm"));
}

#[test]
fn trials_are_never_bridged() {
    let path = stuart_landau(600, 20, 5);
    let mut trials: Vec<&[Complex64]> = path.chunks(53).rev().collect();
    trials.push(&path[..1]);
    let found = glance(1, PI / 20.0, trials.iter().map(|trial| first(trial)).collect());
    assert_covered(&found, LAMBDA);
    let (last, rest) = found.q.split_last().unwrap();
    assert!(coherence(rest, &stuart_landau_q(&trials.concat())[..rest.len()]) > 0.95);
    assert!(last.is_nan());
    assert_eq!(codes(&found), ["short-segments"]);
}

#[test]
fn noise_that_only_relaxes_has_no_oscillation() {
    for (case, memory) in [0.0, 0.5, 0.9, 0.99, 1.0].into_iter().enumerate() {
        for (seed, count) in [30, 100, 300, 1_000, 8_000].repeat(4).into_iter().enumerate() {
            let (mut normal, mut x) = (normals((100 * case + seed) as u64), 0.0);
            let step = |_| {
                x = memory * x + normal();
                x
            };
            let found = glance(1, 1.0, vec![(0..count).map(step).collect()]);
            assert!(codes(&found).contains(&"no-oscillation"), "memory {memory}, seed {seed}");
            assert_eq!((found.report.period, found.report.lambda1.im), (None, 0.0));
            // JSON writes NaN as null, which does not read back as a number.
            let text = serde_json::to_string(&found.report).unwrap();
            serde_json::from_str::<eigendrift::SeriesReport>(&text).unwrap();
            if memory == 0.9 && count == 8_000 {
                assert!((found.report.lambda1.re / memory.ln() - 1.0).abs() < 0.25);
            }
        }
    }
}

#[test]
fn a_noiseless_sine_has_its_period_and_phase() {
    let cases = [(100, 20.0, "few-cycles"), (600, 3.3, "coarse-sampling"), (40_000, 5_000.0, "few-cycles")];
    for (count, period, warning) in cases {
        let truth: Vec<Complex64> = (0..count).map(|i| Complex64::cis(TAU * f64::from(i) / period)).collect();
        let found = glance(1, 1.0, vec![first(&truth)]);
        assert!(
            (eigenvalue(&found) * period / TAU - Complex64::I).norm() < 1e-3,
            "{period}: {:?}",
            found.report
        );
        assert!(function_error(&found.q, &truth) < 0.01 && codes(&found).contains(&warning));
    }
}

#[test]
fn the_numbers_do_not_depend_on_the_threads() {
    let values = first(&stuart_landau(300, 20, 6));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| glance(1, PI / 20.0, vec![values.clone()]).report)
    });
    assert!(one.network);
    assert_eq!(one.digest, three.digest);
}

#[test]
fn settings_are_obeyed_and_bad_input_is_refused() {
    let values = first(&stuart_landau(60, 20, 7));
    let attempt = |values: &[f64], lag: Option<usize>, dimension: Option<usize>| {
        let mut settings = quick();
        (settings.lag, settings.dimension) = (lag, dimension);
        series(&recording(1, 0.1, vec![values.to_vec()]), &settings, &mut |_| {}, &Stop::default())
    };
    let embedding = attempt(&values, Some(4), Some(3)).unwrap().report.embedding;
    assert_eq!((embedding.lag, embedding.dimension), (4, 3));
    for (result, cause) in [
        (attempt(&values, Some(0), None), "`lag`"),
        (attempt(&values, None, Some(usize::MAX)), "`dimension`"),
        (attempt(&values, None, Some(1)), "from 2 to"),
        (attempt(&values, Some(300), Some(30)), "another lag or dimension"),
        (attempt(&values[..9], None, None), "too few cycles"),
        (attempt(&[2.5; 99], None, None), "constant"),
    ] {
        let error = result.unwrap_err();
        assert!(error.is_bad_input() && error.to_string().contains(cause), "{error}");
    }

    let stop = Stop::default();
    let stopped = series(&recording(1, 0.1, vec![values]), &quick(), &mut |_| stop.request(), &stop);
    assert_eq!(stopped.unwrap_err(), SeriesError::Stopped);
}

#[test]
fn independent_copies_of_a_rhythm_are_named_and_the_states_of_one_are_not() {
    let [one, other] = [1, 2].map(|seed| spiral_sink(200, 16, seed));
    let copies = one.iter().zip(&other).flat_map(|(a, b)| [a.re, b.re]).collect();
    assert!(codes(&glance(2, PI / 16.0, vec![copies])).contains(&"independent-columns"));
    assert!(!codes(&glance(2, PI / 16.0, vec![both(&one)])).contains(&"independent-columns"));
}

#[test]
fn a_fast_rhythm_is_no_harmonic_of_a_very_slow_one() {
    let path = first(&spiral_sink(1_000, 16, 1));
    let with_tide = path.iter().enumerate().map(|(row, x)| x + (TAU * row as f64 / 480.0).sin()).collect();
    let found = glance(1, PI / 16.0, vec![with_tide]);
    assert!(codes(&found).contains(&"other-rhythm"), "{:?}", found.report.warnings);
}
