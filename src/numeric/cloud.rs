//! Many points of one dimension, stored flat.

use super::pack::packed;
use super::simd::{BLOCK, Row, lane, set_lane};

#[derive(Clone, Debug, PartialEq)]
pub struct Cloud {
    dimension: usize,
    values: Vec<f32>,
}

packed!(Cloud { dimension, values });

impl Cloud {
    pub fn new(dimension: usize, values: Vec<f32>) -> Self {
        assert!(dimension > 0 && values.len().is_multiple_of(dimension));
        Cloud { dimension, values }
    }

    pub fn empty(dimension: usize) -> Self {
        Cloud::new(dimension, Vec::new())
    }

    /// An empty one with room for so many `points`. A large one that grew would need up to thrice the memory.
    pub fn with_room(dimension: usize, points: usize) -> Self {
        Cloud::new(dimension, Vec::with_capacity(dimension * points))
    }

    pub fn from_points<P: AsRef<[f32]>>(dimension: usize, points: impl IntoIterator<Item = P>) -> Self {
        let points = points.into_iter();
        let mut cloud = Cloud::with_room(dimension, points.size_hint().0);
        points.for_each(|point| cloud.push(point.as_ref()));
        cloud
    }

    /// The points of `clouds`, one cloud after another. There must be at least one.
    pub fn joined(clouds: &[Cloud]) -> Self {
        Cloud::new(clouds[0].dimension, Vec::from_iter(clouds.iter().map(Cloud::values)).concat())
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    pub fn len(&self) -> usize {
        self.values.len() / self.dimension
    }

    pub fn push(&mut self, point: &[f32]) {
        debug_assert_eq!(point.len(), self.dimension);
        self.values.extend_from_slice(point);
    }

    pub fn point(&self, index: usize) -> &[f32] {
        &self.values[index * self.dimension..][..self.dimension]
    }

    pub fn points(&self) -> std::slice::ChunksExact<'_, f32> {
        self.values.chunks_exact(self.dimension)
    }

    pub fn values(&self) -> &[f32] {
        &self.values
    }

    pub fn coordinate(&self, axis: usize) -> impl Iterator<Item = f64> + Clone {
        self.points().map(move |point| point[axis].into())
    }

    /// At most `count` points, the last ones.
    pub fn tail(&self, count: usize) -> Cloud {
        Cloud::new(self.dimension, self.values[self.len().saturating_sub(count) * self.dimension..].to_vec())
    }

    pub fn to_lists(&self) -> Vec<Vec<f64>> {
        self.points().map(widen).collect()
    }

    /// How many blocks the points fill.
    pub fn blocks(&self) -> usize {
        self.len().div_ceil(BLOCK)
    }

    /// Copies one block of points into `rows`, one row a coordinate. The last point pads the last block.
    pub fn load_block(&self, block: usize, rows: &mut [Row]) {
        for index in 0..BLOCK {
            let point = self.point((block * BLOCK + index).min(self.len() - 1));
            rows.iter_mut().zip(point).for_each(|(row, &value)| set_lane(row, index, value));
        }
    }
}

/// Writes the points that `rows` hold into `flat`, as many as it has room for.
pub fn store_block<'a>(rows: impl ExactSizeIterator<Item = &'a Row>, flat: &mut [f32]) {
    let dimension = rows.len();
    for (axis, row) in rows.enumerate() {
        flat.chunks_exact_mut(dimension)
            .enumerate()
            .for_each(|(index, point)| point[axis] = lane(row, index));
    }
}

pub fn widen(point: &[f32]) -> Vec<f64> {
    point.iter().map(|&value| value.into()).collect()
}

pub fn narrow(point: &[f64]) -> Vec<f32> {
    point.iter().map(|&value| value as f32).collect()
}
