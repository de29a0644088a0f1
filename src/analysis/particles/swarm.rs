//! Many copies of the system, released together and advanced a frame at a time.

use num_complex::Complex64;
use serde::Serialize;

use super::forecast::{Forecast, beat};
use super::kick::Kick;
use crate::method::integrator::{ESCAPE, Integrator, Simulator, Stepping, Tapes};
use crate::model::Model;
use crate::numeric::cloud::{Cloud, narrow, widen};
use crate::numeric::random::Stream;
use crate::numeric::simd::BLOCK;
use crate::numeric::statistics::mean;
use crate::numeric::stop::Stop;
use crate::solution::{EvaluateError, Fields, Motion};

/// Their mean is good to about 3% of Q's size, and a phone can still draw them all.
const PARTICLES: usize = 8 * BLOCK;
/// The run's time step is shortened to give at least this many to a beat, so that motion is smooth.
const STEPS_PER_BEAT: f64 = 1024.0;
/// The trace gets this many moments to a beat, however slow the frames, so that it misses no spike.
const MOMENTS_PER_BEAT: f64 = 200.0;
/// Tape instructions for each particle in one call of `advance`: a few milliseconds in all.
const FRAME_BUDGET: usize = 16_000;
/// The mean has left its forecast beyond so many sampling errors, plus this share of Q's size.
const ASTRAY: (f64, f64) = (4.0, 0.1);

/// The particles at one moment.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Reading {
    /// The time since the release.
    pub time: f64,
    /// The mean of Q over the particles that are left.
    #[cfg_attr(test, ts(type = "[number, number]"))]
    pub mean: Complex64,
    /// What the eigenvalue predicts for it.
    #[cfg_attr(test, ts(type = "[number, number]"))]
    pub predicted: Complex64,
    /// The farthest that the two have been apart, if that is more than chance explains.
    pub miss: Option<f64>,
    /// The particles that are left.
    pub count: usize,
    /// The particles that have blown up.
    pub lost: usize,
    /// The kick that they began with, if any.
    pub kick: Option<Kick>,
}

/// One entry of the trace.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Moment {
    pub time: f64,
    /// The states of the first particle, and its Q once there is one.
    pub lead: Vec<f64>,
    pub q: Option<[f64; 2]>,
    /// The mean of each state.
    pub mean: Vec<f64>,
    /// After a kick, the same for the particles that did not get it.
    pub unkicked: Option<Vec<f64>>,
}

/// The Q that the particles carry.
struct Dye {
    fields: Fields,
    mode: usize,
    forecast: Forecast,
}

pub(crate) struct Swarm {
    model: Model,
    stepping: Stepping,
    tapes: Tapes,
    stream: Stream,
    pub beat: f64,
    /// The particles; and after a kick, as many that did not get it.
    clouds: Vec<Cloud>,
    kick: Option<Kick>,
    dye: Option<Dye>,
    /// Q at each particle, or nothing without a dye.
    values: Vec<Complex64>,
    miss: Option<f64>,
    time: f64,
    /// Time that was asked for, and is too short for a step.
    owed: f64,
}

impl Swarm {
    /// It has no particles until they are released.
    pub fn new(mut model: Model, motion: Motion, seed: u32) -> Self {
        let Motion { scheme, step, tolerance, sizes, eigenvalue } = motion;
        let (beat, dimension) = (beat(eigenvalue), model.dimension());
        model.measured_sizes = sizes.filter(|sizes| sizes.len() == dimension);
        Swarm {
            model,
            stepping: Stepping { tolerance, ..Stepping::new(scheme, step.min(beat / STEPS_PER_BEAT)) },
            tapes: Tapes::default(),
            stream: Stream::new(seed).named("particles"),
            beat,
            clouds: vec![Cloud::empty(dimension)],
            kick: None,
            dye: None,
            values: Vec::new(),
            miss: None,
            time: 0.0,
            owed: 0.0,
        }
    }

