//! Burn-in: runs an ensemble from one point for ever longer, until it has forgotten that point.
//!
//! Each path runs for a random time of its own. That leaves the stationary density as it is, and spreads the paths
//! round a cycle in a few periods, where the noise might take thousands.

use super::diagnosis;
use super::dictionary::Dictionary;
use super::step::StepSelector;
use super::transfer::Transfer;
use super::tuning::{
    BUMPS, CYCLE_BUDGET, CYCLE_LAG, FORGOTTEN, FRAMES, LAG_RATIO, LONGEST_LAG_AT_LEAST, MOST_RETRIES,
    MOST_ROUNDS, PATHS, TOLERATED_LOSS,
};
use crate::method::budget::Budget;
use crate::method::integrator::{Integrator, Recording, Simulator, Stepping};
use crate::method::noiseless::Fate;
use crate::method::noiseless::swing::Swing;
use crate::model::{Model, State};
use crate::numeric::cloud::{Cloud, narrow};
use crate::numeric::eigen::eigenvalues;
use crate::numeric::random::Stream;
use crate::numeric::statistics::quantiles;
use crate::numeric::stop::Stopped;
use crate::solution::{Frame, RunError, Scheme, Unsuitable};

/// A stationary ensemble.
pub struct Settled {
    /// The last few frames of it.
    pub frames: Vec<Cloud>,
    /// The longest step that lost no paths, if a longer one did.
    pub safe: Option<Stepping>,
    /// About the time in which paths of unequal ages forget half of their start.
    pub lag: f64,
}

/// `progress` hears the share of the budget that each round has taken.
pub fn settle(
    simulator: &Simulator,
    scheme: Option<Scheme>,
    budget: &Budget,
    progress: &mut dyn FnMut(f64),
) -> Result<Settled, RunError> {
    let model = simulator.model;
    let point = first_point(model)?;
    let ensemble = Cloud::from_points(model.dimension(), vec![narrow(&point); PATHS]);
    let first_step = Some(StepSelector::new(model).speeds(&ensemble).step(Scheme::RungeKutta) / 8.0)
        .filter(|step| step.is_finite());
    let stepping = Stepping::new(scheme.unwrap_or(Scheme::RungeKutta), first_step.unwrap_or(1e-6));
    let start = Start { model: model.clone(), ensemble, stepping, lag: 8.0 * stepping.step };
    match burn_in(simulator, scheme, start, budget.pilot, progress) {
        // The way to a cycle may be hard to follow, and a lap may cost more than a blind search is allowed.
        Err(RunError::Unsuitable(refusal)) => {
            let Some(start) = on_cycle(simulator, scheme, &point)? else { return Err(refusal.into()) };
            burn_in(simulator, scheme, start, budget.pilot.max(CYCLE_BUDGET), progress)
        }
        outcome => outcome,
    }
}

/// Where burn-in begins.
struct Start {
    model: Model,
    ensemble: Cloud,
    stepping: Stepping,
    lag: f64,
}

/// The windows, the start and so the zero of phase come from burn-in, and must not change with the seed.
fn stream() -> Stream {
    Stream::new(0).named("settle")
}

/// Paths spread round the cycle that `point` leads to without noise, if it leads to one.
fn on_cycle(simulator: &Simulator, scheme: Option<Scheme>, point: &[f64]) -> Result<Option<Start>, Stopped> {
    let mut started = simulator.model.clone();
    started.states.iter_mut().zip(point).for_each(|(state, &value)| state.start = Some(value));
    let swing = Swing::of(&started);
    if swing.fate != Fate::Cycle {
        return Ok(None);
    }
    let (ensemble, lag) = (swing.spread(PATHS), CYCLE_LAG * swing.orbit.duration());
    let frame = Frame::of(simulator.model, &ensemble);
    let model = frame.sized(simulator.model);
    let stepping = StepSelector::new(&model).stepping(
        &simulator.with_model(&model),
        (scheme, None),
        &frame,
        &ensemble,
        lag,
        stream(),
    )?;
    Ok(Some(Start { model, ensemble, stepping, lag }))
}

