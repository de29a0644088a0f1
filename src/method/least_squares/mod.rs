//! Step 4: least squares at each point, which gives noisy values of Q, P0 and P.

mod amplitudes;

use num_complex::Complex64;

use amplitudes::amplitudes;

use crate::method::decay::{Basis, DecayFits};
use crate::method::pilot::SketchedMode;
use crate::method::points::Mixture;
use crate::method::simulation::{Simulation, Simulations};
use crate::numeric::statistics::mean;
use crate::solution::{Estimates, Start};

/// One mode's values.
#[derive(Default)]
pub struct LeastSquaresValues {
    /// Q at the training points, with mean square 1 and real at the start. NaN where paths were lost.
    pub q: Vec<Complex64>,
    /// The stationary probability of each box, and how many visits that rests on.
    pub masses: Vec<f64>,
    pub looks: f64,
    /// ∫P over each box, up to a factor.
    pub p: Vec<Complex64>,
}

impl LeastSquaresValues {
    /// `training` holds the points that the backward paths left from, and `start` says where the forward ones did.
    pub fn new(
        simulations: &Simulations,
        fitted: &DecayFits,
        mode: SketchedMode,
        training: &Mixture,
        start: &Start,
    ) -> Self {
        let eigenvalue = fitted.pooled().value;
        let [p, mut q] =
            [(0, &simulations.forward), (1, &simulations.backward)].map(|(direction, simulation)| {
                let basis = Basis { eigenvalue, ..fitted.fits[direction].basis.clone() };
                amplitudes(&simulation.measured, simulation.sampling.window.clone(), &basis, 0)
            });

        // The sketch lends its scale and its phase at the start, so that the picture does not turn later.
        let (sketched, at_start) = (mode.q(&training.joined()), mode.q_at_start());
        let leading = Some(training.stationary.len()).filter(|&count| count > 0).unwrap_or(q.len());
        let pairs = || q[..leading].iter().zip(&sketched).filter(|(value, _)| value.is_finite());
        let turn = pairs().map(|(value, sketched)| value * sketched.conj()).sum::<Complex64>() * at_start;
        let turn = if turn.norm() > 0.0 { turn / turn.norm() } else { Complex64::ONE };
        let factor = turn.conj() / mean(pairs().map(|(value, _)| value.norm_sqr())).sqrt();
        q.iter_mut().for_each(|value| *value *= factor);

        let Simulation { sampling, measured } = &simulations.forward;
        let looks = sampling.paths as f64 * sampling.slices.count as f64;
        // Paths that start stationary stay so. Otherwise P0 is what is left when the modes have decayed.
        let masses = if *start == Start::Stationary {
            simulations.visits.iter().map(|&visits| visits as f64 / looks).collect()
        } else {
            let basis = Basis { eigenvalue, ..fitted.fits[0].basis.clone() };
            amplitudes(measured, sampling.window.clone(), &basis, 1)
                .iter()
                .map(|offset| offset.re.max(0.0))
                .collect()
        };
        LeastSquaresValues { q, p, masses, looks }
    }

    /// The values of Q as a monitor sees them.
    pub fn estimates(&self, training: &Mixture) -> Estimates {
        let pairs = training.joined().to_lists().into_iter().zip(&self.q).filter(|(_, q)| q.is_finite());
        let (points, q) = pairs.map(|(point, q)| (point, [q.re, q.im])).unzip();
        Estimates { points, q }
    }
}
