//! Progress on standard error: a bar on a terminal, and plain lines in a log.

use std::time::{Duration, Instant};

use eigendrift::{Event, Monitor};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::terminal;
use crate::native::summary::heading;

/// Often enough to show that a batch job is alive, and seldom enough to keep its log short.
const LOG_INTERVAL: Duration = Duration::from_secs(10);
/// Keeps the bar's clock going through a stretch of work that reports nothing.
const TICK_INTERVAL: Duration = Duration::from_millis(500);

pub struct Progress {
    bar: ProgressBar,
    /// The task and the time of the last plain line.
    logged: Option<(&'static str, Instant)>,
}

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:36} {wide_bar} {percent:>3}% {elapsed:>4}")
            .expect("the template is well formed");
        let bar = ProgressBar::new(100).with_style(style).with_finish(ProgressFinish::AndClear);
        Progress { bar, logged: None }
    }

    /// Says that a `fraction` of the `task` is done.
    pub fn show(&mut self, task: &'static str, fraction: f64) {
        let percent = (100.0 * fraction) as u64;
        if !self.bar.is_hidden() {
            if self.bar.message().is_empty() {
                self.bar.enable_steady_tick(TICK_INTERVAL);
            }
            self.bar.set_message(task);
            self.bar.set_position(percent);
            return;
        }
        match self.logged {
            Some((last, time)) if last == task && time.elapsed() < LOG_INTERVAL => return,
            Some((last, _)) if last == task => terminal::say(&format!("{task}, {percent}%")),
            _ => terminal::say(task),
        }
        self.logged = Some((task, Instant::now()));
    }
}

impl Monitor for Progress {
    fn event(&mut self, event: Event<'_>) {
        if let Event::Progress { step, fraction } = event {
            self.show(heading(step), fraction);
        }
    }
}
