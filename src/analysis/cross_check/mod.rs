//! The cross-check: the same eigenproblem by finite differences, for one or two states.

mod agreement;
mod generator;
mod mesh;
mod resolvent;
mod result;
mod solve;
mod survey;
#[cfg(test)]
mod tests;

use num_complex::Complex64;
use web_time::Instant;

use crate::numeric::stop::Stop;
use crate::run::FinishedRun;
use crate::solution::{Eigenvalue, Errors, Fields, Report, Values};
pub use agreement::Agreement;
pub use result::{CrossCheck, CrossCheckError, CrossCheckOptions, ModeCheck};
use solve::{Functions, Solved};

/// The default and the largest number of intervals, for one state and for two. Memory sets the limits.
const GRIDS: [(usize, usize); 2] = [(1024, 16384), (128, 512)];
/// Fewer intervals leave the coarser grids too few blocks.
const SMALLEST_GRID: usize = 32;

/// Solves a run's model on a grid, and measures how far the run is from that.
///
/// The solve takes only the model and the windows from the run, and none of its results.
pub fn cross_check(
    report: &Report,
    fields: &Fields,
    options: &CrossCheckOptions,
    stop: &Stop,
) -> Result<CrossCheck, CrossCheckError> {
    let FinishedRun { model, .. } = FinishedRun::new(report, fields).map_err(|_| CrossCheckError::Damaged)?;
    let states = model.dimension();
    let &(default, most) = GRIDS.get(states - 1).ok_or(CrossCheckError::TooManyStates { states })?;
    let grid = options.grid.unwrap_or(default);
    if !(SMALLEST_GRID..=most).contains(&grid) {
        return Err(CrossCheckError::BadGrid { least: SMALLEST_GRID, most });
    }
    let grid = grid.next_multiple_of(mesh::DEGREE);

    let started = Instant::now();
    let solved = Solved::new(&model, &report.states, grid / mesh::DEGREE, stop)?;
    let seconds = started.elapsed().as_secs_f64();

    let points = solved.fine.mesh.centres(grid);
    let check = |(index, &eigenvalue): (usize, &Eigenvalue)| {
        stop.check()?;
        let values = fields.evaluate(index + 1, &points).map_err(|_| CrossCheckError::Damaged)?;
        check_mode(&solved, eigenvalue.value(), &values, &points)
    };
    Ok(CrossCheck {
        format: 1,
        digest: report.digest.clone(),
        grid,
        extent: solved.fine.mesh.0.iter().map(|axis| axis.ends).collect(),
        lambda1: solved.lambda1(),
        p0: solved.fine.functions(Complex64::ZERO, &points)?.p0.iter().map(|p0| p0.re as f32).collect(),
        modes: report.modes.iter().enumerate().map(check).collect::<Result<_, _>>()?,
        spectrum: solved.spectrum,
        seconds,
    })
}

fn check_mode(
    solved: &Solved,
    claimed: Complex64,
    values: &[Values],
    points: &[Vec<f64>],
) -> Result<ModeCheck, CrossCheckError> {
    let distance = |value: &Eigenvalue| (value.value() - claimed).norm();
    let nearest = solved.spectrum.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    let eigenvalue = *nearest.ok_or(CrossCheckError::Unresolved)?;
    let Functions { q, p, p0 } = solved.fine.functions(eigenvalue.value(), points)?;
    let coarse = solved.coarse.functions(eigenvalue.value(), points)?;
    let weights: Vec<f64> = p0.iter().map(|p0| p0.re.max(0.0)).collect();
    let error = |found: &[Complex64], truth: &[Complex64]| best_fit(found, truth, &weights).1;

    let run_q: Vec<Complex64> = values.iter().map(|values| values.q).collect();
    let run_p: Option<Vec<Complex64>> = values.iter().map(|values| values.p).collect();
    let run_p0: Option<Vec<Complex64>> = values.iter().map(|values| values.p0.map(Complex64::from)).collect();
    let run_h: Option<Vec<Complex64>> = values.iter().map(|values| values.h).collect();
    // Where a grid's P0 is next to nothing, its rounding would rule the ratio.
    let least = NEGLIGIBLE * weights.iter().copied().fold(0.0, f64::max);
    let resolved: Vec<f64> =
        weights.iter().map(|&weight| if weight > least { weight } else { 0.0 }).collect();
    let ratio = |p: &[Complex64]| p.iter().zip(&weights).map(|(p, p0)| p / p0.max(least)).collect::<Vec<_>>();
    let error_of_h = |found: &[Complex64]| best_fit(found, &ratio(&p), &resolved).1;
    let (scale, q_error) = best_fit(&run_q, &q, &weights);
    let turned = |function: &[Complex64], angle: f64| {
        let turn = Complex64::cis(angle);
        function.iter().map(|value| value * turn).map(|value| [value.re as f32, value.im as f32]).collect()
    };
    Ok(ModeCheck {
        eigenvalue,
        distance: distance(&eigenvalue),
        differences: Errors {
            q: q_error,
            p: run_p.map(|found| error(&found, &p)),
            p0: run_p0.map(|found| error(&found, &p0)),
            h: run_h.map(|found| error_of_h(&found)),
        },
        uncertainties: Errors {
            q: error(&coarse.q, &q),
            p: Some(error(&coarse.p, &p)),
            p0: Some(error(&coarse.p0, &p0)),
            h: Some(error_of_h(&ratio(&coarse.p))),
        },
        q_difference: run_q
            .iter()
            .zip(&q)
            .map(|(found, truth)| (found * scale - truth).norm() as f32)
            .collect(),
        q: turned(&q, -scale.arg()),
        p: turned(&p, scale.arg()),
    })
}

/// A share of the largest P0.
const NEGLIGIBLE: f64 = 1e-4;

/// The factor that brings `found` closest to `truth`, and the relative error that remains.
fn best_fit(found: &[Complex64], truth: &[Complex64], weights: &[f64]) -> (Complex64, f64) {
    let sum = |term: &dyn Fn(Complex64, Complex64) -> Complex64| {
        found.iter().zip(truth).zip(weights).map(|((&a, &b), weight)| term(a, b) * weight).sum::<Complex64>()
    };
    let scale = sum(&|a, b| a.conj() * b) / sum(&|a, _| a.norm_sqr().into()).re;
    (scale, (sum(&|a, b| (a * scale - b).norm_sqr().into()).re / sum(&|_, b| b.norm_sqr().into()).re).sqrt())
}
