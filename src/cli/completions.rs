//! `eigendrift completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Arguments, Failure, NAME, terminal};

const EXAMPLES: &str = "Examples:
  eigendrift completions bash > ~/.local/share/bash-completion/completions/eigendrift
  eigendrift completions fish > ~/.config/fish/completions/eigendrift.fish
  eigendrift completions zsh > ~/.zfunc/_eigendrift

Create the folder if it is missing, and then start a new shell. For zsh the folder must be in $fpath.";

/// Print a script with which a shell completes commands and options
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> Result<(), Failure> {
        // The generator panics when a write fails, so it never sees the pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), NAME, &mut script);
        terminal::output(|out| out.write_all(&script))
    }
}
