//! The yardsticks: the loops that one would write by hand for two of the models.
//!
//! Euler–Maruyama in scalar `f64` on one core. The Gaussian noise is the ziggurat method on rand's fastest
//! generator, and a loop stores nothing, so it is a lower bound on the cost of a plain simulation.

use std::hint::black_box;
use std::time::Instant;

use rand::rngs::SmallRng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// The parameters of `models/stuart-landau.sde`.
const OMEGA: f64 = 2.0;
const DIFFUSION: f64 = 0.09473;

/// Any stable step costs the same.
const TIME_STEP: f64 = 1e-3;

/// Steps a second on `models/stuart-landau.sde`. Each step evaluates the drift once.
pub fn stuart_landau() -> f64 {
    rate(advance, [1.0, 0.0], 100_000_000)
}

/// Steps a second on `models/morris-lecar.sde`.
pub fn morris_lecar() -> f64 {
    rate(advance_neuron, [30.0, 0.4], 15_000_000)
}

/// Times one path. `steps` should be about a second's worth.
fn rate(advance: impl Fn([f64; 2], u64, &mut SmallRng) -> [f64; 2], from: [f64; 2], steps: u64) -> f64 {
    let mut rng = SmallRng::seed_from_u64(1);
    let start = Instant::now();
    black_box(advance(black_box(from), steps, &mut rng));
    steps as f64 / start.elapsed().as_secs_f64()
}

fn advance_neuron([mut v, mut n]: [f64; 2], steps: u64, rng: &mut SmallRng) -> [f64; 2] {
    let noise = (2.0 * 15.0 * TIME_STEP).sqrt();
    for _ in 0..steps {
        let calcium = (1.0 + ((v + 1.2) / 18.0).tanh()) / 2.0;
        let rate = 0.04 * ((v - 2.0) / 60.0).cosh();
        let beta = rate / (1.0 + ((v - 2.0) / 15.0).exp());
        let (opening, closing) = ((rate - beta) * (1.0 - n), beta * n);
        let current = 180.0 - 2.0 * (v + 60.0) - 8.0 * n * (v + 84.0) - 4.4 * calcium * (v - 120.0);
        v += current * TIME_STEP + noise * rng.sample::<f64, _>(StandardNormal);
        n += 20.0 * (opening - closing) * TIME_STEP
            + 0.3 * ((opening + closing) * TIME_STEP).sqrt() * rng.sample::<f64, _>(StandardNormal);
        n = 1.0 - (1.0 - n.abs()).abs();
    }
    [v, n]
}

fn advance([mut x, mut y]: [f64; 2], steps: u64, rng: &mut SmallRng) -> [f64; 2] {
    let noise = (2.0 * DIFFUSION * TIME_STEP).sqrt();
    for _ in 0..steps {
        let gain = -4.0 * (x * x + y * y - 1.0);
        let (drift_x, drift_y) = (gain * x + OMEGA * y, gain * y - OMEGA * x);
        x += drift_x * TIME_STEP + noise * rng.sample::<f64, _>(StandardNormal);
        y += drift_y * TIME_STEP + noise * rng.sample::<f64, _>(StandardNormal);
    }
    [x, y]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The neuron fires at the frequency of λ1 in `tests/reference/morris-lecar.json`.
    #[test]
    fn the_loop_simulates_morris_lecar() {
        let (samples, steps_between) = (20_000, 100);
        let mut rng = SmallRng::seed_from_u64(1);
        let (mut state, mut spikes, mut armed) = ([30.0, 0.4], 0.0, false);
        for _ in 0..samples {
            state = advance_neuron(state, steps_between, &mut rng);
            if armed && state[0] > 10.0 {
                (spikes, armed) = (spikes + 1.0, false);
            }
            armed |= state[0] < -15.0;
        }
        let frequency = std::f64::consts::TAU * spikes / ((samples * steps_between) as f64 * TIME_STEP);
        assert!((frequency / 1.9518 - 1.0).abs() < 0.03, "{frequency}");
    }

    /// P0 ∝ exp(−(r² − 1)² / D), so r² has mean 1 and variance D/2; the angle falls at the mean rate ω.
    #[test]
    fn the_loop_simulates_stuart_landau() {
        let (samples, steps_between) = (40_000, 200);
        let mut rng = SmallRng::seed_from_u64(1);
        let mut state = [1.0, 0.0];
        let (mut mean, mut variance, mut rotation) = (0.0, 0.0, 0.0);
        let weight = 1.0 / f64::from(samples);
        for _ in 0..samples {
            let [x0, y0] = state;
            state = advance(state, steps_between, &mut rng);
            let [x, y] = state;
            mean += weight * (x * x + y * y);
            variance += weight * (x * x + y * y - 1.0).powi(2);
            rotation +=
                weight * (x0 * y - y0 * x).atan2(x0 * x + y0 * y) / (steps_between as f64 * TIME_STEP);
        }
        assert!((mean - 1.0).abs() < 0.01, "{mean}");
        assert!((variance / (DIFFUSION / 2.0) - 1.0).abs() < 0.04, "{variance}");
        assert!((rotation / -OMEGA - 1.0).abs() < 0.01, "{rotation}");
    }
}
