//! Fixed points, by Newton's method.

use super::Stability;
use crate::method::noiseless::flow::{Flow, Place};
use crate::numeric::eigen::eigenvalues;

const ITERATIONS: usize = 40;
/// The longest move of one iteration, and the move that ends them, in windows.
const MOVES: [f64; 2] = [0.25, 1e-11];
/// A rate below this share of the largest counts as zero.
const NEGLIGIBLE: f64 = 1e-9;

/// The fixed point that `place` leads to, if that is within the window and is not one of a whole line of them.
pub fn isolated(flow: &mut Flow, mut place: Place) -> Option<Place> {
    for _ in 0..ITERATIONS {
        let change = flow.jacobian(&place).lu().solve(&flow.drift(&place))?;
        let size = Some(change.norm()).filter(|size| size.is_finite())?;
        place = flow.confined(&(place - change * (MOVES[0] / size).min(1.0)));
        if size < MOVES[1] {
            let rates = eigenvalues(&flow.jacobian(&place));
            let is_isolated = rates.last()?.norm() > NEGLIGIBLE * rates[0].norm();
            let is_inside = place.iter().all(|share| (share - 0.5).abs() < 0.5 + NEGLIGIBLE);
            return (is_isolated && is_inside).then_some(place);
        }
    }
    None
}

pub fn stability(flow: &mut Flow, place: &Place) -> Stability {
    let rates = eigenvalues(&flow.jacobian(place));
    let least = NEGLIGIBLE * rates.first().map_or(0.0, |rate| rate.norm());
    match [1.0, -1.0].map(|sign| rates.iter().filter(|rate| sign * rate.re > least).count()) {
        [0, falling] if falling == rates.len() => Stability::Stable,
        [0, _] => Stability::Neutral,
        [_, 0] => Stability::Unstable,
        _ => Stability::Saddle,
    }
}
