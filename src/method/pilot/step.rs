//! The choice of the scheme and its time step.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::tuning::{
    AMPLITUDE_ERROR, DEAR_HALVING, DRIFT_STRIDE, FEWEST_STEPS_IN_LAG, IMPLICIT_GAIN, JACOBIAN_POINTS,
    LAYER_CROSSING, MOST_HALVINGS, NOISE_CHANGE, NOISE_STRIDE, PACE_TRIES, STIFF_FROM, WALL_STRIDE,
    WEAKLY_DAMPED,
};
use crate::method::integrator::tuning::USUAL_PARTS;
use crate::method::integrator::{Pairing, Simulator, Stepping, rates};
use crate::model::tape::Tape;
use crate::model::{Boundary, Model, State};
use crate::numeric::cloud::{Cloud, widen};
use crate::numeric::digits::rounded;
use crate::numeric::eigen::eigenvalues;
use crate::numeric::random::Stream;
use crate::numeric::statistics::{mean, quantiles};
use crate::numeric::stop::Stopped;
use crate::solution::{Frame, RunError, Scheme};

/// Measures what limits the step.
pub struct StepSelector<'a> {
    model: &'a Model,
    pub rates: Tape,
    /// Each state's drift, then each state's aᵢᵢ.
    motion: Tape,
}

/// How fast the drift acts within a cloud of paths.
#[derive(Clone, Copy, Debug)]
pub struct Speeds {
    /// The root mean square of the fastest rate at each point, and nearly its largest value.
    pub typical: f64,
    extreme: f64,
    /// The median of the Jacobian's spectral radius.
    median: f64,
    /// The root mean square for rotations that are hardly damped.
    rotation: f64,
}

