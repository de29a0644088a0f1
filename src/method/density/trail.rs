//! Long stationary paths, for what only very many points can show.

use num_complex::{Complex32, Complex64};
use rand::RngExt;

use super::tuning::{FORGETTING, MOST_HALVINGS, SHARP, SHARPENING, TRAIL_PATHS};
use crate::method::budget::Budget;
use crate::method::integrator::Integrator;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::stop::Stopped;

/// How many points a trail has, and how far apart.
#[derive(Clone, Copy, Debug)]
pub struct TrailPlan {
    slices: usize,
    gap: f64,
    /// How often the time step is halved, since that costs little.
    halvings: usize,
}

impl TrailPlan {
    /// About so many `points` at standard effort, so many `radians` of the mode apart. Where steps are dear, they lie closer.
    pub fn new(
        (points, radians): (usize, f64),
        eigenvalue: Complex64,
        integrator: &Integrator,
        budget: &Budget,
    ) -> Self {
        let points = budget.scaled(budget.scaled(points));
        let affordable = budget.simulation / (points * integrator.cost()) as f64 * integrator.step();
        let gap = (radians / eigenvalue.norm()).min(affordable);
        // The cost of steps that adapt cannot be foreseen.
        let spare = if integrator.stepping.scheme.adapts() { 0.0 } else { (affordable / gap).log2() };
        TrailPlan { slices: points.div_ceil(TRAIL_PATHS), gap, halvings: (spare as usize).min(MOST_HALVINGS) }
    }
}

#[derive(Clone)]
pub struct Trail {
    /// All the paths at the first time, then at the second, and so on.
    pub points: Cloud,
    /// The time before each.
    gaps: Vec<f64>,
}

impl Trail {
    /// The paths start from random ones of the `stationary` points.
    pub fn record(
        integrator: &Integrator,
        stationary: &Cloud,
        plan: TrailPlan,
        stream: Stream,
    ) -> Result<Self, Stopped> {
        let integrator = (0..plan.halvings).fold(integrator.clone(), |coarse, _| coarse.halved());
        let mut generator = stream.named("gaps").generator();
        let first = generator.random_range(0..stationary.len());
        let starts = stationary.points().cycle().skip(first).take(TRAIL_PATHS);
        let mut ensemble = Cloud::from_points(stationary.dimension(), starts);
        let mut points = Cloud::with_room(stationary.dimension(), plan.slices * TRAIL_PATHS);
        // Uneven gaps, so that the looks cannot keep time with an oscillation.
        let gaps: Vec<usize> = (0..plan.slices)
            .map(|_| integrator.steps_in(plan.gap * generator.random_range(0.5..1.5)))
            .collect();
        // A part at a time, since a recording holds its points twice.
        for (part, gaps) in gaps.chunks(32).enumerate() {
            let recording = integrator.record_normal(&ensemble, gaps, stream.at(part))?;
            recording.frames.iter().flat_map(Cloud::points).for_each(|point| points.push(point));
            ensemble = recording.last().clone();
        }
        Ok(Trail { points, gaps: gaps.iter().map(|&steps| steps as f64 * integrator.step()).collect() })
    }

    /// Gives each point the fine detail that a step far longer than 1 / `fast_rate` gets wrong, by a few steps of
    /// each shorter size. The points then no longer lie on paths.
    pub fn sharpened(
        mut self,
        integrator: &Integrator,
        fast_rate: f64,
        stream: Stream,
    ) -> Result<Self, Stopped> {
        let (mut step, mut level) = (integrator.step(), 0);
        while integrator.stepping.scheme.adapts() && step * fast_rate > SHARP {
            (step, level) = (step / SHARPENING.0, level + 1);
            let mut recording =
                integrator.with_step(step).record_normal(&self.points, &[SHARPENING.1], stream.at(level))?;
            self.points = recording.frames.remove(0);
        }
        Ok(self)
    }

    /// The points in an order in which those near each other are far apart in time.
    pub fn interleaved(&self) -> impl Iterator<Item = &[f32]> {
        let (slices, stride) = (self.gaps.len(), self.gaps.len().isqrt());
        let order = (0..stride).flat_map(move |first| (first..slices).step_by(stride));
        order.flat_map(|slice| self.points.points().skip(slice * TRAIL_PATHS).take(TRAIL_PATHS))
    }

    /// The rate at which [`Trail::past_means`] forget.
    pub fn forgetting(eigenvalue: Complex64) -> f64 {
        FORGETTING * eigenvalue.norm() - eigenvalue.re
    }

    /// At each point, a mean of e^(−λt) h(X₋ₜ) over its path's past, given h at each point.
    ///
    /// Given the point, its expectation is h itself if h is P / P0. Any other mode in h is shrunk by
    /// κ / (κ + λ − its eigenvalue), for the rate of forgetting κ.
    pub fn past_means(&self, values: &[Complex32], eigenvalue: Complex64) -> Vec<Complex32> {
        let mut means = values[..TRAIL_PATHS].to_vec();
        for (slice, gap) in self.gaps[1..].iter().enumerate() {
            let (turn, kept) =
                ((-eigenvalue * gap).exp(), (-Trail::forgetting(eigenvalue) * gap).exp() as f32);
            let turn = Complex32::new(turn.re as f32, turn.im as f32);
            for index in slice * TRAIL_PATHS..(slice + 1) * TRAIL_PATHS {
                means.push(turn * (values[index] * (1.0 - kept) + means[index] * kept));
            }
        }
        means
    }
}
