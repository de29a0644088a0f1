//! Whether a signal is a moving average. Its spectrum then has zeros, and the lobes between them look like rhythms.

use std::f64::consts::TAU;

use super::cosines::Piece;

/// The longest average that is looked for.
const LONGEST: usize = 64;
/// Frequencies within the first part of the spacing from a zero are compared with those beyond the second.
const NEAR: f64 = 0.1;
const FAR: f64 = 0.25;
/// The logarithm of the power must be lower there by this much, and by that many of its standard errors.
const DEPTH: f64 = 1.6;
const SIGNIFICANT: f64 = 4.5;
/// The deviation of the logarithm of two squared normal numbers' sum.
const SCATTER: f64 = 1.28;
/// Less power than this is none.
const ROUNDING: f64 = 1e-12;
/// A moving average has at least this part of its power well below its first zero.
const MAIN_SHARE: f64 = 0.8;
/// That is, below this part of the zero's frequency.
const MAIN_LOBE: f64 = 0.7;
/// A square wave has such zeros too, and needs this many coefficients to be found.
const FEWEST_KEPT: usize = 32;

/// The frequency up to which the spectrum is worth fitting, if it has zeros.
pub fn main_lobe(pieces: &[Piece]) -> Option<f64> {
    let logs = |piece: &Piece| -> Vec<(f64, f64)> {
        // A symmetric signal has every other coefficient zero, so they are taken in pairs.
        let log = |(index, pair): (usize, &[f64])| {
            let square = pair[0] * pair[0] + pair[1] * pair[1];
            (piece.frequency(2 * index).midpoint(piece.frequency(2 * index + 1)), square.max(ROUNDING).ln())
        };
        piece.coefficients.chunks_exact(2).enumerate().map(log).collect()
    };
    let logs: Vec<(f64, f64)> = pieces.iter().flat_map(logs).collect();
    let longest = pieces.iter().map(|piece| piece.length / 8).max()?.min(LONGEST);
    let significance = |length: usize| {
        // For each zero, the sum and the count of the logarithms near it and far from it.
        let mut sums = vec![[[0.0; 2]; 2]; length / 2 + 2];
        for &(frequency, log) in &logs {
            let place = frequency * length as f64 / TAU;
            let distance = (place - place.round()).abs();
            if !(NEAR..FAR).contains(&distance) {
                let [sum, count] = &mut sums[place.round() as usize][usize::from(distance >= FAR)];
                (*sum, *count) = (*sum + log, *count + 1.0);
            }
        }
        let known = sums[1..].iter().filter(|[near, far]| near[1] > 0.0 && far[1] > 0.0);
        let (depth, count) = known.fold((0.0, 0.0), |(depth, count), [near, far]| {
            (depth + near[1] * far[0] / far[1] - near[0], count + near[1])
        });
        if depth > DEPTH * count { depth / (SCATTER * count.sqrt()) } else { 0.0 }
    };
    let best =
        (2..=longest).map(|length| (significance(length), length)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let end = MAIN_LOBE * TAU / best.1 as f64;
    let power = |below: f64| logs.iter().filter(|it| it.0 < below).map(|it| it.1.exp()).sum::<f64>();
    (best.0 > SIGNIFICANT && power(end) > MAIN_SHARE * power(TAU))
        .then(|| end.max(pieces[0].frequency(FEWEST_KEPT)))
}
