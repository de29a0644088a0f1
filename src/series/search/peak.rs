//! The parts of an explanation that are rhythms, and not a mere patch on the background's shape.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::cosines::Frequency;
use super::explanation::Explanation;
use super::line::{Bend, Line};
use super::shape::{NARROWEST, Shape, spectrum};
use super::whittle::Bins;

/// A hump is a rhythm only if γ is below this part of ω, and below that many radians a sample.
const WIDEST: [f64; 2] = [0.9, 0.7];
/// A line that fades by more than this part of ω, or by 2 in a cycle, may be only a bend of the baseline. It must be the
/// first that was found, and still have that evidence after so many cycles.
const STEEP: f64 = 0.11;
const LASTING: (f64, f64) = (5.0, 2.5);
/// A hump must be at work for this many cycles. A step or a bump in the baseline makes one for less.
const BRIEFEST: f64 = 1.8;
/// The spectrum must rise to it from a lower frequency by this factor, with this log-likelihood ratio for each of its half-widths in ω. Filters ripple
/// by less.
const CONTRAST: f64 = 1.25;
const EVIDENCE: f64 = 0.3;

/// A rhythm in one channel's spectrum. Time counts samples.
#[derive(Clone, Copy, Debug)]
pub struct Peak {
    pub channel: usize,
    /// ω, and its standard error.
    pub frequency: f64,
    pub frequency_error: f64,
    /// The half-width γ, which is the rate of decay, and its standard error. A line has none.
    pub width: f64,
    pub width_error: f64,
    /// For a line, the rate at which its amplitude grows.
    pub growth: Option<f64>,
    pub bend: Option<Bend>,
    /// The variance that it explains.
    pub power: f64,
    /// The background's spectrum beneath it.
    pub noise: f64,
    /// The length of the pieces that it was seen in, and of them all together.
    pub length: f64,
    pub extent: f64,
    /// Whether it only gives another hump its shape, and has no top of its own.
    pub is_shoulder: bool,
}

impl Peak {
    pub fn all_in(explanation: &Explanation<'_>, channel: usize) -> Vec<Peak> {
        let Explanation { cosines, shapes, lines, residuals, spectrum: total, .. } = explanation;
        let (bins, length, extent) = (explanation.bins(), cosines.length, cosines.size);
        let noise = |shapes: &[Shape], frequency| spectrum(shapes, &[Frequency::new(frequency)])[0];
        let line = |&Line { exponent, bend, power, .. }: &Line| {
            let noise = noise(shapes, exponent.im);
            // Cramér and Rao's bound.
            let frequency_error = (12.0 * noise / (power * length.powi(2) * extent)).sqrt();
            let (frequency, growth) = (exponent.im, Some(exponent.re));
            let (width, width_error) = (0.0, NARROWEST / length);
            Peak {
                channel,
                frequency,
                frequency_error,
                width,
                width_error,
                growth,
                bend,
                power,
                noise,
                length,
                extent,
                is_shoulder: false,
            }
        };
        let hump = |(shape, [_, frequency_error, log_error, _]): (&Shape, [f64; 4])| {
            let (frequency, width) =
                shape.place().filter(|&(centre, width)| is_summit(&bins, centre, width))?;
            let own = spectrum(&[*shape], &cosines.frequencies);
            let shares =
                own.iter().zip(total).zip(residuals).map(|((own, all), value)| own / all * value * value);
            let (power, noise) = (shares.sum::<f64>() / cosines.size, noise(&shapes[..1], frequency));
            if duration(explanation, &own) * frequency < TAU * BRIEFEST {
                return None;
            }
            let is_shoulder = !has_top(shapes, frequency, width);
            // A hump at its narrowest may be a line.
            let width_error = (width * log_error).max((2.0 * NARROWEST / length - width).min(width));
            Some(Peak {
                channel,
                frequency,
                frequency_error,
                width,
                width_error,
                growth: None,
                bend: None,
                power,
                noise,
                length,
                extent,
                is_shoulder,
            })
        };
        let lasts = |(order, peak): &(usize, Peak)| {
            let fall = peak.growth.unwrap_or(0.0).abs() / peak.frequency;
            fall < STEEP
                || (*order == 0 && peak.evidence() * (-2.0 * TAU * fall * LASTING.1).exp() > LASTING.0)
        };
        let lines = lines.iter().filter(|line| line.exponent.im > 0.0).map(line).enumerate().filter(lasts);
        let humps = shapes.iter().zip(bins.errors(shapes, cosines)).filter_map(hump);
        lines.map(|(_, peak)| peak).chain(humps).collect()
    }

