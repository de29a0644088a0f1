//! The polish: Levenberg–Marquardt on the same loss, with the eigenvalue among the unknowns.
//!
//! Each iteration takes a fresh batch, and a step must not raise the loss on the *next* batch, so the
//! damping rises when steps begin to fit the sample instead of the equation.

use nalgebra::{DMatrix, DVector};
use num_complex::{Complex32, Complex64};
use rayon::prelude::*;

use super::jacobian::{Guess, Linearised, pieces, sum};
use super::loss::{Batch, Losses, Measure, Problem, Term};
use super::thinning::thinned;
use super::tuning::{
    CORRECTIONS, DAMPING_DOWN, DAMPING_RANGE, DAMPING_UP, FEWEST_GROUPS, FIRST_DAMPING, GEODESIC_CORRECTIONS,
    LAGGED_BATCHES, LEAST_SCALE, MOMENTUM, PAST_BATCHES, ROWS_PER_WEIGHT, THINNING, TOLERANCE, TRIALS,
};
use crate::method::operator::{Group, Kind};
use crate::numeric::cholesky::Factor;
use crate::numeric::pack::packed;
use crate::numeric::random::Generator;
use crate::numeric::simd::LANES;
use crate::numeric::stop::{Stop, Stopped};
use crate::solution::network::{Network, Shape};

/// The most rows of the Jacobian in a slab, in eights.
const SLAB: usize = 32;
/// Groups whose gradients one thread sums. Fixed, so that the order of the sums is.
const SHARE: usize = 256;
/// The passes through the network in an iteration on all the rows cost about as much as this many of the Gram
/// product's multiplications, for each weight and point.
const PASS_WORK: f64 = 30.0;

pub struct Polish {
    pub guess: Guess,
    pub iterations: usize,
    /// Multiplications so far, which is what budgets count.
    pub work: f64,
    /// For an error that the residual understates. It lies in the tails, which the knee then spares less, or in a
    /// mode that decays much alike. The data hold some of such a mode too, so they then only set the scale.
    pub is_strict: bool,
    /// The size of its batches, over the least.
    pub batch_size: usize,
    damping: f64,
    latest: Option<Measure>,
    /// The change of the weights in the last iteration.
    last_step: Vec<f32>,
}

packed!(Polish { guess, iterations, work, is_strict, batch_size, damping, latest, last_step });

impl Polish {
    pub fn new(network: Network, eigenvalue: Complex64) -> Self {
        let guess = Guess { network, eigenvalue, free: false };
        Polish {
            guess,
            iterations: 0,
            work: 0.0,
            is_strict: false,
            batch_size: 1,
            damping: FIRST_DAMPING,
            latest: None,
            last_step: Vec::new(),
        }
    }

    /// The multiplications of one iteration on a network with this many weights.
    pub fn work_per_iteration(weights: usize) -> f64 {
        (weights as f64).powi(3) * (ROWS_PER_WEIGHT / 2.0 + 0.3)
    }

    /// Begins afresh with another network.
    pub fn restart(&mut self, network: Network) {
        (self.guess.network, self.damping, self.latest) = (network, FIRST_DAMPING, None);
        (self.is_strict, self.batch_size, self.last_step) = (false, 1, Vec::new());
    }

    /// Goes on with the same function in a wider network.
    pub fn widen(&mut self, width: usize, generator: &mut Generator) {
        (self.guess.network, self.last_step) = (self.guess.network.widened(width, generator), Vec::new());
        self.batch_size = 1;
    }

    /// The latest mean square of the operator's residual, relative to the function.
    pub fn residual(&self) -> Option<f64> {
        self.latest.as_ref().map(Measure::residual)
    }

    /// `emphasis` scales the operator's terms against the data's.
    pub fn iterate(&mut self, problem: &Problem, emphasis: f64, stop: &Stop) -> Result<Losses, Stopped> {
        let shape = self.guess.network.shape;
        let (latest, groups) = (self.latest.take(), self.batch_size * Polish::groups(shape));
        let knees = problem.knees(latest.as_ref(), self.is_strict);
        let [whole, next] =
            [0, 1].map(|ahead| problem.batch(self.iterations + ahead, THINNING * groups, emphasis));
        let measure_on =
            |batch: &Batch, guess: &Guess| problem.measure(batch, &guess.network, guess.eigenvalue, &knees);
        let measure = |guess: &Guess| measure_on(&next, guess);
        let before = measure(&self.guess);
        // The last step was tested on this batch, unless its size has changed.
        let known =
            latest.filter(|it| it.sizes.iter().map(Vec::len).eq(whole.iter().map(|it| LANES * it.len())));
        let sizes = known.unwrap_or_else(|| measure_on(&whole, &self.guess)).sizes;
        let thin = |((term, whole), sizes): ((&Term, &Vec<&Group>), &Vec<f32>)| {
            let wanted = term.groups_of(groups, emphasis);
            match term.rows.kind {
                // Their residuals are mostly noise, and a group's points share a lag.
                Kind::Lagged => whole.iter().take(LAGGED_BATCHES * wanted).copied().cloned().collect(),
                _ if wanted == whole.len() => whole.iter().copied().cloned().collect(),
                _ => thinned(whole, sizes, wanted as f32 / whole.len() as f32),
            }
        };
        let kept: Vec<Vec<Group>> = problem.terms.iter().zip(&whole).zip(&sizes).map(thin).collect();
        let mut batch: Batch = kept.iter().map(Vec::from_iter).collect();
        let weights = problem.weights(&before, emphasis);
        self.iterations += 1;
        self.work += self.batch_size as f64 * Polish::work_per_iteration(shape.weights());

        let (mut tested, projected) = (weights.clone(), &mut Vec::new());
        if let Some(data) = problem.eigenfunction_data().filter(|_| self.is_strict) {
            *projected = problem.terms[data].projected(&batch[data], &self.guess.network);
            (batch[data], tested[data]) = (projected.iter().collect(), 0.0);
        }
        let here = self.guess.clone();
        let linear = Linearised::new(&here, &pieces(problem, &batch, &weights, &knees, SLAB / shape.outputs));
        let gram = linear.gram(stop)?;
        for _ in 0..TRIALS {
            stop.check()?;
            if let Some(step) = self.step(&gram, &linear.pull, &|there| linear.pull_at(there)) {
                let trial = here.moved(&step);
                let after = measure(&trial);
                let [old, new] =
                    [&before, &after].map(|measure| measure.total(&tested) - measure.noise(&tested));
                if new - old < (TOLERANCE - 1.0) * before.total(&weights) {
                    (self.guess, self.last_step) = (trial, step.as_slice()[..shape.weights()].to_vec());
                    self.damping = (self.damping * DAMPING_DOWN).max(DAMPING_RANGE[0]);
                    return Ok(problem.losses(self.latest.insert(after)));
                }
            }
            self.damping = (self.damping * DAMPING_UP).min(DAMPING_RANGE[1]);
        }
        // This batch has nothing to teach; the next may.
        self.last_step.clear();
        self.damping /= DAMPING_UP.powi(TRIALS as i32 - 1);
        Ok(problem.losses(self.latest.insert(before)))
    }

