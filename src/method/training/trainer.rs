//! The order of the networks: those for Q, then that for log P0, then those for h = P / P0, which need P0.

use num_complex::Complex64;
use rayon::prelude::*;

use super::problems::Problems;
use super::tuning::{INHERITED_ERROR, MIXTURE_ERROR, SKETCH_ERROR};
use super::{Learned, Outcome, Problem, Task, Trained, Training, TrainingPlan};
use crate::method::audit::{Audit, Auditor};
use crate::method::decay::Estimate;
use crate::method::density::{Trail, TrailPlan, rough_mixture};
use crate::method::integrator::Integrator;
use crate::method::least_squares::LeastSquaresValues;
use crate::method::operator::{BackwardEquation, Operator};
use crate::method::pilot::{Pilot, SketchedMode};
use crate::method::points::Collocation;
use crate::model::Model;
use crate::numeric::random::Stream;
use crate::numeric::stop::Stopped;
use crate::solution::mixture::Mixture;
use crate::solution::network::Network;
use crate::solution::{Density, Envelope, Fields, ForwardData, Function, ModeFields};

/// What the earlier steps found out about one mode, and the paths that will check its networks.
pub struct ModeData<'a> {
    pub sketched: SketchedMode<'a>,
    /// Step 3's eigenvalue.
    pub fitted: Estimate,
    pub values: &'a LeastSquaresValues,
    /// The first audit guides the training. The second, with half the time step, gives the errors.
    pub audits: &'a [Audit; 2],
}

/// Sets the tasks, and turns their networks into scaled functions with errors.
pub struct Trainer<'a> {
    pub(super) integrator: &'a Integrator<'a>,
    pub(super) pilot: &'a Pilot,
    pub(super) points: &'a Collocation,
    pub(super) plan: &'a TrainingPlan,
    pub(super) modes: &'a [ModeData<'a>],
    pub(super) stream: Stream,
    envelope: Envelope,
    pub(super) backward: Operator,
    /// The operator for log P0, from its turn on, if there is a density.
    pub(super) stationary: Option<Operator>,
    /// The stationary points' mixture. It is empty until P0's turn, and then at first a rough one.
    pub(super) mixture: Mixture,
    /// What the paths prove of P0's error, and so of P's.
    pub(super) least_density_error: f64,
    pub outcome: Outcome,
}

