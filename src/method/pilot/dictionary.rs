//! Test functions fitted to a cloud: low powers of the features, and bumps where the paths go.

use nalgebra::DVector;
use num_complex::Complex64;

use super::tuning::{
    CLUSTERING_ROUNDS, FARTHEST, FORCING_HARMONICS, MOST_FEATURES_WITH_PRODUCTS, OVERLAP, POINTS_PER_CENTRE,
};
use crate::model::Model;
use crate::model::graph::{Expr, Graph};
use crate::model::operator::Unary;
use crate::model::tape::Tape;
use crate::numeric::cloud::{Cloud, widen};
use crate::numeric::pack::{Pack, packed};
use crate::numeric::statistics::position_of_largest;
use crate::solution::Frame;

/// A combination of a dictionary's functions.
#[derive(Clone, Debug)]
pub struct Combination {
    pub constant: Complex64,
    pub coefficients: DVector<Complex64>,
}

packed!(Combination { constant, coefficients });

#[derive(Clone)]
pub struct Dictionary {
    /// The first functions are the frame's features, this many.
    pub features: usize,
    graph: Graph,
    functions: Vec<Expr>,
    /// The bumps' centres, among the features of `frame`.
    centres: Vec<Vec<f64>>,
    frame: Frame,
    magnitudes: Vec<f64>,
    /// The states that are phases of a periodic forcing. Their harmonics are among the functions.
    pub forcing: Vec<usize>,
}

impl Pack for Dictionary {
    fn pack(&self, bytes: &mut Vec<u8>) {
        self.centres.pack(bytes);
        self.frame.pack(bytes);
        self.magnitudes.pack(bytes);
        self.forcing.pack(bytes);
    }

    fn unpack(bytes: &mut &[u8]) -> Option<Self> {
        Some(Dictionary::around(
            Pack::unpack(bytes)?,
            Pack::unpack(bytes)?,
            Pack::unpack(bytes)?,
            Pack::unpack(bytes)?,
        ))
    }
}

impl Dictionary {
    pub fn new(model: &Model, frame: &Frame, cloud: &Cloud, bumps: usize) -> Self {
        let sample = cloud.tail(POINTS_PER_CENTRE * bumps);
        let sample: Vec<Vec<f64>> =
            sample.points().map(|point| frame.features_at(&widen(point)).collect()).collect();
        Dictionary::around(cluster(&sample, bumps), frame.clone(), model.magnitudes(), model.forcing_phases())
    }

    pub fn is_forced(&self) -> bool {
        !self.forcing.is_empty()
    }

    fn around(centres: Vec<Vec<f64>>, frame: Frame, magnitudes: Vec<f64>, forcing: Vec<usize>) -> Self {
        let mut graph = Graph::default();
        let bounds = Unary::Clamp([-FARTHEST, FARTHEST].map(f32::to_bits));
        let features: Vec<Expr> =
            frame.features(&mut graph).into_iter().map(|it| graph.unary(bounds, it)).collect();
        let mut functions = features.clone();
        if features.len() <= MOST_FEATURES_WITH_PRODUCTS {
            for (index, &first) in features.iter().enumerate() {
                functions.extend(features[index..].iter().map(|&second| graph.mul(first, second)));
            }
        }
        for &state in &forcing {
            let phase = frame.standardised(&mut graph, state);
            for harmonic in 2..=FORCING_HARMONICS {
                let angle = graph.scale(harmonic as f64, phase);
                functions.extend([Unary::Cos, Unary::Sin].map(|op| graph.unary(op, angle)));
            }
        }

        let square = graph.dot(&features, &features);
        for centre in &centres {
            let mut distances: Vec<f64> =
                centres.iter().map(|other| distance_squared(centre, other)).collect();
            distances.sort_by(f64::total_cmp);
            let width_squared = OVERLAP * OVERLAP * distances[2].max(1e-3);
            // (1 + distance² / width²)⁻², with the square expanded so that all bumps share its first term.
            let offset = centre.iter().map(|value| value * value).sum::<f64>() / width_squared;
            let mut sum = graph.constant(1.0 + offset);
            sum = graph.add_scaled(sum, 1.0 / width_squared, square);
            for (&feature, &value) in features.iter().zip(centre) {
                sum = graph.add_scaled(sum, -2.0 * value / width_squared, feature);
            }
            functions.push(graph.power(sum, -2.0));
        }
        Dictionary { features: features.len(), graph, functions, centres, frame, magnitudes, forcing }
    }

    /// A tape of all the functions.
    pub fn tape(&self) -> Tape {
        Tape::compile(&self.graph, &self.functions, &self.magnitudes)
    }

    /// A tape of the real and the imaginary part of one combination.
    pub fn combination(&self, combination: &Combination) -> Tape {
        let (graph, parts) = self.expression(combination);
        Tape::compile(&graph, &parts, &self.magnitudes)
    }

    /// The same dictionary with `more` functions, in a `graph` that extends its own. A checkpoint would lose them.
    pub(super) fn extended(&self, graph: Graph, more: &[Expr]) -> Self {
        Dictionary { graph, functions: [&self.functions, more].concat(), ..self.clone() }
    }

    /// The dictionary's graph, with the two parts of one combination added to it.
    pub(super) fn expression(
        &self,
        Combination { constant, coefficients }: &Combination,
    ) -> (Graph, [Expr; 2]) {
        let mut graph = self.graph.clone();
        let parts: [fn(&Complex64) -> f64; 2] = [|value| value.re, |value| value.im];
        let outputs = parts.map(|part| {
            let constant = graph.constant(part(constant));
            coefficients
                .iter()
                .zip(&self.functions)
                .fold(constant, |sum, (k, &term)| graph.add_scaled(sum, part(k), term))
        });
        (graph, outputs)
    }
}

/// A tape of a real and an imaginary part, at each point.
pub fn complex_values(tape: &Tape, points: &Cloud) -> Vec<Complex64> {
    tape.map(points).points().map(|value| Complex64::new(value[0].into(), value[1].into())).collect()
}

pub fn distance_squared(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum()
}

fn cluster(points: &[Vec<f64>], count: usize) -> Vec<Vec<f64>> {
    let mut centres = points[..count].to_vec();
    for _ in 0..CLUSTERING_ROUNDS {
        let nearest: Vec<usize> = points
            .iter()
            .map(|point| position_of_largest(centres.iter().map(|centre| -distance_squared(centre, point))))
            .collect();
        let mut members = vec![0.0; count];
        for (point, index) in points.iter().zip(nearest) {
            members[index] += 1.0;
            centres[index]
                .iter_mut()
                .zip(point)
                .for_each(|(mean, value)| *mean += (value - *mean) / members[index]);
        }
    }
    centres
}
