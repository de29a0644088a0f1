//! A sampled function as a curve or a heat map, faded where it is not to be trusted.

use std::f64::consts::PI;

use num_complex::Complex64;
use plotters::prelude::*;

use super::axes::{self, Axis, Chart, between};
use super::colour::ColourMap;
use super::drawing::Placed;
use super::grid::{Grid, Line};
use super::style::{paint, px};
use super::{Area, Drawn, Image, Part, PlotError, Style, stroke};

/// Pixels of the heat map to a cell of the grid.
const PIXELS_PER_CELL: usize = 4;
/// Lines of equal phase in half a turn.
const ISOCHRONS: u32 = 6;
/// They fade with the heat map, in so many steps.
const SHADES: f64 = 4.0;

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
                self.fill(&chart, style)?;
                axes::colour_bar(&strip, style, title, self.map)?;
                Ok(chart)
            }
            _ => Err(PlotError::Absent),
        }
    }

    fn curve(&self, area: &Area, style: &Style, x: &Axis, title: &str) -> Result<Chart<'static>, PlotError> {
        let Sheet { grid, part, opacity, .. } = *self;
        let heights = grid.values.iter().map(|&value| part.of(value));
        let mut chart = axes::chart(area, style, x, &Axis::spanning(title, heights.chain([0.0])))?;
        let share = |node: usize| node as f64 / (grid.columns - 1) as f64;
        for node in 1..grid.columns {
            let ends = [node - 1, node].map(|end| (between(x.range, share(end)), part.of(grid.values[end])));
            // A phase jumps where it wraps, and no line belongs there.
            if part != Part::Phase || (ends[0].1 - ends[1].1).abs() < 0.5 * PI {
                let colour = paint(style.accent).mix(opacity(share(node), 0.0, grid.values[node]));
                axes::line(&mut chart, colour.stroke_width(px(style.line_width)), ends)?;
            }
        }
        Ok(chart)
    }

    /// Covers the chart with the heat map, and a phase with its isochrons.
    pub fn fill(&self, chart: &Chart, style: &Style) -> Drawn {
        let Sheet { grid, part, map, opacity } = *self;
        let [x, y] = stroke::ranges(chart);
        let side = grid.columns * PIXELS_PER_CELL;
        let centre = |pixel: usize| (pixel as f64 + 0.5) / side as f64;
        let pixel = |index: usize| {
            let (u, v) = (centre(index % side), 1.0 - centre(index / side));
            let value = grid.at(u, v);
            let [red, green, blue, alpha] = map.pixel(part.of(value));
            [red, green, blue, (f64::from(alpha) * opacity(u, v, value) + 0.5) as u8]
        };
        let content = Image {
            width: side as u32,
            height: side as u32,
            rgba: (0..side * side).flat_map(pixel).collect(),
        };
        chart.plotting_area().draw(&Placed { content, corners: [(x[0], y[1]), (x[1], y[0])] })?;

        let level = |&(u, v): &(f64, f64)| (SHADES * opacity(u, v, grid.at(u, v))).round();
        for line in (part == Part::Phase).then(|| isochrons(grid)).iter().flatten() {
            let mut first = 0;
            for run in line.chunk_by(|a, b| level(a) == level(b)) {
                let stroke =
                    WHITE.mix(0.6 * level(&run[0]) / SHADES).stroke_width(px(0.5 * style.line_width));
                let joined = &line[first..line.len().min(first + run.len() + 1)];
                stroke::solid(chart, stroke, &placed(joined, [x, y]))?;
                first += run.len();
            }
        }
        Ok(())
    }
}

/// The lines of equal phase.
pub(super) fn isochrons(grid: &Grid) -> Vec<Line> {
    // Half a step off the real axis, where a real function's level would be rounding noise.
    let turn = |index: u32| Complex64::cis(PI * (f64::from(index) + 0.5) / f64::from(ISOCHRONS));
    (0..ISOCHRONS).map(turn).flat_map(|turn| grid.zeros(|value| (value * turn).im)).collect()
}

/// From the unit square to the ranges `x` and `y`.
pub(super) fn placed(line: &[(f64, f64)], [x, y]: [[f64; 2]; 2]) -> Line {
    line.iter().map(|&(u, v)| (between(x, u), between(y, v))).collect()
}
