//! λ and Q of the chosen rhythm, by the best means that the recording allows. Time counts samples.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::koopman::{COVERAGE, Mode};
use super::rhythms::{Candidate, absorb, sidebands};
use super::search::Peak;
use super::signal::Signal;
use super::steadiness::{Changes, has_baseline};
use super::wave::Wave;
use super::{SeriesError, SeriesSettings};
use super::{ridge, wander};
use crate::method::decay::Estimate;
use crate::numeric::statistics::mean;
use crate::numeric::stop::Stop;

/// Q is learned from this many cycles, in segments of that many,
const CYCLES_TO_LEARN: [f64; 2] = [10.0, 2.4];
/// unless a rhythm with this part of its share lies within that part of its frequency.
const CROWDING: (f64, f64) = (0.1, 1.0 / 6.0);
/// The baseline under a learned Q is smooth over this many periods, or up to twice as many to span that many decay times.
const SMOOTH: [f64; 2] = [2.0, 6.0];
/// With fewer cycles than this, the spectrum tells ω better than Q's autocorrelation does.
pub const FEW_CYCLES: f64 = 30.0;
/// Another rhythm is faint with less than this part of the share.
const FAINT: f64 = 0.3;
/// A hump's width is a rate of decay if the recording lasts this many decay times.
const DECAY_TIMES: f64 = 6.0;
/// Q's own λ gives way to the spectrum's if its error is this many times as large, and over that part of ω.
const IMPRECISE: [f64; 2] = [1.5, 0.02];

pub struct Phase {
    pub estimate: Estimate,
    /// Whether the real part is a measured rate of decay.
    pub has_decay: bool,
    pub changes: Changes,
    /// Q as a function of the state, if it was learned. Otherwise it is a fitted wave.
    pub mode: Option<Mode>,
    pub q: Vec<Complex64>,
    /// What was subtracted from the rhythm's channel, beyond a straight line.
    pub baseline: Option<Vec<f64>>,
}

impl Phase {
    /// Of one `rhythm` among `all`. It may subtract a baseline from the `signal`, and find that some of the others
    /// are only this rhythm's changes.
    pub fn new(
        signal: &mut Signal,
        rhythm: &mut Candidate,
        all: &mut Vec<Candidate>,
        settings: &SeriesSettings,
        progress: &mut dyn FnMut(f64),
        stop: &Stop,
    ) -> Result<Phase, SeriesError> {
        wander::join(signal, rhythm, all, stop)?;
        let changes = settle(signal, rhythm, all);
        let (peak, wave) = (rhythm.peak, Wave::new(rhythm, all));
        let (mut estimate, has_decay) = from_spectrum(&peak, &changes);
        if peak.bend.is_some() && (peak.width > 0.0 || signal.segments.len() > signal.stretches.len()) {
            // A ridge's bend is rough, and any may slip by a whole cycle within a gap.
            estimate.value.im = changes.frequency;
        }
        let is_asked = settings.lag.or(settings.dimension).is_some();
        let mut baseline = None;
        if is_asked || (changes.is_steady() && is_learnable(signal, rhythm, all)) {
            baseline = flatten(signal, &peak, stop)?;
            let eigenvalues: Vec<Complex64> = all.iter().map(|other| other.peak.eigenvalue()).collect();
            match Mode::learn(signal, peak.channel, peak.eigenvalue(), &eigenvalues, settings, progress, stop)
            {
                Ok(mode) if is_asked || agrees(mode.correlation.estimate, rhythm) => {
                    let own = mode.correlation.estimate;
                    let is_vague =
                        own.error > (IMPRECISE[0] * estimate.error).max(IMPRECISE[1] * peak.frequency);
                    // Early lags see the faster of two rates.
                    let is_early =
                        rhythm.broad.is_some() && own.value.re < estimate.value.re - estimate.error;
                    if is_asked || !(is_early || (is_vague && has_decay)) {
                        estimate = own;
                    }
                    if !is_asked && (signal.len() as f64) < FEW_CYCLES * peak.period() {
                        estimate.value.im = peak.frequency;
                    }
                    let q = mode.completed(signal);
                    return Ok(Phase { estimate, has_decay: true, changes, mode: Some(mode), q, baseline });
                }
                Ok(_) | Err(SeriesError::NoFit { chosen: false }) => {}
                Err(error) => return Err(error),
            }
        }
        let mut q = Vec::with_capacity(signal.len());
        let brief = wave.at_most(peak.period());
        if baseline.is_none() && has_baseline(signal, peak.channel, &brief) {
            let levels = levels(signal, peak.channel, &brief, stop)?;
            signal.subtract(peak.channel, &levels);
            baseline = Some(levels);
        }
        wave.follow(signal, peak.channel, stop, &mut |_, value| q.push(value))?;
        let size = (q.iter().map(Complex64::norm_sqr).sum::<f64>() / q.len() as f64).sqrt();
        q.iter_mut().for_each(|value| *value /= size);
        Ok(Phase { estimate, has_decay, changes, mode: None, q, baseline })
    }

