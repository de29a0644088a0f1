//! Models in each notation, given to the real program. All are linear, so λ1 is an eigenvalue of a small matrix.
#![cfg(not(target_arch = "wasm32"))]

mod common;
#[path = "common/program.rs"]
mod program;

use std::fs;

use common::eigenvalue_error;
use eigendrift::{Complex64, Report};
use program::run_in;
use tempfile::TempDir;

#[test]
fn each_notation_gives_its_eigenvalue() {
    let (spring, ring) = (Complex64::new(-0.2, 2.0), Complex64::new(-1.5, 0.75_f64.sqrt()));
    for (file, truth, states, note) in [
        ("spring.sde", spring, "x x_dot", "line 2: `F heav(t - 5)` is read as 2"),
        ("spring.tex", spring, "x x_dot", ""),
        ("forced.sde", spring, "x y t_phase", "`t_phase`"),
        ("ring.sde", ring, "A B", "`A + B + C` stays at 1"),
        ("ring.xml", ring, "A B", "`size`"),
    ] {
        let folder = TempDir::new().unwrap();
        let [_, said] = run_in("notations", 0, &format!("run {file} --effort quick --out"), &[folder.path()]);
        let report: Report =
            serde_json::from_slice(&fs::read(folder.path().join("result.json")).unwrap()).unwrap();
        let names: Vec<&str> = report.states.iter().map(|state| state.name.as_str()).collect();
        assert!(eigenvalue_error(report.lambda1, truth) < 0.01, "{file}: {:?}", report.lambda1);
        assert!(names.join(" ") == states && said.contains(note), "{file}: {names:?}\n{said}");
    }
}

#[test]
fn a_snippet_that_lacks_values_is_converted_and_told_so() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("decay.tex");
    fs::write(&file, r"\dot x = -kx + \xi").unwrap();
    let [text, said] = run_in("notations", 0, "convert", &[&file]);
    assert!(text == "x' = -k*x + xi\n" && said.contains("`k` is not defined"), "{text}{said}");
}
