//! How many molecules suit a reaction network: so few that its noise shows, and so many that its rhythm survives.

use std::cell::LazyCell;
use std::f64::consts::TAU;

use nalgebra::DVector;
use num_complex::Complex64;

use super::noise_level::{SHARE_AT_REST, spread_at_rest, suiting};
use crate::method::integrator::{Pairing, Simulator, Stepping};
use crate::method::noiseless::Fate;
use crate::method::noiseless::adjoint::phase_response;
use crate::method::noiseless::swing::Swing;
use crate::model::Model;
use crate::numeric::cloud::{Cloud, store_block, widen};
use crate::numeric::random::Stream;
use crate::numeric::simd::BLOCK;
use crate::numeric::statistics::position_of_largest;
use crate::numeric::stop::Stop;
use crate::solution::{Frame, Scheme};

/// The phase should last for so many cycles; or for more, up to the second number, if a species would otherwise fall
/// below `FEW_MOLECULES`, where the Langevin equation is poor.
const MEMORY_CYCLES: [f64; 2] = [30.0, 80.0];
const FEW_MOLECULES: f64 = 20.0;
/// A motion that never repeats loses its phase by itself, so it gets this many times less variance than a cycle would.
const CHAOS_FACTOR: f64 = 4.0;
/// A trial follows one block of paths for so many laps, each in at least so many steps.
const TRIAL_LAPS: usize = 3;
const LAP_STEPS: usize = 32;
/// It fails if one is lost, if their period is off by this share, or if their phase lasts for less than a third of what
/// the theory says, as far as that is between these numbers of cycles. The size is then raised by this factor, at most so
/// often.
const LEAST_MEMORY: [f64; 2] = [15.0, 50.0];
const PERIOD_SHIFT: f64 = 0.06;
const RAISE: f64 = 3.0;
const MOST_RAISES: i32 = 4;
/// It is raised too while a lap takes this many tape instructions, and this many times more than with little noise.
/// Kicks are then large beside the scale on which the rate laws bend.
const COSTLY_LAP: f64 = 2e6;
const NOISE_COST_FACTOR: f64 = 2.0;
/// The trials end once their costs of a lap add up to this: a few seconds.
const TRIAL_WORK: f64 = 2e8;

/// The `size` that suits `model`, which has the size 1, and the cycles that its phase then lasts, if it has a cycle.
pub fn molecules(model: &Model, swing: &mut Swing) -> Option<(f64, Option<f64>)> {
    let (count, mut noise) = (model.states.len(), model.graph.scalar(&model.noise.concat()));
    let mut columns =
        |point: &[f64]| noise.evaluate(point).chunks(count).map(DVector::from_row_slice).collect::<Vec<_>>();
    let found = match swing.fate {
        Fate::Escape => return None,
        Fate::Rest => {
            let columns = columns(&swing.orbit.points[0]);
            ((spread_at_rest(swing, &columns)? / SHARE_AT_REST).powi(2), None)
        }
        Fate::Unsettled => {
            let suiting = suiting(model, swing);
            let moving = (0..count).filter(|&axis| suiting[axis] > 0.0);
            let variance = |axis: usize| {
                swing.mean(|at| columns(at).iter().map(|it| (it[axis] / suiting[axis]).powi(2)).sum())
            };
            (CHAOS_FACTOR * moving.map(variance).fold(0.0, f64::max), None)
        }
        Fate::Cycle => {
            // The phase, in units of time, diffuses at the mean of Σ (Z·g)², and Re λ1 is −ω²/2 times that.
            let mut response =
                phase_response(&mut swing.flow, &swing.orbit)?.into_iter().map(DVector::from_vec);
            let diffusion = swing.mean(|point| {
                response.next().map_or(0.0, |own| columns(point).iter().map(|it| own.dot(it).powi(2)).sum())
            });
            let size_per_cycle = TAU * TAU * diffusion / (2.0 * swing.orbit.duration());
            let scarcest = (0..count).map(|axis| swing.range(axis)[0].abs()).fold(f64::MAX, f64::min);
            let cycles =
                (FEW_MOLECULES / scarcest / size_per_cycle).clamp(MEMORY_CYCLES[0], MEMORY_CYCLES[1]);
            let size = raised_until_sound(model, swing, cycles, size_per_cycle);
            (size, Some(size / size_per_cycle))
        }
    };
    found.0.is_normal().then_some(found)
}

/// The theory above is for small noise. A cycle that is fragile, or has another close by, needs less than it says.
fn raised_until_sound(model: &Model, swing: &Swing, cycles: f64, size_per_cycle: f64) -> f64 {
    let mut size = cycles * size_per_cycle;
    let (mut work, largest) = (0.0, size * RAISE.powi(MOST_RAISES));
    let quiet_cost = LazyCell::new(|| trial(model, swing, largest, 0.0).1);
    for _ in 0..MOST_RAISES {
        let least_memory = (size / size_per_cycle / 3.0).clamp(LEAST_MEMORY[0], LEAST_MEMORY[1]);
        let (is_sound, cost) = trial(model, swing, size, least_memory);
        if is_sound && (cost < COSTLY_LAP || cost < NOISE_COST_FACTOR * *quiet_cost) {
            break;
        }
        (size, work) = (RAISE * size, work + cost);
        if work > TRIAL_WORK {
            break;
        }
    }
    size
}

/// Whether the rhythm survives at this `size`, and what one lap of one path costs.
fn trial(model: &Model, swing: &Swing, size: f64, least_memory: f64) -> (bool, f64) {
    let (starts, stop, mut laps) = (swing.spread(BLOCK), Stop::default(), 0.0);
    let mut model = Frame::of(model, &starts).sized(model);
    let Model { graph, noise, .. } = &mut model;
    noise.iter_mut().flatten().for_each(|entry| *entry = graph.scale(size.sqrt().recip(), *entry));
    let stepping = Stepping::new(Scheme::Rosenbrock, swing.orbit.duration() / LAP_STEPS as f64);
    let (is_sound, cost) = Simulator::new(&model, &stop).integrator(stepping).metered(|integrator| {
        let (mut paths, mut ends) =
            (integrator.paths(Stream::new(0), Pairing::Independent), starts.values().to_vec());
        starts.load_block(0, paths.states_mut());
        (0..TRIAL_LAPS).all(|_| {
            let has_run = paths.advance(LAP_STEPS).is_ok() && paths.lost().is_empty();
            store_block(paths.states().iter(), &mut ends);
            let kept = coherence(swing, &starts, &Cloud::new(starts.dimension(), ends.clone()));
            laps += 1.0;
            has_run
                && kept.norm() > (-(TRIAL_LAPS as f64) / least_memory).exp()
                && kept.arg().abs() < TAU * PERIOD_SHIFT * laps
        })
    });
    (is_sound, cost / (BLOCK as f64 * laps))
}

/// The mean of e^(i × the shift in phase) from `starts` to `ends`. A point has the phase of the cycle's nearest one.
fn coherence(swing: &Swing, starts: &Cloud, ends: &Cloud) -> Complex64 {
    let (flow, orbit) = (&swing.flow, &swing.orbit);
    let places: Vec<_> = orbit.points.iter().map(|point| flow.place(point)).collect();
    let phase = |point: &[f32]| {
        let own = flow.place(&widen(point));
        TAU * orbit.times[position_of_largest(places.iter().map(|place| -place.metric_distance(&own)))]
            / orbit.duration()
    };
    starts
        .points()
        .zip(ends.points())
        .map(|(start, end)| Complex64::cis(phase(end) - phase(start)))
        .sum::<Complex64>()
        / starts.len() as f64
}
