//! From a column in any unit to values of mean 0 and variance 1, without glitches or a straight trend.

use std::f64::consts::TAU;
use std::ops::Range;

use crate::numeric::statistics::{mean, mean_and_deviation, quantiles, roughness};

/// A straight line that explains this part of a column's variance is a trend.
const TREND_SHARE: f64 = 0.1;
/// One that explains this part is all that there is.
const STRAIGHT: f64 = 1.0 - 1e-10;
/// Variation below this, relative to a column's largest value, is rounding.
const ROUNDING: f64 = 1e-13;
/// The bulk of a column leaves out this part of its values at each end, and at least this many.
const TAIL: (f64, f64) = (1e-4, 2.0);
/// A value this many widths of the bulk beyond it is a glitch. Spikes recur, so they are in the bulk.
const GLITCH: f64 = 3.0;
/// Up to this part of the samples may be glitches, if each stands alone.
const LONE_SPIKES: f64 = 0.02;
/// A turn in radians and in degrees.
const TURNS: [f64; 2] = [TAU, 360.0];
/// Amounts come in bursts if their skewness is above the first, and their steps hold over this part of their variance.
/// Square roots are then taken until the skewness is below the second, but at most so many.
const SKEWNESS: [f64; 2] = [1.0, 0.5];
const RAGGED: f64 = 0.3;
const MOST_ROOTS: i32 = 3;
/// Slower bursts count if their noise has this many times the variance of that between them.
const NOISIER: f64 = 16.0;

/// What was done to a column, so that it can be undone.
#[derive(Clone, Copy, Debug, Default)]
pub struct Treatment {
    pub is_clipped: bool,
    pub is_angle: bool,
    /// How many times the square root was taken.
    pub roots: i32,
    /// After that, a value was offset + scale × (the channel) + slope × (time − origin).
    offset: f64,
    scale: f64,
    slope: f64,
    origin: f64,
}

impl Treatment {
    /// The channels that a column gives: none if it is constant or a straight line, and two if it is an angle.
    pub fn apply(
        mut column: Vec<f64>,
        times: impl Iterator<Item = f64> + Clone,
    ) -> Vec<(Vec<f64>, Treatment)> {
        let mut treatment = Treatment {
            is_clipped: clip_glitches(&mut column) | clip_lone_spikes(&mut column),
            ..Treatment::default()
        };
        let parts = if let Some(turn) = turn(&column) {
            treatment.is_angle = true;
            let cosines = column.iter().map(|x| (x * TAU / turn).cos()).collect();
            column.iter_mut().for_each(|x| *x = (*x * TAU / turn).sin());
            vec![cosines, column]
        } else {
            treatment.roots = calm_bursts(&mut column);
            vec![column]
        };
        let level = |mut values: Vec<f64>| {
            let (offset, size) = standardise(&mut values)?;
            let (origin, slope) = remove_trend(&mut values, times.clone())?;
            let scale = size * standardise(&mut values)?.1;
            Some((values, Treatment { offset, scale, slope: size * slope, origin, ..treatment }))
        };
        parts.into_iter().filter_map(level).collect()
    }

    pub fn has_trend(&self) -> bool {
        self.slope != 0.0
    }

    /// The column's value where its channel has this one.
    pub fn undo(&self, value: f64, time: f64) -> f64 {
        (self.offset + self.scale * value + self.slope * (time - self.origin)).powi(1 << self.roots)
    }
}

/// The turn of a column that is a wrapped angle: it fills one turn, and its only large steps are wraps.
fn turn(column: &[f64]) -> Option<f64> {
    let (low, high) = column.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
    TURNS.into_iter().find(|turn| {
        let steps = |sizes: Range<f64>| {
            column.windows(2).filter(|pair| sizes.contains(&((pair[1] - pair[0]).abs() / turn))).count()
        };
        (0.75..1.001).contains(&((high - low) / turn)) && steps(0.6..1.001) > 2 + 4 * steps(0.4..0.6)
    })
}