/// No round may cost more than `budget`.
fn burn_in(
    simulator: &Simulator,
    scheme: Option<Scheme>,
    Start { mut model, mut ensemble, mut stepping, mut lag }: Start,
    budget: f64,
    progress: &mut dyn FnMut(f64),
) -> Result<Settled, RunError> {
    let (stream, mut burn_in, mut retries, mut safe) = (stream(), 0.0, 0, None);
    let (mut refusal, mut is_repeat) = (None, false);

    for round in 0..MOST_ROUNDS {
        let (integrator, stream) = (simulator.with_model(&model).integrator(stepping), stream.at(round));
        let steps = integrator.steps_in(lag);
        let share = 1.5 * (PATHS * FRAMES) as f64 * integrator.cost_of(lag) / budget;
        if share > 1.0 && steps > LONGEST_LAG_AT_LEAST && refusal.is_some() {
            // Paths on their way to infinity shrink the step until no lag is affordable, and so only look slow.
            let careful = integrator.with_step(stepping.step / 4.0);
            refusal =
                diagnosis::lost_path(&careful, &ensemble.tail(1), LONGEST_LAG_AT_LEAST, stream)?.or(refusal);
            break;
        }
        let recording = rayon::scope(|_| staggered(&integrator, &ensemble, steps, stream))?;
        progress(share);
        if recording.lost as f64 > TOLERATED_LOSS * PATHS as f64 {
            refusal = diagnosis::lost_path(&integrator, &ensemble, steps * FRAMES, stream)?.or(refusal);
            retries += 1;
            if retries > MOST_RETRIES {
                break;
            }
            stepping = Stepping { step: stepping.step / 4.0, ..stepping };
            safe = Some(stepping);
            continue;
        }

        let cloud = Cloud::joined(&recording.frames);
        // Paths that met faster rates than the step was chosen for may be far off, though finite.
        let was_too_long = !stepping.scheme.adapts()
            && StepSelector::new(&model).speeds(&cloud).step(stepping.scheme) < stepping.step / 3.0;
        if was_too_long && !std::mem::replace(&mut is_repeat, true) {
            stepping.step /= 8.0;
            continue;
        }

        (burn_in, is_repeat) = (burn_in + lag * FRAMES as f64, false);
        ensemble = recording.last().clone();
        let frame = Frame::of(&model, &cloud);
        model = frame.sized(&model);
        let (selector, memory) = (StepSelector::new(&model), memory(&model, &frame, &cloud, &recording));
        let has_forgotten = memory < FORGOTTEN && is_steady(&frame, &recording);
        let next_lag = if has_forgotten { lag } else { lag * LAG_RATIO };
        let next = selector.stepping(
            &simulator.with_model(&model),
            (scheme, safe),
            &frame,
            &cloud,
            next_lag,
            stream,
        )?;
        if has_forgotten && (stepping.scheme.adapts() || next.step > stepping.step / 2.0) {
            let lag = (lag * 0.7 / -memory.ln()).max(lag / LAG_RATIO);
            return Ok(Settled { frames: recording.frames, safe, lag });
        }
        refusal = Some(diagnosis::unsettled(&model, &selector, &recording, next, burn_in));
        (stepping, lag) = (next, next_lag);
    }
    Err(refusal.unwrap_or(Unsuitable::NoModes).into())
}

/// Frames that are about so many `steps` apart.
fn staggered(
    integrator: &Integrator,
    ensemble: &Cloud,
    steps: usize,
    stream: Stream,
) -> Result<Recording, Stopped> {
    let mut whole = Recording { frames: Vec::new(), lost: 0 };
    for frame in 0..FRAMES {
        let next = integrator.stagger(whole.frames.last().unwrap_or(ensemble), steps, stream.at(frame))?;
        whole.frames.extend(next.frames);
        whole.lost += next.lost;
    }
    Ok(whole)
}

