//! The command line: the only code that knows about terminals.

mod check;
mod checkpoint;
mod checkpoint_dir;
mod completions;
mod convert;
mod cross_check;
mod destination;
mod eval;
mod export;
mod figures;
mod lemma;
mod options;
mod output;
mod progress;
mod reading;
mod response;
mod run;
mod series;
mod sweep;
mod terminal;
mod trajectory;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::native::{Failure, gallery_list};

const NAME: &str = "eigendrift";

/// Koopman and Fokker–Planck eigenfunctions of noisy oscillators, without a mesh.
#[derive(Parser)]
#[command(version, after_help = after_help())]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Eval(eval::Eval),
    Export(export::Export),
    Response(response::Command),
    Trajectory(trajectory::Command),
    Check(check::Check),
    Convert(convert::Convert),
    Sweep(sweep::Command),
    #[command(hide = true)]
    SweepJob(sweep::Job),
    Series(series::Series),
    Lemma(lemma::Experiment),
    CrossCheck(cross_check::Command),
    Completions(completions::Completions),
}

fn after_help() -> String {
    format!(
        "Examples:
  eigendrift run stuart-landau --out demo
  eigendrift check cell.sde
  eigendrift run cell.sde --out results
  eigendrift eval results --points points.csv > values.csv

Each command has examples of its own, as in `eigendrift help run`.

Gallery models, which need no file: {}

The exit status is 0 with a result, 2 for bad input, and 1 when the computation fails.",
        gallery_list()
    )
}

/// The Python that runs the program as a module. Without one, the program is this process's executable.
type Interpreter = Option<PathBuf>;

/// Carries out a command line, whose first word is the program's name, and gives the exit status.
pub fn main(words: impl IntoIterator<Item = OsString>, interpreter: Interpreter) -> u8 {
    let outcome = match Arguments::parse_from(words).command {
        Command::Run(command) => command.execute(),
        Command::Eval(command) => command.execute(),
        Command::Export(command) => command.execute(),
        Command::Response(command) => command.execute(),
        Command::Trajectory(command) => command.execute(),
        Command::CrossCheck(command) => command.execute(),
        Command::Sweep(command) => command.execute(interpreter),
        Command::SweepJob(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Convert(command) => command.execute(),
        Command::Series(command) => command.execute(),
        Command::Lemma(command) => command.execute(),
        Command::Completions(command) => command.execute(),
    };
    let (status, message) = match outcome {
        Ok(()) => return 0,
        Err(Failure::BadInput(message)) => (2, message),
        Err(Failure::Failed(message)) => (1, message),
    };
    terminal::say(&format!("error: {message}"));
    status
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    /// The words that a shell would pass on: quotation marks group, and a redirection or a pipe ends them.
    fn words(line: &str) -> Vec<String> {
        let (mut words, mut quote) = (vec![String::new()], None);
        for character in line.chars() {
            match (quote, character) {
                (None, '>' | '|') => break,
                (None, ' ') => words.push(String::new()),
                (None, '\'' | '"') => quote = Some(character),
                (Some(open), _) if open == character => quote = None,
                _ => words.last_mut().unwrap().push(character),
            }
        }
        words.retain(|word| !word.is_empty());
        words
    }

    #[test]
    fn every_command_has_examples_and_they_parse() {
        let program = Arguments::command();
        program.clone().debug_assert();
        for command in program.get_subcommands().filter(|command| !command.is_hide_set()).chain([&program]) {
            let name = command.get_name();
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples: Vec<_> =
                help.lines().filter(|line| line.starts_with("  eigendrift ")).map(words).collect();
            assert!(examples.iter().flatten().any(|word| word == name), "`{name}` has no example");
            for example in examples {
                if let Err(error) = Arguments::try_parse_from(&example) {
                    panic!("{example:?}\n{error}");
                }
            }
        }
    }
}
