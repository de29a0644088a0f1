//! A few boxes out of a grid that is never stored.

use rustc_hash::FxHashMap;

use super::tuning::{COARSEST, FINEST, POINTS_PER_BOX, SHRINK};
use crate::numeric::cloud::Cloud;

/// A grid without end, aligned with the window.
#[derive(Clone, Debug)]
pub struct Grid {
    /// For each state, the lower end of the window and the number of boxes per unit.
    axes: Vec<(f32, f32)>,
}

impl Grid {
    pub fn new(window: &[[f64; 2]], counts: Vec<usize>) -> Self {
        let axis =
            |(&[low, high], &count): (&[f64; 2], &usize)| (low as f32, (count as f64 / (high - low)) as f32);
        Grid { axes: window.iter().zip(&counts).map(axis).collect() }
    }

    /// The coarsest grid on which the stationary paths visit `wanted` boxes.
    pub fn resolving(window: &[[f64; 2]], scales: &[f64], stationary: &Cloud, wanted: usize) -> Self {
        let sample = stationary.tail(POINTS_PER_BOX * wanted);
        let mut side = COARSEST;
        loop {
            let count =
                |([low, high], scale): (&[f64; 2], &f64)| ((high - low) / (side * scale)).ceil() as usize;
            let grid = Grid::new(window, window.iter().zip(scales).map(count).collect());
            let visited: rustc_hash::FxHashSet<u64> = sample.points().map(|point| grid.key(point)).collect();
            if visited.len() >= wanted.min(sample.len() / 2) || side < FINEST {
                return grid;
            }
            side *= SHRINK;
        }
    }

    /// A hash of the box's coordinates. Two boxes share one with probability about 2⁻⁶⁴.
    fn key(&self, point: &[f32]) -> u64 {
        self.axes.iter().zip(point).fold(0, |key: u64, (&(low, density), &value)| {
            let position = (value - low) * density;
            // Truncation and a comparison, since `floor` is a library call on plain x86-64.
            let index = (position as i32).wrapping_sub(i32::from(position < 0.0));
            (key.rotate_left(31) ^ u64::from(index as u32)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        })
    }

    fn centre(&self, point: &[f32]) -> Vec<f32> {
        let centre = |(&(low, density), &value): (&(f32, f32), &f32)| {
            low + (((value - low) * density).floor() + 0.5) / density
        };
        self.axes.iter().zip(point).map(centre).collect()
    }

    pub fn sides(&self) -> impl Iterator<Item = f64> {
        self.axes.iter().map(|&(_, density)| 1.0 / f64::from(density))
    }

    pub fn log_volume(&self) -> f64 {
        self.sides().map(f64::ln).sum()
    }
}

/// The training boxes of the forward simulation: the paper's X.
#[derive(Clone)]
pub struct Boxes {
    pub grid: Grid,
    pub centres: Cloud,
    index: FxHashMap<u64, usize>,
}

impl Boxes {
    pub fn new(grid: Grid) -> Self {
        Boxes { centres: Cloud::empty(grid.axes.len()), grid, index: FxHashMap::default() }
    }

    pub fn len(&self) -> usize {
        self.centres.len()
    }

    /// Takes the box of each point in turn, unless it is taken, until there are `limit` boxes.
    pub fn take(&mut self, points: &Cloud, limit: usize) {
        for point in points.points() {
            if self.len() >= limit {
                break;
            }
            self.index.entry(self.grid.key(point)).or_insert_with(|| {
                self.centres.push(&self.grid.centre(point));
                self.centres.len() - 1
            });
        }
    }

    pub fn find(&self, point: &[f32]) -> Option<usize> {
        self.index.get(&self.grid.key(point)).copied()
    }

    /// Where in each box the paths are. A box's mean of a smooth function is its value there.
    pub fn centroids(&self, stationary: &Cloud) -> Cloud {
        // The centre counts as two points, so that it stands for a box that is seldom visited.
        let (dimension, mut members) = (self.centres.dimension(), vec![2.0; self.len()]);
        let mut means = self.centres.values().to_vec();
        for point in stationary.points() {
            if let Some(index) = self.find(point) {
                members[index] += 1.0;
                let mean = &mut means[index * dimension..][..dimension];
                mean.iter_mut()
                    .zip(point)
                    .for_each(|(mean, value)| *mean += (value - *mean) / members[index]);
            }
        }
        Cloud::new(dimension, means)
    }
}
