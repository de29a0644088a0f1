//! The whole pipeline on the paper's first example.

mod common;

use common::distance::function_error;
use common::reference::{self, Function};
use common::score::Case;
use common::{eigenvalue_error, settings, solve};
use eigendrift::{Effort, Event, Model, RunError, Step, Stop, Values, gallery};
use num_complex::Complex64;

fn model() -> &'static str {
    gallery::text("stuart-landau").unwrap()
}

#[test]
fn standard_effort_matches_the_reference_on_five_seeds() {
    let (case, window) = (Case::named("stuart-landau"), reference::points("stuart-landau", "window"));
    let known = &case.reference;
    for seed in 1..=5 {
        let solution = solve(model(), &settings(Effort::Standard, seed)).unwrap();
        let scores = case.score(&solution);
        assert!(scores.iter().all(|score| !score.unwrap().misses()), "seed {seed}: {scores:#?}");

        let (fits, exact) = (solution.report.fits, known.eigenvalue("lambda1"));
        let error =
            |samples, function, rescale| reference::error(&solution, samples, function, rescale).unwrap();
        let errors = [
            ("forward fit", eigenvalue_error(fits.forward, exact), 0.05),
            ("backward fit", eigenvalue_error(fits.backward, exact), 0.05),
            ("Q as scaled", error(&known.samples, Function::Q, false), 0.01),
            ("Q in the window", error(&window, Function::Q, true), 0.03),
            ("P as scaled", error(&known.samples, Function::P, false), 0.02),
        ];
        for (name, error, limit) in errors {
            assert!(error < limit, "seed {seed}: {name} is off by {error}");
        }
    }
}

#[test]
fn another_noise_level_gives_the_closed_form_density_and_biorthonormal_functions() {
    let (mut settings, noise, side) = (settings(Effort::Standard, 1), 0.25, 0.04);
    settings.set.insert("D".into(), noise);
    let solution = solve(model(), &settings).unwrap();
    let grid: Vec<[f64; 2]> =
        (0..10_000).map(|i| [i % 100, i / 100].map(|k| side * (f64::from(k) - 49.5))).collect();
    let values = solution.fields.evaluate(1, &grid).unwrap();

    let shape: Vec<f64> = grid.iter().map(|[x, y]| (-(x * x + y * y - 1.0).powi(2) / noise).exp()).collect();
    let mass = side * side * shape.iter().sum::<f64>();
    let pairs: Vec<_> = values
        .iter()
        .zip(shape)
        .map(|(values, exact)| (values.p0.unwrap().into(), (exact / mass).into()))
        .collect();
    assert!(function_error(&pairs, false) < 0.01);

    let integral = |term: fn(&Values) -> Complex64| side * side * values.iter().map(term).sum::<Complex64>();
    assert!((integral(|at| at.p0.unwrap().into()) - 1.0).norm() < 0.005);
    assert!((integral(|at| (at.q.norm_sqr() * at.p0.unwrap()).into()) - 1.0).norm() < 0.01);
    assert!((integral(|at| at.q * at.p.unwrap()) - 1.0).norm() < 0.01);
    assert!(integral(|at| at.q.conj() * at.p.unwrap()).norm() < 0.01);
    assert!(solution.fields.evaluate(1, &[[1.0, 0.0]]).unwrap()[0].q.arg().abs() < 1e-5);
}

#[test]
fn the_digest_depends_on_the_seed_and_not_on_the_threads() {
    let digest = |seed: u32, threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(model(), &settings(Effort::Quick, seed))).unwrap().report.digest
    };
    let first = digest(1, 1);
    assert_eq!(first, digest(1, 5));
    assert_ne!(first, digest(2, 2));
}

#[test]
fn the_answer_is_final_and_comes_before_the_other_networks() {
    let (mut order, mut answer) = (Vec::new(), None);
    let mut monitor = |event: Event| match event {
        Event::Training { loss, .. } => order.push(format!("{:?}", loss.function)),
        Event::Answer(solution) => {
            assert!(answer.replace(solution.clone()).is_none());
            order.push("answer".to_owned());
        }
        _ => {}
    };
    let model = Model::parse(model()).unwrap();
    let last = eigendrift::run(&model, &settings(Effort::Quick, 1), &mut monitor, &Stop::default()).unwrap();
    order.dedup();
    assert_eq!(order, ["Q", "answer", "P0", "P"]);

    let answer = answer.unwrap();
    let [early, late] =
        [&answer, &last].map(|solution| solution.fields.evaluate(1, &[[0.6, -0.7]]).unwrap()[0]);
    assert_eq!(early.q, late.q);
    assert!(early.p0.is_none() && late.p0.is_some());
    assert_eq!(answer.report.lambda1, last.report.lambda1);
    assert_eq!(answer.report.warnings, last.report.warnings);
    assert!(answer.report.digest.is_empty());
}

#[test]
fn a_stop_request_ends_the_run_in_whichever_step() {
    for step in [Step::Points, Step::Simulate, Step::Decay, Step::Train] {
        let (stop, mut trained) = (Stop::default(), false);
        let mut monitor = |event: Event| match event {
            Event::Progress { step: current, .. } if current == step => stop.request(),
            Event::Training { .. } => trained = true,
            _ => {}
        };
        let outcome = eigendrift::run(
            &Model::parse(model()).unwrap(),
            &settings(Effort::Quick, 1),
            &mut monitor,
            &stop,
        );
        assert!(matches!(outcome, Err(RunError::Stopped)) && !trained, "{step:?}");
    }
}
