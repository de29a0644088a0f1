//! Which of the pilot's sketches are worth solving.

use num_complex::Complex64;

use super::tuning::{DECAY_TIE_RATIO, HARMONIC_TOLERANCE, MOST_RIVALS};

/// The pilot's eigenvalues, slowest first, with what is known of their order.
pub struct Ranking<'a> {
    pub eigenvalues: &'a [Complex64],
    /// Whether each may be given as a mode.
    pub eligible: &'a [bool],
    /// Decay rates that differ by less than this cannot be told apart, because the longest lag was too short.
    pub resolution: f64,
    /// Whether λ1 is the slowest mode that oscillates, and not the slowest of all.
    pub prefers_oscillation: bool,
}

impl Ranking<'_> {
    /// λ1, then the slowest others up to `modes` in all, then those that may turn out slower than one of them.
    pub fn wanted(&self, modes: usize) -> Vec<usize> {
        let Some(first) = self.first() else { return Vec::new() };
        let others = self.candidates().filter(|&index| index != first);
        let mut wanted: Vec<usize> = [first].into_iter().chain(others.clone()).take(modes).collect();
        let last = wanted[wanted.len() - 1];
        let rivals_last = others.skip(modes - 1).filter(|&index| last != first && self.ties(index, last));
        for rival in self.rivals().into_iter().take(MOST_RIVALS).chain(rivals_last.take(MOST_RIVALS)) {
            if !wanted.contains(&rival) {
                wanted.push(rival);
            }
        }
        wanted
    }

    /// All the modes that may turn out to be λ1 in place of the first.
    pub fn rivals(&self) -> Vec<usize> {
        let Some(first) = self.first() else { return Vec::new() };
        let is_alike = |index: usize| {
            compete([index, first].map(|index| self.eigenvalues[index]), self.prefers_oscillation)
        };
        self.candidates()
            .filter(|&index| {
                index != first && is_alike(index) && self.ties(index, first) && !self.is_harmonic(index)
            })
            .collect()
    }

    fn first(&self) -> Option<usize> {
        let mut fundamentals = self.candidates().filter(|&index| !self.is_harmonic(index));
        fundamentals
            .clone()
            .find(|&index| self.prefers_oscillation && self.oscillates(index))
            .or(fundamentals.next())
    }

    pub fn candidates(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.eigenvalues.len()).filter(|&index| self.eligible[index])
    }

    fn oscillates(&self, index: usize) -> bool {
        self.eigenvalues[index].im > 0.0
    }

    /// Whether `one` may decay as slowly as `other`.
    fn ties(&self, one: usize, other: usize) -> bool {
        self.eigenvalues[one].re > DECAY_TIE_RATIO * self.eigenvalues[other].re - self.resolution
    }

    /// Whether a mode is a multiple of another whose decay the lags could not tell from its own. A harmonic is
    /// the faster to decay, so the frequencies settle it.
    fn is_harmonic(&self, index: usize) -> bool {
        let frequency = self.eigenvalues[index].im;
        self.resolution > 0.0
            && self.candidates().filter(|&other| self.oscillates(other) && self.ties(other, index)).any(
                |other| {
                    let ratio = frequency / self.eigenvalues[other].im;
                    ratio > 1.5 && (ratio - ratio.round()).abs() < HARMONIC_TOLERANCE * ratio
                },
            )
    }
}

/// Whether the slower of two modes would be λ1, or their kinds settle it.
pub fn compete([one, other]: [Complex64; 2], prefers_oscillation: bool) -> bool {
    !prefers_oscillation || (one.im > 0.0) == (other.im > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wanted(values: &[(f64, f64)], resolution: f64, modes: usize) -> Vec<usize> {
        let eigenvalues: Vec<Complex64> = values.iter().map(|&(re, im)| Complex64::new(re, im)).collect();
        Ranking {
            eigenvalues: &eigenvalues,
            eligible: &vec![true; values.len()],
            resolution,
            prefers_oscillation: true,
        }
        .wanted(modes)
    }

    #[test]
    fn the_rivals_of_the_first_mode_are_solved_however_many_modes_are_asked_for() {
        let values = [(-0.05, 0.0), (-0.095, 20.0), (-0.1, 1.0), (-0.19, 19.0)];
        assert_eq!(wanted(&values, 0.0, 1), [1, 2]);
        assert_eq!(wanted(&values, 0.0, 2), [1, 0, 2]);
    }

    #[test]
    fn a_harmonic_never_leads_where_the_decay_is_not_resolved() {
        let values = [(-1e-4, 4.0), (-2e-4, 2.0), (-3e-4, 6.0), (-4e-4, 2.7)];
        assert_eq!(wanted(&values, 1e-3, 1), [1, 3]);
    }
}
