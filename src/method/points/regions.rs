//! Regions of like size, whatever their mass, which tell the seldom-visited places from the rest.

use crate::numeric::cloud::Cloud;
use crate::numeric::simd::{LANES, Lanes};
use crate::numeric::statistics::position_of_largest;

/// Shares `points` out among so many regions, and gives for each point how many share its region.
///
/// A point belongs to the nearest centre, and each centre is the point farthest from those before.
pub fn crowding(points: &Cloud, regions: usize) -> Vec<f64> {
    let pack = |values: &[f32]| {
        let (states, last) = (points.dimension(), values.len() / points.dimension() - 1);
        let lanes = |state: usize| std::array::from_fn(|lane| values[lane.min(last) * states + state]);
        Vec::from_iter((0..states).map(|state| Lanes::from_array(lanes(state))))
    };
    let groups: Vec<Lanes> = points.values().chunks(LANES * points.dimension()).flat_map(pack).collect();
    // For each point, its region and the square of its distance from that one's centre.
    let mut nearest = vec![[Lanes::ZERO, Lanes::splat(f32::INFINITY)]; points.len().div_ceil(LANES)];
    let mut farthest = (points.len() - 1, 0.0);
    for region in 0..regions {
        let centre = points.point(std::mem::take(&mut farthest).0);
        for (index, (group, [own, least])) in groups.chunks(centre.len()).zip(&mut nearest).enumerate() {
            let square: Lanes = group.iter().zip(centre).map(|(&a, &b)| (a - b) * (a - b)).sum();
            let is_nearer = square.simd_lt(*least);
            (*own, *least) =
                (is_nearer.select(Lanes::splat(region as f32), *own), is_nearer.select(square, *least));
            if least.simd_gt(Lanes::splat(farthest.1)).any() {
                let lane = position_of_largest(least.to_array().into_iter().map(f64::from));
                farthest = ((index * LANES + lane).min(points.len() - 1), least.as_array()[lane]);
            }
        }
    }
    let own =
        || nearest.iter().flat_map(|[own, _]| own.to_array()).take(points.len()).map(|own| own as usize);
    let mut members = vec![0.0; regions];
    own().for_each(|region| members[region] += 1.0);
    own().map(|region| members[region]).collect()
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
