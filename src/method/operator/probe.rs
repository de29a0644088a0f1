//! An operator at given points, by derivatives or along short paths.

use num_complex::Complex64;

use super::tuning::{LAG_COST, LAG_DECAY, LAG_RADIANS, SHORTEST_LAG_SHARE};
use super::{Kind, Operator, Rows};
use crate::method::budget::Budget;
use crate::method::integrator::{BRANCHES, Integrator};
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::simd::LANES;
use crate::numeric::stop::Stopped;
use crate::solution::network::Network;

pub struct Probe {
    pub interior: Rows,
    /// The points next to a wall, with their depths in its layer, and their rows.
    near: Vec<(usize, f64)>,
    pub walls: Rows,
    /// The operator's unit of time is one over this.
    rate: f64,
}

impl Probe {
    /// By derivatives.
    pub fn new(operator: &Operator, points: &Cloud) -> Self {
        let (near, walls) = operator.walls(points);
        Probe { interior: operator.interior(points), near, walls, rate: operator.rate }
    }

    /// The same points for h, given those for log P0 and its network.
    pub fn reversed(self, log_density: &Network) -> Self {
        Probe {
            interior: self.interior.reversed(log_density),
            walls: self.walls.reversed(log_density),
            ..self
        }
    }

    /// The function and its residual, walls included, in the model's time.
    pub fn evaluate(&self, network: &Network, eigenvalue: Complex64) -> (Vec<Complex64>, Vec<Complex64>) {
        let (values, mut residuals) = self.interior.evaluate(network, eigenvalue / self.rate);
        residuals.iter_mut().for_each(|residual| *residual *= self.rate);
        self.fluxes(network).for_each(|(index, flux)| residuals[index] += flux);
        (values, residuals)
    }

    /// The walls' part of the residual, at the points that have one.
    pub fn fluxes(&self, network: &Network) -> impl Iterator<Item = (usize, Complex64)> {
        // The flux counts as often as paths are at the wall itself. This weight extrapolates their density to it.
        let weighted = |(&(index, depth), flux): (&(usize, f64), Complex64)| {
            (index, flux * (4.0 - 6.0 * depth) * self.rate)
        };
        self.near.iter().zip(self.walls.evaluate(network, Complex64::ZERO).1).map(weighted)
    }
}

/// Q's equation, in the form that suits the model.
///
/// Where some states move far faster than the mode, they multiply the network's smallest errors in L†Q − λQ, and no
/// stationary point may fall within a jump. E[Q(X_τ)] = e^(λτ) Q is the same equation, and has neither fault. In
/// return it carries the noise of the paths and the bias of their time step.
#[derive(Clone, Copy)]
pub struct BackwardEquation<'a> {
    pub operator: &'a Operator,
    /// The mean τ, or 0 for the form with derivatives.
    pub lag: f64,
}

impl BackwardEquation<'_> {
    /// A good τ for a mode with this eigenvalue. It is shorter where paths are dear.
    pub fn usual_lag(eigenvalue: Complex64, integrator: &Integrator, budget: &Budget) -> f64 {
        let lag = (LAG_RADIANS / eigenvalue.norm()).min(LAG_DECAY / eigenvalue.re.abs());
        lag * (LAG_COST * budget.simulation / integrator.cost_of(lag)).clamp(SHORTEST_LAG_SHARE, 1.0)
    }

    pub fn probe(&self, points: &Cloud, integrator: &Integrator, stream: Stream) -> Result<Probe, Stopped> {
        let operator = self.operator;
        if self.lag == 0.0 {
            return Ok(Probe::new(operator, points));
        }
        let branches = integrator.branch(points, self.lag, integrator.step(), stream)?;
        let channels: Vec<&Cloud> = [points].into_iter().chain(&branches.ends).collect();
        let mut interior = Rows::new(Kind::Lagged, 1 + BRANCHES, &operator.values, &channels);
        for (group, lag) in interior.groups.iter_mut().zip(branches.lags.iter().step_by(LANES)) {
            group.lag = lag * operator.rate;
        }
        // The paths themselves are reflected.
        Ok(Probe { interior, ..Probe::new(operator, &Cloud::empty(points.dimension())) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::method::integrator::{Simulator, Stepping};
    use crate::model::Model;
    use crate::numeric::stop::Stop;
    use crate::solution::{Effort, Scheme};

    #[test]
    fn dear_steps_shorten_the_lag_but_only_so_far() {
        let (model, stop) = (Model::parse("dx = -x dt + dW").unwrap(), Stop::default());
        let (budget, eigenvalue) =
            (Budget::of(Effort::Standard), Complex64::new(-0.1, std::f64::consts::TAU));
        for (step, exact) in [(0.0125, 0.2), (1e-7, 0.04)] {
            let integrator =
                Simulator::new(&model, &stop).integrator(Stepping::new(Scheme::RungeKutta, step));
            let found = BackwardEquation::usual_lag(eigenvalue, &integrator, &budget);
            assert!((found / exact - 1.0).abs() < 0.1, "{found} is not {exact}");
        }
    }
}
