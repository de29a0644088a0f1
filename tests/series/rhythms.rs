//! Short, fading, drifting and crowded recordings.

use std::f64::consts::{PI, TAU};
use std::io::Cursor;

use eigendrift::{
    Complex64, ReadOptions, Recording, SeriesSettings, SeriesSolution, Stop, series, series_each,
};
use rayon::prelude::*;

use super::families::{Dice, NOISES, RHYTHMS, analyse};
use super::paths::{coherence, normals, recording};
use super::{codes, eigenvalue};

/// With noise of deviation 0.05.
fn sampled(count: usize, value: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut normal = normals(count as u64);
    (0..count).map(|t| value(t as f64) + 0.05 * normal()).collect()
}

fn near(values: Vec<f64>, period: f64) -> SeriesSolution {
    let mut settings = SeriesSettings::default();
    settings.period = Some(period);
    series(&recording(1, 1.0, vec![values]), &settings, &mut |_| {}, &Stop::default()).unwrap()
}

fn turns(count: usize, phase: impl Fn(f64) -> f64) -> Vec<Complex64> {
    (0..count).map(|t| Complex64::cis(phase(t as f64))).collect()
}

#[test]
fn every_family_gives_its_period() {
    let hits = RHYTHMS.map(|(name, family)| {
        let is_right = |&seed: &u64| {
            let (columns, period) = family(&mut Dice::new(name, seed));
            analyse(&columns).report.period.is_some_and(|found| (found / period - 1.0).abs() < 0.04)
        };
        (name, (0..10).into_par_iter().filter(is_right).count())
    });
    // Ten seeds cannot show 90% of a family. `cargo xtask accuracy --recordings` does.
    assert!(hits.iter().all(|it| it.1 >= 7) && hits.iter().map(|it| it.1).sum::<usize>() >= 151, "{hits:?}");
}

#[test]
fn trends_and_noise_are_no_rhythm() {
    let alarms = NOISES.map(|(name, family)| {
        let is_called = |&seed: &u64| analyse(&[family(&mut Dice::new(name, seed))]).report.period.is_some();
        (name, (0..40).into_par_iter().filter(is_called).count())
    });
    // Smoothed noise has a shoulder that a broad rhythm would have too, so it is allowed 5%, and the rest 1%.
    let (smoothed, plain): (Vec<_>, Vec<_>) =
        alarms.iter().partition(|it| it.0.contains("average") || it.0.contains("filter"));
    let count = |families: Vec<&(&str, usize)>| families.iter().map(|it| it.1).sum::<usize>();
    assert!(count(smoothed) <= 4 && count(plain) <= 3, "{alarms:?}");
}

#[test]
fn a_fading_rhythm_has_its_phase_its_rate_and_its_baseline() {
    let baseline = |t: f64| 100.0 + 3.0 * (-t / 80.0).exp() + (t / 70.0).sin();
    let found = analyse(&[sampled(336, |t| baseline(t) + (-0.006 * t).exp() * (TAU * t / 50.0).cos())]);
    assert!(
        (eigenvalue(&found) - Complex64::new(-0.006, TAU / 50.0)).norm() < 0.001,
        "{}",
        eigenvalue(&found)
    );
    assert!(found.report.decay_unknown && codes(&found).starts_with(&["trend", "not-stationary"]));
    assert!(coherence(&found.q, &turns(336, |t| TAU * t / 50.0)) > 0.97);
    let levels = found.baseline.unwrap();
    assert!((30..300).all(|t| (levels[t] - baseline(t as f64)).abs() < 0.25));
}

#[test]
fn a_drifting_period_is_followed_and_named() {
    for count in [300, 20_000] {
        // The period grows evenly from 10 to 30.
        let phase = |t: f64| TAU * count as f64 / 20.0 * (1.0 + 2.0 * t / count as f64).ln();
        let found = analyse(&[sampled(count, |t| phase(t).cos())]);
        assert!(
            coherence(&found.q, &turns(count, phase)) > 0.98 && found.report.rhythms.len() == 1,
            "{:?}",
            found.report
        );
        let drift = &found.report.warnings.iter().find(|it| it.code == "period-drift").unwrap().message;
        let ends: Vec<f64> =
            drift.split(' ').filter_map(|word| word.trim_end_matches('.').parse().ok()).collect();
        assert!((ends[0] - 10.0).abs() < 1.0 && (ends[1] - 30.0).abs() < 2.0, "{drift}");
    }
}

