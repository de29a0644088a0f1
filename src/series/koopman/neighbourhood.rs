//! An eigenvalue among its neighbours, which every fit must tell it from. Time counts samples.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::method::decay::Basis;

/// No fit waits for more periods than this to tell two rhythms apart.
const LONGEST_BEAT: f64 = 6.0;

/// A fit needs this many samples for each rhythm in it. Up to two neighbours count.
const SAMPLES_PER_RHYTHM: f64 = 5.0;

#[derive(Clone, Debug)]
pub struct Neighbourhood {
    pub eigenvalue: Complex64,
    /// The eigenvalues of the recording's other rhythms.
    neighbours: Vec<Complex64>,
}

impl Neighbourhood {
    /// `all` may hold `eigenvalue` itself.
    pub fn among(eigenvalue: Complex64, all: impl Iterator<Item = Complex64>) -> Self {
        Neighbourhood { eigenvalue, neighbours: all.filter(|&other| other != eigenvalue).collect() }
    }

    /// The period, or the decay time if the eigenvalue is real.
    pub fn period(&self) -> f64 {
        if self.eigenvalue.im > 0.0 { TAU / self.eigenvalue.im } else { -1.0 / self.eigenvalue.re }
    }

    /// The time over which all else cancels. One period does for the constant, the conjugate and the
    /// harmonics; a near neighbour takes one beat.
    pub fn beat(&self) -> f64 {
        let beats = self.neighbours.iter().map(|other| TAU / (other.im - self.eigenvalue.im).abs());
        let fewest = SAMPLES_PER_RHYTHM * (1 + self.neighbours.len().min(2)) as f64;
        beats.fold(self.period().max(fewest), f64::max).min(LONGEST_BEAT * self.period())
    }

    /// The exponentials for a fit over `lags`: this one, and the others that can be told from it.
    pub fn basis(&self, real_signal: bool, lags: &[f64]) -> Basis {
        let eigenvalue = self.eigenvalue;
        if eigenvalue.im <= 0.0 {
            return Basis { eigenvalue, real_signal, others: Vec::new() };
        }
        let harmonic = Complex64::new(4.0 * eigenvalue.re, 2.0 * eigenvalue.im);
        let others = [&self.neighbours[..], &[harmonic]].concat();
        Basis::new(eigenvalue, &others, 1 + others.len(), real_signal, lags)
    }

    /// The same rhythm with a better eigenvalue.
    pub fn at(&self, eigenvalue: Complex64) -> Neighbourhood {
        Neighbourhood { eigenvalue, neighbours: self.neighbours.clone() }
    }
}
