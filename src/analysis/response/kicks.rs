//! Q's derivatives from real kicks.
//!
//! A network is trained where the paths go, so its slope across a thin sheet of them can be far off. But
//! Q(x) = e^(−λτ) E[Q(X_τ) | X_0 = x], and paths that start off the sheet have returned to it by then. So each point
//! is kicked both ways, all its copies get the same noise, and Q is read where they end.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::experiment::Experiment;
use super::tuning::{FIRST_LAG, KICK, KICK_DECAY_TIMES, RELATIVE_KICK, SMALLEST_KICKS};
use crate::model::Boundary;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::simd::{BLOCK, LANES};
use crate::numeric::stop::Stopped;
use crate::solution::Derivatives;

/// The copies that share a noise are the point itself and two for each direction. A block holds this many.
const MOST_COPIES: usize = BLOCK / LANES;
const DIRECTIONS: usize = (MOST_COPIES - 1) / 2;

fn copies(directions: &[Vec<f64>]) -> usize {
    (2 * directions.len() + 1).next_power_of_two()
}

impl Experiment<'_> {
    /// The paths that leave each kicked point.
    pub fn copies(&self) -> usize {
        self.directions.vectors.chunks(DIRECTIONS).map(copies).sum()
    }

    /// The time for which kicked paths run.
    pub fn kick_lag(&self) -> f64 {
        (PI / self.eigenvalue.im).min(KICK_DECAY_TIMES / -self.eigenvalue.re)
    }

    /// What a short lag adds to the `network`'s derivatives at `points`, and what the whole lag adds to that.
    pub fn corrections(
        &self,
        points: &Cloud,
        network: &Derivatives,
        stream: Stream,
    ) -> Result<[Derivatives; 2], Stopped> {
        let first = self.integrator.steps_in(FIRST_LAG * self.kick_lag());
        let ages = [first, self.integrator.steps_in(self.kick_lag()).max(2 * first)];
        let (mut corrections, vectors) = ([network.clone(), network.clone()], &self.directions.vectors);
        for (batch, vectors) in vectors.chunks(DIRECTIONS).enumerate() {
            let sizes: Vec<Vec<f64>> = vectors
                .iter()
                .map(|vector| points.points().map(|at| self.kick_size(at, vector)).collect())
                .collect();
            let mut starts = vec![points.clone(); copies(vectors)];
            for ((pair, vector), sizes) in starts[1..].chunks_mut(2).zip(vectors).zip(&sizes) {
                pair.clone_from_slice(&[1.0, -1.0].map(|side| self.kicked(points, vector, sizes, side)));
            }
            let ends = self.integrator.in_step(&starts, &[ages[0], ages[1] - ages[0]], stream.at(batch))?;
            let q = [0, 1].map(|lag| {
                let factor = (-self.eigenvalue * ages[lag] as f64 * self.integrator.step()).exp();
                let at = |ends: &Cloud| self.q(ends).into_iter().map(|q| q * factor).collect();
                ends[lag].iter().map(at).collect::<Vec<Vec<Complex64>>>()
            });
            for (own, sizes) in sizes.iter().enumerate() {
                let direction = batch * DIRECTIONS + own;
                for (point, &size) in sizes.iter().enumerate() {
                    let mut before = [network.slopes[direction][point], network.curvatures[direction][point]];
                    for (q, corrections) in q.iter().zip(&mut corrections) {
                        let [centre, up, down] = [0, 2 * own + 1, 2 * own + 2].map(|copy| q[copy][point]);
                        let found = [(up - down) / (2.0 * size), (up + down - 2.0 * centre) / (size * size)];
                        let is_sound =
                            |order: usize| size >= SMALLEST_KICKS[order] && found[order].is_finite();
                        let after =
                            [0, 1].map(|order| if is_sound(order) { found[order] } else { before[order] });
                        corrections.slopes[direction][point] = after[0] - before[0];
                        corrections.curvatures[direction][point] = after[1] - before[1];
                        before = after;
                    }
                }
            }
        }
        Ok(corrections)
    }

    /// The kick along `vector` that crosses no wall, and is small beside a state that keeps its sign.
    fn kick_size(&self, point: &[f32], vector: &[f64]) -> f64 {
        let limit = |(axis, &value): (usize, &f32)| {
            let value = f64::from(value);
            let room = match self.model().states[axis].ends(Boundary::Reflecting) {
                Some([low, high]) => (value - low).min(high - value),
                None if self.keeps_sign[axis] => RELATIVE_KICK * value.abs(),
                None => f64::INFINITY,
            };
            room / (vector[axis] * self.directions.scales[axis]).abs()
        };
        point.iter().enumerate().map(limit).fold(KICK, f64::min)
    }

    fn kicked(&self, points: &Cloud, vector: &[f64], sizes: &[f64], side: f64) -> Cloud {
        let moved = points.points().zip(sizes).flat_map(|(point, size)| {
            let steps = vector
                .iter()
                .zip(&self.directions.scales)
                .map(move |(along, scale)| side * size * along * scale);
            point.iter().zip(steps).map(|(value, step)| value + step as f32)
        });
        Cloud::new(points.dimension(), moved.collect())
    }
}