    /// Where nothing oscillates.
    pub fn of_relaxation(signal: &Signal, stop: &Stop) -> Result<Phase, SeriesError> {
        let (estimate, q, mode) = match Mode::relaxation(signal, stop) {
            Ok(mode) => (mode.correlation.estimate, mode.completed(signal), Some(mode)),
            // The segments are too short for a curve, so one step tells the rate roughly.
            Err(SeriesError::NoFit { .. }) => {
                let at = |sample: usize| signal.mean(0, sample..sample + 1);
                let kept = mean(
                    signal.spread(0, 1, signal.len()).iter().map(|&(sample, _)| at(sample) * at(sample + 1)),
                );
                let least = (signal.len() as f64).sqrt().recip();
                let rate = kept.clamp(least, 1.0 - least).ln();
                (
                    Estimate { value: rate.into(), error: -rate },
                    (0..signal.len()).map(|sample| at(sample).into()).collect(),
                    None,
                )
            }
            Err(error) => return Err(error),
        };
        Ok(Phase {
            estimate,
            has_decay: mode.is_some(),
            changes: Changes::default(),
            mode,
            q,
            baseline: None,
        })
    }
}

/// Finds how a `rhythm` changes, and gives it the other peaks that those changes make.
fn settle(signal: &Signal, rhythm: &mut Candidate, all: &mut Vec<Candidate>) -> Changes {
    let before = rhythm.peak.frequency;
    if let Some(peak) = ridge::bent(signal, rhythm.peak) {
        (rhythm.peak, rhythm.broad) = (peak, None);
        let rates = [-1.0, 1.0]
            .map(|u| peak.frequency + peak.bend.map_or(0.0, |bend| 2.0 * bend.slope(u) / peak.length));
        absorb(all, rhythm, before, sidebands(rates));
    }
    let changes = Changes::of(signal, &Wave::new(rhythm, all));
    // Beside a neighbour of like strength, a change may be their beat.
    let own = rhythm.peak.frequency;
    if !changes.is_steady()
        && all.iter().all(|other| other.peak.frequency == own || other.share < FAINT * rhythm.share)
    {
        let rates = changes.drift.map_or([own; 2], |ends| ends.map(|period| TAU / period));
        absorb(all, rhythm, own, sidebands(rates));
    }
    changes
}

/// λ from the peak alone, and whether that measures the decay.
fn from_spectrum(peak: &Peak, changes: &Changes) -> (Estimate, bool) {
    let rate =
        changes.growth.map_or(if peak.bend.is_some() { 0.0 } else { 0.0 - peak.width }, |(rate, _)| rate);
    let drift = changes.drift.map_or(0.0, |[first, last]| (TAU / first - TAU / last).abs() / 2.0);
    let error = (COVERAGE * peak.frequency_error.hypot(peak.width_error)).hypot(drift);
    let has_decay =
        changes.is_steady() && peak.width * peak.extent > DECAY_TIMES && peak.width > peak.width_error;
    // Only a line's rate of growth is fitted. Any other is a rough slope.
    let is_rough = changes.growth.is_some_and(|(rate, _)| Some(rate) != peak.growth);
    let error =
        if has_decay { error } else { error.max(peak.width).max(if is_rough { rate.abs() } else { 0.0 }) };
    (Estimate { value: Complex64::new(rate, peak.frequency), error }, has_decay)
}

fn is_learnable(signal: &Signal, rhythm: &Candidate, all: &[Candidate]) -> bool {
    let peak = rhythm.peak;
    let crowds = |other: &Candidate| {
        let distance = (other.peak.frequency / peak.frequency - 1.0).abs();
        distance > 0.0 && distance < CROWDING.1 && other.share > CROWDING.0 * rhythm.share
    };
    let lengths = [signal.len(), signal.typical_length()];
    peak.growth.is_none()
        && peak.frequency < PI - peak.reach()
        && lengths
            .iter()
            .zip(CYCLES_TO_LEARN)
            .all(|(&length, cycles)| length as f64 >= cycles * peak.period())
        && !all.iter().any(crowds)
}

/// Whether a learned eigenvalue is this rhythm's.
fn agrees(learned: Estimate, rhythm: &Candidate) -> bool {
    let Peak { frequency, frequency_error, .. } = rhythm.peak;
    let width = rhythm.broad.unwrap_or(rhythm.peak).reach();
    (learned.value.im - frequency).abs() < width / 2.0 + COVERAGE * frequency_error + learned.error
}

fn levels(signal: &Signal, channel: usize, wave: &Wave, stop: &Stop) -> Result<Vec<f64>, SeriesError> {
    let mut levels = Vec::with_capacity(signal.len());
    wave.follow(signal, channel, stop, &mut |level, _| levels.push(level))?;
    Ok(levels)
}

/// Subtracts each channel's baseline where that matters, and gives that of the peak's channel.
fn flatten(signal: &mut Signal, peak: &Peak, stop: &Stop) -> Result<Option<Vec<f64>>, SeriesError> {
    let memory = (SMOOTH[1] / peak.width).min(2.0 * SMOOTH[0] * peak.period());
    let (wave, mut own) = (Wave { peak: *peak, window: memory.max(SMOOTH[0] * peak.period()) }, None);
    for channel in 0..signal.channels() {
        if has_baseline(signal, channel, &wave) {
            let levels = levels(signal, channel, &wave, stop)?;
            signal.subtract(channel, &levels);
            own = if channel == peak.channel { Some(levels) } else { own };
        }
    }
    Ok(own)
}
