//! One network's training, a piece at a time: Adam, then the polish, widening when it stalls,
//! until the audit is satisfied or the budget is spent.

use num_complex::Complex64;

use super::examiner::Examiner;
use crate::audit::Verdict;
use crate::network::{Adam, Losses, Network, Polish, Problem, Shape};
use crate::numeric::random::Generator;
use crate::run::plan::{Budget, FORWARD_SLACK};
use crate::run::setup::Setup;
use crate::run::{Function, Loss};
use crate::stop::{Stop, Stopped};

/// Adam's iterations between two reports.
const ADAM_PIECE: usize = 20;
/// The polish's iterations between two audits.
const ROUND: usize = 5;
/// The eigenvalue is freed after this many, once the network is near an eigenfunction.
const FREED_AFTER: usize = 5;
/// The operator's first weight in the polish, and its growth with each iteration until it reaches 1.
/// Many wrong functions have a small residual, log P0's above all, so the data lead at first.
const EMPHASIS: (f64, f64) = (0.1, 1.6);
const DENSITY_EMPHASIS: (f64, f64) = (1e-4, 1.45);
/// A round has stalled if the residual's mean square keeps more than this of its best so far.
const STALLED: f64 = 0.55;
/// Stalled rounds in a row before the network widens, and before training gives up.
const PATIENCE: usize = 2;
const LAST_PATIENCE: usize = 6;
const WIDENING: f64 = 1.25;
/// A network widens only if the budget then pays for this many iterations.
const FEWEST_WIDE_ITERATIONS: f64 = 20.0;
const MOST_ITERATIONS: usize = 300;

/// What one network must learn.
pub struct Task<'a> {
    pub function: Function,
    /// Counted from 0.
    pub mode: usize,
    pub problem: Problem,
    pub examiner: Examiner<'a>,
    pub eigenvalue: Complex64,
    /// The error that the function has whatever this network does.
    pub inherited_error: f64,
}

/// The best network that the audit has seen.
#[derive(Clone)]
pub struct Trained {
    pub network: Network,
    pub verdict: Verdict,
}

pub struct Training<'a> {
    pub task: &'a Task<'a>,
    adam: Adam<'a>,
    adam_iterations: usize,
    polish: Polish<'a>,
    budget: Budget,
    rate: f64,
    generator: Generator,
    losses: Losses,
    least_residual: f64,
    stalled_rounds: usize,
    best: Option<Trained>,
    latest_error: Option<f64>,
    pub finished: bool,
}

impl<'a> Training<'a> {
    pub fn new(setup: &Setup, task: &'a Task<'a>) -> Self {
        let (plan, rate) = (&setup.plan, setup.rate());
        let mut generator =
            setup.stream.named("weights").at(task.function as usize).at(task.mode).generator();
        let shape = Shape {
            inputs: setup.pilot.frame.feature_count(),
            width: plan.width,
            depth: plan.depth,
            outputs: if task.eigenvalue.im == 0.0 { 1 } else { 2 },
            shortcut: task.function != Function::P0,
        };
        let network = Network::new(shape, &mut generator);
        let budget = match task.function {
            Function::Q => plan.budget,
            _ => Budget {
                aim: FORWARD_SLACK * plan.budget.aim,
                polish: plan.budget.polish / FORWARD_SLACK,
                ..plan.budget
            },
        };
        Training {
            task,
            adam: Adam::new(&task.problem, &network, task.eigenvalue / rate, plan.adam_iterations),
            adam_iterations: plan.adam_iterations,
            polish: Polish::new(&task.problem, network, task.eigenvalue / rate),
            budget,
            rate,
            generator,
            losses: Losses::default(),
            least_residual: f64::INFINITY,
            stalled_rounds: 0,
            best: None,
            latest_error: None,
            finished: false,
        }
    }

    pub fn network(&self) -> &Network {
        &self.polish.guess.network
    }

