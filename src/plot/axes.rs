//! Frames for charts: axes, ticks, legends and colour bars.

use std::f64::consts::{FRAC_PI_2, PI};

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::colour::ColourMap;
use super::drawing::{Bounds, Drawing, Key, Placed, group, put};
use super::style::{Rgb, paint, px};
use super::{Area, Drawn, Image, Mark, PlotError, Style};
use crate::model::State;
use crate::numeric::digits::rounded;

pub(super) type Chart<'a> = ChartContext<'a, Drawing, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

// The room around a chart, in font sizes.
const LEFT: f64 = 4.4;
/// The part of that which stays empty, so that tall letters of the title are not cut off.
const EDGE: f64 = 0.2;
const BOTTOM: f64 = 3.4;
const TOP: f64 = 2.0;
const RIGHT: f64 = 1.0;
pub(super) const COLOUR_BAR: f64 = 4.8;
/// The characters of a tick label that [`LEFT`] has room for, and the width of each further one.
const LABEL_LENGTH: usize = 4;
const DIGIT: f64 = 0.6;
const MOST_TICKS: usize = 7;
/// At most one tick to this many font sizes.
const TICK_SPACING: f64 = 4.0;
/// Rows in the image of a colour bar.
const BAR_ROWS: u32 = 256;

/// One direction of a chart.
pub(super) struct Axis<'a> {
    pub title: &'a str,
    pub unit: Option<&'a str>,
    pub range: [f64; 2],
    /// Whether its values are decimal logarithms, with a tick at each power of ten.
    is_logarithmic: bool,
}

impl<'a> Axis<'a> {
    pub fn new(title: &'a str, range: [f64; 2]) -> Self {
        Axis { title, unit: None, range, is_logarithmic: false }
    }

    /// For values that are decimal logarithms.
    pub fn of_powers(self) -> Self {
        Axis { is_logarithmic: true, ..self }
    }

    /// The ticks of a logarithmic axis are at whole numbers, so it asks for no more than it has of those.
    fn tick_count(&self, style: &Style, length: u32) -> usize {
        let whole = (self.range[1].floor() - self.range[0].ceil() + 1.0) as usize;
        tick_count(style, length).min(if self.is_logarithmic { whole.max(2) } else { usize::MAX })
    }

    fn label(&self, value: f64) -> String {
        match self.is_logarithmic {
            true => label(rounded(10_f64.powf(value), 2), [0.0; 2]),
            false => label(value, self.range),
        }
    }

    pub fn of_state(state: &'a State) -> Self {
        Axis::new(&state.name, window(state)).in_unit(&state.unit)
    }

    pub fn in_unit(self, unit: &'a Option<String>) -> Self {
        Axis { unit: unit.as_deref(), ..self }
    }

    pub fn caption(&self) -> String {
        self.unit.map_or(self.title.to_owned(), |unit| format!("{} ({unit})", self.title))
    }

    /// An axis a little wider than the finite `values`. It is never empty.
    pub fn spanning(title: &'a str, values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let range = finite.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let [low, high] = range.unwrap_or_default();
        let margin = (0.05 * (high - low)).max(1e-4 * high.abs());
        let margin = if margin > 0.0 { margin } else { 1.0 };
        Axis::new(title, [low - margin, high + margin])
    }

    /// The further room that long tick labels need when this axis is upright, to stay clear of its title.
    pub fn overhang(&self, style: &Style) -> u32 {
        let ticks = RangedCoordf64::from(self.range[0]..self.range[1]).key_points(MOST_TICKS);
        let longest = ticks.iter().map(|&tick| self.label(tick).chars().count()).max();
        style.em(DIGIT * longest.unwrap_or(0).saturating_sub(LABEL_LENGTH) as f64)
    }
}

/// A run fills in every window, so the fallback serves only states that have not been through one.
pub(super) fn window(state: &State) -> [f64; 2] {
    state.window.unwrap_or([-1.0, 1.0])
}

