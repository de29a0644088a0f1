//! Prints how many drift evaluations a second the native integrator makes on one thread.
//!
//! `cargo bench --bench integrator -- MODEL.sde`. This is a bench target of eigendrift, so that xtask need not
//! compile the solver before it can do anything else.

use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs};

use eigendrift::{Model, integrator_throughput};

/// Long enough for a call's set-up and the clock's resolution not to count.
const SHORTEST_TIMING: Duration = Duration::from_millis(500);

fn main() -> Result<(), Box<dyn Error>> {
    // Cargo adds `--bench` to the arguments.
    let file = env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let model = Model::parse(&fs::read_to_string(file.ok_or("name a model file after `--`")?)?)?;
    let mut steps_per_path = 1000;
    loop {
        let start = Instant::now();
        let evaluations = integrator_throughput(&model, steps_per_path);
        let elapsed = start.elapsed();
        if elapsed >= SHORTEST_TIMING {
            println!("{}", evaluations as f64 / elapsed.as_secs_f64());
            return Ok(());
        }
        steps_per_path *= 2;
    }
}
