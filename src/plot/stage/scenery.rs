//! The model without its noise, drawn over a chart of the states.

use num_complex::Complex64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use serde::Deserialize;

use crate::analysis::portrait::{FixedPoint, Orbit, Portrait, Samples, Stability};
use crate::model::State;
use crate::plot::axes::{Chart, between};
use crate::plot::drawing::group;
use crate::plot::grid::{Grid, Line};
use crate::plot::sheet::{isochrons, placed};
use crate::plot::slice::wraps;
use crate::plot::style::{paint, px};
use crate::plot::zoom::Zoom;
use crate::plot::{Drawn, Style, stroke};

/// The distance between arrows along a path, their length, and the most of them.
const ARROW_SPACING: f64 = 22.0;
const ARROW: f64 = 1.35;
const MOST_ARROWS: usize = 8;
/// The radius of a fixed point. Like the lengths above, it is in font sizes.
const DOT: f64 = 0.4;

/// From the states to the values on a chart's axes.
type Projection<'a> = &'a dyn Fn(&[f64]) -> (f64, f64);

/// How much of the window shows, and what is drawn over it.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Scenery {
    pub zoom: Zoom,
    /// How far the picture is paled, so that particles stand out from their own colours.
    pub veil: f64,
    /// For the cycles and the fixed points.
    pub portrait: Option<Portrait>,
    /// For the nullclines, with the names of the two states.
    pub drifts: Option<(Samples, [String; 2])>,
    /// The asymptotic phase, and whether its isochrons are drawn in ink.
    pub phases: Option<(Samples, bool)>,
}

fn grid(Samples { columns, values, .. }: &Samples) -> Option<Grid> {
    let value = |&[re, im]: &[f32; 2]| match [re, im] {
        [0.0, 0.0] => Complex64::new(f64::NAN, f64::NAN),
        _ => Complex64::new(re.into(), im.into()),
    };
    (*columns > 1 && values.len() == columns * columns)
        .then(|| Grid { columns: *columns, values: values.iter().map(value).collect() })
}

impl Scenery {
    /// The phases over the ranges of a chart. They may have been sampled for another zoom.
    pub(super) fn phases_within(&self, ranges: [[f64; 2]; 2]) -> Option<Grid> {
        let (samples, _) = self.phases.as_ref()?;
        let sampled = grid(samples)?;
        let share = |direction: usize, share: f64| {
            let [low, high] = samples.extent[direction];
            Some((between(ranges[direction], share) - low) / (high - low))
                .filter(|it| (it - 0.5).abs() < 0.501)
        };
        let value = |u, v| share(0, u).zip(share(1, v)).map_or(f64::NAN.into(), |(u, v)| sampled.at(u, v));
        Some(Grid::sample(2 * samples.columns - 1, 2, value))
    }

    pub(super) fn draw_veil(&self, chart: &Chart, style: &Style) -> Drawn {
        if self.veil > 0.0 {
            let [[left, right], [bottom, top]] = stroke::ranges(chart);
            let veil = paint(style.paper).mix(self.veil).filled();
            chart.plotting_area().draw(&Rectangle::new([(left, top), (right, bottom)], veil))?;
        }
        Ok(())
    }

    pub(super) fn draw(&self, chart: &Chart, style: &Style, project: Projection) -> Drawn {
        let area = chart.plotting_area();
        if let Some((samples, true)) = &self.phases {
            let thin = paint(style.ink).mix(0.6).stroke_width(px(0.5 * style.line_width));
            let all: Vec<_> = grid(samples).iter().flat_map(isochrons).collect();
            group(area, "isochrons-without-noise", &mut || {
                all.iter().try_for_each(|lines| stroke::solid(chart, thin, &placed(lines, samples.extent)))
            })?;
        }
        if let Some((samples, names)) = &self.drifts {
            group(area, "nullclines", &mut || nullclines(chart, style, samples, names))?;
        }
        let Some(Portrait { states, fixed_points, cycles, .. }) = &self.portrait else { return Ok(()) };
        for cycle in cycles {
            let lines = lines(states, cycle, project);
            group(area, "cycle", &mut || directed(chart, style, style.line(style.ink), &lines))?;
        }
        for point in fixed_points {
            group(area, "fixed-point", &mut || fixed_point(chart, style, point, project))?;
        }
        Ok(())
    }
}

/// A path that is no cycle.
pub(super) fn path(
    chart: &Chart,
    style: &Style,
    states: &[State],
    orbit: &Orbit,
    project: Projection,
) -> Drawn {
    let thin = paint(style.ink).mix(0.6).stroke_width(px(0.55 * style.line_width));
    directed(chart, style, thin, &lines(states, orbit, project))
}

