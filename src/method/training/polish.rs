//! The polish: Levenberg–Marquardt on the same loss, with the eigenvalue among the unknowns.
//!
//! Each iteration takes a fresh batch, and a step must not raise the loss on the *next* batch, so the
//! damping rises when steps begin to fit the sample instead of the equation.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use rayon::prelude::*;

use super::jacobian::{Guess, Piece};
use super::loss::{Batch, Losses, Measure, Problem, mass};
use super::tuning::{
    DAMPING_DOWN, DAMPING_RANGE, DAMPING_UP, FEWEST_GROUPS, FIRST_DAMPING, GEODESIC_CORRECTIONS,
    LARGEST_CORRECTION, PAST_BATCHES, ROWS_PER_WEIGHT, TOLERANCE, TRIALS,
};
use crate::numeric::gram::{Factor, add_gram};
use crate::numeric::pack::packed_state;
use crate::numeric::simd::LANES;
use crate::numeric::stop::{Stop, Stopped};
use crate::solution::network::{Network, Shape};

/// Groups whose rows of the Jacobian are held at once.
const SLAB: usize = 64;
/// Groups whose gradients one thread sums. Fixed, so that the order of the sums is.
const SHARE: usize = 16;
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
    damping: f64,
    latest: Option<Measure>,
    jacobian: Vec<f32>,
}

packed_state!(Polish { guess, iterations, work, is_strict, damping, latest; fixed jacobian });

impl Polish {
    pub fn new(network: Network, eigenvalue: Complex64) -> Self {
        let guess = Guess { network, eigenvalue, free: false };
        Polish {
            guess,
            iterations: 0,
            work: 0.0,
            is_strict: false,
            damping: FIRST_DAMPING,
            latest: None,
            jacobian: Vec::new(),
        }
    }

    /// The multiplications of one iteration on a network with this many weights.
    pub fn work_per_iteration(weights: usize) -> f64 {
        (weights as f64).powi(3) * (ROWS_PER_WEIGHT / 2.0 + 0.3)
    }

    /// Begins afresh with another network.
    pub fn restart(&mut self, network: Network) {
        (self.guess.network, self.damping, self.latest) = (network, FIRST_DAMPING, None);
        self.is_strict = false;
    }

    /// The latest mean square of the operator's residual, relative to the function.
    pub fn residual(&self) -> Option<f64> {
        self.latest.as_ref().map(Measure::residual)
    }

    /// `emphasis` scales the operator's terms against the data's.
    pub fn iterate(&mut self, problem: &Problem, emphasis: f64, stop: &Stop) -> Result<Losses, Stopped> {
        let shape = self.guess.network.shape;
        let knees = problem.knees(self.latest.take().as_ref(), self.is_strict);
        let [mut batch, next] =
            [0, 1].map(|ahead| problem.batch(self.iterations + ahead, Polish::groups(shape), emphasis));
        let measure = |guess: &Guess| problem.measure(&next, &guess.network, guess.eigenvalue, &knees);
        let before = measure(&self.guess);
        let weights = problem.weights(&before, emphasis);
        self.iterations += 1;
        self.work += Polish::work_per_iteration(shape.weights());

        let (mut tested, projected) = (weights.clone(), &mut Vec::new());
        if let Some(data) = problem.eigenfunction_data().filter(|_| self.is_strict) {
            *projected = problem.terms[data].projected(&batch[data], &self.guess.network);
            (batch[data], tested[data]) = (projected.iter().collect(), 0.0);
        }
        let pieces = |size: usize| pieces(problem, &batch, &weights, &knees, size);
        let gram = self.gram(&pieces(SLAB), stop)?;
        for _ in 0..TRIALS {
            stop.check()?;
            if let Some(trial) = self.trial(&gram, &pieces(SHARE), GEODESIC_CORRECTIONS) {
                let after = measure(&trial);
                let [old, new] =
                    [&before, &after].map(|measure| measure.total(&tested) - measure.noise(&tested));
                if new - old < (TOLERANCE - 1.0) * before.total(&weights) {
                    self.guess = trial;
                    self.damping = (self.damping * DAMPING_DOWN).max(DAMPING_RANGE[0]);
                    return Ok(problem.losses(self.latest.insert(after)));
                }
            }
            self.damping = (self.damping * DAMPING_UP).min(DAMPING_RANGE[1]);
        }
        // This batch has nothing to teach; the next may.
        self.damping /= DAMPING_UP.powi(TRIALS as i32 - 1);
        Ok(problem.losses(self.latest.insert(before)))
    }

