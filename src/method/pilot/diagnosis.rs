//! Names the reason why a model cannot be solved.

use super::step::StepSelector;
use super::tuning::{STIFFNESS_RATIO, UNDEFINED_SHARE};
use crate::method::integrator::{ESCAPE, Integrator, Pairing, Recording, Stall, Stepping, rates};
use crate::model::Model;
use crate::numeric::cloud::{Cloud, narrow, widen};
use crate::numeric::digits::rounded;
use crate::numeric::random::Stream;
use crate::numeric::simd::lane;
use crate::numeric::statistics::{mean, mean_and_deviation, position_of_largest, quantiles};
use crate::numeric::stop::Stopped;
use crate::solution::Unsuitable;

pub fn describe(model: &Model, point: &[f64]) -> String {
    let short = |value: f64| rounded(value, 4);
    let parts =
        model.states.iter().zip(point).map(|(state, &value)| format!("{} = {:?}", state.name, short(value)));
    parts.collect::<Vec<_>>().join(", ")
}

fn undefined_state(model: &Model, state: usize, point: &[f64]) -> Unsuitable {
    let state = &model.states[state];
    Unsuitable::Undefined { state: state.name.clone(), line: state.line, point: describe(model, point) }
}

/// The first equation that has no value at `point` that is finite in single precision.
pub fn undefined(model: &Model, point: &[f64]) -> Option<Unsuitable> {
    let coefficients = [model.drift.clone(), model.noise.concat()].concat();
    let values = model.graph.scalar(&coefficients).evaluate(point);
    let index = values.iter().position(|&value| !(value as f32).is_finite())?;
    Some(undefined_state(model, index % model.dimension(), point))
}

/// Takes so many `steps` one at a time, to see how a path is lost, if one is.
pub fn lost_path(
    integrator: &Integrator,
    starts: &Cloud,
    steps: usize,
    stream: Stream,
) -> Result<Option<Unsuitable>, Stopped> {
    let model = integrator.simulator.model;
    let sizes: Vec<f64> = (0..model.dimension())
        .map(|state| {
            quantiles(starts.coordinate(state).map(f64::abs), [0.5])[0].max(model.states[state].magnitude())
        })
        .collect();
    for block in 0..starts.blocks() {
        let mut paths = integrator.paths(stream.at(block), Pairing::Independent);
        starts.load_block(block, paths.states_mut());
        let mut before = paths.states().to_vec();
        for _ in 0..steps {
            paths.advance(1)?;
            if let Some(&path) = paths.lost().first() {
                let [last, lost] = [&before, paths.states()]
                    .map(|rows| rows.iter().map(|row| lane(row, path).into()).collect::<Vec<f64>>());
                return Ok(Some(match paths.stalled.take() {
                    Some(Stall { point, is_stuck: false }) => too_stiff(integrator, &point),
                    Some(Stall { point, .. }) => blame(model, &sizes, &point, &lost),
                    None => blame(model, &sizes, &last, &lost),
                }));
            }
            before.copy_from_slice(paths.states());
        }
    }
    Ok(None)
}

/// Steps that adapt were too many at `point`.
fn too_stiff(integrator: &Integrator, point: &[f64]) -> Unsuitable {
    let model = integrator.model();
    let rates = widen(rates(model).map(&Cloud::new(point.len(), narrow(point))).values());
    let [fast, slow] = [1.0, -1.0].map(|sign| position_of_largest(rates.iter().map(|rate| sign * rate)));
    let ratio = rates[fast] / rates[slow].max(1.0 / integrator.step());
    let (fast, slow) = (&model.states[fast], &model.states[slow]);
    Unsuitable::TooStiff { state: fast.name.clone(), line: fast.line, slow: slow.name.clone(), ratio }
}

