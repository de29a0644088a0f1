//! Evaluates a mixture at many points. They are split into groups of neighbours, as in a k-d tree, and each split
//! leaves behind the components that cannot reach a half.

use super::{Component, Mixture, horizon};
use crate::numeric::simd::{LANES, Lanes, exp};
use crate::numeric::statistics::position_of_largest;

/// Splitting ends at so many points, or so many components.
const LEAF_POINTS: usize = 8 * LANES;
const LEAF_COMPONENTS: usize = 24;

pub struct Evaluator<'a> {
    mixture: &'a Mixture,
    peaks: Vec<f32>,
    /// For each component, the range of each state that it reaches.
    ranges: Vec<Vec<[f32; 2]>>,
}

/// The mixture at up to eight points.
pub struct Group<'a> {
    /// Their places among all the points. Any further lanes repeat the last.
    pub members: &'a [usize],
    /// One entry for each state.
    pub points: &'a [Lanes],
    /// Each component that reaches one of the points, with its share of the density at each.
    pub shares: &'a [(usize, Lanes)],
    /// The logarithm of the largest component, and the density over that.
    largest: Lanes,
    sum: Lanes,
}

impl Group<'_> {
    /// The logarithm of the density at each point.
    pub fn logarithms(&self) -> [f32; LANES] {
        std::array::from_fn(|lane| self.largest.as_array()[lane] + self.sum.as_array()[lane].ln())
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(mixture: &'a Mixture) -> Self {
        let Mixture { periodic, components } = mixture;
        // A little more, so that rounding cannot make a value depend on the points beside it.
        let radius = 1.01 * horizon(periodic.len()).sqrt();
        let ranges = |(index, component): (usize, &Component)| {
            let factor = component.factor();
            let range = |(state, centre): (usize, &f32)| {
                let ends = index > 0 && !periodic[state];
                let reach = if ends { radius * factor.row(state).norm() as f32 } else { f32::INFINITY };
                [centre - reach, centre + reach]
            };
            component.centre.iter().enumerate().map(range).collect()
        };
        Evaluator {
            mixture,
            peaks: components.iter().map(Component::peak).collect(),
            ranges: components.iter().enumerate().map(ranges).collect(),
        }
    }

    /// Shows each of the standardised points in `values` to `visit` once.
    pub fn each_group(&self, values: &[f32], visit: &mut dyn FnMut(&Group)) {
        let mut members = Vec::from_iter(0..values.len() / self.mixture.states());
        self.split(values, &mut members, &Vec::from_iter(0..self.peaks.len()), visit);
    }

    fn split(
        &self,
        values: &[f32],
        members: &mut [usize],
        components: &[usize],
        visit: &mut dyn FnMut(&Group),
    ) {
        let states = self.mixture.states();
        let bounds = |state: usize| {
            let values = members.iter().map(|point| values[point * states + state]);
            values.fold([f32::MAX, f32::MIN], |[low, high], value| [low.min(value), high.max(value)])
        };
        let bounds: Vec<[f32; 2]> = (0..states).map(bounds).collect();
        let reaches = |&component: &usize| {
            !self.ranges[component]
                .iter()
                .zip(&bounds)
                .any(|([from, to], [low, high])| from > high || to < low)
        };
        let near: Vec<usize> = components.iter().copied().filter(reaches).collect();
        if members.len() <= LEAF_POINTS || near.len() <= LEAF_COMPONENTS {
            return self.evaluate(values, members, &near, visit);
        }
        let widest = position_of_largest(bounds.iter().map(|[low, high]| f64::from(high - low)));
        let (middle, along) =
            ((members.len() / 2).next_multiple_of(LANES), |point: &usize| values[point * states + widest]);
        members.select_nth_unstable_by(middle, |a, b| along(a).total_cmp(&along(b)));
        let (lower, upper) = members.split_at_mut(middle);
        self.split(values, lower, &near, visit);
        self.split(values, upper, &near, visit);
    }

    fn evaluate(&self, values: &[f32], members: &[usize], near: &[usize], visit: &mut dyn FnMut(&Group)) {
        let (Mixture { periodic, components }, states) = (self.mixture, self.mixture.states());
        let (horizon, mut shares) = (Lanes::splat(horizon(states)), Vec::with_capacity(near.len()));
        let [mut points, mut whitened] = [(); 2].map(|()| vec![Lanes::ZERO; states]);
        for members in members.chunks(LANES) {
            for (state, row) in points.iter_mut().enumerate() {
                let value = |lane: usize| values[members[lane.min(members.len() - 1)] * states + state];
                *row = Lanes::from_array(std::array::from_fn(value));
            }
            let (nothing, mut largest) = (Lanes::splat(f32::MIN), Lanes::splat(f32::MIN));
            shares.clear();
            for &index in near {
                components[index].whiten(periodic, &points, &mut whitened);
                let square: Lanes = whitened.iter().map(|&offset| offset * offset).sum();
                let is_reached = if index == 0 { !Lanes::ZERO } else { square.simd_lt(horizon) };
                if is_reached.any() {
                    let logarithm = is_reached.select(self.peaks[index] - 0.5 * square, nothing);
                    largest = largest.fast_max(logarithm);
                    shares.push((index, logarithm));
                }
            }
            // The floor keeps the shares from becoming denormal numbers, which are slow.
            let floor = Lanes::splat(-40.0);
            for (_, share) in &mut shares {
                *share = exp((*share - largest).fast_max(floor)) & (*share - largest).simd_gt(floor);
            }
            let sum: Lanes = shares.iter().map(|&(_, share)| share).sum();
            let inverse = 1.0 / sum;
            shares.iter_mut().for_each(|(_, share)| *share *= inverse);
            visit(&Group { members, points: &points, shares: &shares, largest, sum });
        }
    }
}
