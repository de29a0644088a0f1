//! λ1 and Q from a recording, with no model.
//!
//! [`search`] finds the rhythms, and [`rhythms`] says which is λ1. [`phase`] then learns Q as a function of the state
//! where the recording allows that, and fits a wave where it does not.

mod coherence;
mod each;
mod koopman;
mod phase;
pub mod recording;
mod report;
mod rhythms;
mod ridge;
mod search;
mod signal;
mod steadiness;
mod wander;
mod warnings;
mod wave;

use std::f64::consts::TAU;

use num_complex::Complex64;
use sha2::{Digest, Sha256};
use web_time::Instant;

pub use each::{Cell, Population, Synchrony, series_each};
pub use report::{Embedding, Rhythm, SeriesError, SeriesReport, SeriesSettings, SeriesSolution};

use crate::method::decay::Estimate;
use crate::numeric::digits::{hexadecimal, rounded};
use crate::numeric::order::sort_by;
use crate::numeric::stop::Stop;
use crate::series::recording::Recording;
use crate::solution::{Decay, Eigenvalue, Seconds, Work};
use koopman::Mode;
use phase::Phase;
use rhythms::Candidate;
use signal::Signal;

/// The version of [`SeriesReport`]'s layout.
const FORMAT: u32 = 1;
/// The samples that a typical stretch must hold.
pub(crate) const FEWEST_SAMPLES: usize = 16;
const LARGEST_DIMENSION: usize = 32;
/// The progress once the rhythms are found.
const SEARCHED: f64 = 0.25;

/// Estimates λ1, and Q at every sample, on the current rayon pool. `progress` hears the part that is done.
///
/// The numbers depend on the recording and the settings alone, not on the number of threads.
pub fn series(
    recording: &Recording,
    settings: &SeriesSettings,
    progress: &mut dyn FnMut(f64),
    stop: &Stop,
) -> Result<SeriesSolution, SeriesError> {
    let began = Instant::now();
    recording.check()?;
    let (mut signal, step) = (checked_signal(recording, settings)?, recording.step);
    let wanted = settings.period.map(|period| TAU * step / period);
    let mut surveys = search::surveys(&signal, wanted, stop)?;
    let mut all = rhythms::candidates(&signal, surveys.iter().flat_map(|it| it.peaks.clone()).collect());
    let mut first = rhythms::first(&all, wanted);
    let shown = first.map_or(0, |first| first.peak.channel);
    let (spectrum, channel) = (std::mem::take(&mut surveys[shown].spectrum), signal.keep(shown));
    progress(SEARCHED);
    let mut phase = match &mut first {
        Some(first) => {
            first.peak.channel = channel;
            let mut rest = |part: f64| progress(SEARCHED + (1.0 - SEARCHED) * part);
            Phase::new(&mut signal, first, &mut all, settings, &mut rest, stop)?
        }
        None => Phase::of_relaxation(&signal, stop)?,
    };
    let anchor = phase.q.iter().find(|q| q.norm() > 0.0).map_or(Complex64::ONE, |q| q.conj() / q.norm());
    phase.q.iter_mut().for_each(|q| *q *= anchor);

    let Estimate { value, error } = phase.estimate;
    let lambda1 = Eigenvalue::from(Estimate { value: value / step, error: error / step });
    let (mode, column) = (phase.mode.as_ref(), signal.channels[channel].source);
    let own_warnings = warnings::warnings(recording, &signal, &phase, first.as_ref(), &all, settings);
    let seconds = Seconds { total: began.elapsed().as_secs_f64(), ..Seconds::default() };
    let report = SeriesReport {
        format: FORMAT,
        seed: settings.seed,
        digest: digest(lambda1, &phase.q),
        lambda1,
        modes: vec![lambda1],
        period: (value.im > 0.0).then(|| TAU / lambda1.im),
        cycles: signal.len() as f64 * value.im / TAU,
        rhythms: listed(&all, first.as_ref(), value.im, step),
        column: column.map(|column| recording.names[column].clone()),
        peak_phase: first.map(|_| peak_phase(&signal, channel, &phase.q)),
        decay_unknown: !phase.has_decay,
        fitted_wave: mode.is_none() && first.is_some(),
        embedding: mode.map_or(Embedding { lag: 1, dimension: 1 }, |mode| mode.embedding),
        network: mode.is_some_and(|mode| mode.has_network),
        decay: mode.map_or_else(|| no_decay(lambda1), |mode| decay(mode, lambda1, step)),
        warnings: [recording.warnings.clone(), own_warnings].concat(),
        work: Work { polish_iterations: mode.map_or(0, |mode| mode.iterations), seconds, ..Work::default() },
        settings: settings.clone(),
    };
    let baseline = column.and_then(|column| baseline(recording, &signal, column, phase.baseline));
    let spectrum =
        spectrum.iter().map(|&[at, power, noise]| [TAU * step / at, power * step, noise * step]).collect();
    progress(1.0);
    Ok(SeriesSolution { report, q: phase.q, baseline, spectrum })
}

