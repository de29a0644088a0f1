//! `cargo bench --bench native -- MODEL.sde` prints the integrator's drift evaluations a second on one thread, as JSON.
//!
//! This is a bench target of eigendrift, so that xtask need not compile the solver before it can do anything else.

use std::error::Error;
use std::time::{Duration, Instant};
use std::{env, fs};

use eigendrift::{Model, integrator_throughput};
use serde_json::json;

/// Long enough for a call's set-up and the clock's resolution not to count.
const SHORTEST_TIMING: Duration = Duration::from_millis(500);

fn main() -> Result<(), Box<dyn Error>> {
    // Cargo adds `--bench` to the arguments.
    let mut arguments = env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let model = Model::parse(&fs::read_to_string(arguments.next().ok_or("name a model file after `--`")?)?)?;
    println!("{}", json!({ "rate": rate(&model) }));
    Ok(())
}

fn rate(model: &Model) -> f64 {
    let mut steps_per_path = 1000;
    loop {
        let start = Instant::now();
        let evaluations = integrator_throughput(model, steps_per_path);
        let elapsed = start.elapsed();
        if elapsed >= SHORTEST_TIMING {
            return evaluations as f64 / elapsed.as_secs_f64();
        }
        steps_per_path *= 2;
    }
}
