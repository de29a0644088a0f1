//! The phase response curves of the model's cycle without noise, against the noisy model's phase.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::estimate::phase_at;
use super::experiment::Experiment;
use super::tuning::PHASES;
use crate::method::noiseless::Fate;
use crate::method::noiseless::adjoint::phase_response;
use crate::method::noiseless::swing::Swing;

/// Points of the cycle at which its phase is matched with arg Q, and the least coherence of the two.
const MATCHED_POINTS: usize = 256;
const COHERENT: f64 = 0.7;

/// A curve for each state, if the path from `point` ends on a cycle that the mode goes round once.
pub fn curves(experiment: &Experiment, point: &[f64]) -> Option<Vec<Vec<f64>>> {
    let (mut model, scales) = (experiment.model().clone(), &experiment.directions.scales);
    model.states.iter_mut().zip(point).for_each(|(state, &value)| state.start = Some(value));
    let mut swing = Some(Swing::of(&model)).filter(|swing| swing.fate == Fate::Cycle)?;
    let q = experiment.q(&swing.spread(MATCHED_POINTS));
    let ahead = |(index, q): (usize, &Complex64)| {
        Complex64::cis(q.arg() - TAU * index as f64 / MATCHED_POINTS as f64)
    };
    let offset = q.iter().enumerate().map(ahead).sum::<Complex64>() / MATCHED_POINTS as f64;
    let gains = phase_response(&mut swing.flow, &swing.orbit).filter(|_| offset.norm() > COHERENT)?;

    let (times, period) = (&swing.orbit.times, swing.orbit.duration());
    let at = |state: usize, phase: f64| {
        let time = (phase - offset.arg()).rem_euclid(TAU) / TAU * period;
        let next = times.partition_point(|&own| own <= time).clamp(1, times.len() - 1);
        let [before, after] = [next - 1, next].map(|place| {
            let terms = gains[place].iter().zip(&experiment.directions.vectors[state]).zip(scales);
            terms.map(|((gain, along), scale)| gain * along * scale).sum::<f64>() / scales[state]
        });
        TAU / period
            * (before + (after - before) * (time - times[next - 1]) / (times[next] - times[next - 1]))
    };
    Some(
        (0..scales.len())
            .map(|state| (0..PHASES).map(|index| at(state, phase_at(index))).collect())
            .collect(),
    )
}
