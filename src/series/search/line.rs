//! A sinusoid that keeps its phase, though it may grow, fade or change its pace.

use std::f64::consts::PI;
use std::ops::Range;

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::cosines::{Cosines, Piece};

/// A line grows or fades by at most this part of its frequency, which is a factor of 7 in a cycle.
const STEEPEST: f64 = 0.3;

/// A phase's departure from an even pace: the factors of u², u³ − u and u⁴, where u runs from −1 to 1. It is the same
/// at both ends, and so leaves the mean frequency alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bend([f64; 3]);

impl Bend {
    /// From the factors of u, u² and u³ in the phase's derivative by u.
    pub fn of_rates([first, second, third]: [f64; 3]) -> Bend {
        Bend([first / 2.0, second / 3.0, third / 4.0])
    }

    /// In radians.
    pub fn at(&self, u: f64) -> f64 {
        u * u * (self.0[0] + u * (self.0[1] + u * self.0[2])) - u * self.0[1]
    }

    /// The derivative by u.
    pub fn slope(&self, u: f64) -> f64 {
        u * (2.0 * self.0[0] + u * (3.0 * self.0[1] + 4.0 * u * self.0[2])) - self.0[1]
    }
}

/// Re(a e^(λt + i bend)) for any a. With a real λ it is no rhythm, but a transient of the baseline.
#[derive(Clone)]
pub struct Line {
    pub exponent: Complex64,
    pub bend: Option<Bend>,
    /// The mean square that it explains.
    pub power: f64,
    /// The coefficients of its two parts in each piece, where it has an amplitude and a phase of its own.
    pub columns: Vec<[Vec<f64>; 2]>,
}

impl Line {
    pub fn new(cosines: &Cosines, exponent: Complex64, bend: Option<Bend>) -> Line {
        let lowest = PI / cosines.length;
        let exponent = if exponent.im == 0.0 {
            exponent.re.clamp(-1.0, -lowest).into()
        } else {
            let frequency = exponent.im.clamp(lowest, PI);
            Complex64::new(exponent.re.clamp(-STEEPEST * frequency, STEEPEST * frequency), frequency)
        };
        let line = Line { exponent, bend, power: 0.0, columns: Vec::new() };
        Line { columns: cosines.pieces.iter().map(|piece| line.times_power(piece, 0)).collect(), ..line }
    }

    /// The line whose phase follows that of these `residuals` within a `band` of coefficients. There must be
    /// just one piece.
    pub fn following(cosines: &Cosines, residuals: &[f64], band: Range<usize>) -> Option<Line> {
        let [piece] = cosines.pieces.as_slice() else { return None };
        let signal = piece.analytic(residuals, band);
        let (mut normal, mut moments, mut phase) = (DMatrix::zeros(5, 5), DVector::zeros(5), 0.0);
        for (index, pair) in signal.windows(2).enumerate() {
            phase += (pair[1] * pair[0].conj()).arg();
            let row = DVector::from_fn(5, |power, _| piece.place(index + 1).powi(power as i32));
            normal.ger(pair[1].norm_sqr(), &row, &row, 1.0);
            moments.axpy(pair[1].norm_sqr() * phase, &row, 1.0);
        }
        let factors = normal.lu().solve(&moments).filter(|factors| factors[1] + factors[3] > 0.0)?;
        let exponent = Complex64::new(0.0, 2.0 * (factors[1] + factors[3]) / piece.length as f64);
        Some(Line::new(cosines, exponent, Some(Bend([factors[2], factors[3], factors[4]]))))
    }

    /// The coefficients of its product with u^power. It is scaled to be 1 where it is largest.
    fn times_power(&self, piece: &Piece, power: i32) -> [Vec<f64>; 2] {
        let (exponent, bend) = (self.exponent * piece.length as f64 / 2.0, self.bend.unwrap_or_default());
        // A change of the exponent turns about the middle of where the line is strong.
        let middle = if power == 1 { exponent.re / (1.0 + exponent.re.abs()) } else { 0.0 };
        piece.transform(|index| {
            let u = piece.place(index);
            (exponent * u + Complex64::new(-exponent.re.abs(), bend.at(u))).exp() * (u - middle).powi(power)
        })
    }

    /// The columns that a change of its shape would add: its products with the powers of u.
    pub fn changes(&self, piece: &Piece) -> Vec<Vec<f64>> {
        (1..=if self.bend.is_some() { 4 } else { 1 })
            .flat_map(|power| self.times_power(piece, power))
            .collect()
    }

    /// A part of a Gauss–Newton step: if (a + b u) e^(cu) fits, then c + b/a fits better. `ratios` holds b/a for each
    /// of the [`Line::changes`].
    pub fn moved(&self, cosines: &Cosines, ratios: &[Complex64], part: f64) -> Line {
        let half = cosines.length / 2.0;
        let size = ratios.iter().map(|ratio| ratio.norm()).fold(0.0, f64::max);
        let part = part / (size / (PI / 2.0).max(half * self.exponent.re.abs())).max(1.0);
        let bend = self.bend.map(|Bend(old)| Bend([0, 1, 2].map(|k| old[k] + part * ratios[k + 1].im)));
        let cubic = ratios.get(2).map_or(0.0, |ratio| ratio.im);
        Line::new(cosines, self.exponent + part * (ratios[0] + Complex64::I * cubic) / half, bend)
    }
}
