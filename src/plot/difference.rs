//! How far the run's Q is from the cross-check's.

use num_complex::Complex64;
use serde::Deserialize;

use super::axes::Axis;
use super::grid::Grid;
use super::sheet::Sheet;
use super::support::fade;
use super::{Area, Drawn, Part, PlotError, Style};
use crate::model::State;

/// At this share of the largest density, the map has half faded. Rarer cells do not set its scale.
const RARE: f64 = 0.01;

/// Values at the centres of `grid` equal cells along each state's `extent`, the first state fastest.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Difference {
    states: Vec<State>,
    extent: Vec<[f64; 2]>,
    grid: usize,
    p0: Vec<f64>,
    q_difference: Vec<f64>,
}

pub(super) fn draw(area: &Area, style: &Style, difference: &Difference) -> Drawn {
    let Difference { states, extent, grid: columns, p0, q_difference } = difference;
    let cells = columns.checked_pow(states.len() as u32);
    if *columns < 2 || [Some(p0.len()), Some(q_difference.len())] != [cells; 2] {
        return Err(PlotError::Misfit);
    }
    let [density, grid] = [(p0, 1.0), (q_difference, 100.0)].map(|(values, scale)| Grid {
        columns: *columns,
        values: values.iter().map(|value| Complex64::from(scale * value)).collect(),
    });
    let rare = RARE * Part::Real.largest(&density.values);
    let common: Vec<_> =
        grid.values.iter().zip(p0).filter(|cell| *cell.1 > rare).map(|cell| *cell.0).collect();
    let centres = |&[low, high]: &[f64; 2]| {
        let half = 0.5 * (high - low) / *columns as f64;
        [low + half, high - half]
    };
    let over: Vec<Axis> = states
        .iter()
        .zip(extent)
        .map(|(state, ends)| Axis::new(&state.name, centres(ends)).in_unit(&state.unit))
        .collect();
    let (part, opacity) = (Part::Modulus, |u, v, _| fade(density.at(u, v).re / rare));
    Sheet { grid: &grid, part, map: &part.colour_map(&common), opacity: &opacity }
        .draw(area, style, &over, "|ΔQ|, %")
        .map(drop)
}
