//! Evaluates a mixture at many points. They are split into groups of neighbours, as in a k-d tree, and each split
//! leaves behind the components that cannot reach a half.

use wide::bytemuck::cast;

use super::{Component, Mixture, horizon};
use crate::numeric::simd::{LANES, Lanes, exp};
use crate::numeric::statistics::position_of_largest;

/// Splitting ends at so many points, or so many components.
const LEAF_POINTS: usize = TILE * LANES;
const LEAF_COMPONENTS: usize = 24;
/// Groups that are taken through a component together.
const TILE: usize = 4;
/// The logarithm of a share that is lost in rounding.
const NEGLIGIBLE: f32 = -18.0;

type Tile = [Lanes; TILE];
/// The lower and the upper ends of the ranges of eight states.
type Ranges = [Lanes; 2];

/// Eight of a point's states at a time, padded with zeros.
fn in_lanes(point: &[f32]) -> impl Iterator<Item = Lanes> {
    let padded = |part: &[f32]| std::array::from_fn(|lane| part.get(lane).copied().unwrap_or(0.0));
    point.chunks(LANES).map(padded).map(Lanes::from_array)
}

pub struct Evaluator<'a> {
    mixture: &'a Mixture,
    peaks: Vec<f32>,
    /// For each component in turn, the ranges of the states that it reaches.
    ranges: Vec<Ranges>,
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
            let reach = |state: usize| match index > 0 && !periodic[state] {
                true => radius * factor.row(state).norm() as f32,
                false => f32::INFINITY,
            };
            let reaches: Vec<f32> = (0..periodic.len()).map(reach).collect();
            let both = in_lanes(&component.centre).zip(in_lanes(&reaches));
            both.map(|(centre, reach)| [centre - reach, centre + reach]).collect::<Vec<_>>()
        };
        Evaluator {
            mixture,
            peaks: components.iter().map(Component::peak).collect(),
            ranges: components.iter().enumerate().flat_map(ranges).collect(),
        }
    }

    /// Shows each of the standardised points in `values` to `visit` once.
    pub fn each_group(&self, values: &[f32], visit: &mut dyn FnMut(&Group)) {
        let points = values.chunks_exact(self.mixture.states());
        let (mut members, packed) =
            (Vec::from_iter(0..points.len()), Vec::from_iter(points.flat_map(in_lanes)));
        self.split((values, &packed), &mut members, &Vec::from_iter(0..self.peaks.len()), visit);
    }

    /// The points come twice: as they are, and [`in_lanes`].
    fn split(
        &self,
        (values, packed): (&[f32], &[Lanes]),
        members: &mut [usize],
        components: &[usize],
        visit: &mut dyn FnMut(&Group),
    ) {
        let (states, parts) = (self.mixture.states(), self.mixture.states().div_ceil(LANES));
        let bounds = |part: usize| {
            let values = members.iter().map(|point| packed[point * parts + part]);
            let nothing = [f32::MAX, f32::MIN].map(Lanes::splat);
            values.fold(nothing, |[low, high], value| {
                [value.simd_lt(low).select(value, low), value.simd_gt(high).select(value, high)]
            })
        };
        let bounds: Vec<Ranges> = (0..parts).map(bounds).collect();
        let reaches = |&component: &usize| {
            let mut both = self.ranges[component * parts..].iter().zip(&bounds);
            !both.any(|(&[from, to], &[low, high])| (from.simd_gt(high) | to.simd_lt(low)).any())
        };
        let mut near = Vec::with_capacity(components.len());
        near.extend(components.iter().copied().filter(reaches));
        if members.len() <= LEAF_POINTS || near.len() <= LEAF_COMPONENTS {
            return self.evaluate(values, members, &near, visit);
        }
        let widths = bounds.iter().flat_map(|&[low, high]| (high - low).to_array());
        let widest = position_of_largest(widths.take(states).map(f64::from));
        let (middle, along) = ((members.len() / 2).next_multiple_of(LEAF_POINTS), |point: &usize| {
            values[point * states + widest]
        });
        members.select_nth_unstable_by(middle, |a, b| along(a).total_cmp(&along(b)));
        let (lower, upper) = members.split_at_mut(middle);
        self.split((values, packed), lower, &near, visit);
        self.split((values, packed), upper, &near, visit);
    }

    fn evaluate(&self, values: &[f32], members: &[usize], near: &[usize], visit: &mut dyn FnMut(&Group)) {
        let states = self.mixture.states();
        let [mut points, mut offsets] = [(); 2].map(|()| vec![[Lanes::ZERO; TILE]; states]);
        let (mut reached, mut shares, mut own) = (Vec::new(), Vec::new(), Vec::new());
        for members in members.chunks(TILE * LANES) {
            for (state, tile) in points.iter_mut().enumerate() {
                let value = |place: usize| values[members[place.min(members.len() - 1)] * states + state];
                *tile = cast(std::array::from_fn::<_, { TILE * LANES }, _>(value));
            }
            reached.clear();
            let mut largest = [Lanes::splat(f32::MIN); TILE];
            for &index in near {
                let Some(logarithms) = self.logarithms(index, &points, &mut offsets) else { continue };
                largest = std::array::from_fn(|at| largest[at].fast_max(logarithms[at]));
                reached.push((index, logarithms));
            }
            for (at, members) in members.chunks(LANES).enumerate() {
                let (largest, mut sum) = (largest[at], Lanes::ZERO);
                shares.clear();
                for (index, logarithms) in &reached {
                    let (logarithm, floor) = (logarithms[at] - largest, Lanes::splat(NEGLIGIBLE));
                    if logarithm.simd_gt(floor).any() {
                        let share = exp(logarithm.fast_max(floor)) & logarithm.simd_gt(floor);
                        sum += share;
                        shares.push((*index, share));
                    }
                }
                let inverse = 1.0 / sum;
                shares.iter_mut().for_each(|(_, share)| *share *= inverse);
                own.clear();
                own.extend(points.iter().map(|tile| tile[at]));
                visit(&Group { members, points: &own, shares: &shares, largest, sum });
            }
        }
    }

    /// The logarithm of one component at some `points`, unless it reaches none. That shows after a state or two.
    #[inline(always)]
    fn logarithms(&self, index: usize, points: &[Tile], offsets: &mut [Tile]) -> Option<Tile> {
        let (Mixture { periodic, components }, mut squares) = (self.mixture, [Lanes::ZERO; TILE]);
        let horizon = Lanes::splat(if index == 0 { f32::INFINITY } else { horizon(periodic.len()) });
        for (state, row) in components[index].whitening.iter().enumerate() {
            for at in 0..TILE {
                offsets[state][at] = components[index].offset(state, periodic[state], points[state][at]);
            }
            let (mut whitened, mut is_reached) = ([Lanes::ZERO; TILE], Lanes::ZERO);
            for (&entry, offsets) in row.iter().zip(&*offsets) {
                for at in 0..TILE {
                    whitened[at] += offsets[at] * entry;
                }
            }
            for at in 0..TILE {
                squares[at] += whitened[at] * whitened[at];
                is_reached |= squares[at].simd_lt(horizon);
            }
            if index > 0 && !is_reached.any() {
                return None;
            }
        }
        for square in &mut squares {
            *square =
                square.simd_ge(horizon).select(Lanes::splat(f32::MIN), self.peaks[index] - 0.5 * *square);
        }
        Some(squares)
    }
}
