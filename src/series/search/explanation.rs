//! One account of a signal: a trend and some lines, fitted by least squares, and noise with a fitted spectrum.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::cosines::Cosines;
use super::line::Line;
use super::shape::{Kind, Shape, spectrum};
use super::whittle::Bins;

/// Least squares and the spectrum's fit take turns this often at most, until the log-likelihood gains less than that.
const MOST_ROUNDS: usize = 8;
const CONVERGED: f64 = 0.05;
/// Gauss–Newton steps for a line in each round.
const LINE_STEPS: usize = 3;
/// A line has at most this many times the signal's variance.
const STRONGEST: f64 = 1.5;

#[derive(Clone)]
pub struct Explanation<'a> {
    pub cosines: &'a Cosines,
    /// The background, and then the humps.
    pub shapes: Vec<Shape>,
    pub lines: Vec<Line>,
    /// What the trend and the lines leave of each coefficient.
    pub residuals: Vec<f64>,
    /// What the trend leaves of each coefficient's degree of freedom.
    pub counts: Vec<f64>,
    /// The noise's power at each coefficient.
    pub spectrum: Vec<f64>,
    /// The log-likelihood, restricted to what no trend can explain, less the background's price.
    pub likelihood: f64,
}

impl<'a> Explanation<'a> {
    /// With these parts as they are.
    pub fn new(cosines: &'a Cosines, shapes: Vec<Shape>, lines: Vec<Line>) -> Self {
        let spectrum = spectrum(&shapes, &cosines.frequencies);
        let (residuals, counts) = (Vec::new(), Vec::new());
        let likelihood = -shapes[0].price();
        let mut this = Explanation { cosines, shapes, lines, residuals, counts, spectrum, likelihood };
        this.lines.iter_mut().for_each(|line| line.power = 0.0);
        (0..cosines.pieces.len()).for_each(|index| this.regress(index));
        this
    }

    /// With every parameter fitted, from where it is. Only the lines from `first_free` on may move.
    pub fn fitted(mut self, first_free: usize) -> Self {
        for _ in 0..MOST_ROUNDS {
            let before = self.likelihood;
            (first_free..self.lines.len()).for_each(|index| self.move_line(index));
            let mut shapes = self.shapes.clone();
            self.bins().fit(&mut shapes, self.cosines);
            self = self.better(Explanation::new(self.cosines, shapes, self.lines.clone()));
            if self.likelihood - before < CONVERGED {
                break;
            }
        }
        self
    }

    /// The same with the noise fitted afresh from backgrounds of several kinds, if that does better. A peak that has
    /// just been explained may have held the background far too high.
    pub fn restarted(self) -> Self {
        let (bins, length) = (self.bins(), self.cosines.length);
        let top = bins.frequencies.last().map_or(PI, |last| last.angle);
        let floor = bins.level(top / 2.0, f64::INFINITY).0.max(f64::MIN_POSITIVE);
        let middle = (top * PI / length).sqrt();
        let starts = [
            (Kind::Red, PI / length, 2.0),
            (Kind::Red, middle, 2.0),
            (Kind::Smooth, middle, 4.0),
            (Kind::Edge, middle, 6.0),
        ];
        let coloured = starts.map(|(kind, corner, slope)| {
            let height = bins.level(0.0, corner.max(5.5 * PI / length)).0.max(floor);
            Shape { kind, ..Shape::red(floor / 2.0, height, corner, slope) }
        });
        let fits = coloured.into_iter().chain([Shape::white(floor / 2.0)]).map(|background| {
            let mut shapes = self.shapes.clone();
            shapes[0] = background;
            (bins.fit(&mut shapes, self.cosines), shapes)
        });
        let best = fits.reduce(|best, next| if next.0 > best.0 { next } else { best });
        let shapes = best.map_or(Vec::new(), |(_, shapes)| shapes);
        self.better(Explanation::new(self.cosines, shapes, self.lines.clone()))
    }

    /// Whether its lines are told apart. Two with one exponent cancel each other, with amplitudes that mean nothing.
    pub fn is_sound(&self) -> bool {
        let are_apart = |one: &Line, other: &Line| {
            let resolution =
                (PI / self.cosines.length).max(one.exponent.re.abs().min(other.exponent.re.abs()));
            (one.exponent - other.exponent).norm() > resolution
        };
        let coefficients = self.cosines.pieces.iter().flat_map(|piece| &piece.coefficients);
        let most = STRONGEST * coefficients.map(|value| value * value).sum::<f64>() / self.cosines.size;
        self.lines.iter().enumerate().all(|(index, line)| {
            (line.power < most || line.exponent.im == 0.0)
                && self.lines[..index].iter().all(|other| are_apart(line, other))
        })
    }

    /// Whether it has any part that may be a rhythm.
    pub fn has_rhythm(&self) -> bool {
        self.shapes.len() > 1 || self.lines.iter().any(|line| line.exponent.im > 0.0)
    }

    /// The mean square of what the trend and the lines leave.
    pub fn unexplained(&self) -> f64 {
        self.residuals.iter().map(|value| value * value).sum::<f64>() / self.cosines.size
    }

    pub fn bins(&self) -> Bins {
        Bins::new(self.cosines, &self.residuals, &self.counts, &self.shapes)
    }

