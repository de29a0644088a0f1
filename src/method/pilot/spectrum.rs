//! A rough spectrum, from the transfer operator at a ladder of lags.
//!
//! Each lag resolves the modes that decay by a modest factor over it. Its eigenvalue e^(λ lag)
//! fixes the frequency only up to whole turns; a second lag, one short *beat* longer, counts the turns.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::dictionary::{Combination, Dictionary, complex_values};
use super::transfer::Transfer;
use super::tuning::{
    BLURRED, DAMPED, FASTEST_MODE, FORCED_MODES, LEAST_FREQUENCY, LEAST_GAP, LEAST_SURVIVAL,
    LEAST_VISIBILITY, LONGER_BEAT, MOST_MODES, SIGNIFICANCE,
};
use crate::numeric::cloud::Cloud;
use crate::numeric::eigen::{Eigenvectors, complex, eigenvalues, eigenvectors};
use crate::numeric::order::sort_by;
use crate::numeric::pack::packed;
use crate::numeric::statistics::mean;

/// The pilot's idea of one mode.
#[derive(Clone, Debug)]
pub struct Sketch {
    pub eigenvalue: Complex64,
    /// The standard error of its frequency. It is large if the whole turns in a lag could not be counted for sure.
    frequency_error: f64,
    /// Q, with E|Q|² = 1.
    pub backward: Combination,
    /// P / P0, with E[Q P / P0] = 1.
    pub forward: Combination,
    /// The covariance of P / P0 with each function of the dictionary.
    projection: DVector<Complex64>,
}

packed!(Sketch { eigenvalue, frequency_error, backward, forward, projection });

impl Sketch {
    pub fn oscillates(&self) -> bool {
        self.eigenvalue.im > 0.0
    }

    /// How near its eigenvalue may be to `other`, if that is another mode's.
    pub fn least_distance(&self, other: Complex64) -> f64 {
        let Complex64 { re, im } = self.eigenvalue - other;
        re.hypot((im.abs() - 3.0 * self.frequency_error).max(0.0)).max(LEAST_GAP * -self.eigenvalue.re)
    }

    /// How much of `other` is this mode or its conjugate: about 1 or about 0.
    fn share_of(&self, other: &Sketch) -> f64 {
        self.overlap(other, false) + if self.oscillates() { self.overlap(other, true) } else { 0.0 }
    }

    /// This mode's frequency if `other` is this mode, and its negative if it is the conjugate.
    fn frequency_of(&self, other: &Sketch) -> Option<f64> {
        let conjugate = [false, true]
            .into_iter()
            .find(|&conjugate| self.oscillates() && self.overlap(other, conjugate) > 0.6)?;
        Some(if conjugate { -self.eigenvalue.im } else { self.eigenvalue.im })
    }

    fn overlap(&self, other: &Sketch, conjugate: bool) -> f64 {
        let part = |a: &Sketch, b: &Sketch| {
            let function = &b.backward.coefficients;
            if conjugate { a.projection.dotc(function) } else { a.projection.dot(function) }
        };
        (part(self, other) * part(other, self)).norm()
    }
}

/// One rung of the ladder.
pub struct Level<'a> {
    pub dictionary: &'a Dictionary,
    /// Pairs of frames `beat` apart, with `lag` from each pair to the next.
    pub frames: &'a [Cloud],
    pub transfer: Transfer,
    pub lag: f64,
    pub beat: f64,
    /// The modes that a shorter lag has shown, whose frequencies count the turns better than a beat can.
    pub shorter: &'a [Sketch],
    /// The decay rate below which a longer lag has shown every mode.
    pub covered: f64,
    pub step: f64,
    /// Set when the beat was too short to count some mode's turns.
    pub blurred: bool,
}

