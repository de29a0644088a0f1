//! One state against time.

use crate::model::State;
use crate::plot::axes::{self, Axis};
use crate::plot::slice::wraps;
use crate::plot::{Area, Drawn, Style, stroke};

pub(super) fn draw(
    area: &Area,
    style: &Style,
    state: &State,
    (span, unit): ([f64; 2], &Option<String>),
    path: &[(f64, f64)],
) -> Drawn {
    let time = Axis::new(if path.is_empty() { "time from now" } else { "time" }, span).in_unit(unit);
    let chart = axes::chart(area, style, &time, &Axis::of_state(state))?;
    for part in path.chunk_by(|a, b| !wraps(state, a.1, b.1)) {
        stroke::solid(&chart, style.line(style.accent), &[part.to_vec()])?;
    }
    Ok(())
}
