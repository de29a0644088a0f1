//! Rows that share a time. They are replicates, or the clock is coarser than the sampling.

use std::ops::Range;

use super::sampling::{jumps, resolution, typical_step};
use crate::numeric::statistics::mean;

/// Replicates jump from one time to the next by at least this factor more than among themselves, in mean square.
const LEAST_JUMP: f64 = 1.3;
/// A computer's clock may run ahead of the sampling, or behind it, by this part of the time that passes.
const WANDER: f64 = 5e-3;
/// It may stamp a row this many ticks late. A longer wait is a pause.
const LATE: f64 = 4.5;

/// The runs of rows that share a time.
pub(super) fn groups(times: &[f64]) -> Vec<Range<usize>> {
    let mut end = 0;
    let run = |rows: &[f64]| {
        end += rows.len();
        end - rows.len()..end
    };
    times.chunk_by(|a, b| a == b).map(run).collect()
}

/// Whether the `values` move as replicates do, if they show it. A signal that goes on from row to row does not notice
/// when the clock ticks, and is nearer to the next row than to the next tick.
pub(super) fn are_replicates(groups: &[Range<usize>], values: &[f64]) -> Option<bool> {
    let square = |pairs: &mut dyn Iterator<Item = (usize, usize)>| {
        mean(pairs.map(|(a, b)| (values[a] - values[b]).powi(2)).filter(|square| !square.is_nan()))
    };
    let within = square(&mut groups.iter().flat_map(|group| group.clone().skip(1).map(|row| (row - 1, row))));
    let across = square(&mut groups.iter().skip(1).map(|group| (group.start - 1, group.start)));
    let ticks = square(&mut groups.windows(2).map(|pair| (pair[0].start, pair[1].start)));
    let factor = LEAST_JUMP.max(1.0 + 3.0 * (3.0 / groups.len() as f64).sqrt());
    if across > factor * within || within > factor * ticks {
        Some(true)
    } else {
        (ticks > factor * across).then_some(false)
    }
}

/// Puts forward `times` back on the even grid that they were rounded from, if there is one. It may have pauses and
/// restarts. This gives how many steps the times were moved by at most.
pub(super) fn regrid(times: &mut [f64]) -> Option<f64> {
    let resolution = resolution(times).or_else(|| typical_step(times))?;
    let mut ends = jumps(times)?.concat();
    ends.retain(|&row| (times[row] - times[row - 1]).abs() > LATE * resolution);
    ends.sort_unstable();
    let starts = std::iter::once(0).chain(ends.clone());
    let runs: Vec<Range<usize>> =
        starts.zip(ends.into_iter().chain([times.len()])).map(|(a, b)| a..b).collect();
    let middle = |run: &Range<usize>| (run.start + run.end - 1) as f64 / 2.0;
    let (mut moment, mut spread) = (0.0, 0.0);
    for (run, row) in runs.iter().flat_map(|run| run.clone().map(move |row| (run, row))) {
        moment += (row as f64 - middle(run)) * (times[row] - times[run.start]);
        spread += (row as f64 - middle(run)).powi(2);
    }
    let step = moment / spread;
    let centres: Vec<f64> = runs
        .iter()
        .map(|run| times[run.start] + mean(run.clone().map(|row| times[row] - times[run.start])))
        .collect();
    let grid = || {
        runs.iter()
            .zip(&centres)
            .flat_map(|(run, centre)| run.clone().map(move |row| centre + step * (row as f64 - middle(run))))
    };
    let stray = grid().zip(&*times).map(|(even, time)| (even - time).abs()).fold(0.0, f64::max);
    if !(step > 0.0 && stray <= resolution.max(WANDER * step * times.len() as f64 / runs.len() as f64)) {
        return None;
    }
    // A clock that cuts digits off is right at its ticks, so the grid starts with the first time.
    let shift = times[0] - grid().next()?;
    times.iter_mut().zip(grid()).for_each(|(time, even)| *time = even + shift);
    Some(stray / step)
}
