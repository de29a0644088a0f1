//! h = P / P0 as the regression of the past on the present, which needs no density.
//!
//! h(x) = E[e^(−λt) h(X₋ₜ) | X₀ = x]. So the network is fitted to the mean of its own past along each path, again
//! and again. That keeps h, and shrinks every other mode.

use std::borrow::Cow;

use num_complex::{Complex32, Complex64};

use super::tuning::{
    FEWEST_PAST_ITERATIONS, LAST_PATIENCE, PAST_NEAR, PAST_STALLED, PAST_WIDTH, PATIENCE, ROUND, WIDENING,
};
use super::{Polish, Problem, TrainingPlan};
use crate::method::density::{Polynomials, Square, Trail, Witness, squared_heights};
use crate::method::operator::Rows;
use crate::method::pilot::SketchedMode;
use crate::model::Model;
use crate::numeric::random::Stream;
use crate::numeric::statistics::mean;
use crate::numeric::stop::{Stop, Stopped};
use crate::solution::mixture::Mixture;
use crate::solution::network::Network;

/// One mode on one trail.
pub struct Past<'a> {
    trail: Trail,
    mode: SketchedMode<'a>,
    eigenvalue: Complex64,
    /// The trail's points, as a network sees them and as a mixture does.
    problem: Problem,
    witness: Witness<'a>,
    mixture: &'a Mixture,
    /// For each mode that the past hardly shrinks, how near its eigenvalue is, and its Q at the points.
    neighbours: Vec<(f64, Vec<Complex64>)>,
}

impl<'a> Past<'a> {
    pub fn new(
        model: &Model,
        trail: Trail,
        (mode, eigenvalue): (SketchedMode<'a>, Complex64),
        mixture: &'a Mixture,
        stream: Stream,
    ) -> Self {
        let (pilot, points) = (mode.pilot, &trail.points);
        let near = mode
            .others()
            .filter(|other| (other.eigenvalue - eigenvalue).norm() < Trail::forgetting(eigenvalue));
        Past {
            mode,
            eigenvalue,
            problem: Problem::regression(Rows::values(&pilot.frame.features_of(model, points), &[])),
            witness: Witness::new(
                mixture,
                vec![Cow::Owned(pilot.frame.standardise(points.points()))],
                stream,
            ),
            mixture,
            neighbours: near
                .map(|other| (other.least_distance(eigenvalue), pilot.evaluate(&other.backward, points)))
                .collect(),
            trail,
        }
    }

    /// Trains until the error is at the aim, or falls no more. `progress` hears the part of the budget spent.
    pub fn train(
        mut self,
        network: Network,
        plan: &TrainingPlan,
        stream: Stream,
        stop: &Stop,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Polish, Stopped> {
        let (aim, allowance) = (plan.budget.forward().aim, plan.budget.past());
        let (mut least, mut stalls, mut generator) = (f64::INFINITY, 0, stream.generator());
        let is_narrow = plan.widens && network.shape.width < PAST_WIDTH;
        let network = if is_narrow { network.widened(PAST_WIDTH, &mut generator) } else { network };
        let mut polish = Polish::new(network, Complex64::ZERO);
        while polish.iterations < plan.polish_iterations
            && (polish.work < allowance || polish.iterations < FEWEST_PAST_ITERATIONS)
        {
            let square = rayon::scope(|_| self.round(&mut polish, stop))?;
            let error = square.size();
            progress((polish.work / allowance).min(1.0));
            stalls = if error > PAST_STALLED * least { stalls + 1 } else { 0 };
            least = least.min(error);
            let patience = if error < PAST_NEAR * aim { PATIENCE } else { LAST_PATIENCE };
            if error < aim / 2.0 || square.is_noise() || stalls >= patience {
                break;
            }
            let is_stuck = stalls > 0 && stalls % PATIENCE == 0 && polish.iterations > FEWEST_PAST_ITERATIONS;
            if is_stuck && plan.widens && polish.work < allowance / 2.0 {
                polish.widen(polish.guess.network.shape.width + WIDENING, &mut generator);
            }
        }
        Ok(polish)
    }

    /// A few iterations, each toward the latest network's past. Returns the error after them.
    fn round(&mut self, polish: &mut Polish, stop: &Stop) -> Result<Square, Stopped> {
        let mut values = self.problem.values(&polish.guess.network);
        for _ in 0..ROUND {
            self.problem.retarget(&self.targets(&values));
            polish.iterate_on_all(&self.problem, &mut values, stop)?;
        }
        Ok(self.error(&polish.guess.network))
    }

    /// The square of the network's relative error. It is too low for one that was trained on this trail.
    pub fn error(&self, network: &Network) -> Square {
        let masses: Vec<f64> = self.mixture.components.iter().map(|component| component.mass).collect();
        self.weighted_error(network, &masses, |_| 1.0)
    }

    /// The same as it counts in P: most where P0 is high.
    pub fn error_in_p(&self, network: &Network) -> Square {
        let frame = &self.mode.pilot.frame;
        let squares = squared_heights(
            &self.mixture.log_densities(frame, &frame.standardise(self.trail.points.points())),
        );
        let count = squares.len() as f64;
        self.weighted_error(network, &self.witness.sums(|point| squares[point] / count), |point| {
            squares[point]
        })
    }

    /// Each point has a `weight`, and the `components` have the sums of theirs over the number of all points.
    fn weighted_error(&self, network: &Network, components: &[f64], weight: impl Fn(usize) -> f64) -> Square {
        let values = self.problem.values(network);
        let mut differences = self.targets(&values);
        differences.iter_mut().zip(&values).for_each(|(target, value)| *target -= value);
        // On a thin set, only the first degree is orthonormal.
        let degree = if self.mode.pilot.confined.is_some() { 1 } else { 2 };
        let products = self.witness.products(
            |point| differences[point],
            values.len(),
            Polynomials { degree, variance: 1.0 },
        );
        let near = self.neighbours.iter().map(|(gap, q)| {
            let sum: Complex64 =
                q.iter().zip(&differences).map(|(q, &difference)| q * widen(difference)).sum();
            (sum / values.len() as f64 * Trail::forgetting(self.eigenvalue) / gap).norm_sqr()
        });
        let size =
            mean(values.iter().enumerate().map(|(point, value)| weight(point) * f64::from(value.norm_sqr())));
        products.square(components).plus(near.sum()).over(size)
    }

    /// At each point, the mean of the past of a network with these `values`. It has no constant part, and is scaled to
    /// hold the network once, since an error in λ would make it grow.
    fn targets(&self, values: &[Complex32]) -> Vec<Complex32> {
        let count = values.len() as f64;
        let constant = narrow(values.iter().map(|&value| widen(value)).sum::<Complex64>() / count);
        let centred: Vec<Complex32> = values.iter().map(|value| value - constant).collect();
        let mut targets = self.trail.past_means(&centred, self.eigenvalue);
        let overlap = |with: &[Complex32]| {
            centred.iter().zip(with).map(|(a, b)| widen(a.conj() * b)).sum::<Complex64>()
        };
        let factor = narrow(overlap(&centred) / overlap(&targets));
        targets.iter_mut().for_each(|target| *target *= factor);
        targets
    }
}

fn widen(value: Complex32) -> Complex64 {
    Complex64::new(value.re.into(), value.im.into())
}

fn narrow(value: Complex64) -> Complex32 {
    Complex32::new(value.re as f32, value.im as f32)
}
