//! The mean of an observable over the paths from each training point.

use num_complex::{Complex32, Complex64};
use rayon::prelude::*;

use super::{GROUPS, Measured, Slices, widen};
use crate::method::integrator::{Integrator, Pairing};
use crate::model::tape::Tape;
use crate::numeric::cloud::Cloud;
use crate::numeric::random::Stream;
use crate::numeric::simd::{BLOCK, LANES, Lanes, total};
use crate::numeric::stop::Stopped;

/// Blocks of paths simulated between two reports of progress.
const BLOCKS_PER_REPORT: usize = 128;

pub struct Backward<'a> {
    pub points: &'a Cloud,
    /// The points from this one on are not stationary, and may need shorter steps at first.
    pub first_uniform: usize,
    /// Each point's weight in the time courses.
    pub weights: &'a [Complex64],
    /// The real and the imaginary part of the observable.
    pub observable: &'a Tape,
    /// From each point: a value that [`Backward::round_paths`] returns.
    pub paths: usize,
    pub slices: Slices,
}

impl Backward<'_> {
    /// The next number of paths that makes whole antithetic pairs, and divides or fills whole blocks.
    pub fn round_paths(paths: usize) -> usize {
        if paths <= BLOCK { paths.next_power_of_two().max(2 * LANES) } else { paths.next_multiple_of(BLOCK) }
    }

    pub fn simulate(
        &self,
        integrator: &Integrator,
        stream: Stream,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Measured, Stopped> {
        let mut values = vec![vec![Complex32::ZERO; self.points.len()]; self.slices.count];
        let (mut lost, order) = (0, integrator.block_order(self.points, self.first_uniform));
        let blocks = (self.points.len() * self.paths).div_ceil(BLOCK);
        for first in (0..blocks).step_by(BLOCKS_PER_REPORT) {
            let batch = first..(first + BLOCKS_PER_REPORT).min(blocks);
            let run = |block: usize| self.run_block(integrator, &order, block, stream.at(block));
            let sums: Vec<_> =
                batch.clone().into_par_iter().with_max_len(1).map(run).collect::<Result<_, _>>()?;
            for (block, (sums, lost_here)) in batch.clone().zip(sums) {
                lost += lost_here;
                for (values, sums) in values.iter_mut().zip(sums.chunks(BLOCK.div_ceil(self.paths))) {
                    let points = &order[block * BLOCK / self.paths..];
                    points.iter().zip(sums).for_each(|(&point, sum)| values[point] += sum);
                }
            }
            progress(batch.end as f64 / blocks as f64);
        }

        let is_sound = |point: &usize| values[values.len() - 1][*point].is_finite();
        let course = |group: usize| {
            let members: Vec<usize> = (group..self.points.len()).step_by(GROUPS).filter(is_sound).collect();
            let sum =
                |values: &Vec<Complex32>| members.iter().map(|&i| self.weights[i] * widen(values[i])).sum();
            values.iter().map(sum).collect()
        };
        Ok(Measured {
            times: self.slices.times(integrator.step()),
            courses: (0..GROUPS).map(course).collect(),
            lost: lost as f64 / (self.first_uniform * self.paths).max(1) as f64,
            values,
        })
    }

    /// For each slice, this block's share of the mean at each of its points. Also counts the paths that were
    /// lost from stationary points.
    fn run_block(
        &self,
        integrator: &Integrator,
        order: &[usize],
        block: usize,
        stream: Stream,
    ) -> Result<(Vec<Complex32>, usize), Stopped> {
        let point_of =
            |vector: usize| ((block * BLOCK + vector * LANES) / self.paths).min(self.points.len() - 1);
        let mut paths = integrator.paths(stream, Pairing::Antithetic);
        for (state, row) in paths.states_mut().iter_mut().enumerate() {
            *row =
                std::array::from_fn(|vector| Lanes::splat(self.points.point(order[point_of(vector)])[state]));
        }
        let mut observable = self.observable.machine();
        let careful =
            if point_of(BLOCK / LANES - 1) >= self.first_uniform { self.slices.count / 2 } else { 0 };
        let mut sums = Vec::with_capacity(self.slices.count * BLOCK.div_ceil(self.paths));
        paths.watch(self.slices.count, self.slices.steps, careful, &mut |states| {
            observable.run_on(states);
            let [re, im] = [0, 1].map(|part| observable.output(part).chunks(self.paths / LANES));
            let mean = |vectors: &[Lanes]| (total(vectors.iter().sum()) / self.paths as f64) as f32;
            sums.extend(re.zip(im).map(|(re, im)| Complex32::new(mean(re), mean(im))));
        })?;
        // A bounded observable may be finite on a lost path.
        let last = sums.len() - BLOCK.div_ceil(self.paths);
        let lost = paths.lost();
        lost.iter().for_each(|path| sums[last + path / self.paths].re = f32::NAN);
        Ok((sums, lost.iter().filter(|&&path| point_of(path / LANES) < self.first_uniform).count()))
    }
}
