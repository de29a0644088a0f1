//! Whether anything oscillates, and how fast. Time counts samples.
//!
//! Each channel is explained as a cubic trend, plus noise whose spectrum never rises with frequency. Then lines
//! (sinusoids) and humps (noisy oscillators) are added while each is worth its price in likelihood.

mod brief;
mod cosines;
mod explanation;
mod line;
mod peak;
mod scales;
mod selection;
mod shape;
mod smoothing;
mod trials;
mod whittle;

use rayon::prelude::*;

pub use line::Bend;
pub use peak::Peak;

use super::signal::Signal;
use crate::numeric::statistics::mean;
use crate::numeric::stop::{Stop, Stopped};
use explanation::Explanation;
use scales::Scale;
use selection::Terms;

/// A rhythm needs this many cycles to be told from a bend of the baseline, or that many if it is very plain, or its period is given.
pub const FEWEST_CYCLES: [f64; 2] = [2.75, 1.7];
/// A given period stands for any within this factor of it. Noise has fewer chances there, so each price falls by that.
pub const NEAR: f64 = 1.25;
const DISCOUNT: f64 = 4.0;
/// A peak's least power, as a part of the strongest one's or of what no line explains: above aliases and ripples.
const LEAST_POWER: f64 = 3e-3;
/// A peak with less of a channel's variance may be only what the trend leaves of two or three cycles.
const RIPPLE: f64 = 0.05;
/// Points of the spectrum for showing, to each factor e in frequency.
const SHOWN_DENSITY: f64 = 60.0;

/// What one channel holds.
#[derive(Default)]
pub struct Survey {
    pub peaks: Vec<Peak>,
    /// Frequencies in radians a sample, each with the power there and that of the fitted background.
    pub spectrum: Vec<[f64; 3]>,
}

/// One survey for each channel. The search is more lenient near a `wanted` frequency.
pub fn surveys(signal: &Signal, wanted: Option<f64>, stop: &Stop) -> Result<Vec<Survey>, Stopped> {
    let each = |channel: usize| match signal.channels[channel].rivals {
        0 => Ok(Survey::default()),
        _ => survey(signal, channel, wanted, stop),
    };
    let mut all: Vec<Survey> = (0..signal.channels()).into_par_iter().map(each).collect::<Result<_, _>>()?;
    let is_found = |peak: &Peak| wanted.map_or(peak.power > RIPPLE, |wanted| is_near(peak.frequency, wanted));
    if !all.iter().flat_map(|survey| &survey.peaks).any(is_found) {
        brief::peaks(signal, wanted).into_iter().for_each(|peak| all[peak.channel].peaks.push(peak));
    }
    Ok(all)
}

pub fn is_near(frequency: f64, wanted: f64) -> bool {
    (1.0 / NEAR..=NEAR).contains(&(frequency / wanted))
}

fn survey(signal: &Signal, channel: usize, wanted: Option<f64>, stop: &Stop) -> Result<Survey, Stopped> {
    let (mut survey, mut largest) = (Survey::default(), 0.0_f64);
    let surcharge = (signal.channels[channel].rivals as f64).ln();
    for scale in Scale::coarsest(signal, channel, usize::MAX) {
        let (stride, top) = (scale.stride as f64, scale.band[1]);
        let terms = Terms { frequencies: scale.lowest(FEWEST_CYCLES[0])..=top, surcharge };
        let mut explanation = terms.explain(&scale.cosines, None, stop)?;
        let mut peaks = Peak::all_in(&explanation, channel);
        peaks.retain(|peak| terms.frequencies.contains(&peak.frequency));
        if let Some(wanted) = wanted.map(|wanted| wanted * stride)
            && !peaks.iter().any(|peak| is_near(peak.frequency, wanted))
        {
            let frequencies = scale.lowest(FEWEST_CYCLES[1]).max(wanted / NEAR)..=top.min(wanted * NEAR);
            let near = Terms { frequencies, surcharge: surcharge - DISCOUNT };
            if !near.frequencies.is_empty() && wanted * NEAR >= scale.band[0] {
                explanation = near.explain(&scale.cosines, Some(explanation), stop)?;
                peaks = Peak::all_in(&explanation, channel);
                peaks
                    .retain(|peak| [&terms, &near].iter().any(|it| it.frequencies.contains(&peak.frequency)));
            }
        }
        largest = peaks.iter().map(|peak| peak.power).fold(largest.max(explanation.unexplained()), f64::max);
        merge(
            &mut survey.peaks,
            peaks.into_iter().map(|peak| peak.refined(stride)).collect(),
            scale.band[0] / stride,
        );
        let from = survey.spectrum.last().map_or(0.0, |last| last[0] * stride);
        let shown = spectrum(&explanation).into_iter().filter(|point| point[0] > from && point[0] <= top);
        survey.spectrum.extend(shown.map(|[at, power, noise]| [at / stride, power * stride, noise * stride]));
    }
    let is_wanted = |peak: &Peak| wanted.is_some_and(|wanted| is_near(peak.frequency, wanted));
    survey.peaks.retain(|peak| peak.power > LEAST_POWER * largest || is_wanted(peak));
    Ok(survey)
}

/// Adds the peaks of a `finer` scale, which alone is trusted from the `lowest` frequency up. Where both have a peak the
/// coarser has seen the whole recording, but only the finer has seen a hump's far flank, and is better if it has seen
/// nearly as much.
fn merge(peaks: &mut Vec<Peak>, mut finer: Vec<Peak>, lowest: f64) {
    let is_better = |new: &Peak, old: &Peak| {
        old.growth.is_none() && new.extent > old.extent / 2.0 && new.width > 2.0 * new.width_error
    };
    finer.retain(|new| {
        let mut known = peaks.iter().filter(|old| old.overlaps(new)).peekable();
        if known.peek().is_some() { known.all(|old| is_better(new, old)) } else { new.frequency >= lowest }
    });
    peaks.retain(|old| !finer.iter().any(|new| old.overlaps(new)));
    peaks.extend(finer);
}

/// The power that the trend leaves, and the background's, as means over neighbouring frequencies.
fn spectrum(explanation: &Explanation<'_>) -> Vec<[f64; 3]> {
    let cosines = explanation.cosines;
    let transients = explanation.lines.iter().filter(|line| line.exponent.im == 0.0).cloned();
    let bare = Explanation::new(cosines, explanation.shapes.clone(), transients.collect());
    let background = shape::spectrum(&explanation.shapes[..1], &cosines.frequencies);
    let angle = |index: &usize| cosines.frequencies[*index].angle;
    // Two coefficients make one of Fourier's frequencies.
    let bin = |index: &usize| {
        let cycles = (angle(index) * cosines.length / std::f64::consts::TAU + 0.25).floor().max(1.0);
        (SHOWN_DENSITY * cycles.ln()) as usize
    };
    let point = |bin: &[usize]| {
        let of = |value: &dyn Fn(usize) -> f64| mean(bin.iter().map(|&index| value(index)));
        let power = of(&|index| bare.residuals[index].powi(2)) / of(&|index| bare.counts[index]);
        [mean(bin.iter().map(angle)), power, of(&|index| background[index])]
    };
    cosines.order.chunk_by(|a, b| bin(a) == bin(b)).map(point).collect()
}
