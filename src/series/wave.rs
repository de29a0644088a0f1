//! A sinusoid on a sloping baseline, fitted in a Gaussian window that moves along the recording. It needs no long
//! record and no unbroken one, and so gives a phase where Q cannot be learned. Time counts samples.

use nalgebra::{Matrix4, Vector4};
use num_complex::{Complex32, Complex64};
use rayon::prelude::*;

use super::rhythms::Candidate;
use super::search::Peak;
use super::signal::{Signal, Stretch};
use crate::numeric::stop::{Stop, Stopped};

/// The window's least deviation in periods, which cancels the baseline and the harmonics,
const SHORTEST: f64 = 0.6;
/// and its greatest, as a part of the recording.
const LONGEST: f64 = 0.25;
/// It is long enough to cancel each neighbour that has this part of the rhythm's share.
const NEIGHBOUR: f64 = 0.02;
/// It ends this many deviations from its centre.
const EXTENT: f64 = 3.5;
/// Samples are merged, down to this many in a period.
const POINTS_PER_PERIOD: f64 = 12.0;
/// Fits lie this many deviations apart, and at least so many samples.
const SPACING: (f64, f64) = (0.5, 4.0);

#[derive(Clone, Copy)]
pub struct Wave {
    pub peak: Peak,
    /// The window's deviation.
    pub window: f64,
}

/// The wave at one place is baseline + Re(amplitude × carrier).
#[derive(Clone, Copy, Default)]
pub struct Local {
    pub baseline: f32,
    pub amplitude: Complex32,
}

impl Wave {
    /// With the window that balances noise against the rhythm's own changes, among `all` the rhythms.
    pub fn new(rhythm: &Candidate, all: &[Candidate]) -> Wave {
        let peak = rhythm.peak;
        let change =
            rhythm.broad.unwrap_or(peak).width.max(peak.growth.unwrap_or(0.0).abs()).max(peak.length.recip());
        let quiet = (peak.noise / rhythm.power / change / 2.0).sqrt();
        let others = all
            .iter()
            .filter(|it| it.peak.frequency != peak.frequency && it.share > NEIGHBOUR * rhythm.share);
        let beats = others.map(|other| 3.0 / (other.peak.frequency - peak.frequency).abs());
        // A window much longer than the decay would cancel the rhythm too.
        let longest = (LONGEST * peak.length).min(2.0 / peak.width);
        Wave { peak, window: beats.fold(quiet, f64::max).min(longest) }.at_most(f64::INFINITY)
    }

    /// The same with a window of at most this deviation, if that is not too short.
    pub fn at_most(self, window: f64) -> Wave {
        Wave { window: self.window.min(window).max(SHORTEST * self.peak.period()), ..self }
    }

    /// e^(i × the phase that the peak alone predicts).
    pub fn carrier(&self, stretch: &Stretch, position: f64) -> Complex64 {
        let bend =
            self.peak.bend.map_or(0.0, |bend| bend.at((2.0 * position + 1.0) / stretch.length as f64 - 1.0));
        Complex64::cis(self.peak.frequency * position + bend)
    }

    /// Weighted least squares around a position. Near an end the window stays inside, and the baseline runs on.
    pub fn fit(&self, signal: &Signal, channel: usize, stretch: &Stretch, position: f64) -> Local {
        let margin = (self.window / 2.0).min(stretch.length as f64 / 2.0);
        let centre = position.clamp(margin, stretch.length as f64 - margin);
        let block = (self.peak.period() / POINTS_PER_PERIOD).max(1.0) as usize;
        let end = stretch.length.min((centre + EXTENT * self.window) as usize + 1);
        let (mut normal, mut moments) = (Matrix4::zeros(), Vector4::zeros());
        for start in ((centre - EXTENT * self.window) as usize..end).step_by(block) {
            let positions = start..stretch.length.min(start + block);
            let (at, samples) =
                ((positions.start + positions.end - 1) as f64 / 2.0, stretch.samples(positions));
            let (distance, carrier) = ((at - centre) / self.window, self.carrier(stretch, at));
            let (row, weight) =
                (Vector4::new(1.0, distance, carrier.re, -carrier.im), (-distance * distance / 2.0).exp());
            normal.ger(weight * samples.len() as f64, &row, &row, 1.0);
            moments.axpy(weight * signal.sum(channel, samples), &row, 1.0);
        }
        // This settles what the samples leave open, as beside a long gap.
        let ridge = Matrix4::from_diagonal(&Vector4::new(1e-5, 1e-3, 1e-5, 1e-5)) * normal[0];
        let found = (normal + ridge).cholesky().map_or(Vector4::zeros(), |factor| factor.solve(&moments));
        let baseline = found[0] + found[1] * (position - centre) / self.window;
        Local { baseline: baseline as f32, amplitude: Complex32::new(found[2] as f32, found[3] as f32) }
    }

    /// Gives `visit` the baseline and the complex wave at each sample in turn.
    pub fn follow(
        &self,
        signal: &Signal,
        channel: usize,
        stop: &Stop,
        visit: &mut dyn FnMut(f64, Complex64),
    ) -> Result<(), Stopped> {
        let spacing = (SPACING.0 * self.window).max(SPACING.1);
        for stretch in &signal.stretches {
            let fit = |knot: usize| match stop.check() {
                Ok(()) => self.fit(signal, channel, stretch, knot as f64 * spacing),
                Err(_) => Local::default(),
            };
            let knots: Vec<Local> =
                (0..(stretch.length as f64 / spacing) as usize + 2).into_par_iter().map(fit).collect();
            stop.check()?;
            for position in stretch.positions().map(|position| position as f64) {
                let (knot, part) = ((position / spacing) as usize, (position / spacing).fract() as f32);
                let (before, after) = (knots[knot], knots[knot + 1]);
                let amplitude = before.amplitude + (after.amplitude - before.amplitude) * part;
                let baseline = before.baseline + (after.baseline - before.baseline) * part;
                let amplitude = Complex64::new(amplitude.re.into(), amplitude.im.into());
                visit(baseline.into(), amplitude * self.carrier(stretch, position));
            }
        }
        Ok(())
    }
}
