//! The directions along which Q is differentiated, and a model's operator in terms of them.
//!
//! There is one for each state, and then the sum of those two for each pair of states that share a noise. Since
//! 2 ∂ᵢ∂ⱼ = (∂ᵢ + ∂ⱼ)² − ∂ᵢ² − ∂ⱼ², second derivatives along them give all of a:∇∇Q.

use nalgebra::DMatrix;

use crate::model::Model;
use crate::model::tape::Tape;
use crate::solution::Frame;

pub struct Directions {
    /// In units of each state's scale.
    pub vectors: Vec<Vec<f64>>,
    pub scales: Vec<f64>,
    pairs: Vec<(usize, usize)>,
}

impl Directions {
    /// For the operators of `model` and of its `variants`.
    pub fn new<'a>(
        model: &'a Model,
        variants: impl Iterator<Item = &'a Model> + Clone,
        frame: &Frame,
    ) -> Self {
        let (states, scales) = (model.dimension(), frame.scales());
        let share_noise = |&(one, other): &(usize, usize)| {
            variants.clone().chain([model]).any(|Model { graph, noise, .. }| {
                noise.iter().any(|column| !graph.is_zero(column[one]) && !graph.is_zero(column[other]))
            })
        };
        let pairs: Vec<_> =
            (0..states).flat_map(|one| (0..one).map(move |other| (one, other))).filter(share_noise).collect();
        let own = conserving(model, &scales);
        let sums = pairs.iter().map(|&(one, other)| own.column(one) + own.column(other));
        let columns = own.column_iter().map(|column| column.into_owned()).chain(sums);
        Directions { vectors: columns.map(|column| column.as_slice().to_vec()).collect(), scales, pairs }
    }

    /// The factors in L†Q: on the slope along each state's direction, and then on the curvature along every direction.
    pub fn operator(&self, model: &Model) -> Tape {
        let (mut graph, scales) = (model.graph.clone(), &self.scales);
        let diffusion: Vec<_> = (0..scales.len()).map(|state| model.diffusion(&mut graph, state)).collect();
        let mut entry = |one: usize, other: usize| {
            graph.scale(1.0 / (scales[one] * scales[other]), diffusion[one][other])
        };
        let mut own: Vec<_> = (0..scales.len()).map(|state| entry(state, state)).collect();
        let shared: Vec<_> = self.pairs.iter().map(|&(one, other)| entry(one, other)).collect();
        for (&(one, other), &entry) in self.pairs.iter().zip(&shared) {
            [one, other].into_iter().for_each(|state| own[state] = graph.sub(own[state], entry));
        }
        let drift = model.drift.iter().zip(scales).map(|(&drift, scale)| graph.scale(1.0 / scale, drift));
        let factors: Vec<_> = drift.chain(own).chain(shared).collect();
        model.compile(&graph, &factors)
    }
}

/// Each column is a unit step in one scaled state, less the least that makes it keep the conserved sums. Off their
/// plane the eigenvalue is another, and Q has no meaning.
fn conserving(model: &Model, scales: &[f64]) -> DMatrix<f64> {
    let mut projection = DMatrix::<f64>::identity(scales.len(), scales.len());
    for quantity in model.conserved().iter().filter(|quantity| quantity.is_linear()) {
        let mut normal = DMatrix::<f64>::zeros(scales.len(), 1);
        quantity.0.iter().for_each(|(factor, states)| normal[states[0]] = factor * scales[states[0]]);
        let normal = (&projection * normal).normalize();
        projection -= &normal * normal.transpose();
    }
    projection
}
