//! P0 and P summed over all states but one or two. They are smoothed histograms of stationary points, weighted
//! by h for P, so they exist even where the density does not.

use num_complex::Complex64;

use crate::model::{Boundary, State};

/// Deviations of the smoothing kernel that are tried, as shares of the window.
const BLURS: [f64; 8] = [0.003, 0.005, 0.008, 0.012, 0.018, 0.027, 0.04, 0.06];
/// The kernel ends at this many deviations.
const REACH: f64 = 3.5;

/// Points on a regular grid over the windows of some states, with nodes on the edges. The first axis runs fastest.
pub(crate) struct Histogram<'a> {
    axes: Vec<(usize, &'a State)>,
    nodes: usize,
    points: &'a [Vec<f64>],
    blur: f64,
}

impl<'a> Histogram<'a> {
    /// The kernel is the one with which one half of the points best predicts the other.
    pub fn new(states: &'a [State], axes: &[usize], nodes: usize, points: &'a [Vec<f64>]) -> Self {
        let axes = axes.iter().map(|&axis| (axis, &states[axis])).collect();
        let mut histogram = Histogram { axes, nodes, points, blur: 0.0 };
        let [even, odd] = [0, 1].map(|half| histogram.masses(|index| f64::from(index % 2 == half).into()));
        let risk = |&blur: &f64| {
            let smooth = histogram.blurred(&even, blur);
            (smooth.iter().zip(&odd).map(|(smooth, odd)| (smooth - odd).norm_sqr()).sum::<f64>(), blur)
        };
        histogram.blur = BLURS.iter().map(risk).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |best| best.1);
        histogram
    }

    /// At each node, the density of the points, each times its `weight`.
    pub fn density(&self, weight: impl Fn(usize) -> Complex64) -> Vec<Complex64> {
        let sides = self.axes.iter().map(|(_, state)| window(state)).map(|[low, high]| high - low);
        let cell: f64 = sides.map(|side| side / (self.nodes - 1) as f64).product();
        let masses = self.blurred(&self.masses(weight), self.blur);
        masses.into_iter().map(|mass| mass / (cell * self.points.len() as f64)).collect()
    }

    /// Shares each point's weight among the nodes around it. The nodes on an edge count their mirror images too.
    fn masses(&self, weight: impl Fn(usize) -> Complex64) -> Vec<Complex64> {
        let (last, mut masses) =
            (self.nodes - 1, vec![Complex64::ZERO; self.nodes.pow(self.axes.len() as u32)]);
        for (index, point) in self.points.iter().enumerate() {
            let mut shares = vec![(0, weight(index))];
            for (&(axis, state), place) in self.axes.iter().zip(0..) {
                let [low, high] = window(state);
                let share = (point[axis] - low) / (high - low);
                let position = last as f64
                    * match state.boundary {
                        Boundary::Periodic => share.rem_euclid(1.0),
                        Boundary::Reflecting => share.clamp(0.0, 1.0),
                        _ => share,
                    };
                let below = (position as usize).min(last - 1);
                let mut nodes =
                    vec![(below, (below + 1) as f64 - position), (below + 1, position - below as f64)];
                nodes.retain(|_| (0.0..=last as f64).contains(&position));
                let images = nodes.iter().filter(|(node, _)| node % last == 0).map(|&(node, share)| {
                    (if state.boundary == Boundary::Periodic { last - node } else { node }, share)
                });
                nodes.extend(images.collect::<Vec<_>>());
                let spread = |(first, weight): (usize, Complex64)| {
                    nodes
                        .iter()
                        .map(move |(node, share)| (first + node * self.nodes.pow(place), weight * share))
                };
                shares = shares.into_iter().flat_map(spread).collect();
            }
            shares.into_iter().for_each(|(node, share)| masses[node] += share);
        }
        masses
    }

    /// Smooths along each axis in turn. The kernel wraps round a periodic state, and is mirrored at any other edge.
    fn blurred(&self, masses: &[Complex64], blur: f64) -> Vec<Complex64> {
        let last = self.nodes as isize - 1;
        let (deviation, mut masses) = (blur * last as f64, masses.to_vec());
        let offsets = -(REACH * deviation) as isize..=(REACH * deviation) as isize;
        let kernel: Vec<f64> =
            offsets.clone().map(|offset| (-0.5 * (offset as f64 / deviation).powi(2)).exp()).collect();
        let sum: f64 = kernel.iter().sum();
        for ((_, state), place) in self.axes.iter().zip(0..) {
            let stride = self.nodes.pow(place);
            let inside = |node: isize| match state.boundary {
                Boundary::Periodic => node.rem_euclid(last),
                _ => last - (last - node.abs()).abs(),
            };
            let smooth = |index: usize| {
                let node = index / stride % self.nodes;
                let near = offsets.clone().map(|offset| inside(node as isize + offset) as usize);
                near.zip(&kernel)
                    .map(|(other, share)| masses[index - node * stride + other * stride] * share)
                    .sum::<Complex64>()
                    / sum
            };
            masses = (0..masses.len()).map(smooth).collect();
        }
        masses
    }
}

fn window(state: &State) -> [f64; 2] {
    state.window.unwrap_or([-1.0, 1.0])
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::model::Model;
    use crate::numeric::random::Stream;

    #[test]
    fn even_points_give_an_even_density_up_to_walls_and_across_a_seam() {
        let text = "dx = dW1\ndy = dW2\ndz = dW3\nx in [0, 2] periodic\nz in [1, 5] reflecting";
        let (model, mut generator) = (Model::parse(text).unwrap(), Stream::new(1).generator());
        let point = |_| vec![generator.random_range(-2.0..2.0), 7.0, generator.random_range(1.0..5.0)];
        let points: Vec<Vec<f64>> = (0..40_000).map(point).collect();
        let histogram = Histogram::new(model.states(), &[2, 0], 41, &points);
        let density = histogram.density(|_| Complex64::I);
        assert!(density.iter().all(|value| (value * 8.0 - Complex64::I).norm() < 0.1), "{density:?}");
        // The first axis runs fastest.
        let upper = histogram.density(|index| f64::from(points[index][2] > 3.0).into());
        assert!(upper[0].re < 1e-3 && upper[40].re > 0.11, "{upper:?}");
    }
}
