//! Fresh stationary paths, in groups, with what each group measures along them.

use std::f64::consts::PI;

use num_complex::Complex64;
use rayon::prelude::*;

use super::directions::Directions;
use super::sums::{Linear, Quadratic, Sample};
use super::tuning::{BUDGET, GROUPS, KICKED_POINTS, LOOKS, PATHS, SMOOTHED_FROM, SMOOTHINGS};
use crate::method::audit::forgetting;
use crate::method::audit::tuning::LENGTH;
use crate::method::budget::Budget;
use crate::method::integrator::Integrator;
use crate::model::Model;
use crate::model::tape::Tape;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::simd::BLOCK;
use crate::numeric::stop::Stopped;
use crate::solution::{Derivatives, Fields};

pub struct Experiment<'a> {
    pub integrator: Integrator<'a>,
    pub fields: &'a Fields,
    pub mode: usize,
    pub eigenvalue: Complex64,
    pub directions: &'a Directions,
    /// See [`Directions::operator`].
    pub operator: Tape,
    /// The same for each parameter's lower and higher value, and the difference of those.
    pub varied: Vec<([Tape; 2], f64)>,
    /// Whether each state is never zero.
    pub keeps_sign: Vec<bool>,
}

/// What one group of paths found.
pub struct Group {
    /// From the network's derivatives. The second h is the first, averaged over its past.
    pub network: Linear,
    pub quadratic: Quadratic,
    /// What kicks add, after a short lag and after a longer one.
    pub corrections: [Linear; 2],
}

impl Experiment<'_> {
    pub fn model(&self) -> &Model {
        self.integrator.model()
    }

    pub fn q(&self, points: &Cloud) -> Vec<Complex64> {
        self.fields.modes[self.mode - 1].q.evaluate(self.features(points).values())
    }

    fn features(&self, points: &Cloud) -> Cloud {
        self.fields.frame.features_of(self.model(), points)
    }

    pub fn smooths(&self) -> bool {
        self.eigenvalue.im > SMOOTHED_FROM * -self.eigenvalue.re
    }

    /// The steps between two looks at a path.
    fn gap(&self) -> usize {
        self.integrator.steps_in(LENGTH / (forgetting(self.eigenvalue) * LOOKS as f64))
    }

    pub fn run(&self, stationary: &Cloud, budget: &Budget, stream: Stream) -> Result<Vec<Group>, Stopped> {
        let (weights, directions) =
            (self.fields.modes[self.mode - 1].q.weights.len(), self.directions.vectors.len());
        let afford = |[fewest, most]: [usize; 2], cost: f64| {
            let count = (BUDGET * budget.simulation / cost) as usize;
            count.min(budget.scaled(most)).max(fewest).next_multiple_of(BLOCK)
        };
        let look = self.gap() * self.integrator.cost()
            + directions * weights
            + 2 * self.varied.len() * self.operator.cost();
        let paths = afford(PATHS, LOOKS as f64 * look as f64);
        let kick = self.integrator.cost_of(self.kick_lag()) + weights as f64;
        let kicked = afford(KICKED_POINTS, self.copies() as f64 * kick);

        let starts = Cloud::from_points(stationary.dimension(), stationary.points().cycle().take(paths));
        let frames = self.integrator.record(&starts, &[self.gap(); LOOKS], stream.named("paths"))?.frames;
        let group = |group: usize| {
            let points = frames.iter().flat_map(|frame| frame.points().skip(group).step_by(GROUPS));
            self.group(&Cloud::from_points(starts.dimension(), points), kicked / GROUPS, stream.at(group))
        };
        (0..GROUPS).into_par_iter().map(group).collect()
    }

    /// `points` holds all the group's paths at the first look, then at the second, and so on.
    fn group(&self, points: &Cloud, kicked: usize, stream: Stream) -> Result<Group, Stopped> {
        let paths = points.len() / LOOKS;
        // A window that closes smoothly, so that no part of a cycle counts more than another.
        let window = |look: usize| (PI * (look as f64 + 0.5) / LOOKS as f64).sin().powi(2);
        let weights: Vec<f64> = (0..LOOKS).flat_map(|look| vec![window(look); paths]).collect();
        let (sample, (found, h)) = (Sample { points, weights: &weights }, self.evaluate(points));
        let smoothed = self.smoothed(&h, paths);
        let (network, quadratic) =
            (self.linear(&sample, &found, &[h, smoothed]), self.quadratic(&sample, &found));

        let chosen = (0..kicked).map(|index| points.point(index * points.len() / kicked));
        let points = &Cloud::from_points(points.dimension(), chosen);
        let (sample, (found, h)) = (Sample { points, weights: &vec![1.0; kicked] }, self.evaluate(points));
        let corrections = self.corrections(points, &found, stream)?;
        let corrections = corrections.map(|added| self.linear(&sample, &added, std::slice::from_ref(&h)));
        Ok(Group { network, quadratic, corrections })
    }

    /// Q's derivatives, and h. In a run without an h, conj(Q) stands in for it.
    fn evaluate(&self, points: &Cloud) -> (Derivatives, Vec<Complex64>) {
        let features = self.features(points);
        let found = self.fields.derivatives(self.mode, features.values(), &self.directions.vectors);
        let h = match &self.fields.modes[self.mode - 1].ratio {
            Some(ratio) => ratio.evaluate(features.values()),
            None => found.values.iter().map(Complex64::conj).collect(),
        };
        (found, h)
    }

    /// h, averaged over each path's past in a frame that turns with the mode. That shrinks the other modes in it.
    fn smoothed(&self, h: &[Complex64], paths: usize) -> Vec<Complex64> {
        let exponent = Complex64::new(forgetting(self.eigenvalue), self.eigenvalue.im);
        let (factor, mut values) =
            ((-exponent * self.gap() as f64 * self.integrator.step()).exp(), h.to_vec());
        for _ in 0..if self.smooths() { SMOOTHINGS } else { 0 } {
            (paths..h.len()).for_each(|point| values[point] = values[point] + factor * values[point - paths]);
        }
        values
    }
}
