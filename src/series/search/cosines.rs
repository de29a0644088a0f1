//! Pieces of a signal as sums of cosines.
//!
//! The cosine transform turns red noise and random walks into almost independent coefficients, whose variances are the
//! spectrum. Unlike Fourier's transform it needs no taper, which would waste the first and last cycles.

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::Arc;

use num_complex::Complex64;
use rustfft::{Fft, FftPlannerScalar};

use crate::numeric::statistics::{mean, roughness};

/// The degree of the polynomial trend that each piece may have.
const TREND_DEGREE: usize = 3;
/// The transform mirrors a piece at its ends, which gives a smooth signal two kinks that spill into every frequency.
/// So where second differences are below this part of first differences, an exponential at each end joins the trend.
const SMOOTH: f64 = 1.0;
/// The noise's strength is compared between this many stretches of a piece, which have at least so many values.
const STRETCHES: usize = 32;
const SHORTEST_STRETCH: usize = 24;
/// Power below this part of the mean does not count. Otherwise the depths of a filtered signal's spectrum, where no
/// shape fits, would decide the fit.
const FLOOR: f64 = 1e-4;
/// Even noise of one strength seems this uneven.
const USUAL_UNEVENNESS: f64 = 1.3;

/// Evenly spaced values, of which some may be missing.
pub struct Piece {
    /// The coefficients of 1, 2, 3… half cycles.
    pub coefficients: Vec<f64>,
    /// The same for each power of time up to the third, from the first. A smooth signal has two more.
    pub trends: Vec<Vec<f64>>,
    pub length: usize,
    /// The mean square of the second differences, in each of some stretches.
    roughness: Vec<f64>,
    gaps: Vec<Range<usize>>,
    /// The lag over which the signal moves as far as its noise does in one step.
    memory: usize,
    fft: Arc<dyn Fft<f64>>,
    /// What turns a term of Fourier's transform of the mirrored values into a coefficient.
    turns: Vec<Complex64>,
}

impl Piece {
    /// NaN marks a missing value, which neither end may be.
    pub fn new(values: &[f64], planner: &mut FftPlannerScalar<f64>) -> Piece {
        let length = values.len();
        let (mut gaps, mut end) = (Vec::new(), 0);
        for run in values.chunk_by(|a, b| a.is_nan() == b.is_nan()) {
            end += run.len();
            gaps.extend(run[0].is_nan().then_some(end - run.len()..end));
        }
        let size = length as f64;
        let turn = |k: usize| Complex64::from_polar((0.5 / size).sqrt(), -PI * k as f64 / (2.0 * size));
        let turns = (1..length).map(turn).collect();
        let fft = planner.plan_fft_forward(2 * length);
        let stretches = values.chunks_exact((length / STRETCHES).max(SHORTEST_STRETCH));
        let moved = |lag: usize| {
            mean(values.iter().zip(&values[lag..]).map(|(a, b)| (a - b).powi(2)).filter(|it| !it.is_nan()))
        };
        let lags = (0..length.ilog2()).map(|power| 1 << power).take_while(|_| !gaps.is_empty());
        let memory = lags.take_while(|&lag| moved(lag) < 1.5 * moved(1)).last().unwrap_or(1);
        let mut piece = Piece {
            coefficients: Vec::new(),
            trends: Vec::new(),
            length,
            roughness: stretches.map(roughness).collect(),
            gaps,
            memory,
            fft,
            turns,
        };
        let [coefficients, line] = piece.transform(|i| Complex64::new(values[i], piece.place(i)));
        let curves = piece.transform(|i| Complex64::new(piece.place(i).powi(2), piece.place(i).powi(3)));
        (piece.coefficients, piece.trends) = (coefficients, [line].into_iter().chain(curves).collect());
        let rate = (roughness(values) / moved(1)).sqrt();
        if rate < SMOOTH {
            let fading = |index: usize| (-rate.max(piece.frequency(7)) * index as f64).exp();
            let ends = piece.transform(|i| Complex64::new(fading(i), fading(length - 1 - i)));
            piece.trends.extend(ends);
        }
        piece
    }

    /// Forgets the frequencies above `highest`.
    pub fn truncate(&mut self, highest: f64) {
        let count = (highest / self.frequency(0)) as usize;
        self.turns.truncate(count);
        self.trends.iter_mut().chain([&mut self.coefficients]).for_each(|column| column.truncate(count));
    }

    /// A value's time u, which runs from −1 to 1.
    pub fn place(&self, index: usize) -> f64 {
        (2 * index + 1) as f64 / self.length as f64 - 1.0
    }

