//! The isostable: step 5 once more, for the slowest real mode.
//!
//! The escape from the unstable point inside a cycle is a real mode too, often with nearly the same rate. Only
//! seldom-visited places tell the two apart, and steps 2 to 4 would measure nothing but noise there. So the network
//! starts from the pilot's sketch, and its equation is imposed where stronger noise would put the paths.

use num_complex::Complex64;

use super::checkpoint::{Journal, NoCheckpoints};
use super::plan::Plan;
use super::report::StepResults;
use super::runner::Runner;
use crate::method::decay::Estimate;
use crate::method::integrator::Integrator;
use crate::method::least_squares::LeastSquaresValues;
use crate::method::operator::{Operator, Probe};
use crate::method::points::{Collocation, Mixture};
use crate::method::training::Outcome;
use crate::numeric::cells::arrange;
use crate::numeric::cloud::Cloud;
use crate::solution::network::Network;
use crate::solution::{Choices, Event, Frame, Isostable, RunError, Settings, Step};

/// With an isostable, the other networks are guessed to take this share of step 5.
const OTHERS_SHARE: f64 = 0.6;
/// Points at which the sketch gives values.
const DATA_POINTS: usize = 4096;
/// For each attempt, the relative error that those are taken to have, and whether the polish is strict. The first
/// hardly trusts the sketch, which mixes close modes. A Σ that is slow to learn then slides into a constant, which
/// obeys the equation too, so the second holds on to the sketch.
const ATTEMPTS: [(f64, bool); 2] = [(1.0, true), (0.3, false)];
/// The points in a cell in which P0 is compared with the scattered points' density, and the power of their ratio that
/// weighs a residual. At 0 the rare places took the whole network, and at 0.5 they did not part the two slowest real
/// modes of the gallery's Stuart–Landau and van der Pol models. The width was calibrated there too.
const NEIGHBOURS: usize = 64;
const WEIGHT_POWER: f64 = 0.3;
const FIRST_WIDTH: usize = 12;

/// An `event` of a run with these settings, as its monitor hears it. The isostable reports progress beyond 1.
pub fn rescaled<'a>(event: Event<'a>, settings: &Settings) -> Event<'a> {
    match event {
        Event::Progress { step: Step::Train, fraction } if settings.isostable => {
            Event::Progress { step: Step::Train, fraction: (OTHERS_SHARE * fraction).min(1.0) }
        }
        _ => event,
    }
}

