use super::*;
use crate::model::Model;
use crate::numeric::random::normal;
use crate::solution::mixture::Component;

fn normal_points(seed: u32, count: usize) -> Cloud {
    let mut generator = Stream::new(seed).generator();
    Cloud::new(2, (0..2 * count).map(|_| normal(&mut generator) as f32).collect())
}

/// A round component at `x` on the first axis.
fn round(mass: f64, x: f32, deviation: f32) -> Component {
    Component {
        mass,
        centre: vec![x, 0.0],
        whitening: vec![vec![1.0 / deviation], vec![0.0, 1.0 / deviation]],
    }
}

/// The least and the likely error of a P0 with these components, if the paths are standard normal.
fn judged(components: Vec<Component>) -> [f64; 2] {
    let (model, points) =
        (Model::parse("dx = -x dt + dW1\ndy = -y dt + dW2").unwrap(), normal_points(1, 65_536));
    let mut fields = Fields::empty(&model, Frame::of(&model, &points));
    fields.frame.axes.iter_mut().for_each(|axis| (axis.centre, axis.scale) = (0.0, 1.0));
    fields.mixture = Some(Mixture { periodic: vec![false; 2], components });
    let square = Comparison::scaling(&mut fields, &points, Stream::new(2)).square();
    [square.least_size(), square.size()]
}

#[test]
fn the_comparison_measures_a_known_error() {
    assert!(matches!(judged(vec![round(1.0, 0.0, 1.0)]), [0.0, likely] if likely < 0.02));
    // A shift by d changes P0 by d x P0, and under the weight P0³ the variance of x is a third.
    let [least, likely] = judged(vec![round(1.0, 0.2, 1.0)]);
    assert!(least > 0.08 && (likely / (0.2 / 3.0_f64.sqrt()) - 1.0).abs() < 0.2, "{least} {likely}");
}

#[test]
fn the_comparison_sees_mass_where_no_path_goes() {
    let [least, _] = judged(vec![round(0.7, 0.0, 1.0), round(0.3, 8.0, 0.1)]);
    assert!(least > 0.25, "{least}");
}

#[test]
fn a_mixture_follows_a_thin_curve_and_its_values_do_not_depend_on_the_points_beside_them() {
    let bend =
        |points: Cloud| Cloud::from_points(2, points.points().map(|at| [at[0], at[0].sin() + 0.02 * at[1]]));
    let (model, points) = (Model::parse("dx = dW1\ndy = dW2").unwrap(), bend(normal_points(1, 65_536)));
    let frame = Frame::of(&model, &points);
    let mixture = rough_mixture(&frame, &points, false, &Stop::default()).unwrap();

    let plain = normal_points(2, 4000);
    let standardised = frame.standardise(bend(plain.clone()).points());
    let found = mixture.log_densities(&frame, &standardised);
    let exact =
        |at: &[f32]| -f64::from(at[0] * at[0] + at[1] * at[1]) / 2.0 - (0.02 * std::f64::consts::TAU).ln();
    let divergence = mean(plain.points().zip(&found).map(|(at, found)| exact(at) - found));
    assert!(divergence.abs() < 0.02, "{divergence}");
    for (point, &found) in standardised.points().zip(&found).take(200) {
        assert_eq!(mixture.log_densities(&frame, &Cloud::new(2, point.to_vec())), [found]);
    }
}