    /// A coefficient's, in radians a sample.
    pub fn frequency(&self, index: usize) -> f64 {
        PI * (index + 1) as f64 / self.length as f64
    }

    /// The values that are not missing.
    pub fn present(&self) -> usize {
        self.length - self.gaps.iter().map(Range::len).sum::<usize>()
    }

    /// The coefficients of a function's real and imaginary parts. Its gaps are filled as the data's are, so that what
    /// fits the data also fits the filling.
    pub fn transform(&self, function: impl Fn(usize) -> Complex64) -> [Vec<f64>; 2] {
        let mut values: Vec<Complex64> = (0..self.length).map(function).collect();
        self.fill(&mut values);
        values.extend_from_within(..);
        values[self.length..].reverse();
        self.fft.process(&mut values);
        values[1..]
            .iter()
            .zip(&self.turns)
            .map(|(value, turn)| value * turn)
            .map(|c| (c.re, c.im))
            .unzip()
            .into()
    }

    /// Up to a factor, the complex signal whose real part has these `coefficients` within `band`, and no others.
    pub fn analytic(&self, coefficients: &[f64], band: Range<usize>) -> Vec<Complex64> {
        let mut values = vec![Complex64::ZERO; 2 * self.length];
        band.for_each(|index| values[index + 1] = coefficients[index] * self.turns[index]);
        self.fft.process(&mut values);
        values[..self.length].iter().map(Complex64::conj).collect()
    }

    /// A straight line between the means on either side. One noisy value must not decide a long gap.
    fn fill(&self, values: &mut [Complex64]) {
        for (index, gap) in self.gaps.iter().enumerate() {
            let reach = gap.len().div_ceil(2).min(self.memory);
            let next = self.gaps.get(index + 1).map_or(self.length, |next| next.start);
            let [before, after] =
                [gap.start.saturating_sub(reach)..gap.start, gap.end..next.min(gap.end + reach)]
                    .map(|side| values[side.clone()].iter().sum::<Complex64>() / side.len() as f64);
            for (step, value) in values[gap.clone()].iter_mut().enumerate() {
                *value = before + (after - before) * ((step + 1) as f64 / (gap.len() + 1) as f64);
            }
        }
    }
}

/// Pieces of one signal, with their coefficients numbered through all of them.
pub struct Cosines {
    pub pieces: Vec<Piece>,
    pub frequencies: Vec<Frequency>,
    /// The coefficients' numbers, from the lowest frequency to the highest.
    pub order: Vec<usize>,
    /// The length of the piece that a typical value lies in.
    pub length: f64,
    /// The values in all pieces, and the part of them that is not missing.
    pub size: f64,
    pub present: f64,
    /// Where the noise comes in bursts, this many neighbouring coefficients rise and fall together.
    pub burstiness: f64,
    /// The least power that the noise is given.
    pub floor: f64,
}

/// A frequency θ in radians a sample, with the functions of it that spectra are made of.
#[derive(Clone, Copy)]
pub struct Frequency {
    pub angle: f64,
    /// Of θ/2.
    pub sin: f64,
    pub cos: f64,
}

impl Frequency {
    pub fn new(angle: f64) -> Frequency {
        let (sin, cos) = (angle / 2.0).sin_cos();
        Frequency { angle, sin, cos }
    }
}

impl Cosines {
    pub fn new(pieces: Vec<Piece>) -> Cosines {
        let frequencies: Vec<Frequency> = pieces
            .iter()
            .flat_map(|piece| (0..piece.coefficients.len()).map(|k| Frequency::new(piece.frequency(k))))
            .collect();
        let mut order: Vec<usize> = (0..frequencies.len()).collect();
        order.sort_by(|&a, &b| frequencies[a].angle.total_cmp(&frequencies[b].angle));
        let sum = |of: fn(&Piece) -> f64| pieces.iter().map(of).sum::<f64>();
        let size = sum(|piece| piece.length as f64);
        let length = sum(|piece| (piece.length as f64).powi(2)) / size;
        let present = sum(|piece| piece.present() as f64) / size;
        let moment = |power| mean(pieces.iter().flat_map(|piece| &piece.roughness).map(|it| it.powi(power)));
        let burstiness = (moment(2) / moment(1).powi(2) / USUAL_UNEVENNESS).max(1.0);
        let beyond_trend = pieces.iter().flat_map(|piece| &piece.coefficients[TREND_DEGREE..]);
        let floor = FLOOR * mean(beyond_trend.map(|value| value * value));
        Cosines { pieces, frequencies, order, length, size, present, burstiness, floor }
    }
}