/// Takes square roots of amounts that come in bursts, so that a few bursts cannot decide a fit, and says how many.
fn calm_bursts(values: &mut [f64]) -> i32 {
    let shape = |values: &[f64]| {
        let (centre, deviation) = mean_and_deviation(values.iter().copied());
        let steps = mean(values.windows(2).map(|pair| ((pair[1] - pair[0]) / deviation).powi(2)));
        (mean(values.iter().map(|value| ((value - centre) / deviation).powi(3))), steps)
    };
    let (skewness, steps) = shape(values);
    let mut roots = 0;
    let is_amount = || {
        let least = values.iter().copied().fold(f64::MAX, f64::min);
        least >= 0.0 && least < mean(values.iter().copied()) / 4.0
    };
    if skewness > SKEWNESS[0] && is_amount() && (steps > RAGGED || is_noisier_when_high(values)) {
        while roots < MOST_ROOTS && shape(values).0 > SKEWNESS[1] {
            values.iter_mut().for_each(|value| *value = value.sqrt());
            roots += 1;
        }
    }
    roots
}

/// Whether the values jitter from row to row, and do so mostly where they are above their mean.
fn is_noisier_when_high(values: &[f64]) -> bool {
    let centre = mean(values.iter().copied());
    let [low, high] = [false, true]
        .map(|is_high| mean(values.windows(3).filter(|it| (it[1] > centre) == is_high).map(roughness)));
    let steps = mean(values.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)));
    roughness(values) > steps && high > NOISIER * low
}

/// Gives the values mean 0 and variance 1, and says what their mean and deviation were. `None` if they do not vary.
fn standardise(values: &mut [f64]) -> Option<(f64, f64)> {
    // Dividing first keeps the squares of huge and tiny units within range.
    let largest = values.iter().fold(f64::MIN_POSITIVE, |largest, value| value.abs().max(largest));
    let first = values.first()? / largest;
    let (centre, deviation) = mean_and_deviation(values.iter().map(|value| value / largest - first));
    values.iter_mut().for_each(|value| *value = (*value / largest - first - centre) / deviation);
    (deviation > ROUNDING).then_some(((first + centre) * largest, deviation * largest))
}

/// Subtracts the straight line in time from standardised values, if it matters. It gives the time at which that line
/// is 0, and its slope; or `None` if nothing else is left.
fn remove_trend(values: &mut [f64], times: impl Iterator<Item = f64> + Clone) -> Option<(f64, f64)> {
    let (centre, deviation) = mean_and_deviation(times.clone());
    let times = times.map(|time| (time - centre) / deviation);
    let slope = mean(times.clone().zip(&*values).map(|(time, value)| time * value));
    if slope * slope > TREND_SHARE {
        values.iter_mut().zip(times).for_each(|(value, time)| *value -= slope * time);
        return (slope * slope <= STRAIGHT).then_some((centre, slope / deviation));
    }
    Some((centre, 0.0))
}

/// Moves glitches to the edge of the bulk, so that they cannot decide a fit, and says whether there were any.
fn clip_glitches(values: &mut [f64]) -> bool {
    let tail = (TAIL.1 / values.len() as f64).clamp(TAIL.0, 0.5);
    let [low, high] = quantiles(values.iter().copied(), [tail, 1.0 - tail]);
    let allowed = low - GLITCH * (high - low)..=high + GLITCH * (high - low);
    let glitches = values.iter_mut().filter(|value| high > low && !allowed.contains(value));
    glitches.fold(false, |_, value| {
        *value = value.clamp(low, high);
        true
    })
}

/// The same for single samples, of which there may be many. They stay well above the bulk, in case they are the rhythm.
fn clip_lone_spikes(values: &mut [f64]) -> bool {
    let [low, high] = quantiles(values.iter().copied(), [LONE_SPIKES, 1.0 - LONE_SPIKES]);
    let is_within = |value: f64, widths: f64| (low - value).max(value - high) <= widths * (high - low);
    let mut has_clipped = false;
    for index in (1..values.len().saturating_sub(1)).filter(|_| high > low) {
        if !is_within(values[index], GLITCH)
            && is_within(values[index - 1], 1.0)
            && is_within(values[index + 1], 1.0)
        {
            (values[index], has_clipped) = (values[index].clamp(2.0 * low - high, 2.0 * high - low), true);
        }
    }
    has_clipped
}
