//! A mixture of Gaussians, which has its mass where the points that it was fitted to are.
//!
//! It lives in a frame's standardised states. A periodic state's distance from a centre is taken the short way round.

mod evaluator;

use std::f32::consts::TAU;

use nalgebra::DMatrix;
use rand::RngExt;
use rand::distr::weighted::WeightedIndex;
use rayon::prelude::*;

pub use evaluator::Evaluator;

use super::Frame;
use crate::numeric::cloud::Cloud;
use crate::numeric::pack::packed;
use crate::numeric::random::{Generator, Stream, normal};
use crate::numeric::simd::Lanes;

/// How many of so many points one thread takes at a time. The more it takes, the nearer each other those of a group are.
/// It does not depend on the threads, so neither does the order of any sum.
pub fn share(points: usize) -> usize {
    (points / 16).clamp(1024, 32_768)
}

/// Every component but the first ends at this square of the whitened distance, which leaves out under 1e-7 of its
/// mass. So a point needs only the components near it.
fn horizon(states: usize) -> f32 {
    24.0 + states as f32 + 6.0 * (states as f32).sqrt()
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mixture {
    pub periodic: Vec<bool>,
    /// The first is a faint background, so that the density is nowhere zero.
    pub components: Vec<Component>,
}

packed!(Mixture { periodic, components });

#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    pub mass: f64,
    pub centre: Vec<f32>,
    /// The rows of the lower-triangular matrix that whitens it, each up to its diagonal. A row of zeros
    /// makes it uniform in that periodic state.
    pub whitening: Vec<Vec<f32>>,
}

packed!(Component { mass, centre, whitening });

impl Component {
    /// The logarithm of its density at its centre.
    pub fn peak(&self) -> f32 {
        let extent = |row: &Vec<f32>| match row[row.len() - 1] {
            0.0 => TAU,
            diagonal => TAU.sqrt() / diagonal,
        };
        self.mass.ln() as f32 - self.whitening.iter().map(|row| extent(row).ln()).sum::<f32>()
    }

    /// Writes eight points as they look to this component: standard normal, if they are its own.
    pub fn whiten(&self, periodic: &[bool], points: &[Lanes], whitened: &mut [Lanes]) {
        for (state, offset) in whitened.iter_mut().enumerate() {
            *offset = self.offset(state, periodic[state], points[state]);
        }
        for (state, row) in self.whitening.iter().enumerate().rev() {
            whitened[state] = row.iter().zip(&*whitened).map(|(&entry, &offset)| offset * entry).sum();
        }
    }

    /// How far these `values` of one state are from the centre.
    #[inline(always)]
    fn offset(&self, state: usize, is_periodic: bool, values: Lanes) -> Lanes {
        let offset = values - self.centre[state];
        if is_periodic { offset - (offset / TAU).round() * TAU } else { offset }
    }

    /// The inverse of the whitening. It may not be uniform in any state.
    pub fn factor(&self) -> DMatrix<f64> {
        let states = self.whitening.len();
        DMatrix::from_fn(states, states, |i, j| self.whitening[i].get(j).map_or(0.0, |&entry| entry.into()))
            .solve_lower_triangular_unchecked(&DMatrix::identity(states, states))
    }

    /// Writes a point from it, with every distance from the centre times `stretch`. Returns whether that is short of
    /// where the component ends: at the [`horizon`], or half way round a periodic state.
    fn draw(&self, periodic: &[bool], stretch: f32, generator: &mut Generator, point: &mut Vec<f32>) -> bool {
        point.clear();
        let mut square = 0.0;
        for row in &self.whitening {
            let known: f32 = row.iter().zip(&*point).map(|(entry, offset)| entry * offset).sum();
            point.push(match row[row.len() - 1] {
                0.0 => TAU * (generator.random::<f32>() - 0.5),
                diagonal => {
                    let whitened = stretch * normal(generator) as f32;
                    square += whitened * whitened;
                    (whitened - known) / diagonal
                }
            });
        }
        let is_beyond = square > horizon(periodic.len())
            || point.iter().zip(periodic).any(|(offset, &wraps)| wraps && offset.abs() > TAU / 2.0);
        point.iter_mut().zip(&self.centre).for_each(|(offset, centre)| *offset += centre);
        !is_beyond
    }
}

impl Mixture {
    pub fn states(&self) -> usize {
        self.periodic.len()
    }

    /// The logarithm of the density at each point, per unit of the model's own states.
    pub fn log_densities(&self, frame: &Frame, standardised: &Cloud) -> Vec<f64> {
        let (states, volume, evaluator) = (self.states(), frame.log_volume(), Evaluator::new(self));
        let mut logarithms = vec![0.0; standardised.len()];
        let share = share(standardised.len());
        logarithms.par_chunks_mut(share).zip(standardised.values().par_chunks(share * states)).for_each(
            |(logarithms, values)| {
                evaluator.each_group(values, &mut |group| {
                    group
                        .members
                        .iter()
                        .zip(group.logarithms())
                        .for_each(|(&point, value)| logarithms[point] = f64::from(value) - volume);
                });
            },
        );
        logarithms
    }

    /// The standardised points of so many draws, of which a few may give none. Each component is widened by `stretch`.
    pub fn draw(&self, draws: usize, stretch: f32, stream: Stream) -> Cloud {
        let chooser =
            WeightedIndex::new(self.components.iter().map(|it| it.mass)).expect("masses are positive");
        let size = share(draws);
        let share = |first: usize| {
            let generator = &mut stream.at(first).generator();
            let (mut point, mut points) = (Vec::new(), Cloud::with_room(self.states(), size));
            for _ in first..draws.min(first + size) {
                if self.components[generator.sample(&chooser)].draw(
                    &self.periodic,
                    stretch,
                    generator,
                    &mut point,
                ) {
                    points.push(&point);
                }
            }
            points
        };
        Cloud::joined(&(0..draws).into_par_iter().step_by(size).map(share).collect::<Vec<_>>())
    }

    pub fn mass(&self) -> f64 {
        self.components.iter().map(|component| component.mass).sum()
    }

    /// Whether a mixture that was read from a file can be evaluated.
    pub fn is_sound(&self) -> bool {
        let is_sound = |Component { mass, centre, whitening }: &Component| {
            let fits = |(state, row): (usize, &Vec<f32>)| row.len() == state + 1 && row[state] >= 0.0;
            *mass > 0.0
                && [centre.len(), whitening.len()] == [self.states(); 2]
                && whitening.iter().enumerate().all(fits)
        };
        !self.components.is_empty() && self.components.iter().all(is_sound)
    }
}