impl<'a> StepSelector<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut graph = model.graph.clone();
        let mut outputs = model.drift.clone();
        outputs.extend((0..model.dimension()).map(|state| model.diffusion(&mut graph, state)[state]));
        StepSelector { model, rates: rates(model), motion: model.compile(&graph, &outputs) }
    }

    pub fn speeds(&self, cloud: &Cloud) -> Speeds {
        let rates = self.rates.map(cloud);
        let fastest = rates.points().map(|rates| f64::from(rates.iter().copied().fold(0.0, f32::max)));
        // A quantile, because a root's derivative has no bound.
        let [extreme] = quantiles(fastest.clone(), [0.998]);
        let root_mean_square =
            |rates: &mut dyn Iterator<Item = f64>| mean(rates.map(|rate| rate * rate)).sqrt();
        // The tape is cheap, but sees only loops of one or two states. Eigenvalues see them all.
        let spectra = self.spectra(&cloud.tail(JACOBIAN_POINTS));
        let largest = |size: fn(&Complex64) -> f64| {
            spectra.iter().map(move |values| values.iter().map(size).fold(0.0, f64::max))
        };
        let [median] = quantiles(largest(|value| value.norm()), [0.5]);
        Speeds {
            typical: root_mean_square(&mut fastest.map(|rate| rate.min(extreme))).max(median),
            extreme: extreme.max(median),
            median,
            rotation: root_mean_square(&mut largest(|value| {
                if value.im > WEAKLY_DAMPED * value.re.abs() { value.im } else { 0.0 }
            })),
        }
    }

    /// The eigenvalues of the drift's Jacobian at each point where it is finite.
    fn spectra(&self, points: &Cloud) -> Vec<Vec<Complex64>> {
        let (mut graph, size, scales) =
            (self.model.graph.clone(), self.model.dimension(), self.model.magnitudes());
        let entries: Vec<_> = (0..size).flat_map(|state| graph.partial(&self.model.drift, state)).collect();
        let mut jacobian = graph.scalar(&entries);
        let matrices = points.points().map(|point| {
            let entries = jacobian.evaluate(&widen(point));
            DMatrix::from_fn(size, size, |row, column| {
                entries[column * size + row] * scales[column] / scales[row]
            })
        });
        matrices
            .filter(|matrix| matrix.iter().all(|entry| entry.is_finite()))
            .map(|matrix| eigenvalues(&matrix))
            .collect()
    }

    /// The cheapest way to follow a cloud of paths for a `lag`, by the `chosen` scheme if there is one. No step is longer
    /// than one that was found `safe` for its scheme.
    pub fn stepping(
        &self,
        simulator: &Simulator,
        (chosen, safe): (Option<Scheme>, Option<Stepping>),
        frame: &Frame,
        cloud: &Cloud,
        lag: f64,
        stream: Stream,
    ) -> Result<Stepping, Stopped> {
        let speeds = self.speeds(cloud);
        let safe = |scheme: Scheme| {
            safe.filter(|safe| safe.scheme == scheme).map_or(f64::INFINITY, |safe| safe.step)
        };
        let for_rotation = |scheme: Scheme| match speeds.rotation > 0.0 {
            true => scheme.step_for_rotation(speeds.rotation, AMPLITUDE_ERROR / lag),
            false => f64::INFINITY,
        };
        let scheme = chosen.filter(|scheme| !scheme.adapts()).unwrap_or(Scheme::RungeKutta);
        let for_noise = self.step_for_noise(cloud);
        let limits = [
            speeds.step(scheme),
            self.step_for_strides(scheme, frame, cloud),
            for_noise,
            for_rotation(scheme),
            safe(scheme),
        ];
        let explicit = Stepping::new(scheme, limits.into_iter().fold(lag, f64::min));
        if !chosen.map_or(lag > STIFF_FROM * explicit.step, Scheme::adapts) {
            return Ok(explicit);
        }

        let longest = (lag / FEWEST_STEPS_IN_LAG)
            .min(for_rotation(Scheme::Rosenbrock))
            .min(self.step_for_walls(cloud))
            .min(safe(Scheme::Rosenbrock));
        let trial =
            simulator.integrator(Stepping { parts: 1.0, ..Stepping::new(Scheme::Rosenbrock, longest) });
        let pays = |pace: f64| {
            let explicit_rate = simulator.integrator(explicit).cost() as f64 / explicit.step;
            chosen.is_some() || IMPLICIT_GAIN * trial.cost() as f64 / pace < explicit_rate
        };
        if !pays(longest) {
            return Ok(explicit);
        }
        let pace = pace(simulator, trial.stepping, cloud, stream)?.max(1e-9 * longest);
        let step = longest.min(USUAL_PARTS * pace);
        Ok(if pays(pace.min(step)) {
            Stepping { step, parts: 1.0 + step / pace, ..trial.stepping }
        } else {
            explicit
        })
    }

    /// The longest explicit step in which neither the drift nor the noise carries a state far.
    fn step_for_strides(&self, scheme: Scheme, frame: &Frame, cloud: &Cloud) -> f64 {
        let (motion, diffusion) = (self.motion.map(cloud), self.mean_diffusion(cloud));
        let limit = |(state, scale): (usize, f64)| {
            let speed =
                mean(motion.coordinate(state).filter(|drift| drift.is_finite()).map(|drift| drift * drift))
                    .sqrt();
            (DRIFT_STRIDE * scheme.typical_rate() * scale / speed)
                .min((NOISE_STRIDE * scale).powi(2) / (2.0 * diffusion[state]))
        };
        frame.scales().into_iter().enumerate().map(limit).fold(self.step_for_walls(cloud), f64::min)
    }

    fn step_for_walls(&self, cloud: &Cloud) -> f64 {
        let limit = |(state, diffusion): (&State, f64)| {
            let width = state.ends(Boundary::Reflecting).map_or(f64::INFINITY, |[low, high]| high - low);
            (WALL_STRIDE * width).powi(2) / (2.0 * diffusion)
        };
        self.model.states.iter().zip(self.mean_diffusion(cloud)).map(limit).fold(f64::INFINITY, f64::min)
    }

    /// The longest step that resolves the layer, a / |f| thick, in which a drift presses paths against a wall.
    pub fn step_for_layers(&self, cloud: &Cloud) -> f64 {
        let (motion, dimension) = (self.motion.map(cloud), cloud.dimension());
        let limit = |(index, state): (usize, &State)| {
            let [low, high] = state.ends(Boundary::Reflecting)?;
            let crossing_rate = |(value, (drift, diffusion)): (f64, (f64, f64))| {
                let distance = if drift < 0.0 { value - low } else { high - value };
                let is_pressed = diffusion > 0.0 && distance * drift.abs() < 2.0 * diffusion;
                if is_pressed { drift * drift / diffusion } else { 0.0 }
            };
            let motion = motion.coordinate(index).zip(motion.coordinate(dimension + index));
            Some(LAYER_CROSSING / mean(cloud.coordinate(index).zip(motion).map(crossing_rate)))
        };
        self.model.states.iter().enumerate().filter_map(limit).fold(f64::INFINITY, f64::min)
    }

    /// The longest step in which the noise hardly changes its own size. For dx = σ x dW, that is a share of 1 / σ².
    fn step_for_noise(&self, cloud: &Cloud) -> f64 {
        let (model, mut graph) = (self.model, self.model.graph.clone());
        let mut squares = Vec::new();
        for (state, usual) in
            self.mean_diffusion(cloud).into_iter().enumerate().filter(|(_, usual)| *usual > 0.0)
        {
            let own = model.diffusion(&mut graph, state)[state];
            let relative = graph.scale(1.0 / usual, own);
            let changes: Vec<_> =
                model.noise.iter().map(|column| graph.directional(&[relative], column)[0]).collect();
            squares.extend([graph.mul(relative, relative), graph.dot(&changes, &changes)]);
        }
        if squares.is_empty() {
            return f64::INFINITY;
        }
        let squares = model.compile(&graph, &squares).map(cloud);
        let limit =
            |index| NOISE_CHANGE * 4.0 * finite_mean(&squares, index) / finite_mean(&squares, index + 1);
        (0..squares.dimension())
            .step_by(2)
            .map(limit)
            .filter(|&limit| limit > 0.0)
            .fold(f64::INFINITY, f64::min)
    }

    /// The mean of each state's aᵢᵢ.
    pub fn mean_diffusion(&self, cloud: &Cloud) -> Vec<f64> {
        let motion = self.motion.map(cloud);
        (cloud.dimension()..motion.dimension()).map(|column| finite_mean(&motion, column)).collect()
    }
}

