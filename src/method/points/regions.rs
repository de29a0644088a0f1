//! Regions of like size, whatever their mass, which tell the seldom-visited places from the rest.

use crate::numeric::cloud::Cloud;
use crate::numeric::statistics::position_of_largest;

/// Shares `points` out among so many regions, and gives for each point how many share its region.
///
/// A point belongs to the nearest centre, and each centre is the point farthest from those before.
pub fn crowding(points: &Cloud, regions: usize) -> Vec<f64> {
    let mut nearest = vec![(0, f32::INFINITY); points.len()];
    for region in 0..regions {
        let centre = points.point(position_of_largest(nearest.iter().map(|&(_, distance)| distance.into())));
        for (point, nearest) in points.points().zip(&mut nearest) {
            let distance = point.iter().zip(centre).map(|(a, b)| (a - b) * (a - b)).sum();
            if distance < nearest.1 {
                *nearest = (region, distance);
            }
        }
    }
    let mut members = vec![0.0; regions];
    nearest.iter().for_each(|&(region, _)| members[region] += 1.0);
    nearest.into_iter().map(|(region, _)| members[region]).collect()
}

/// So many `draws` of an index, each as often as its share of the `favours` has it, to within one. They come in order.
/// `offset`, between 0 and 1, decides the rounding.
pub fn draw_evenly(favours: &[f64], draws: usize, offset: f64) -> Vec<usize> {
    let spacing = favours.iter().sum::<f64>() / draws as f64;
    let (mut drawn, mut mark) = (Vec::with_capacity(draws), spacing * (0.001 + 0.998 * offset));
    for (index, favour) in favours.iter().enumerate() {
        mark -= favour;
        while mark < 0.0 {
            drawn.push(index);
            mark += spacing;
        }
    }
    drawn
}
