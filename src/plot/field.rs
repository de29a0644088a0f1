//! Q, P and P0 over the window, or over a slice of it.

use num_complex::Complex64;
use plotters::style::Color;
use serde::Deserialize;

use super::axes::Chart;
use super::colour::ColourMap;
use super::grid::Grid;
use super::sheet::{Sheet, only_where, placed};
use super::slice::Slice;
use super::style::{paint, px};
use super::support::{Support, fade};
use super::zoom::Zoom;
use super::{Area, PlotError, Style, stroke};
use crate::model::State;
use crate::solution::{Fields, Function, Values};

/// Nodes along each side of the grid. The functions are smooth, so interpolation does the rest.
pub(super) const NODES: usize = 160;
/// The same for a draft, which is redrawn many times while the cores are busy training.
const DRAFT_NODES: usize = 56;
/// At this share of its largest modulus, P's phase has half faded.
pub(super) const NEGLIGIBLE: f64 = 0.01;
/// The end of the isostable's colour scale, in its standard deviations.
const ISOSTABLE_REACH: f64 = 4.0;

/// A real number to show of a complex one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Part {
    Phase,
    Modulus,
    Real,
    Imaginary,
}

impl Part {
    pub(super) fn of(self, value: Complex64) -> f64 {
        match self {
            Part::Phase => value.arg(),
            Part::Modulus => value.norm_sqr().sqrt(),
            Part::Real => value.re,
            Part::Imaginary => value.im,
        }
    }

    /// The largest size of this part among `values`, or 1 if they all vanish.
    pub(super) fn largest(self, values: &[Complex64]) -> f64 {
        let sizes = values.iter().map(|&value| self.of(value).abs());
        sizes.filter(|size| size.is_normal()).reduce(f64::max).unwrap_or(1.0)
    }

    pub(super) fn colour_map(self, values: &[Complex64]) -> ColourMap {
        match self {
            Part::Phase => ColourMap::cyclic(),
            Part::Modulus => ColourMap::sequential(self.largest(values)),
            Part::Real | Part::Imaginary => ColourMap::diverging(self.largest(values)),
        }
    }
}

/// One part of one function of one mode.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Subject {
    #[cfg_attr(test, ts(type = "unknown"))]
    pub fields: Fields,
    pub states: Vec<State>,
    pub mode: usize,
    pub function: Function,
    pub part: Part,
    /// Points of the stationary paths. Without any, nothing fades.
    pub visited: Vec<Vec<f64>>,
}

impl Subject {
    pub(super) fn values(&self, points: &[Vec<f64>]) -> Result<Vec<Complex64>, PlotError> {
        let pick = |values: Values| match self.function {
            Function::Q => Some(values.q),
            Function::P0 => values.p0.map(Complex64::from),
            Function::P => values.p,
            Function::Isostable => values.isostable.map(Complex64::from),
        };
        let values = self.fields.evaluate(self.mode, points)?.into_iter().map(pick);
        values.collect::<Option<_>>().ok_or(PlotError::Absent)
    }

    /// A density has only a size, and the isostable is real.
    pub(super) fn shown_part(&self) -> Part {
        match self.function {
            Function::P0 => Part::Modulus,
            Function::Isostable => Part::Real,
            _ => self.part,
        }
    }

    pub(super) fn title(&self) -> String {
        let letter = match self.function {
            Function::Q => 'Q',
            Function::P => 'P',
            Function::P0 => return "P₀".into(),
            Function::Isostable => return "Σ".into(),
        };
        let number = if self.mode > 1 { subscript(self.mode) } else { String::new() };
        match self.part {
            Part::Phase => format!("arg {letter}{number}"),
            Part::Modulus => format!("|{letter}{number}|"),
            Part::Real => format!("Re {letter}{number}"),
            Part::Imaginary => format!("Im {letter}{number}"),
        }
    }
}

pub(super) fn subscript(number: usize) -> String {
    number
        .to_string()
        .bytes()
        .filter_map(|digit| char::from_u32(u32::from('₀') + u32::from(digit - b'0')))
        .collect()
}

pub(super) fn draw(
    area: &Area,
    style: &Style,
    subject: &Subject,
    slice: &Slice,
    zoom: Zoom,
    draft: bool,
) -> Result<Chart<'static>, PlotError> {
    let Subject { states, visited, .. } = subject;
    if !slice.fits(states) || slice.axes.len() > 2 {
        return Err(PlotError::Misfit);
    }
    let (columns, part) = (if draft { DRAFT_NODES } else { NODES }, subject.shown_part());
    let over = zoom.axes(states, &slice.axes);
    let grid = Grid { columns, values: subject.values(&slice.nodes_over(&over, columns))? };
    // Where no path goes a density is rightly zero, and a paler colour would read as more.
    let is_guessed = matches!(subject.function, Function::Q | Function::Isostable) || part == Part::Phase;
    let mut support = Support::new(slice, states, &over, if is_guessed { visited } else { &[] });
    let negligible = NEGLIGIBLE * Part::Modulus.largest(&grid.values);
    let needs_size = (subject.function, part) == (Function::P, Part::Phase);
    if needs_size && style.print.masks {
        support = support.narrowed(NODES, &|u, v| Part::Modulus.of(grid.at(u, v)) / negligible);
    }
    let opacity = |u, v, value| match needs_size {
        true => support.opacity(u, v).min(fade(Part::Modulus.of(value) / negligible)),
        false => support.opacity(u, v),
    };
    // Far from the cycle Σ is huge, and would leave no colours for where the paths are.
    let is_isostable = subject.function == Function::Isostable;
    let map =
        if is_isostable { ColourMap::diverging(ISOSTABLE_REACH) } else { part.colour_map(&grid.values) };
    let sheet = Sheet { grid: &grid, part, map: &style.scale(map), opacity: &opacity };
    let chart = sheet.draw(area, style, &over, &subject.title())?;
    if over.len() == 2 {
        support.outline(&chart, style)?;
    }
    if over.len() == 2 && is_isostable {
        let vouched = only_where(&grid.zeros(|value| value.re), &|u, v| support.opacity(u, v) == 1.0);
        let pen = paint(style.contrast).stroke_width(px(1.5 * style.line_width));
        stroke::solid(&chart, pen, &placed(&vouched, stroke::ranges(&chart)))?;
    }
    Ok(chart)
}