    /// Adam's iterations and the polish's.
    pub fn iterations(&self) -> [usize; 2] {
        [self.adam.iterations, self.polish.iterations]
    }

    pub fn loss(&self) -> Loss {
        let (function, Losses { operator, data }) = (self.task.function, self.losses);
        let mode = if function == Function::P0 { 0 } else { self.task.mode + 1 };
        Loss {
            function,
            mode,
            iteration: self.iterations().iter().sum(),
            polishing: self.polish.iterations > 0,
            operator,
            data,
            width: self.network().shape.width,
            error: self.latest_error,
        }
    }

    /// A guess at the fraction done.
    pub fn fraction(&self) -> f64 {
        let adam = self.adam.iterations as f64 / self.adam_iterations.max(1) as f64;
        let polish = self.polish.iterations as f64 / (self.polish.iterations as f64 + 15.0);
        if self.finished { 1.0 } else { 0.2 * adam + 0.8 * polish }
    }

    pub fn result(&self) -> Trained {
        self.best.clone().expect("training ends with an audit")
    }

    /// Does the next piece of work.
    pub fn advance(&mut self, stop: &Stop) -> Result<(), Stopped> {
        if self.adam.iterations < self.adam_iterations {
            for _ in
                0..ADAM_PIECE.max(self.adam_iterations / 100).min(self.adam_iterations - self.adam.iterations)
            {
                stop.check()?;
                self.adam.iterate();
            }
            (self.polish.guess.network, self.losses) = (self.adam.network(), self.adam.losses());
            return Ok(());
        }
        self.polish.guess.free = self.task.function == Function::Q && self.polish.iterations >= FREED_AFTER;
        self.losses = self.polish.iterate(self.emphasis(), stop)?;
        if self.polish.iterations.is_multiple_of(ROUND) {
            self.end_round();
        }
        Ok(())
    }

    fn emphasis(&self) -> f64 {
        let (first, growth) = if self.task.function == Function::P0 { DENSITY_EMPHASIS } else { EMPHASIS };
        (first * growth.powi(self.polish.iterations as i32)).min(1.0)
    }

    fn end_round(&mut self) {
        let verdict =
            self.task.examiner.judge(&self.polish.guess.network, self.polish.guess.eigenvalue * self.rate);
        self.latest_error = Some(verdict.error);
        // The audit is noisy, and a later network is more likely the better one.
        if self.best.as_ref().is_none_or(|best| verdict.error < 1.2 * best.verdict.error) {
            self.best = Some(Trained { network: self.polish.guess.network.clone(), verdict });
        }
        let stalled = self.emphasis() == 1.0 && self.losses.operator > STALLED * self.least_residual;
        self.stalled_rounds = if stalled { self.stalled_rounds + 1 } else { 0 };
        self.least_residual = if stalled { self.least_residual } else { self.losses.operator };

        let Budget { aim, bonus, cheap, polish, .. } = self.budget;
        let (shape, left) = (self.polish.guess.network.shape, polish - self.polish.work);
        let target = aim * (bonus * (self.polish.work / cheap).sqrt()).clamp(bonus, 0.7);
        let target = target.hypot(self.task.inherited_error);
        let wider = Shape { width: ((WIDENING * shape.width as f64) as usize).next_multiple_of(4), ..shape };
        let affords =
            |shape: Shape, iterations: f64| iterations * Polish::work_per_iteration(shape.weights()) < left;
        self.finished = (verdict.error < target && self.polish.iterations > FREED_AFTER)
            || !affords(shape, ROUND as f64)
            || self.stalled_rounds >= LAST_PATIENCE
            || self.polish.iterations >= MOST_ITERATIONS;
        if !self.finished && self.stalled_rounds >= PATIENCE && affords(wider, FEWEST_WIDE_ITERATIONS) {
            self.polish.guess.network = self.polish.guess.network.widened(wider.width, &mut self.generator);
            self.stalled_rounds = 0;
        }
    }
}