#[test]
fn a_quick_ring_down_has_its_rate_and_glitches_hide_no_rhythm() {
    let ring = analyse(&[sampled(700, |t| 20.0 * (-0.06 * t).exp() * (0.4 * t).cos())]);
    assert!((eigenvalue(&ring) - Complex64::new(-0.06, 0.4)).norm() < 0.003, "{:?}", ring.report);
    let spiked = analyse(&[sampled(3000, |t| if (t * t) % 251.0 == 4.0 { 200.0 } else { (0.25 * t).cos() })]);
    assert!(
        (spiked.report.lambda1.im - 0.25).abs() < 1e-4 && codes(&spiked).contains(&"outliers"),
        "{:?}",
        spiked.report
    );
}

#[test]
fn lines_are_listed_with_their_shares_and_any_can_be_followed() {
    let lines = [(12.42, 1.0), (12.0, 0.5), (25.82, 0.3), (23.93, 0.2)];
    let tide = sampled(1440, |t| lines.iter().map(|(period, size)| size * (TAU * t / period).cos()).sum());
    let (found, total) =
        (analyse(std::slice::from_ref(&tide)), lines.iter().map(|it| it.1 * it.1).sum::<f64>());
    assert_eq!((found.report.rhythms.len(), found.report.period), (4, Some(found.report.rhythms[0].period)));
    for (rhythm, (period, size)) in found.report.rhythms.iter().zip(lines) {
        assert!(
            (rhythm.period - period).abs() < 0.02 && (rhythm.share - size * size / total).abs() < 0.02,
            "{rhythm:?}"
        );
        let followed = near(tide.clone(), period * 1.003);
        assert!(coherence(&followed.q, &turns(1440, |t| TAU * t / period)) > 0.97, "{period}");
    }
    let absent = near(tide, 100.0);
    assert_eq!(
        (absent.report.period, absent.report.rhythms.len(), codes(&absent)[0]),
        (None, 4, "no-oscillation")
    );
}

#[test]
fn a_strong_rhythm_is_no_harmonic_of_a_weak_one() {
    for (lower, expected) in [(0.3, 12.0), (2.0, 24.0)] {
        let report =
            analyse(&[sampled(500, |t| (TAU * t / 12.0).cos() + lower * (TAU * t / 24.0).sin())]).report;
        assert!((report.period.unwrap() - expected).abs() < 0.05);
        assert_eq!(report.rhythms.iter().any(|it| it.harmonic_of.is_some()), expected == 24.0);
    }
}

#[test]
fn two_plain_cycles_count_and_two_faint_ones_need_their_period() {
    let wave = |size: f64| sampled(48, |t| size * (TAU * t / 24.0 + 1.0).cos());
    assert!((analyse(&[wave(1.0)]).report.period.unwrap() - 24.0).abs() < 0.5);
    assert_eq!(analyse(&[wave(0.13)]).report.period, None);
    assert!((near(wave(0.13), 24.0).report.period.unwrap() - 24.0).abs() < 2.0);
}

#[test]
fn a_few_short_trials_give_their_period_and_each_its_phase() {
    for (count, cycles) in [(2, 4), (3, 7), (8, 3), (40, 4)] {
        let phase = |trial: usize| move |t: f64| TAU * t / 24.0 + (trial * trial) as f64;
        let trials =
            (0..count).map(|trial| sampled(24 * cycles + trial, |t| 0.01 * t + phase(trial)(t).cos()));
        let found = super::glance(1, 1.0, trials.collect());
        assert!(
            found.report.period.is_some_and(|period| (period - 24.0).abs() < 0.2),
            "{count}: {:?}",
            found.report
        );
        let truth: Vec<Complex64> =
            (0..count).flat_map(|trial| turns(24 * cycles + trial, phase(trial))).collect();
        assert!(coherence(&found.q, &truth) > 0.97, "{count}");
    }
}

#[test]
fn noise_in_shreds_has_no_rhythm_and_is_no_failure() {
    let shreds = analyse(&[sampled(90, |t| if t % 5.0 == 0.0 { f64::NAN } else { 0.0 })]);
    assert!(shreds.report.period.is_none() && shreds.report.lambda1.re < -0.5, "{:?}", shreds.report);
}

#[test]
fn trials_of_noise_are_no_rhythm() {
    let is_called = |&seed: &u64| {
        let (mut normal, memory, mut x) = (normals(seed), [0.0, 0.7, 1.0][seed as usize % 3], 0.0);
        let mut step = |_| {
            x = memory * x + normal();
            x
        };
        let trials = (0..2 + seed % 13).map(|_| (0..30 + 2 * seed).map(&mut step).collect());
        super::glance(1, 1.0, trials.collect()).report.period.is_some()
    };
    let called: Vec<u64> = (0..120).into_par_iter().filter(is_called).collect();
    assert!(called.len() <= 1, "{called:?}");
}

