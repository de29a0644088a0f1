//! Step 1: training boxes, training points and reference points.
//!
//! Each set takes a fraction α of its points from stationary paths, and the rest uniformly from
//! the window.

mod boxes;
mod plan;
mod regions;
mod sampler;
pub mod tuning;

pub use boxes::{Boxes, Grid};
pub use plan::PointsPlan;
pub use regions::{crowding, draw_evenly};
pub use sampler::{Mixture, Sampler, uniform};
use tuning::LEAST_VISITED_SHARE;

use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::solution::Frame;

/// The points and boxes that the later steps work at.
#[derive(Clone)]
pub struct Collocation {
    pub sampler: Sampler,
    /// The forward simulation's training boxes, and where in each the paths are.
    pub boxes: Boxes,
    pub centroids: Cloud,
    /// The backward simulation's training points: the paper's X.
    pub training: Mixture,
    /// Where the operator is imposed: the paper's Y.
    pub reference: Mixture,
    /// What the residual is multiplied by at each of those that are from paths. Without any, it is 1.
    pub reference_weights: Vec<f64>,
}

impl Collocation {
    /// A box has equal sides in the units of `frame`.
    pub fn new(sampler: Sampler, plan: &PointsPlan, frame: &Frame, stream: Stream) -> Self {
        let visited = (plan.alpha.max(LEAST_VISITED_SHARE) * plan.boxes as f64) as usize;
        let grid = match &plan.grid {
            Some(counts) => Grid::new(&sampler.window, counts.clone()),
            None => Grid::resolving(&sampler.window, &frame.scales(), &sampler.stationary, visited),
        };
        let boxes = sampler.boxes(grid, plan.boxes, plan.alpha, stream.named("boxes"));
        let mut reference = sampler.mixture(plan.reference_points, plan.alpha, stream.named("reference"));
        if plan.evenness > 0.0 {
            reference.stationary =
                sampler.spread(reference.stationary.len(), plan.evenness, frame, stream.named("spread"));
        }
        Collocation {
            centroids: boxes.centroids(&sampler.stationary),
            training: sampler.mixture(plan.training_points, plan.training_alpha, stream.named("training")),
            reference,
            reference_weights: Vec::new(),
            sampler,
            boxes,
        }
    }

    /// Boxes across each state's window.
    pub fn grid_counts(&self) -> Vec<usize> {
        let across = |([low, high], side): (&[f64; 2], f64)| ((high - low) / side).round() as usize;
        self.sampler.window.iter().zip(self.boxes.grid.sides()).map(across).collect()
    }
}