    fn better(&self, other: Self) -> Self {
        if other.likelihood > self.likelihood { other } else { self.clone() }
    }

    /// The trends, the lines and the `further` columns of the piece with this `index`, and its coefficients, which
    /// begin at `first`. All are divided by the noise's deviation.
    fn whitened(&self, index: usize, first: usize, further: &[Vec<f64>]) -> (DMatrix<f64>, DVector<f64>) {
        let piece = &self.cosines.pieces[index];
        let lines = self.lines.iter().flat_map(|line| &line.columns[index]);
        let columns: Vec<&Vec<f64>> = piece.trends.iter().chain(lines).chain(further).collect();
        let weights: Vec<f64> = self.spectrum[first..][..piece.coefficients.len()]
            .iter()
            .map(|power| power.sqrt().recip())
            .collect();
        (
            DMatrix::from_fn(weights.len(), columns.len(), |row, column| columns[column][row] * weights[row]),
            DVector::from_fn(weights.len(), |row, _| piece.coefficients[row] * weights[row]),
        )
    }

    /// Adds the next piece's residuals, counts and likelihood.
    fn regress(&mut self, index: usize) {
        let (piece, first) = (&self.cosines.pieces[index], self.residuals.len());
        let (design, data) = self.whitened(index, first, &[]);
        let (amplitudes, basis, sizes) = least_squares(design, &data);
        let (misfit, powers) = (&data - &basis * basis.tr_mul(&data), &self.spectrum[first..][..data.len()]);
        let volume: f64 = sizes[..piece.trends.len()].iter().map(|size| size.ln()).sum();
        self.likelihood -=
            volume + 0.5 * (misfit.norm_squared() + powers.iter().map(|it| it.ln()).sum::<f64>());
        self.residuals.extend(misfit.iter().zip(powers).map(|(misfit, power)| misfit * power.sqrt()));
        let trends = basis.columns(0, piece.trends.len());
        self.counts.extend(trends.row_iter().map(|row| (1.0 - row.norm_squared()).max(1e-9)));
        for (line, parts) in self.lines.iter_mut().zip(amplitudes[piece.trends.len()..].chunks(2)) {
            let [re, im] = &line.columns[index];
            let values = re.iter().zip(im).map(|(re, im)| parts[0] * re + parts[1] * im);
            line.power += values.map(|value| value * value).sum::<f64>() / self.cosines.size;
        }
    }

    /// For [`Line::moved`]: the mean of b/a over the pieces, weighted by |a|².
    fn ratios(&self, line: usize) -> Vec<Complex64> {
        let (mut sums, mut weight, mut first) = (Vec::new(), 0.0, 0);
        for (index, piece) in self.cosines.pieces.iter().enumerate() {
            let (design, data) = self.whitened(index, first, &self.lines[line].changes(piece));
            let parts = least_squares(design, &data).0.split_off(piece.trends.len());
            let amplitudes: Vec<_> =
                parts.chunks(2).map(|parts| Complex64::new(parts[0], -parts[1])).collect();
            sums.resize(amplitudes.len() - self.lines.len(), Complex64::ZERO);
            sums.iter_mut()
                .zip(&amplitudes[self.lines.len()..])
                .for_each(|(sum, b)| *sum += b * amplitudes[line].conj());
            (weight, first) = (weight + amplitudes[line].norm_sqr(), first + data.len());
        }
        sums.iter().map(|sum| sum / weight).collect()
    }

    fn move_line(&mut self, index: usize) {
        for _ in 0..LINE_STEPS {
            let ratios = self.ratios(index);
            let trial = |part: f64| {
                let mut lines = self.lines.clone();
                lines[index] = lines[index].moved(self.cosines, &ratios, part);
                Some(Explanation::new(self.cosines, self.shapes.clone(), lines))
                    .filter(|trial| trial.likelihood > self.likelihood && trial.is_sound())
            };
            let Some(better) = ratios[0].is_finite().then(|| trial(1.0).or_else(|| trial(0.3))).flatten()
            else {
                return;
            };
            if better.likelihood - std::mem::replace(self, better).likelihood < CONVERGED {
                return;
            }
        }
    }
}

/// By Gram and Schmidt: the amplitudes, an orthonormal basis of the columns, and what each column added to it. A
/// column that adds nothing, such as the sine of half a turn in each sample, gets no amplitude.
pub fn least_squares(mut design: DMatrix<f64>, data: &DVector<f64>) -> (Vec<f64>, DMatrix<f64>, Vec<f64>) {
    let count = design.ncols();
    let mut triangle = DMatrix::identity(count, count);
    for column in 0..count {
        let whole = design.column(column).norm();
        for earlier in 0..column {
            let (unit, mut own) = design.columns_range_pair_mut(earlier, column);
            triangle[(earlier, column)] = unit.dot(&own);
            own.axpy(-triangle[(earlier, column)], &unit, 1.0);
        }
        let size = design.column(column).norm();
        let is_new = size > 1e-9 * whole.max(1.0);
        design.column_mut(column).scale_mut(if is_new { size.recip() } else { 0.0 });
        triangle[(column, column)] = if is_new { size } else { 1.0 };
    }
    let amplitudes = triangle.solve_upper_triangular_unchecked(&design.tr_mul(data));
    (amplitudes.data.into(), design, triangle.diagonal().data.into())
}
