use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::*;
use crate::model::{Model, gallery};

/// r′ = a r (1 − r²) and θ′ = 2 + c (r² − 1). The asymptotic phase is θ + (c / a) ln r.
fn sheared(a: f64, c: f64) -> String {
    format!(
        "pull = {a}*(1 - x^2 - y^2)\nspeed = 2 + {c}*(x^2 + y^2 - 1)
        dx = (pull*x - speed*y) dt\ndy = (pull*y + speed*x) dt
        x in [-2, 2]\ny in [-2, 2]\nx(0) = 1.5\ny(0) = 0"
    )
}

fn portrait(text: &str) -> Portrait {
    let model = Model::parse(text).unwrap();
    let mut survey = Survey::new(&model, model.states().to_vec());
    std::iter::repeat_with(|| survey.advance()).flatten().next().unwrap()
}

fn periods(portrait: &Portrait) -> Vec<f64> {
    portrait.cycles.iter().map(Orbit::duration).collect()
}

fn kinds(portrait: &Portrait, stability: Stability) -> Vec<&[f64]> {
    portrait.fixed_points.iter().filter(|it| it.stability == stability).map(|it| &it.point[..]).collect()
}

#[test]
fn a_circle_is_found_with_its_period_and_direction_however_weakly_it_attracts() {
    for pull in [4.0, 0.002] {
        let found = portrait(&sheared(pull, 0.0));
        let [cycle] = &found.cycles[..] else { panic!("{pull}: {:?}", periods(&found)) };
        assert!((cycle.duration() - PI).abs() < 1e-6, "{pull}: {}", cycle.duration());
        let first = Complex64::new(cycle.points[0][0], cycle.points[0][1]);
        for (time, point) in cycle.times.iter().zip(&cycle.points) {
            let exact = Complex64::cis(first.arg() + 2.0 * time);
            assert!((Complex64::new(point[0], point[1]) - exact).norm() < 1e-3, "{pull}: {point:?}");
        }
        let [FixedPoint { point, stability: Stability::Unstable }] = &found.fixed_points[..] else {
            panic!()
        };
        assert!(point[0].hypot(point[1]) < 1e-9 && cycle.points.len() > 50);
    }
}

#[test]
fn the_isochrons_of_a_sheared_circle_are_logarithmic_spirals() {
    let model = Model::parse(&sheared(2.0, 3.0)).unwrap();
    let mut isochrons = Isochrons::new(&model, &portrait(model.text()), [[-2.0, 2.0], [-1.0, 2.0]]).unwrap();
    let Samples { columns, values, .. } =
        std::iter::repeat_with(|| isochrons.advance().cloned()).flatten().next().unwrap();
    assert_eq!(values.len(), columns * columns);
    for (index, [re, im]) in values.into_iter().enumerate() {
        let [u, v] = [index % columns, index / columns].map(|node| node as f64 / (columns - 1) as f64);
        let (radius, angle) = Complex64::new(4.0 * u - 2.0, 3.0 * v - 1.0).to_polar();
        let exact = Complex64::cis(angle + 1.5 * (radius / 1.5).ln());
        assert!((Complex64::new(re.into(), im.into()) - exact).norm() < 0.01, "at {radius}, {angle}");
    }
}

#[test]
fn a_stiff_cycle_has_the_period_of_its_asymptotic_series() {
    // Dorodnitsyn's series for the Van der Pol oscillator. The text gives no window.
    let mu = 1000.0_f64;
    let series =
        (3.0 - 2.0 * 2.0_f64.ln()) * mu + 7.0143 * mu.powf(-1.0 / 3.0) - (2.0 / 3.0 * mu.ln() + 1.3246) / mu;
    let found = periods(&portrait("dx = y dt\ndy = (1000*(1 - x^2)*y - x) dt"));
    assert!(found.len() == 1 && (found[0] - series).abs() < 0.01, "{found:?}, not {series}");
}

