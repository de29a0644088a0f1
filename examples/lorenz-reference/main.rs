//! Writes `tests/reference/lorenz*` by plain Monte Carlo, with nothing of eigendrift's solver.
//!
//! Run it from the top folder. `docs/method/accuracy.md` has the command and the reasoning.

mod fit;
mod paths;

use std::error::Error;
use std::fmt::Write;
use std::fs;

use nalgebra::{DMatrix, DVector};

use paths::{BATCH, GAP, Paths};

/// Samples skipped before the fit, so that it starts at t = 2, when only the fitted modes are left.
const SKIPPED: usize = 39;
/// Samples fitted, up to t = 6, after which noise leads.
const FITTED: usize = 81;
/// Batches in each half: from each point for Q, and in all for P.
const BACKWARD_BATCHES: u64 = 128;
const FORWARD_BATCHES: u64 = 4096;
/// Samples of each stationary path, and those dropped before them.
const STATIONARY_SAMPLES: usize = 40_000;
const SETTLING_SAMPLES: usize = 1000;
/// A point on the attractor where |Q| is large, so that the forward run is rich in P.
const FORWARD_START: [f64; 3] = [15.0, 15.0, 36.0];

/// The grid of cubes: its lowest corner, a cube's side, and the cubes along an axis.
const CORNER: [f32; 3] = [-32.0, -32.0, -4.0];
const SIDE: f32 = 4.0;
const ACROSS: usize = 16;
const BOXES: usize = ACROSS.pow(3);
/// Lighter boxes are too noisy to keep.
const LEAST_MASS: f64 = 5e-4;

fn box_of(point: [f32; 3]) -> Option<usize> {
    point.iter().zip(CORNER).try_fold(0, |index, (value, low)| {
        let place = (value - low) / SIDE;
        (0.0..ACROSS as f32).contains(&place).then(|| index * ACROSS + place as usize)
    })
}

fn corner_of(index: usize) -> [f32; 3] {
    [0, 1, 2].map(|axis| CORNER[axis] + SIDE * (index / ACROSS.pow(2 - axis as u32) % ACROSS) as f32)
}

/// Shows `observe` the batch at each fitted sample.
fn follow(mut paths: Paths, mut observe: impl FnMut(usize, &Paths)) {
    (0..SKIPPED).for_each(|_| paths.advance());
    for sample in 0..FITTED {
        paths.advance();
        observe(sample, &paths);
    }
}

/// The sum of Z over the paths from each point. Its amplitude of e^(λ1 t) is proportional to Q there.
fn backward(points: &[[f64; 3]], batch: &mut impl FnMut([f64; 3]) -> Paths) -> DMatrix<f64> {
    let mut sums = DMatrix::zeros(FITTED, points.len());
    for (column, &point) in points.iter().enumerate() {
        for _ in 0..BACKWARD_BATCHES {
            follow(batch(point), |sample, paths| {
                sums[(sample, column)] += f64::from(paths.points().map(|[_, _, z]| z).sum::<f32>());
            });
        }
    }
    sums
}

/// The paths in each box. The amplitude of e^(λ1 t) is proportional to the box's integral of P.
fn forward(batch: &mut impl FnMut([f64; 3]) -> Paths) -> DMatrix<f64> {
    let mut counts = DMatrix::zeros(BOXES, FITTED);
    for _ in 0..FORWARD_BATCHES {
        follow(batch(FORWARD_START), |sample, paths| {
            // Counting each path's mirror image too cancels the modes that are odd in (X, Y).
            let images = paths.points().flat_map(|[x, y, z]| [[x, y, z], [-x, -y, z]]);
            images.filter_map(box_of).for_each(|index| counts[(index, sample)] += 1.0);
        });
    }
    counts.transpose()
}

/// The share of time spent in each box.
fn stationary(mut paths: Paths) -> DVector<f64> {
    let mut counts = DVector::zeros(BOXES);
    (0..SETTLING_SAMPLES).for_each(|_| paths.advance());
    for _ in 0..STATIONARY_SAMPLES {
        paths.advance();
        paths.points().filter_map(box_of).for_each(|index| counts[index] += 1.0);
    }
    counts / (STATIONARY_SAMPLES * BATCH) as f64
}

fn main() -> Result<(), Box<dyn Error>> {
    // The points, drawn from P0, stay as they are. Only Q at each is written anew.
    let mut points = Vec::new();
    for line in fs::read_to_string("tests/reference/lorenz.csv")?.lines().skip(1) {
        let cells: Vec<&str> = line.split(',').collect();
        points.push([cells[1].parse()?, cells[2].parse()?, cells[3].parse()?]);
    }
    let mut seed = 0;
    let mut batch = |start| {
        seed += 1;
        Paths::new(start, seed)
    };

    let [first, second] = [(); 2].map(|()| stationary(batch(FORWARD_START)));
    let masses = (&first + &second) / 2.0;
    let p0_noise = (first - second).norm() / 2.0 / masses.norm();
    let kept: Vec<usize> = (0..BOXES).filter(|&index| masses[index] >= LEAST_MASS).collect();
    let (p, _, p_noise) = fit::pooled(&[(); 2].map(|()| forward(&mut batch).select_columns(&kept)));
    let mut table = String::from("X,Y,Z,side,p0,p_re,p_im\n");
    for (&index, p) in kept.iter().zip(&p.amplitudes) {
        let [x, y, z] = corner_of(index);
        writeln!(table, "{x},{y},{z},{SIDE},{:.7},{:.5},{:.5}", masses[index], p.re, p.im)?;
    }
    fs::write("tests/reference/lorenz-boxes.csv", table)?;

    let (q, uncertainty, q_noise) = fit::pooled(&[(); 2].map(|()| backward(&points, &mut batch)));
    let mut table = String::from("where,X,Y,Z,q_re,q_im\n");
    for ([x, y, z], q) in points.iter().zip(&q.amplitudes) {
        writeln!(table, "stationary,{x},{y},{z},{:.5},{:.5}", q.re, q.im)?;
    }
    fs::write("tests/reference/lorenz.csv", table)?;

    let rounded = |value: f64| (value * 1e4).round() / 1e4;
    let summary = serde_json::json!({
        "lambda1": { "re": rounded(q.rate.re), "im": rounded(q.rate.im) },
        "forward_lambda1": { "re": rounded(p.rate.re), "im": rounded(p.rate.im) },
        // One difference of halves can be small by luck, so the forward run gives a second opinion.
        "uncertainty": rounded(uncertainty.max((q.rate - p.rate).norm())),
        "q_noise": rounded(q_noise),
        "p0_noise": rounded(p0_noise),
        "p_noise": rounded(p_noise),
        "method": format!(
            "Monte Carlo, fitted from t = {:.0} to {:.0}; Q and P have arbitrary scales",
            (SKIPPED + 1) as f64 * GAP,
            (SKIPPED + FITTED) as f64 * GAP
        ),
    });
    Ok(fs::write("tests/reference/lorenz.json", format!("{summary:#}\n"))?)
}
