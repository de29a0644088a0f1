//! Numbers that are no measurement: marks for "no value", and what a sensor gives when it has slipped.

use crate::numeric::statistics::{mean_and_deviation, quantiles, roughness};

/// Numbers that instruments and archives write for "no value", with either sign.
const SENTINELS: [f64; 10] = [99.0, 99.9, 99.99, 999.0, 999.9, 999.99, 9999.0, 9999.9, 99999.0, 32768.0];
/// 0 is one of them only in fewer than this share of the rows.
const MOST_DROPOUTS: f64 = 0.25;
/// A sensor is stuck if it repeats one value in this many rows, and that many times as long as in nearly all other runs.
const STUCK: [usize; 2] = [12, 8];
/// A signal that rests more often than this does so by nature, as an animal sleeps or an amplifier clips.
const MOST_STUCK: usize = 3;
/// A block of this many rows is an artefact if it is noise, that many times as rough as three blocks in four are at most.
const BLOCK: usize = 16;
const ROUGHER: f64 = 8.0;

/// Makes a sentinel missing where it lies further from the other values than they spread, and gives one of those.
/// `is_marker` says that the values have only two levels.
pub(super) fn drop_sentinels(values: &mut [f64], is_marker: bool) -> Option<f64> {
    // A dropout is often written as 0, but so is one of a pulse's two levels.
    let zeros = values.iter().filter(|&&value| value == 0.0).count();
    let has_dropouts = (zeros as f64) < MOST_DROPOUTS * values.len() as f64 && !is_marker;
    let is_sentinel = |value: f64| SENTINELS.contains(&value.abs()) || (value == 0.0 && has_dropouts);
    let others = values.iter().filter(|&&value| !is_sentinel(value));
    let (low, high) = others.fold((f64::NAN, f64::NAN), |(low, high), &v| (low.min(v), high.max(v)));
    // Counts and amounts are hardly ever negative, however widely they spread.
    let is_far = |v: f64| (low - v).max(v - high) > high - low || v < 4.0 * low.min(0.0);
    let far = values.iter_mut().filter(|value| is_sentinel(**value) && is_far(**value));
    far.fold(None, |_, value| Some(std::mem::replace(value, f64::NAN)))
}

/// Makes the rows missing in which a sensor was stuck. It gives their first row, their number and a value.
pub(super) fn drop_stuck(values: &mut [f64]) -> Option<(usize, usize, f64)> {
    let lengths = || values.chunk_by(|a, b| a == b).map(<[f64]>::len);
    if lengths().all(|length| length < STUCK[0]) {
        return None;
    }
    let [usual] = quantiles(lengths().map(|length| length as f64), [0.95]);
    let shortest = STUCK[0].max(STUCK[1] * usual as usize);
    let (long, count) =
        lengths().filter(|&length| 2 * length >= shortest).fold((0, 0), |(sum, n), it| (sum + it, n + 1));
    // Rests at the lowest value, among values that come near it, are an amount that has run out.
    let [least, low, high] = quantiles(values.chunk_by(|a, b| a == b).map(|run| run[0]), [0.0, 0.1, 0.9]);
    let is_floor = |value: f64| value == least && low - least < high - low;
    if 2 * long > values.len() {
        return None;
    }
    let (mut found, mut row) = (None, 0);
    for run in values.chunk_by_mut(|a, b| a == b) {
        let is_far = (low - run[0]).max(run[0] - high) > 2.0 * (high - low);
        if run.len() >= shortest && (is_far || (count <= MOST_STUCK && !is_floor(run[0]))) {
            found.get_or_insert((row, 0, run[0])).1 += run.len();
            run.fill(f64::NAN);
        }
        row += run.len();
    }
    found
}

/// Makes a few episodes of violent noise missing. It gives their first row, and their number of rows.
pub(super) fn drop_artefacts(values: &mut [f64]) -> Option<(usize, usize)> {
    let [usual] = quantiles(values.chunks(BLOCK).map(roughness), [0.75]);
    let is_rough = |block: &[f64]| roughness(block) > ROUGHER * ROUGHER * usual && usual > 0.0;
    // Unlike a spike or a strong swing, noise bends more than it spreads, and does so at most rows.
    let is_noise = |block: &[f64]| {
        let spread = mean_and_deviation(block.iter().copied().filter(|value| !value.is_nan())).1;
        roughness(block) > 2.0 * spread * spread
            && block.windows(3).filter(|rows| is_rough(rows)).count() > BLOCK / 2
    };
    let rough: Vec<bool> = values.chunks(BLOCK).map(is_rough).collect();
    let (mut episodes, mut first) = (Vec::new(), 0);
    for run in rough.chunk_by(|a, b| a == b) {
        episodes.extend(run[0].then_some(first * BLOCK..values.len().min((first + run.len()) * BLOCK)));
        first += run.len();
    }
    let is_rare = episodes.len() <= MOST_STUCK;
    episodes.retain(|rows| {
        is_rare && values[rows.clone()].chunks(BLOCK).filter(|block| is_noise(block)).count() > 1
    });
    episodes.iter().for_each(|rows| values[rows.clone()].fill(f64::NAN));
    Some((episodes.first()?.start, episodes.iter().map(ExactSizeIterator::len).sum()))
}
