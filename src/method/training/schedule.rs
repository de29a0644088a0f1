//! One network's training, a piece at a time: Adam, then the polish, widening when it stalls,
//! until the audit is satisfied or the budget is spent.

use num_complex::Complex64;

use super::TrainingPlan;
use super::tuning::{
    ADAM_PIECE, AUDITED_BELOW, COHERENT_FROM, DENSITY_EMPHASIS, EMPHASIS, FEWEST_WIDE_ITERATIONS,
    FREED_AFTER, LAGGED_PATIENCE, LAST_PATIENCE, LEAST_TARGET_SHARE, PATIENCE, ROUND, STALLED, STALLED_BATCH,
    STRICT_FROM, STUCK, WIDENING,
};
use super::{Adam, Losses, Polish, Problem};
use crate::method::audit::AuditResult;
use crate::method::audit::Auditor;
use crate::method::budget::Budget;
use crate::numeric::pack::{packed, packed_state};
use crate::numeric::random::{Generator, Stream};
use crate::numeric::statistics::mean;
use crate::numeric::stop::{Stop, Stopped};
use crate::solution::network::{Network, Shape};
use crate::solution::{ForwardData, Function, Loss};

/// What one network must learn.
pub struct Task<'a> {
    pub function: Function,
    /// Counted from 0.
    pub mode: usize,
    pub problem: Problem,
    pub auditor: Auditor<'a>,
    pub eigenvalue: Complex64,
    /// The error that the function has whatever this network does.
    pub inherited_error: f64,
    /// The lag of its equation, or 0.
    pub lag: f64,
    /// An earlier result to go on from.
    pub warm_start: Option<Trained>,
}

/// The best network that the audit has seen.
#[derive(Clone)]
pub struct Trained {
    pub network: Network,
    pub audited: AuditResult,
    /// That of its task.
    pub lag: f64,
    /// The iterations that it took.
    pub iteration: usize,
}

packed!(Trained { network, audited, lag, iteration });

pub struct Training<'a> {
    pub task: &'a Task<'a>,
    adam: Adam<'a>,
    plan: &'a TrainingPlan,
    /// The polish's iterations when the network last began afresh.
    begun: usize,
    /// Adam's iterations before that.
    earlier_adam: usize,
    /// The logarithm of the residual after each iteration of this round.
    residuals: Vec<f64>,
    polish: Polish,
    budget: Budget,
    rate: f64,
    /// The shapes of the networks drawn so far, which tell where their random numbers have got to.
    drawn: Vec<Shape>,
    stream: Stream,
    losses: Losses,
    least_residual: f64,
    least_error: f64,
    stalled_rounds: usize,
    best: Option<Trained>,
    /// The latest audit, and the residual then.
    latest: Option<(AuditResult, f64)>,
    pub finished: bool,
}

packed_state!(Training<'_> {
    begun, earlier_adam, residuals, drawn, losses, least_residual, least_error, stalled_rounds, best,
    latest, finished, polish;
    nested adam;
    fixed task, plan, budget, rate, stream
});

impl<'a> Training<'a> {
    /// The task's operator measures time in 1 / `rate`.
    pub(super) fn new(task: &'a Task<'a>, plan: &'a TrainingPlan, rate: f64, stream: Stream) -> Self {
        let stream = stream.at(task.function as usize).at(task.mode);
        let shape = plan.shape_for(task.function, task.eigenvalue.im == 0.0);
        let network = task
            .warm_start
            .as_ref()
            .map_or_else(|| Network::new(shape, &mut stream.generator()), |earlier| earlier.network.clone());
        let budget = match task.function {
            // Overtime is better spent on the retry.
            Function::Q if task.lag == 0.0 && plan.retry_lag.is_some() => {
                Budget { overtime: 1.0, ..plan.budget }
            }
            Function::Q => plan.budget,
            Function::P if plan.forward_data == ForwardData::Paths => plan.budget.before_past(),
            _ => plan.budget.forward(),
        };
        Training {
            task,
            adam: Adam::new(&task.problem, &network, task.eigenvalue / rate, plan.adam_iterations),
            plan,
            begun: 0,
            earlier_adam: 0,
            residuals: Vec::new(),
            polish: Polish::new(network, task.eigenvalue / rate),
            budget,
            rate,
            drawn: vec![shape],
            stream,
            losses: Losses::default(),
            least_residual: f64::INFINITY,
            least_error: f64::INFINITY,
            stalled_rounds: 0,
            best: None,
            latest: None,
            finished: false,
        }
    }

