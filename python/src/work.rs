//! Long work: without the interpreter's lock, but in touch with Python for progress and Ctrl-C.

use std::num::NonZeroU16;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use eigendrift::Stop;
use eigendrift::native::Failure;
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;

use crate::convert::exception;

/// How long a signal may wait for its handler.
const TICK: Duration = Duration::from_millis(50);

/// How Python wants a job done. It mirrors `Supervision` in `_progress.py`.
#[derive(Default, FromPyObject)]
pub struct Supervision {
    /// By default, one for each core.
    pub threads: Option<NonZeroU16>,
    /// Is called with a task and the fraction of it that is done.
    pub progress: Option<Py<PyAny>>,
}

/// What a job holds of its caller.
pub struct Line {
    pub stop: Stop,
    news: Sender<(String, f64)>,
}

impl Line {
    pub fn tell(&self, task: impl Into<String>, fraction: f64) {
        // After an exception, nobody listens.
        let _ = self.news.send((task.into(), fraction));
    }
}

impl Supervision {
    /// Does a `job` on threads of its own, while the calling thread runs signal handlers and reports progress. An
    /// exception from either stops the job. No pool outlives it, so a forked process does not wait for threads that it lacks.
    pub fn work<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Line) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        let pool =
            ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, |count| count.get().into())).build();
        let pool =
            pool.map_err(|error| exception(Failure::Failed(format!("cannot start the threads: {error}"))))?;
        let (stop, mut outcome) = (Stop::default(), None);
        py.detach(|| {
            let (sender, news) = mpsc::channel();
            let (line, outcome) = (Line { stop: stop.clone(), news: sender }, &mut outcome);
            pool.in_place_scope(|scope| {
                // The line closes when the job ends, even by a panic, which the scope then passes on.
                scope.spawn(move |_| *outcome = Some(job(&line)));
                loop {
                    match news.recv_timeout(TICK) {
                        Err(RecvTimeoutError::Disconnected) => return PyResult::Ok(()),
                        latest => self.attend(latest.ok()).inspect_err(|_| stop.request())?,
                    }
                }
            })
        })?;
        outcome.expect("the job has ended").map_err(exception)
    }

    fn attend(&self, news: Option<(String, f64)>) -> PyResult<()> {
        Python::attach(|py| {
            py.check_signals()?;
            self.progress
                .as_ref()
                .zip(news)
                .map_or(Ok(()), |(listener, news)| listener.call1(py, news).map(drop))
        })
    }
}

/// The same with every core and no progress.
pub fn work<T: Send>(py: Python<'_>, job: impl FnOnce(&Line) -> Result<T, Failure> + Send) -> PyResult<T> {
    Supervision::default().work(py, job)
}
