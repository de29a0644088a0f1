//! A complex function sampled on a regular grid over the unit square.

use std::collections::{BTreeMap, BTreeSet};

use num_complex::Complex64;

/// Values in rows from the bottom, with nodes on the edges. One row makes a curve.
pub(super) struct Grid {
    pub columns: usize,
    pub values: Vec<Complex64>,
}

/// Places that are joined in order.
pub(super) type Line = Vec<(f64, f64)>;

impl Grid {
    /// A `function` of the place in the unit square, on one row or as many as `columns`.
    pub fn sample(columns: usize, directions: usize, function: impl Fn(f64, f64) -> Complex64) -> Self {
        let share = |node: usize| node as f64 / (columns - 1) as f64;
        let nodes = 0..columns.pow(directions as u32);
        Grid {
            columns,
            values: nodes.map(|node| function(share(node % columns), share(node / columns))).collect(),
        }
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    /// The nodes of a cell, anticlockwise from the `first`, which is at the lower left.
    fn corners(&self, first: usize) -> [usize; 4] {
        [first, first + 1, first + self.columns + 1, first + self.columns]
    }

    /// Bilinear interpolation. It acts on complex values, so a phase stays sharp around a zero.
    pub fn at(&self, u: f64, v: f64) -> Complex64 {
        let split = |position: f64, nodes: usize| {
            let scaled = position * (nodes - 1) as f64;
            let index = (scaled as usize).min(nodes - 2);
            (index, scaled - index as f64)
        };
        let (column, s) = split(u, self.columns);
        if self.values.len() == self.columns {
            return self.values[column] * (1.0 - s) + self.values[column + 1] * s;
        }
        let (row, t) = split(v, self.rows());
        let [a, b, c, d] = self.corners(row * self.columns + column).map(|node| self.values[node]);
        (a + (b - a) * s) * (1.0 - t) + (d + (c - d) * s) * t
    }

    /// The lines in the unit square along which `level` of the value changes sign, by marching squares. They end
    /// where it is not finite.
    pub fn zeros(&self, level: impl Fn(Complex64) -> f64) -> Vec<Line> {
        let levels: Vec<f64> = self.values.iter().map(|&value| level(value)).collect();
        let (across, up) = (self.columns - 1, self.rows() - 1);
        // An edge is named by its node above zero, then the one below. A piece has the higher side on its left.
        let mut pieces = BTreeMap::new();
        for first in (0..up).flat_map(|row| (0..across).map(move |column| row * self.columns + column)) {
            let nodes = self.corners(first);
            let edges = |from_above: bool| {
                let sides = (0..4).map(move |side| [nodes[side], nodes[(side + 1) % 4]]);
                let sides = sides.map(move |[a, b]| if from_above { [a, b] } else { [b, a] });
                sides.filter(|&[a, b]| levels[a] > 0.0 && levels[b] <= 0.0)
            };
            if nodes.iter().all(|&node| levels[node].is_finite()) {
                pieces.extend(edges(true).zip(edges(false)));
            }
        }
        let place = |[a, b]: [usize; 2]| {
            let share = levels[a] / (levels[a] - levels[b]);
            let mix =
                |a: usize, b: usize, last: usize| (a as f64 + share * (b as f64 - a as f64)) / last as f64;
            (mix(a % self.columns, b % self.columns, across), mix(a / self.columns, b / self.columns, up))
        };
        chains(pieces).into_iter().map(|chain| chain.into_iter().map(place).collect()).collect()
    }
}

/// Joins pieces, each from its key to its value. Open chains come before loops.
fn chains<T: Copy + Ord>(mut pieces: BTreeMap<T, T>) -> Vec<Vec<T>> {
    let ends: BTreeSet<T> = pieces.values().copied().collect();
    let (inner, first): (Vec<T>, Vec<T>) = pieces.keys().partition(|start| ends.contains(start));
    let chain = |start: T| std::iter::successors(Some(start), |last| pieces.remove(last)).collect::<Vec<T>>();
    first.into_iter().chain(inner).map(chain).filter(|chain| chain.len() > 1).collect()
}
