//! The step of a column of times, and where it breaks.

use crate::numeric::digits::rounded;
use crate::numeric::statistics::{mean, quantiles};
use crate::series::recording::RecordingError;

/// A step this many times the usual one has skipped a sample.
const GAP: f64 = 1.5;
/// Rounding can double a step, so steps up to this many times the median count towards the usual one.
const ROUNDED: f64 = 2.5;
/// Times that stray from an even grid by less than this many steps are even.
const EVEN: f64 = 0.1;
/// Times that stray by more than a step can still be used if the steps scatter by less than this share.
const WANDER: f64 = 0.05;
/// With a larger share of gaps or of repeated times, there is no step to speak of.
pub(super) const MOST_BREAKS: f64 = 0.25;
/// Breaks that are more frequent than this, and keep to a straight line, may come from rounding alone.
pub(super) const ROUNDING_BREAKS: f64 = 0.03;

pub(super) struct Sampling {
    pub step: f64,
    /// The rows that come after a gap.
    pub gaps: Vec<usize>,
    /// The rows where time stands still or goes back.
    pub restarts: Vec<usize>,
    /// How many steps the times stray from an even grid, if that is worth a warning.
    pub stray: Option<f64>,
}

/// The median size of the steps that are not zero.
pub(super) fn typical_step(times: &[f64]) -> Option<f64> {
    let steps = times.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let mut steps: Vec<f64> = steps.filter(|&step| step > 0.0).collect();
    let middle = steps.len().checked_sub(1)? / 2;
    Some(*steps.select_nth_unstable_by(middle, f64::total_cmp).1)
}

impl Sampling {
    /// Of `times` that run forwards, in the column `name`. A missing time is a gap.
    pub fn of(times: &[f64], name: &str) -> Result<Sampling, RecordingError> {
        let repeats = || RecordingError::RepeatedTimes(name.to_owned());
        let median = typical_step(times).ok_or_else(repeats)?;
        let steps = || times.windows(2).map(|pair| pair[1] - pair[0]);
        let mean_up_to = |longest: f64| mean(steps().filter(|&step| step > 0.0 && step <= longest));
        let longest = GAP * mean_up_to(ROUNDED * median);
        let step = mean_up_to(longest);
        let (mut gaps, mut restarts) = (Vec::new(), Vec::new());
        let (mut offset, mut stray) = (0.0, 0.0_f64);
        for (row, taken) in (1..).zip(steps()) {
            if taken > 0.0 && taken <= longest {
                offset += taken / step - 1.0;
                stray = stray.max(f64::abs(offset));
            } else {
                offset = 0.0;
                if taken <= 0.0 { &mut restarts } else { &mut gaps }.push(row);
            }
        }
        let is_common = |count: usize| count as f64 > MOST_BREAKS * times.len() as f64;
        let unbroken = steps().filter(|&taken| taken > 0.0 && taken <= longest);
        let scatter = mean(unbroken.map(|taken| (taken / step - 1.0).powi(2))).sqrt();
        let is_frequent = |count: usize| count as f64 > ROUNDING_BREAKS * times.len() as f64;
        // Nothing tells rounded times from the loss of every tenth row.
        let may_be_rounded = || is_frequent(gaps.len()) && is_straight(times);
        if is_common(restarts.len()) {
            Err(repeats())
        } else if is_common(gaps.len()) || (stray > 1.0 && scatter > WANDER) || may_be_rounded() {
            Err(RecordingError::Uneven(name.to_owned()))
        } else {
            // Dropping the last digits makes 0.1 of 0.09999999999999998, however the times were written.
            Ok(Sampling { step: rounded(step, 10), gaps, restarts, stray: (stray > EVEN).then_some(stray) })
        }
    }
}

/// Whether an even grid could round to `times`.
fn is_straight(times: &[f64]) -> bool {
    let step = (times[times.len() - 1] - times[0]) / (times.len() - 1) as f64;
    let stray =
        (0..times.len()).map(|row| (times[row] - times[0] - row as f64 * step).abs()).fold(0.0, f64::max);
    times.is_sorted() && resolution(times).is_some_and(|resolution| stray <= resolution)
}

/// The step to which `times` are rounded. The last of them have the fewest decimals, if any do.
pub(super) fn resolution(times: &[f64]) -> Option<f64> {
    typical_step(&times[times.len() * 9 / 10..])
}

/// Where forward `times` that are too coarse or too uneven to give a step still plainly jump ahead, and where
/// they jump back. Nothing if they have no direction.
pub(super) fn jumps(times: &[f64]) -> Option<[Vec<usize>; 2]> {
    let steps = || times.windows(2).map(|pair| pair[1] - pair[0]);
    let (rises, falls) = (|| steps().filter(|&step| step > 0.0), steps().filter(|&step| step < 0.0));
    let [short, long] = quantiles(rises(), [0.1, 0.9]);
    // Beyond both rounding and the scatter of the steps.
    let longest = ROUNDED * long + 2.0 * (long - short);
    let beyond = |sign: f64| (1..).zip(steps()).filter(|it| sign * it.1 > longest).map(|it| it.0).collect();
    ((falls.count() as f64) < MOST_BREAKS * rises().count() as f64).then(|| [beyond(1.0), beyond(-1.0)])
}
