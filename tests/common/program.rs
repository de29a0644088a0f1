//! The real program.

use std::path::Path;
use std::process::Command;

/// Standard output and standard error of a command, in this `folder` of `tests`, that must end with `status`.
pub fn run_in(folder: &str, status: i32, line: &str, paths: &[&Path]) -> [String; 2] {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eigendrift"));
    command.args(line.split(' ')).args(paths);
    let output = command
        .current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder))
        .output()
        .unwrap();
    let streams = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{line}\n{}", streams[1]);
    streams
}
