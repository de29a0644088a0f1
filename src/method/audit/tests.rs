//! Known errors on a round spiral, where z = x + iy has E|z|² = 1, Q = z and h = conj(z).

use super::*;
use crate::method::integrator::{Simulator, Stepping};
use crate::model::Model;
use crate::numeric::random::normal;
use crate::numeric::stop::Stop;
use crate::solution::Scheme;

const SPIRAL: &str = "dx = (-0.5*x - 2*y) dt + sqrt(0.5) dW1\ndy = (-0.5*y + 2*x) dt + sqrt(0.5) dW2";
const LAMBDA: Complex64 = Complex64::new(-0.5, 2.0);

/// The audit of Q, or of h, plus `size` times the second harmonic, with the eigenvalue `claimed`.
fn audited(direction: Direction, size: f64, claimed: Complex64) -> AuditResult {
    let (model, stop) = (Model::parse(SPIRAL).unwrap(), Stop::default());
    let mut generator = Stream::new(2).generator();
    let starts =
        Cloud::new(2, (0..2 * PATHS).map(|_| (normal(&mut generator) * 0.5_f64.sqrt()) as f32).collect());
    let (integrator, frame) = (
        Simulator::new(&model, &stop).integrator(Stepping::new(Scheme::RungeKutta, 0.02)),
        Frame::of(&model, &starts),
    );
    let audit = Audit::new(&integrator, &starts, &frame, LAMBDA, tuning::SLICES, Stream::new(1)).unwrap();

    let sign = if direction == Direction::Future { 1.0 } else { -1.0 };
    let exact: Vec<Complex64> =
        audit.points.points().map(|at| Complex64::new(at[0].into(), sign * f64::from(at[1]))).collect();
    // z² / √2 has mean square 1, and the eigenvalue 2λ.
    let error = |z: &Complex64| size * z * z / 2.0_f64.sqrt();
    let residual = |z: &Complex64| (LAMBDA - claimed) * z + (2.0 * LAMBDA - claimed) * error(z);
    audit.assess(&Candidate {
        direction,
        eigenvalue: claimed,
        values: &exact.iter().map(|z| z + error(z)).collect::<Vec<_>>(),
        residuals: &exact.iter().map(residual).collect::<Vec<_>>(),
        dual: &exact.iter().map(Complex64::conj).collect::<Vec<_>>(),
        neighbours: &[],
        envelope: None,
        lag: 0.0,
    })
}

#[test]
fn a_known_error_is_measured_in_both_directions() {
    for direction in [Direction::Future, Direction::Past] {
        for size in [0.003, 0.1] {
            let AuditResult { error, .. } = audited(direction, size, LAMBDA);
            assert!((0.7..1.3).contains(&(error / size)), "{direction:?}: {error} for {size}");
        }
    }
}

#[test]
fn a_wrong_eigenvalue_is_corrected() {
    let AuditResult { eigenvalue, .. } =
        audited(Direction::Future, 0.02, LAMBDA + Complex64::new(0.03, -0.05));
    assert!((eigenvalue - LAMBDA).norm() < 0.003, "{eigenvalue}");
}

#[test]
fn an_exact_function_has_only_rounding() {
    assert!(audited(Direction::Future, 0.0, LAMBDA).error < 1e-6);
}

#[test]
fn an_error_in_the_far_tail_is_measured_there() {
    let (model, stop) = (Model::parse(SPIRAL).unwrap(), Stop::default());
    let mut generator = Stream::new(3).generator();
    let stationary =
        Cloud::new(2, (0..1 << 17).map(|_| (normal(&mut generator) * 0.5_f64.sqrt()) as f32).collect());
    // z⁸ has the eigenvalue 8λ, and most of its square lies in a thousandth of the mass.
    let error = |z: Complex64| 1e-4 * z.powu(8);
    let exact = |at: &[f32]| Complex64::new(at[0].into(), at[1].into());
    let evaluate =
        |points: &Cloud| points.points().map(exact).map(|z| (z + error(z), 7.0 * LAMBDA * error(z))).unzip();
    let integrator = Simulator::new(&model, &stop).integrator(Stepping::new(Scheme::RungeKutta, 0.05));
    let survey = (&stationary, evaluate(&stationary));
    let found =
        outlying_error(&evaluate, survey, (LAMBDA, forgetting(LAMBDA)), &integrator, Stream::new(1)).unwrap();
    let truth = mean(stationary.points().map(|at| error(exact(at)).norm_sqr())).sqrt();
    assert!((0.4..1.2).contains(&(found / truth)), "{found} for {truth}");
}
