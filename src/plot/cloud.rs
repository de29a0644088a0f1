//! A function of three states, as coloured points in a box that can be turned.

use std::cell::OnceCell;

use num_complex::Complex64;
use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use serde::Deserialize;

use super::axes::{self, Axis, Chart};
use super::drawing::{Bounds, Lens, Placed};
use super::field::Subject;
use super::style::{Rgb, paint, px};
use super::zoom::Zoom;
use super::{Area, Drawn, Image, Part, PlotError, Style};
use crate::numeric::order::sort_by;

/// Half the side of the picture, in sides of the box: as far as its corners can be from its centre.
const REACH: f64 = 0.87;
/// Pixels along each side of the image of the points.
const PIXELS: usize = 900;
/// The radius of a point in those pixels.
const RADIUS: f64 = 3.6;
/// How much darker the farthest points are than the nearest.
const SHADE: f64 = 0.3;

/// How a cloud is looked at.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Camera {
    /// Degrees about the third state's axis, from looking along the second's.
    pub yaw: f64,
    /// Degrees above the horizontal.
    pub pitch: f64,
    /// Points are left out where the modulus is below this share of the largest.
    pub threshold: f64,
}

impl Camera {
    /// From the box about the origin to rightwards, upwards and away.
    pub(super) fn projection(self) -> impl Fn([f64; 3]) -> [f64; 3] {
        let [(sin, cos), (rise, level)] = [self.yaw, self.pitch].map(|angle| angle.to_radians().sin_cos());
        move |[x, y, z]| {
            let away = y * cos - x * sin;
            [x * cos + y * sin, z * level + away * rise, away * level - z * rise]
        }
    }
}

/// A function at the points that the paths visit. It is evaluated once, however often it is drawn.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Cloud {
    subject: Subject,
    #[serde(skip)]
    values: OnceCell<Vec<Complex64>>,
}

impl Cloud {
    pub(super) fn new(subject: Subject) -> Self {
        Cloud { subject, values: OnceCell::new() }
    }

    #[cfg(test)]
    pub(super) fn with_values(subject: Subject, values: Vec<Complex64>) -> Self {
        Cloud { subject, values: values.into() }
    }
}

/// Also gives the map from the states to the chart. A `veil` pales the dots, and not their box.
pub(super) fn draw(
    area: &Area,
    style: &Style,
    cloud: &Cloud,
    camera: Camera,
    zoom: Zoom,
    veil: f64,
) -> Result<(Chart<'static>, Lens), PlotError> {
    let Cloud { subject, values } = cloud;
    let values = match values.get() {
        Some(values) => values,
        None => subject.values(&subject.visited).map(|found| values.get_or_init(|| found))?,
    };
    if subject.states.len() != 3 || subject.visited.iter().any(|point| point.len() != 3) {
        return Err(PlotError::Misfit);
    }
    let sides = [0, 1, 2].map(|axis| {
        Axis::spanning(&subject.states[axis].name, subject.visited.iter().map(|point| point[axis]))
            .in_unit(&subject.states[axis].unit)
    });
    let (part, turn) = (subject.shown_part(), camera.projection());
    let project = |point: [f64; 3]| {
        let [right, up, away] = turn(point);
        let enlarged = |direction: usize, place: f64| {
            (place - REACH * (2.0 * zoom.centre[direction] - 1.0)) * zoom.factor
        };
        [enlarged(0, right), enlarged(1, up), away]
    };
    let place = |point: &[f64]| project([0, 1, 2].map(|axis| in_box(&sides[axis], point[axis])));
    let (map, least) =
        (style.scale(part.colour_map(values)), camera.threshold * Part::Modulus.largest(values));
    let dot = |(point, &value): (&Vec<f64>, &Complex64)| {
        Some((place(point), map.colour(part.of(value)).filter(|_| Part::Modulus.of(value) >= least)?))
    };
    let dots = subject.visited.iter().zip(values).filter_map(dot).collect();

    let (stage, strip) = axes::with_colour_bar(area, style);
    let (width, height) = stage.dim_in_pixel();
    let side = width.min(height).max(1);
    let [x, y] = [width, height].map(|length| REACH * f64::from(length.max(side)) / f64::from(side));
    let chart = ChartBuilder::on(&stage).build_cartesian_2d(-x..x, -y..y)?;
    if zoom.factor == 1.0 {
        draw_box(&chart, style, &sides, &project)?;
    }
    let corners = [(-REACH, REACH), (REACH, -REACH)];
    let lens = [0, 1].map(|direction| {
        let at = |axis: usize| place(&[0, 1, 2].map(|other| f64::from(other == axis)))[direction];
        [at(0) - at(3), at(1) - at(3), at(2) - at(3), at(3)]
    });
    chart.plotting_area().draw(&Placed { content: Bounds(Some(lens)), corners })?;
    chart.plotting_area().draw(&Placed { content: rasterise(dots, style.paper, veil), corners })?;
    axes::colour_bar(&strip, style, &subject.title(), &map)?;
    Ok((chart, lens))
}

