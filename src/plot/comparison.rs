//! Step 4's values of Q, beside the network's.

use num_complex::Complex64;

use super::axes::{self, Axis};
use super::tint::{Tint, q_at, reach};
use super::{Area, Drawn, PlotError, Style, pair, scatter};
use crate::model::State;
use crate::solution::{Estimates, Fields};

/// Step 4's values in the network's scale and phase, and the network's at the same points.
pub(crate) struct Comparison {
    estimated: Vec<Complex64>,
    learned: Vec<Complex64>,
}

impl Comparison {
    pub fn new(estimates: &Estimates, fields: &Fields) -> Result<Self, PlotError> {
        let (estimated, learned) = (scatter::complex(estimates), q_at(fields, &estimates.points)?);
        let overlap: Complex64 = estimated.iter().zip(&learned).map(|(a, b)| a.conj() * b).sum();
        let factor = Complex64::from_polar((power(&learned) / power(&estimated)).sqrt(), overlap.arg());
        Ok(Comparison { estimated: estimated.iter().map(|value| value * factor).collect(), learned })
    }

    /// The root mean square of their difference, over that of the network.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn difference(&self) -> f64 {
        let squares: f64 = self.estimated.iter().zip(&self.learned).map(|(a, b)| (a - b).norm_sqr()).sum();
        (squares / power(&self.learned)).sqrt()
    }
}

fn power(values: &[Complex64]) -> f64 {
    values.iter().map(Complex64::norm_sqr).sum()
}

/// The place of the network stays empty until there is one.
pub(super) fn draw(
    area: &Area,
    style: &Style,
    states: &[State],
    estimates: &Estimates,
    fields: Option<&Fields>,
    oscillates: bool,
) -> Drawn {
    let comparison = fields.map(|fields| Comparison::new(estimates, fields)).transpose()?;
    let estimated =
        comparison.as_ref().map_or_else(|| scatter::complex(estimates), |both| both.estimated.clone());
    let (points, tint) = (&estimates.points, Tint::new(oscillates, reach(&estimated)));
    let [first, second, strip] = pair::squares(area, style.em(axes::COLOUR_BAR));

    let heights = scatter::heights(&estimated);
    scatter::values(&first, style, states, (points, &estimated), &heights, &tint)?;
    pair::heading(&first, style, "Least squares")?;
    if let Some((fields, comparison)) = fields.zip(comparison) {
        if let [x, y] = states {
            let chart = axes::chart(&second, style, &Axis::of_state(x), &Axis::of_state(y))?;
            tint.wash(&chart, style, &|nodes| q_at(fields, &nodes))?;
        } else {
            scatter::values(&second, style, states, (points, &comparison.learned), &heights, &tint)?;
        }
        pair::heading(&second, style, "Network")?;
    }
    if states.len() > 1 { axes::colour_bar(&strip, style, tint.title(), &tint.map) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::particles::tests::RUN;

    #[test]
    fn the_difference_ignores_scale_and_phase() {
        let points: Vec<_> = (0..60).map(|k| Complex64::from_polar(0.4, f64::from(k))).collect();
        let difference = |noise: f64| {
            // The sink's Q is a multiple of x − iy.
            let value = |(index, point): (i32, &Complex64)| {
                point.conj() * Complex64::new(-2.0, 5.0) * (1.0 + noise * (-1.0_f64).powi(index))
            };
            let estimates = Estimates {
                points: points.iter().map(|point| vec![point.re, point.im]).collect(),
                q: (0..).zip(&points).map(value).map(|q| [q.re, q.im]).collect(),
            };
            Comparison::new(&estimates, &RUN.fields).unwrap().difference()
        };
        assert!(difference(0.0) < 0.01, "{}", difference(0.0));
        assert!((difference(0.1) - 0.1).abs() < 0.01, "{}", difference(0.1));
    }
}