    /// An iteration of a regression whose targets are so noisy that every one is needed. Only the Gram matrix and
    /// the bend of the step come from a batch. `values` are the network's at all the points, and follow it.
    pub fn iterate_on_all(
        &mut self,
        problem: &Problem,
        values: &mut Vec<Complex32>,
        stop: &Stop,
    ) -> Result<(), Stopped> {
        let (here, shape) = (self.guess.clone(), self.guess.network.shape);
        let (all, knees) = (problem.batch(0, 1, 1.0), problem.knees(None, false));
        let stride = (all[0].len() / (PAST_BATCHES * Polish::groups(shape))).max(1);
        let batch = vec![all[0].iter().copied().skip(self.iterations % stride).step_by(stride).collect()];
        self.iterations += 1;
        self.work += PAST_BATCHES as f64 * Polish::work_per_iteration(shape.weights())
            + PASS_WORK * shape.weights() as f64 * (all[0].len() * LANES) as f64;

        let linear = Linearised::new(&here, &pieces(problem, &batch, &[1.0], &knees, SLAB / shape.outputs));
        let (gram, before) = (linear.gram(stop)?, problem.misfit(values));
        let shares = pieces(problem, &all, &[1.0], &knees, SHARE);
        let pull = sum(shares.par_iter().map(|&share| here.pull(share, None)).collect());
        let pull_at = |there: &Guess| linear.pull_at(there) - &linear.pull + &pull;
        for _ in 0..TRIALS {
            stop.check()?;
            let trial = self.step(&gram, &pull, &pull_at).map(|step| here.moved(&step));
            let tried = trial.map(|trial| (problem.values(&trial.network), trial));
            if let Some(better) = tried.filter(|(values, _)| problem.misfit(values) < before) {
                (*values, self.guess) = better;
                self.damping = (self.damping * DAMPING_DOWN).max(DAMPING_RANGE[0]);
                break;
            }
            self.damping = (self.damping * DAMPING_UP).min(DAMPING_RANGE[1]);
        }
        Ok(())
    }

    /// The groups in a batch.
    fn groups(shape: Shape) -> usize {
        ((ROWS_PER_WEIGHT * shape.weights() as f64) as usize / (LANES * shape.outputs)).max(FEWEST_GROUPS)
    }

    /// The damped Gauss–Newton step, bent to follow the valley of the loss. `pull_at` gives Jᵀr with the residuals
    /// of another guess, and `pull` is that of this one.
    ///
    /// The residuals at the end of the straight step differ from their linear prediction. Solving
    /// for that difference with the same factor is geodesic acceleration, and costs little beside
    /// the Gram product.
    fn step(
        &self,
        gram: &DMatrix<f32>,
        pull: &DVector<f32>,
        pull_at: &dyn Fn(&Guess) -> DVector<f32>,
    ) -> Option<DVector<f32>> {
        let mean = gram.trace() / self.guess.unknowns() as f32;
        let ridge =
            gram.diagonal().map(|own| self.damping as f32 * mean * (own / mean + LEAST_SCALE).sqrt().sqrt());
        let factor = Factor::new(gram, ridge.as_slice())?;
        // The damping draws the step toward the last one, so that it gathers speed where the loss is flat.
        let drift =
            DVector::from_fn(pull.len(), |at, _| self.last_step.get(at).map_or(0.0, |it| MOMENTUM * it));
        let mut step = factor.solve(drift.component_mul(&ridge) - pull);
        for _ in 0..GEODESIC_CORRECTIONS {
            let correction =
                factor.solve(pull_at(&self.guess.moved(&step)) + (&step - &drift).component_mul(&ridge));
            let share = correction.norm() / step.norm();
            if share < CORRECTIONS[1] {
                step -= correction;
            }
            if !(CORRECTIONS[0]..CORRECTIONS[1]).contains(&share) {
                break;
            }
        }
        Some(step)
    }
}