impl<'a> Trainer<'a> {
    pub fn new(
        integrator: &'a Integrator<'a>,
        points: &'a Collocation,
        plan: &'a TrainingPlan,
        modes: &'a [ModeData<'a>],
        stream: Stream,
    ) -> Self {
        let (model, pilot) = (integrator.model(), modes[0].sketched.pilot);
        let backward = operator(model, pilot, None);
        let envelope = Envelope::of(&pilot.frame, &points.sampler.stationary);
        let outcome = Outcome {
            fields: Fields::empty(model, pilot.frame.clone()),
            modes: Vec::new(),
            dropped: Vec::new(),
            rivals: Vec::new(),
            longest_polish: 0,
        };
        Trainer {
            integrator,
            backward,
            pilot,
            points,
            plan,
            modes,
            stream,
            envelope,
            stationary: None,
            mixture: Mixture::default(),
            least_density_error: 0.0,
            outcome,
        }
    }

    /// Each mode's Q.
    pub fn q_tasks(&self) -> Result<Vec<Task<'a>>, Stopped> {
        self.backward_tasks((0..self.modes.len()).map(|mode| (mode, None)).collect(), self.plan.operator_lag)
    }

    /// Each of those that is still far from its aim, with the lagged equation, if that may help.
    pub fn retry_tasks(&self, trained: &[Trained]) -> Result<Vec<Task<'a>>, Stopped> {
        let poor = trained.iter().enumerate().filter(|(_, it)| self.plan.budget.is_far(it.audited.error));
        let poor: Vec<_> = poor.map(|(mode, trained)| (mode, Some(trained.clone()))).collect();
        self.plan
            .retry_lag
            .filter(|_| !poor.is_empty())
            .map_or(Ok(Vec::new()), |lag| self.backward_tasks(poor, lag))
    }

    /// Fits the rough mixture, and returns the task for log P0 if there is a density.
    pub fn density_task(&mut self) -> Result<Option<Task<'a>>, Stopped> {
        let (pilot, stop) = (self.pilot, self.integrator.simulator.stop);
        self.mixture =
            rough_mixture(&pilot.frame, &self.points.sampler.stationary, pilot.confined.is_some(), stop)?;
        self.stationary =
            pilot.confined.is_none().then(|| operator(self.integrator.model(), pilot, Some(&self.envelope)));
        Ok(self.stationary.as_ref().map(|operator| Task {
            function: Function::P0,
            mode: 0,
            problem: self.density_problem(operator),
            auditor: Auditor::log_density(pilot, operator, &self.modes[0].audits[0]),
            eigenvalue: 0.0.into(),
            inherited_error: 0.0,
            lag: 0.0,
            warm_start: None,
        }))
    }

    /// One for each of some modes, from its warm start if it has one.
    fn backward_tasks(
        &self,
        modes: Vec<(usize, Option<Trained>)>,
        lag: f64,
    ) -> Result<Vec<Task<'a>>, Stopped> {
        let (problems, equation) = (self.problems(), BackwardEquation { operator: &self.backward, lag });
        let probes = problems.probes(equation, self.integrator)?;
        let task = |(mode, warm_start): (usize, Option<Trained>)| {
            let data = &self.modes[mode];
            let problem = problems.backward(&self.backward, &probes, data.values);
            Ok(Task {
                function: Function::Q,
                mode,
                problem: self.plan.sketch_error.into_iter().fold(problem, Problem::with_smooth_data),
                auditor: Auditor::backward(data.sketched, equation, self.integrator, &data.audits[0])?,
                eigenvalue: data.fitted.value,
                inherited_error: 0.0,
                lag,
                warm_start,
            })
        };
        modes.into_par_iter().map(task).collect()
    }

    /// Each kept mode's h. There are none without a network for P0.
    pub fn ratio_tasks(&self) -> Vec<Task<'a>> {
        let Some((operator, density)) = self.stationary.as_ref().zip(self.outcome.fields.density.as_ref())
        else {
            return Vec::new();
        };
        let task = |(mode, learned): (usize, &Learned)| {
            let data = &self.modes[learned.solved_as];
            let (problem, auditor) = rayon::join(
                || self.ratio_problem(operator, data, &density.network),
                || Auditor::ratio(data.sketched, operator, &data.audits[0], &density.network),
            );
            Task {
                function: Function::P,
                mode,
                problem,
                auditor,
                eigenvalue: learned.eigenvalue.value,
                inherited_error: INHERITED_ERROR * learned.errors.p0.unwrap_or(0.0),
                lag: 0.0,
                warm_start: None,
            }
        };
        self.outcome.modes.iter().enumerate().map(task).collect()
    }

    /// A fresh network for `task`.
    pub fn begin<'b>(&self, task: &'b Task<'b>) -> Training<'b>
    where
        'a: 'b,
    {
        Training::new(task, self.plan, self.pilot.eigenvalue().norm(), self.stream.named("weights"))
    }

    /// Puts a task's network, finished or not, into the fields.
    pub fn install(&mut self, task: &Task, network: &Network) {
        let (fields, network) = (&mut self.outcome.fields, network.clone());
        match task.function {
            Function::Q if task.mode == fields.modes.len() => {
                fields.modes.push(ModeFields { q: network, ratio: None })
            }
            Function::Q => fields.modes[task.mode].q = network,
            Function::P0 => {
                fields.density = Some(Density { envelope: self.envelope.clone(), network, shift: 0.0 });
                fields.mixture.get_or_insert_with(|| self.mixture.clone());
            }
            Function::P => fields.modes[task.mode].ratio = Some(network),
            Function::Isostable => fields.isostable = Some(network),
        }
    }

    /// See [`TrailPlan::new`].
    pub(super) fn trail(
        &self,
        integrator: &Integrator,
        points: (usize, f64),
        eigenvalue: Complex64,
        purpose: &str,
    ) -> Result<Trail, Stopped> {
        let plan = TrailPlan::new(points, eigenvalue, self.integrator, &self.plan.budget);
        Trail::record(integrator, &self.points.sampler.stationary, plan, self.stream.named(purpose))
    }

    fn density_problem(&self, operator: &Operator) -> Problem {
        let problems = self.problems();
        match self.plan.forward_data {
            ForwardData::Paths => problems
                .log_density(operator, problems.mixture_data(operator, &self.pilot.frame, &self.mixture))
                .with_smooth_data(MIXTURE_ERROR),
            ForwardData::Boxes => {
                problems.log_density(operator, problems.box_data(operator, self.modes[0].values))
            }
        }
    }

    fn ratio_problem(&self, operator: &Operator, mode: &ModeData, log_density: &Network) -> Problem {
        let problems = self.problems();
        match self.plan.forward_data {
            ForwardData::Paths => problems
                .ratio(operator, problems.sketched_ratio(operator, mode.sketched), log_density)
                .with_smooth_data(SKETCH_ERROR),
            ForwardData::Boxes => {
                problems.ratio(operator, problems.box_ratio(operator, mode.values), log_density)
            }
        }
    }

    fn problems(&self) -> Problems<'a> {
        Problems { points: self.points, operator_weight: self.plan.operator_weight, stream: self.stream }
    }
}

/// The operator for log P0 relative to `envelope`, or without one for Q. Its unit of time is about 1 / |λ1|.
fn operator(model: &Model, pilot: &Pilot, envelope: Option<&Envelope>) -> Operator {
    Operator::of(model, &pilot.frame, envelope, pilot.eigenvalue().norm(), &pilot.diffusion)
}
