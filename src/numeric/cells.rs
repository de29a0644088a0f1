//! Groups of near neighbours.

use super::cloud::Cloud;
use super::statistics::{mean_and_deviation, position_of_largest};

/// Points in a cell. In the audit, fewer resolve finer errors, and more give more pairs to average over.
pub const CELL: usize = 8;

/// Orders `indices` so that each run of [`CELL`] is one leaf of a k-d tree on `features`.
pub fn arrange(indices: &mut [usize], features: &Cloud) {
    if indices.len() <= CELL {
        return;
    }
    let stride = indices.len().div_ceil(32);
    let spread = |axis: usize| {
        let values = indices.iter().step_by(stride).map(|&index| f64::from(features.point(index)[axis]));
        mean_and_deviation(values).1
    };
    let axis = position_of_largest((0..features.dimension()).map(spread));
    let middle = (indices.len() / 2).next_multiple_of(CELL);
    indices
        .select_nth_unstable_by(middle, |&a, &b| features.point(a)[axis].total_cmp(&features.point(b)[axis]));
    let (lower, upper) = indices.split_at_mut(middle);
    rayon::join(|| arrange(lower, features), || arrange(upper, features));
}