    /// The same where each sample is `stride` finer ones.
    pub fn refined(self, stride: f64) -> Peak {
        Peak {
            frequency: self.frequency / stride,
            frequency_error: self.frequency_error / stride,
            width: self.width / stride,
            width_error: self.width_error / stride,
            growth: self.growth.map(|growth| growth / stride),
            noise: self.noise * stride,
            length: self.length * stride,
            extent: self.extent * stride,
            ..self
        }
    }

    pub fn period(&self) -> f64 {
        TAU / self.frequency
    }

    pub fn eigenvalue(&self) -> Complex64 {
        Complex64::new(-self.width.max(self.length.recip()), self.frequency)
    }

    /// How far it reaches to either side in the spectrum.
    pub fn reach(&self) -> f64 {
        let swept = |u: f64| self.bend.map_or(0.0, |bend| 2.0 * bend.slope(u).abs() / self.length);
        let own = self.width.max(self.growth.unwrap_or(0.0).abs()).max(PI / self.length);
        own.max(swept(-0.8).min(swept(0.8)))
    }

    /// Roughly, the log-likelihood by which a line stands out of the noise.
    pub fn evidence(&self) -> f64 {
        self.power * self.extent / (2.0 * self.noise)
    }

    pub fn overlaps(&self, other: &Peak) -> bool {
        let distance = (self.frequency - other.frequency).abs();
        // Two humps with only a shallow dip between them are one peak with a flat top.
        let shallow = 2.0 * self.width.min(other.width);
        // Two very broad humps reach each other, and a harmonic may be one of them.
        distance <= self.reach() + other.reach() + shallow
            && distance < 0.6 * self.frequency.min(other.frequency)
    }
}

/// The spectrum of noise that only relaxes never rises with frequency. So the data themselves must rise to a rhythm.
fn is_summit(bins: &Bins, centre: f64, width: f64) -> bool {
    let rises = |half: f64, reach: f64| {
        let edge = (centre - 1.5 * half).max(centre / 2.0);
        let ((high, n), (low, m)) =
            (bins.level(centre - half, centre + half), bins.level(edge - reach, edge));
        let common = (n * high + m * low) / (n + m);
        high > CONTRAST * low
            && (n * (common / high).ln() + m * (common / low).ln()) / 2.0
                > EVIDENCE * (centre / width).min(10.0)
    };
    let any_reach = |half: f64| (0..8).any(|doublings| rises(half, half / 2.0 * f64::from(1 << doublings)));
    width < (WIDEST[0] * centre).min(WIDEST[1])
        && [0.5, 1.0, 2.0].into_iter().any(|part| any_reach(part * width))
}

/// Whether the sum of the `shapes` has a top near a hump's centre.
fn has_top(shapes: &[Shape], centre: f64, width: f64) -> bool {
    let places = (-8..=8).map(|step| centre + f64::from(step) * width / 6.0).filter(|&angle| angle > 0.0);
    let sum = spectrum(shapes, &places.map(Frequency::new).collect::<Vec<_>>());
    sum.windows(3).any(|three| three[1] > three[0] && three[1] >= three[2])
}

/// For how long the part of the noise with the spectrum `own` is at work: (Σ a²)² / Σ a⁴ of its amplitude a.
fn duration(Explanation { cosines, residuals, spectrum, .. }: &Explanation<'_>, own: &[f64]) -> f64 {
    let [piece] = cosines.pieces.as_slice() else { return f64::INFINITY };
    let part: Vec<f64> =
        residuals.iter().zip(own).zip(spectrum).map(|((value, own), all)| value * own / all).collect();
    let signal = piece.analytic(&part, 0..part.len());
    let moment = |power| signal.iter().map(|value| value.norm_sqr().powi(power)).sum::<f64>();
    moment(1).powi(2) / moment(2)
}
