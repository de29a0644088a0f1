//! Every command, option and named value of the last release is still accepted.
#![cfg(not(target_arch = "wasm32"))]

use std::process::{Command, Output};

/// What `run` and `sweep` share.
const SETTINGS: &str = "--seed 2 --set a=1 --set b=2 --add-noise --modes 2 --choose time_step=0.01 \
                        --choose forward_paths=1000 --preset p --isostable --threads 1 --force";
const EFFORTS: [&str; 3] = ["--effort quick", "--effort standard", "--effort thorough"];
const RECIPES: [&str; 2] = ["--recipe automatic", "--recipe paper"];
/// What `series` and `trajectory --from` share.
const READING: [&str; 4] = [
    "--as-is --skip 1 --sheet 2",
    "--columns x,y --time t --decimal point --dates dmy",
    "--dt 0.1 --decimal comma --dates mdy",
    "--dates ymd",
];

/// What `export --figures` and `response --figures` share.
const FIGURES: [&str; 2] = [
    "--width 170 --type-size 9 --panels a,b --columns 2 --isochrons light --fade --show-parameters",
    "--isochrons dark",
];

/// Runs the program in an empty folder.
fn eigendrift(line: &str) -> Output {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_eigendrift"));
    command.args(line.split_whitespace()).current_dir(&folder).output().unwrap()
}

/// With and without each of `options`, the command gets as far as looking for its input, `absent`.
fn accepts(command: &str, options: &[&str]) {
    for options in [""].iter().chain(options) {
        let line = format!("{command} {options}");
        let output = eigendrift(&line);
        let complaint = String::from_utf8_lossy(&output.stderr);
        // Each complaint of the parser ends by pointing to the help.
        let parsed = complaint.contains("absent") && !complaint.contains("try '--help'");
        assert!(parsed && output.status.code() == Some(2), "{line}\n{complaint}");
    }
}

#[test]
fn commands_that_read_a_model() {
    let settings = [&[SETTINGS][..], &EFFORTS, &RECIPES].concat();
    accepts("run absent --out new", &settings);
    accepts("sweep absent --over k=0:1:3 --out new", &settings);
    accepts("sweep absent --over k=0:1:3 --out new --slurm", &["-- --time=10 --mem=1G"]);
    accepts("check absent", &["--add-noise"]);
    accepts("convert absent", &["--add-noise"]);
}

#[test]
fn commands_that_read_a_result() {
    accepts(
        "eval absent --points points.csv",
        &[
            "--mode 2",
            "--aligned",
            "--gradient --zero-at-peak x --columns a,b --decimal comma --skip 1 --sheet 2",
        ],
    );
    accepts(
        "export absent --out new.csv",
        &[
            "--mode 2 --grid 11 --axes x,y --at z=1 --at w=2 --force",
            "--points points.csv --mode 2",
            "--decays",
            "--marginal",
            "--points points.csv --point-columns a,b --decimal comma --skip 1 --sheet 2 --gradient --zero-at-peak x",
        ],
    );
    accepts("export absent --figures new", &["--out new.npz", "--mode 2 --axes x,y --at z=1 --force"]);
    accepts("trajectory absent --out new", &["--mode 2 --paths 4 --duration 10 --seed 2 --force"]);
    accepts("trajectory absent --out new --from path.csv", &READING);
    accepts("export absent --figures new", &FIGURES);
    accepts("response absent --figures new", &FIGURES);
    accepts(
        "response absent",
        &[&["--mode 2 --zero-at-peak x --out new.csv --force --threads 1"][..], &EFFORTS].concat(),
    );
    accepts("lemma absent", &[]);
    accepts("cross-check absent", &["--grid 64"]);
    // Slurm scripts that an earlier release wrote call this.
    accepts("sweep-job absent", &["k=0.5 --threads 1"]);
}

#[test]
fn the_command_that_reads_a_recording() {
    let options = ["--lag 2 --dimension 3 --seed 2 --threads 1 --force", "--period 24 --each"];
    accepts("series absent --out new", &[&options[..], &EFFORTS, &READING].concat());
}

#[test]
fn commands_that_only_print() {
    let shells = ["bash", "elvish", "fish", "powershell", "zsh"].map(|shell| format!("completions {shell}"));
    let others = ["-h", "--help", "-V", "--version", "help", "help run", "run -h", "run --help"];
    for line in shells.iter().map(String::as_str).chain(others) {
        let output = eigendrift(line);
        assert!(
            output.status.success() && String::from_utf8_lossy(&output.stdout).contains("eigendrift"),
            "{line}"
        );
    }
}
