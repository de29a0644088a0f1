//! The derivatives of the residuals by the weights and the eigenvalue.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use rayon::prelude::*;

use super::loss::{Batch, Problem, huber, mass};
use crate::method::operator::{Group, Kind, Rows};
use crate::numeric::pack::packed;
use crate::numeric::simd::{LANES, Lanes, total};
use crate::numeric::slab::{Slab, gram};
use crate::numeric::stop::{Stop, Stopped};
use crate::solution::network::Jets;
use crate::solution::network::Network;

/// The unknowns of the polish.
#[derive(Clone, Debug)]
pub struct Guess {
    pub network: Network,
    /// In the time unit of the operator.
    pub eigenvalue: Complex64,
    /// Whether the eigenvalue may change.
    pub free: bool,
}

packed!(Guess { network, eigenvalue, free });

/// Some groups of one term, with the factor on their loss and its knee.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub rows: &'a Rows,
    pub groups: &'a [&'a Group],
    pub factor: f32,
    pub knee: f32,
}

/// The batch in pieces of at most `size` groups.
pub fn pieces<'a>(
    problem: &'a Problem,
    batch: &'a Batch,
    weights: &[f64],
    knees: &[f32],
    size: usize,
) -> Vec<Piece<'a>> {
    let terms = problem
        .terms
        .iter()
        .zip(batch)
        .enumerate()
        .filter(|(index, _)| weights[*index] > 0.0 && !batch[*index].is_empty());
    terms
        .flat_map(|(index, (term, groups))| {
            let (factor, knee) = ((weights[index] / mass(groups)) as f32, knees[index]);
            groups.chunks(groups.len().div_ceil(groups.len().div_ceil(size))).map(move |groups| Piece {
                rows: &term.rows,
                groups,
                factor,
                knee,
            })
        })
        .collect()
}

impl Guess {
    /// The weights, then μ and ω.
    pub fn unknowns(&self) -> usize {
        self.network.weights.len() + 2
    }

    /// The Jacobian's columns: the unknowns, and some padding.
    pub fn columns(&self) -> usize {
        self.unknowns().next_multiple_of(LANES)
    }

    pub fn moved(&self, step: &DVector<f32>) -> Guess {
        let (mut moved, weights) = (self.clone(), self.network.weights.len());
        moved.network.weights.iter_mut().zip(step).for_each(|(weight, change)| *weight += change);
        moved.eigenvalue += Complex64::new(step[weights].into(), step[weights + 1].into());
        moved
    }

    /// Writes a piece's rows: for each group, the real parts and then the imaginary parts. Returns the residuals,
    /// and the weights that both have been given.
    pub fn jacobian(&self, piece: Piece, jacobian: &mut Vec<Lanes>) -> (Vec<Lanes>, Vec<Lanes>) {
        let (Piece { rows, groups, factor, knee }, outputs) = (piece, self.network.shape.outputs);
        jacobian.resize(groups.len() * outputs * self.columns(), Lanes::ZERO);
        let (mut pass, mut gradients) = (Pass::new(self, rows), jacobian.chunks_exact_mut(self.columns()));
        let (mut residuals, mut weights) =
            (Vec::with_capacity(gradients.len()), Vec::with_capacity(groups.len()));
        for group in groups {
            let residual = pass.forward(group);
            let weight = group.weight * (factor * group.stands_for * huber(group, residual, knee).1).sqrt();
            for (part, gradient) in gradients.by_ref().take(outputs).enumerate() {
                pass.differentiate(
                    group,
                    [[weight, Lanes::ZERO], [Lanes::ZERO, weight]][part],
                    &[],
                    gradient,
                );
                residuals.push(residual[part] * weight);
            }
            weights.push(weight);
        }
        (residuals, weights)
    }

    /// Jᵀr, with the Jacobian from here and the residuals from `there` or here, less the pull of their noise.
    pub fn pull(&self, Piece { rows, groups, factor, knee }: Piece, there: Option<&Guess>) -> DVector<f32> {
        let mut moved = rows.jets(self.network.shape);
        let (mut pass, [mut sums, mut gradient]) =
            (Pass::new(self, rows), [(); 2].map(|()| vec![Lanes::ZERO; self.columns()]));
        for group in groups {
            let own = pass.forward(group);
            let weight = group.weight * group.weight * factor * huber(group, own, knee).1;
            if let Some(there) = there {
                moved.forward(&there.network, &group.seeds);
            }
            let (jets, eigenvalue) =
                there.map_or((&pass.jets, self.eigenvalue), |it| (&moved, it.eigenvalue));
            let (residual, scatter) =
                (rows.residual(jets, group, eigenvalue), rows.scatter(jets, group, eigenvalue).1);
            pass.differentiate(
                group,
                residual.map(|part| part * weight),
                &scatter.map(|parts| parts.map(|part| part * weight)),
                &mut gradient,
            );
            sums.iter_mut().zip(&gradient).for_each(|(sum, &part)| *sum += part);
        }
        DVector::from_iterator(sums.len(), sums.into_iter().map(|sum| total(sum) as f32))
    }
}

