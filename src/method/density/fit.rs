//! Fits a mixture of Gaussians to points, by expectation–maximisation on batches. It grows from one component
//! by splitting the heaviest.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::tuning::{
    BACKGROUND, BATCH_PER_NUMBER, GROWTH, INERTIA, LEAST_BATCH, LEAST_SHARE, SPLIT, THINNEST, WIDEST,
};
use crate::numeric::cloud::Cloud;
use crate::numeric::order::sort_by;
use crate::numeric::simd::{Lanes, total};
use crate::numeric::stop::{Stop, Stopped};
use crate::solution::Frame;
use crate::solution::mixture::{Component, Evaluator, Mixture, share};

/// The numbers in a component: its mass, its centre and its covariance.
pub fn numbers(states: usize) -> usize {
    (states + 1) * (states + 2) / 2
}

/// A mixture on its way.
pub struct Fit<'a> {
    pub mixture: Mixture,
    /// They are standardised, and any run of them is a fair sample.
    points: &'a Cloud,
    /// Where the next batch begins.
    next: usize,
    /// A component's least deviation.
    pub thinnest: f64,
    stop: &'a Stop,
}

impl<'a> Fit<'a> {
    /// The background, and one component like it.
    pub fn begin(frame: &Frame, points: &'a Cloud, stop: &'a Stop) -> Self {
        let periodic: Vec<bool> = frame.axes.iter().map(|axis| axis.periodic).collect();
        let round = |mass: f64, in_periodic: f64| {
            let row = |(state, &wraps): (usize, &bool)| {
                [vec![0.0; state], vec![if wraps { in_periodic as f32 } else { 1.0 }]].concat()
            };
            Component {
                mass,
                centre: vec![0.0; periodic.len()],
                whitening: periodic.iter().enumerate().map(row).collect(),
            }
        };
        let components = vec![round(0.5, 0.0), round(0.5, 1.0 / WIDEST)];
        Fit::resume(Mixture { periodic, components }, points, stop)
    }

    pub fn resume(mixture: Mixture, points: &'a Cloud, stop: &'a Stop) -> Self {
        Fit { mixture, points, next: 0, thinnest: THINNEST, stop }
    }

    /// Grows to so many components, with some `updates` at each size. One splits by its mass times the power `lean` of its height.
    pub fn grow(&mut self, components: usize, updates: usize, lean: f64) -> Result<(), Stopped> {
        loop {
            (0..updates).try_for_each(|_| self.update(self.least_batch()))?;
            let count = self.mixture.components.len();
            if count >= components {
                return Ok(());
            }
            self.split((((count as f64 * GROWTH) as usize).max(count + 1)).min(components) - count, lean);
        }
    }

    /// So many updates, on batches that grow until one holds all the points.
    pub fn settle(&mut self, updates: usize) -> Result<(), Stopped> {
        let (least, all) = (self.least_batch() as f64, self.points.len() as f64);
        (1..=updates).try_for_each(|update| {
            self.update((least * (all / least).powf((update as f64 / updates as f64).powi(3))) as usize)
        })
    }

    fn least_batch(&self) -> usize {
        (BATCH_PER_NUMBER * numbers(self.mixture.states()) * self.mixture.components.len()).max(LEAST_BATCH)
    }

    fn update(&mut self, batch: usize) -> Result<(), Stopped> {
        let (states, size) = (self.mixture.states(), batch.min(self.points.len()));
        let first = self.next.min(self.points.len() - size);
        self.next = (first + size) % self.points.len();
        let shares = self.points.values()[first * states..][..size * states].par_chunks(share(size) * states);
        let evaluator = Evaluator::new(&self.mixture);
        let parts: Vec<Vec<f64>> = shares
            .map(|values| self.stop.check().map(|()| moments(&self.mixture, &evaluator, values)))
            .collect::<Result<_, _>>()?;
        let sums: Vec<f64> = (0..parts[0].len()).map(|at| parts.iter().map(|part| part[at]).sum()).collect();

        let Mixture { periodic, components } = &mut self.mixture;
        components.par_iter_mut().zip(sums.par_chunks(numbers(states))).enumerate().for_each(
            |(index, (component, sums))| {
                component.mass =
                    (sums[0] / size as f64).max(if index == 0 { BACKGROUND } else { 0.1 / size as f64 });
                if index > 0 {
                    reshape(component, periodic, sums, self.thinnest);
                }
            },
        );
        let mass = self.mixture.mass();
        self.mixture.components.iter_mut().for_each(|component| component.mass /= mass);
        Ok(())
    }

