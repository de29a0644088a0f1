//! The size of an error of which there are only very noisy values, at many points.
//!
//! Each point goes to one component of a mixture, with the chance of that component's share. There the points are
//! nearly standard normal, so Hermite polynomials are orthonormal, and the squares of an error's coefficients sum to
//! its mean square. Two independent groups of points share a coefficient and not its noise, so their product stands
//! for that square. Unlike cells of neighbours, this works however thin the density, and with many states.

use std::borrow::Cow;

use num_complex::Complex32;
use rand::RngExt;
use rayon::prelude::*;

use super::tuning::{CERTAIN, MOST_POLYNOMIALS};
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::simd::{LANES, Lanes, exp};
use crate::numeric::statistics::mean_and_deviation;
use crate::solution::mixture::{Component, Evaluator, Mixture, share};

/// The pairs that the groups make. A point's group is its index modulo [`LANES`].
const PAIRS: usize = LANES * (LANES - 1) / 2;

/// A mean square as measured, with the deviation of that.
#[derive(Clone, Copy, Debug)]
pub struct Square {
    value: f64,
    deviation: f64,
}

impl Square {
    /// The root, allowing for what the noise may hide.
    pub fn size(self) -> f64 {
        (self.value.max(0.0) + self.deviation).sqrt()
    }

    /// Whether it cannot be told from zero.
    pub fn is_noise(self) -> bool {
        self.value < self.deviation
    }

    /// With a further part that is known.
    pub fn plus(self, part: f64) -> Square {
        Square { value: self.value + part, ..self }
    }

    pub fn over(self, unit: f64) -> Square {
        Square { value: self.value / unit, deviation: self.deviation / unit }
    }

    /// The root of what the noise cannot explain.
    pub fn least_size(self) -> f64 {
        (self.value - CERTAIN * self.deviation).max(0.0).sqrt()
    }
}

/// Points, shared out among a mixture's components.
pub struct Witness<'a> {
    mixture: &'a Mixture,
    /// Their points are numbered as if they were joined.
    samples: Vec<Cow<'a, Cloud>>,
    /// For each component and each group, its points.
    members: Vec<[Vec<u32>; LANES]>,
}

/// Which polynomials to use.
#[derive(Clone, Copy)]
pub struct Polynomials {
    /// Many states may lower it.
    pub degree: usize,
    /// They are orthonormal for this variance. Below 1, they look at the middle of each component.
    pub variance: f64,
}

/// For each component, and each pair of groups, the product of their coefficients.
pub struct Products(Vec<[f64; PAIRS]>);

impl Products {
    /// The mean square, if the components have these weights.
    pub fn square(&self, weights: &[f64]) -> Square {
        let pair =
            |pair: usize| self.0.iter().zip(weights).map(|(it, weight)| it[pair] * weight).sum::<f64>();
        let (value, deviation) = mean_and_deviation((0..PAIRS).map(pair));
        Square { value, deviation: deviation / (PAIRS as f64).sqrt() }
    }
}

impl<'a> Witness<'a> {
    /// The points of the `samples` are standardised.
    pub fn new(mixture: &'a Mixture, samples: Vec<Cow<'a, Cloud>>, stream: Stream) -> Self {
        let (states, evaluator) = (mixture.states(), Evaluator::new(mixture));
        let choose = |(index, values): (usize, &[f32])| {
            let (mut chosen, mut generator) = (vec![0; values.len() / states], stream.at(index).generator());
            evaluator.each_group(values, &mut |group| {
                let (mut left, mut last) = (Lanes::from_array(generator.random()), Lanes::ZERO);
                for &(component, share) in group.shares {
                    let is_open = left.simd_gt(Lanes::ZERO) & share.simd_gt(Lanes::ZERO);
                    last = is_open.select(Lanes::splat(component as f32), last);
                    left -= share;
                }
                group
                    .members
                    .iter()
                    .zip(last.to_array())
                    .for_each(|(&point, component)| chosen[point] = component as u16);
            });
            chosen
        };
        let size = share(samples.iter().map(|points| points.len()).sum()) * states;
        let shares = samples.iter().flat_map(|points| points.values().chunks(size));
        let chosen: Vec<Vec<u16>> = Vec::from_iter(shares).into_par_iter().enumerate().map(choose).collect();
        let mut members = vec![<[Vec<u32>; LANES]>::default(); mixture.components.len()];
        for (index, &component) in chosen.iter().flatten().enumerate() {
            members[usize::from(component)][index % LANES].push(index as u32);
        }
        Witness { mixture, samples, members }
    }

    fn point(&self, mut index: usize) -> &[f32] {
        for sample in &self.samples {
            match index.checked_sub(sample.len()) {
                Some(later) => index = later,
                None => return sample.point(index),
            }
        }
        unreachable!("every member is in a sample")
    }

