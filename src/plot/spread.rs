//! Step 2: a density as it spreads, beside the signals that the run measured.

use plotters::chart::ChartBuilder;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axes::{self, Axis};
use super::colour::ColourMap;
use super::drawing::Placed;
use super::{Area, Drawn, Image, PlotError, Style, curves, pair};
use crate::analysis::particles::Spread;
use crate::model::State;
use crate::numeric::digits::rounded;
use crate::solution::Decays;

/// The room for a snapshot's time above it, and between two snapshots, in font sizes.
const HEADING: f64 = 2.0;
const GAP: f64 = 1.0;

/// The place of the snapshots stays empty until there are some.
pub(super) fn draw(
    area: &Area,
    style: &Style,
    states: &[State],
    spread: Option<&Spread>,
    decays: &Decays,
) -> Drawn {
    let [first, second, _] = pair::squares(area, 0);
    if let Some(spread) = spread {
        let x = Axis::of_state(states.first().ok_or(PlotError::Absent)?);
        let cells = first.split_evenly((2, 2));
        for ((cell, time), counts) in cells.iter().zip(&spread.times).zip(&spread.counts) {
            let time = rounded(*time, 2);
            let heading = format!("t = {}", axes::label(time, [0.0, time]));
            let text = style.text(style.ink, 1.0).pos(Pos::new(HPos::Center, VPos::Center));
            cell.draw_text(&heading, &text, (cell.dim_in_pixel().0 as i32 / 2, style.em(0.9) as i32))?;
            let side = style.em((HEADING + GAP) / 2.0);
            let picture = cell.margin(style.em(HEADING), style.em(GAP), side, side);
            snapshot(&picture, style, &x, spread.bins, counts)?;
        }
    }
    curves::signals(&second, style, decays)
}

/// Each snapshot is scaled to its own peak, because the first is far the highest.
fn snapshot(area: &Area, style: &Style, x: &Axis, bins: usize, counts: &[u32]) -> Drawn {
    let [low, high] = x.range;
    let peak = f64::from(counts.iter().copied().fold(1, u32::max));
    let mut chart = ChartBuilder::on(area).build_cartesian_2d(low..high, 0.0..1.05)?;
    if counts.len() == bins {
        let centre = |bin: usize| low + (high - low) * (bin as f64 + 0.5) / bins as f64;
        axes::line(&mut chart, style.line(style.rule), [(low, 0.0), (high, 0.0)])?;
        let heights = counts.iter().enumerate().map(|(bin, &count)| (centre(bin), f64::from(count) / peak));
        return axes::line(&mut chart, style.line(style.accent), heights);
    }
    let map = ColourMap::sequential(peak);
    let rgba = counts.rchunks(bins.max(1)).flatten().flat_map(|&count| map.pixel(count.into())).collect();
    let content = Image { width: bins as u32, height: bins as u32, rgba };
    Ok(chart.plotting_area().draw(&Placed { content, corners: [(low, 1.05), (high, 0.0)] })?)
}
