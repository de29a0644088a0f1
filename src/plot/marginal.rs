//! A function of many states, seen along two of them: P0 and P as marginals, and Q at the stationary points.

use num_complex::Complex64;

use super::axes::{self, Axis, Chart};
use super::colour::ColourMap;
use super::drawing::Placed;
use super::field::{NEGLIGIBLE, NODES, Subject};
use super::grid::Grid;
use super::sheet::Sheet;
use super::zoom::Zoom;
use super::{Area, Image, Part, PlotError, Style};
use crate::analysis::marginal::Histogram;
use crate::solution::Function;

/// Pixels along each side of the image of the points.
const PIXELS: usize = 900;
/// The points together cover this many times the image, but no radius in pixels is beyond this range.
const COVER: f64 = 0.8;
const RADII: [f64; 2] = [2.4, 5.0];

pub(super) fn draw(
    area: &Area,
    style: &Style,
    subject: &Subject,
    axes: &[usize],
    zoom: Zoom,
) -> Result<Chart<'static>, PlotError> {
    let Subject { fields, states, function, mode, .. } = subject;
    let points = fields.sample.as_ref().map_or_else(|| subject.visited.clone(), |sample| sample.to_lists());
    let fits =
        axes.iter().all(|&axis| axis < states.len()) && points.iter().all(|at| at.len() == states.len());
    if !fits || !(1..=2).contains(&axes.len()) || points.is_empty() {
        return Err(PlotError::Misfit);
    }
    let over = zoom.axes(states, axes);
    let weights = match function {
        Function::Q | Function::Isostable => return projection(area, style, subject, &points, axes, &over),
        Function::P0 => Some(vec![Complex64::ONE; points.len()]),
        Function::P => fields.evaluate(*mode, &points)?.iter().map(|values| values.h).collect(),
    };
    let (weights, part) = (weights.ok_or(PlotError::Absent)?, subject.shown_part());
    let values = Histogram::new(states, axes, NODES, &points).density(|index| weights[index]);
    let largest = Part::Modulus.largest(&values);
    // Where there are no points there is no phase at all.
    let opacity = |_, _, value| match part {
        Part::Phase => 1.0 - (-Part::Modulus.of(value) / (NEGLIGIBLE * largest)).exp2(),
        _ => 1.0,
    };
    let map = if part == Part::Modulus { ColourMap::lifting(largest) } else { part.colour_map(&values) };
    let whole = Grid { columns: NODES, values };
    let grid = Grid::sample(NODES, axes.len(), |u, v| whole.at(zoom.share(0, u), zoom.share(1, v)));
    let sheet = Sheet { grid: &grid, part, map: &style.scale(map), opacity: &opacity };
    sheet.draw(area, style, &over, &subject.title())
}

/// A dot for each point, in the colour of its value.
fn projection(
    area: &Area,
    style: &Style,
    subject: &Subject,
    points: &[Vec<f64>],
    axes: &[usize],
    over: &[Axis],
) -> Result<Chart<'static>, PlotError> {
    let [x, y] = over else { return Err(PlotError::Misfit) };
    let values = subject.values(points)?;
    let map = style.scale(subject.shown_part().colour_map(&values));
    let radius = (PIXELS as f64 * (COVER / (std::f64::consts::PI * points.len() as f64)).sqrt())
        .clamp(RADII[0], RADII[1]);
    let mut image = Image::blank(PIXELS);
    for (point, &value) in points.iter().zip(&values) {
        let [across, up] = [0, 1].map(|side| {
            let [low, high] = over[side].range;
            (point[axes[side]] - low) / (high - low) * PIXELS as f64
        });
        if let Some(colour) = map.colour(subject.shown_part().of(value)) {
            image.dot([across, PIXELS as f64 - up], radius, colour.map(f64::from));
        }
    }
    let (square, strip) = axes::square(area, style);
    let corners = [(x.range[0], y.range[1]), (x.range[1], y.range[0])];
    let chart = axes::chart(&square, style, x, y)?;
    chart.plotting_area().draw(&Placed { content: image, corners })?;
    axes::colour_bar(&strip, style, &subject.title(), &map)?;
    Ok(chart)
}
