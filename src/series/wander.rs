//! One rhythm whose phase wanders can look like several: a line on a hump, or peaks side by side. Time counts samples.
//!
//! Separate rhythms beat: with powers aᵢ, the squared amplitude of their sum has a variance of at least
//! (Σaᵢ)² − Σaᵢ². A wandering phase leaves the amplitude as it is.

use std::iter::successors;

use num_complex::Complex64;

use super::rhythms::{Candidate, absorb, hump_of};
use super::search::Peak;
use super::signal::{Signal, Stretch};
use super::steadiness::{PARTS, places};
use super::wave::Wave;
use crate::numeric::statistics::mean_and_deviation;
use crate::numeric::stop::{Stop, Stopped};

/// Peaks within this factor in frequency may be parts of one rhythm.
const NEAR: f64 = 1.2;
/// The longest window spans this many radians of the quickest beat, so that it lets every part through.
const WINDOW: f64 = 0.5;
/// The parts are one rhythm if they show less than this share of that variance. Noise only adds to it.
const LEAST_BEAT: f64 = 0.5;
/// The phase is compared across lags this factor apart, up to that part of a typical stretch.
const LAGS: (f64, f64) = (1.2, 0.25);
/// A phase that takes this part of a stretch to go half as far as it ever does may not be held back at all.
const SLOW: f64 = 1.0 / 60.0;

/// Makes one of a `rhythm` and its near neighbours among `all`, if they do not beat.
pub fn join(
    signal: &Signal,
    rhythm: &mut Candidate,
    all: &mut Vec<Candidate>,
    stop: &Stop,
) -> Result<(), Stopped> {
    let (own, parts) = (rhythm.peak, parts(rhythm, all));
    let Some(wave) = steady_wave(signal, own, &parts) else { return Ok(()) };
    let (hump, losses) = (wave.peak, losses(signal, &wave, stop)?);
    (rhythm.peak, rhythm.broad) = match losses.last().filter(|&&(_, loss)| loss > 1.0) {
        Some(&(time, _)) => {
            let frequency = hump.frequency + turn(signal, &wave, time / 2.0).arg() / (time / 2.0);
            // Each decay time of the recording gives about one independent change of the phase.
            let error = (2.0 / time / signal.len() as f64).sqrt();
            (
                Peak { frequency, width: time.recip(), frequency_error: error, width_error: error, ..hump },
                None,
            )
        }
        // The phase may only tremble about a steady one, as an entrained rhythm's does. So the narrow peak stays.
        None => {
            let most = losses.iter().map(|&(_, loss)| loss).fold(0.0, f64::max);
            let halfway = losses.iter().find(|&&(_, loss)| loss > most / 2.0);
            let slow = halfway.filter(|(lag, _)| *lag > SLOW * signal.typical_stretch());
            let width_error = slow.map_or(0.0, |(lag, loss)| loss / lag).max(own.width_error);
            let peak = Peak { noise: hump.noise, growth: own.growth.map(|_| 0.0), width_error, ..own };
            (peak, rhythm.broad.or(Some(hump)))
        }
    };
    let ends = |side: f64| parts.iter().map(move |part| part.frequency + side * part.reach());
    absorb(all, rhythm, own.frequency, ends(-1.0).fold(f64::MAX, f64::min)..ends(1.0).fold(0.0, f64::max));
    Ok(())
}

