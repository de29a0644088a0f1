//! Picks the points of a batch that have most to teach.
//!
//! A Gram product is dear and a residual cheap. A plain sample small enough for the product misses the few places
//! where the network is poor, and the step then spoils them further.

use super::tuning::THINNING_FLOOR;
use crate::method::operator::Group;
use crate::numeric::simd::{LANES, Lanes};
use crate::numeric::statistics::mean;

/// About this `share` of the points of some `groups`, favouring those whose residuals have large `sizes`. Each
/// stands for those left out, so that no sum is biased.
pub fn thinned(groups: &[&Group], sizes: &[f32], share: f32) -> Vec<Group> {
    let usual = mean(sizes.iter().map(|&size| f64::from(size))) as f32 + f32::MIN_POSITIVE;
    let (mut kept, mut count, mut due) = (Vec::<Group>::new(), 0, 0.5);
    for (point, size) in sizes.iter().enumerate() {
        let chance = (share * (size / usual + THINNING_FLOOR) / (1.0 + THINNING_FLOOR)).min(1.0);
        due += chance;
        if due < 1.0 {
            continue;
        }
        let (source, lane) = (groups[point / LANES], count % LANES);
        if lane == 0 {
            kept.push(Group { weight: Lanes::ZERO, ..source.clone() });
        }
        let Group { seeds, base, target, weight, stands_for, .. } = &mut kept[count / LANES];
        let places = seeds.iter_mut().chain(base).chain(target).chain([weight]);
        let values = source.seeds.iter().chain(&source.base).chain(&source.target).chain([&source.weight]);
        places.zip(values).for_each(|(to, from)| to.as_mut_array()[lane] = from.as_array()[point % LANES]);
        stands_for.as_mut_array()[lane] = chance.recip();
        (count, due) = (count + 1, due - 1.0);
    }
    kept
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::*;
    use crate::method::operator::Rows;
    use crate::numeric::cloud::Cloud;
    use crate::numeric::simd::total;

    #[test]
    fn every_outlier_is_kept_and_sums_keep_their_values() {
        let size = |point: usize| if point.is_multiple_of(97) { 50.0 } else { 1.0 + (point as f32).sin() };
        let sizes: Vec<f32> = (0..8000).map(size).collect();
        let targets: Vec<Complex64> = sizes.iter().map(|&size| f64::from(size).into()).collect();
        let rows = Rows::values(&Cloud::new(1, sizes.clone()), &targets);
        let kept = thinned(&Vec::from_iter(&rows.groups), &sizes, 0.25);
        assert!((200..=250).contains(&kept.len()), "{}", kept.len());
        let sum = |of: &dyn Fn(&Group) -> Lanes| kept.iter().map(|it| total(of(it) * it.weight)).sum::<f64>();
        assert_eq!(sum(&|it| it.seeds[0].simd_eq(Lanes::splat(50.0)) & Lanes::ONE), 83.0);
        assert!((sum(&|it| it.stands_for) / 8000.0 - 1.0).abs() < 0.02);
        assert!(
            (sum(&|it| it.stands_for * it.target[0]) / f64::from(sizes.iter().sum::<f32>()) - 1.0).abs()
                < 0.02
        );
    }
}
