//! Clouds of points: where the run samples, and what least squares found there.

use num_complex::Complex64;
use plotters::prelude::*;

use super::axes::{self, Axis};
use super::style::paint;
use super::tint::Tint;
use super::{Area, Drawn, PlotError, Style};
use crate::model::State;
use crate::solution::{Estimates, Points};

/// Bars in the histogram of a one-state model's points.
const BINS: usize = 40;

/// The first two coordinates.
fn project(point: &[f64]) -> (f64, f64) {
    let coordinate = |axis| point.get(axis).copied().unwrap_or(f64::NAN);
    (coordinate(0), coordinate(1))
}

pub(super) fn points(area: &Area, style: &Style, points: &Points) -> Drawn {
    let clouds = [(&points.reference, style.contrast), (&points.training, style.accent)];
    let legend = [("training", style.accent), ("reference", style.contrast)];
    match points.states.as_slice() {
        [] => Err(PlotError::Absent),
        [x] => {
            let x = Axis::of_state(x);
            let outlines = clouds.map(|(cloud, colour)| (histogram(cloud, x.range), colour));
            let heights = outlines.iter().flat_map(|(outline, _)| outline).map(|corner| corner.1);
            let mut chart = axes::chart(area, style, &x, &Axis::spanning("points", heights.chain([0.0])))?;
            for (outline, colour) in outlines {
                axes::line(&mut chart, style.line(colour), outline)?;
            }
            axes::legend(area, style, &legend)
        }
        [x, y, ..] => {
            let (square, _) = axes::square(area, style);
            let mut chart = axes::chart(&square, style, &Axis::of_state(x), &Axis::of_state(y))?;
            for (cloud, colour) in clouds {
                let dots = cloud.iter().map(|point| (project(point), paint(colour).mix(0.7)));
                axes::dots(&mut chart, style.dot_radius() * 2 / 3, dots)?;
            }
            axes::legend(&square, style, &legend)
        }
    }
}

/// The outline of a histogram of the first coordinate.
fn histogram(cloud: &[Vec<f64>], [low, high]: [f64; 2]) -> Vec<(f64, f64)> {
    let edge = |bin: usize| low + (high - low) * bin as f64 / BINS as f64;
    let bar = |bin| {
        let span = edge(bin)..edge(bin + 1);
        let count = cloud.iter().filter(|point| span.contains(&project(point).0)).count() as f64;
        [(span.start, count), (span.end, count)]
    };
    (0..BINS).flat_map(bar).collect()
}

pub(super) fn complex(estimates: &Estimates) -> Vec<Complex64> {
    estimates.q.iter().map(|&[re, im]| Complex64::new(re, im)).collect()
}

/// An axis for both parts of `q`.
pub(super) fn heights(q: &[Complex64]) -> Axis<'static> {
    Axis::spanning("Q", q.iter().flat_map(|q| [q.re, q.im]))
}

#[cfg(any(test, target_arch = "wasm32"))]
pub(super) fn estimates(area: &Area, style: &Style, estimates: &Estimates, states: &[State]) -> Drawn {
    let (q, tint) = (complex(estimates), Tint::phase());
    let draw = |area| values(area, style, states, (&estimates.points, &q), &heights(&q), &tint);
    if states.len() < 2 {
        return draw(area);
    }
    let (square, strip) = axes::square(area, style);
    draw(&square)?;
    axes::colour_bar(&strip, style, tint.title(), &tint.map)
}

/// Q at some points: its two parts on the axis `heights` for one state, and else its `tint`.
pub(super) fn values(
    area: &Area,
    style: &Style,
    states: &[State],
    (points, q): (&[Vec<f64>], &[Complex64]),
    heights: &Axis,
    tint: &Tint,
) -> Drawn {
    let pairs = || points.iter().zip(q.iter().copied());
    match states {
        [] => Err(PlotError::Absent),
        [x] => {
            let mut chart = axes::chart(area, style, &Axis::of_state(x), heights)?;
            for (part, colour) in [(1, style.contrast), (0, style.accent)] {
                let dots =
                    pairs().map(|(at, q)| ((project(at).0, [q.re, q.im][part]), paint(colour).mix(0.7)));
                axes::dots(&mut chart, style.dot_radius(), dots)?;
            }
            axes::legend(area, style, &[("Re", style.accent), ("Im", style.contrast)])
        }
        [x, y, ..] => {
            let mut chart = axes::chart(area, style, &Axis::of_state(x), &Axis::of_state(y))?;
            tint.dots(&mut chart, style.dot_radius() * 3 / 2, &mut pairs())
        }
    }
}
