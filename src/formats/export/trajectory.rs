//! The tables of a trajectory: its phase, and its power spectrum.

use super::Dataset;
use crate::analysis::trajectory::{Periodogram, Trajectory, lorentzian};
use crate::series::recording::Recording;

/// The columns that follow the states.
pub const PHASE_COLUMNS: [&str; 6] = ["segment", "time", "q_re", "q_im", "phase", "unwrapped"];

impl Trajectory {
    /// A row for each sample: the states, then `segment`, `time`, `q_re`, `q_im`, `phase` and `unwrapped`.
    pub fn phases(&self) -> Dataset {
        let Recording { names, segments, .. } = &self.recording;
        let column = |_| Vec::with_capacity(self.recording.samples());
        let mut columns: Vec<Vec<f64>> = (0..names.len() + PHASE_COLUMNS.len()).map(column).collect();
        for (number, ((segment, q), angles)) in
            (1_u32..).zip(segments.iter().zip(&self.q).zip(self.unwrapped()))
        {
            for (((point, &time), q), angle) in
                segment.values.chunks(names.len()).zip(&segment.times).zip(q).zip(angles)
            {
                let row = point.iter().copied().chain([number.into(), time, q.re, q.im, q.arg(), angle]);
                columns.iter_mut().zip(row).for_each(|(column, value)| column.push(value));
            }
        }
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        Dataset::new(&names, &PHASE_COLUMNS, columns, self.eigenvalue)
    }

    /// A row for each angular `frequency` ν: the measured `power` of Q, and the `lorentzian`
    /// 2|μ| / (μ² + (ν − ω)²). It has no rows if the segments are too short.
    pub fn spectrum(&self) -> Dataset {
        let Periodogram { frequencies, power, .. } = self.periodogram.clone();
        let predicted = frequencies.iter().map(|&frequency| lorentzian(self.eigenvalue, frequency)).collect();
        let columns = vec![frequencies, power, predicted];
        Dataset::new(&[], &["frequency", "power", "lorentzian"], columns, self.eigenvalue)
    }
}