/// What was subtracted from a `column`, in its own unit: a straight trend, and any `curved` baseline.
fn baseline(
    recording: &Recording,
    signal: &Signal,
    column: usize,
    curved: Option<Vec<f64>>,
) -> Option<Vec<f64>> {
    let treatment = signal.treatments[column].filter(|it| !it.is_angle)?;
    let mut levels = curved.or_else(|| treatment.has_trend().then(|| vec![0.0; signal.len()]))?;
    levels.iter_mut().zip(recording.times()).for_each(|(level, time)| *level = treatment.undo(*level, time));
    Some(levels)
}

/// From the strongest. The `first` has turned out to have this `frequency`.
fn listed(all: &[Candidate], first: Option<&Candidate>, frequency: f64, step: f64) -> Vec<Rhythm> {
    let is_first = |rough: f64| first.is_some_and(|first| first.peak.frequency == rough);
    let period = |rough: f64| TAU / (if is_first(rough) { frequency } else { rough } / step);
    let rhythm = |it: &Candidate| Rhythm {
        period: period(it.peak.frequency),
        share: it.share,
        harmonic_of: it.fundamental.map(period),
    };
    let mut rhythms: Vec<Rhythm> = all.iter().map(rhythm).collect();
    sort_by(&mut rhythms, |a, b| b.share.total_cmp(&a.share));
    rhythms
}

/// The argument of Q at which a channel's swing is highest.
fn peak_phase(signal: &Signal, channel: usize, q: &[Complex64]) -> f64 {
    let known = q.iter().enumerate().filter(|(_, q)| q.is_finite());
    known.map(|(sample, q)| q * signal.mean(channel, sample..sample + 1)).sum::<Complex64>().arg()
}

fn checked_signal(recording: &Recording, settings: &SeriesSettings) -> Result<Signal, SeriesError> {
    let signal = Signal::new(recording)?;
    let (found, length) = (signal.typical_stretch() as usize, signal.typical_length());
    if found < FEWEST_SAMPLES {
        return Err(SeriesError::TooShort { found, needed: FEWEST_SAMPLES });
    }
    let [least, most] =
        [2.0, found as f64 / search::FEWEST_CYCLES[1]].map(|samples| samples * recording.step);
    if settings.period.is_some_and(|period| !(least / search::NEAR..=most).contains(&period)) {
        return Err(SeriesError::Period { least: rounded(least, 4), most: rounded(most, 3) });
    }
    for (name, value, least, most) in [
        ("lag", settings.lag, 1, length / 4),
        ("dimension", settings.dimension, signal.least_dimension(), LARGEST_DIMENSION),
    ] {
        if value.is_some_and(|value| !(least..=most).contains(&value)) {
            return Err(SeriesError::Setting { name, least, most });
        }
    }
    Ok(signal)
}

/// The autocorrelation in the recording's unit of time.
fn decay(Mode { correlation, .. }: &Mode, eigenvalue: Eigenvalue, step: f64) -> Decay {
    let mut decay = Decay::new(&correlation.lags, correlation.window.clone(), &correlation.fit, eigenvalue);
    let fitted = decay.fitted.iter_mut().map(|point| &mut point[0]);
    decay.times.iter_mut().chain(&mut decay.window).chain(fitted).for_each(|time| *time *= step);
    decay
}

fn no_decay(eigenvalue: Eigenvalue) -> Decay {
    let (times, values, fitted) = Default::default();
    Decay { times, values, window: [0.0; 2], fitted, eigenvalue, trace: Default::default() }
}

fn digest(eigenvalue: Eigenvalue, q: &[Complex64]) -> String {
    let mut hash = Sha256::new();
    // The bits of a NaN differ between processors.
    let known = q.iter().filter(|value| value.is_finite()).flat_map(|value| [value.re, value.im]);
    for number in [eigenvalue.re, eigenvalue.im, eigenvalue.error].into_iter().chain(known) {
        hash.update(number.to_le_bytes());
    }
    hexadecimal(&hash.finalize()[..8])
}
