//! The means over stationary points that the response is made of.

use num_complex::Complex64;

use super::estimate::{Binned, Mean};
use super::experiment::Experiment;
use super::tuning::CORE;
use crate::model::tape::Tape;
use crate::numeric::cloud::Cloud;
use crate::solution::Derivatives;

/// Points with their weights in every mean.
pub struct Sample<'a> {
    pub points: &'a Cloud,
    pub weights: &'a [f64],
}

/// The means that are linear in Q's derivatives, and so can be corrected.
pub struct Linear {
    /// For each state, ⟨∂ψ/∂x | ψ⟩ and ⟨∂Q/∂x⟩.
    pub curves: Vec<Binned>,
    pub susceptibilities: Vec<Mean>,
    /// For each parameter, and then each version of h: ⟨h ∂L†Q/∂θ⟩ / ⟨h Q⟩.
    pub sensitivities: Vec<Vec<Mean>>,
}

/// The others. Only `decay` and `core` count the points near a zero of Q.
#[derive(Default)]
pub struct Quadratic {
    /// Ω = 2 ∇ln|Q| · a∇ψ, at each phase and in all.
    pub slowing: Binned,
    pub mean_slowing: [Mean; 1],
    /// ∇ψ · a∇ψ.
    pub diffusion: Binned,
    /// For each state, ∂ψ/∂x and its square.
    pub moments: Vec<[Binned; 2]>,
    /// ⟨conj(∇Q) · a∇Q⟩ / ⟨|Q|²⟩, which is −μ if the gradient is right.
    pub decay: [Mean; 1],
    /// The share of the points that are near a zero of Q.
    pub core: [Mean; 1],
}

impl Experiment<'_> {
    /// `duals` are versions of h at the points.
    pub fn linear(
        &self,
        Sample { points, weights }: &Sample,
        found: &Derivatives,
        duals: &[Vec<Complex64>],
    ) -> Linear {
        let (scales, q) = (&self.directions.scales, &found.values);
        let phases: Vec<f64> = q.iter().map(|q| q.arg()).collect();
        let of_state = |(slopes, scale): (&Vec<Complex64>, &f64)| {
            let (mut curve, mut susceptibility) = (Binned::default(), Mean::default());
            for (point, &weight) in weights.iter().enumerate() {
                curve.add(phases[point], (slopes[point] / q[point]).im / scale, weight);
                susceptibility.add(slopes[point] * (weight / scale), weight);
            }
            (curve, susceptibility)
        };
        let (curves, susceptibilities) = found.slopes.iter().zip(scales).map(of_state).unzip();

        let derivatives: Vec<_> = found.slopes[..scales.len()].iter().chain(&found.curvatures).collect();
        let of_parameter = |(tapes, step): &([Tape; 2], f64)| {
            let [lower, higher] = tapes.each_ref().map(|tape| tape.map(points));
            let mut means = vec![Mean::default(); duals.len()];
            for (point, (lower, higher)) in lower.points().zip(higher.points()).enumerate() {
                let changed =
                    lower.iter().zip(higher).zip(&derivatives).filter(|((low, high), _)| low != high);
                let change: Complex64 =
                    changed.map(|((low, high), own)| own[point] * f64::from(high - low)).sum();
                for (mean, dual) in means.iter_mut().zip(duals) {
                    let weight = dual[point] * weights[point];
                    mean.add(weight * change / step, weight * q[point]);
                }
            }
            means
        };
        Linear { curves, susceptibilities, sensitivities: self.varied.iter().map(of_parameter).collect() }
    }

    pub fn quadratic(&self, Sample { points, weights }: &Sample, found: &Derivatives) -> Quadratic {
        let (scales, factors) = (&self.directions.scales, self.operator.map(points));
        let mut sums = Quadratic { moments: vec![Default::default(); scales.len()], ..Quadratic::default() };
        for (point, (factors, &weight)) in factors.points().zip(*weights).enumerate() {
            let (q, inverse) = (found.values[point], found.values[point].inv());
            let form = |product: fn(Complex64) -> f64| -> f64 {
                let terms = factors[scales.len()..].iter().zip(&found.slopes);
                terms.map(|(&factor, slopes)| f64::from(factor) * product(slopes[point] * inverse)).sum()
            };
            let (phase, is_in_core) = (q.arg(), q.norm_sqr() < CORE * CORE);
            sums.decay[0].add(weight * q.norm_sqr() * form(|slope| slope.norm_sqr()), weight * q.norm_sqr());
            sums.core[0].add(weight * f64::from(is_in_core), weight);
            // Around a zero Ω changes its sign, so the points there add nothing but noise.
            let slowing = if is_in_core { 0.0 } else { form(|slope| 2.0 * slope.re * slope.im) };
            sums.slowing.add(phase, slowing, weight);
            sums.mean_slowing[0].add(weight * slowing, weight);
            if !is_in_core {
                sums.diffusion.add(phase, form(|slope| slope.im * slope.im), weight);
                for (([first, second], slopes), scale) in
                    sums.moments.iter_mut().zip(&found.slopes).zip(scales)
                {
                    let advance = (slopes[point] * inverse).im / scale;
                    first.add(phase, advance, weight);
                    second.add(phase, advance * advance, weight);
                }
            }
        }
        sums
    }
}
