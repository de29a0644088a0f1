//! The figures that only the page's stage shows, around and behind its moving particles.

mod plane;
mod scenery;
mod trace;

use num_complex::Complex64;
use serde::Deserialize;

use super::axes::{self, Axis, Chart};
use super::cloud::{self, Camera, Cloud};
use super::colour::ColourMap;
use super::field::{self, Subject};
use super::grid::Grid;
use super::sheet::Sheet;
use super::support::{Support, nearby};
use super::tint::{Tint, reach};
use super::{Area, Drawn, Part, PlotError, Slice, Style, marginal, scatter, stroke};
use crate::analysis::particles::Forecast;
use crate::analysis::portrait::Orbit;
use crate::model::State;
use crate::solution::Estimates;
pub(crate) use scenery::Scenery;

/// Nodes along each side of a sketch.
const SKETCH_NODES: usize = 64;

/// What lies behind the particles.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Backdrop {
    /// Rough values of Q, until there is a network.
    Sketch {
        estimates: Estimates,
        states: Vec<State>,
        visited: Vec<Vec<f64>>,
        oscillates: bool,
    },
    /// A function over a slice. A draft samples it more coarsely.
    Field {
        subject: Subject,
        slice: Slice,
        draft: bool,
    },
    Marginal {
        subject: Subject,
        axes: Vec<usize>,
    },
    Cloud {
        cloud: Cloud,
        camera: Camera,
    },
    /// A model without noise has no Q. It gets the path from its start, over its asymptotic phase.
    Noiseless {
        states: Vec<State>,
        axes: Vec<usize>,
        orbit: Orbit,
    },
}

/// The charts beside the large one.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Aside {
    /// The plane of Q's own values, with the course that their mean should take.
    Plane { forecast: Forecast },
    /// One state over a `span` of time. Without a `path`, the page draws the particles' trace there.
    Trace { state: State, span: [f64; 2], time_unit: Option<String>, path: Vec<(f64, f64)> },
}

pub(super) fn draw_aside(area: &Area, style: &Style, aside: &Aside) -> Drawn {
    match aside {
        Aside::Plane { forecast } => plane::draw(area, style, forecast),
        Aside::Trace { state, span, time_unit, path } => {
            trace::draw(area, style, state, (*span, time_unit), path)
        }
    }
}

pub(super) fn draw(area: &Area, style: &Style, backdrop: &Backdrop, scenery: &Scenery) -> Drawn {
    let zoom = scenery.zoom;
    let (chart, axes) = match backdrop {
        Backdrop::Sketch { estimates, states, visited, oscillates } if states.len() == 2 => {
            let over = zoom.axes(states, &[0, 1]);
            (sketch(area, style, (states, &over), estimates, visited, *oscillates)?, &vec![0, 1])
        }
        Backdrop::Sketch { estimates, states, .. } => {
            return scatter::estimates(area, style, estimates, states);
        }
        Backdrop::Field { subject, slice, draft } => {
            (field::draw(area, style, subject, slice, zoom, *draft)?, &slice.axes)
        }
        Backdrop::Marginal { subject, axes } => (marginal::draw(area, style, subject, axes, zoom)?, axes),
        Backdrop::Cloud { cloud, camera } => {
            let (chart, lens) = cloud::draw(area, style, cloud, *camera, zoom, scenery.veil)?;
            let along = |row: [f64; 4], point: &[f64]| {
                row.iter().zip(point.iter().chain([&1.0])).map(|(a, b)| a * b).sum()
            };
            return scenery.draw(&chart, style, &|point| (along(lens[0], point), along(lens[1], point)));
        }
        Backdrop::Noiseless { states, axes, orbit } => {
            (noiseless(area, style, states, axes, orbit, scenery)?, axes)
        }
    };
    scenery.draw_veil(&chart, style)?;
    scenery.draw(&chart, style, &|point| seen_along(axes, point))
}

/// With one axis, a point lies at height 0.
fn seen_along(axes: &[usize], point: &[f64]) -> (f64, f64) {
    let along = |direction: usize| {
        axes.get(direction).map_or(0.0, |&axis| point.get(axis).copied().unwrap_or(f64::NAN))
    };
    (along(0), along(1))
}

/// The local mean of the `estimates`, as a map.
fn sketch(
    area: &Area,
    style: &Style,
    (states, over): (&[State], &[Axis]),
    estimates: &Estimates,
    visited: &[Vec<f64>],
    oscillates: bool,
) -> Result<Chart<'static>, PlotError> {
    let (slice, q) = (Slice { axes: vec![0, 1], through: vec![0.0; 2] }, scatter::complex(estimates));
    let points = estimates.points.get(..q.len()).ok_or(PlotError::Misfit)?;
    let sums = nearby(&slice, states, over, points, &|index| q[index]);
    let counts = nearby(&slice, states, over, points, &|_| Complex64::ONE);
    let grid = Grid::sample(SKETCH_NODES, 2, |u, v| sums.at(u, v) / counts.at(u, v).re);
    let (tint, support) = (Tint::new(oscillates, reach(&q)), Support::new(&slice, states, over, visited));
    let opacity = |u, v, _| support.opacity(u, v);
    let chart = Sheet { grid: &grid, part: tint.part(), map: &tint.map, opacity: &opacity }.draw(
        area,
        style,
        over,
        tint.title(),
    )?;
    support.outline(&chart, style)?;
    Ok(chart)
}

fn noiseless(
    area: &Area,
    style: &Style,
    states: &[State],
    axes: &[usize],
    orbit: &Orbit,
    scenery: &Scenery,
) -> Result<Chart<'static>, PlotError> {
    if axes.iter().any(|&axis| axis >= states.len()) {
        return Err(PlotError::Misfit);
    }
    let over = scenery.zoom.axes(states, axes);
    let (square, strip) = axes::square(area, style);
    let chart = match &over[..] {
        [x] => axes::chart(area, style, x, &Axis::new("", [-1.0, 1.0]))?,
        [x, y] => axes::chart(&square, style, x, y)?,
        _ => return Err(PlotError::Misfit),
    };
    if let Some(grid) = scenery.phases_within(stroke::ranges(&chart)) {
        let map = ColourMap::cyclic();
        Sheet { grid: &grid, part: Part::Phase, map: &map, opacity: &|_, _, _| 1.0 }
            .fill(&chart, style, 1.0)?;
        axes::colour_bar(&strip, style, "phase", &map)?;
    }
    scenery::path(&chart, style, states, orbit, &|point| seen_along(axes, point))?;
    Ok(chart)
}