/// The residuals of a batch, to first order about a guess.
pub struct Linearised<'a> {
    guess: &'a Guess,
    parts: Vec<Part<'a>>,
    /// Jᵀr at the guess.
    pub pull: DVector<f32>,
}

struct Part<'a> {
    piece: Piece<'a>,
    jacobian: Slab,
    /// One for each group.
    weights: Vec<Lanes>,
}

impl<'a> Linearised<'a> {
    pub fn new(guess: &'a Guess, pieces: &[Piece<'a>]) -> Self {
        let part = |rows: &mut Vec<Lanes>, &piece: &Piece<'a>| {
            let (residuals, weights) = guess.jacobian(piece, rows);
            let jacobian = Slab::new(rows, guess.columns());
            let pull = jacobian.products(&residuals);
            (Part { piece, jacobian, weights }, pull)
        };
        let (parts, pulls) = pieces.par_iter().map_init(Vec::new, part).unzip();
        Linearised { guess, parts, pull: sum(pulls) }
    }

    /// JᵀJ, in the lower triangle.
    pub fn gram(&self, stop: &Stop) -> Result<DMatrix<f32>, Stopped> {
        gram(&Vec::from_iter(self.parts.iter().map(|part| &part.jacobian)), self.guess.columns(), stop)
    }

    /// Jᵀr, with the residuals from `there`.
    pub fn pull_at(&self, there: &Guess) -> DVector<f32> {
        let pull = |Part { piece, jacobian, weights }: &Part| {
            // The pull of their noise has a Jacobian of its own.
            if piece.rows.kind == Kind::Lagged {
                return self.guess.pull(*piece, Some(there));
            }
            let (shape, mut residuals) = (there.network.shape, Vec::with_capacity(2 * weights.len()));
            let mut jets = piece.rows.jets(shape);
            for (group, &weight) in piece.groups.iter().zip(weights) {
                jets.forward(&there.network, &group.seeds);
                let residual = piece.rows.residual(&jets, group, there.eigenvalue);
                residuals.extend(residual[..shape.outputs].iter().map(|&part| part * weight));
            }
            jacobian.products(&residuals)
        };
        sum(self.parts.par_iter().map(pull).collect())
    }
}

/// In the order given, so that the bits do not depend on the threads.
pub fn sum(pulls: Vec<DVector<f32>>) -> DVector<f32> {
    pulls.into_iter().reduce(|sum, pull| sum + pull).expect("a batch has rows")
}

/// Differentiates the residuals of one group at a time.
struct Pass<'a> {
    guess: &'a Guess,
    rows: &'a Rows,
    jets: Jets,
    /// The function in each channel.
    outputs: Vec<[Lanes; 2]>,
}

impl<'a> Pass<'a> {
    fn new(guess: &'a Guess, rows: &'a Rows) -> Self {
        let (jets, outputs) = (rows.jets(guess.network.shape), vec![[Lanes::ZERO; 2]; rows.channels]);
        Pass { guess, rows, jets, outputs }
    }

    /// Returns the residual.
    fn forward(&mut self, group: &Group) -> [Lanes; 2] {
        self.jets.forward(&self.guess.network, &group.seeds);
        for (channel, output) in self.outputs.iter_mut().enumerate() {
            *output = Rows::function(&self.jets, group, channel);
        }
        self.rows.residual(&self.jets, group, self.guess.eigenvalue)
    }

    /// After [`Pass::forward`]: the gradient of the residual's two parts, times `mix` and summed. Each of
    /// `less` is taken from the sensitivity to the ends of one pair of paths.
    fn differentiate(&mut self, group: &Group, mix: [Lanes; 2], less: &[[Lanes; 2]], gradient: &mut [Lanes]) {
        let Guess { network, eigenvalue, free } = self.guess;
        let by_output = |channel: usize| {
            let [re, im] = self.rows.sensitivity(&self.outputs, group, *eigenvalue, mix, channel);
            channel
                .checked_sub(1)
                .and_then(|end| less.get(end / 2))
                .map_or([re, im], |less| [re - less[0], im - less[1]])
        };
        self.jets.backward(network, by_output, gradient);
        gradient[network.weights.len()..].fill(Lanes::ZERO);
        if *free && self.rows.is_eigen() {
            let [re, im] = self.outputs[0];
            gradient[network.weights.len()..][..2]
                .copy_from_slice(&[-(re * mix[0] + im * mix[1]), im * mix[0] - re * mix[1]]);
        }
    }
}