fn in_box(side: &Axis, value: f64) -> f64 {
    (value - side.range[0]) / (side.range[1] - side.range[0]) - 0.5
}

/// The edges behind the points, and a scale along one outer edge for each state.
fn draw_box(
    chart: &Chart,
    style: &Style,
    sides: &[Axis; 3],
    project: &dyn Fn([f64; 3]) -> [f64; 3],
) -> Drawn {
    let area = chart.plotting_area();
    for (axis, side) in sides.iter().enumerate() {
        let on_edge = |[a, b]: [f64; 2], along: f64| {
            let mut point = [along, a, b];
            point.rotate_right(axis);
            project(point)
        };
        let mut edges = [[-0.5, -0.5], [-0.5, 0.5], [0.5, -0.5], [0.5, 0.5]];
        sort_by(&mut edges, |&a, &b| on_edge(a, 0.0)[2].total_cmp(&on_edge(b, 0.0)[2]));
        for &edge in &edges[1..] {
            let ends = [-0.5, 0.5].map(|along| on_edge(edge, along)).map(|[x, y, _]| (x, y));
            area.draw(&PathElement::new(ends, paint(style.muted).mix(0.35).stroke_width(px(1.0))))?;
        }
        // The upright state is labelled on the left, and the others below.
        let direction = usize::from(axis != 2);
        let is_before = |a, b| on_edge(a, 0.0)[direction] < on_edge(b, 0.0)[direction];
        let edge = if is_before(edges[1], edges[2]) { edges[1] } else { edges[2] };
        let ([x0, y0, _], [x1, y1, _]) = (on_edge(edge, 0.0), on_edge(edge, 1.0));
        let length = (x1 - x0).hypot(y1 - y0).max(f64::EPSILON);
        let outwards = ((y1 - y0) * x0 - (x1 - x0) * y0).signum() / length;
        let write = |text: String, along: f64, distance: f64, font: TextStyle| {
            let ([x, y, _], gap) = (on_edge(edge, along), outwards * f64::from(style.em(distance)));
            // A corner may reach the edge of the picture, and its labels must stay inside.
            let ((left, top), (across, down)) = (area.map_coordinate(&(x, y)), area.get_pixel_range());
            let (width, height) = area.estimate_text_size(&text, &font)?;
            let within = |from: i32, shift: f64, range: std::ops::Range<i32>, size: u32| {
                let half = (0.6 * f64::from(size)) as i32;
                (from + shift as i32).min(range.end - half).max(range.start + half) - from
            };
            let shift =
                (within(left, gap * (y1 - y0), across, width), within(top, gap * (x1 - x0), down, height));
            let font = font.pos(Pos::new(HPos::Center, VPos::Center));
            area.draw(&(EmptyElement::at((x, y)) + Text::new(text, shift, font)))
        };
        // An edge that is seen end-on has no room for numbers.
        for value in RangedCoordf64::from(side.range[0]..side.range[1]).key_points((6.0 * length) as usize) {
            write(axes::label(value, side.range), in_box(side, value), 1.2, style.text(style.muted, 1.0))?;
        }
        let (along, distance) = if axis == 2 { (0.62, 0.6) } else { (0.0, 3.0) };
        write(side.caption(), along, distance, style.text(style.ink, 1.15))?;
    }
    Ok(())
}

/// Paints the dots from the back to the front.
pub(super) fn rasterise(mut dots: Vec<([f64; 3], Rgb)>, paper: Rgb, veil: f64) -> Image {
    dots.sort_unstable_by(|a, b| b.0[2].total_cmp(&a.0[2]));
    let mut image = Image::blank(PIXELS);
    for ([right, up, away], colour) in dots {
        let centre = [right, -up].map(|place| (0.5 + 0.5 * place / REACH) * PIXELS as f64);
        let light = 1.0 - SHADE * away.clamp(0.0, 1.0);
        let shade = |channel: usize| {
            axes::between([light * f64::from(colour[channel]), f64::from(paper[channel])], veil)
        };
        image.dot(centre, RADIUS * (1.0 - 0.4 * away), [0, 1, 2].map(shade));
    }
    image
}
