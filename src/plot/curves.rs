//! Curves: the decaying signals with their fits, and the losses.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axes::{self, Axis};
use super::style::{Rgb, paint, px};
use super::{Area, Drawn, Style};
use crate::numeric::order::sort_by;
use crate::solution::{Decay, Decays, Function, Loss};

/// Room for a fit that peaks between two slices, as a share of the measured range.
const OVERSHOOT: f64 = 0.06;

/// Each signal is scaled to a largest modulus of one, because their units differ.
pub(super) fn signals(square: &Area, style: &Style, decays: &Decays) -> Drawn {
    let axis = |title| Axis::spanning(title, [-1.0, 1.0]);
    let mut chart = axes::chart(square, style, &axis("real part"), &axis("imaginary part"))?;
    // The two nearly coincide, so the dots underneath are the larger.
    for (decay, colour, weight) in [(&decays.forward, style.contrast, 2), (&decays.backward, style.accent, 1)]
    {
        let size = decay.values.iter().map(|[re, im]| re.hypot(*im)).fold(0.0, f64::max);
        let points = || decay.values.iter().map(|[re, im]| (re / size, im / size));
        let stroke = paint(colour).mix(0.4).stroke_width(px(0.6 * style.line_width));
        axes::line(&mut chart, stroke, points())?;
        axes::dots(
            &mut chart,
            weight * style.dot_radius(),
            points().map(|point| (point, paint(colour).into())),
        )?;
    }
    axes::legend(square, style, &[("forward", style.contrast), ("backward", style.accent)])
}

pub(super) fn decays(area: &Area, style: &Style, decays: &Decays) -> Drawn {
    let (upper, lower) = area.split_vertically(area.dim_in_pixel().1 / 2);
    decay(&upper, style, &decays.forward, "forward", style.contrast)?;
    decay(&lower, style, &decays.backward, "backward", style.accent)
}

pub(super) fn decay(area: &Area, style: &Style, decay: &Decay, name: &str, colour: Rgb) -> Drawn {
    let measured = || decay.times.iter().zip(&decay.values).map(|(&time, value)| (time, value[0]));
    let fitted = || decay.fitted.iter().map(|&[time, value]| (time, value));
    let mut x = Axis::spanning("time", decay.times.iter().copied());
    x.range[0] = 0.0;
    // The axis ignores the fit, so that it stays still while the window moves.
    let [low, high] = Axis::spanning(name, measured().map(|point| point.1)).range;
    let y = Axis::new(name, [low - OVERSHOOT * (high - low), high + OVERSHOOT * (high - low)]);
    let mut chart = axes::chart(area, style, &x, &y)?;
    let corners = [(decay.window[0], y.range[1]), (decay.window[1], y.range[0])];
    chart.plotting_area().draw(&Rectangle::new(corners, paint(colour).mix(0.1).filled()))?;
    axes::line(&mut chart, style.line(colour), fitted())?;
    let dots = measured().map(|point| (point, paint(style.ink).mix(0.75)));
    axes::dots(&mut chart, style.dot_radius(), dots)?;
    axes::legend(area, style, &[("measured", style.ink), ("fit", colour)])
}

/// The networks stand side by side, each with its own count of iterations added to those before.
pub(super) fn losses(area: &Area, style: &Style, losses: &[Loss]) -> Drawn {
    // Networks that train at the same time report in turns.
    let mut sorted = losses.to_vec();
    let key = |loss: &Loss| (loss.function as u8, loss.mode, loss.iteration);
    sort_by(&mut sorted, |a, b| key(a).cmp(&key(b)));
    let mut end = 0.0;
    let mut networks = Vec::new();
    for network in sorted.chunk_by(|a, b| (a.function, a.mode) == (b.function, b.mode)) {
        networks.push((end, network));
        end += network[network.len() - 1].iteration as f64;
    }
    let exponents = losses.iter().flat_map(|loss| [loss.operator.log10(), loss.data.log10()]);
    let mut chart = axes::chart(
        area,
        style,
        &Axis::new("iteration", [0.0, end.max(1.0)]),
        &Axis::spanning("log10 of the mean square", exponents),
    )?;
    let top = chart.y_range().end;
    for (start, network) in networks {
        let term = |pick: fn(&Loss) -> f64| {
            network.iter().map(move |loss| (start + loss.iteration as f64, pick(loss).log10()))
        };
        axes::line(&mut chart, style.line(style.contrast), term(|loss| loss.data))?;
        axes::line(&mut chart, style.line(style.accent), term(|loss| loss.operator))?;
        let name = match network[0].function {
            Function::Q => "Q",
            Function::P0 => "P₀",
            Function::P => "P",
            Function::Isostable => "Σ",
        };
        let middle = start + 0.5 * network[network.len() - 1].iteration as f64;
        let text = style.text(style.ink, 1.15).pos(Pos::new(HPos::Center, VPos::Top));
        chart.plotting_area().draw(&Text::new(name, (middle, top), text))?;
    }
    axes::legend(area, style, &[("operator", style.accent), ("data", style.contrast)])
}
