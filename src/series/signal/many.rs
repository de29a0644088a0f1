//! A few channels in the place of many: their principal components, and those that look most rhythmic.

use std::iter::successors;

use nalgebra::DMatrix;

use super::{Channel, Signal};
use crate::numeric::statistics::mean;

/// More channels than this are replaced by as many principal components.
pub const MOST_CHANNELS: usize = 8;
/// Only the first few are searched. Of many columns of red noise, the k-th component is a cosine of k/2 cycles.
const SEARCHED_COMPONENTS: usize = 3;
/// Rows from which the components are found, and rounds of the power method.
const COMPONENT_ROWS: usize = 4096;
const ROUNDS: usize = 20;
/// A component with a smaller part of the first one's variance is rounding.
const ROUNDING: f64 = 1e-12;
/// Places at which a channel's swings are measured, for each lag.
const PLACES: usize = 256;

/// Leaves the principal components, and as many of the channels themselves: one rhythm among many columns of noise
/// makes no component.
pub fn reduce(signal: &mut Signal) {
    let components = principal_components(signal);
    let scores = swings(signal);
    let mut scored: Vec<(f64, Channel)> =
        scores.into_iter().zip(std::mem::take(&mut signal.channels)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best =
        scored.into_iter().take(MOST_CHANNELS).map(|(_, channel)| Channel { is_state: false, ..channel });
    signal.channels = components.into_iter().chain(best).collect();
}

/// The largest principal components, in units of the first one's deviation.
fn principal_components(signal: &Signal) -> Vec<Channel> {
    let (count, gap) = (signal.channels(), signal.len().div_ceil(COMPONENT_ROWS));
    let rows = DMatrix::from_fn(signal.len() / gap, count, |row, channel| {
        signal.mean(channel, row * gap..row * gap + 1)
    });
    let mut basis =
        DMatrix::from_fn(count, MOST_CHANNELS, |row, column| (((row + 1) * (column + 1)) as f64).sin());
    for _ in 0..ROUNDS {
        basis = rows.tr_mul(&(&rows * basis)).qr().q();
    }
    let variances: Vec<f64> =
        (&rows * &basis).column_iter().map(|it| it.norm_squared() / it.len() as f64).collect();
    let component = |index: usize| {
        let mut sums = vec![0.0; signal.len() + 1];
        for (channel, weight) in signal.channels.iter().zip(&(basis.column(index) / variances[0].sqrt())) {
            sums.iter_mut().zip(&channel.sums).for_each(|(sum, own)| *sum += weight * own);
        }
        let (weight, rivals) =
            (variances[0] / count as f64, if index < SEARCHED_COMPONENTS { index + 1 } else { 0 });
        Channel { sums, source: None, weight, rivals, is_state: true }
    };
    (0..MOST_CHANNELS).filter(|&index| variances[index] > ROUNDING * variances[0]).map(component).collect()
}

/// For each channel, how clearly it moves further in some lag than in twice that lag. Noise that only relaxes never
/// does, and a rhythm does in half a period.
fn swings(signal: &Signal) -> Vec<f64> {
    let mut scores = vec![f64::MIN; signal.channels()];
    let lags = successors(Some(1_usize), |lag| Some(lag + lag.div_ceil(5)));
    for lag in lags.take_while(|lag| 5 * lag <= signal.typical_length()) {
        let width = lag.div_ceil(2);
        let places = signal.spread(0, 2 * lag + width - 1, PLACES);
        for (channel, score) in scores.iter_mut().enumerate() {
            let at = |start: usize| signal.mean(channel, start..start + width);
            let moved =
                |by: usize| mean(places.iter().map(|&(start, _)| (at(start + by) - at(start)).powi(2)));
            let independent = places.len().min(signal.len() / width) as f64;
            *score = score.max((moved(lag) / moved(2 * lag)).ln() * independent.sqrt());
        }
    }
    scores
}
