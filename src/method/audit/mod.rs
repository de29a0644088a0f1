//! Error bars from fresh paths, which training cannot flatter.
//!
//! If a network has residual r = (L† − λ)Q, its error at x is ∫ e^(−λt) E[r(X_t) | X_0 = x] dt,
//! apart from a multiple of Q. So the residual is summed along stationary paths. One path's sum is
//! mostly noise, but two different paths that start side by side share only the error, and the
//! mean of their product is its square. Summing backwards in time does the same for P and P0.

mod auditor;
mod eigenvalue;
mod outliers;
mod starts;
#[cfg(test)]
mod tests;
pub mod tuning;

use num_complex::Complex64;
use rand::RngExt;

pub use auditor::Auditor;
pub use eigenvalue::EigenvalueAudit;
pub use outliers::outlying_error;

use crate::method::integrator::Integrator;
use crate::numeric::cells::{self, CELL};
use crate::numeric::cloud::Cloud;
use crate::numeric::pack::packed;
use crate::numeric::random::Stream;
use crate::numeric::statistics::{mean, mean_and_deviation};
use crate::numeric::stop::Stopped;
use crate::solution::Frame;
use tuning::{LENGTH, MARGIN, MEMORY, PATHS, ROUNDING};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Along the paths, for Q.
    Future,
    /// Against them, for P / P0.
    Past,
}

/// Another slow mode, at the audit's points.
pub struct Neighbour {
    pub eigenvalue: Complex64,
    /// How near that may be to the function's own.
    pub gap: f64,
    /// The mean of a function times this is the size of that mode in it.
    pub dual: Vec<Complex64>,
}

/// An approximate eigenfunction at the audit's points.
pub struct Candidate<'a> {
    pub direction: Direction,
    pub eigenvalue: Complex64,
    pub values: &'a [Complex64],
    /// The operator's residual, in the model's time.
    pub residuals: &'a [Complex64],
    /// Roughly the eigenfunction of the adjoint operator.
    pub dual: &'a [Complex64],
    pub neighbours: &'a [Neighbour],
    /// The error is that of the function times this, if it is given.
    pub envelope: Option<&'a [f64]>,
    /// The time that each residual is a mean over.
    pub lag: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct AuditResult {
    /// The relative error of the function.
    pub error: f64,
    /// The eigenvalue that the residual points to, roughly.
    pub eigenvalue: Complex64,
}

packed!(AuditResult { error, eigenvalue });

/// Stationary paths, looked at after random gaps so that sums along them are unbiased.
pub struct Audit {
    /// All the paths at the first time, then at the second, and so on.
    pub points: Cloud,
    /// The rate at which the sums forget.
    pub forgetting: f64,
    times: Vec<f64>,
    step: f64,
    mean_gap: f64,
    /// The points, in runs of near neighbours.
    order: Vec<usize>,
    /// What each path counts for. Seldom-visited places get more than their share of the paths.
    weights: Vec<f64>,
    stream: Stream,
}

packed!(Audit { points, forgetting, times, step, mean_gap, order, weights, stream });

impl Audit {
    /// Records `slices` slices of paths from stationary points, for modes of about this eigenvalue.
    pub fn new(
        integrator: &Integrator,
        stationary: &Cloud,
        frame: &Frame,
        eigenvalue: Complex64,
        slices: usize,
        stream: Stream,
    ) -> Result<Self, Stopped> {
        let forgetting = forgetting(eigenvalue);
        let (gaps, mean_steps) = random_gaps(slices, LENGTH / (forgetting * integrator.step()), stream);
        let (starts, weights) = starts::draw(integrator.model(), frame, stationary, stream.named("starts"));
        let points = Cloud::joined(&integrator.record(&starts, &gaps, stream)?.frames);
        let mut order: Vec<usize> = (0..points.len()).collect();
        cells::arrange(&mut order, &frame.features_of(integrator.model(), &points));
        let times = gaps.iter().scan(0, |steps, gap| {
            *steps += gap;
            Some(*steps as f64 * integrator.step())
        });
        Ok(Audit {
            points,
            forgetting,
            times: times.collect(),
            step: integrator.step(),
            mean_gap: mean_steps * integrator.step(),
            order,
            weights,
            stream,
        })
    }

    /// Whether a mode is so close that the damped sums understate it.
    pub fn is_near(&self, eigenvalue: Complex64, other: Complex64) -> bool {
        (eigenvalue - other).norm() < 3.0 * self.forgetting
    }

    pub fn assess(&self, candidate: &Candidate) -> AuditResult {
        let damping = self.forgetting - candidate.eigenvalue.re;
        let exponent = candidate.eigenvalue + damping;
        let usable = self.usable(candidate.direction);
        let count = usable.len() as f64;
        let project = |dual: &[Complex64], values: &[Complex64]| {
            usable.clone().map(|i| dual[i] * values[i] * self.weight(i)).sum::<Complex64>() / count
        };

        // The part of the residual along the function itself is the eigenvalue's error.
        let (mut sums, own) = (
            self.sums(candidate.residuals, exponent, candidate),
            self.sums(candidate.values, exponent, candidate),
        );
        let overlap = project(candidate.dual, &own);
        let correction = project(candidate.dual, &sums) / overlap;
        sums.iter_mut().zip(&own).for_each(|(sum, own)| *sum -= correction * own);
        let scatter = |dual: &[Complex64]| {
            let by_path = |path: usize| {
                usable.clone().skip(path).step_by(PATHS).map(|i| dual[i] * sums[i]).sum::<Complex64>()
            };
            (0..PATHS).map(|path| (by_path(path) * self.weights[path]).norm_sqr()).sum::<f64>().sqrt() / count
        };

        let size = mean(
            candidate.values.iter().enumerate().map(|(index, value)| value.norm_sqr() * self.weight(index)),
        );
        let near = candidate.neighbours.iter().map(|other| {
            let undamped = (exponent - other.eigenvalue) / other.gap;
            (project(&other.dual, &sums).norm_sqr() + scatter(&other.dual).powi(2)) * undamped.norm_sqr()
        });
        let error = (self.shared_square(candidate, &sums, &usable) + near.sum::<f64>() / size).sqrt();
        let error = if error < 1.0 { error.hypot(ROUNDING) } else { 1.0 };
        AuditResult { error, eigenvalue: candidate.eigenvalue + correction }
    }

