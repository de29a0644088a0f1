//! A period that drifts far, over more cycles than a line is fitted to. The search sees only a few broad humps there.
//! Time counts samples.

use nalgebra::{Matrix4, Vector4};

use super::search::{Bend, Peak};
use super::signal::Signal;
use super::steadiness::{PARTS, places, trend};
use super::wave::Wave;
use crate::numeric::statistics::{mean, position_of_largest};

/// Frequencies are tried this factor apart, so many to each side of the peak's.
const SPACING: f64 = 1.04;
const STEPS: i32 = 35;
/// Each is fitted in a window of this many periods, at one in so many of a part's places.
const PERIODS: f64 = 1.5;
const SKIP: usize = 8;
/// The ridge must hold this many times the power at the peak's own frequency.
const GAIN: f64 = 1.3;
/// With fewer cycles the search has tried a bend itself.
const FEWEST_CYCLES: f64 = 100.0;

/// The `peak` with a bend, if the strongest frequency passes steadily through it from the start to the end.
pub fn bent(signal: &Signal, peak: Peak) -> Option<Peak> {
    let [stretch] = signal.stretches.as_slice() else { return None };
    let length = stretch.length as f64;
    if peak.bend.is_some() || length < FEWEST_CYCLES * peak.period() {
        return None;
    }
    let tried = (-STEPS..=STEPS).map(|step| peak.frequency * SPACING.powi(step));
    let tried: Vec<f64> = tried.filter(|&frequency| frequency < 2.5).collect();
    let power = |part: usize, frequency: f64| {
        let peak = Peak { frequency, ..peak };
        let wave = Wave { peak, window: PERIODS * peak.period() };
        let fits = places(signal, part)
            .step_by(SKIP)
            .map(|(stretch, at)| wave.fit(signal, peak.channel, stretch, at));
        mean(fits.map(|fit| f64::from(fit.amplitude.norm_sqr())))
    };
    let strongest =
        |part: usize| tried.get(position_of_largest(tried.iter().map(|&it| power(part, it)))).copied();
    let ridge: Vec<f64> = (0..PARTS).map(strongest).collect::<Option<_>>()?;
    let (ends, is_clear) = trend(&ridge.iter().map(|frequency| frequency.ln()).collect::<Vec<_>>());
    let passes =
        (ends[0] - peak.frequency.ln()) * (ends[1] - peak.frequency.ln()) < (ends[1] - ends[0]).powi(2) / 4.0;
    let total =
        |frequency: &dyn Fn(usize) -> f64| (0..PARTS).map(|part| power(part, frequency(part))).sum::<f64>();
    if !(is_clear && passes && total(&|part| ridge[part]) > GAIN * total(&|_| peak.frequency)) {
        return None;
    }
    let (mut normal, mut moments) = (Matrix4::zeros(), Vector4::zeros());
    for (part, &frequency) in ridge.iter().enumerate() {
        let u = (2 * part + 1) as f64 / PARTS as f64 - 1.0;
        let row = Vector4::new(1.0, u, u * u, u * u * u);
        normal.ger(1.0, &row, &row, 1.0);
        moments.axpy(frequency, &row, 1.0);
    }
    let factors = normal.cholesky()?.solve(&moments);
    let bend = Bend::of_rates([1, 2, 3].map(|power| factors[power] * length / 2.0));
    let frequency = factors[0] + factors[2] / 3.0;
    // It is a line, which the ridge follows only roughly.
    let width = peak.width.max((SPACING - 1.0) * 2.0 * frequency);
    Some(Peak { frequency, width, growth: Some(0.0), bend: Some(bend), length, ..peak })
}