impl Level<'_> {
    /// Adds the modes that this lag resolves and `known` lacks.
    pub fn extend(&mut self, known: &mut Vec<Sketch>) {
        let most = if self.dictionary.is_forced() { FORCED_MODES } else { MOST_MODES };
        let modes = separate(&self.transfer.matrices[0], &self.transfer.matrices[1], most);
        let mut found: Vec<Sketch> = Vec::new();
        for vectors in &modes {
            // Deep in a real spectrum, the projection and the discrete noise both make up complex pairs.
            let mut slower = known.iter().chain(&found).peekable();
            let doubtful = slower.peek().is_some() && !slower.any(Sketch::oscillates);
            found.extend(self.sketches(vectors, doubtful));
        }
        // A mode that the longer lag showed is known, however its sketch has changed.
        found.retain(|new| -new.eigenvalue.re > self.covered);
        found.retain(|new| known.iter().map(|old| old.share_of(new)).sum::<f64>() < 0.4);
        known.extend(found);
        sort_by(known, |a, b| b.eigenvalue.re.total_cmp(&a.eigenvalue.re));
    }

    /// One mode, or none if it is too fast, or two real ones if its turning is only noise.
    fn sketches(&mut self, vectors: &Eigenvectors, doubtful: bool) -> Vec<Sketch> {
        let Eigenvectors { right, left } = vectors;
        let factors = [0, 1].map(|lag| left.dot(&(complex(&self.transfer.matrices[lag]) * right)));
        let (survival, is_real) = (factors[0], right.iter().all(|entry| entry.im == 0.0));
        if survival.norm() < LEAST_SURVIVAL || (is_real && survival.re < 0.0) {
            return Vec::new();
        }
        let decay = survival.norm().min(0.999).ln() / self.lag;
        let plain = sketch(&self.transfer, decay.into(), right, left);
        if is_real {
            return vec![plain];
        }

        let [angle_error, turn_error] = self.standard_errors(&plain, factors);
        let turn = (factors[1] / survival).arg();
        let turns_at = |frequency: f64| ((frequency * self.lag - survival.arg()) / TAU).round();
        let counted =
            self.shorter.iter().find_map(|known| Some((known.frequency_of(&plain)?, known.frequency_error)));
        self.blurred |= counted.is_none()
            && turn_error * self.lag / self.beat > BLURRED
            && turn.abs() < 1.0 / LONGER_BEAT as f64;
        let (whole_turns, counting_error) = match counted {
            Some((frequency, error)) => (turns_at(frequency), error),
            None if turn.abs() > SIGNIFICANCE * turn_error => {
                (turns_at(turn / self.beat), turn_error / self.beat)
            }
            None => (0.0, 0.0),
        };
        let frequency_error =
            if counting_error * self.lag > BLURRED { counting_error } else { angle_error / self.lag };
        let frequency = (survival.arg() + TAU * whole_turns) / self.lag;
        let eigenvalue = Complex64::new(decay, frequency.abs());
        let is_noise = eigenvalue.im < (SIGNIFICANCE * angle_error / self.lag).max(LEAST_FREQUENCY * -decay);
        if eigenvalue.norm() * self.step > FASTEST_MODE {
            Vec::new()
        } else if is_noise
            || (doubtful && eigenvalue.im < -DAMPED * decay && self.visibility(&plain) < LEAST_VISIBILITY)
        {
            real_parts(vectors)
                .iter()
                .map(|(right, left)| sketch(&self.transfer, decay.into(), right, left))
                .collect()
        } else if frequency > 0.0 {
            vec![Sketch { eigenvalue, frequency_error, ..plain }]
        } else {
            vec![Sketch {
                frequency_error,
                ..sketch(&self.transfer, eigenvalue, &right.conjugate(), &left.conjugate())
            }]
        }
    }

    /// The largest share of a single state's variance, or of its cosine's or sine's, that a mode explains.
    fn visibility(&self, mode: &Sketch) -> f64 {
        let covariance = &self.transfer.covariance;
        let shared = complex(covariance) * &mode.backward.coefficients;
        (0..self.dictionary.features)
            .map(|feature| shared[feature].norm_sqr() / covariance[(feature, feature)])
            .fold(0.0, f64::max)
    }

    /// The relative errors of a mode's factor over the lag, and over the further beat, from the
    /// scatter of E[h(X_0) (Q(X_t) − factor Q(X_0))] = 0.
    fn standard_errors(&self, mode: &Sketch, [long, longer]: [Complex64; 2]) -> [f64; 2] {
        let (paths, points) =
            (self.frames[0].len(), Cloud::joined(&self.frames[..self.frames.len().min(16)]));
        let [q, h] = [&mode.backward, &mode.forward]
            .map(|function| complex_values(&self.dictionary.combination(function), &points));
        let starts = (0..points.len() - 2 * paths).filter(|index| (index / paths).is_multiple_of(2));
        let pairs = (paths * (self.frames.len() / 2 - 1)) as f64;
        [(0, 2 * paths, long), (2 * paths, 3 * paths, longer / long)].map(|(from, to, factor)| {
            let squares = starts.clone().map(|i| (h[i] * (q[i + to] - factor * q[i + from])).norm_sqr());
            (mean(squares) / pairs).sqrt() / long.norm()
        })
    }
}

/// The common eigenvectors of both lags' matrices.
///
/// Modes whose angles differ by whole turns share an eigenvalue of the first matrix, and come out
/// mixed. Adding some of the difference to the second matrix parts them.
fn separate(long: &DMatrix<f64>, longer: &DMatrix<f64>, most: usize) -> Vec<Eigenvectors> {
    let change = longer - long;
    let attempt = |matrix: &DMatrix<f64>| {
        let values = eigenvalues(matrix).into_iter().filter(|value| value.norm() > 0.8 * LEAST_SURVIVAL);
        let modes: Vec<_> = values.take(most).filter_map(|value| eigenvectors(matrix, value)).collect();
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

/// Right and left vectors that span the same real space: themselves, or two of each if they are complex.
pub(super) fn real_parts(
    Eigenvectors { right, left }: &Eigenvectors,
) -> Vec<(DVector<Complex64>, DVector<Complex64>)> {
    if right.iter().all(|entry| entry.im == 0.0) {
        return vec![(right.clone(), left.clone())];
    }
    let real = |vector: DVector<Complex64>| vector.map(|entry| Complex64::from(entry.re));
    [Complex64::ONE, Complex64::I].map(|turn| (real(right * turn), real(left * (2.0 / turn)))).into()
}

pub(super) fn sketch(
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
    Sketch { eigenvalue, frequency_error: 0.0, backward: combine(&right), forward, projection }
}
