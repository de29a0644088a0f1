//! Q's exact derivatives, from the network's jets.

use num_complex::Complex64;

use super::network::{Jets, unpack};
use super::{EvaluateError, Fields};
use crate::numeric::simd::{LANES, Lanes};

/// Q at some points, with its derivatives along some directions: a list of points for each direction.
#[derive(Clone, Debug)]
pub struct Derivatives {
    pub values: Vec<Complex64>,
    pub slopes: Vec<Vec<Complex64>>,
    pub curvatures: Vec<Vec<Complex64>>,
}

impl Fields {
    /// At each point, the derivative of the Q of `mode`, counted from 1, by each state.
    ///
    /// It is the network's own, with no finite differences. The gradient of the phase is Im(∇Q / Q).
    pub fn gradient(
        &self,
        mode: usize,
        points: &[impl AsRef<[f64]>],
    ) -> Result<Vec<Vec<Complex64>>, EvaluateError> {
        self.checked_mode(mode, points)?;
        let scales = self.frame.scales();
        let along = |state: usize| (0..scales.len()).map(|own| f64::from(own == state)).collect();
        let directions: Vec<Vec<f64>> = (0..scales.len()).map(along).collect();
        let slopes = self.derivatives(mode, &self.features(points), &directions).slopes;
        let at =
            |point: usize| slopes.iter().zip(&scales).map(|(slopes, scale)| slopes[point] / scale).collect();
        Ok((0..points.len()).map(at).collect())
    }

    /// The points are given by their `features`, and the `directions` are in units of each state's scale.
    pub(crate) fn derivatives(&self, mode: usize, features: &[f32], directions: &[Vec<f64>]) -> Derivatives {
        let network = &self.modes[mode - 1].q;
        let (inputs, lists) = (network.shape.inputs, vec![Vec::new(); directions.len()]);
        let (mut jets, mut seeds) = (Jets::new(network.shape, 3), vec![Lanes::ZERO; 3 * inputs]);
        let mut found = Derivatives { values: Vec::new(), slopes: lists.clone(), curvatures: lists };
        for points in features.chunks(LANES * inputs) {
            for (index, &value) in points.iter().enumerate() {
                seeds[index % inputs].as_mut_array()[index / inputs] = value;
            }
            let output =
                |jets: &Jets, channel: usize| unpack(jets.output(channel)).take(points.len() / inputs);
            for (index, direction) in directions.iter().enumerate() {
                self.seed(direction, &mut seeds);
                jets.forward(network, &seeds);
                found.slopes[index].extend(output(&jets, 1));
                found.curvatures[index].extend(output(&jets, 2));
            }
            found.values.extend(output(&jets, 0));
        }
        found
    }

    /// Given the features in the first third of `seeds`, writes their first and second derivatives.
    fn seed(&self, direction: &[f64], seeds: &mut [Lanes]) {
        let (inputs, mut input) = (seeds.len() / 3, 0);
        for (axis, &along) in self.frame.axes.iter().zip(direction) {
            let along = Lanes::splat(along as f32);
            if axis.periodic {
                let (cosine, sine) = (seeds[input], seeds[input + 1]);
                seeds[inputs + input..][..2].copy_from_slice(&[-sine * along, cosine * along]);
                seeds[2 * inputs + input..][..2]
                    .copy_from_slice(&[cosine, sine].map(|it| -it * along * along));
            } else {
                seeds[inputs + input] = along;
            }
            input += 1 + usize::from(axis.periodic);
        }
    }
}
