//! The yardstick: the loop that one would write by hand for the noisy Stuart–Landau oscillator.
//!
//! Euler–Maruyama in scalar `f64` on one core. The Gaussian noise is the ziggurat method on rand's fastest
//! generator, and the loop stores nothing, so it is a lower bound on the cost of a plain simulation.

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

/// About a second's worth.
const TIMED_STEPS: u64 = 100_000_000;

/// Times one long path. Each step evaluates the drift once.
pub fn steps_per_second() -> f64 {
    let mut rng = SmallRng::seed_from_u64(1);
    let start = Instant::now();
    black_box(advance(black_box([1.0, 0.0]), TIMED_STEPS, &mut rng));
    TIMED_STEPS as f64 / start.elapsed().as_secs_f64()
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
