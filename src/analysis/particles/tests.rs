use std::f64::consts::SQRT_2;
use std::sync::LazyLock;

use num_complex::Complex64;

use super::*;
use crate::model::Model;
use crate::numeric::stop::Stop;
use crate::run::FinishedRun;
use crate::solution::{Effort, Event, Settings, Solution};

/// A round spiral sink. With k = 0.5, λ is −k + iw and Q is (x − iy) / (√2 s).
const SINK: &str = "
k = 0.5
w = 1
s = 0.3
dx = (-k*x + w*y) dt + s dW1
dy = (-k*y - w*x) dt + s dW2
x in [-1.5, 1.5]
y in [-1, 1]
x(0) = 0.4
y(0) = 0";
const NOISE: f64 = 0.3;
/// The run sets w = 2, which the particles must follow.
const EIGENVALUE: Complex64 = Complex64::new(-0.5, 2.0);

pub(crate) static RUN: LazyLock<Solution> = LazyLock::new(|| {
    let set = [("w".into(), EIGENVALUE.im)].into();
    let settings = Settings { effort: Effort::Quick, set, ..Settings::default() };
    crate::run(&Model::parse(SINK).unwrap(), &settings, &mut |_: Event<'_>| {}, &Stop::default()).unwrap()
});

fn swarm() -> Swarm {
    let run = FinishedRun::new(&RUN.report, &RUN.fields).unwrap();
    let motion = run.integrator(&Stop::default()).motion([EIGENVALUE.re, EIGENVALUE.im]);
    let mut swarm = Swarm::new(run.model, motion, 1);
    swarm.release(&[0.4, 0.0]).unwrap();
    let lambda = RUN.report.lambda1;
    swarm.dye(RUN.fields.clone(), 1, Complex64::new(lambda.re, lambda.im), 2.0).unwrap();
    swarm
}

#[test]
fn the_mean_of_q_follows_the_closed_form_while_the_particles_spread() {
    let mut swarm = swarm();
    swarm.advance(0.3).unwrap();
    swarm.release(&[0.3, -0.5]).unwrap();
    for _ in 0..200 {
        swarm.advance(0.02).unwrap();
        let Reading { time, mean, predicted, miss, count, lost, .. } = swarm.reading();
        let exact = Complex64::new(0.3, 0.5) / (SQRT_2 * NOISE) * (EIGENVALUE * time).exp();
        assert_eq!((lost, miss), (0, None));
        assert!((mean - exact).norm() < 3.5 / (count as f64).sqrt(), "at {time}: {mean}, not {exact}");
        assert!((predicted - exact).norm() < 0.03, "at {time}: {predicted}, not {exact}");
    }
    let Reading { time, mean, count, .. } = swarm.reading();
    assert!((time - 4.0).abs() < 0.01, "{time}");
    let variance = swarm.particles().map(|(_, q)| (q.unwrap() - mean).norm_sqr()).sum::<f64>() / count as f64;
    assert!((variance - (1.0 - (-time).exp())).abs() < 0.12, "{variance}");
}

#[test]
fn a_frame_does_bounded_work_and_leaves_no_debt() {
    let mut swarm = swarm();
    swarm.advance(1e9).unwrap();
    let reached = swarm.reading().time;
    assert!(reached > 0.0 && reached < 5.0 * swarm.beat, "{reached}");
    swarm.advance(0.0).unwrap();
    assert_eq!(swarm.reading().time, reached);
}

#[test]
fn the_trace_is_finer_than_the_frames_and_its_mean_dies_away() {
    let mut swarm = swarm();
    let moments: Vec<Moment> = (0..20).flat_map(|_| swarm.advance(0.15).unwrap()).collect();
    assert!(moments.len() > 150, "{}", moments.len());
    for Moment { time, lead, q, mean, .. } in moments {
        let ([re, im], exact) = (q.unwrap(), 0.4 * (EIGENVALUE * time).exp());
        assert!((Complex64::new(mean[0], -mean[1]) - exact).norm() < 0.05, "at {time}: {mean:?}");
        assert!((Complex64::new(re, im) * SQRT_2 * NOISE - Complex64::new(lead[0], -lead[1])).norm() < 0.03);
    }
}

#[test]
fn kicked_and_unkicked_particles_share_their_noise_and_part_by_the_kick_s_angle() {
    let mut swarm = swarm();
    swarm.kick(&[0.4, 0.0], 1, -0.3).unwrap();
    assert_eq!(swarm.reading().kick.unwrap().measured, None);
    // The model is linear, so equal noises cancel in the difference of the means.
    for Moment { time, mean, unkicked, .. } in (0..30).flat_map(|_| swarm.advance(0.1).unwrap()) {
        let unkicked = unkicked.unwrap();
        let apart = Complex64::new(mean[0] - unkicked[0], unkicked[1] - mean[1]);
        assert!((apart - 0.3 * Complex64::I * (EIGENVALUE * time).exp()).norm() < 1e-4, "at {time}: {apart}");
    }
    let (Reading { kick, lost, .. }, exact) = (swarm.reading(), 0.3_f64.atan2(0.4));
    let kick = kick.unwrap();
    assert!(
        (kick.predicted - exact).abs() < 0.02 && (kick.measured.unwrap() - exact).abs() < 0.1,
        "{kick:?}"
    );
    assert_eq!(lost, 0);
    assert!(swarm.release(&[0.4, 0.0]).unwrap().unkicked.is_none() && swarm.reading().kick.is_none());
}

#[test]
fn a_mean_that_leaves_its_forecast_is_noticed() {
    let mut swarm = swarm();
    // Q's eigenvalue is that of w = 2, so after a time of 1 the two are a radian apart.
    swarm.retune(Model::parse(SINK).unwrap());
    (0..50).for_each(|_| drop(swarm.advance(0.02)));
    let exact = 0.4 / (SQRT_2 * NOISE) * (-0.5_f64).exp() * 2.0 * 0.5_f64.sin();
    assert!((swarm.reading().miss.unwrap() - exact).abs() < 0.1, "{:?}", swarm.reading());
    swarm.release(&[0.4, 0.0]).unwrap();
    assert_eq!(swarm.reading().miss, None);
}

#[test]
fn the_snapshots_have_the_mean_and_variance_of_the_closed_form() {
    let spread = Spread::simulate(&RUN.report, &RUN.fields, &Stop::default()).unwrap();
    let centre = |bin: usize| 2.0 * (bin as f64 + 0.5) / spread.bins as f64 - 1.0;
    let place =
        |index: usize| Complex64::new(1.5 * centre(index % spread.bins), -centre(index / spread.bins));
    for (time, counts) in spread.times.iter().zip(&spread.counts) {
        let shares = || (0..).map(place).zip(counts.iter().map(|&n| f64::from(n) / spread.paths as f64));
        let mean: Complex64 = shares().map(|(at, share)| at * share).sum();
        let variance: f64 = shares().map(|(at, share)| (at - mean).norm_sqr() * share).sum();
        assert!((mean - 0.4 * (EIGENVALUE * time).exp()).norm() < 0.01, "at {time}: {mean}");
        assert!(
            (variance - 2.0 * NOISE * NOISE * (1.0 - (-time).exp())).abs() < 0.005,
            "at {time}: {variance}"
        );
    }
}
