use nalgebra::DVector;
use num_complex::Complex64;

use super::*;
use crate::method::integrator::{Simulator, Stepping};
use crate::method::operator::{BackwardEquation, Equation, Kind, Operator, Rows};
use crate::method::points::uniform;
use crate::model::Model;
use crate::numeric::cloud::{Cloud, narrow, widen};
use crate::numeric::random::Stream;
use crate::numeric::simd::LANES;
use crate::numeric::stop::Stop;
use crate::solution::network::{Network, Shape};
use crate::solution::{Frame, Scheme};

/// Shared and state-dependent noise, a wall and a periodic state.
const MODEL: &str = "dx = (sin(a) - x^3) dt + (0.6 + 0.2*x) dW1\nda = (1 + x*cos(a)) dt + 0.3*x dW1 + 0.5 dW2
    x in [-1, 1] reflecting\na in [0, 2*pi] periodic";
const RATE: f64 = 1.7;
const EIGENVALUE: Complex64 = Complex64::new(-0.3, 0.9);

struct Case {
    model: Model,
    frame: Frame,
    points: Cloud,
}

impl Case {
    fn new() -> Self {
        let model = Model::parse(MODEL).unwrap();
        let points = uniform(&[[-0.9, 0.9], [0.0, 6.0]], 16, Stream::new(1));
        Case { frame: Frame::of(&model, &points), model, points }
    }

    fn network(&self, outputs: usize) -> Network {
        let is_density = outputs == 1;
        let shape = Shape {
            inputs: 3,
            width: 6,
            depth: 2,
            outputs,
            shortcut: true,
            squares: is_density,
            products: is_density,
        };
        let mut network = Network::new(shape, &mut Stream::new(outputs as u32).generator());
        network.multiply(if is_density { 3.0 } else { 10.0 }.into());
        network
    }

    /// The stationary operator has the base −x².
    fn operator(&self, stationary: bool) -> Operator {
        let mut graph = self.model.graph.clone();
        let (features, x) = (self.frame.features(&mut graph), graph.input(0));
        let square = graph.mul(x, x);
        let equation =
            if stationary { Equation::Stationary { base: graph.neg(square) } } else { Equation::Backward };
        Operator::new(&self.model, graph, &features, equation, RATE, &[0.2, 0.2])
    }

    fn value(&self, network: &Network, point: [f64; 2]) -> Complex64 {
        network.evaluate(&narrow(&self.frame.features_at(&point).collect::<Vec<_>>()))[0]
    }

    fn density(&self, network: &Network, point: [f64; 2]) -> Complex64 {
        (self.value(network, point) - point[0] * point[0]).exp()
    }
}

fn drift([x, a]: [f64; 2]) -> [f64; 2] {
    [a.sin() - x.powi(3), 1.0 + x * a.cos()]
}

fn diffusion([x, _]: [f64; 2]) -> [[f64; 2]; 2] {
    let (first, shared) = (0.6 + 0.2 * x, 0.3 * x);
    [[first * first, first * shared], [first * shared, shared * shared + 0.25]]
        .map(|row| row.map(|entry| entry / 2.0))
}

/// A central difference of fourth order.
fn slope(function: &dyn Fn([f64; 2]) -> Complex64, point: [f64; 2], axis: usize) -> Complex64 {
    let at =
        |steps: f64| function(std::array::from_fn(|i| point[i] + if i == axis { 0.03 * steps } else { 0.0 }));
    (8.0 * (at(1.0) - at(-1.0)) - (at(2.0) - at(-2.0))) / (12.0 * 0.03)
}

fn flux(density: &dyn Fn([f64; 2]) -> Complex64, point: [f64; 2], i: usize) -> Complex64 {
    let spread: Complex64 = (0..2).map(|j| slope(&|y| density(y) * diffusion(y)[i][j], point, j)).sum();
    density(point) * drift(point)[i] - spread
}

fn forward_operator(density: &dyn Fn([f64; 2]) -> Complex64, point: [f64; 2]) -> Complex64 {
    -(0..2).map(|i| slope(&|y| flux(density, y, i), point, i)).sum::<Complex64>()
}

fn assert_residuals(points: &Cloud, found: &[Complex64], exact: impl Fn([f64; 2]) -> Complex64) {
    for (point, found) in points.points().map(widen).zip(found) {
        let exact = exact([point[0], point[1]]);
        assert!((found - exact).norm() < 3e-3 * (1.0 + exact.norm()), "at {point:?}: {found}, not {exact}");
    }
}

#[test]
fn jets_apply_the_backward_operator() {
    let case = Case::new();
    let network = case.network(2);
    let q = |point| case.value(&network, point);
    assert_residuals(
        &case.points,
        &case.operator(false).interior(&case.points).evaluate(&network, EIGENVALUE).1,
        |x| {
            let curvature = |i: usize| {
                (0..2).map(|j| slope(&|y| slope(&q, y, j), x, i) * diffusion(x)[i][j]).sum::<Complex64>()
            };
            (0..2).map(|i| slope(&q, x, i) * drift(x)[i] + curvature(i)).sum::<Complex64>() / RATE
                - EIGENVALUE * q(x)
        },
    );
}

#[test]
fn jets_apply_the_forward_operator_to_both_factors() {
    let case = Case::new();
    let (log_density, ratio) = (case.network(1), case.network(2));
    let p0 = |point| case.density(&log_density, point);
    let rows = case.operator(true).interior(&case.points);
    assert_residuals(&case.points, &rows.evaluate(&log_density, Complex64::ZERO).1, |x| {
        forward_operator(&p0, x) / p0(x) / RATE
    });

    let h = |point| case.value(&ratio, point);
    assert_residuals(&case.points, &rows.reversed(&log_density).evaluate(&ratio, EIGENVALUE).1, |x| {
        (forward_operator(&|y| p0(y) * h(y), x) - h(x) * forward_operator(&p0, x)) / p0(x) / RATE
            - EIGENVALUE * h(x)
    });
}

