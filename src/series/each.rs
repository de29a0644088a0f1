//! Many cells, each analysed on its own, and how well their phases agree over time.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, TAU};

use num_complex::Complex64;
use rayon::prelude::*;

use super::recording::Recording;
use super::{SeriesError, SeriesReport, SeriesSettings, series};
use crate::numeric::memory;
use crate::numeric::statistics::mean;
use crate::numeric::stop::Stop;

/// Progress is reported this many times, where the cells are enough to keep every thread busy.
const BATCHES: usize = 50;
/// A cell's report, and its text.
const BYTES_PER_CELL: usize = 8 << 10;

/// One cell's result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cell {
    /// Its column, its trial, or both.
    pub name: String,
    /// Its numbers, without the curve of the decay; or why it has none.
    pub report: Result<SeriesReport, SeriesError>,
    /// Its phase at each sample, which is 0 where its rhythm peaks. It is empty without a rhythm.
    pub phases: Vec<f32>,
}

/// The mean of e^(i·phase) over the cells that have a rhythm and a sample at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Synchrony {
    /// The time.
    pub time: f64,
    /// Its modulus is Kuramoto's order parameter: 1 if all keep step, and about 1/√cells if none does.
    pub mean: Complex64,
    /// The number of those cells.
    pub cells: usize,
}

/// What [`series_each`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Population {
    /// One for each recording, in order.
    pub cells: Vec<Cell>,
    /// At each time when two or more cells have a phase.
    pub synchrony: Vec<Synchrony>,
}

/// Analyses each of the `recordings` as [`series`] does. One that gives no result does not stop the others.
///
/// [`Recording::read_each`] makes them from a table. They should share a clock.
pub fn series_each(
    recordings: &[Recording],
    settings: &SeriesSettings,
    progress: &mut dyn FnMut(f64),
    stop: &Stop,
) -> Result<Population, SeriesError> {
    let samples: usize = recordings.iter().map(Recording::samples).sum();
    memory::check(BYTES_PER_CELL * recordings.len() + size_of::<f32>() * samples)
        .map_err(SeriesError::Memory)?;
    let mut cells = Vec::new();
    for batch in recordings.chunks((recordings.len() / BATCHES).max(rayon::current_num_threads())) {
        cells.par_extend(batch.par_iter().map(|recording| Cell::new(recording, settings, stop)));
        stop.check()?;
        progress(cells.len() as f64 / recordings.len() as f64);
    }
    if cells.iter().all(|cell| cell.report.is_err()) {
        let first = cells.first().and_then(|cell| cell.report.clone().err());
        return Err(first.unwrap_or(super::recording::RecordingError::Empty.into()));
    }
    Ok(Population { synchrony: synchrony(recordings, &cells), cells })
}

impl Population {
    /// The mean over time of the order parameter, if two or more cells have a rhythm.
    pub fn mean_synchrony(&self) -> Option<f64> {
        (!self.synchrony.is_empty()).then(|| mean(self.synchrony.iter().map(|at| at.mean.norm())))
    }
}

impl Cell {
    /// The time of its rhythm's first peak in its `recording`.
    pub fn first_peak(&self, recording: &Recording) -> Option<f64> {
        let frequency = self.report.as_ref().ok()?.lambda1.im;
        let mut samples = recording.times().zip(self.phases.iter().map(|&phase| f64::from(phase)));
        // A sample within a quarter of a cycle before a peak places it. With few samples in a cycle, any does.
        let near =
            samples.find(|&(_, phase)| (-phase).rem_euclid(TAU) < FRAC_PI_2.max(frequency * recording.step));
        near.map(|(time, phase)| time + (-phase).rem_euclid(TAU) / frequency)
    }

    fn new(recording: &Recording, settings: &SeriesSettings, stop: &Stop) -> Cell {
        let mut phases = Vec::new();
        let report = series(recording, settings, &mut |_| {}, stop).map(|mut solution| {
            if solution.report.period.is_some() {
                let turn = Complex64::cis(-solution.report.peak_phase.unwrap_or(0.0));
                phases = solution.q.iter().map(|q| (q * turn).arg() as f32).collect();
            }
            solution.report.decay = super::no_decay(solution.report.lambda1);
            solution.report
        });
        Cell { name: recording.names.join(", "), report, phases }
    }
}

fn synchrony(recordings: &[Recording], cells: &[Cell]) -> Vec<Synchrony> {
    let Some((origin, step)) = recordings.iter().find_map(|it| Some((it.times().next()?, it.step))) else {
        return Vec::new();
    };
    let mut sums = BTreeMap::new();
    for (recording, cell) in recordings.iter().zip(cells) {
        for (time, &phase) in recording.times().zip(&cell.phases).filter(|(_, phase)| phase.is_finite()) {
            let place = ((time - origin) / step).round() as i64;
            let sum = sums.entry(place).or_insert(Synchrony { time, mean: Complex64::ZERO, cells: 0 });
            (sum.mean, sum.cells) = (sum.mean + Complex64::cis(phase.into()), sum.cells + 1);
        }
    }
    let shared = sums.into_values().filter(|sum| sum.cells > 1);
    shared.map(|sum| Synchrony { mean: sum.mean / sum.cells as f64, ..sum }).collect()
}