fn lines(states: &[State], orbit: &Orbit, project: Projection) -> Vec<Line> {
    let is_joined =
        |a: &Vec<f64>, b: &Vec<f64>| states.iter().zip(a).zip(b).all(|((state, &a), &b)| !wraps(state, a, b));
    orbit.points.chunk_by(is_joined).map(|part| part.iter().map(|point| project(point)).collect()).collect()
}

/// Lines with arrowheads, evenly spaced on the screen. A fainter pen makes smaller ones.
fn directed(chart: &Chart, style: &Style, pen: ShapeStyle, lines: &[Line]) -> Drawn {
    let parts: Vec<Line> =
        lines.iter().flat_map(|line| stroke::clipped(line, stroke::ranges(chart))).collect();
    let pieces: Vec<((f64, f64), Complex64)> = (parts.iter().flat_map(|part| part.windows(2)))
        .map(|pair| {
            let [(x0, y0), (x1, y1)] = [0, 1].map(|end| chart.backend_coord(&pair[end]));
            (pair[1], Complex64::new((x1 - x0).into(), (y1 - y0).into()))
        })
        .collect();
    stroke::solid(chart, pen, &parts)?;

    let (length, size) =
        (pieces.iter().map(|piece| piece.1.norm()).sum::<f64>(), f64::from(style.em(ARROW)) * pen.color.3);
    let spacing =
        length / (length / f64::from(style.em(ARROW_SPACING))).round().clamp(1.0, MOST_ARROWS as f64);
    let mut walked = 0.5 * spacing;
    for (tip, step) in pieces.into_iter().filter(|_| length > 3.0 * size) {
        walked += step.norm();
        if walked >= spacing {
            walked -= spacing;
            let corners = [(0.5, 0.0), (-0.5, 0.4), (-0.3, 0.0), (-0.5, -0.4)]
                .map(|(along, aside)| Complex64::new(along, aside) * step * (size / step.norm()))
                .map(|corner| (corner.re as i32, corner.im as i32));
            chart.plotting_area().draw(&(EmptyElement::at(tip) + Polygon::new(corners, pen.filled())))?;
        }
    }
    Ok(())
}

/// Full if it is stable, half full for a saddle, and otherwise hollow.
fn fixed_point(
    chart: &Chart,
    style: &Style,
    FixedPoint { point, stability }: &FixedPoint,
    project: Projection,
) -> Drawn {
    let (place, radius, [x, y]) = (project(point), style.em(DOT), stroke::ranges(chart));
    let is_within = |value: f64, [low, high]: [f64; 2]| ((value - low) / (high - low) - 0.5).abs() < 0.501;
    if !(is_within(place.0, x) && is_within(place.1, y)) {
        return Ok(());
    }
    let filled = match stability {
        Stability::Stable => 24,
        Stability::Saddle => 12,
        Stability::Unstable | Stability::Neutral => 0,
    };
    let rim = (0..=filled)
        .map(|step| Complex64::from_polar(radius.into(), std::f64::consts::TAU * f64::from(step) / 24.0));
    let mark = EmptyElement::at(place)
        + Circle::new((0, 0), radius, paint(style.paper).filled())
        + Polygon::new(
            rim.map(|it| (it.im as i32, it.re as i32)).collect::<Vec<_>>(),
            paint(style.ink).filled(),
        )
        + Circle::new((0, 0), radius, paint(style.ink).stroke_width(px(0.8 * style.line_width)));
    Ok(chart.plotting_area().draw(&mark)?)
}

/// Each in a colour of its own, which a key above the chart names.
fn nullclines(chart: &Chart, style: &Style, samples: &Samples, names: &[String; 2]) -> Drawn {
    let ([_, right], [_, top]) = stroke::ranges(chart).into();
    for (state, colour) in [style.accent, style.contrast].into_iter().enumerate() {
        let zeros = grid(samples).map_or(Vec::new(), |grid| grid.zeros(|drift| [drift.re, drift.im][state]));
        let lines = placed(&zeros, samples.extent);
        stroke::solid(chart, paint(style.paper).mix(0.8).stroke_width(px(2.2 * style.line_width)), &lines)?;
        stroke::solid(chart, style.line(colour), &lines)?;
        let after = if state == 0 { 0.6 * names[1].chars().count() as f64 + 6.0 } else { 0.0 };
        let font = style.text(colour, 1.1).pos(Pos::new(HPos::Right, VPos::Center));
        let key = Text::new(
            format!("d{}/dt = 0", names[state]),
            (-(style.em(after) as i32), -(style.em(1.0) as i32)),
            font,
        );
        chart.plotting_area().draw(&(EmptyElement::at((right, top)) + key))?;
    }
    Ok(())
}