    pub fn network(&self) -> &Network {
        &self.polish.guess.network
    }

    /// Adam's iterations and the polish's.
    pub fn iterations(&self) -> [usize; 2] {
        [self.earlier_adam + self.adam.iterations, self.polish.iterations]
    }

    pub fn loss(&self) -> Loss {
        let (function, Losses { operator, data }) = (self.task.function, self.losses);
        let mode = if function == Function::P0 { 0 } else { self.task.mode + 1 };
        Loss {
            function,
            mode,
            iteration: self
                .iterations()
                .iter()
                .chain(self.task.warm_start.iter().map(|it| &it.iteration))
                .sum(),
            polishing: self.age() > 0,
            operator,
            data,
            width: self.network().shape.width,
            error: self.latest.map(|(audited, _)| audited.error),
        }
    }

    /// A guess at the fraction done.
    pub fn fraction(&self) -> f64 {
        let adam = (self.iterations()[0] as f64 / self.plan.adam_iterations.max(1) as f64).min(1.0);
        let polish = self.polish.iterations as f64 / (self.polish.iterations as f64 + 15.0);
        let adam_part = if self.plan.polish_iterations == 0 { 1.0 } else { 0.2 };
        if self.finished { 1.0 } else { polish + adam_part * adam * (1.0 - polish) }
    }

    pub fn result(&self) -> Trained {
        self.best.clone().expect("training ends with an audit")
    }

    /// Does the next piece of work.
    pub fn advance(&mut self, stop: &Stop) -> Result<(), Stopped> {
        let is_warm = self.task.warm_start.is_some() && self.begun == 0;
        if self.adam.iterations < self.plan.adam_iterations && !is_warm {
            for _ in 0..ADAM_PIECE
                .max(self.plan.adam_iterations / 100)
                .min(self.plan.adam_iterations - self.adam.iterations)
            {
                stop.check()?;
                self.adam.iterate();
            }
            (self.polish.guess.network, self.losses) = (self.adam.network().clone(), self.adam.losses());
            return Ok(());
        }
        if self.polish.iterations < self.plan.polish_iterations {
            self.polish.guess.free =
                self.task.function == Function::Q && self.plan.refine_eigenvalue && self.age() >= FREED_AFTER;
            self.losses = self.polish.iterate(&self.task.problem, self.emphasis(), stop)?;
            self.residuals.push(self.losses.operator.ln());
        }
        self.finished = self.polish.iterations >= self.plan.polish_iterations;
        if self.finished || self.age().is_multiple_of(ROUND) {
            self.end_round();
        }
        Ok(())
    }

    fn age(&self) -> usize {
        self.polish.iterations - self.begun
    }

    fn emphasis(&self) -> f64 {
        let (first, growth) = if self.task.function == Function::P0 { DENSITY_EMPHASIS } else { EMPHASIS };
        (first * growth.powi(self.age() as i32)).min(1.0)
    }