#[test]
fn wall_rows_measure_the_flux_through_the_wall() {
    let case = Case::new();
    let network = case.network(1);
    let p0 = |point| case.density(&network, point);
    let (near, rows) = case.operator(true).walls(&Cloud::new(2, vec![-0.99, 1.0, 0.0, 2.0, 0.98, 3.0]));
    assert_eq!(
        near.iter().map(|&(index, depth)| (index, (100.0 * depth).round())).collect::<Vec<_>>(),
        [(0, 25.0), (2, 50.0)]
    );
    let on_wall = Cloud::new(2, vec![-1.0, 1.0, 1.0, 3.0]);
    assert_residuals(&on_wall, &rows.evaluate(&network, Complex64::ZERO).1, |x| {
        x[0] * flux(&p0, x, 0) / p0(x) / (0.04 * RATE)
    });
}

/// One set of rows of each kind, with a network for it.
fn every_kind(case: &Case) -> Vec<(Rows, Network)> {
    let targets = vec![Complex64::new(-0.2, 0.4); case.points.len()];
    let (backward, stationary) = (case.operator(false), case.operator(true));
    let layer = uniform(&[[0.97, 1.0], [0.0, 6.0]], 16, Stream::new(2));
    let stop = Stop::default();
    let integrator = Simulator::new(&case.model, &stop).integrator(Stepping::new(Scheme::RungeKutta, 0.05));
    let lagged = BackwardEquation { operator: &backward, lag: 0.4 };
    vec![
        (lagged.probe(&case.points, &integrator, Stream::new(3)).unwrap().interior, case.network(2)),
        (backward.data(&case.points, &targets, &[1.0; 16]), case.network(2)),
        (backward.interior(&case.points), case.network(2)),
        (backward.walls(&layer).1, case.network(2)),
        (stationary.ceilings(&case.points, &targets), case.network(1)),
        (stationary.interior(&case.points), case.network(1)),
        (stationary.walls(&layer).1, case.network(1)),
    ]
}

#[test]
fn the_jacobian_matches_finite_differences() {
    for (rows, network) in every_kind(&Case::new()) {
        let (weights, outputs) = (network.weights.len(), network.shape.outputs);
        let guess = jacobian::Guess { network: network.clone(), eigenvalue: EIGENVALUE, free: true };
        let piece =
            jacobian::Piece { rows: &rows, groups: &[&rows.groups[0]], factor: 1.0, knee: f32::INFINITY };
        let (columns, mut jacobian) = (guess.columns(), Vec::new());
        guess.jacobian(piece, &mut jacobian);
        // Lagged rows keep their paths' noise out of the pull, and out of the derivative by the eigenvalue.
        let is_exact = rows.kind != Kind::Lagged;
        let linear = jacobian::Linearised::new(&guess, &[piece]);
        let there = guess.moved(&DVector::from_element(columns, 0.01));
        let (pull, bent) = (guess.pull(piece, None), guess.pull(piece, Some(&there)));
        assert!(!is_exact || (&linear.pull - &pull).norm() <= 1e-3 * pull.norm(), "{:?}", rows.kind);
        assert!((linear.pull_at(&there) - &bent).norm() <= 1e-3 * bent.norm(), "{:?}", rows.kind);
        for unknown in 0..weights + outputs * usize::from(is_exact) {
            let [ahead, behind] = [2e-3, -2e-3].map(|nudge| {
                let (mut network, mut eigenvalue) = (network.clone(), EIGENVALUE);
                match unknown.checked_sub(weights) {
                    None => network.weights[unknown] += nudge,
                    Some(part) => eigenvalue += [Complex64::ONE, Complex64::I][part] * f64::from(nudge),
                }
                rows.evaluate(&network, eigenvalue).1
            });
            for row in 0..outputs * LANES {
                let change = (ahead[row % LANES] - behind[row % LANES]) / 4e-3;
                let (exact, found) = (
                    [change.re, change.im][row / LANES],
                    f64::from(jacobian[row / LANES * columns + unknown].as_array()[row % LANES]),
                );
                assert!(
                    (exact - found).abs() < 3e-3 * (1.0 + exact.abs()),
                    "{:?} {unknown}: {found}, {exact}",
                    rows.kind
                );
            }
        }
    }
}

#[test]
fn adam_lowers_both_losses() {
    let case = Case::new();
    let (operator, network) = (case.operator(false), case.network(2));
    let none = || operator.interior(&Cloud::empty(2));
    let data = operator.data(&case.points, &[Complex64::new(-0.2, 0.4); 16], &[1.0; 16]);
    // A constant obeys the equation for the eigenvalue 0.
    let problem =
        Problem::new([operator.interior(&case.points), none()], [none(), none()], [data, none()], 1.0);
    let mut adam = Adam::new(&problem, &network, Complex64::ZERO, 300);
    let before = adam.losses();
    (0..300).for_each(|_| adam.iterate());
    let after = adam.losses();
    assert!(
        after.data < 0.01 * before.data && after.operator < 0.01 * before.operator,
        "{before:?} {after:?}"
    );
}

#[test]
fn widening_keeps_the_function() {
    let case = Case::new();
    for network in [case.network(1), case.network(2)] {
        let wide = network.widened(11, &mut Stream::new(5).generator());
        assert!((case.value(&wide, [0.3, 1.0]) - case.value(&network, [0.3, 1.0])).norm() < 1e-6);
    }
}
