//! What each network is trained on: step 4's values, and the operator at the reference points.

use num_complex::Complex64;
use rand::seq::SliceRandom;

use super::Problem;
use super::tuning::{AROUND, FEWEST_VISITS, FEWEST_VISITS_FOR_RATIO, SMOOTH_POINTS};
use crate::method::integrator::Integrator;
use crate::method::least_squares::LeastSquaresValues;
use crate::method::operator::{BackwardEquation, Operator, Probe, Rows};
use crate::method::pilot::SketchedMode;
use crate::method::points::Collocation;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::statistics::mean;
use crate::numeric::stop::Stopped;
use crate::solution::mixture::Mixture;
use crate::solution::network::Network;
use crate::solution::{BOUND, Frame};

/// Makes the problems of one run.
pub struct Problems<'a> {
    pub points: &'a Collocation,
    pub operator_weight: f64,
    pub stream: Stream,
}

impl Problems<'_> {
    /// Q's equation at the reference points from the paths, and at those from the window.
    pub fn probes(&self, equation: BackwardEquation, integrator: &Integrator) -> Result<[Probe; 2], Stopped> {
        let (reference, stream) = (&self.points.reference, self.stream.named("branches"));
        let mut on_paths = equation.probe(&reference.stationary, integrator, stream.at(0))?;
        on_paths.interior.weigh(&self.points.reference_weights);
        Ok([on_paths, equation.probe(&reference.uniform, integrator, stream.at(1))?])
    }

    pub fn backward(&self, operator: &Operator, probes: &[Probe; 2], values: &LeastSquaresValues) -> Problem {
        let (on_paths, in_window) = values.q.split_at(self.points.training.stationary.len());
        // Far from the paths Q may be large, and its noise with it.
        let tempered: Vec<f64> = in_window.iter().map(|q| 1.0 / q.norm().max(1.0)).collect();
        let data = [
            operator.data(&self.points.training.stationary, on_paths, &vec![1.0; on_paths.len()]),
            operator.data(&self.points.training.uniform, in_window, &tempered),
        ];
        Problem::new(
            probes.each_ref().map(|probe| probe.interior.clone()),
            probes.each_ref().map(|probe| probe.walls.clone()),
            data,
            self.operator_weight,
        )
    }

    /// `data` holds values of log P0, and ceilings on it.
    pub fn log_density(&self, operator: &Operator, data: [Rows; 2]) -> Problem {
        let (interior, walls) = self.on_paths(operator);
        let empty = operator.interior(&self.none());
        Problem::new([interior, empty.clone()], [walls, empty], data, self.operator_weight)
    }

    /// The mixture's logarithm on the paths, and a ceiling from it around them.
    pub fn mixture_data(&self, operator: &Operator, frame: &Frame, mixture: &Mixture) -> [Rows; 2] {
        let logarithms = |points: &Cloud, lift: f64| {
            let values = mixture.log_densities(frame, &frame.standardise(points.points()));
            values.into_iter().map(|value| Complex64::from(value + lift)).collect::<Vec<_>>()
        };
        let on_paths = self.points.sampler.stationary.tail(SMOOTH_POINTS);
        let around = frame.restore(&mixture.draw(SMOOTH_POINTS, AROUND, self.stream.named("around")));
        [
            operator.data(&on_paths, &logarithms(&on_paths, 0.0), &vec![1.0; on_paths.len()]),
            operator.ceilings(&around, &logarithms(&around, BOUND.ln())),
        ]
    }

    /// The logarithms of the boxes' masses, and a ceiling in those with few visits.
    pub fn box_data(&self, operator: &Operator, values: &LeastSquaresValues) -> [Rows; 2] {
        let logarithm = |mass: f64| Complex64::from(mass.ln() - self.points.boxes.grid.log_volume());
        let (seen, points) = self.boxes(|index| values.masses[index] * values.looks >= FEWEST_VISITS);
        let targets: Vec<Complex64> = seen.iter().map(|&index| logarithm(values.masses[index])).collect();
        let data = operator.data(&points, &targets, &weights(&seen, values));
        let (unseen, points) = self.boxes(|index| values.masses[index] * values.looks < FEWEST_VISITS);
        let ceiling = |&index: &usize| logarithm(values.masses[index] * 2.0 + 3.0 / values.looks);
        [data, operator.ceilings(&points, &unseen.iter().map(ceiling).collect::<Vec<_>>())]
    }

    /// `operator` is the one for log P0, and `data` hold values of h.
    pub fn ratio(&self, operator: &Operator, data: Rows, log_density: &Network) -> Problem {
        let (interior, walls) = self.on_paths(operator);
        let empty = operator.interior(&self.none());
        Problem::new(
            [interior.reversed(log_density), empty.clone()],
            [walls.reversed(log_density), empty.clone()],
            [data.reversed(log_density), empty],
            self.operator_weight,
        )
    }

    /// The pilot's sketch of h, with a mean square of 1.
    pub fn sketched_ratio(&self, operator: &Operator, mode: SketchedMode) -> Rows {
        let points = self.points.sampler.stationary.tail(SMOOTH_POINTS);
        let values = mode.h(&points);
        let size = mean(values.iter().map(Complex64::norm_sqr)).sqrt();
        operator.data(
            &points,
            &values.iter().map(|value| value / size).collect::<Vec<_>>(),
            &vec![1.0; points.len()],
        )
    }

    /// P over P0 in the boxes, likewise.
    pub fn box_ratio(&self, operator: &Operator, values: &LeastSquaresValues) -> Rows {
        let (seen, points) =
            self.boxes(|index| values.masses[index] * values.looks >= FEWEST_VISITS_FOR_RATIO);
        let square: f64 = seen.iter().map(|&index| values.p[index].norm_sqr() / values.masses[index]).sum();
        let size = (square / seen.iter().map(|&index| values.masses[index]).sum::<f64>()).sqrt();
        let targets: Vec<Complex64> =
            seen.iter().map(|&index| values.p[index] / (values.masses[index] * size)).collect();
        operator.data(&points, &targets, &weights(&seen, values))
    }

    /// The forward functions vanish away from the paths, so their operator is imposed on the paths only.
    fn on_paths(&self, operator: &Operator) -> (Rows, Rows) {
        let points = self.points.sampler.stationary.tail(self.points.reference.len());
        (operator.interior(&points), operator.walls(&points).1)
    }

    fn none(&self) -> Cloud {
        Cloud::empty(self.points.centroids.dimension())
    }

    /// The boxes that pass a test, in random order, and their points.
    fn boxes(&self, keep: impl Fn(usize) -> bool) -> (Vec<usize>, Cloud) {
        let mut kept: Vec<usize> = (0..self.points.boxes.len()).filter(|&index| keep(index)).collect();
        kept.shuffle(&mut self.stream.named("box order").generator());
        let points = Cloud::from_points(
            self.points.centroids.dimension(),
            kept.iter().map(|&index| self.points.centroids.point(index)),
        );
        (kept, points)
    }
}

/// A box's noise falls as the root of its mass, and so this also weighs the boxes by P0.
fn weights(boxes: &[usize], values: &LeastSquaresValues) -> Vec<f64> {
    boxes.iter().map(|&index| (values.masses[index] * boxes.len() as f64).sqrt()).collect()
}