    /// Lets the particles go on under other parameter values.
    pub fn retune(&mut self, mut model: Model) {
        if model.dimension() == self.model.dimension() {
            model.measured_sizes = self.model.measured_sizes.take();
            self.model = model;
            (self.tapes, self.kick) = (Tapes::default(), None);
        }
    }

    /// Gives them the Q of one mode, whose mean is forecast from now on. Q seldom exceeds `reach`.
    pub fn dye(
        &mut self,
        fields: Fields,
        mode: usize,
        eigenvalue: Complex64,
        reach: f64,
    ) -> Result<(), EvaluateError> {
        let fields = fields.backward();
        self.values = q_at(&fields, mode, &self.clouds[0].to_lists())?;
        self.dye = Some(Dye { fields, mode, forecast: Forecast::new(eigenvalue, reach) });
        self.kick = None;
        self.begin_forecast();
        Ok(())
    }

    /// Gathers every particle at `point`, and starts the clock again.
    pub fn release(&mut self, point: &[f64]) -> Result<Moment, EvaluateError> {
        self.gather(&[point.to_vec()])
    }

    /// The same, but half of them first get a kick of this `size` to one `state`. Both halves have the same noise.
    pub fn kick(&mut self, point: &[f64], state: usize, size: f64) -> Result<Moment, EvaluateError> {
        let kicked =
            point.iter().enumerate().map(|(axis, value)| if axis == state { value + size } else { *value });
        let points = [kicked.collect(), point.to_vec()];
        let moment = self.gather(&points)?;
        if let (&[after, before], Some(forecast)) = (&self.q_at(&points)?[..], self.forecast()) {
            self.kick = Some(Kick::new(state, size, [before, after], self.beat, forecast.eigenvalue));
        }
        Ok(moment)
    }

    /// Deals the particles evenly to the `points`.
    fn gather(&mut self, points: &[Vec<f64>]) -> Result<Moment, EvaluateError> {
        let (states, each) = (self.model.dimension(), PARTICLES / points.len());
        if points
            .iter()
            .any(|point| point.len() != states || !point.iter().all(|value| value.abs() < f64::from(ESCAPE)))
        {
            return Err(EvaluateError::BadPoint { point: 1, states });
        }
        let q = self.q_at(&points[..1])?;
        self.clouds = points.iter().map(|point| Cloud::new(states, narrow(point).repeat(each))).collect();
        (self.values, self.kick, self.time, self.owed) = (q.repeat(each), None, 0.0, 0.0);
        self.begin_forecast();
        Ok(Moment {
            time: 0.0,
            lead: points[0].clone(),
            q: q.first().map(|q| [q.re, q.im]),
            mean: points[0].clone(),
            unkicked: points.get(1).cloned(),
        })
    }

    /// Moves on by `duration`, or by as much of it as a frame's budget allows.
    pub fn advance(&mut self, duration: f64) -> Result<Vec<Moment>, EvaluateError> {
        let (stop, step) = (Stop::default(), self.stepping.step);
        let simulator = Simulator::new(&self.model, &stop);
        let integrator = Integrator { simulator, stepping: self.stepping, tapes: self.tapes.clone() };
        let wanted = self.owed + duration.max(0.0);
        let mut left = ((wanted / step) as usize).min((FRAME_BUDGET / integrator.cost()).max(1));
        let mut moments = Vec::new();
        while left > 0 && self.clouds[0].len() > 0 {
            let steps = left.min(integrator.steps_in(self.beat / MOMENTS_PER_BEAT));
            self.stream = self.stream.named("next");
            self.clouds = moved(&self.clouds, &integrator, steps, self.stream);
            (self.time, left) = (self.time + steps as f64 * step, left - steps);
            moments.extend(self.clouds[0].points().next().map(|lead| Moment {
                time: self.time,
                lead: widen(lead),
                q: None,
                mean: means(&self.clouds[0]),
                unkicked: self.clouds.get(1).map(means),
            }));
        }
        self.owed = wanted % step;

        let leads: Vec<Vec<f64>> = moments.iter().map(|moment| moment.lead.clone()).collect();
        moments.iter_mut().zip(self.q_at(&leads)?).for_each(|(moment, q)| moment.q = Some([q.re, q.im]));
        self.values = self.q_at(&self.clouds[0].to_lists())?;
        self.check_forecast();
        self.measure_kick()?;
        Ok(moments)
    }

