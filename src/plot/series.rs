//! A recording coloured by its phase, with its spectrum, and the decay of Q's autocorrelation or the plane of Q.

use std::f64::consts::LN_10;

use plotters::prelude::*;
use serde::{Deserialize, Serialize};

use super::axes::{self, Axis};
use super::colour::ColourMap;
use super::style::{paint, px};
use super::{Area, Drawn, Style, curves};
use crate::series::SeriesSolution;
use crate::series::recording::Recording;
use crate::solution::Decay;

/// Few enough to tell one cycle from the next on a phone. Up to twice as many are shown, if that is all of them.
const CYCLES_SHOWN: f64 = 12.0;
/// The most dots in a chart.
const DOTS: usize = 1500;
/// The share of the height that the signal takes, where the other charts stand side by side.
const SIGNAL_SHARE: f64 = 0.45;
/// The spectrum's axis spans at most this many powers of ten.
const DECADES: f64 = 7.0;

/// The time, the signal, the phase and the baseline.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Sample(f64, f64, Option<f64>, Option<f64>);

/// As much of a recording's result as a figure can show.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct SeriesExcerpt {
    time_unit: Option<String>,
    signal_title: String,
    /// Unbroken parts from the start of the first trial.
    trace: Vec<Vec<Sample>>,
    /// The decimal logarithms of the period, the power and the background's power.
    spectrum: Vec<[f64; 3]>,
    /// That of λ1's period, and those of the other rhythms.
    period: Option<f64>,
    others: Vec<f64>,
    /// Q at samples from the whole recording, where no decay was measured.
    plane: Vec<[f64; 2]>,
    decay: Decay,
}

impl SeriesExcerpt {
    pub fn of(recording: &Recording, time_unit: Option<&str>, solution: &SeriesSolution) -> Self {
        let SeriesSolution { report, q, baseline, spectrum } = solution;
        let column =
            recording.names.iter().position(|name| Some(name) == report.column.as_ref()).unwrap_or(0);
        let (trial, mut last) = (&recording.segments[0].trial, f64::MIN);
        let advances = |time: &f64| std::mem::replace(&mut last, *time) < *time;
        let in_trial: usize =
            recording.segments.iter().take_while(|it| it.trial == *trial).map(|it| it.times.len()).sum();
        let whole = recording.times().take(in_trial.min(q.len())).take_while(advances).count();
        let wanted = report.period.map_or(DOTS, |period| (CYCLES_SHOWN * period / recording.step) as usize);
        // A change shows only in the whole.
        let changes =
            report.warnings.iter().any(|it| ["not-stationary", "period-drift"].contains(&it.code.as_str()));
        let shown = if whole <= wanted * if changes { 8 } else { 2 } { whole } else { wanted };
        let (mut trace, mut first) = (Vec::new(), 0);
        for segment in &recording.segments {
            let point = |at: usize| {
                let phase =
                    Some(q[first + at].arg()).filter(|phase| phase.is_finite() && report.period.is_some());
                let level = baseline.as_ref().and_then(|levels| levels.get(first + at).copied());
                Sample(segment.times[at], segment.values[at * recording.names.len() + column], phase, level)
            };
            let count = segment.times.len().min(shown.saturating_sub(first));
            trace.extend((count > 0).then(|| (0..count).step_by(shown / DOTS + 1).map(point).collect()));
            first += segment.times.len();
        }
        let spread = q.iter().step_by(q.len() / DOTS + 1).filter(|q| q.is_finite() && report.fitted_wave);
        let others = report.rhythms.iter().filter(|it| Some(it.period) != report.period);
        let spectrum = spectrum.iter().map(|point| point.map(f64::log10));
        SeriesExcerpt {
            time_unit: time_unit.map(str::to_owned),
            signal_title: recording.names[column].clone(),
            trace,
            spectrum: spectrum.filter(|point| point.iter().all(|it| it.is_finite())).collect(),
            period: report.period.map(f64::log10),
            others: others.map(|it| it.period.log10()).collect(),
            plane: spread.map(|q| [q.re, q.im]).collect(),
            decay: report.decay.clone(),
        }
    }
}

/// The spectrum is the second chart. The page lets a click on it choose a period.
pub(super) fn draw(area: &Area, style: &Style, excerpt: &SeriesExcerpt) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    let is_wide = width > height;
    let (upper, lower) =
        area.split_vertically((f64::from(height) * if is_wide { SIGNAL_SHARE } else { 0.33 }) as u32);
    let (first, second) = match is_wide {
        true => lower.split_horizontally(width * 11 / 20),
        false => lower.split_vertically(lower.dim_in_pixel().1 / 2),
    };
    let map = ColourMap::cyclic();
    signal(&upper, style, excerpt, &map)?;
    spectrum(&first, style, excerpt)?;
    if !excerpt.plane.is_empty() {
        return plane(&second, style, &excerpt.plane, &map);
    }
    if excerpt.decay.times.is_empty() {
        return Ok(());
    }
    curves::decay(&second, style, &excerpt.decay, "autocorrelation of Q", style.accent)
}

