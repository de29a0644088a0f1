//! A kick to one state, and the shift in phase that it is predicted and then measured to give.

use num_complex::Complex64;
use serde::Serialize;

/// The shift is read after this many beats, by when the kicked paths are back among the others; or after a decay
/// time, while their mean still stands out of the noise.
const SETTLING_BEATS: f64 = 1.5;

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Kick {
    /// The state, counted from 0, and what was added to it.
    pub state: usize,
    pub size: f64,
    /// arg Q before the kick, and what the kick added to it.
    pub phase: f64,
    pub predicted: f64,
    /// How far the kicked particles are ahead of the others, in radians, once the time is `due`.
    pub measured: Option<f64>,
    pub due: f64,
}

impl Kick {
    /// `q` is Q before and after it.
    pub fn new(state: usize, size: f64, q: [Complex64; 2], beat: f64, eigenvalue: Complex64) -> Self {
        let due = (SETTLING_BEATS * beat).min(1.0 / eigenvalue.re.abs());
        Kick { state, size, phase: q[0].arg(), predicted: (q[1] / q[0]).arg(), measured: None, due }
    }
}