    pub fn forecast(&self) -> Option<Forecast> {
        self.dye.as_ref().map(|dye| dye.forecast)
    }

    pub fn reading(&self) -> Reading {
        let (time, count) = (self.time, self.clouds[0].len());
        Reading {
            time,
            mean: self.values.iter().sum::<Complex64>() / count.max(1) as f64,
            predicted: self.forecast().map_or(Complex64::ZERO, |forecast| forecast.at(time)),
            miss: self.miss,
            count,
            lost: PARTICLES / self.clouds.len() - count,
            kick: self.kick,
        }
    }

    /// Each particle's states, and Q there if it has one.
    pub fn particles(&self) -> impl Iterator<Item = (&[f32], Option<Complex64>)> {
        self.clouds[0].points().enumerate().map(|(index, point)| (point, self.values.get(index).copied()))
    }

    fn q_at(&self, points: &[Vec<f64>]) -> Result<Vec<Complex64>, EvaluateError> {
        self.dye.as_ref().map_or(Ok(Vec::new()), |dye| q_at(&dye.fields, dye.mode, points))
    }

    fn begin_forecast(&mut self) {
        let Reading { time, mean, .. } = self.reading();
        self.dye.iter_mut().for_each(|dye| (dye.forecast.since, dye.forecast.origin) = (time, mean));
        self.miss = None;
    }

    fn measure_kick(&mut self) -> Result<(), EvaluateError> {
        if let Some(kick) = self.kick.filter(|kick| kick.measured.is_none() && self.time >= kick.due) {
            let unkicked: Complex64 = self.q_at(&self.clouds[1].to_lists())?.iter().sum();
            let shift = (self.values.iter().sum::<Complex64>() / unkicked).arg();
            self.kick = Some(Kick { measured: shift.is_finite().then_some(shift), ..kick });
        }
        Ok(())
    }

    fn check_forecast(&mut self) {
        let Reading { time, mean: centre, predicted, count, .. } = self.reading();
        let Some(forecast) = self.forecast().filter(|it| time < it.since + it.horizon) else { return };
        let error = (mean(self.values.iter().map(|q| (q - centre).norm_sqr())) / count as f64).sqrt();
        let miss = (centre - predicted).norm();
        if miss > ASTRAY.0 * error + ASTRAY.1 * forecast.origin.norm().max(1.0) {
            self.miss = Some(self.miss.map_or(miss, |most| most.max(miss)));
        }
    }
}

fn q_at(fields: &Fields, mode: usize, points: &[Vec<f64>]) -> Result<Vec<Complex64>, EvaluateError> {
    Ok(fields.evaluate(mode, points)?.iter().map(|values| values.q).collect())
}

fn means(particles: &Cloud) -> Vec<f64> {
    (0..particles.dimension()).map(|axis| mean(particles.coordinate(axis))).collect()
}

/// The clouds after so many `steps` with the same noise. A particle that blew up in one is left out of all.
fn moved(clouds: &[Cloud], integrator: &Integrator, steps: usize, stream: Stream) -> Vec<Cloud> {
    let ends =
        integrator.in_step(clouds, &[steps], stream).expect("nothing else holds the stop token").remove(0);
    let is_sound =
        |&index: &usize| ends.iter().flat_map(|cloud| cloud.point(index)).all(|value| value.abs() < ESCAPE);
    let sound: Vec<usize> = (0..ends[0].len()).filter(is_sound).collect();
    ends.iter()
        .map(|cloud| Cloud::from_points(cloud.dimension(), sound.iter().map(|&index| cloud.point(index))))
        .collect()
}
