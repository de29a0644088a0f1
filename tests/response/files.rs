//! The response's commands, on new runs and on stored ones.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::TempDir;

use super::SINK;
use super::program::run_in;

fn json(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

fn last_row(table: &str) -> Vec<f64> {
    table.lines().last().unwrap().split(',').map(|cell| cell.parse().unwrap_or(f64::NAN)).collect()
}

#[test]
fn the_commands_write_what_the_manual_says() {
    let folder = TempDir::new().unwrap();
    let [model, points, out, figures] =
        ["sink.sde", "points.csv", "out", "figures"].map(|it| folder.path().join(it));
    fs::write(&model, SINK).unwrap();
    fs::write(&points, "x,y\n0,0.5\n").unwrap();
    run_in("", 0, "run --effort quick --isostable --out", &[&out, &model]);
    assert!((json(&out.join("result.json"))["isostable"]["rate"].as_f64().unwrap() + 1.0).abs() < 0.02);

    let [table, _] = run_in("", 0, "eval --gradient --zero-at-peak y --points", &[&points, &out]);
    assert!(table.lines().next().unwrap().ends_with("h_re,h_im,isostable,dq_x_re,dq_x_im,dq_y_re,dq_y_im"));
    // Q is now √2 (y − ix), and Σ is |Q|² − 1.
    let exact = [-0.5, 0.0, -(2.0_f64.sqrt()), 2.0_f64.sqrt(), 0.0];
    assert!(
        last_row(&table)[10..].iter().zip(exact).all(|(found, exact)| (found - exact).abs() < 0.07),
        "{table}"
    );

    let [said, _] = run_in("", 0, "response --figures", &[&figures, &out]);
    let numbers = json(&out.join("response.json"));
    assert!(said.contains("dλ1/dw") && numbers["format"] == 1);
    for (pointer, exact) in [
        ("/mean_frequency/value", 2.0),
        ("/susceptibility/y/im", 2.0_f64.sqrt()),
        ("/sensitivity/k/re", -1.0),
    ] {
        assert!((numbers.pointer(pointer).unwrap().as_f64().unwrap() - exact).abs() < 0.04, "{numbers}");
    }
    let curves = fs::read_to_string(out.join("phase-response.csv")).unwrap();
    assert!(
        curves.starts_with("phase,drift,diffusion,prc_x,prc_y,spread_x,") && curves.lines().count() == 129
    );
    for name in ["response-1-x.svg", "response-2-y.svg", "reduced-phase.svg"] {
        assert!(fs::read_to_string(figures.join(name)).unwrap().contains("phase"));
    }
    run_in("", 0, "response --threads 1", &[&out]);
    assert_eq!(json(&out.join("response.json")), numbers);
    assert!(
        run_in("", 2, "response --zero-at-peak V", &[&out])[1].contains("no state `V`; the states are x, y")
    );
    assert!(run_in("", 2, "response --mode 2", &[&out])[1].contains("there is no mode 2"));
}

#[test]
fn a_run_of_the_first_release_has_a_response() {
    let folder = TempDir::new().unwrap();
    for name in ["result.json", "fields.json"] {
        let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/format-1").join(name);
        fs::copy(stored, folder.path().join(name)).unwrap();
    }
    run_in("", 0, "response", &[folder.path()]);
    // The model is a round sink, so its phase advances at exactly ω.
    let (numbers, result) =
        (json(&folder.path().join("response.json")), json(&folder.path().join("result.json")));
    let frequencies =
        [&numbers["mean_frequency"]["value"], &result["lambda1"]["im"]].map(|it| it.as_f64().unwrap());
    assert!((frequencies[0] / frequencies[1] - 1.0).abs() < 0.005, "{numbers}");
}