    /// An iteration of a regression whose values are so noisy that every one is needed. Only the Gram matrix, which
    /// is the dear part, comes from a batch.
    pub fn iterate_on_all(&mut self, problem: &Problem, stop: &Stop) -> Result<(), Stopped> {
        let shape = self.guess.network.shape;
        let (all, knees) = (problem.batch(0, 1, 1.0), problem.knees(None, false));
        let stride = (all[0].len() / (PAST_BATCHES * Polish::groups(shape))).max(1);
        let batch = vec![all[0].iter().copied().skip(self.iterations % stride).step_by(stride).collect()];
        let [few, all_pieces] = [(&batch, SLAB), (&all, 16 * SHARE)]
            .map(|(batch, size)| pieces(problem, batch, &[1.0], &knees, size));
        let loss =
            |guess: &Guess| problem.measure(&all, &guess.network, guess.eigenvalue, &knees).total(&[1.0]);
        self.iterations += 1;
        self.work += PAST_BATCHES as f64 * Polish::work_per_iteration(shape.weights())
            + PASS_WORK * shape.weights() as f64 * (all[0].len() * LANES) as f64;

        let (mut gram, before) = (self.gram(&few, stop)?, loss(&self.guess));
        let pull = self.pull(&all_pieces, &self.guess);
        gram.view_mut((pull.len(), 0), (1, pull.len())).tr_copy_from(&pull);
        for _ in 0..TRIALS {
            stop.check()?;
            if let Some(trial) = self.trial(&gram, &all_pieces, 1).filter(|trial| loss(trial) < before) {
                (self.guess, self.damping) = (trial, (self.damping * DAMPING_DOWN).max(DAMPING_RANGE[0]));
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

    /// Jᵀr, with the residuals from `there`.
    fn pull(&self, pieces: &[Piece], there: &Guess) -> DVector<f32> {
        let pulls: Vec<DVector<f32>> =
            pieces.par_iter().map(|&piece| self.guess.pull(piece, there)).collect();
        pulls.iter().fold(DVector::zeros(there.unknowns()), |sum, pull| sum + pull)
    }

    /// JᵀJ, whose row after the unknowns' is Jᵀr.
    fn gram(&mut self, pieces: &[Piece], stop: &Stop) -> Result<DMatrix<f32>, Stopped> {
        let columns = self.guess.columns();
        let mut gram = DMatrix::zeros(columns, columns);
        for &piece in pieces {
            stop.check()?;
            self.jacobian
                .resize(piece.groups.len() * self.guess.network.shape.outputs * LANES * columns, 0.0);
            self.guess.jacobian(piece, &mut self.jacobian);
            add_gram(&mut gram, &self.jacobian);
        }
        Ok(gram)
    }

    /// Where the damped Gauss–Newton step leads, bent to follow the valley of the loss.
    ///
    /// The residuals at the end of the straight step differ from their linear prediction. Solving
    /// for that difference with the same factor is geodesic acceleration, and costs little beside
    /// the Gram product.
    fn trial(&self, gram: &DMatrix<f32>, pieces: &[Piece], corrections: usize) -> Option<Guess> {
        let unknowns = self.guess.unknowns();
        let mut normal = gram.view((0, 0), (unknowns, unknowns)).into_owned();
        let ridge = self.damping as f32 * normal.trace() / unknowns as f32;
        normal.set_diagonal(&normal.diagonal().add_scalar(ridge));
        let factor = Factor::new(normal)?;
        let mut step = factor.solve(DVector::from_fn(unknowns, |column, _| -gram[(unknowns, column)]));
        for _ in 0..corrections {
            let correction = factor.solve(self.pull(pieces, &self.guess.moved(&step)) + &step * ridge);
            if correction.norm() > LARGEST_CORRECTION * step.norm() {
                break;
            }
            step -= correction;
        }
        Some(self.guess.moved(&step))
    }
}

/// The batch in pieces of at most `size` groups.
fn pieces<'a>(
    problem: &'a Problem,
    batch: &'a Batch,
    weights: &[f64],
    knees: &[f32],
    size: usize,
) -> Vec<Piece<'a>> {
    let terms = problem.terms.iter().zip(batch).enumerate().filter(|(index, _)| weights[*index] > 0.0);
    terms
        .flat_map(|(index, (term, groups))| {
            let (factor, knee) = ((weights[index] / mass(groups)) as f32, knees[index]);
            groups.chunks(size).map(move |groups| Piece { rows: &term.rows, groups, factor, knee })
        })
        .collect()
}