    /// Splits each of the `count` heaviest and highest components along its longest axis.
    fn split(&mut self, count: usize, lean: f64) {
        let need = |component: &Component| component.mass.ln() + lean * f64::from(component.peak());
        let components = &mut self.mixture.components;
        sort_by(&mut components[1..], |a, b| need(b).total_cmp(&need(a)));
        for index in 1..=count {
            let (centre, covariance) = (centre(&components[index]), covariance(&components[index]));
            let axis = longest_axis(&covariance) * SPLIT;
            components[index].mass /= 2.0;
            let mut other = components[index].clone();
            let narrower = covariance - &axis * axis.transpose();
            set(&mut components[index], &centre + &axis, narrower.clone());
            set(&mut other, centre - axis, narrower);
            components.push(other);
        }
    }
}

/// For each component, its shares of these points times 1, the whitened points z, and the lower half of z zᵀ.
fn moments(mixture: &Mixture, evaluator: &Evaluator, values: &[f32]) -> Vec<f64> {
    let (numbers, mut terms) = (numbers(mixture.states()), vec![Lanes::ONE; mixture.states() + 1]);
    let mut sums = vec![Lanes::ZERO; mixture.components.len() * numbers];
    evaluator.each_group(values, &mut |group| {
        let is_point = Lanes::from_array(std::array::from_fn(|lane| f32::from(lane < group.members.len())));
        for &(index, share) in
            group.shares.iter().filter(|(_, share)| share.simd_ge(Lanes::splat(LEAST_SHARE)).any())
        {
            let sums = &mut sums[index * numbers..];
            mixture.components[index].whiten(&mixture.periodic, group.points, &mut terms[1..]);
            for (row, &term) in terms.iter().enumerate() {
                let weighted = share * is_point * term;
                sums[row * (row + 1) / 2..]
                    .iter_mut()
                    .zip(&terms[..=row])
                    .for_each(|(sum, &other)| *sum += weighted * other);
            }
        }
    });
    sums.into_iter().map(total).collect()
}

/// Moves a component to its points, given their [`moments`].
fn reshape(component: &mut Component, periodic: &[bool], sums: &[f64], thinnest: f64) {
    let (states, inertia) = (periodic.len(), INERTIA * periodic.len() as f64);
    let moment = |i: usize, j: usize| sums[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)] / (sums[0] + inertia);
    let mean = DVector::from_fn(states, |state, _| moment(state + 1, 0));
    let spread = DMatrix::from_fn(states, states, |i, j| {
        moment(i + 1, j + 1) - mean[i] * mean[j] + f64::from(i == j) * inertia / (sums[0] + inertia)
    });
    let factor = component.factor();
    let covariance = &factor * spread * factor.transpose();
    let squeeze = |state: usize| match periodic[state] {
        true => (WIDEST / covariance[(state, state)].sqrt()).min(1.0),
        false => 1.0,
    };
    let covariance = DMatrix::from_fn(states, states, |i, j| covariance[(i, j)] * squeeze(i) * squeeze(j));
    let floor = DMatrix::identity(states, states) * thinnest.powi(2);
    set(component, centre(component) + factor * mean, covariance + floor);
}

fn centre(component: &Component) -> DVector<f64> {
    DVector::from_iterator(component.centre.len(), component.centre.iter().map(|&value| value.into()))
}

fn covariance(component: &Component) -> DMatrix<f64> {
    let factor = component.factor();
    &factor * factor.transpose()
}

/// The leading eigenvector, as long as the deviation along it, by power iteration.
fn longest_axis(covariance: &DMatrix<f64>) -> DVector<f64> {
    let start = DVector::from_fn(covariance.nrows(), |state, _| 1.0 / (state as f64 + 1.5));
    let direction = (0..20).fold(start, |direction, _| (covariance * direction).normalize());
    let image = covariance * &direction;
    &image / image.dot(&direction).sqrt()
}

/// Leaves the component as it is if rounding has spoilt the covariance.
fn set(component: &mut Component, centre: DVector<f64>, covariance: DMatrix<f64>) {
    let identity = DMatrix::identity(centre.len(), centre.len());
    let Some(cholesky) = covariance.cholesky() else { return };
    let whitening = cholesky.l().solve_lower_triangular_unchecked(&identity);
    component.centre = centre.iter().map(|&value| value as f32).collect();
    component.whitening =
        (0..centre.len()).map(|i| (0..=i).map(|j| whitening[(i, j)] as f32).collect()).collect();
}