/// The title of an axis of times from `first` to `last`, and the time to count from: seconds since 1970 have too many
/// digits for a tick.
pub(super) fn time_axis(unit: &Option<String>, [first, last]: [f64; 2]) -> (String, f64) {
    let title = unit.as_ref().map_or("time".to_owned(), |unit| format!("time ({unit})"));
    if first.abs() > 1e3 * (last - first) { (format!("{title} since {first}"), first) } else { (title, 0.0) }
}

fn signal(area: &Area, style: &Style, excerpt: &SeriesExcerpt, map: &ColourMap) -> Drawn {
    let trace = || excerpt.trace.iter().flatten();
    let ends = [trace().next(), trace().next_back()].map(|end| end.map_or(0.0, |end| end.0));
    let (title, start) = time_axis(&excerpt.time_unit, ends);
    let x = Axis::spanning(&title, ends.map(|time| time - start));
    let y = Axis::spanning(
        &excerpt.signal_title,
        trace().flat_map(|point| [point.1, point.3.unwrap_or(point.1)]),
    );
    // The plane of Q has the key to the colours, if it is drawn.
    let has_key = excerpt.period.is_some() && excerpt.plane.is_empty();
    let bar = if has_key { axes::bar_width(style) } else { 0 };
    let (area, strip) = area.split_horizontally(area.dim_in_pixel().0.saturating_sub(bar));
    let mut chart = axes::chart(&area, style, &x, &y)?;
    let stroke = paint(style.muted).mix(0.6).stroke_width(px(0.6 * style.line_width));
    for part in &excerpt.trace {
        axes::line(&mut chart, stroke, part.iter().map(|point| (point.0 - start, point.1)))?;
    }
    let dot = |point: &Sample| Some(((point.0 - start, point.1), paint(map.colour(point.2?)?).into()));
    axes::dots(&mut chart, style.dot_radius(), trace().filter_map(dot))?;
    if trace().any(|point| point.3.is_some()) {
        axes::line(
            &mut chart,
            style.line(style.ink),
            trace().filter_map(|point| Some((point.0 - start, point.3?))),
        )?;
        axes::legend(&area, style, &[("subtracted baseline", style.ink)])?;
    }
    if has_key { axes::colour_bar(&strip, style, "phase", map) } else { Ok(()) }
}

fn spectrum(area: &Area, style: &Style, excerpt: &SeriesExcerpt) -> Drawn {
    let curve = |part: usize| excerpt.spectrum.iter().map(move |point| (point[0], point[part]));
    let x = Axis::spanning("period", curve(0).map(|point| point.0)).in_unit(&excerpt.time_unit).of_powers();
    let top = curve(1).map(|point| point.1).fold(f64::MIN, f64::max);
    let floored = |(period, power): (f64, f64)| (period, power.clamp(top - DECADES, top + 1.0 / LN_10));
    let y = Axis::spanning("power", curve(1).chain(curve(2)).map(|point| floored(point).1)).of_powers();
    let mut chart = axes::chart(area, style, &x, &y)?;
    let marks = excerpt.others.iter().map(|&at| (at, 0.25)).chain(excerpt.period.map(|at| (at, 0.9)));
    for (at, strength) in marks {
        let stroke = paint(style.accent).mix(strength).stroke_width(px(style.line_width));
        axes::line(&mut chart, stroke, y.range.map(|power| (at, power)))?;
    }
    axes::line(&mut chart, style.line(style.contrast), curve(2).map(floored))?;
    axes::line(
        &mut chart,
        paint(style.ink).mix(0.8).stroke_width(px(0.7 * style.line_width)),
        curve(1).map(floored),
    )?;
    let entries = [("spectrum", style.ink), ("noise", style.contrast), ("rhythms", style.accent)];
    axes::legend(
        area,
        style,
        &entries[..2 + usize::from(excerpt.period.is_some() || !excerpt.others.is_empty())],
    )
}

fn plane(area: &Area, style: &Style, q: &[[f64; 2]], map: &ColourMap) -> Drawn {
    let (square, strip) = axes::square(area, style);
    let reach = q.iter().flatten().fold(0.0, |reach: f64, part| reach.max(part.abs()));
    let axis = |title| Axis::spanning(title, [-reach, reach]);
    let mut chart = axes::chart(&square, style, &axis("Re Q"), &axis("Im Q"))?;
    let dot = |&[re, im]: &[f64; 2]| Some(((re, im), paint(map.colour(im.atan2(re))?).into()));
    axes::dots(&mut chart, style.dot_radius() * 3 / 4, q.iter().filter_map(dot))?;
    axes::colour_bar(&strip, style, "phase", map)
}
