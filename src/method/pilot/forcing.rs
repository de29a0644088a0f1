//! Periodic forcing, whose phase s is a state that advances at the speed Ω.
//!
//! If Q is an eigenfunction, so is Q e^(iks), with the eigenvalue λ + ikΩ. The family of λ = 0 is only the forcing
//! itself. Of each other family, the member whose Q depends least on s stands for all.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Sketch;
use super::dictionary::complex_values;
use super::ladder::Survey;
use super::tuning::{FAMILY_TOLERANCE, FORCING_BINS, FORCING_HARMONICS};
use crate::numeric::cloud::Cloud;
use crate::numeric::statistics::mean;

impl Survey<'_> {
    /// Whether a sketch is mostly a function of the forcing's phases alone.
    pub fn is_forcing(&self, sketch: &Sketch) -> bool {
        if !self.dictionary.is_forced() {
            return false;
        }
        let phases = &self.dictionary.forcing;
        let across = (FORCING_BINS as f64).powf(1.0 / phases.len() as f64).round() as usize;
        let bin = |point: &[f32]| {
            phases.iter().fold(0, |bin, &state| {
                let axis = self.frame.axes[state];
                let turns = ((f64::from(point[state]) - axis.centre) / (TAU * axis.scale)).rem_euclid(1.0);
                bin * across + ((turns * across as f64) as usize).min(across - 1)
            })
        };
        let (q, mut sums) =
            (self.q(sketch, self.cloud), vec![(Complex64::ZERO, 0.0); across.pow(phases.len() as u32)]);
        for (index, q) in self.cloud.points().map(bin).zip(&q) {
            sums[index] = (sums[index].0 + q, sums[index].1 + 1.0);
        }
        let explained: f64 = sums.iter().map(|(sum, count)| sum.norm_sqr() / f64::max(*count, 1.0)).sum();
        explained > 0.5 * q.iter().map(Complex64::norm_sqr).sum::<f64>()
    }

    /// For each sketch, whether it stands for its family.
    pub fn representatives(&self, sketches: &[Sketch]) -> Vec<bool> {
        if !self.dictionary.is_forced() {
            return vec![true; sketches.len()];
        }
        let dependence: Vec<f64> = sketches.iter().map(|sketch| self.dependence(sketch)).collect();
        let stands = |own: usize| {
            !(0..sketches.len()).any(|other| {
                dependence[other] < dependence[own]
                    && self.are_kin(sketches[own].eigenvalue, sketches[other].eigenvalue)
            })
        };
        (0..sketches.len()).map(stands).collect()
    }

    /// The mean of |∂Q/∂s|², with s in radians.
    fn dependence(&self, sketch: &Sketch) -> f64 {
        const NUDGE: f64 = 0.05;
        let here = self.q(sketch, self.cloud);
        let along = |&state: &usize| {
            let mut moved = self.cloud.values().to_vec();
            moved
                .chunks_mut(self.cloud.dimension())
                .for_each(|point| point[state] += (NUDGE * self.frame.axes[state].scale) as f32);
            let there = self.q(sketch, &Cloud::new(self.cloud.dimension(), moved));
            mean(here.iter().zip(there).map(|(here, there)| ((there - here) / NUDGE).norm_sqr()))
        };
        self.dictionary.forcing.iter().map(along).sum()
    }

    /// Whether two eigenvalues, or one and the other's conjugate, differ by a harmonic of a forcing.
    fn are_kin(&self, one: Complex64, other: Complex64) -> bool {
        let differs_by = |&state: &usize| {
            let speed = (self.model.graph.as_constant(self.model.drift[state]).unwrap_or(0.0)
                / self.frame.axes[state].scale)
                .abs();
            [other, other.conj()].into_iter().any(|other| {
                let harmonic = ((one.im - other.im) / speed).round();
                let rest = one - other - Complex64::I * harmonic * speed;
                (1.0..=FORCING_HARMONICS as f64).contains(&harmonic.abs())
                    && rest.norm() < FAMILY_TOLERANCE * one.re.min(other.re).abs()
            })
        };
        self.dictionary.forcing.iter().any(differs_by)
    }

    fn q(&self, sketch: &Sketch, points: &Cloud) -> Vec<Complex64> {
        complex_values(&self.dictionary.combination(&sketch.backward), points)
    }
}
