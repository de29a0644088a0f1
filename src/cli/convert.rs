//! `eigendrift convert`.

use std::ffi::OsString;

use super::{Failure, options, terminal};

const EXAMPLES: &str = "Examples:
  eigendrift convert cell.ode > cell.sde
  eigendrift convert cell.ode --add-noise > noisy-cell.sde
  eigendrift convert BIOMD0000000012.xml > repressilator.sde
  eigendrift convert equations.tex > model.sde";

/// Print an XPPAUT, SBML or LaTeX file as model text
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// An .ode, .xml or .tex file; the text of a gallery model or of a link is printed as it is
    model: OsString,
    /// Give a model without noise some that suits the scale of its states
    #[arg(long)]
    add_noise: bool,
}

impl Convert {
    pub fn execute(self) -> Result<(), Failure> {
        let source = options::source(&self.model, self.add_noise)?;
        // Equations from a paper seldom come with all their values, and the text is the place to add them.
        let model = match source.model(&source.settings) {
            Err(Failure::BadInput(errors)) if source.is_latex() => {
                Err(format!("the text needs more work:\n{errors}"))
            }
            model => Ok(model?),
        };
        let text = source.text().replace("\r\n", "\n").replace('\r', "\n").replace('\t', " ");
        terminal::output(|out| writeln!(out, "{}", terminal::printable(text.trim_end())))?;
        if let Some(advice) = model.map_or_else(Some, |model| source.silence(&model)) {
            terminal::say(&format!("warning: {advice}"));
        }
        Ok(())
    }
}
