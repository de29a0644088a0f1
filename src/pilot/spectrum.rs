//! A rough spectrum, from the transfer operator at a ladder of lags.
//!
//! Each lag resolves the modes that decay by a modest factor over it. Its eigenvalue e^(λ lag)
//! fixes the frequency only up to whole turns; a second lag, one step longer, counts the turns.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::transfer::Transfer;
use crate::numeric::eigen::{Eigenvectors, complex, eigenvalues, eigenvectors};

/// A mode that keeps less than this over a lag is left to a shorter lag.
pub const LEAST_SURVIVAL: f64 = 0.25;
/// Modes taken from one lag, at most.
const MOST_MODES: usize = 16;
/// Noise splits a double real eigenvalue into a complex pair. A true oscillation turns by more
/// than this angle over the lag, and faster than this fraction of its decay rate.
const LEAST_ANGLE: f64 = 0.1;
const LEAST_FREQUENCY: f64 = 0.12;

/// A combination of a dictionary's functions.
#[derive(Clone, Debug)]
pub struct Combination {
    pub constant: Complex64,
    pub coefficients: DVector<Complex64>,
}

/// The pilot's idea of one mode.
#[derive(Clone, Debug)]
pub struct Sketch {
    pub eigenvalue: Complex64,
    /// Q, with E|Q|² = 1.
    pub backward: Combination,
    /// P / P0, with E[Q P / P0] = 1.
    pub forward: Combination,
    /// The covariance of P / P0 with each function of the dictionary.
    projection: DVector<Complex64>,
}

impl Sketch {
    pub fn oscillates(&self) -> bool {
        self.eigenvalue.im > 0.0
    }

    /// How much of `other` is this mode or its conjugate: about 1 or about 0.
    fn share_of(&self, other: &Sketch) -> f64 {
        let overlap = |conjugate: bool| {
            let part = |a: &Sketch, b: &Sketch| {
                let function = &b.backward.coefficients;
                if conjugate { a.projection.dotc(function) } else { a.projection.dot(function) }
            };
            (part(self, other) * part(other, self)).norm()
        };
        overlap(false) + if self.oscillates() { overlap(true) } else { 0.0 }
    }
}

/// Adds the modes that `transfer` resolves and `known` lacks. Its lags are `lag` and `lag + step`.
pub fn extend(known: &mut Vec<Sketch>, transfer: &Transfer, lag: f64, step: f64) {
    let (long, longer) = (complex(&transfer.matrices[0]), complex(&transfer.matrices[1]));
    let mut found = Vec::new();
    for vectors in separate(&transfer.matrices[0], &transfer.matrices[1]) {
        let survival = vectors.left.dot(&(&long * &vectors.right));
        let frequency = (vectors.left.dot(&(&longer * &vectors.right)) / survival).arg() / step;
        let angle = survival.arg() + TAU * ((frequency * lag - survival.arg()) / TAU).round();
        let decay = survival.norm().min(0.999).ln() / lag;
        let is_real = vectors.right.iter().all(|entry| entry.im == 0.0);
        let Eigenvectors { right, left } = &vectors;
        if survival.norm() < LEAST_SURVIVAL || (is_real && survival.re < 0.0) {
            continue;
        } else if is_real {
            found.push(sketch(transfer, decay.into(), right, left));
        } else if angle.abs() < LEAST_ANGLE.max(LEAST_FREQUENCY * -decay * lag) {
            for turn in [Complex64::ONE, Complex64::I] {
                let part = |vector: DVector<Complex64>| vector.map(|entry| Complex64::from(entry.re));
                found.push(sketch(transfer, decay.into(), &part(right * turn), &part(left * (2.0 / turn))));
            }
        } else if angle > 0.0 {
            found.push(sketch(transfer, Complex64::new(decay, angle / lag), right, left));
        } else {
            found.push(sketch(
                transfer,
                Complex64::new(decay, -angle / lag),
                &right.conjugate(),
                &left.conjugate(),
            ));
        }
    }
    // A mode that the longer lag would have shown is known, however its sketch has changed.
    found.retain(|new| known.iter().map(|old| old.share_of(new)).sum::<f64>() < 0.4);
    known.extend(found);
    known.sort_by(|a, b| b.eigenvalue.re.total_cmp(&a.eigenvalue.re));
}

/// The common eigenvectors of both lags' matrices.
///
/// Modes whose angles differ by whole turns share an eigenvalue of the first matrix, and come out
/// mixed. Adding some of the difference to the second matrix parts them.
fn separate(long: &DMatrix<f64>, longer: &DMatrix<f64>) -> Vec<Eigenvectors> {
    let change = longer - long;
    let attempt = |matrix: &DMatrix<f64>| {
        let values = eigenvalues(matrix).into_iter().filter(|value| value.norm() > 0.8 * LEAST_SURVIVAL);
        let modes: Vec<_> = values.take(MOST_MODES).filter_map(|value| eigenvectors(matrix, value)).collect();
        let (mixing, size) = mixing(&modes, &complex(&change));
        (mixing, size, modes)
    };
    let (mixing, size, modes) = attempt(long);
    if mixing <= 0.2 * size {
        return modes;
    }
    let others = [0.2, -0.2].map(|amount| attempt(&(long + &change * (amount * LEAST_SURVIVAL / size))));
    let relative = others.into_iter().map(|(mixing, size, modes)| (mixing / size, modes));
    relative.fold((0.7 * mixing / size, modes), |best, other| if other.0 < best.0 { other } else { best }).1
}

/// The largest coupling between two different modes under `change`, and the largest of any kind.
fn mixing(modes: &[Eigenvectors], change: &DMatrix<Complex64>) -> (f64, f64) {
    let is_complex = |vector: &DVector<Complex64>| vector.iter().any(|entry| entry.im != 0.0);
    let mut all = modes.to_vec();
    let conjugate =
        |mode: &Eigenvectors| Eigenvectors { right: mode.right.conjugate(), left: mode.left.conjugate() };
    all.extend(modes.iter().filter(|mode| is_complex(&mode.right)).map(conjugate));
    let changed: Vec<_> = all.iter().map(|mode| change * &mode.right).collect();
    let (mut between, mut largest) = (0.0_f64, 0.0_f64);
    for i in 0..all.len() {
        for j in 0..=i {
            let coupling = (all[i].left.dot(&changed[j]) * all[j].left.dot(&changed[i])).norm().sqrt();
            largest = largest.max(coupling);
            between = between.max(if i == j { 0.0 } else { coupling });
        }
    }
    (between, largest)
}

fn sketch(
    transfer: &Transfer,
    eigenvalue: Complex64,
    right: &DVector<Complex64>,
    left: &DVector<Complex64>,
) -> Sketch {
    let size = Complex64::from(right.norm());
    let (right, left) = (right / size, left * size);
    let combine = |vector: &DVector<Complex64>| {
        let coefficients = complex(&transfer.basis) * vector;
        Combination { constant: -coefficients.dot(&transfer.means.map(Complex64::from)), coefficients }
    };
    let forward = combine(&left);
    let projection = complex(&transfer.covariance) * &forward.coefficients;
    Sketch { eigenvalue, backward: combine(&right), forward, projection }
}
