//! The jobs' scripts and the names of their logs, in which a path must stay a path.

use std::path::Path;
use std::{env, io};

use crate::cli::{Failure, Interpreter, NAME};

/// The part of a sweep's folder that holds the logs.
pub const LOGS: &str = "slurm";

/// The absolute paths that a job needs, whatever its working folder and environment.
pub struct Paths {
    /// The words that start the program, quoted.
    program: String,
    sweep: String,
}

impl Paths {
    pub fn new(sweep: &Path, interpreter: &Interpreter) -> Result<Paths, Failure> {
        let text = |path: io::Result<std::path::PathBuf>| {
            let path =
                path.map_err(|error| Failure::Failed(format!("cannot find a path for Slurm: {error}")))?;
            let refusal = || Failure::BadInput(format!("--slurm needs {} to be UTF-8", path.display()));
            path.to_str().map(String::from).ok_or_else(refusal)
        };
        let program = match interpreter {
            // -P keeps the job's working folder out of the search for modules.
            Some(python) => format!("{} -P -m {NAME}", quote(&text(Ok(python.clone()))?)),
            None => quote(&text(env::current_exe())?),
        };
        Ok(Paths { program, sweep: text(std::path::absolute(sweep))? })
    }

    /// The script of an array whose task `i` computes the value `labels[i]`.
    pub fn tasks(&self, labels: &[String]) -> String {
        let labels: Vec<String> = labels.iter().map(|label| quote(label)).collect();
        format!(
            "#!/bin/sh\nset -- {}\nshift \"$SLURM_ARRAY_TASK_ID\"\n{} \"$1\"\n",
            labels.join(" "),
            self.job()
        )
    }

    pub fn merge(&self) -> String {
        format!("#!/bin/sh\n{}\n", self.job())
    }

    fn job(&self) -> String {
        let (program, sweep) = (&self.program, quote(&self.sweep));
        format!("exec {program} sweep-job --threads \"${{SLURM_CPUS_ON_NODE:-1}}\" {sweep}")
    }

    /// The option for a log called `stem`, followed by the job's numbers as the `pattern` gives them.
    pub fn log(&self, stem: &str, pattern: &str) -> String {
        // One backslash turns off every `%` of a pattern, so those jobs share a log.
        if self.sweep.contains('\\') {
            format!("--output={}/{LOGS}/{stem}.log", self.sweep.replace('\\', r"\\"))
        } else {
            format!("--output={}/{LOGS}/{stem}-{pattern}.log", self.sweep.replace('%', "%%"))
        }
    }
}

/// One word for `sh`.
fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
