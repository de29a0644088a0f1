//! `eigendrift run`.

use std::ffi::OsString;
use std::path::PathBuf;

use eigendrift::SavedRun;

use super::options::Options;
use super::progress::Progress;
use super::{Failure, checkpoint, terminal};
use crate::native::summary;

const EXAMPLES: &str = "Examples:
  eigendrift run cell.sde --out results
  eigendrift run cell.sde --out noisier --set D=0.2 --effort thorough
  eigendrift run cell.sde --out harmonics --modes 3
  eigendrift run cell.sde --out published --recipe paper --choose forward_paths=400000
  eigendrift run 'https://example.org/#v1.…' --out shared

A link brings its own settings. Options given here replace them.
After an interruption, the same command carries on from its checkpoints in DIR.";

/// Compute a model's eigenvalue and eigenfunctions
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Run {
    /// A .sde, .ode, SBML or .tex file, a gallery name or a link
    model: OsString,
    /// The folder for result.json, fields.json and run.eigendrift; it is created if need be
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    options: Options,
    /// Replace a finished run in DIR, once the new one has succeeded, and drop checkpoints of other settings
    #[arg(long)]
    force: bool,
}

impl Run {
    pub fn execute(self) -> Result<(), Failure> {
        let source = self.options.source(&self.model)?;
        let pool = self.options.threads.pool()?;
        let settings = pool.install(|| self.options.request().settings(&source))?;
        let model = source.noisy_model(&settings)?;
        // Before saving, so that a full disk does not cost the eigenvalue too.
        let describe = |run: &SavedRun| {
            terminal::say(&format!("\n{}", summary::of_run(&run.report)));
            match &source.recorded {
                Some(recorded) if settings == source.settings => {
                    let verdict = summary::compare(recorded, &(&run.report).into());
                    terminal::say(&verdict.unwrap_or_else(|doubt| format!("warning: {doubt}")));
                }
                Some(_) => terminal::say("The settings differ from the link's, so its λ1 is not compared."),
                None => {}
            }
        };
        pool.install(|| {
            checkpoint::complete(&model, &settings, &self.out, self.force, Progress::new(), describe)
        })??;
        terminal::say(&format!("Saved in {}", self.out.display()));
        Ok(())
    }
}