#[test]
fn the_slower_of_two_rates_is_given_with_a_warning() {
    let mut normal = normals(3);
    let mut states = [Complex64::ZERO; 2];
    let values = (0..20_000).map(|_| {
        for (state, rate) in states.iter_mut().zip([0.005_f64, 0.1]) {
            *state =
                *state * Complex64::new(-rate, 1.2).exp() + Complex64::new(normal(), normal()) * rate.sqrt();
        }
        states[0].re + states[1].re
    });
    let found = analyse(&[values.collect()]);
    assert!(
        (found.report.lambda1.re + 0.005).abs() < 0.003 && codes(&found).contains(&"window-dependence"),
        "{:?}",
        found.report
    );
}

#[test]
fn cells_that_drift_apart_lose_their_synchrony() {
    // Evenly spread frequencies, in step at time 0: the order parameter is that of a diffraction grating.
    let frequency = |cell: usize| TAU / 24.0 * (1.0 + 0.01 * (cell as f64 - 4.5));
    let mut normal = normals(1);
    let mut row = |t: usize| {
        let mut cell = |cell: usize| match cell {
            10 => normal(),
            0 if t > 200 => f64::NAN,
            _ => (cell + 1) as f64 * ((frequency(cell) * (t as f64 - 5.0)).cos() + 0.1 * normal()),
        };
        (0..11).fold(format!("\n{t}"), |row, index| format!("{row},{}", cell(index)))
    };
    let text = "t,a,b,c,d,e,f,g,h,i,j,empty".to_owned() + &(0..240).map(&mut row).collect::<String>();
    let (recordings, _) = Recording::read_each(Cursor::new(text), &ReadOptions::default()).unwrap();
    let population =
        series_each(&recordings, &SeriesSettings::default(), &mut |_| {}, &Stop::default()).unwrap();
    for (index, cell) in population.cells[..10].iter().enumerate() {
        assert!((cell.report.as_ref().unwrap().lambda1.im / frequency(index) - 1.0).abs() < 0.005);
        assert!((cell.first_peak(&recordings[index]).unwrap() - 5.0).abs() < 0.5);
    }
    assert!(population.cells[10].phases.is_empty());
    for at in &population.synchrony[6..=200] {
        let half = PI / 24.0 * 0.01 * (at.time - 5.0);
        assert!(
            (at.mean.norm() - ((10.0 * half).sin() / (10.0 * half.sin())).abs()).abs() < 0.03
                && at.cells == 10,
            "{at:?}"
        );
    }
    assert_eq!(population.synchrony[239].cells, 9);
}

/// 300 cycles of 20 samples. The phase diffuses at the rate 0.005, and is pulled back by `pull` of its lead.
fn wandering(seed: u64, pull: f64) -> (SeriesSolution, f64) {
    let (mut normal, mut lead) = (normals(seed), 0.0);
    let advance = |t: i32| {
        lead += 0.1 * normal() - pull * lead;
        TAU * f64::from(t) / 20.0 + lead
    };
    let phases: Vec<f64> = (0..6000).map(advance).collect();
    let found = analyse(&[phases.iter().map(|phase| phase.cos() + 0.3 * normal()).collect()]);
    let coherence = coherence(&found.q, &turns(phases.len(), |t| phases[t as usize]));
    (found, coherence)
}

#[test]
fn a_wandering_phase_is_one_rhythm_with_its_decay_and_a_beat_is_two() {
    let found: Vec<_> = (1..=12).into_par_iter().map(|seed| wandering(seed, 0.0)).collect();
    assert!(found.iter().all(|(it, coherence)| *coherence > 0.95 && it.report.rhythms.len() == 1));
    let rates: Vec<f64> = found.iter().map(|(it, _)| it.report.lambda1.re).collect();
    assert!(rates.iter().filter(|&rate| (rate / -0.005 - 1.0).abs() < 0.4).count() >= 11, "{rates:?}");

    let (entrained, coherence) = wandering(1, 0.015);
    assert!(entrained.report.decay_unknown && entrained.report.lambda1.re > -5e-4 && coherence > 0.95);

    for weaker in [0.3, 0.9] {
        let found = analyse(&[sampled(2880, |t| (TAU * t / 24.0).cos() + weaker * (TAU * t / 25.1).cos())]);
        assert_eq!(found.report.rhythms.len(), 2, "{weaker}");
    }
}

#[test]
fn under_three_clean_cycles_are_not_lost_to_a_ripple() {
    let is_right = |&seed: &u64| {
        let (mut normal, period) = (normals(seed), 26.0 + seed as f64 / 100.0);
        let values = (0..72).map(|t| (TAU * f64::from(t) / period).cos() + 0.05 * normal()).collect();
        analyse(&[values]).report.period.is_some_and(|found| (found / period - 1.0).abs() < 0.04)
    };
    assert!((0..200).into_par_iter().filter(is_right).count() >= 199);
}
