//! Two square charts of one size: side by side, or one above the other where that makes them larger.

use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Area, Drawn, Style};

/// The areas for the two charts, and a strip `spare` wide to the right of the second.
pub(super) fn squares(area: &Area, spare: u32) -> [Area; 3] {
    let (width, height) = area.dim_in_pixel();
    let width = width.saturating_sub(spare);
    let (beside, stacked) = ((width / 2).min(height), width.min(height / 2));
    let side = beside.max(stacked);
    let (right, down) = if beside >= stacked { (side, 0) } else { (0, side) };
    let (left, top) = ((width - side - right) / 2, (height - side - down) / 2);
    let part = |x, y, width| area.clone().shrink((left + x, top + y), (width, side));
    [part(0, 0, side), part(right, down, side), part(right + side, down, spare)]
}

/// The largest square in the middle of `area`.
#[cfg(any(test, target_arch = "wasm32"))]
pub(super) fn square(area: &Area) -> Area {
    let (width, height) = area.dim_in_pixel();
    let side = width.min(height);
    area.clone().shrink(((width - side) / 2, (height - side) / 2), (side, side))
}

/// Names the chart that fills `area`, at the end of the row that its legend starts.
pub(super) fn heading(area: &Area, style: &Style, name: &str) -> Drawn {
    let text = style.text(style.ink, 1.15).pos(Pos::new(HPos::Right, VPos::Center));
    let right = area.dim_in_pixel().0.saturating_sub(style.em(1.0));
    Ok(area.draw_text(name, &text, (right as i32, style.em(0.9) as i32))?)
}
