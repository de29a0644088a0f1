//! The phase response of a cycle without noise: the periodic solution of Z' = −JᵀZ with Z·f = 1.

use nalgebra::DMatrix;

use super::Orbit;
use super::flow::{Flow, Place};
use crate::numeric::statistics::quantiles;

/// Laps backwards in time. Each shrinks the error by the cycle's largest Floquet multiplier below 1.
const MOST_LAPS: usize = 200;
const CONVERGED: f64 = 1e-4;

/// At each point of the `cycle`, the time that a unit kick to each state gains.
pub fn phase_response(flow: &mut Flow, cycle: &Orbit) -> Option<Vec<Vec<f64>>> {
    let places: Vec<Place> = cycle.points.iter().map(|point| flow.place(point)).collect();
    let drifts: Vec<Place> = places.iter().map(|place| flow.drift(place)).collect();
    let slopes: Vec<DMatrix<f64>> = places.iter().map(|place| flow.jacobian(place).transpose()).collect();
    let step = |at: usize| {
        propagator((&slopes[at] + &slopes[at + 1]) * ((cycle.times[at + 1] - cycle.times[at]) / 2.0))
    };
    let steps: Vec<DMatrix<f64>> = (0..places.len() - 1).map(step).collect::<Option<_>>()?;
    let mut response: Vec<Place> = drifts.iter().map(|drift| drift / drift.norm_squared()).collect();
    for _ in 0..MOST_LAPS {
        let before = response[0].clone();
        response[steps.len()] = before.clone();
        for at in (0..steps.len()).rev() {
            response[at] = &steps[at] * &response[at + 1];
        }
        // Errors of the steps would add up over the laps.
        let [product] = quantiles(response.iter().zip(&drifts).map(|(own, drift)| own.dot(drift)), [0.5]);
        response.iter_mut().for_each(|own| *own /= product);
        if (&response[0] - &before).norm() < CONVERGED * before.norm() {
            break;
        }
    }
    let unscaled =
        |own: &Place| own.iter().enumerate().map(|(axis, share)| share / flow.side(axis).1).collect();
    response.iter().all(|own| own.norm().is_finite()).then(|| response.iter().map(unscaled).collect())
}

/// e^A by a Padé approximation of third order, which damps stiff modes as the exponential does.
fn propagator(a: DMatrix<f64>) -> Option<DMatrix<f64>> {
    let one = DMatrix::identity(a.nrows(), a.nrows());
    (&one - &a * (2.0 / 3.0) + &a * &a / 6.0).lu().solve(&(&one + &a / 3.0))
}
