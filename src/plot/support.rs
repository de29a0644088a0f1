//! Where enough stationary points lie to vouch for a network.

use num_complex::Complex64;
use plotters::prelude::*;
use wide::bytemuck::cast;

use super::axes::{Axis, Chart, between};
use super::drawing::group;
use super::grid::Grid;
use super::sheet::placed;
use super::slice::{Slice, offset, squared_distance};
use super::style::{paint, px};
use super::{Drawn, Style, stroke};
use crate::model::State;
use crate::numeric::simd::{LANES, Lanes, exp};

/// Nodes along each side of a map, which is smooth.
const NODES: usize = 48;
/// The standard deviation of the kernel that counts nearby points, as a share of the window.
const BLUR: f64 = 0.045;
/// Across the slice, the kernel reaches as far as this share of the pairs of points lie apart.
const NEAR_PAIRS: f64 = 0.25;
/// A place is supported if this share of the points is nearby.
const SCARCE: f64 = 1e-3;
/// A point that counts for less than this at a node is skipped.
const NOTHING: f64 = 1e-6;
/// The opacity without support: enough to show what the network guesses.
const FAINTEST: f64 = 0.28;

/// How much each point counts in a slice. Those of a slice through a typical point add up to 1.
fn weights(slice: &Slice, states: &[State], points: &[Vec<f64>]) -> Vec<f64> {
    let apart = |a: &[f64], b: &[f64]| squared_distance(states, &slice.axes, a, b);
    let mut pairs: Vec<f64> = points.windows(2).map(|pair| apart(&pair[0], &pair[1])).collect();
    pairs.sort_by(f64::total_cmp);
    let reach = pairs.get((NEAR_PAIRS * pairs.len() as f64) as usize).map_or(0.0, |&reach| reach);
    let kernel = |distance: f64| (-2.0 * distance / reach.max(BLUR * BLUR)).exp();
    let total = 1.0 + pairs.iter().map(|&distance| kernel(distance)).sum::<f64>();
    points.iter().map(|point| kernel(apart(point, &slice.through)) / total).collect()
}

/// The logarithm of what a point counts for at another, along one state.
fn log_kernel(state: &State, a: f64, b: f64) -> f64 {
    -0.5 * (offset(state, a, b) / BLUR).powi(2)
}

/// What a point with this `value` of a state counts for at each node of a `range`.
fn kernels(state: &State, range: [f64; 2], value: f64) -> [f64; NODES] {
    let at = |node: usize| log_kernel(state, between(range, node as f64 / (NODES - 1) as f64), value) as f32;
    let logarithms: [Lanes; NODES / LANES] = cast(std::array::from_fn::<_, NODES, _>(at));
    cast::<_, [f32; NODES]>(logarithms.map(exp)).map(f64::from)
}

/// At each node of a slice that is drawn `over` these axes, the weighted sum of the nearby points' `values`.
pub(super) fn nearby(
    slice: &Slice,
    states: &[State],
    over: &[Axis],
    points: &[Vec<f64>],
    values: &dyn Fn(usize) -> Complex64,
) -> Grid {
    let mut sums = vec![Complex64::ZERO; NODES * NODES];
    let weighted = points.iter().zip(weights(slice, states, points)).enumerate();
    for (index, (point, weight)) in weighted.filter(|(_, (_, weight))| weight * points.len() as f64 > NOTHING)
    {
        let [across, up] = [0, 1].map(|direction| {
            let along = slice.axes.get(direction).and_then(|&axis| Some((&states[axis], *point.get(axis)?)));
            along.map_or([1.0; NODES], |(state, value)| kernels(state, over[direction].range, value))
        });
        let value = values(index) * weight;
        for (row, up) in sums.chunks_mut(NODES).zip(up).filter(|(_, up)| *up > NOTHING) {
            row.iter_mut().zip(across).for_each(|(sum, across)| *sum += value * (up * across));
        }
    }
    Grid { columns: NODES, values: sums }
}

/// Whether a map through `point`, along its first two states, is supported there.
#[cfg(any(test, target_arch = "wasm32"))]
pub(crate) fn is_supported(states: &[State], point: &[f64], visited: &[Vec<f64>]) -> bool {
    let slice = Slice { axes: (0..states.len().min(2)).collect(), through: point.to_vec() };
    let share = |(other, weight): (&Vec<f64>, f64)| {
        let along = states.iter().zip(point).zip(other).take(2);
        along.map(|((state, &a), &b)| log_kernel(state, a, b)).sum::<f64>().exp() * weight
    };
    visited.is_empty()
        || visited.iter().zip(weights(&slice, states, visited)).map(share).sum::<f64>() > SCARCE
}

/// At the nodes of a map with `side` along each axis, whether enough of the `visited` points are near.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn supported_nodes(
    slice: &Slice,
    states: &[State],
    visited: &[Vec<f64>],
    side: usize,
) -> Vec<bool> {
    let over: Vec<Axis> = slice.axes.iter().map(|&axis| Axis::of_state(&states[axis])).collect();
    let support = Support::new(slice, states, &over, visited);
    let share = |step: usize| step as f64 / (side - 1) as f64;
    let nodes = 0..side.pow(over.len() as u32);
    nodes.map(|node| support.0.at(share(node % side), share(node / side)).re > 0.0).collect()
}

/// The logarithm of the nearby points over the fewest that will do. Without any points, all is supported.
pub(super) struct Support(Grid);

impl Support {
    pub fn new(slice: &Slice, states: &[State], over: &[Axis], visited: &[Vec<f64>]) -> Self {
        let mut grid = nearby(slice, states, over, visited, &|_| Complex64::ONE);
        let level = |share: f64| if visited.is_empty() { 1.0 } else { (share / SCARCE).max(NOTHING).ln() };
        grid.values.iter_mut().for_each(|value| *value = level(value.re).into());
        Support(grid)
    }

    pub fn opacity(&self, u: f64, v: f64) -> f64 {
        if self.0.at(u, v).re > 0.0 { 1.0 } else { FAINTEST }
    }

    /// Only where the `evidence` on a grid of so many `nodes` is above 1 too.
    pub fn narrowed(&self, nodes: usize, evidence: &dyn Fn(f64, f64) -> f64) -> Self {
        Support(Grid::sample(nodes, 2, |u, v| {
            self.0.at(u, v).re.min(evidence(u, v).max(NOTHING).ln()).into()
        }))
    }

    /// Draws its edge on a map.
    pub fn outline(&self, chart: &Chart, style: &Style) -> Drawn {
        let stroke = paint(style.muted).mix(0.8).stroke_width(px(0.55 * style.line_width));
        let lines = placed(&self.0.zeros(|level| level.re), stroke::ranges(chart));
        group(chart.plotting_area(), "edge-of-the-paths", &mut || match style.print.masks {
            true => stroke::solid(chart, stroke, &lines),
            false => stroke::dashed(chart, style, stroke, &lines),
        })
    }
}

/// An opacity that rises from the faintest at no `evidence`, through halfway at 1, to full.
pub(super) fn fade(evidence: f64) -> f64 {
    1.0 - (1.0 - FAINTEST) * (-evidence.max(0.0)).exp2()
}
