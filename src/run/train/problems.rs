//! What each network is trained on: step 4's values, and the operator at the reference points.

use num_complex::Complex64;
use rand::seq::SliceRandom;

use crate::network::{Network, Operator, Problem, Rows};
use crate::numeric::cloud::Cloud;
use crate::run::measure::Evidence;
use crate::run::setup::Setup;

/// A box with fewer visits than this says only that P0 is small there.
const FEWEST_VISITS: f64 = 10.0;
/// Boxes with fewer visits than this give no value of P / P0.
const FEWEST_VISITS_FOR_RATIO: f64 = 40.0;

pub fn backward(setup: &Setup, operator: &Operator, evidence: &Evidence) -> Problem {
    let (on_paths, in_window) = evidence.q.split_at(setup.training.stationary.len());
    // Far from the paths Q may be large, and its noise with it.
    let tempered: Vec<f64> = in_window.iter().map(|q| 1.0 / q.norm().max(1.0)).collect();
    let data = [
        operator.data(&setup.training.stationary, on_paths, &vec![1.0; on_paths.len()]),
        operator.data(&setup.training.uniform, in_window, &tempered),
    ];
    let interior =
        [&setup.reference.stationary, &setup.reference.uniform].map(|points| operator.interior(points));
    Problem::new(interior, operator.walls(&setup.reference.stationary).1, data, setup.plan.operator_weight)
}

pub fn log_density(setup: &Setup, operator: &Operator, evidence: &Evidence) -> Problem {
    let logarithm = |mass: f64| Complex64::from(mass.ln() - setup.boxes.grid.log_volume());
    let (seen, points) = boxes(setup, |index| evidence.masses[index] * evidence.looks >= FEWEST_VISITS);
    let targets: Vec<Complex64> = seen.iter().map(|&index| logarithm(evidence.masses[index])).collect();
    let values = operator.data(&points, &targets, &weights(&seen, evidence));
    let (unseen, points) = boxes(setup, |index| evidence.masses[index] * evidence.looks < FEWEST_VISITS);
    let ceiling = |&index: &usize| logarithm(evidence.masses[index] * 2.0 + 3.0 / evidence.looks);
    let ceilings = operator.ceilings(&points, &unseen.iter().map(ceiling).collect::<Vec<_>>());
    let (interior, walls) = on_paths(setup, operator);
    Problem::new(
        [interior, operator.interior(&none(setup))],
        walls,
        [values, ceilings],
        setup.plan.operator_weight,
    )
}

/// `operator` is the one for log P0.
pub fn ratio(setup: &Setup, operator: &Operator, evidence: &Evidence, log_density: &Network) -> Problem {
    let (seen, points) =
        boxes(setup, |index| evidence.masses[index] * evidence.looks >= FEWEST_VISITS_FOR_RATIO);
    let square: f64 = seen.iter().map(|&index| evidence.p[index].norm_sqr() / evidence.masses[index]).sum();
    let size = (square / seen.iter().map(|&index| evidence.masses[index]).sum::<f64>()).sqrt();
    let targets: Vec<Complex64> =
        seen.iter().map(|&index| evidence.p[index] / (evidence.masses[index] * size)).collect();
    let values = operator.data(&points, &targets, &weights(&seen, evidence)).reversed(log_density);
    let (interior, walls) = on_paths(setup, operator);
    let empty = operator.interior(&none(setup));
    Problem::new(
        [interior.reversed(log_density), empty.clone()],
        walls.reversed(log_density),
        [values, empty],
        setup.plan.operator_weight,
    )
}

/// The forward functions vanish away from the paths, so their operator is imposed on the paths only.
fn on_paths(setup: &Setup, operator: &Operator) -> (Rows, Rows) {
    let points = setup.sampler.stationary.tail(setup.plan.reference_points);
    (operator.interior(&points), operator.walls(&points).1)
}

fn none(setup: &Setup) -> Cloud {
    Cloud::empty(setup.model.dimension())
}

/// The boxes that pass a test, in random order, and their points.
fn boxes(setup: &Setup, keep: impl Fn(usize) -> bool) -> (Vec<usize>, Cloud) {
    let mut kept: Vec<usize> = (0..setup.boxes.len()).filter(|&index| keep(index)).collect();
    kept.shuffle(&mut setup.stream.named("box order").generator());
    let points =
        Cloud::from_points(setup.model.dimension(), kept.iter().map(|&index| setup.centroids.point(index)));
    (kept, points)
}

/// A box's noise falls as the root of its mass, and so this also weighs the boxes by P0.
fn weights(boxes: &[usize], evidence: &Evidence) -> Vec<f64> {
    boxes.iter().map(|&index| (evidence.masses[index] * boxes.len() as f64).sqrt()).collect()
}
