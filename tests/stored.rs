//! What users stored with a release must open in every later one. Never rewrite the files in `stored/`.
//!
//! Unless a test says otherwise, they hold a spiral sink with λ1 = −0.25 + 3i, Q = (x + iy)/√2, and a standard normal P0.
#![cfg(not(target_arch = "wasm32"))]

use std::fs;
use std::path::Path;
use std::process::Command;

use eigendrift::{Boundary, Effort, Event, Fields, Link, Model, Recipe, Report, SavedRun, Settings, Stop};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/format-1");

#[test]
fn a_format_1_link_keeps_its_model_and_settings() {
    let link = Link::decode(include_str!("stored/format-1/link.txt")).unwrap();
    let report: Report = serde_json::from_str(include_str!("stored/format-1/result.json")).unwrap();
    assert_eq!((&link.model, &link.settings), (&report.model, &report.settings));
    let settings = &link.settings;
    assert_eq!(
        (settings.seed, settings.effort, settings.modes, settings.recipe),
        (7, Effort::Quick, 1, Recipe::Automatic)
    );
    assert_eq!(settings.choices.width, Some(4));
    assert_eq!(
        Model::parse(&link.model).unwrap().with_parameters(&settings.set).unwrap().parameters()[0].value,
        3.0
    );
    assert!((report.lambda1.im - 3.0).abs() < 1e-3);
}

#[test]
fn a_format_1_run_still_evaluates() {
    let points = tempfile::NamedTempFile::new().unwrap();
    fs::write(&points, "x,y\n0.6,0.8\n").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_eigendrift"))
        .args(["eval", FOLDER, "--points"])
        .arg(points.path())
        .output()
        .unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let row: Vec<f64> = text.lines().nth(1).unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
    let (p0, [re, im]) =
        ((-0.5_f64).exp() / std::f64::consts::TAU, [0.6, 0.8].map(|part| part / 2.0_f64.sqrt()));
    let exact = [0.6, 0.8, re, im, im.atan2(re), p0, p0 * re, -p0 * im, re, -im];
    assert_eq!(row.len(), exact.len());
    assert!(row.iter().zip(exact).all(|(found, exact)| (found / exact - 1.0).abs() < 0.05), "{text}");
}

#[test]
fn runs_of_both_formats_open_with_their_own_numbers() {
    let opened = |report: &str, fields: &str| {
        SavedRun::from_parts(serde_json::from_str(report).unwrap(), serde_json::from_str(fields).unwrap())
            .unwrap()
    };
    let first =
        opened(include_str!("stored/format-1/result.json"), include_str!("stored/format-1/fields.json"));
    let second =
        opened(include_str!("stored/format-2/result.json"), include_str!("stored/format-2/fields.json"));
    for (run, p0, p_re) in [(&first, 0.095_371_0, 0.040_231_8), (&second, 0.093_621_3, 0.039_744_9)] {
        let at = run.fields.evaluate(1, &[[0.6, 0.8]]).unwrap()[0];
        assert!((at.p0.unwrap() - p0).hypot(at.p.unwrap().re - p_re) < 1e-6, "{at:?}");
    }
    let saved = SavedRun::from_text(include_str!("stored/saved-2/run.eigendrift")).unwrap();
    assert!(
        saved.fields == second.fields && saved.report == second.report && !saved.history.losses.is_empty()
    );

    // Without its network, P0 is the mixture.
    let mut fields = serde_json::to_value(&second.fields).unwrap();
    fields["density"].take();
    let at = serde_json::from_value::<Fields>(fields).unwrap().evaluate(1, &[[0.6, 0.8]]).unwrap()[0];
    assert!((at.p0.unwrap() * std::f64::consts::TAU * 0.5_f64.exp() - 1.0).abs() < 0.15, "{at:?}");
}

#[test]
fn a_model_of_the_first_language_keeps_its_meaning() {
    let model = Model::parse(include_str!("stored/model-1/sink.sde")).unwrap();
    let boundaries: Vec<_> = model.states().iter().map(|state| state.boundary).collect();
    assert_eq!(boundaries, [Boundary::Open, Boundary::Open, Boundary::Periodic, Boundary::Reflecting]);
    assert_eq!(model.parameters()[0].range, Some([0.5, 5.0]));
    let mut settings = Settings::default();
    settings.effort = Effort::Quick;
    let report = eigendrift::run(&model, &settings, &mut |_: Event| {}, &Stop::default()).unwrap().report;
    assert!((report.lambda1.re + 0.25).hypot(report.lambda1.im - 3.0) < 0.025, "{:?}", report.lambda1);
}

/// Its second value is one that the solver refused.
#[test]
fn a_format_1_sweep_is_kept_and_merges_again() {
    let (stored, copy) = (Path::new(FOLDER).with_file_name("sweep-1"), tempfile::tempdir().unwrap());
    for folder in ["", "a=1", "a=3"] {
        fs::create_dir_all(copy.path().join(folder)).unwrap();
        for file in fs::read_dir(stored.join(folder)).unwrap().map(|entry| entry.unwrap().path()) {
            if file.is_file() {
                fs::copy(&file, copy.path().join(file.strip_prefix(&stored).unwrap())).unwrap();
            }
        }
    }
    fs::write(copy.path().join("points.csv"), "x\n1\n").unwrap();
    let said = |line: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eigendrift"));
        let output = command.args(line.split(' ')).current_dir(&copy).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.success(), "{said}");
        said
    };
    // At a = 1, λ1 = −1 and the variance is 1, so Q = ±x.
    let values = said("eval a=1 --aligned --points points.csv");
    let q: f64 = values.lines().nth(1).unwrap().split(',').nth(1).unwrap().parse().unwrap();
    assert!((q.abs() - 1.0).abs() < 0.05, "{values}");

    let log = said("sweep model.sde --over a=1:3:2 --effort quick --choose width=4 --out .");
    assert!(log.contains("Keeping 2 of 2") && log.contains("failed: a=3") && !log.contains("Step"), "{log}");
    let table = |folder: &Path| fs::read_to_string(folder.join("sweep.csv")).unwrap();
    assert_eq!(table(copy.path()), table(&stored));
}
