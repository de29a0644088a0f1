//! From each group's sums to values with error bars.
//!
//! A quantity is a first estimate plus corrections. Each of those is noisy, so only what stands out of its noise is
//! kept: of a number, all or nothing, and of a curve, its lowest harmonics. The noise counts as error either way.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::Curve;
use super::tuning::{CERTAIN, GROUPS, MOST_HARMONICS, PHASES, SIGNIFICANT};
use crate::numeric::statistics::{mean, mean_and_deviation, position_of_largest};

/// A weighted mean, while it is being summed.
#[derive(Clone, Copy, Default)]
pub struct Mean {
    sum: Complex64,
    weight: Complex64,
}

impl Mean {
    /// Adds to the numerator and to the denominator. A term that is not finite is left out.
    pub fn add(&mut self, term: impl Into<Complex64>, weight: impl Into<Complex64>) {
        let (term, weight) = (term.into(), weight.into());
        if term.is_finite() && weight.is_finite() {
            *self = Mean { sum: self.sum + term, weight: self.weight + weight };
        }
    }
}

/// The phase at this place in a curve.
pub fn phase_at(index: usize) -> f64 {
    TAU * index as f64 / PHASES as f64 - PI
}

/// A mean at each phase. A point is shared between the two phases beside its own.
#[derive(Clone)]
pub struct Binned(pub Vec<Mean>);

impl Default for Binned {
    fn default() -> Self {
        Binned(vec![Mean::default(); PHASES])
    }
}

impl Binned {
    pub fn add(&mut self, phase: f64, value: f64, weight: f64) {
        let place = (phase + PI) / TAU * PHASES as f64;
        let (first, beyond) = (place as usize, place.fract());
        for (bin, share) in [(first, 1.0 - beyond), (first + 1, beyond)] {
            self.0[bin % PHASES].add(value * weight * share, weight * share);
        }
    }
}

/// Each group's estimate, at one place or at each phase.
#[derive(Clone)]
pub struct Replicates(pub Vec<[f64; GROUPS]>);

impl Replicates {
    /// One `part` of the `means` that each group gives. The ratios are linearised, so a group may have no weight.
    pub fn of<'a>(means: impl Fn(usize) -> &'a [Mean], part: fn(Complex64) -> f64) -> Self {
        let at = |place: usize| {
            let all: [Mean; GROUPS] = std::array::from_fn(|group| means(group)[place]);
            let weight: Complex64 = all.iter().map(|own| own.weight).sum();
            let value = all.iter().map(|own| own.sum).sum::<Complex64>() / weight;
            let replicate = |own: Mean| part(value + (own.sum - value * own.weight) * GROUPS as f64 / weight);
            if value.is_finite() { all.map(replicate) } else { [0.0; GROUPS] }
        };
        Replicates((0..means(0).len()).map(at).collect())
    }

    /// A function of each group's estimates in both, and of this one's mean.
    pub fn with(&self, other: &Self, function: impl Fn(f64, f64, f64) -> f64) -> Self {
        let at = |(own, other): (&[f64; GROUPS], &[f64; GROUPS])| {
            std::array::from_fn(|group| function(own[group], other[group], mean(*own)))
        };
        Replicates(self.0.iter().zip(&other.0).map(at).collect())
    }

    /// The estimate, with no corrections.
    pub fn alone(&self) -> Curve {
        combine(self, &[], 0.0)
    }

    /// The root mean square of the estimate.
    pub fn size(&self) -> f64 {
        self.alone().size()
    }

    /// Each group's Fourier coefficients, with the blur of the bins undone.
    fn harmonics(&self) -> Vec<[Complex64; GROUPS]> {
        let count = self.0.len();
        let harmonic = |order: usize| {
            let (half, mut sums) = (PI * order as f64 / count as f64, [Complex64::ZERO; GROUPS]);
            let blur = if order == 0 { 1.0 } else { (half.sin() / half).powi(2) };
            for (place, values) in self.0.iter().enumerate() {
                let factor = Complex64::cis(-2.0 * half * place as f64) / (blur * count as f64);
                sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
            }
            sums
        };
        (0..count.min(MOST_HARMONICS + 1)).map(harmonic).collect()
    }
}

/// The mean over the groups, and its standard error.
fn pooled(values: [f64; GROUPS]) -> (f64, f64) {
    let (centre, deviation) = mean_and_deviation(values.into_iter());
    (centre, deviation / (GROUPS as f64 - 1.0).sqrt())
}

/// How many of the first harmonics have squares above so many times their noise's.
fn worthwhile(harmonics: &[[Complex64; GROUPS]], times: f64) -> usize {
    let gains = harmonics.iter().scan(0.0, |total, values| {
        let parts = [values.map(|it| it.re), values.map(|it| it.im)].map(pooled);
        *total += parts.iter().map(|(value, noise)| value * value - times * noise * noise).sum::<f64>();
        Some(*total)
    });
    position_of_largest([0.0].into_iter().chain(gains))
}

/// The sum of the `harmonics` at one of `count` places, and its noise.
fn synthesis(harmonics: &[[Complex64; GROUPS]], place: usize, count: usize) -> (f64, f64) {
    let mut sums = [0.0; GROUPS];
    for (order, values) in harmonics.iter().enumerate() {
        let size = if order == 0 { 1.0 } else { 2.0 };
        let factor = Complex64::from_polar(size, TAU * (order * place) as f64 / count as f64);
        sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += (factor * value).re);
    }
    pooled(sums)
}

/// The `first` estimate with its `corrections`. Beside each stands the share of it that may be still to come. One
/// that is lost in its noise adds no more error than `hidden`.
pub fn combine(first: &Replicates, corrections: &[(Replicates, f64)], hidden: f64) -> Curve {
    let count = first.0.len();
    let (mut curve, mut widest) = (Curve { values: vec![0.0; count], errors: vec![0.0; count] }, 0);
    let parts = [(first, 0.0)].into_iter().chain(corrections.iter().map(|(part, share)| (part, *share)));
    for (index, (part, remainder)) in parts.enumerate() {
        let harmonics = part.harmonics();
        let [likely, certain] =
            [SIGNIFICANT, CERTAIN].map(|times| worthwhile(&harmonics, times).max(usize::from(index == 0)));
        let is_vague = index > 0 && synthesis(&harmonics[..1], 0, count).1 > hidden;
        let kept = if is_vague { certain } else { likely };
        // The next few harmonics may be there too, hidden in their noise.
        widest = widest.max(kept + kept / 2 + 1).min(harmonics.len());
        let values: Vec<f64> =
            (0..count).map(|place| synthesis(&harmonics[..kept], place, count).0).collect();
        let to_come = remainder * mean(values.iter().map(|value| value * value)).sqrt();
        for (place, value) in values.into_iter().enumerate() {
            let noise = synthesis(&harmonics[..widest], place, count).1;
            let noise = if likely == 0 { noise.min(hidden) } else { noise };
            curve.values[place] += value;
            curve.errors[place] = curve.errors[place].hypot(noise).hypot(to_come);
        }
    }
    curve
}

impl Curve {
    fn size(&self) -> f64 {
        mean(self.values.iter().map(|value| value * value)).sqrt()
    }

    /// With a further error of this `share` of its root mean square.
    pub(super) fn doubted(mut self, share: f64) -> Self {
        let further = share * self.size();
        self.errors.iter_mut().for_each(|error| *error = error.hypot(further));
        self
    }
}