/// A wave that holds all the `parts`, of which one is our `own`, if they are several and its amplitude is steady.
fn steady_wave(signal: &Signal, own: Peak, parts: &[Peak]) -> Option<Wave> {
    if parts.len() < 2 {
        return None;
    }
    // A line takes the hump under it for noise.
    let noise = parts.iter().map(|part| part.noise).fold(own.noise, f64::min);
    let peak = Peak { noise, ..hump_of(own, parts) };
    let distance = |part: &Peak| (part.frequency - peak.frequency).hypot(part.width);
    let beat = |wave: &Wave| {
        let seen = || parts.iter().map(|part| part.power * (-(distance(part) * wave.window).powi(2)).exp());
        let least = 1.0 - seen().map(|power| power * power).sum::<f64>() / seen().sum::<f64>().powi(2);
        let powers: Vec<f64> =
            spots(signal).map(|(stretch, at)| amplitude(signal, wave, stretch, at).norm_sqr()).collect();
        let (mean, deviation) = mean_and_deviation(powers.into_iter());
        (deviation / mean).powi(2) / least
    };
    // Within a long window the phase wanders, which shrinks the amplitude now and then. A short one lets noise in.
    let longest = (WINDOW / parts.iter().map(distance).fold(0.0, f64::max)).min(signal.typical_stretch());
    let first = Wave { peak, window: longest }.at_most(longest);
    let waves = successors(Some(first), |last| {
        Some(last.at_most(last.window / 2.0)).filter(|it| it.window < last.window)
    });
    let (least, wave) = waves.map(|wave| (beat(&wave), wave)).min_by(|a, b| a.0.total_cmp(&b.0))?;
    (least < LEAST_BEAT).then_some(wave)
}

/// The peaks of a `rhythm` and of its neighbours in the same channel.
fn parts(rhythm: &Candidate, all: &[Candidate]) -> Vec<Peak> {
    let frequency = rhythm.peak.frequency;
    // The list still numbers the channels as the search did.
    let channel = all.iter().find(|it| it.peak.frequency == frequency).map(|it| it.peak.channel);
    let is_near = |it: &&Candidate| {
        Some(it.peak.channel) == channel && (1.0 / NEAR..NEAR).contains(&(it.peak.frequency / frequency))
    };
    let split = |it: &Candidate| {
        let rest = it.power - it.broad.map_or(0.0, |broad| broad.power);
        [Peak { power: rest, ..it.peak }].into_iter().chain(it.broad)
    };
    all.iter().filter(is_near).flat_map(split).collect()
}

/// Lags, each with −ln|`turn`|, until that exceeds 1. For a phase that diffuses, it is the lag over the decay time.
fn losses(signal: &Signal, wave: &Wave, stop: &Stop) -> Result<Vec<(f64, f64)>, Stopped> {
    let (lags, mut losses) = (successors(Some(wave.window), |lag| Some(LAGS.0 * lag)), Vec::new());
    for lag in lags.take_while(|&lag| lag < LAGS.1 * signal.typical_stretch()) {
        stop.check()?;
        let loss = -turn(signal, wave, lag).norm().ln();
        losses.push((lag, loss));
        if loss > 1.0 {
            break;
        }
    }
    Ok(losses)
}

/// The mean of e^(i × the change of phase over a `lag`), apart from the wave's own advance.
fn turn(signal: &Signal, wave: &Wave, lag: f64) -> Complex64 {
    let is_known = |&(stretch, at): &(&Stretch, f64)| {
        let later = (at + lag) as usize;
        later < stretch.length && !stretch.samples(later..later + 1).is_empty()
    };
    let product = |(stretch, at)| {
        amplitude(signal, wave, stretch, at + lag) * amplitude(signal, wave, stretch, at).conj()
    };
    let products = spots(signal).filter(is_known).map(product);
    let (sum, size) = products.fold((Complex64::ZERO, 0.0), |(sum, size), it| (sum + it, size + it.norm()));
    sum / size
}

fn spots(signal: &Signal) -> impl Iterator<Item = (&Stretch, f64)> {
    (0..PARTS).flat_map(|part| places(signal, part))
}

fn amplitude(signal: &Signal, wave: &Wave, stretch: &Stretch, position: f64) -> Complex64 {
    let found = wave.fit(signal, wave.peak.channel, stretch, position).amplitude;
    Complex64::new(found.re.into(), found.im.into())
}
