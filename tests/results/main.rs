//! Results out: saved runs, exports and trajectories.
//!
//! The stored run is a spiral sink with λ1 = −0.25 + 3i, Q = (x + iy)/√2, and a standard normal P0.
#![cfg(not(target_arch = "wasm32"))]

mod export;
mod figures;
mod saved;
mod tables;
mod trajectory;

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use eigendrift::SavedRun;
use tempfile::TempDir;

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
static TEXT: LazyLock<String> =
    LazyLock::new(|| fs::read_to_string(format!("{STORED}/saved-1/run.eigendrift")).unwrap());
static SINK: LazyLock<SavedRun> = LazyLock::new(|| SavedRun::from_text(&TEXT).unwrap());

/// A folder that holds the stored run as `sink.eigendrift`, and a folder from before saved runs as `old`.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Desk(TempDir::new().unwrap());
        desk.write("sink.eigendrift", &TEXT);
        for name in ["result.json", "fields.json"] {
            desk.write(
                &format!("old/{name}"),
                &fs::read_to_string(format!("{STORED}/format-1/{name}")).unwrap(),
            );
        }
        desk
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// All that a command prints, which must end with `status`.
    fn expect(&self, status: i32, line: &str) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eigendrift"));
        let output = command.args(line.split_whitespace()).current_dir(&self.0).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}\n{said}");
        said
    }

    fn says(&self, status: i32, line: &str, words: &str) {
        let said = self.expect(status, line);
        assert!(said.contains(words), "{line}\n{said}");
    }
}

/// A column of CSV, with NaN for an empty cell.
fn column(csv: &str, name: &str) -> Vec<f64> {
    let index = csv.lines().next().unwrap().split(',').position(|cell| cell == name).expect(name);
    let number = |cell: &str| if cell.is_empty() { f64::NAN } else { cell.parse().unwrap() };
    csv.lines().skip(1).map(|line| number(line.split(',').nth(index).unwrap())).collect()
}