#[test]
fn a_rotation_on_a_circle_has_the_period_of_adlers_equation() {
    let found = periods(&portrait("ds = (-2 - sin(s)) dt\ns in [0, 2*pi] periodic"));
    assert!(found.len() == 1 && (found[0] - TAU / 3.0_f64.sqrt()).abs() < 1e-6, "{found:?}");
}

#[test]
fn a_cycle_of_two_loops_is_one_cycle() {
    // (u, v) follows the square root of x + iy, so it takes two laps to close.
    let text = "dx = (x*(1 - x^2 - y^2) - 2*y) dt\ndy = (y*(1 - x^2 - y^2) + 2*x) dt
        du = (x*u + y*v - u*(u^2 + v^2) - v) dt\ndv = (y*u - x*v - v*(u^2 + v^2) + u) dt
        x in [-1.1, 1.1]\ny in [-2, 2]\nu in [-9, 9]\nv in [-9, 9]";
    let found = periods(&portrait(text));
    assert!(found.len() == 1 && (found[0] - TAU).abs() < 1e-5, "{found:?}");
}

#[test]
fn what_has_no_cycle_gets_none() {
    for (text, fate) in [
        (gallery::text("spiral-sink").unwrap(), Some(Fate::Rest)),
        (gallery::text("lorenz").unwrap(), Some(Fate::Unsettled)),
        (gallery::text("heteroclinic").unwrap(), None),
        ("dx = y dt\ndy = (-x - 0.0002*y) dt", None),
        ("dx = x^2 dt\nx(0) = 1", Some(Fate::Escape)),
        ("dx = dW", Some(Fate::Rest)),
    ] {
        let found = portrait(text);
        assert_eq!(periods(&found), [0.0; 0], "{text}");
        assert!(fate.is_none_or(|fate| fate == found.fate), "{text}: {:?}", found.fate);
    }
}

#[test]
fn fixed_points_are_told_apart() {
    let wells = portrait("dx = y dt\ndy = (x - x^3 - y) dt\nx in [-2, 2]\ny in [-2, 2]");
    assert_eq!([Stability::Stable, Stability::Saddle].map(|kind| kinds(&wells, kind).len()), [2, 1]);
    assert!(kinds(&wells, Stability::Stable).iter().all(|point| (point[0].abs() - 1.0).abs() < 1e-9));

    let spring = portrait("dx = y dt\ndy = -4*x dt");
    assert_eq!(kinds(&spring, Stability::Neutral).len(), 1);
    assert!(matches!(periods(&spring)[..], [period] if (period - PI).abs() < 1e-6));

    let wall = portrait("dx = -dt + dW\nx in [1, 3] reflecting");
    assert_eq!(kinds(&wall, Stability::Stable), [[1.0]]);
}

#[test]
fn stratonovichs_correction_goes_with_the_noise() {
    let found = portrait("stratonovich\ndx = (1 - x) dt + x dW\nx in [0, 4]");
    assert!((found.fixed_points[0].point[0] - 1.0).abs() < 1e-9);
}

#[test]
fn the_path_from_the_start_is_the_closed_form() {
    let model = Model::parse("dx = -2*x dt\nx(0) = 3").unwrap();
    let Orbit { times, points } = orbit(&model, &portrait(model.text()));
    assert!(times.len() > 20 && points[times.len() - 1][0] < 0.05);
    assert!(
        times.iter().zip(&points).all(|(time, point)| (point[0] - 3.0 * (-2.0 * time).exp()).abs() < 1e-5)
    );
}

#[test]
fn the_drift_is_sampled_in_rows_from_the_bottom() {
    let samples = drifts(&Model::parse("dx = y dt\ndy = 1/x dt").unwrap(), [[0.0, 2.0], [3.0, 4.0]]).unwrap();
    let corners = [0, samples.columns - 1, samples.values.len() - 1].map(|index| samples.values[index]);
    assert_eq!(corners, [[0.0, 0.0], [3.0, 0.5], [4.0, 0.5]]);
}
