//! Particles that the page's own thread moves, a frame at a time.

use js_sys::{Float32Array, Uint8Array};
use num_complex::Complex64;
use wasm_bindgen::prelude::*;

use super::documents::model_with;
use crate::analysis::particles::Swarm;
use crate::model::State;
use crate::numeric::stop::Stop;
use crate::plot::{ColourMap, reach};
use crate::run::FinishedRun;
use crate::solution::{Fields, Report};

/// Call `free` when done with them.
#[wasm_bindgen]
pub struct Particles(Swarm);

#[wasm_bindgen]
impl Particles {
    /// From a model, its parameter values, and the motion of its run. There are none until they are released.
    #[wasm_bindgen(constructor)]
    pub fn new(model: &str, set: &str, motion: &str, seed: u32) -> Result<Particles, JsError> {
        Ok(Particles(Swarm::new(model_with(model, set)?, serde_json::from_str(motion)?, seed)))
    }

    /// A period, unless the decay is quicker.
    pub fn beat(&self) -> f64 {
        self.0.beat
    }

    /// Lets them go on under other parameter values.
    pub fn retune(&mut self, model: &str, set: &str) -> Result<(), JsError> {
        self.0.retune(model_with(model, set)?);
        Ok(())
    }

    /// Gives them the Q of a mode with this eigenvalue. Its size is judged at a list of stationary points.
    pub fn dye(&mut self, fields: &str, mode: usize, re: f64, im: f64, points: &str) -> Result<(), JsError> {
        let fields = serde_json::from_str::<Fields>(fields)?.backward();
        let values = fields.evaluate(mode, &serde_json::from_str::<Vec<Vec<f64>>>(points)?)?;
        let reach = reach(&values.iter().map(|values| values.q).collect::<Vec<_>>());
        Ok(self.0.dye(fields, mode, Complex64::new(re, im), reach)?)
    }

    /// Releases them all at a point, and gives the first `Moment`.
    pub fn release(&mut self, point: &[f64]) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.release(point)?)?)
    }

    /// The same, but half of them first get a kick of this `size` to one `state`.
    pub fn kick(&mut self, point: &[f64], state: usize, size: f64) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.kick(point, state, size)?)?)
    }

    /// Moves them on by `duration`, or by less if that is too much work for a frame. Lists each new `Moment`.
    pub fn advance(&mut self, duration: f64) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.advance(duration)?)?)
    }

    /// The `Forecast`, or null without a Q.
    pub fn forecast(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.forecast())?)
    }

    /// The present `Reading`.
    pub fn reading(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.0.reading())?)
    }

    /// For each particle: Re Q and Im Q, which are NaN without a Q, and then its states.
    pub fn places(&self) -> Float32Array {
        let places = self.0.particles().flat_map(|(point, q)| {
            q.map_or([f32::NAN; 2], |q| [q.re as f32, q.im as f32]).into_iter().chain(point.iter().copied())
        });
        Float32Array::from(places.collect::<Vec<_>>().as_slice())
    }
}

/// The motion of a finished run, from its `Report` and its fields.
#[wasm_bindgen(js_name = motionOf)]
pub fn motion_of(report: &str, fields: &str) -> Result<String, JsError> {
    let report: Report = serde_json::from_str(report)?;
    let run = FinishedRun::new(&report, &serde_json::from_str(fields)?)?;
    Ok(serde_json::to_string(
        &run.integrator(&Stop::default()).motion([report.lambda1.re, report.lambda1.im]),
    )?)
}

/// Whether enough of a list of stationary points lie near a point to vouch for Q there.
#[wasm_bindgen(js_name = isSupported)]
pub fn is_supported(states: &str, point: &[f64], visited: &str) -> Result<bool, JsError> {
    let (states, visited): (Vec<State>, Vec<Vec<f64>>) =
        (serde_json::from_str(states)?, serde_json::from_str(visited)?);
    Ok(crate::plot::is_supported(&states, point, &visited))
}

/// Red, green, blue and alpha for so many even steps of the phase from −π, or of a real Q from its lowest value.
#[wasm_bindgen]
pub fn palette(oscillates: bool, count: u32) -> Uint8Array {
    let map = if oscillates { ColourMap::cyclic() } else { ColourMap::diverging(1.0) };
    let [low, high] = map.range;
    let shades = (0..count)
        .flat_map(|step| map.pixel(low + (high - low) * (f64::from(step) + 0.5) / f64::from(count)));
    Uint8Array::from(shades.collect::<Vec<_>>().as_slice())
}