/// The model's start point. Where it is silent, the first of a few guesses at which it is defined.
fn first_point(model: &Model) -> Result<Vec<f64>, Unsuitable> {
    let conserved = model.conserved();
    if let Some(quantity) = conserved.iter().find(|quantity| !quantity.is_linear()) {
        return Err(Unsuitable::Conserved { quantity: quantity.text(&model.states) });
    }
    // Uneven values, so that the guess is not a symmetric model's fixed point.
    let guess = |size: f64| -> Vec<f64> {
        let value = |(index, state): (usize, &State)| {
            let uneven = 1.0 + 0.07 * (index % 5) as f64;
            let inside =
                state.window.map(|[low, high]| low + (high - low) * (0.55 * size * uneven).abs().fract());
            state.start.or(inside).unwrap_or(0.5 * size * uneven)
        };
        let mut point: Vec<f64> = model.states.iter().enumerate().map(value).collect();
        // States with a fixed total are taken for fractions, and those without a start share what is left of 1.
        for total in conserved.iter().filter(|quantity| quantity.is_total()) {
            let free: Vec<usize> =
                total.states().filter(|&state| model.states[state].start.is_none()).collect();
            free.iter().for_each(|&state| point[state] = 0.0);
            let share = (1.0 - total.at(&point)).max(0.0) / free.len() as f64;
            free.iter().for_each(|&state| point[state] = share);
        }
        point
    };
    let mut faults = [1.0, 0.1, 3.0, -1.0, 30.0]
        .map(guess)
        .into_iter()
        .map(|point| (diagnosis::undefined(model, &point), point));
    match faults.clone().find(|(fault, _)| fault.is_none()) {
        Some((_, point)) => Ok(point),
        None => Err(faults.find_map(|(fault, _)| fault).expect("every guess has a fault")),
    }
}

/// The largest part of any function of the state that survives one lag.
fn memory(model: &Model, frame: &Frame, cloud: &Cloud, recording: &Recording) -> f64 {
    let dictionary = Dictionary::new(model, frame, cloud, BUMPS).tape();
    let transfer = Transfer::estimate(&dictionary, &recording.frames, 1);
    if transfer.basis.ncols() == 0 {
        return 1.0;
    }
    eigenvalues(&transfer.matrices[0]).first().map_or(1.0, |largest| largest.norm())
}

/// Whether each state ends with about the median and the spread that it began with.
fn is_steady(frame: &Frame, recording: &Recording) -> bool {
    frame.axes.iter().enumerate().all(|(index, axis)| {
        let [before, after] = [&recording.frames[1], recording.last()]
            .map(|cloud| quantiles(cloud.coordinate(index), [0.1, 0.9]));
        let widths = [before, after].map(|[low, high]| high - low);
        let shift = (before[0] - after[0]).abs().max((before[1] - after[1]).abs());
        axis.periodic || widths == [0.0; 2] || shift < 0.4 * widths[0].min(widths[1])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::statistics::mean;
    use crate::numeric::stop::Stop;

    #[test]
    fn a_second_burn_in_starts_evenly_round_the_cycle_if_there_is_one() {
        let ensemble = |growth: f64| {
            let text = format!(
                "g = {growth} - x^2 - y^2\ndx = (g*x - 3*y) dt + 0.1 dW1\ndy = (g*y + 3*x) dt + 0.1 dW2"
            );
            let (model, stop) = (Model::parse(&text).unwrap(), Stop::default());
            on_cycle(&Simulator::new(&model, &stop), None, &[0.1, 0.0]).unwrap().map(|start| start.ensemble)
        };
        let points = ensemble(4.0).unwrap();
        assert!(points.points().all(|point| (point[0].hypot(point[1]) - 2.0).abs() < 1e-3));
        assert!((0..2).all(|axis| mean(points.coordinate(axis)).abs() < 0.05));
        assert!(ensemble(-1.0).is_none());
    }
}
