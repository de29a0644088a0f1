//! The paper's five steps, in order.

use super::checkpoint::{Journal, NoCheckpoints};
use super::plan::Plan;
use super::report::{Stage, StepResults};
use super::runner::Runner;
use super::{isostable, validate};
use crate::method::integrator::Simulator;
use crate::model::Model;
use crate::numeric::random::Stream;
use crate::numeric::stop::Stop;
use crate::solution::{Event, Monitor, RunError, Settings, Solution};

/// Computes the eigenfunctions of `model` on the current rayon pool.
///
/// The numbers depend on the model and the settings alone, not on the number of threads.
pub fn run(
    model: &Model,
    settings: &Settings,
    monitor: &mut dyn Monitor,
    stop: &Stop,
) -> Result<Solution, RunError> {
    solve(model, settings, monitor, stop, &mut NoCheckpoints)
}

pub(super) fn solve(
    model: &Model,
    settings: &Settings,
    monitor: &mut dyn Monitor,
    stop: &Stop,
    journal: &mut impl Journal,
) -> Result<Solution, RunError> {
    let mut monitor = |event: Event| monitor.event(isostable::rescaled(event, settings));
    let mut runner = Runner::new(Stream::new(settings.seed), &mut monitor, journal);
    let model = &validate::apply(model, settings)?;
    let simulator = Simulator::new(model, stop);

    // A small simulation makes the choices that the paper makes by hand.
    let mut pilot = runner.pilot(&simulator, settings)?;
    let model = &pilot.frame.sized(model);
    let integrator = &simulator.with_model(model).integrator(pilot.stepping);
    let plan = &Plan::new(settings, &mut pilot, integrator)?;

    // 1. Choose points, on stationary paths and across the window.
    let points = &runner.choose_points(integrator, &pilot, &plan.points)?;
    // 2. Simulate forward into boxes, and backward from points.
    let simulated = runner.simulate(integrator, &pilot, points, &plan.simulation)?;
    // 3. Fit the decay, which gives each eigenvalue.
    let modes = &runner.fit_decays(simulated, plan.fitted_modes, integrator.step())?;
    // 4. Solve least squares at each point, which gives noisy values of the functions.
    let values = runner.solve_least_squares(modes, points, &plan.simulation.forward_start);
    // 5. Train networks on those values, with the operator in the loss.
    let fitted: Vec<_> = modes.kept.iter().map(|mode| (mode.sketched, mode.fits.pooled())).collect();
    let pilot = &pilot;
    let results = |outcome, stage| StepResults {
        model,
        settings,
        pilot,
        plan,
        points,
        modes,
        outcome,
        isostable: None,
        stage,
    };
    let outcome = runner.train(integrator, points, (&fitted, &values), plan, |runner, outcome| {
        let answer =
            results(outcome.clone(), Stage::Answer).into_solution(runner.work(simulator.steps_taken()))?;
        runner.monitor.event(Event::Answer(&answer));
        Ok(true)
    })?;

    let mut results = results(outcome, Stage::End);
    if settings.isostable {
        (results.outcome.fields.isostable, results.isostable) =
            runner.isostable(integrator, &results)?.unzip();
    }
    results.into_solution(runner.work(simulator.steps_taken()))
}