/// The value at a `share` of the way through a range.
pub(super) fn between([low, high]: [f64; 2], share: f64) -> f64 {
    low * (1.0 - share) + high * share
}

/// A tick label, without the noise of binary fractions and with a true minus sign.
pub(super) fn label(value: f64, [low, high]: [f64; 2]) -> String {
    let value = if value.abs() < 1e-9 * (high - low) { 0.0 } else { value };
    let rounded = rounded(value, 6);
    let text = match rounded.abs() {
        0.0 => "0".into(),
        1e-3..1e5 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    };
    text.replace('-', "−")
}

fn tick_count(style: &Style, length: u32) -> usize {
    (length / style.em(TICK_SPACING).max(1)).clamp(3, MOST_TICKS as u32) as usize
}

/// A chart that fills `area`.
pub(super) fn chart<'a>(area: &Area, style: &Style, x: &Axis, y: &Axis) -> Result<Chart<'a>, PlotError> {
    let mut builder = ChartBuilder::on(area);
    builder.margin_left(style.em(EDGE)).margin_top(style.em(TOP)).margin_right(style.em(RIGHT));
    let left = style.em(LEFT) - style.em(EDGE) + y.overhang(style);
    builder.x_label_area_size(style.em(BOTTOM)).y_label_area_size(left);
    let mut chart = builder.build_cartesian_2d(x.range[0]..x.range[1], y.range[0]..y.range[1])?;
    let corners = [(x.range[0], y.range[1]), (x.range[1], y.range[0])];
    chart.plotting_area().draw(&Placed { content: Bounds(None), corners })?;
    let (width, height) = chart.plotting_area().dim_in_pixel();
    put(area, Mark::Begin("axes".into()))?;
    chart
        .configure_mesh()
        .x_labels(x.tick_count(style, width))
        .y_labels(y.tick_count(style, height))
        .x_label_formatter(&|value| x.label(*value))
        .y_label_formatter(&|value| y.label(*value))
        .x_desc(x.caption())
        .y_desc(y.caption())
        .max_light_lines(0)
        .light_line_style(TRANSPARENT)
        .bold_line_style(paint(style.rule).stroke_width(px(1.0)))
        .axis_style(paint(style.muted).stroke_width(px(1.0)))
        .set_all_tick_mark_size(px(4.0))
        .label_style(style.text(style.muted, 1.0))
        .axis_desc_style(style.text(style.ink, 1.15))
        .draw()?;
    put(area, Mark::End)?;
    Ok(chart)
}

/// The room for a chart's own colour bar.
pub(super) fn bar_width(style: &Style) -> u32 {
    if style.print.shared_range.is_some() { 0 } else { style.em(COLOUR_BAR) }
}

/// The room across and down that a square chart and its colour bar need around them.
pub(super) fn surround(style: &Style) -> (u32, u32) {
    (style.em(LEFT) + style.em(RIGHT) + bar_width(style), style.em(TOP) + style.em(BOTTOM))
}

/// The largest part of `area` that gives a square chart, and the strip beside it for a colour bar.
pub(super) fn square(area: &Area, style: &Style) -> (Area, Area) {
    let (across, down) = surround(style);
    let (width, height) = area.dim_in_pixel();
    let side = width.saturating_sub(across).min(height.saturating_sub(down));
    let corner = (width.saturating_sub(side + across) / 2, height.saturating_sub(side + down) / 2);
    let used = area.clone().shrink(corner, (side + across, side + down));
    used.split_horizontally(side + across - bar_width(style))
}

/// Like [`square`], for a picture that needs no room for axes and may be a little wider than high.
pub(super) fn with_colour_bar(area: &Area, style: &Style) -> (Area, Area) {
    let ((width, height), bar) = (area.dim_in_pixel(), bar_width(style));
    let used = width.min(height + style.em(LEFT) + bar);
    area.clone().shrink(((width - used) / 2, 0), (used, height)).split_horizontally(used.saturating_sub(bar))
}

