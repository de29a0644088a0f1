//! P0, P, h and their marginals, against closed forms and a simulation of the test's own.

mod common;

use std::f64::consts::{SQRT_2, TAU};

use common::distance::function_error;
use common::{settings, solve};
use eigendrift::{Dataset, Effort, ExportError, ForwardData, GridOptions, Solution, gallery};
use num_complex::Complex64;
use rand::{RngExt, SeedableRng};

/// A sink with λ1 = −0.5 + 2i and Q = (x + iy) / √2, which drives a third state and does not feel it.
const DRIVEN: &str =
    "dx = (-0.5*x - 2*y) dt + dW1\ndy = (2*x - 0.5*y) dt + dW2\ndz = 3*(x*x - z) dt + 0.5 dW3
    x in [-4, 4]\ny in [-4, 4]\nz in [-2, 10]\nx(0) = 1\ny(0) = 0\nz(0) = 1";

fn warns(solution: &Solution, code: &str) -> bool {
    solution.report.warnings.iter().any(|warning| warning.code == code)
}

/// The rows of a marginal: two states, P0, and the parts of P.
fn marginal(Solution { report, fields, .. }: &Solution, axes: [&str; 2]) -> Vec<[f64; 5]> {
    let mut grid = GridOptions::default();
    (grid.axes, grid.nodes, grid.marginal) = (axes.map(String::from).to_vec(), Some(120), true);
    let table =
        String::from_utf8(Dataset::on_grid(report, fields, 1, &grid).unwrap().to_csv().unwrap()).unwrap();
    assert_eq!(table.lines().next(), Some(&*format!("{},{},p0,p_re,p_im,mode", axes[0], axes[1])));
    let row = |line: &str| {
        line.split(',').take(5).map(|cell| cell.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap()
    };
    table.lines().skip(1).map(row).collect()
}

#[test]
fn marginals_match_a_closed_form_and_an_independent_simulation() {
    let solution = solve(DRIVEN, &settings(Effort::Standard, 1)).unwrap();
    let pair = |&[x, y, p0, re, im]: &[f64; 5]| {
        let exact = (-(x * x + y * y) / 2.0).exp() / TAU;
        [(p0.into(), exact.into()), (Complex64::new(re, im), Complex64::new(x, -y) / SQRT_2 * exact)]
    };
    let pairs: Vec<_> = marginal(&solution, ["x", "y"]).iter().map(pair).collect();
    for (function, limit) in [(0, 0.06), (1, 0.1)] {
        let error = function_error(&pairs.iter().map(|pairs| pairs[function]).collect::<Vec<_>>(), false);
        assert!(error < limit, "{function}: {error}");
    }

    // Along x and z, in squares of side 1. P is what is left of a start in Q̄ P0, once z has forgotten its own.
    let square =
        |x: f64, z: f64| (x + 4.0).clamp(0.0, 7.9) as usize * 12 + (z + 2.0).clamp(0.0, 11.9) as usize;
    let [mut found, mut simulated] = [[[Complex64::ZERO; 2]; 96]; 2];
    for [x, z, p0, re, im] in marginal(&solution, ["x", "z"]) {
        let (sums, area) = (&mut found[square(x, z)], 8.0 * 12.0 / (119.0 * 119.0));
        *sums = [sums[0] + p0 * area, sums[1] + Complex64::new(re, im) * area];
    }
    let (mut generator, step, looks) = (rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1), 0.004, 400_000);
    let (eigenvalue, mut w, mut z) = (Complex64::new(-0.5, 2.0), Complex64::ONE, 1.0);
    let mut kick = || generator.random_range(-1.0..1.0) * f64::sqrt(3.0 * step);
    let turn = (eigenvalue * step).exp();
    for _ in 0..looks {
        let weight = w.conj() / SQRT_2 * (-eigenvalue * 300.0 * step).exp();
        for _ in 0..300 {
            z += 3.0 * (w.re * w.re - z) * step + 0.5 * kick();
            w = w * turn + Complex64::new(kick(), kick());
        }
        let sums = &mut simulated[square(w.re, z)];
        *sums = [sums[0] + 1.0 / f64::from(looks), sums[1] + weight / f64::from(looks)];
    }
    for (function, limit) in [(0, 0.05), (1, 0.08)] {
        let pairs: Vec<_> = found.iter().zip(&simulated).map(|(a, b)| (a[function], b[function])).collect();
        assert!(function_error(&pairs, false) < limit, "{function}: {}", function_error(&pairs, false));
    }

    let mut grid = GridOptions::default();
    (grid.at, grid.marginal) = (vec![("y".into(), 0.0)], true);
    assert!(matches!(
        Dataset::on_grid(&solution.report, &solution.fields, 1, &grid),
        Err(ExportError::Marginal)
    ));
}

