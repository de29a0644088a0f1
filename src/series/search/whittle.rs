//! Fits shapes to a spectrum by Whittle's likelihood, in which each coefficient is normal and independent.

use nalgebra::{DMatrix, DVector};

use super::cosines::{Cosines, Frequency};
use super::shape::{PARAMETERS, Shape, spectrum};

/// A bin spans this part of the distance over which the shapes change.
const BIN_WIDTH: f64 = 0.1;
const MOST_ITERATIONS: usize = 40;
/// The fit ends when a step adds less than this to the log-likelihood.
const CONVERGED: f64 = 0.005;
/// The step of a finite difference, and the first and last damping, in units of [`Shape::scales`].
const NUDGE: f64 = 1e-5;
const DAMPING: [f64; 2] = [0.3, 1e7];

/// Squared coefficients, summed over neighbouring frequencies.
#[derive(Default)]
pub struct Bins {
    pub frequencies: Vec<Frequency>,
    pub squares: Vec<f64>,
    /// The degrees of freedom in each.
    pub counts: Vec<f64>,
}

impl Bins {
    /// Bins that are narrow enough for these `shapes`.
    pub fn new(cosines: &Cosines, residuals: &[f64], counts: &[f64], shapes: &[Shape]) -> Bins {
        let (mut bins, mut rest) = (Bins::default(), cosines.order.as_slice());
        let angle = |index: &usize| cosines.frequencies[*index].angle;
        while let Some(start) = rest.first().map(angle) {
            let humps = shapes.iter().filter_map(Shape::place);
            let scale = humps.map(|(centre, width)| (start - centre).abs() + width).fold(start, f64::min);
            let inside;
            (inside, rest) =
                rest.split_at(rest.partition_point(|index| angle(index) <= start + BIN_WIDTH * scale));
            bins.frequencies
                .push(Frequency::new(inside.iter().map(angle).sum::<f64>() / inside.len() as f64));
            bins.squares.push(inside.iter().map(|&index| residuals[index].powi(2)).sum());
            bins.counts.push(inside.iter().map(|&index| counts[index]).sum());
        }
        bins
    }

    /// The mean power from one frequency to another, and its degrees of freedom.
    pub fn level(&self, from: f64, to: f64) -> (f64, f64) {
        let place = |angle: f64| self.frequencies.partition_point(|at| at.angle < angle);
        let [square, count] =
            [&self.squares, &self.counts].map(|of| of[place(from)..place(to)].iter().sum::<f64>());
        (square / count, count)
    }

    fn likelihood(&self, shapes: &[Shape]) -> f64 {
        let terms = spectrum(shapes, &self.frequencies).into_iter().zip(&self.squares).zip(&self.counts);
        -0.5 * terms.map(|((power, square), count)| count * power.ln() + square / power).sum::<f64>()
            - shapes[0].price()
    }

    /// The likelihood's gradient and Fisher's information, in units of [`Shape::scales`].
    fn slopes(&self, shapes: &[Shape]) -> (DVector<f64>, DMatrix<f64>) {
        let total = spectrum(shapes, &self.frequencies);
        let mut jacobian = DMatrix::zeros(total.len(), PARAMETERS * shapes.len());
        for (index, shape) in shapes.iter().enumerate() {
            let own = spectrum(&[*shape], &self.frequencies);
            for (parameter, scale) in shape.scales().into_iter().enumerate() {
                let mut moved = *shape;
                moved.parameters[parameter] += NUDGE * scale;
                for (bin, power) in spectrum(&[moved], &self.frequencies).into_iter().enumerate() {
                    jacobian[(bin, PARAMETERS * index + parameter)] =
                        (power - own[bin]) / (NUDGE * total[bin]) * (self.counts[bin] / 2.0).sqrt();
                }
            }
        }
        let excess = |bin: usize, _| {
            (self.squares[bin] / total[bin] - self.counts[bin]) / (2.0 * self.counts[bin]).sqrt()
        };
        (jacobian.tr_mul(&DVector::from_fn(total.len(), excess)), jacobian.tr_mul(&jacobian))
    }

