//! The phases of many cells over time, above their synchrony.

use serde::{Deserialize, Serialize};

use super::axes::{self, Axis};
use super::colour::ColourMap;
use super::drawing::Placed;
use super::series::time_axis;
use super::{Area, Drawn, Image, Style};
use crate::numeric::order::sort_by;
use crate::series::Population;
use crate::series::recording::Recording;

/// The most rows and columns of the map of phases.
const ROWS: usize = 200;
const COLUMNS: usize = 600;
/// The map spans at most this many of the shortest periods, so that each keeps its colours.
const CYCLES_SHOWN: f64 = 60.0;

/// As much of a population as a figure can show.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct PopulationExcerpt {
    time_unit: Option<String>,
    /// The first and last time of the map.
    span: [f64; 2],
    /// The cells that have a rhythm, and the phases of some, in the order of their first peaks.
    cells: usize,
    phases: Vec<Vec<Option<f64>>>,
    /// Times with the order parameter.
    synchrony: Vec<[f64; 2]>,
}

impl PopulationExcerpt {
    pub fn of(recordings: &[Recording], time_unit: Option<&str>, population: &Population) -> Self {
        let pairs = population.cells.iter().zip(recordings);
        let mut cells: Vec<_> =
            pairs.filter_map(|(cell, own)| Some((cell.first_peak(own)?, cell, own))).collect();
        sort_by(&mut cells, |a, b| a.0.total_cmp(&b.0));
        let times = recordings.iter().flat_map(|recording| recording.times());
        let [first, last] =
            times.fold([f64::MAX, f64::MIN], |[low, high], time| [low.min(time), high.max(time)]);
        let shortest =
            cells.iter().filter_map(|it| it.1.report.as_ref().ok()?.period).fold(f64::MAX, f64::min);
        let (last, step) =
            (last.min(first + CYCLES_SHOWN * shortest), recordings.first().map_or(1.0, |it| it.step));
        let columns = COLUMNS.min(((last - first) / step).round() as usize + 1).max(2);
        let rows = cells.iter().step_by(cells.len().div_ceil(ROWS).max(1)).map(|(_, cell, recording)| {
            let mut row = vec![None; columns];
            for (time, &phase) in
                recording.times().zip(&cell.phases).filter(|it| it.0 <= last && it.1.is_finite())
            {
                let column = ((time - first) / (last - first) * (columns - 1) as f64).round() as usize;
                row[column] = Some((f64::from(phase) * 100.0).round() / 100.0);
            }
            row
        });
        let synchrony = population.synchrony.iter().step_by(population.synchrony.len() / COLUMNS + 1);
        PopulationExcerpt {
            time_unit: time_unit.map(str::to_owned),
            span: [first, last],
            cells: cells.len(),
            phases: rows.collect(),
            synchrony: synchrony.map(|at| [at.time, at.mean.norm()]).collect(),
        }
    }
}

pub(super) fn draw(area: &Area, style: &Style, excerpt: &PopulationExcerpt) -> Drawn {
    let (width, height) = area.dim_in_pixel();
    let (charts, strip) = area.split_horizontally(width.saturating_sub(axes::bar_width(style)));
    let ((upper, lower), strip) =
        (charts.split_vertically(height * 3 / 5), strip.split_vertically(height * 3 / 5).0);
    let ((title, start), map) = (time_axis(&excerpt.time_unit, excerpt.span), ColourMap::cyclic());
    let x = Axis::new(&title, excerpt.span.map(|time| time - start));
    let y = Axis::new("rhythms, by first peak", [0.0, excerpt.cells.max(1) as f64]);
    let chart = axes::chart(&upper, style, &x, &y)?;
    if let Some(row) =
        excerpt.phases.first().filter(|row| excerpt.phases.iter().all(|it| it.len() == row.len()))
    {
        // The image is smoothed as it is stretched, so each row is repeated to keep its edges.
        let copies = (2 * ROWS / excerpt.phases.len()).max(1);
        let rows = excerpt.phases.iter().rev().flat_map(|row| std::iter::repeat_n(row, copies));
        let rgba = rows.flatten().flat_map(|phase| map.pixel(phase.unwrap_or(f64::NAN))).collect();
        let content = Image { width: row.len() as u32, height: (copies * excerpt.phases.len()) as u32, rgba };
        chart
            .plotting_area()
            .draw(&Placed { content, corners: [(x.range[0], y.range[1]), (x.range[1], 0.0)] })?;
    }
    axes::colour_bar(&strip, style, "phase", &map)?;
    let end = excerpt.synchrony.last().map_or(x.range[1], |last| x.range[1].max(last[0] - start));
    let mut chart = axes::chart(
        &lower,
        style,
        &Axis::new(&title, [x.range[0], end]),
        &Axis::new("synchrony", [0.0, 1.02]),
    )?;
    axes::line(
        &mut chart,
        style.line(style.accent),
        excerpt.synchrony.iter().map(|&[time, size]| (time - start, size)),
    )
}
