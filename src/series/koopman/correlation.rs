//! Step 3 for a recording: λ from the decay of Q's autocorrelation. Time counts samples.

use std::ops::Range;

use num_complex::{Complex32, Complex64};
use rayon::prelude::*;

use super::embedding::widen;
use super::neighbourhood::Neighbourhood;
use crate::method::decay::{Estimate, Fit};
use crate::series::signal::Signal;

/// Stretches of the recording that the jackknife leaves out in turn.
const BLOCKS: usize = 16;
const MOST_STARTS: usize = 1 << 16;
/// Lags in one period, at most; in all; and in a window, at least.
pub const SLICES_PER_PERIOD: f64 = 16.0;
const MOST_SLICES: usize = 320;
pub const FEWEST_SLICES: usize = 5;
/// The correlation is measured up to this part of a typical segment.
const REACH: f64 = 0.5;
/// A window lasts until the correlation has fallen by this factor. Later lags add more noise than signal.
const WINDOW_FALL: f64 = 0.8;
/// The shortest window is taken instead if it multiplies the noise of μ by less than this.
const SHORT_GAIN: f64 = 0.7;
/// The curve is kept until it has fallen to this, or for three windows. No window moves to below it.
const SHOWN_FALL: f64 = 0.1;
/// The window moves later, at most this many times, while that changes λ by more than so many errors.
const MOST_MOVES: usize = 3;
const SIGNIFICANT: f64 = 2.5;
/// A mode stands clear if its part of the correlation is this many standard errors.
const CLEAR: f64 = 3.0;
/// The error bar in standard errors, so that it holds the truth about 19 times in 20.
pub const COVERAGE: f64 = 2.0;
/// Single precision leaves λ this relative error.
const ROUNDING: f64 = 1e-6;

/// The autocorrelation with its fit.
pub struct Correlation {
    pub lags: Vec<f64>,
    pub window: Range<usize>,
    pub fit: Fit,
    pub estimate: Estimate,
    /// The part of the error that comes from the choice of window.
    pub drift: f64,
    /// Whether the fitted mode stands clear of the sampling noise in the middle of the window.
    pub is_clear: bool,
}

impl Correlation {
    /// Fits lags beyond `span`: up to there, two states share samples and so their noise.
    ///  `None` if the segments are too short or the fit fails.
    pub fn new(signal: &Signal, q: &[Complex32], span: usize, rhythm: &Neighbourhood) -> Option<Self> {
        let stride = (rhythm.period() / SLICES_PER_PERIOD).ceil() as usize;
        let reach = (REACH * signal.typical_length().saturating_sub(span) as f64) as usize;
        let slices = (reach / stride + 1).min(MOST_SLICES);
        let first = (span / stride + 1).min(slices.checked_sub(FEWEST_SLICES)?);
        let mut courses = courses(signal, q, span, stride, slices);
        let size = |slice: usize| courses.iter().map(|course| course[slice]).sum::<Complex64>().norm();
        let sizes: Vec<f64> = (0..slices).map(size).collect();
        let fallen = |factor: f64| (first..slices).find(|&slice| sizes[slice] < factor * sizes[first]);

        let least = FEWEST_SLICES.max((rhythm.beat() / stride as f64).ceil() as usize);
        let most = (slices - first) / 3;
        let length = (fallen(WINDOW_FALL).unwrap_or(slices) - first).min(most).max(least).min(slices - first);
        let shown = fallen(SHOWN_FALL).unwrap_or(slices).max(first + 3 * length).min(slices);
        courses.iter_mut().for_each(|course| course.truncate(shown));
        let lags: Vec<f64> = (0..shown).map(|slice| (slice * stride) as f64).collect();

        let fit = |window: &Range<usize>, guess: Complex64| {
            Fit::new(&lags, &courses, window.clone(), &rhythm.at(guess).basis(false, &lags[window.clone()]))
        };
        let mut window = first..first + length;
        let mut best = fit(&window, fit(&window, rhythm.eigenvalue).basis.eigenvalue);
        // A very regular rhythm takes long to fall, and unless measurement is noisy one beat tells more.
        if length > 2 * least {
            let short = fit(&(first..first + least), best.basis.eigenvalue);
            let change = (short.basis.eigenvalue - best.basis.eigenvalue).norm();
            if short.decay_noise < SHORT_GAIN * best.decay_noise && change < SIGNIFICANT * best.decay_noise {
                (window, best) = (first..first + least, short);
            }
        }
        let mut drift = 0.0;
        for moves in 0..=MOST_MOVES {
            let shift = (length / 2).min(shown - window.end);
            let next = window.start + shift..window.end + shift;
            let later = fit(&next, best.basis.eigenvalue);
            // An efficient estimate is uncorrelated with its difference from another.
            let noise = (later.noise.powi(2) - best.noise.powi(2)).max(0.25 * best.noise.powi(2)).sqrt();
            let change = (later.basis.eigenvalue - best.basis.eigenvalue).norm();
            if !(change + noise).is_finite() || sizes[next.start] < SHOWN_FALL {
                break;
            }
            drift = (change * change - noise * noise).max(0.0).sqrt();
            if moves == MOST_MOVES || rhythm.eigenvalue.im == 0.0 || change <= SIGNIFICANT * noise {
                break;
            }
            (window, best) = (next, later);
        }
        let value = Complex64::new(best.basis.eigenvalue.re.min(0.0), best.basis.eigenvalue.im);
        // Nothing stationary grows, so growth beyond the noise is a beat with some other mode.
        let drift = drift.max(best.basis.eigenvalue.re - best.noise);
        let error = (COVERAGE * best.noise).hypot(drift).max(ROUNDING * value.norm());
        let middle = window.start.midpoint(window.end);
        let strength = (best.amplitudes[0] * (value * lags[middle]).exp()).norm();
        let scatter =
            |course: &Vec<Complex64>| (course[middle] - best.signal[middle] / BLOCKS as f64).norm_sqr();
        let is_clear = strength > CLEAR * courses.iter().map(scatter).sum::<f64>().sqrt();
        let (is_sound, estimate) = ((best.noise + strength).is_finite(), Estimate { value, error });
        is_sound.then_some(Correlation { lags, window, fit: best, estimate, drift, is_clear })
    }
}

/// Each block's share of the autocorrelation, such that leaving one out gives that of the others.
fn courses(
    signal: &Signal,
    q: &[Complex32],
    span: usize,
    stride: usize,
    slices: usize,
) -> Vec<Vec<Complex64>> {
    let starts = signal.spread(span, 0, MOST_STARTS);
    let block = |block: usize| {
        let mut sums = vec![(Complex64::ZERO, 0.0); slices];
        for &(start, end) in &starts[block * starts.len() / BLOCKS..(block + 1) * starts.len() / BLOCKS] {
            let now = widen(q[start]);
            for ((product, square), &later) in sums.iter_mut().zip(q[start..end].iter().step_by(stride)) {
                *product += widen(later) * now.conj();
                *square += (widen(later).norm_sqr() + now.norm_sqr()) / 2.0;
            }
        }
        sums
    };
    let blocks: Vec<Vec<(Complex64, f64)>> = (0..BLOCKS).into_par_iter().map(block).collect();
    let share = |block: &[(Complex64, f64)], slice: usize| {
        let square: f64 = blocks.iter().map(|block| block[slice].1).sum();
        let whole = blocks.iter().map(|block| block[slice].0).sum::<Complex64>() / square;
        whole / BLOCKS as f64 + (block[slice].0 - whole * block[slice].1) / square
    };
    blocks.iter().map(|block| (0..slices).map(|slice| share(block, slice)).collect()).collect()
}
