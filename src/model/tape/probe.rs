//! A check of the machine itself. Safari 16.4 accepted vector instructions, and got wrong numbers from them.

use nalgebra::DMatrix;

use crate::model::Model;
use crate::numeric::cloud::{Cloud, widen};

/// It takes most kinds of instruction.
const MODEL: &str = "dx = (tanh(x)*y - exp(-y^2)/(2 + x) + if(x < y, sin(3*x), abs(y))) dt
dy = (sqrt(1 + x^2) + ln(3 + y)*floor(2*x) - max(x, y)) dt";
const POINTS: usize = 40;

/// Whether a tape and a matrix product agree with the same sums done one number at a time.
pub fn computes_rightly() -> bool {
    let model = Model::parse(MODEL).expect("the probe is a model");
    let points = Cloud::new(2, (0..2 * POINTS).map(|index| (index * 37 % 61) as f32 / 32.0 - 0.9).collect());
    let found = model.compile(&model.graph, &model.drift).map(&points);
    let mut exact = model.graph.scalar(&model.drift);
    let exact = points.points().flat_map(|point| exact.evaluate(&widen(point)));

    let matrix = DMatrix::from_column_slice(8, POINTS / 4, points.values());
    let product = &matrix * matrix.transpose();
    let entry = |index: usize| {
        matrix.row(index % 8).iter().zip(&matrix.row(index / 8)).map(|(a, b)| f64::from(a * b)).sum()
    };
    let found = found.values().iter().chain(&product);
    found.zip(exact.chain((0..).map(entry))).all(|(&found, exact)| (f64::from(found) - exact).abs() < 1e-4)
}

#[test]
fn this_machine_passes() {
    assert!(computes_rightly());
}
