//! The synthetic recordings in `files/`, each of which stands for a kind of real one.

use std::fs::File;

use eigendrift::{Complex64, ReadOptions, Recording, SeriesSettings, SeriesSolution, Stop, series};

use super::{codes, eigenvalue};

fn analyse(name: &str) -> (Recording, SeriesSolution) {
    let file = File::open(format!("{}/tests/series/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let recording = Recording::read_from(file, &ReadOptions::default()).unwrap().0;
    let found = series(&recording, &SeriesSettings::default(), &mut |_| {}, &Stop::default()).unwrap();
    (recording, found)
}

#[test]
fn each_has_its_period_and_its_warning() {
    for (name, period, tolerance, code) in [
        ("activity-week.csv", 24.0, 0.01, "bursts"),
        ("alternating.csv", 2.0, 1e-9, "coarse-sampling"),
        ("array.npy", 66.67, 0.001, "few-cycles"),
        ("calendar-parts-no-header.csv", 12.42, 0.001, "uncertain-decay"),
        ("coarse-clock.csv", 0.6667, 0.001, "uneven-sampling"),
        ("damped-week.csv", 25.0, 0.005, "not-stationary"),
        ("day-and-week.csv", 24.0, 0.001, "other-rhythm"),
        ("dropout.csv", 1.0, 0.005, "dropout"),
        ("four-clean-cycles.csv", 24.0, 0.005, "uncertain-decay"),
        ("hhmm-clock.csv", 24.0, 0.001, "few-cycles"),
        ("replicates.csv", 24.0, 0.005, "replicates"),
        // Nine noisy cycles: their phase itself advances once in 9.35 to 9.45 years.
        ("second-column-hides.csv", 9.8, 0.04, "few-cycles"),
        ("skipped-frames.csv", 40.0, 0.002, "gaps"),
        ("slowing.csv", 20.0 / 3.0_f64.ln(), 0.01, "period-drift"),
        ("text-preamble.txt", 24.0, 0.001, "rows-skipped"),
        ("tide.csv", 12.42, 0.001, "other-rhythm"),
        ("time-across.csv", 24.0, 0.001, "reshaped"),
        ("year-by-month.csv", 1.5, 0.001, "reshaped"),
    ] {
        let (_, found) = analyse(name);
        let report = &found.report;
        assert!((report.period.unwrap() / period - 1.0).abs() < tolerance, "{name}: {:?}", report.period);
        assert!(codes(&found).contains(&code), "{name}: {:?}", report.warnings);
    }
}

#[test]
fn each_has_its_eigenvalue() {
    for (name, re, im, tolerance) in [
        ("broad-cycle.csv", -0.8, 1.6, 0.15),
        ("growing.csv", 0.02, 2.0, 0.001),
        ("two-decay-rates.csv", -0.01, 2.0, 0.005),
    ] {
        let (_, found) = analyse(name);
        let miss = (eigenvalue(&found) - Complex64::new(re, im)).norm();
        assert!(miss < tolerance && miss < found.report.lambda1.error, "{name}: {:?}", found.report.lambda1);
    }
}

#[test]
fn each_is_read_as_one_signal_in_one_piece() {
    for (name, signal, first) in [
        ("calendar-parts-no-header.csv", "column 6", 1.0063),
        ("hhmm-clock.csv", "temp", 36.84),
        ("thousands-spaces.csv", "temperature", 2241.936),
        ("year-by-month.csv", "value", 1.06),
    ] {
        let (Recording { names, segments, .. }, _) = analyse(name);
        assert_eq!((names, segments.len(), segments[0].values[0]), (vec![signal.to_owned()], 1, first));
    }
}
