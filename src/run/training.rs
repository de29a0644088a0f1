//! Takes step 5: trains networks side by side, with reports and checkpoints between the pieces.

use rayon::prelude::*;

use super::checkpoint::Journal;
use super::plan::Plan;
use super::runner::Runner;
use crate::method::audit::Audit;
use crate::method::decay::Estimate;
use crate::method::integrator::{Integrator, Simulator};
use crate::method::least_squares::LeastSquaresValues;
use crate::method::pilot::SketchedMode;
use crate::method::points::Collocation;
use crate::method::training::{ModeData, Outcome, Task, Trained, Trainer, Training};
use crate::numeric::pack::Pack;
use crate::numeric::stop::Stop;
use crate::solution::{Event, Loss, Monitor, RunError, Step};

/// How much of step 5 is guessed to be done after the networks for Q, after any retry of those, after the network for
/// P0, after any fine mixture, and after the operator's networks for h.
const MILESTONES: [f64; 5] = [0.27, 0.35, 0.62, 0.72, 0.87];

impl<J: Journal> Runner<'_, J> {
    /// Each of the `modes` comes with the eigenvalue that step 3 gave it. `go_on` is called once each Q is final, and
    /// says whether P0 and P are wanted.
    pub fn train(
        &mut self,
        integrator: &Integrator,
        points: &Collocation,
        (modes, values): (&[(SketchedMode, Estimate)], &[LeastSquaresValues]),
        plan: &Plan,
        go_on: impl FnOnce(&mut Self, &Outcome) -> Result<bool, RunError>,
    ) -> Result<Outcome, RunError> {
        self.begin(Step::Train);
        let stream = self.stream;
        let audit = |(index, (sketched, fitted)): (usize, &(SketchedMode, Estimate))| {
            let (frame, eigenvalue) = (&sketched.pilot.frame, fitted.value);
            let audit = |integrator: &Integrator, purpose: &str| {
                Audit::new(
                    integrator,
                    &points.sampler.stationary,
                    frame,
                    eigenvalue,
                    plan.audit_slices,
                    stream.named(purpose).at(index),
                )
            };
            let (first, last) =
                rayon::join(|| audit(integrator, "audit"), || audit(&integrator.halved(), "final audit"));
            Ok::<_, RunError>([first?, last?])
        };
        let audits: Vec<[Audit; 2]> = self
            .journal
            .once("5-audits", &integrator.simulator, || modes.iter().enumerate().map(audit).collect())?;
        let data: Vec<ModeData> = (modes.iter().zip(values).zip(&audits))
            .map(|((&(sketched, fitted), values), audits)| ModeData { sketched, fitted, values, audits })
            .collect();

        let mut trainer = Trainer::new(integrator, points, &plan.training, &data, stream);
        self.train_backward(&mut trainer, plan.modes, integrator.simulator.stop)?;
        if go_on(self, &trainer.outcome)? {
            self.train_forward(&mut trainer, &integrator.simulator)?;
        }
        Ok(trainer.outcome)
    }

    /// Learns each Q, and keeps so many `modes`.
    fn train_backward(&mut self, trainer: &mut Trainer, modes: usize, stop: &Stop) -> Result<(), RunError> {
        let [after_q, after_retry, ..] = MILESTONES;
        let tasks = rayon::scope(|_| trainer.q_tasks())?;
        let mut trained = self.side_by_side(trainer, tasks, [0.0, after_q], "5-q", stop)?;
        let tasks = rayon::scope(|_| trainer.retry_tasks(&trained))?;
        let retried: Vec<usize> = tasks.iter().map(|task| task.mode).collect();
        let again = self.side_by_side(trainer, tasks, [after_q, after_retry], "5-q-lagged", stop)?;
        for (mode, again) in retried.into_iter().zip(again) {
            if again.audited.error < trained[mode].audited.error {
                trained[mode] = again;
            }
        }
        rayon::scope(|_| trainer.finish_backward(&trained, modes))
    }

    /// Settles on a P0, and then learns each h.
    fn train_forward(&mut self, trainer: &mut Trainer, simulator: &Simulator) -> Result<(), RunError> {
        let [_, after_q, after_network, after_p0, after_h] = MILESTONES;
        let tasks = Vec::from_iter(rayon::scope(|_| trainer.density_task())?);
        self.side_by_side(trainer, tasks, [after_q, after_network], "5-log-p0", simulator.stop)?;
        let judge = || trainer.judge_density(&mut reporter(self.monitor, [after_network, after_p0]));
        if let Some(density) = self.journal.once("5-p0", simulator, judge)? {
            trainer.adopt_density(density);
        }
        let tasks = rayon::scope(|_| trainer.ratio_tasks());
        let trained = self.side_by_side(trainer, tasks, [after_p0, after_h], "5-p", simulator.stop)?;
        let modes = trainer.outcome.modes.len();
        for mode in 0..modes {
            let span = [mode, mode + 1].map(|done| after_h + (1.0 - after_h) * done as f64 / modes as f64);
            let ratio = self.journal.once(&format!("5-mode-{}-h", mode + 1), simulator, || {
                trainer.judge_ratio(mode, trained.get(mode), &mut reporter(self.monitor, span))
            })?;
            self.iterations[1] += ratio.as_ref().map_or(0, |ratio| ratio.iterations);
            trainer.adopt_ratio(mode, ratio);
        }
        Ok(())
    }

    /// Leaves the networks in the trainer's fields. It is this `span` of the step's progress.
    fn side_by_side(
        &mut self,
        trainer: &mut Trainer,
        tasks: Vec<Task>,
        span: [f64; 2],
        checkpoint: &str,
        stop: &Stop,
    ) -> Result<Vec<Trained>, RunError> {
        let begin = || tasks.iter().map(|task| trainer.begin(task)).collect::<Vec<_>>();
        let recalled = self.journal.recall(checkpoint, |bytes| {
            let mut trainings = begin();
            trainings.iter_mut().try_for_each(|training| training.unpack_state(bytes))?;
            Some((trainings, Vec::<Loss>::unpack(bytes)?))
        })?;
        let (mut trainings, mut losses) = recalled.unwrap_or_else(|| (begin(), Vec::new()));
        trainings.iter().for_each(|training| trainer.install(training.task, training.network()));
        for &loss in &losses {
            self.monitor.event(Event::Training { loss, fields: &trainer.outcome.fields });
        }
        while !trainings.iter().all(|training| training.finished) {
            let mut active: Vec<&mut Training> =
                trainings.iter_mut().filter(|training| !training.finished).collect();
            rayon::scope(|_| active.par_iter_mut().try_for_each(|training| training.advance(stop)))?;
            let has_finished_one = active.iter().any(|training| training.finished);
            for training in active {
                losses.push(training.loss());
                trainer.install(training.task, training.network());
                self.monitor
                    .event(Event::Training { loss: training.loss(), fields: &trainer.outcome.fields });
            }
            if has_finished_one || self.journal.is_due() {
                self.journal.keep(|bytes| {
                    trainings.iter().for_each(|training| training.pack_state(bytes));
                    losses.pack(bytes);
                })?;
            }
            let done = trainings.iter().map(Training::fraction).sum::<f64>() / tasks.len() as f64;
            reporter(self.monitor, span)(done);
        }
        for training in &trainings {
            let [adam, polish] = training.iterations();
            trainer.install(training.task, &training.result().network);
            trainer.outcome.longest_polish = trainer.outcome.longest_polish.max(polish);
            self.iterations = [self.iterations[0] + adam, self.iterations[1] + polish];
        }
        Ok(trainings.iter().map(Training::result).collect())
    }
}

/// Reports the part done of a stage that spans these fractions of step 5.
fn reporter(monitor: &mut dyn Monitor, [from, to]: [f64; 2]) -> impl FnMut(f64) {
    move |done| monitor.event(Event::Progress { step: Step::Train, fraction: from + (to - from) * done })
}
