//! Two or three cycles. A cubic trend would explain those, so they count only if a sinusoid leaves little else.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::explanation::least_squares;
use super::line::Line;
use super::peak::Peak;
use super::scales::Scale;
use super::shape::NARROWEST;
use super::{FEWEST_CYCLES, is_near};
use crate::series::signal::Signal;

/// The part of the variance about a straight line that the sinusoid must explain: in one column, which a random walk
/// does less than once in a thousand times; in half of several columns, or the first component of many; and at a period that was asked for.
const ALONE: f64 = 0.9;
const TOGETHER: f64 = 0.75;
const ASKED: f64 = 0.6;
/// It must gain this log-likelihood over white noise too, which matters for very few samples.
const EVIDENCE: f64 = 7.0;
/// Numbers of cycles are tried this far apart, up to that one.
const SPACING: f64 = 0.02;
const MOST_CYCLES: f64 = 3.5;

/// The peaks of all channels.
pub fn peaks(signal: &Signal, wanted: Option<f64>) -> Vec<Peak> {
    // The best of many columns is no evidence, but their first component is.
    let is_many = signal.channels[0].source.is_none();
    let channels = if is_many { 1 } else { signal.channels() };
    let mut found: Vec<(f64, Peak)> =
        (0..channels).filter_map(|channel| best(signal, channel, wanted)).collect();
    let clearest = found.iter().copied().max_by(|a, b| a.0.total_cmp(&b.0));
    let Some((share, Peak { frequency, .. })) = clearest else { return Vec::new() };
    found.retain(|(own, peak)| {
        *own > if wanted.is_some() { ASKED } else { TOGETHER } && is_near(peak.frequency, frequency)
    });
    let is_plain = wanted.is_some() || 1.0 - share < (1.0 - ALONE) / (channels as f64).sqrt();
    let is_shared = is_many || (found.len() > 1 && 2 * found.len() >= channels);
    found.into_iter().filter(|_| is_plain || is_shared).map(|(_, peak)| peak).collect()
}

/// A channel's best sinusoid, with the part that it explains.
fn best(signal: &Signal, channel: usize, wanted: Option<f64>) -> Option<(f64, Peak)> {
    let Scale { stride, cosines, .. } = Scale::coarsest(signal, channel, 1).pop()?;
    let (length, stride) = (cosines.length, stride as f64);
    let left = |frequency: Option<f64>| -> f64 {
        let line = frequency.map(|frequency| Line::new(&cosines, Complex64::I * frequency, None));
        let each = cosines.pieces.iter().enumerate().map(|(index, piece)| {
            let columns: Vec<_> =
                piece.trends[..1].iter().chain(line.iter().flat_map(|line| &line.columns[index])).collect();
            let data = DVector::from_column_slice(&piece.coefficients);
            let basis =
                least_squares(DMatrix::from_fn(data.len(), columns.len(), |row, at| columns[at][row]), &data)
                    .1;
            data.norm_squared() - basis.tr_mul(&data).norm_squared()
        });
        each.sum::<f64>() / cosines.size
    };
    let cycles =
        (0..).map(|step| FEWEST_CYCLES[1] + SPACING * f64::from(step)).take_while(|&it| it < MOST_CYCLES);
    let tried = cycles
        .map(|it| TAU * it / length)
        .filter(|&it| wanted.is_none_or(|wanted| is_near(it / stride, wanted)));
    let (noise, frequency) = tried.map(|it| (left(Some(it)), it)).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (whole, beside) = (left(None), SPACING * TAU / length);
    // The best at the end of the range is a part of something slower.
    let is_top = [-beside, beside].iter().all(|step| left(Some(frequency + step)) >= noise);
    let freedom = cosines.order.len() as f64 * cosines.present - 3.0 * cosines.pieces.len() as f64;
    let gain = freedom / 2.0 * (whole / noise).ln() / cosines.pieces.len() as f64;
    let peak = Peak {
        channel,
        frequency,
        frequency_error: (noise / whole).max(0.0).sqrt() * NARROWEST / length,
        width: 0.0,
        width_error: NARROWEST / length,
        growth: Some(0.0),
        bend: None,
        power: whole - noise,
        noise: noise.max(f64::MIN_POSITIVE),
        length,
        extent: cosines.size,
        is_shoulder: false,
    };
    (is_top && gain > EVIDENCE).then(|| (1.0 - noise / whole, peak.refined(stride)))
}