/// The root whose base is most often negative, if any is, with the share of the points at which it is. A drift
/// that leans on that is refused: it is a mistake, not a concentration that has touched zero.
pub fn negative_root(model: &Model, cloud: &Cloud) -> Result<Option<(usize, f64)>, Unsuitable> {
    if model.roots.is_empty() {
        return Ok(None);
    }
    let bases =
        model.compile(&model.graph, &model.roots.iter().map(|root| root.base).collect::<Vec<_>>()).map(cloud);
    let shares: Vec<f64> = (0..model.roots.len())
        .map(|root| mean(bases.coordinate(root).map(|base| f64::from(base < 0.0))))
        .collect();
    if let Some(index) =
        (0..shares.len()).find(|&index| model.roots[index].in_drift && shares[index] > UNDEFINED_SHARE)
    {
        let point = cloud.point(bases.coordinate(index).position(|base| base < 0.0).unwrap_or(0));
        return Err(undefined_state(model, model.roots[index].state, &widen(point)));
    }
    let worst = position_of_largest(shares.iter().copied());
    Ok((shares[worst] > 0.0).then_some((model.roots[worst].state, shares[worst])))
}

fn blame(model: &Model, sizes: &[f64], last: &[f64], lost: &[f64]) -> Unsuitable {
    let growth: Vec<f64> = last.iter().zip(sizes).map(|(value, size)| value.abs() / size).collect();
    let largest = position_of_largest(growth.iter().copied());
    let escaped = lost.iter().position(|value| value.abs() >= ESCAPE.into());
    match (growth[largest] > 100.0).then_some(largest).or(escaped) {
        Some(state) => {
            Unsuitable::BlowsUp { state: model.states[state].name.clone(), line: model.states[state].line }
        }
        None => undefined(model, last).unwrap_or_else(|| {
            undefined_state(model, lost.iter().position(|value| value.is_nan()).unwrap_or(0), last)
        }),
    }
}

/// Why a recording that lost no paths has not settled.
pub fn unsettled(
    model: &Model,
    selector: &StepSelector,
    recording: &Recording,
    stepping: Stepping,
    time: f64,
) -> Unsuitable {
    let (before, after) = (&recording.frames[recording.frames.len() - 2], recording.last());
    let states = 0..model.dimension();
    let moments = |cloud: &Cloud, state: usize| mean_and_deviation(cloud.coordinate(state));
    let at_rest = |state: usize| {
        let [(old, _), (centre, spread)] = [before, after].map(|cloud| moments(cloud, state));
        spread + (centre - old).abs() <= 1e-6 * centre.abs() + 1e-20 * model.states[state].magnitude()
    };
    if states.clone().all(at_rest) {
        let point: Vec<f64> = states.map(|state| moments(after, state).0).collect();
        return Unsuitable::AtRest { point: describe(model, &point) };
    }
    let memory = |state: usize| {
        let [(old, first), (new, second)] = [before, after].map(|cloud| moments(cloud, state));
        let pairs = before.coordinate(state).zip(after.coordinate(state));
        let correlation = mean(pairs.map(|(a, b)| (a - old) * (b - new))) / (first * second);
        // Paths that move in unison have no correlation to measure, and perfect memory.
        if at_rest(state) { 0.0 } else { correlation.abs().min(1.0) }
    };
    let memories: Vec<f64> = states.clone().map(memory).collect();
    let rates = selector.rates.map(after);
    let rates: Vec<f64> = states.map(|state| quantiles(rates.coordinate(state), [0.9])[0]).collect();
    // A fast state that follows a slow one shares its memory.
    let longest = memories.iter().copied().fold(0.0, f64::max);
    let slow = position_of_largest(
        memories
            .iter()
            .zip(&rates)
            .map(|(&memory, rate)| if memory >= 0.8 * longest { -rate } else { f64::MIN }),
    );
    let fast = position_of_largest(rates.iter().copied());
    let ratio = rates[fast] / rates[slow];
    let limits_step = rates[fast] * stepping.step / stepping.parts < 10.0;
    let (fast, slow) = (&model.states[fast], &model.states[slow]);
    if limits_step && ratio.is_finite() && ratio > STIFFNESS_RATIO {
        Unsuitable::TooStiff { state: fast.name.clone(), line: fast.line, slow: slow.name.clone(), ratio }
    } else {
        Unsuitable::Unsettled { state: slow.name.clone(), line: slow.line, time }
    }
}
