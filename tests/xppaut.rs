//! XPPAUT files given to the real program.
#![cfg(not(target_arch = "wasm32"))]

mod common;
#[path = "common/program.rs"]
mod program;

use std::fs;

use common::eigenvalue_error;
use common::reference::Reference;
use eigendrift::{Model, Report};
use program::run_in;
use tempfile::TempDir;

#[test]
fn the_files_give_the_reference_eigenvalues() {
    for (name, options) in [("spiral-sink", ""), ("stuart-landau", ""), ("fitzhugh-nagumo", " --set SIG=0.1")]
    {
        let folder = TempDir::new().unwrap();
        run_in("xpp", 0, &format!("run {name}.ode --effort quick{options} --out"), &[folder.path()]);
        let report: Report =
            serde_json::from_slice(&fs::read(folder.path().join("result.json")).unwrap()).unwrap();
        let error = eigenvalue_error(report.lambda1, Reference::load(name).eigenvalue("lambda1"));
        assert!(error < 0.01, "{name}: {error}");
        assert_eq!(report.model, run_in("xpp", 0, &format!("convert {name}.ode"), &[])[0]);
    }
}

#[test]
fn a_file_without_noise_is_told_how_to_get_some() {
    let folder = TempDir::new().unwrap();
    let [_, said] = run_in("xpp", 2, "run fitzhugh-nagumo.ode --out", &[folder.path()]);
    assert!(said.contains("`sig` is 0") && said.contains("--set sig=0.1"), "{said}");
    let [_, said] = run_in("xpp", 2, "sweep fitzhugh-nagumo.ode --over i=0.4:0.5:2 --out", &[folder.path()]);
    assert!(said.contains("`sig` is 0") && fs::read_dir(&folder).unwrap().count() == 0, "{said}");
    run_in("xpp", 2, "convert stuart-landau.ode --add-noise", &[]);

    let file = folder.path().join("Van der Pol.ODE");
    fs::write(&file, "#include gain.inc\nx'=y\ny'=mu*(1-x^2)*y-x\n").unwrap();
    fs::write(folder.path().join("gain.inc"), "par mu=1").unwrap();
    assert!(run_in("xpp", 0, "check", &[&file])[1].contains("--add-noise"));
    let [text, said] = run_in("xpp", 0, "convert --add-noise", &[&file]);
    let model = Model::parse(&text).unwrap();
    assert!(
        model.wiener_processes() == 2 && model.title() == Some("Van der Pol") && said.contains("sigma_y=")
    );
}

#[test]
fn a_refusal_shows_the_line_of_the_file() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("late.ode");
    fs::write(&file, "# Late\npar a=1,\\\n b=2\nx'=-a*delay(x,b)\n").unwrap();
    let [text, said] = run_in("xpp", 2, "convert", &[&file]);
    assert!(
        text.is_empty() && said.contains("late.ode:4:1: `delay`") && said.contains("| x'=-a*delay"),
        "{said}"
    );
}