    fn end_round(&mut self) {
        let residual = mean(self.residuals.drain(..).rev().take(ROUND)).exp();
        let stalled = self.emphasis() == 1.0 && residual > STALLED * self.least_residual;
        (self.stalled_rounds, self.least_residual) =
            if stalled { (self.stalled_rounds + 1, self.least_residual) } else { (0, residual) };
        if stalled {
            self.polish.batch_size = STALLED_BATCH;
        }
        let slowness = if self.task.lag > 0.0 { LAGGED_PATIENCE } else { 1 };
        let (shape, stalls) = (self.network().shape, self.stalled_rounds / slowness);
        if !self.finished && stalls < PATIENCE && self.is_far(residual) {
            return;
        }

        let audited = self.audit(residual);
        self.polish.is_strict |= self.task.function != Function::P0
            && self.polish.residual().is_some_and(|square| audited.error.powi(2) > STRICT_FROM * square);
        self.polish.is_strict |= self.plan.is_strict && self.age() > FREED_AFTER;
        // By the least error, or a network that begins afresh would lose the overtime that it was begun on.
        let (target, left) =
            (self.target(audited), self.budget.allowance(self.least_error) - self.polish.work);
        let affords =
            |shape: Shape, iterations: f64| iterations * Polish::work_per_iteration(shape.weights()) < left;
        self.finished |= (audited.error < target && self.polish.iterations > FREED_AFTER)
            || !affords(shape, ROUND as f64)
            || stalls >= LAST_PATIENCE;

        if self.finished || !self.plan.widens || stalls < PATIENCE {
            return;
        }
        let is_stuck = shape.width == self.plan.shape.width
            && audited.error > STUCK * self.budget.aim.hypot(self.task.inherited_error);
        let [fresh, wider] = [2 * shape.width, shape.width + WIDENING].map(|width| Shape { width, ..shape });
        if is_stuck && affords(fresh, 2.0 * FEWEST_WIDE_ITERATIONS) {
            self.restart(fresh);
        } else if affords(wider, slowness as f64 * FEWEST_WIDE_ITERATIONS) {
            let mut generator = self.generator_for(wider);
            self.polish.widen(wider.width, &mut generator);
            self.stalled_rounds = 0;
        }
    }

    /// Whether an audit would only say to go on.
    fn is_far(&self, residual: f64) -> bool {
        let is_cheap = self.polish.work < self.budget.polish / 2.0 && !self.plan.is_strict;
        is_cheap
            && match self.latest {
                Some((audited, then)) => {
                    audited.error * (residual / then).sqrt() > AUDITED_BELOW * self.target(audited)
                }
                // No polish ends before λ is free, and P0's seldom while the data lead.
                None => self.age() < if self.task.function == Function::P0 { 3 * ROUND } else { 2 * ROUND },
            }
    }

    fn audit(&mut self, residual: f64) -> AuditResult {
        let audited = self.task.auditor.assess(self.network(), self.polish.guess.eigenvalue * self.rate);
        self.latest = Some((audited, residual));
        // The audit is noisy, and a later network is more likely the better one.
        if audited.error < 1.2 * self.least_error || self.best.is_none() {
            self.best = Some(Trained {
                network: self.network().clone(),
                audited,
                lag: self.task.lag,
                iteration: self.loss().iteration,
            });
        }
        self.least_error = self.least_error.min(audited.error);
        audited
    }

    /// The error at which training ends.
    fn target(&self, AuditResult { eigenvalue, .. }: AuditResult) -> f64 {
        let share = match self.task.function {
            Function::Q => {
                (COHERENT_FROM * eigenvalue.re.abs() / eigenvalue.norm()).clamp(LEAST_TARGET_SHARE, 1.0)
            }
            _ => 1.0,
        };
        (share * self.budget.target(self.polish.work)).hypot(self.task.inherited_error)
    }

    /// The random numbers for one more network. A generator cannot be stored, so it is wound forward.
    fn generator_for(&mut self, shape: Shape) -> Generator {
        let mut generator = self.stream.generator();
        for &earlier in &self.drawn {
            Network::new(earlier, &mut generator);
        }
        self.drawn.push(shape);
        generator
    }

    fn restart(&mut self, shape: Shape) {
        let network = Network::new(shape, &mut self.generator_for(shape));
        self.polish.restart(network);
        self.earlier_adam += self.adam.iterations;
        self.adam = Adam::new(
            &self.task.problem,
            self.network(),
            self.polish.guess.eigenvalue,
            self.plan.adam_iterations,
        );
        (self.begun, self.least_residual, self.stalled_rounds) = (self.polish.iterations, f64::INFINITY, 0);
    }
}
