//! Each quantity of the response, from the groups' sums. docs/reference/response.md has the formulas.

use num_complex::Complex64;

use super::estimate::{Binned, Mean, Replicates, combine};
use super::experiment::Group;
use super::sums::{Linear, Quadratic};
use super::tuning::{GRADIENT_ERRORS, HIDDEN_CORRECTION, LEAST_ERROR, PHASES, REMAINDER};
use super::{Curve, Measured, MeasuredComplex};
use crate::solution::Eigenvalue;

/// A first estimate, and its corrections as [`combine`] takes them.
type Corrected = (Replicates, Vec<(Replicates, f64)>);
type Part = fn(Complex64) -> f64;
const RE: Part = |value| value.re;
const IM: Part = |value| value.im;

pub struct Reading<'a> {
    pub groups: &'a [Group],
    pub eigenvalue: Eigenvalue,
    /// The relative errors of Q, and of the h that the sensitivities end with.
    pub q_error: f64,
    pub h_error: f64,
}

impl Reading<'_> {
    /// The network's estimate of the means that `pick` takes, and the kicks' corrections of it.
    fn linear(&self, pick: impl Fn(&Linear) -> &[Mean], part: Part) -> Corrected {
        let kicked = |lag: usize| Replicates::of(|group| pick(&self.groups[group].corrections[lag]), part);
        let first = Replicates::of(|group| pick(&self.groups[group].network), part);
        (first, vec![(kicked(0), 0.0), (kicked(1), REMAINDER)])
    }

    fn quadratic(&self, pick: impl Fn(&Quadratic) -> &[Mean]) -> Replicates {
        Replicates::of(|group| pick(&self.groups[group].quadratic), RE)
    }

    fn corrected_error(&self) -> f64 {
        LEAST_ERROR.hypot(GRADIENT_ERRORS[0] * self.q_error)
    }

    /// The most that a correction may hide of a quantity of this `size`.
    fn hidden(&self, size: f64) -> f64 {
        HIDDEN_CORRECTION * self.q_error * size
    }

    pub fn curve(&self, state: usize) -> Curve {
        let (first, corrections) = self.linear(|sums| &sums.curves[state].0, RE);
        combine(&first, &corrections, self.hidden(first.size())).doubted(self.corrected_error())
    }

    /// From the estimate and the corrections of each part. Each has a further error of `own` times itself, and of
    /// `shared` times the modulus.
    fn complex(&self, parts: [Corrected; 2], own: f64, shared: f64) -> MeasuredComplex {
        let hidden = self.hidden(parts[0].0.size().hypot(parts[1].0.size()));
        let parts = parts.map(|(first, corrections)| combine(&first, &corrections, hidden).doubted(own));
        let [re, im] = parts.each_ref().map(|part| part.values[0]);
        let [re_error, im_error] = parts.map(|part| part.errors[0].hypot(shared * re.hypot(im)));
        MeasuredComplex { re, im, error: re_error.hypot(im_error), re_error, im_error }
    }

    pub fn spread(&self, state: usize) -> Vec<f64> {
        let [first, second] = [0, 1].map(|order| self.quadratic(|sums| &sums.moments[state][order].0));
        let variances = first.with(&second, |own, square, mean| square - mean * (2.0 * own - mean)).alone();
        let means = first.alone().values;
        // The curve's own slope spreads the values within a bin, by a sixth of the square of its rise over one.
        let within =
            |at: usize| (means[(at + 1) % PHASES] - means[(at + PHASES - 1) % PHASES]).powi(2) / 24.0;
        (0..PHASES).map(|at| (variances.values[at] - within(at)).max(0.0).sqrt()).collect()
    }

    pub fn susceptibility(&self, state: usize) -> MeasuredComplex {
        let parts = [RE, IM].map(|part| self.linear(|sums| &sums.susceptibilities[state..=state], part));
        self.complex(parts, 0.0, self.corrected_error())
    }

    pub fn sensitivity(&self, parameter: usize) -> MeasuredComplex {
        let parts = [RE, IM].map(|part| {
            let (first, mut corrections) = self.linear(|sums| &sums.sensitivities[parameter][..1], part);
            let smoothed =
                Replicates::of(|group| &self.groups[group].network.sensitivities[parameter][1..], part);
            corrections.push((smoothed.with(&first, |smoothed, first, _| smoothed - first), REMAINDER));
            (first, corrections)
        });
        self.complex(parts, self.h_error.hypot(2.0 * LEAST_ERROR), self.q_error)
    }

    /// The share by which the network's gradient misses the decay rate.
    pub fn roughness(&self) -> f64 {
        (number(&self.quadratic(|sums| &sums.decay)).value / self.eigenvalue.re + 1.0).abs()
    }

    pub fn core_share(&self) -> f64 {
        number(&self.quadratic(|sums| &sums.core)).value
    }

    /// The relative error of a product of two of the network's gradients.
    fn product_error(&self) -> f64 {
        self.roughness().hypot(GRADIENT_ERRORS[1] * self.q_error).hypot(LEAST_ERROR)
    }

    /// What is uncertain in ω − Ω besides its noise. Ω is about as large as the decay rate.
    fn frequency_error(&self, slowing: f64) -> f64 {
        self.eigenvalue.error.hypot(self.product_error() * self.eigenvalue.re.hypot(slowing))
    }

    pub fn mean_frequency(&self) -> Measured {
        let Measured { value, error } = number(&self.quadratic(|sums| &sums.mean_slowing));
        Measured { value: self.eigenvalue.im - value, error: error.hypot(self.frequency_error(value)) }
    }

    fn binned(&self, pick: fn(&Quadratic) -> &Binned) -> Curve {
        self.quadratic(|sums| &pick(sums).0).alone()
    }

    pub fn drift(&self) -> Curve {
        let Curve { values, errors } = self.binned(|sums| &sums.slowing);
        Curve {
            errors: errors
                .iter()
                .zip(&values)
                .map(|(error, &value)| error.hypot(self.frequency_error(value)))
                .collect(),
            values: values.iter().map(|slowing| self.eigenvalue.im - slowing).collect(),
        }
    }

    pub fn diffusion(&self) -> Curve {
        let mut curve = self.binned(|sums| &sums.diffusion).doubted(self.product_error());
        curve.values.iter_mut().for_each(|value| *value = value.max(0.0));
        curve
    }
}

fn number(replicates: &Replicates) -> Measured {
    let Curve { values, errors } = replicates.alone();
    Measured { value: values[0], error: errors[0] }
}