/// Draws the key to `map` in the strip that [`square`] gave.
pub(super) fn colour_bar(strip: &Area, style: &Style, title: &str, map: &ColourMap) -> Drawn {
    if style.print.shared_range.is_some() {
        return Ok(());
    }
    put(strip, Mark::Key(Key { title: title.into(), map: map.clone() }))?;
    group(strip, "colour-bar", &mut || bar(strip, style, title, map))
}

fn bar(strip: &Area, style: &Style, title: &str, map: &ColourMap) -> Drawn {
    let [low, high] = map.range;
    let width = style.em(1.0);
    let bar = strip.margin(style.em(TOP), style.em(BOTTOM), 0, style.em(COLOUR_BAR) - width);
    let bar = ChartBuilder::on(&bar).build_cartesian_2d(0.0..1.0, low..high)?;
    let value = |row| high - (high - low) * f64::from(row) / f64::from(BAR_ROWS - 1);
    let rgba = (0..BAR_ROWS).flat_map(|row| map.pixel(value(row))).collect();
    let image = Image { width: 1, height: BAR_ROWS, rgba };
    bar.plotting_area().draw(&Placed { content: image, corners: [(0.0, high), (1.0, low)] })?;

    let ticks: Vec<(f64, String)> = if map.range == [-PI, PI] {
        let names = ["−π", "−π/2", "0", "π/2", "π"];
        (-2..).zip(names).map(|(quarter, name)| (f64::from(quarter) * FRAC_PI_2, name.into())).collect()
    } else {
        let count = tick_count(style, bar.plotting_area().dim_in_pixel().1);
        let values = RangedCoordf64::from(low..high).key_points(count);
        values.into_iter().map(|value| (value, label(value, map.range))).collect()
    };
    let beside = Pos::new(HPos::Left, VPos::Center);
    let label_style = style.text(style.muted, 1.0).pos(beside);
    for (value, text) in ticks {
        let height = bar.backend_coord(&(1.0, value)).1 - strip.get_base_pixel().1;
        strip.draw_text(&text, &label_style, (style.em(1.5) as i32, height))?;
    }
    Ok(strip.draw_text(title, &style.text(style.ink, 1.15).pos(beside), (0, style.em(0.7) as i32))?)
}

/// Names the series in a row above the chart that fills `area`.
pub(super) fn legend(area: &Area, style: &Style, entries: &[(&str, Rgb)]) -> Drawn {
    let text = style.text(style.ink, 1.0).pos(Pos::new(HPos::Left, VPos::Center));
    let (mut x, y) = (style.em(LEFT + 0.3) as i32, style.em(0.9) as i32);
    for &(name, colour) in entries {
        area.draw(&Circle::new((x, y), style.em(0.3), paint(colour).filled()))?;
        area.draw_text(name, &text, (x + style.em(0.7) as i32, y))?;
        x += (area.estimate_text_size(name, &text)?.0 + style.em(2.0)) as i32;
    }
    Ok(())
}

/// Draws a dot for each point that lies within the chart.
pub(super) fn dots(
    chart: &mut Chart,
    radius: u32,
    points: impl IntoIterator<Item = ((f64, f64), RGBAColor)>,
) -> Drawn {
    let (xs, ys) = (chart.x_range(), chart.y_range());
    let inside =
        |&((x, y), _): &((f64, f64), _)| (xs.start..=xs.end).contains(&x) && (ys.start..=ys.end).contains(&y);
    let dot = |(point, colour): (_, RGBAColor)| Circle::new(point, radius, colour.filled());
    chart.draw_series(points.into_iter().filter(inside).map(dot))?;
    Ok(())
}

/// Joins the finite points in order.
pub(super) fn line(
    chart: &mut Chart,
    stroke: ShapeStyle,
    points: impl IntoIterator<Item = (f64, f64)>,
) -> Drawn {
    let finite = points.into_iter().filter(|(x, y)| x.is_finite() && y.is_finite());
    chart.draw_series(LineSeries::new(finite, stroke))?;
    Ok(())
}
