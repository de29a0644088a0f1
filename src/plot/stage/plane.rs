//! The plane of Q's own values, or Q against time where nothing oscillates.

use num_complex::Complex64;
use plotters::prelude::*;

use crate::analysis::particles::Forecast;
use crate::plot::axes::{self, Axis};
use crate::plot::style::{paint, px};
use crate::plot::tint::Tint;
use crate::plot::{Area, Drawn, Style, pair, stroke};

/// The colours are pale, so that the particles stand out in either theme.
const OPACITY: f64 = 0.22;
/// Room around the values of Q.
const MARGIN: f64 = 1.15;
const CURVE_POINTS: usize = 1600;

pub(super) fn draw(area: &Area, style: &Style, forecast: &Forecast) -> Drawn {
    let Forecast { since, origin, eigenvalue, horizon, reach } = *forecast;
    let (oscillates, farthest) = (eigenvalue.im != 0.0, MARGIN * reach.max(origin.norm()));
    let mut tint = Tint::new(oscillates, reach);
    tint.opacity = OPACITY;
    let of_q = |title| Axis::new(title, [-farthest, farthest]);
    let (area, [x, y]) = match oscillates {
        true => (pair::square(area), [of_q("Re Q"), of_q("Im Q")]),
        false => (area.clone(), [Axis::new("time", [since, since + horizon]), of_q("Q")]),
    };
    let chart = axes::chart(&area, style, &x, &y)?;
    let value = |node: &Vec<f64>| if oscillates { Complex64::new(node[0], node[1]) } else { node[1].into() };
    tint.wash(&chart, style, &|nodes| Ok(nodes.iter().map(value).collect()))?;
    let predicted = (0..=CURVE_POINTS).map(|index| {
        let time = since + horizon * index as f64 / CURVE_POINTS as f64;
        let q = forecast.at(time);
        if oscillates { (q.re, q.im) } else { (time, q.re) }
    });
    let thin = paint(style.muted).mix(0.8).stroke_width(px(0.4 * style.line_width));
    stroke::solid(&chart, thin, &[predicted.collect()])?;
    axes::legend(&area, style, &[("mean of Q", style.ink), ("predicted", style.muted)])
}