/// The same `stepping`, but cheaper to halve: the errors that the noise excuses stop
/// shrinking at the first halving that would be dear on paths from `cloud`.
pub fn cheap_to_halve(
    simulator: &Simulator,
    stepping: Stepping,
    cloud: &Cloud,
    stream: Stream,
) -> Result<Stepping, Stopped> {
    if !stepping.scheme.adapts() {
        return Ok(stepping);
    }
    let (mut coarse, mut coarse_pace) = (stepping, pace(simulator, stepping, cloud, stream)?);
    for _ in 0..MOST_HALVINGS {
        let fine_pace = pace(simulator, coarse.halved(), cloud, stream)?;
        if coarse_pace > DEAR_HALVING * fine_pace {
            return Ok(Stepping { least_allowance: coarse.allowance(), ..stepping });
        }
        (coarse, coarse_pace) = (coarse.halved(), fine_pace);
    }
    Ok(stepping)
}

/// The mean time that paths from `cloud` cover in one try.
pub fn pace(
    simulator: &Simulator,
    stepping: Stepping,
    cloud: &Cloud,
    stream: Stream,
) -> Result<f64, Stopped> {
    let integrator = simulator.integrator(stepping);
    let mut paths = integrator.paths(stream, Pairing::Independent);
    cloud.load_block(cloud.blocks() - 1, paths.states_mut());
    paths.pace(PACE_TRIES)
}

impl Speeds {
    /// The longest explicit step that they allow. It is infinite if nothing reacts.
    pub fn step(self, scheme: Scheme) -> f64 {
        (scheme.typical_rate() / self.typical).min(scheme.fastest_rate() / self.extreme)
    }

    /// Refuses a chosen step with which errors would grow at most of the points.
    pub fn admit(self, scheme: Scheme, step: f64) -> Result<(), RunError> {
        let (most, usual) = (scheme.unstable_rate() / self.median, self.step(scheme));
        if step <= most {
            return Ok(());
        }
        let [most, usual] = [most, usual].map(|step| rounded(step, 2));
        let requirement = format!("under {most}, or the paths blow up; {usual} or less suits this model");
        Err(RunError::setting("time_step", requirement))
    }
}

fn finite_mean(values: &Cloud, column: usize) -> f64 {
    mean(values.coordinate(column).filter(|value| value.is_finite()))
}