    fn weight(&self, point: usize) -> f64 {
        self.weights[point % PATHS]
    }

    /// The points whose sums are not cut short by the end of the paths.
    fn usable(&self, direction: Direction) -> std::ops::Range<usize> {
        let (first, last) = (self.times[0], self.times[self.times.len() - 1]);
        let margin = (MARGIN / self.forgetting).min((last - first) / 2.0);
        match direction {
            Direction::Future => 0..PATHS * self.times.partition_point(|&time| time <= last - margin),
            Direction::Past => {
                PATHS * self.times.partition_point(|&time| time < first + margin)..self.points.len()
            }
        }
    }

    /// ∫ e^(−exponent t) values(X_t) dt from each point.
    fn sums(
        &self,
        values: &[Complex64],
        exponent: Complex64,
        &Candidate { direction, lag, .. }: &Candidate,
    ) -> Vec<Complex64> {
        let mut slices: Vec<usize> = (0..self.times.len()).collect();
        if direction == Direction::Future {
            slices.reverse();
        }
        let (mut sums, mut carried) = (vec![Complex64::ZERO; values.len()], vec![Complex64::ZERO; PATHS]);
        let mut previous = self.times[slices[0]];
        for slice in slices {
            let factor = (-exponent * (self.times[slice] - previous).abs()).exp();
            previous = self.times[slice];
            for (path, carried) in carried.iter_mut().enumerate() {
                let value = values[slice * PATHS + path];
                sums[slice * PATHS + path] = *carried * factor + value * (self.step / 2.0);
                *carried = *carried * factor + value * self.mean_gap;
            }
        }
        // A lagged residual stands for a whole lag, and the next one that counts is at least half a lag later.
        for (slice, &time) in self.times.iter().enumerate().filter(|_| lag > 0.0) {
            for (other, &then) in self.times.iter().enumerate() {
                let ahead = if direction == Direction::Future { then - time } else { time - then };
                let weight = match other == slice {
                    true => Complex64::from(lag - self.step / 2.0),
                    false if (0.0..lag / 2.0).contains(&ahead) => -(-exponent * ahead).exp() * self.mean_gap,
                    false => continue,
                };
                sums[slice * PATHS..][..PATHS]
                    .iter_mut()
                    .zip(&values[other * PATHS..])
                    .for_each(|(sum, value)| *sum += weight * value);
            }
        }
        sums
    }

    /// The mean product of neighbouring sums on different paths, plus its uncertainty, relative to the function.
    fn shared_square(
        &self,
        candidate: &Candidate,
        sums: &[Complex64],
        usable: &std::ops::Range<usize>,
    ) -> f64 {
        let envelope = |index: usize| candidate.envelope.map_or(1.0, |envelope| envelope[index]);
        let product = |cell: &[usize]| {
            let pairs =
                cell.iter().enumerate().flat_map(|(place, &a)| cell[..place].iter().map(move |&b| (a, b)));
            let independent =
                pairs.filter(|(a, b)| usable.contains(a) && usable.contains(b) && a % PATHS != b % PATHS);
            let (sum, weight) = independent.fold((0.0, f64::MIN_POSITIVE), |(sum, total), (a, b)| {
                let weight = self.weight(a) * self.weight(b);
                (sum + weight * (sums[a] * sums[b].conj()).re * envelope(a) * envelope(b), total + weight)
            });
            mean(cell.iter().map(|&point| self.weight(point))) * sum / weight
        };
        let products: Vec<f64> = self.order.chunks(CELL).map(product).collect();
        let (square, deviation) = mean_and_deviation(products.iter().copied());
        let size = mean(
            candidate
                .values
                .iter()
                .enumerate()
                .map(|(index, value)| value.norm_sqr() * envelope(index).powi(2) * self.weight(index)),
        );
        (square.max(0.0) + deviation / (products.len() as f64).sqrt()) / size
    }
}

/// So many gaps that add up to about so many `steps`, and their mean. Every step is as likely to end one.
fn random_gaps(count: usize, steps: f64, stream: Stream) -> (Vec<usize>, f64) {
    let (mean_steps, mut generator) = ((steps / count as f64).max(1.0), stream.named("gaps").generator());
    let gap = |_| 1 + (0..).take_while(|_| !generator.random_bool(1.0 / mean_steps)).count();
    ((0..count).map(gap).collect(), mean_steps)
}

/// The rate at which sums along the paths forget, for a mode with this eigenvalue.
pub fn forgetting(eigenvalue: Complex64) -> f64 {
    (eigenvalue.norm() / MEMORY).max(-eigenvalue.re)
}
