use super::*;
use crate::model::Model;
use crate::numeric::statistics::mean;
use crate::numeric::stop::Stop;

fn pilot(text: &str, modes: usize) -> Result<Pilot, RunError> {
    let (model, stop) = (Model::parse(text).unwrap(), Stop::default());
    Pilot::run(
        &Simulator::new(&model, &stop),
        &Settings { modes, ..Settings::default() },
        Stream::new(1),
        &mut |_| {},
    )
}

/// The modulus of the correlation of two functions that have no mean.
fn alignment(a: &[Complex64], b: &[Complex64]) -> f64 {
    let product = |a: &[Complex64], b: &[Complex64]| {
        a.iter().zip(b).map(|(a, b)| a.conj() * b).sum::<Complex64>().norm()
    };
    product(a, b) / (product(a, a) * product(b, b)).sqrt()
}

#[test]
fn a_spiral_has_its_eigenvalue_scales_and_functions() {
    // In u = x / 100 and y it is round, with variance 1, λ = −0.5 + 3i, Q ∝ u + iy and h = conj(Q).
    let pilot = pilot("dx = (-0.5*x - 300*y) dt + 100 dW1\ndy = (-0.5*y + 0.03*x) dt + dW2", 1).unwrap();
    assert!((pilot.eigenvalue() - Complex64::new(-0.5, 3.0)).norm() < 0.05, "{}", pilot.eigenvalue());
    for (scale, exact) in pilot.frame.scales().into_iter().zip([100.0, 1.0]) {
        assert!((scale / exact - 1.0).abs() < 0.06, "{scale}");
    }
    assert_eq!(pilot.confined, None);

    let exact: Vec<Complex64> =
        pilot.ensemble.points().map(|at| Complex64::new(f64::from(at[0]) / 100.0, at[1].into())).collect();
    let (q, h) = (pilot.first_mode().q(&pilot.ensemble), pilot.first_mode().h(&pilot.ensemble));
    assert!(alignment(&q, &exact) > 0.98);
    assert!(alignment(&h.iter().map(Complex64::conj).collect::<Vec<_>>(), &exact) > 0.98);
    assert!((mean(q.iter().map(Complex64::norm_sqr)) - 1.0).abs() < 0.1);
    assert!((mean(q.iter().zip(&h).map(|(q, h)| (q * h).re)) - 1.0).abs() < 0.1);
}

#[test]
fn a_phase_on_a_ring_has_its_harmonics_with_whole_turns_counted() {
    // λₙ = −n²/8 + 5ni, and a lag holds several turns.
    let pilot = pilot("da = 5 dt + 0.5 dW\na in [0, 2*pi] periodic", 2).unwrap();
    for (n, mode) in [1.0, 2.0].into_iter().zip(pilot.modes()) {
        let exact = Complex64::new(-n * n / 8.0, 5.0 * n);
        assert!((mode.eigenvalue() - exact).norm() < -0.1 * exact.re, "{}", mode.eigenvalue());
    }
}

#[test]
fn a_relaxation_has_a_real_mode() {
    let pilot = pilot("dx = -2*x dt + dW", 1).unwrap();
    assert!((pilot.eigenvalue() + 2.0).norm() < 0.15 && !pilot.first_mode().sketch().oscillates());
}

#[test]
fn a_state_that_copies_another_leaves_no_density() {
    assert!(pilot("dx = -x dt + dW\ndy = -y dt + dW", 1).unwrap().confined.is_some());
    assert_eq!(pilot("dx = y dt\ndy = (-x - y) dt + dW", 1).unwrap().confined, None);
}

#[test]
fn hopeless_models_are_refused_with_their_causes() {
    let refusal = |text: &str| match pilot(text, 1) {
        Err(RunError::Unsuitable(reason)) => reason,
        _ => panic!("{text} is not refused"),
    };
    assert_eq!(refusal("dx = -x dt"), Unsuitable::NoNoise);
    assert!(matches!(refusal("dx = x^3 dt + dW"), Unsuitable::BlowsUp { .. }));
    assert!(
        matches!(refusal("dx = -x dt + dW1\ndy = dW2"), Unsuitable::Unsettled { state, .. } if state == "y")
    );
}

#[test]
fn a_dear_halving_of_a_stiff_model_s_steps_is_made_far_cheaper() {
    // The dearest halving, without the limit and with it. Whether one is dear depends on the fast rate times the step.
    let costs = |rate: f64| {
        let text =
            format!("dx = (y - x) dt\ndy = -{rate}*y dt + sqrt(2*{rate}) dW\nx in [-1, 1]\ny in [-1, 1]");
        let (model, stop) = (Model::parse(&text).unwrap(), Stop::default());
        let (simulator, cloud) = (Simulator::new(&model, &stop), Cloud::new(2, vec![0.0; 256]));
        let plain = Stepping::new(crate::solution::Scheme::Rosenbrock, 0.1);
        [plain, step::cheap_to_halve(&simulator, plain, &cloud, Stream::new(1)).unwrap()].map(|stepping| {
            let paces: Vec<f64> = std::iter::successors(Some(stepping), |it| Some(it.halved()))
                .take(MOST_HALVINGS + 1)
                .map(|it| step::pace(&simulator, it, &cloud, Stream::new(2)).unwrap())
                .collect();
            paces.windows(2).map(|pair| pair[0] / pair[1]).fold(0.0, f64::max)
        })
    };
    for [plain, limited] in [1e2, 3e2, 1e3, 3e3].map(costs) {
        assert!(plain > 5.0 && limited < plain / 3.0, "{plain} and {limited}");
    }
    let [plain, limited] = costs(1e4);
    assert!(plain < 2.5 && limited == plain, "{plain} and {limited}");
}