    /// Fisher's scoring with damping. It gives the log-likelihood that it reached.
    pub fn fit(&self, shapes: &mut Vec<Shape>, cosines: &Cosines) -> f64 {
        let still = DVector::zeros(PARAMETERS * shapes.len());
        *shapes = moved(shapes, &still, cosines);
        let (mut best, mut damping) = (self.likelihood(shapes), DAMPING[0]);
        for _ in 0..MOST_ITERATIONS {
            let (mut gradient, mut information) = self.slopes(shapes);
            // A parameter that presses against its bound stays there.
            let presses = |index: usize, value: f64, [low, high]: [f64; 2]| {
                (value <= low && gradient[index] < 0.0) || (value >= high && gradient[index] > 0.0)
            };
            hold(shapes, cosines, &mut information, presses)
                .into_iter()
                .for_each(|index| gradient[index] = 0.0);
            let before = best;
            while damping < DAMPING[1] {
                let step =
                    damped(&information, damping).lu().solve(&gradient).unwrap_or_else(|| still.clone());
                let trial = moved(shapes, &(&step / step.amax().max(1.0)), cosines);
                let likelihood = self.likelihood(&trial);
                if likelihood > best {
                    (*shapes, best, damping) = (trial, likelihood, damping / 4.0);
                    break;
                }
                damping *= 8.0;
            }
            if best - before < CONVERGED {
                break;
            }
        }
        best
    }

    /// The standard error of each parameter, which is at most its scale.
    pub fn errors(&self, shapes: &[Shape], cosines: &Cosines) -> Vec<[f64; PARAMETERS]> {
        let mut information = self.slopes(shapes).1;
        let fixed = hold(shapes, cosines, &mut information, |_, _, [low, high]| low == high);
        let covariance = damped(&information, 1.0).try_inverse();
        let variance = |index: usize| match &covariance {
            _ if fixed.contains(&index) => 0.0,
            covariance => covariance.as_ref().map_or(1.0, |matrix| matrix[(index, index)].abs()),
        };
        let errors = |(index, shape): (usize, &Shape)| {
            std::array::from_fn(|place| shape.scales()[place] * variance(PARAMETERS * index + place).sqrt())
        };
        shapes.iter().enumerate().map(errors).collect()
    }
}

/// Takes the parameters that pass a test, of their number, value and bounds, out of the `information`, and lists them.
fn hold(
    shapes: &[Shape],
    cosines: &Cosines,
    information: &mut DMatrix<f64>,
    is_held: impl Fn(usize, f64, [f64; 2]) -> bool,
) -> Vec<usize> {
    let all =
        shapes.iter().flat_map(|shape| shape.parameters.into_iter().zip(shape.bounds(cosines))).enumerate();
    let held: Vec<usize> =
        all.filter(|&(index, (value, bounds))| is_held(index, value, bounds)).map(|it| it.0).collect();
    for &index in &held {
        information.fill_row(index, 0.0);
        information.fill_column(index, 0.0);
    }
    held
}

fn damped(information: &DMatrix<f64>, damping: f64) -> DMatrix<f64> {
    information + DMatrix::from_diagonal_element(information.nrows(), information.ncols(), damping)
}

fn moved(shapes: &[Shape], step: &DVector<f64>, cosines: &Cosines) -> Vec<Shape> {
    let mut shapes = shapes.to_vec();
    for (shape, step) in shapes.iter_mut().zip(step.as_slice().chunks(PARAMETERS)) {
        let (scales, bounds) = (shape.scales(), shape.bounds(cosines));
        for (index, value) in shape.parameters.iter_mut().enumerate() {
            *value = (*value + step[index] * scales[index]).clamp(bounds[index][0], bounds[index][1]);
        }
    }
    shapes
}