    /// For each component, the sum of `value` over its points.
    pub fn sums(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        self.members
            .iter()
            .map(|groups| groups.iter().flatten().map(|&index| value(index as usize)).sum())
            .collect()
    }

    /// Projects each point's `value` on the polynomials. A whole sample has `count` points.
    pub fn products(
        &self,
        value: impl Fn(usize) -> Complex32 + Sync,
        count: usize,
        polynomials: Polynomials,
    ) -> Products {
        let (Mixture { periodic, components }, states) = (self.mixture, self.mixture.states());
        let (basis, variance) = (Basis::new(states, polynomials.degree), polynomials.variance as f32);
        let project = |(component, groups): (&Component, &[Vec<u32>; LANES])| {
            let (mut points, mut whitened) = (vec![Lanes::ZERO; states], vec![Lanes::ZERO; states]);
            let (mut terms, mut sums) = (vec![Lanes::ZERO; basis.len()], vec![[Lanes::ZERO; 2]; basis.len()]);
            for place in 0..groups.iter().map(Vec::len).max().unwrap_or(0) {
                let mut parts = [Lanes::ZERO; 2];
                for (lane, group) in groups.iter().enumerate() {
                    let index = group.get(place).map(|&index| index as usize);
                    let point = index.map_or(&component.centre[..], |index| self.point(index));
                    points.iter_mut().zip(point).for_each(|(row, &value)| row.as_mut_array()[lane] = value);
                    let Complex32 { re, im } = index.map_or(Complex32::ZERO, &value);
                    [parts[0].as_mut_array()[lane], parts[1].as_mut_array()[lane]] = [re, im];
                }
                component.whiten(periodic, &points, &mut whitened);
                let square: Lanes = whitened.iter().map(|&offset| offset * offset).sum();
                let focus = exp((square * (0.5 - 0.5 / variance)).fast_max(Lanes::splat(-40.0)));
                whitened.iter_mut().for_each(|offset| *offset *= variance.sqrt().recip());
                basis.evaluate(&whitened, focus, &mut terms);
                for (sum, &term) in sums.iter_mut().zip(&terms) {
                    *sum = [sum[0] + term * parts[0], sum[1] + term * parts[1]];
                }
            }
            let unit =
                component.mass * (count / LANES) as f64 * polynomials.variance.powf(states as f64 / 2.0);
            let mut pairs = (0..LANES).flat_map(|one| (0..one).map(move |other| (one, other)));
            [(); PAIRS].map(|()| {
                let (one, other) = pairs.next().expect("there are that many pairs");
                let product = |sum: &Lanes| f64::from(sum.as_array()[one]) * f64::from(sum.as_array()[other]);
                sums.as_flattened().iter().map(product).sum::<f64>() / (unit * unit)
            })
        };
        Products(components.par_iter().zip(&self.members).map(project).collect())
    }
}

/// The products of orthonormal Hermite polynomials, one for each state, up to a total degree.
///
/// Each but the first is (z · `previous` − √(n − 1) · `before`) / √n, where n is its degree in one `state`.
struct Basis(Vec<Recurrence>);

#[derive(Clone, Copy)]
struct Recurrence {
    state: usize,
    order: usize,
    previous: usize,
    before: usize,
    factors: [f32; 2],
}

impl Basis {
    fn new(states: usize, degree: usize) -> Self {
        let mut terms = vec![Recurrence { state: 0, order: 0, previous: 0, before: 0, factors: [0.0; 2] }];
        let mut highest = 0..1;
        for _ in 0..degree {
            let raise = |previous: usize| {
                let lower = terms[previous];
                (lower.state..states).map(move |state| {
                    let order = if state == lower.state { lower.order + 1 } else { 1 };
                    let factors = [1.0, order as f32 - 1.0].map(|factor| (factor / order as f32).sqrt());
                    Recurrence { state, order, previous, before: lower.previous, factors }
                })
            };
            let higher: Vec<Recurrence> = highest.flat_map(raise).collect();
            if terms.len() + higher.len() > MOST_POLYNOMIALS {
                break;
            }
            highest = terms.len()..terms.len() + higher.len();
            terms.extend(higher);
        }
        Basis(terms)
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    /// Writes each polynomial at `points`, times `factor`.
    fn evaluate(&self, points: &[Lanes], factor: Lanes, terms: &mut [Lanes]) {
        terms[0] = factor;
        for (index, &Recurrence { state, previous, before, factors, .. }) in self.0.iter().enumerate().skip(1)
        {
            terms[index] = points[state] * terms[previous] * factors[0] - terms[before] * factors[1];
        }
    }
}