#[test]
fn a_mixture_stands_in_for_a_network_that_cannot_draw_the_density() {
    let mut settings = settings(Effort::Quick, 1);
    // One unit cannot draw three wells, but the shortcut alone gives a rough Q.
    (settings.choices.width, settings.choices.depth) = (Some(1), Some(1));
    let solution = solve("dx = (-x - 2*sin(5*x)) dt + dW", &settings).unwrap();
    let points: Vec<[f64; 1]> = (-400..400).map(|i| [f64::from(i) / 100.0]).collect();
    let shape = |[x]: &[f64; 1]| (0.8 * (5.0 * x).cos() - x * x).exp();
    let mass = points.iter().map(shape).sum::<f64>() / 100.0;
    let values = solution.fields.evaluate(1, &points).unwrap();
    let pairs: Vec<_> = points
        .iter()
        .zip(values)
        .map(|(at, found)| (found.p0.unwrap().into(), (shape(at) / mass).into()))
        .collect();
    let (error, estimate) = (function_error(&pairs, false), solution.report.errors.p0.unwrap());
    assert!(error < 0.06 && error < 3.0 * estimate, "{error}, estimated at {estimate}");
    assert!(serde_json::to_value(&solution.fields).unwrap()["density"].is_null());
}

#[test]
fn h_is_learned_where_there_is_no_density() {
    // The third state is always x², and h is that of the sink.
    let text = "stratonovich\ndx = (-0.5*x - 2*y) dt + dW1\ndy = (2*x - 0.5*y) dt + dW2
        dz = (2*x*(-0.5*x - 2*y) + 3*(x*x - z)) dt + 2*x dW1\nx(0) = 1\ny(0) = 0\nz(0) = 1";
    let solution = solve(text, &settings(Effort::Quick, 1)).unwrap();
    assert!(warns(&solution, "no-density") && solution.report.errors.p.is_none());
    let on_paths = |i: i32| Complex64::from_polar(f64::from(i) / 100.0, i.into());
    let points: Vec<[f64; 3]> = (0..200).map(on_paths).map(|at| [at.re, at.im, at.re * at.re]).collect();
    let values = solution.fields.evaluate(1, &points).unwrap();
    let pairs: Vec<_> = points
        .iter()
        .zip(values)
        .map(|(at, found)| (found.h.unwrap(), Complex64::new(at[0], -at[1]) / SQRT_2))
        .collect();
    let (error, estimate) = (function_error(&pairs, false), solution.report.errors.h.unwrap());
    assert!(error < 0.05 && error < 3.0 * estimate, "{error}, estimated at {estimate}");
}

#[test]
fn a_density_that_cannot_be_learned_is_withheld_and_keeps_its_marginals() {
    let mut settings = settings(Effort::Quick, 1);
    // One unit cannot draw a ring, and with boxes no mixture stands in.
    (settings.choices.width, settings.choices.depth) = (Some(1), Some(1));
    settings.choices.forward_data = Some(ForwardData::Boxes);
    let text = "r2 = x^2 + y^2\ndx = (x - x*r2 - y) dt + 0.2 dW1\ndy = (y - y*r2 + x) dt + 0.2 dW2";
    let solution = solve(text, &settings).unwrap();
    assert!(warns(&solution, "density-not-resolved"));
    assert_eq!(solution.fields.evaluate(1, &[[1.0, 0.0]]).unwrap()[0].p0, None);
    let rows = marginal(&solution, ["x", "y"]);
    let sum: f64 = rows.iter().map(|row| row[2]).sum();
    let mass = sum * (rows[1][0] - rows[0][0]) * (rows[120][1] - rows[0][1]);
    assert!((mass - 1.0).abs() < 0.02, "{mass}");
}

#[test]
fn the_pair_has_no_mass_where_no_path_goes() {
    let solution =
        solve(gallery::text("morris-lecar-pair").unwrap(), &settings(Effort::Standard, 1)).unwrap();
    let node = |index: usize, place: u32| ((index / 25_usize.pow(place) % 25) as f64 + 0.5) / 25.0;
    let point = |i| [180.0 * node(i, 0) - 90.0, node(i, 1), 180.0 * node(i, 2) - 90.0, node(i, 3)];
    let points: Vec<[f64; 4]> = (0..25_usize.pow(4)).map(point).collect();
    let mut masses = [0.0; 2];
    for (point, values) in points.iter().zip(solution.fields.evaluate(1, &points).unwrap()) {
        masses[usize::from(point[1] > 0.72)] += values.p0.unwrap() * 180.0 * 180.0 / points.len() as f64;
    }
    assert!((masses[0] - 1.0).abs() < 0.03 && masses[1] < 0.002, "{masses:?}");
}
