//! A state's phase response curve above the resonance of its susceptibility, and the reduced phase equation.

use std::f64::consts::{PI, TAU};

use plotters::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::axes::{self, Axis, Chart, between};
use super::style::{paint, px};
use super::{Area, Drawn, Figure, Illustration, PlotError, Style, stroke};
use crate::analysis::response::{Curve, Response, StateResponse};

/// The resonance is drawn over this many half-widths to each side, in so many pieces.
const HALF_WIDTHS: f64 = 8.0;
const PIECES: u32 = 400;
/// The opacities of the band of errors and of the wider one of the spread.
const ERROR_BAND: f64 = 0.3;
const SPREAD_BAND: f64 = 0.1;

/// What is shown of a response.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub(crate) enum ResponseView {
    /// One state's curve, with each kick as the run's arg Q and the advance for a unit of it.
    Curve {
        state: usize,
        kicks: Vec<[f64; 2]>,
        with_resonance: bool,
    },
    Reduced,
}

impl Response {
    /// A figure for each state, and one of the reduced phase equation.
    pub fn illustrations(&self) -> Vec<Illustration> {
        let figure = |view| Figure::Response { response: self.clone(), view };
        // The number keeps `v` and `V` apart where a file system would not.
        let curves = self.states.iter().enumerate().map(|(state, StateResponse { name, .. })| {
            let view = ResponseView::Curve { state, kicks: Vec::new(), with_resonance: true };
            Illustration::new(format!("response-{}-{name}", state + 1), figure(view))
                .seen_in(&json!({ "panel": "response", "kicked": state }))
        });
        let reduced = (!self.phases.is_empty()).then(|| {
            Illustration::new("reduced-phase", figure(ResponseView::Reduced))
                .seen_in(&json!({ "panel": "response", "kicked": -1 }))
        });
        curves.chain(reduced).collect()
    }
}

pub(super) fn draw(area: &Area, style: &Style, response: &Response, view: &ResponseView) -> Drawn {
    let ResponseView::Curve { state, kicks, with_resonance } = view else {
        let (upper, lower) = area.split_vertically(area.dim_in_pixel().1 / 2);
        plain(&upper, style, response, "drift", &response.drift)?;
        return plain(&lower, style, response, "diffusion", &response.diffusion);
    };
    let state = response.states.get(*state).ok_or(PlotError::Misfit)?;
    if response.phases.is_empty() {
        return resonance(area, style, response, state);
    }
    if !with_resonance {
        return phase_response(area, style, response, state, kicks);
    }
    let (upper, lower) = area.split_vertically(area.dim_in_pixel().1 * 3 / 5);
    phase_response(&upper, style, response, state, kicks)?;
    resonance(&lower, style, response, state)
}

/// The values against their phases, with the first again at the end.
fn closed(response: &Response, values: impl Iterator<Item = f64>) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = response.phases.iter().copied().zip(values).collect();
    points.extend(points.first().map(|first| (PI, first.1)));
    points
}

/// The edge of a band that reaches `widths` to each side of `values`.
fn band(response: &Response, values: &[f64], widths: &[f64]) -> Vec<(f64, f64)> {
    let edge =
        |side: f64| closed(response, values.iter().zip(widths).map(|(value, width)| value + side * width));
    edge(1.0).into_iter().chain(edge(-1.0).into_iter().rev()).collect()
}

fn curve(chart: &Chart, style: &Style, response: &Response, Curve { values, errors }: &Curve) -> Drawn {
    chart
        .plotting_area()
        .draw(&Polygon::new(band(response, values, errors), paint(style.accent).mix(ERROR_BAND)))?;
    stroke::solid(chart, style.line(style.accent), &[closed(response, values.iter().copied())])
}

fn phase_axis() -> Axis<'static> {
    Axis::new("phase", [-PI, PI])
}

fn plain(area: &Area, style: &Style, response: &Response, title: &str, shown: &Curve) -> Drawn {
    let heights = band(response, &shown.values, &shown.errors).into_iter().map(|point| point.1);
    let chart = axes::chart(area, style, &phase_axis(), &Axis::spanning(title, heights.chain([0.0])))?;
    curve(&chart, style, response, shown)
}

fn phase_response(
    area: &Area,
    style: &Style,
    response: &Response,
    state: &StateResponse,
    kicks: &[[f64; 2]],
) -> Drawn {
    let spread = band(response, &state.curve.values, &state.spread);
    let noiseless = closed(response, state.noiseless.iter().flatten().copied());
    let kicks: Vec<(f64, f64)> = kicks
        .iter()
        .map(|&[phase, advance]| ((phase - response.zero + PI).rem_euclid(TAU) - PI, advance))
        .collect();
    let heights = spread.iter().chain(&noiseless).chain(&kicks).map(|point| point.1);
    let title = format!("advance per {}", state.unit.as_deref().unwrap_or(&state.name));
    let mut chart = axes::chart(area, style, &phase_axis(), &Axis::spanning(&title, heights.chain([0.0])))?;
    chart.plotting_area().draw(&Polygon::new(spread, paint(style.accent).mix(SPREAD_BAND)))?;
    stroke::solid(&chart, paint(style.muted).stroke_width(px(0.5)), &[vec![(-PI, 0.0), (PI, 0.0)]])?;
    curve(&chart, style, response, &state.curve)?;
    stroke::dashed(&chart, style, style.line(style.ink), &[noiseless])?;
    axes::dots(
        &mut chart,
        2 * style.dot_radius(),
        kicks.iter().map(|&point| (point, paint(style.contrast).into())),
    )?;
    let entries = [
        Some((state.name.as_str(), style.accent)),
        state.noiseless.as_ref().map(|_| ("no noise", style.ink)),
        kicks.first().map(|_| ("kicks", style.contrast)),
    ];
    axes::legend(area, style, &entries.into_iter().flatten().collect::<Vec<_>>())
}

fn resonance(area: &Area, style: &Style, response: &Response, state: &StateResponse) -> Drawn {
    let (centre, reach) = (response.eigenvalue.im, HALF_WIDTHS * -response.eigenvalue.re);
    let x = Axis::new("angular frequency of the drive", [(centre - reach).max(0.0), centre + reach]);
    let frequencies = (0..=PIECES).map(|piece| between(x.range, f64::from(piece) / f64::from(PIECES)));
    let points: Vec<(f64, f64)> =
        frequencies.map(|at| (at, response.susceptibility_at(state, at).norm())).collect();
    let y = Axis::spanning("|χ|", points.iter().map(|point| point.1).chain([0.0]));
    stroke::solid(&axes::chart(area, style, &x, &y)?, style.line(style.accent), &[points])
}
