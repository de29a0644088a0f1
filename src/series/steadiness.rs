//! Whether a rhythm's baseline, amplitude and period stay as they are. Time counts samples.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use super::signal::{Signal, Stretch};
use super::wave::Wave;
use crate::numeric::statistics::{mean, mean_and_deviation, quantiles};

/// The recording is compared in this many parts, each seen at so many places.
pub const PARTS: usize = 8;
const PLACES: usize = 96;
/// A trend through the parts counts if it is this many of its standard errors,
const SIGNIFICANT: f64 = 4.5;
/// and changes the amplitude by this factor, or the period by that.
const AMPLITUDE_CHANGE: f64 = 2.0;
const PERIOD_CHANGE: f64 = 1.08;
/// Without a trend, the period must vary by this factor.
const PERIOD_SWING: f64 = 1.25;
/// The rhythm is only an episode if one part has this many times the amplitude of the typical part.
const EPISODE: f64 = 4.0;
/// A baseline that holds this part of a channel's variance is subtracted.
const BASELINE_SHARE: f64 = 0.1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Changes {
    /// The rate at which the amplitude grows, and the factor that this makes from the start to the end.
    pub growth: Option<(f64, f64)>,
    /// The period at the start and at the end, or else at its least and its greatest.
    pub drift: Option<[f64; 2]>,
    /// The mean rate at which the phase advances where there are samples.
    pub frequency: f64,
}

impl Changes {
    /// Separate trials are laid over each other, from their starts to their ends.
    pub fn of(signal: &Signal, wave: &Wave) -> Changes {
        let (peak, length) = (wave.peak, signal.typical_stretch());
        let wave = wave.at_most(length / (1.5 * PARTS as f64));
        let part = |part: usize| {
            let (mut power, mut turn, mut rate, mut count) = (0.0, Complex64::ZERO, 0.0, 0.0);
            for (stretch, position) in places(signal, part) {
                let [before, after] = [-0.5, 0.5].map(|side| position + side * wave.window);
                let [early, late] =
                    [before, after].map(|at| wave.fit(signal, peak.channel, stretch, at).amplitude);
                let Complex32 { re, im } = late * early.conj();
                power += f64::from(early.norm_sqr() + late.norm_sqr());
                turn += Complex64::new(re.into(), im.into());
                let u = 2.0 * position / stretch.length as f64 - 1.0;
                rate += peak.bend.map_or(0.0, |bend| 2.0 * bend.slope(u) / stretch.length as f64);
                count += 1.0;
            }
            ((power / count).ln() / 2.0, TAU / (peak.frequency + rate / count + turn.arg() / wave.window))
        };
        let (sizes, periods): (Vec<f64>, Vec<f64>) = (0..PARTS).map(part).unzip();
        let [typical, largest] = quantiles(sizes.iter().copied(), [0.5, 1.0]);
        let ([first, last], is_clear) = trend(&sizes);
        let is_seen =
            (is_clear && (last - first).abs() > AMPLITUDE_CHANGE.ln()) || largest - typical > EPISODE.ln();
        let fitted = peak.growth.filter(|growth| growth.abs() * length > AMPLITUDE_CHANGE.ln());
        let growth = fitted.or(is_seen.then_some((last - first) / length)).filter(|rate| rate.is_finite());
        let (ends, is_clear) = trend(&periods);
        // A bend has been paid for, so it may also go there and back.
        let extremes = quantiles(periods.iter().copied(), [0.0, 1.0]);
        let swing = Some(extremes).filter(|[least, most]| peak.bend.is_some() && most / least > PERIOD_SWING);
        let drifts = is_clear && (ends[1] / ends[0]).ln().abs() > PERIOD_CHANGE.ln();
        Changes {
            growth: growth.map(|rate| (rate, (rate * length).exp())),
            drift: drifts.then_some(ends).or(swing),
            frequency: mean(periods.iter().filter(|period| period.is_finite()).map(|period| TAU / period)),
        }
    }

    pub fn is_steady(&self) -> bool {
        self.growth.is_none() && self.drift.is_none()
    }
}

/// Whether a channel's baseline under this `wave` is worth subtracting and showing.
pub fn has_baseline(signal: &Signal, channel: usize, wave: &Wave) -> bool {
    // Long windows need few places, since they overlap.
    let skip = (PLACES as f64 * wave.window / signal.len() as f64).ceil() as usize;
    let all = (0..PARTS).flat_map(|part| places(signal, part)).step_by(skip.clamp(1, PLACES));
    let levels: Vec<f64> =
        all.map(|(stretch, at)| wave.fit(signal, channel, stretch, at).baseline.into()).collect();
    mean_and_deviation(levels.into_iter()).1.powi(2) > BASELINE_SHARE
}

/// Places that have a sample, within one part of the stretches, which take turns by their length.
pub fn places(signal: &Signal, part: usize) -> impl Iterator<Item = (&Stretch, f64)> {
    let all = (0..PLACES).map(move |place| {
        let stretch =
            signal.stretch_of((2 * place + 1) * (signal.len() / (2 * PLACES)).max(1) % signal.len());
        // The golden ratio spreads them evenly within each stretch, whatever their number there.
        let within = (place as f64 * 0.618_034).fract();
        (stretch, (part as f64 + within) / PARTS as f64 * stretch.length as f64)
    });
    all.filter(|(stretch, position)| !stretch.samples(*position as usize..*position as usize + 1).is_empty())
}

/// The straight line through the parts' values, at the start and at the end, and whether its slope is significant.
/// A part that lies in a gap has no value.
pub fn trend(values: &[f64]) -> ([f64; 2], bool) {
    let all = values.iter().enumerate().map(|(part, &value)| ((part as f64 + 0.5) / PARTS as f64, value));
    let known = all.filter(|(_, value)| value.is_finite());
    let (middle, spread) = mean_and_deviation(known.clone().map(|it| it.0));
    let (centre, deviation) = mean_and_deviation(known.clone().map(|it| it.1));
    let slope = mean(known.clone().map(|(time, value)| (time - middle) * value)) / (spread * spread);
    let (explained, freedom) = ((slope * spread).powi(2), known.count() as f64 - 2.0);
    let is_clear =
        freedom > 1.0 && explained * freedom > SIGNIFICANT.powi(2) * (deviation * deviation - explained);
    ([0.0, 1.0].map(|time| centre + slope * (time - middle)), is_clear)
}
