//! Lines that may leave their chart. plotters would drag them along its edge.

use plotters::prelude::*;

use super::axes::Chart;
use super::drawing::put;
use super::grid::Line;
use super::{Drawn, Mark, Style};

/// The length of a dash, and of a gap, in font sizes.
const DASH: f64 = 0.3;

/// The parts of a line that lie within the ranges `x` and `y`. A point that is not finite breaks it.
pub(super) fn clipped(points: &[(f64, f64)], [x, y]: [[f64; 2]; 2]) -> Vec<Line> {
    let (mut parts, mut is_joined) = (Vec::<Line>::new(), false);
    for pair in points.windows(2) {
        let ((x0, y0), (x1, y1)) = (pair[0], pair[1]);
        // The shares of the way at which the piece enters the chart, and leaves it.
        let (mut enter, mut leave) = (0.0_f64, if (x0 + y0 + x1 + y1).is_finite() { 1.0_f64 } else { -1.0 });
        for (from, to, ends) in [(x0, x1, x), (y0, y1, y)] {
            let [a, b] = ends.map(|end| (end - from) / (to - from));
            if !(a.is_nan() || b.is_nan()) {
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        let at = |share: f64| (x0 + share * (x1 - x0), y0 + share * (y1 - y0));
        match parts.last_mut() {
            _ if enter >= leave => {}
            Some(part) if is_joined => part.push(at(leave)),
            _ => parts.push(vec![at(enter), at(leave)]),
        }
        is_joined = enter < leave && leave == 1.0;
    }
    parts
}

pub(super) fn ranges(chart: &Chart) -> [[f64; 2]; 2] {
    [chart.x_range(), chart.y_range()].map(|range| [range.start, range.end])
}

/// The `lines` as one object.
pub(super) fn solid(chart: &Chart, stroke: ShapeStyle, lines: &[Line]) -> Drawn {
    draw(chart, stroke, lines, 0)
}

pub(super) fn dashed(chart: &Chart, style: &Style, stroke: ShapeStyle, lines: &[Line]) -> Drawn {
    draw(chart, stroke, lines, style.em(DASH))
}

fn draw(chart: &Chart, stroke: ShapeStyle, lines: &[Line], dash: u32) -> Drawn {
    let parts = lines.iter().flat_map(|line| clipped(line, ranges(chart)));
    let parts = parts.map(|part| part.iter().map(|point| chart.backend_coord(point)).collect());
    put(chart.plotting_area(), Mark::Lines(parts.collect(), stroke, dash))
}