impl<J: Journal> Runner<'_, J> {
    /// Σ with its rate, or nothing if no real mode can be told from the noise.
    pub fn isostable(
        &mut self,
        integrator: &Integrator,
        results: &StepResults,
    ) -> Result<Option<(Network, Isostable)>, RunError> {
        if results.outcome.modes[0].eigenvalue.value.im == 0.0 {
            return Ok(Some(first_mode(&results.outcome)));
        }
        let (mut network, isostable) = match self.solve_real_mode(integrator, results) {
            Ok(Some(outcome)) => first_mode(&outcome),
            Ok(None) | Err(RunError::Failed { .. }) => return Ok(None),
            Err(error) => return Err(error),
        };
        // Σ is positive outside the cycle.
        let features = results.pilot.frame.features_of(results.model, &results.points.sampler.stored());
        let squares = features.points().map(|point| f64::from(point.iter().map(|it| it * it).sum::<f32>()));
        let mean_square = squares.clone().sum::<f64>() / features.len() as f64;
        let values = network.evaluate(features.values());
        let outwards: f64 =
            values.iter().zip(squares).map(|(own, square)| own.re * (square - mean_square)).sum();
        network.multiply(Complex64::from(outwards.signum()));
        Ok(Some((network, isostable)))
    }

    fn solve_real_mode(
        &mut self,
        integrator: &Integrator,
        &StepResults { settings, pilot, plan, points, .. }: &StepResults,
    ) -> Result<Option<Outcome>, RunError> {
        let (stream, stationary) = (self.stream.named("isostable"), &points.sampler.stationary);
        let sketched =
            rayon::scope(|_| pilot.for_isostable(integrator, stationary, &plan.training.budget, stream))?;
        let Some(mut own_pilot) = sketched else { return Ok(None) };
        let scattered = rayon::scope(|_| pilot.scattered(integrator, stream.named("scattered")))?;
        let points = &Collocation {
            training: Mixture {
                stationary: stationary.tail(DATA_POINTS),
                uniform: Cloud::empty(stationary.dimension()),
            },
            reference_weights: stationary_weights(&pilot.frame, &scattered, stationary),
            reference: Mixture { stationary: scattered, uniform: points.reference.uniform.clone() },
            ..points.clone()
        };
        let integrator = &integrator.simulator.integrator(own_pilot.stepping);
        // The user's other choices were made for λ1.
        let choices = Choices { aim: settings.choices.aim, ..Choices::default() };
        let settings = Settings { effort: settings.effort, choices, ..Settings::default() };
        let mut plan = Plan::new(&settings, &mut own_pilot, integrator)?;
        (plan.training.shape.width, plan.training.budget.overtime) = (FIRST_WIDTH, 1.0);

        let (sketched, rate) = (own_pilot.first_mode(), own_pilot.eigenvalue());
        let values =
            [LeastSquaresValues { q: sketched.q(&points.training.stationary), ..Default::default() }];
        let guess = Estimate { value: rate, error: -rate.re };
        let mut monitor = |event: Event| {
            if let Event::Progress { step, fraction } = event {
                self.monitor
                    .event(Event::Progress { step, fraction: 1.0 + fraction * (1.0 / OTHERS_SHARE - 1.0) });
            }
        };
        let mut journal = NoCheckpoints;
        let mut runner = Runner::new(stream, &mut monitor, &mut journal);
        let mut attempt = |(error, is_strict): (f64, bool)| {
            (plan.training.sketch_error, plan.training.is_strict) = (Some(error), is_strict);
            runner.train(integrator, points, (&[(sketched, guess)], &values), &plan, |_, _| Ok(false))
        };
        let outcome = match attempt(ATTEMPTS[0]) {
            Err(RunError::Failed { .. }) => attempt(ATTEMPTS[1]),
            outcome => outcome,
        };
        let [adam, polish] = runner.iterations;
        self.iterations = [self.iterations[0] + adam, self.iterations[1] + polish];
        let mut outcome = outcome?;
        if outcome.modes[0].lag == 0.0 {
            let found = &mut outcome.modes[0].eigenvalue;
            let operator = Operator::of(integrator.model(), &pilot.frame, None, -rate.re, &pilot.diffusion);
            let probe = Probe::new(&operator, &points.reference.stationary);
            let (values, residuals) = probe.evaluate(&outcome.fields.modes[0].q, found.value);
            // Rayleigh's quotient at the scattered points, which is the same only if Σ is right there too.
            let shift = dot(&values, &residuals) / dot(&values, &values);
            found.error = found.error.hypot(shift);
        }
        Ok(Some(outcome))
    }
}

/// For each of the `scattered` points, a power of P0 over their own density, from the numbers of both kinds nearby.
fn stationary_weights(frame: &Frame, scattered: &Cloud, stationary: &Cloud) -> Vec<f64> {
    let all = frame.standardise(scattered.points().chain(stationary.points()));
    let (mut order, mut weights) = (Vec::from_iter(0..all.len()), vec![1.0; scattered.len()]);
    arrange(&mut order, &all);
    for cell in order.chunks(NEIGHBOURS) {
        let own = || cell.iter().filter(|&&point| point < scattered.len());
        let ratio = (cell.len() - own().count()) as f64 + 0.5;
        let ratio = ratio / stationary.len() as f64 * scattered.len() as f64 / own().count() as f64;
        own().for_each(|&point| weights[point] = ratio.min(1.0).powf(WEIGHT_POWER));
    }
    weights
}

fn dot(one: &[Complex64], other: &[Complex64]) -> f64 {
    one.iter().zip(other).map(|(one, other)| one.re * other.re).sum()
}

fn first_mode(Outcome { fields, modes, .. }: &Outcome) -> (Network, Isostable) {
    let (eigenvalue, function_error) = (modes[0].eigenvalue, modes[0].errors.q);
    (
        fields.modes[0].q.clone(),
        Isostable { rate: eigenvalue.value.re, error: eigenvalue.error, function_error },
    )
}
