//! Q as a colour, shared by charts that are to be compared.

use num_complex::Complex64;
use plotters::prelude::*;

use super::axes::{self, Chart};
use super::colour::ColourMap;
use super::grid::Grid;
use super::sheet::Sheet;
use super::style::paint;
use super::{Drawn, Part, PlotError, Style};
use crate::solution::Fields;

/// Nodes along each side of a wash.
const NODES: usize = 64;
/// The share of the values that [`reach`] covers. The rest are rare excursions.
const COVERED: f64 = 0.99;

/// Mode 1's Q at each point.
pub(super) fn q_at(fields: &Fields, points: &[Vec<f64>]) -> Result<Vec<Complex64>, PlotError> {
    Ok(fields.evaluate(1, points)?.iter().map(|values| values.q).collect())
}

/// A modulus that nearly all of `values` stay within. It is at least Q's root mean square, which is 1.
pub(crate) fn reach(values: &[Complex64]) -> f64 {
    let mut sizes: Vec<f64> = values.iter().map(|value| value.norm()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.get((COVERED * sizes.len() as f64) as usize).map_or(1.0, |size| size.max(1.0))
}

/// Colours by the phase, or by the real part where nothing oscillates.
pub(super) struct Tint {
    pub map: ColourMap,
    oscillates: bool,
    pub opacity: f64,
}

impl Tint {
    pub fn phase() -> Self {
        Tint { map: ColourMap::cyclic(), oscillates: true, opacity: 1.0 }
    }

    /// `reach` is the end of the scale for a real Q.
    pub fn new(oscillates: bool, reach: f64) -> Self {
        if oscillates {
            Tint::phase()
        } else {
            Tint { map: ColourMap::diverging(reach), oscillates, opacity: 1.0 }
        }
    }

    pub fn title(&self) -> &'static str {
        if self.oscillates { "arg Q" } else { "Q" }
    }

    pub fn part(&self) -> Part {
        if self.oscillates { Part::Phase } else { Part::Real }
    }

    /// A dot for each point, at its first two states.
    pub fn dots(
        &self,
        chart: &mut Chart,
        radius: u32,
        values: &mut dyn Iterator<Item = (&Vec<f64>, Complex64)>,
    ) -> Drawn {
        let dots = values.filter_map(|(point, q)| {
            Some((
                (*point.first()?, *point.get(1)?),
                paint(self.map.colour(self.part().of(q))?).mix(self.opacity),
            ))
        });
        axes::dots(chart, radius, dots)
    }

    /// Fills the chart with the function that `values` gives at a list of the chart's points.
    pub fn wash(
        &self,
        chart: &Chart,
        style: &Style,
        values: &dyn Fn(Vec<Vec<f64>>) -> Result<Vec<Complex64>, PlotError>,
    ) -> Drawn {
        let (x, y) = (chart.x_range(), chart.y_range());
        let place = |(u, v): (f64, f64)| (x.start + u * (x.end - x.start), y.start + v * (y.end - y.start));
        let share = |node: usize| node as f64 / (NODES - 1) as f64;
        let nodes = (0..NODES * NODES).map(|index| place((share(index % NODES), share(index / NODES))));
        let grid = Grid { columns: NODES, values: values(nodes.map(|(x, y)| vec![x, y]).collect())? };

        Sheet { grid: &grid, part: self.part(), map: &self.map, opacity: &|_, _, _| 1.0 }.fill(
            chart,
            style,
            self.opacity,
        )
    }
}
