//! A sampled function as a curve or a heat map, faded where it is not to be trusted.

use std::f64::consts::PI;

use num_complex::Complex64;
use plotters::prelude::*;

use super::axes::{self, Axis, Chart, between};
use super::colour::ColourMap;
use super::drawing::{Placed, group};
use super::grid::{Grid, Line};
use super::style::{paint, px};
use super::{Area, Drawn, Image, Part, PlotError, Style, stroke};

/// Pixels of the heat map to a cell of the grid.
const PIXELS_PER_CELL: usize = 4;
/// Lines of equal phase in half a turn.
const ISOCHRONS: u32 = 6;
/// A place is trusted if it has this opacity. Isochrons end there, and so does a masked map.
const TRUSTED: f64 = 0.5;

pub(super) struct Sheet<'a> {
    pub grid: &'a Grid,
    pub part: Part,
    pub map: &'a ColourMap,
    /// From a place in the unit square, and the value there.
    pub opacity: &'a dyn Fn(f64, f64, Complex64) -> f64,
}

impl Sheet<'_> {
    /// A curve over one axis, or a heat map over two.
    pub fn draw(
        &self,
        area: &Area,
        style: &Style,
        over: &[Axis],
        title: &str,
    ) -> Result<Chart<'static>, PlotError> {
        match over {
            [x] => self.curve(area, style, x, title),
            [x, y] => {
                let (square, strip) = axes::square(area, style);
                let chart = axes::chart(&square, style, x, y)?;
                self.fill(&chart, style, 1.0)?;
                axes::colour_bar(&strip, style, title, self.map)?;
                Ok(chart)
            }
            _ => Err(PlotError::Absent),
        }
    }

    fn curve(&self, area: &Area, style: &Style, x: &Axis, title: &str) -> Result<Chart<'static>, PlotError> {
        let Sheet { grid, part, .. } = *self;
        let heights = grid.values.iter().map(|&value| part.of(value));
        let mut chart = axes::chart(area, style, x, &Axis::spanning(title, heights.chain([0.0])))?;
        let share = |node: usize| node as f64 / (grid.columns - 1) as f64;
        for node in 1..grid.columns {
            let ends = [node - 1, node].map(|end| (between(x.range, share(end)), part.of(grid.values[end])));
            // A phase jumps where it wraps, and no line belongs there.
            if part != Part::Phase || (ends[0].1 - ends[1].1).abs() < 0.5 * PI {
                let colour =
                    paint(style.accent).mix(self.opacity(style, share(node), 0.0, grid.values[node]));
                axes::line(&mut chart, colour.stroke_width(px(style.line_width)), ends)?;
            }
        }
        Ok(chart)
    }

    fn opacity(&self, style: &Style, u: f64, v: f64, value: Complex64) -> f64 {
        let opacity = (self.opacity)(u, v, value);
        if style.print.masks { f64::from(opacity >= TRUSTED) } else { opacity }
    }

    /// Covers the chart with the heat map, and a phase with its isochrons. All is paled to this `strength`.
    pub fn fill(&self, chart: &Chart, style: &Style, strength: f64) -> Drawn {
        let Sheet { grid, part, map, opacity } = *self;
        let [x, y] = stroke::ranges(chart);
        let side = grid.columns * PIXELS_PER_CELL;
        let centre = |pixel: usize| (pixel as f64 + 0.5) / side as f64;
        let pixel = |index: usize| {
            let (u, v) = (centre(index % side), 1.0 - centre(index / side));
            let value = grid.at(u, v);
            let [red, green, blue, alpha] = map.pixel(part.of(value));
            [red, green, blue, (f64::from(alpha) * strength * self.opacity(style, u, v, value) + 0.5) as u8]
        };
        let content = Image {
            width: side as u32,
            height: side as u32,
            rgba: (0..side * side).flat_map(pixel).collect(),
        };
        chart.plotting_area().draw(&Placed { content, corners: [(x[0], y[1]), (x[1], y[0])] })?;

        if part != Part::Phase {
            return Ok(());
        }
        let colour = if style.print.dark_isochrons { paint(style.ink).mix(0.8) } else { WHITE.mix(0.6) };
        let pen = colour.mix(strength).stroke_width(px(0.5 * style.line_width));
        group(chart.plotting_area(), "isochrons", &mut || {
            isochrons(grid).iter().try_for_each(|lines| {
                let trusted = only_where(lines, &|u, v| opacity(u, v, grid.at(u, v)) >= TRUSTED);
                stroke::solid(chart, pen, &placed(&trusted, [x, y]))
            })
        })
    }
}

/// For each of some phases, the lines that have it.
pub(super) fn isochrons(grid: &Grid) -> Vec<Vec<Line>> {
    let mut isochrons = Vec::new();
    for index in 0..ISOCHRONS {
        // Half a step off the real axis, where a real function's level would be rounding noise.
        let turn = Complex64::cis(PI * (f64::from(index) + 0.5) / f64::from(ISOCHRONS));
        let lines = grid.zeros(|value| (value * turn).im);
        // These run through a zero of the function, and have opposite phases on its two sides.
        isochrons.extend(
            [1.0, -1.0].map(|side| only_where(&lines, &|u, v| side * (grid.at(u, v) * turn).re > 0.0)),
        );
    }
    isochrons
}

/// The parts of `lines` whose places are `wanted`.
pub(super) fn only_where(lines: &[Line], wanted: &dyn Fn(f64, f64) -> bool) -> Vec<Line> {
    let parts = lines.iter().flat_map(|line| line.split(|&(u, v)| !wanted(u, v)));
    parts.filter(|part| part.len() > 1).map(<[_]>::to_vec).collect()
}

/// From the unit square to the ranges `x` and `y`.
pub(super) fn placed(lines: &[Line], [x, y]: [[f64; 2]; 2]) -> Vec<Line> {
    lines.iter().map(|line| line.iter().map(|&(u, v)| (between(x, u), between(y, v))).collect()).collect()
}
