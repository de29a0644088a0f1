use eigendrift::{Dataset, GridOptions, Illustration, SavedRun, SavedRunError};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{Desk, SINK, TEXT};

/// A file with the right checksum, as the manual describes it.
fn sealed(run: &Value) -> String {
    let run = run.to_string();
    format!(r#"{{"eigendrift_run":1,"sha256":"{:x}","run":{run}}}"#, Sha256::digest(&run))
}

fn changed(pointer: &str, value: Value) -> Result<SavedRun, SavedRunError> {
    let mut run = json!(*SINK);
    *run.pointer_mut(pointer).expect(pointer) = value;
    SavedRun::from_text(&sealed(&run))
}

/// The JSON pointer of everything in `value`, but of only the first entry of each list.
fn places(value: &Value, pointer: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(entries) => entries.iter().map(|(key, child)| (key.clone(), child)).collect(),
        Value::Array(entries) => entries.first().map(|child| ("0".into(), child)).into_iter().collect(),
        _ => Vec::new(),
    };
    let below = children.into_iter().flat_map(|(key, child)| places(child, &format!("{pointer}/{key}")));
    below.chain([pointer.to_owned()]).collect()
}

#[test]
fn the_stored_run_opens_whole() {
    assert!((SINK.report.lambda1.im - 3.0).abs() < 0.01);
    let history = &SINK.history;
    assert!(history.points.is_some() && history.decays.is_some() && history.estimates.is_some());
    assert!(!history.losses.is_empty());
    assert_eq!(SavedRun::from_text(&format!("{}\r\n", SINK.to_text())).unwrap(), *SINK);
}

#[test]
fn each_fault_is_named() {
    let open = |text: &str| SavedRun::from_text(text).unwrap_err();
    assert_eq!(open("x,y\n1,2"), SavedRunError::Foreign);
    assert_eq!(open(r#"{"eigendrift_run":3,"new":true}"#), SavedRunError::Format(3));
    assert_eq!(
        open(&format!("{:#}", serde_json::from_str::<Value>(&TEXT).unwrap())),
        SavedRunError::Checksum
    );
    assert!(matches!(changed("/report/seed", json!("one")), Err(SavedRunError::Layout(_))));
    assert_eq!(changed("/report/format", json!(7)), Err(SavedRunError::Format(7)));
    for (pointer, value, part) in [
        ("/report/model", json!("dx = ("), "model and parameters"),
        ("/report/model", json!("omega = 1\ndx = -omega*x dt + dW"), "states"),
        ("/report/states/0/name", json!("=cmd"), "states"),
        ("/report/states/1/window", json!([1, 1]), "states"),
        ("/report/lambda1/im", json!(4), "eigenvalues"),
        ("/report/anchors", json!([]), "eigenvalues"),
        ("/report/choices/time_step", json!(0), "choices"),
        ("/report/choices/start", json!([0]), "choices"),
        ("/fields/modes/0/q/weights", json!([1]), "networks"),
        ("/fields/modes/0/ratio", json!(null), "networks"),
        ("/fields/density", json!(null), "networks"),
        ("/fields/frame/axes/0/scale", json!(-1), "networks"),
        ("/history/points/training/0", json!([1]), "steps"),
        ("/history/estimates/q", json!([]), "steps"),
        ("/history/decays/forward/trace/courses/0", json!([]), "steps"),
        ("/history/decays/backward/window", json!([2, 1]), "steps"),
    ] {
        assert_eq!(changed(pointer, value).err(), Some(SavedRunError::Inconsistent(part)), "{pointer}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_cut_and_no_changed_byte_goes_unnoticed(place: Index, byte in 33_u8..127) {
        let mut bytes = TEXT.trim().as_bytes().to_vec();
        let place = place.index(bytes.len());
        prop_assert!(SavedRun::from_text(&String::from_utf8_lossy(&bytes[..place])).is_err());
        let is_same = std::mem::replace(&mut bytes[place], byte) == byte;
        prop_assert_eq!(SavedRun::from_text(&String::from_utf8_lossy(&bytes)).is_ok(), is_same);
    }

    #[test]
    fn whatever_opens_can_be_saved_and_used(
        pointer in select(places(&json!(*SINK), "")),
        value in select(vec![json!(0), json!(-1), json!(1e300), json!(4_000_000_000_u32), json!([]), json!(null)]),
    ) {
        if let Ok(run) = changed(&pointer, value) {
            prop_assert_eq!(&SavedRun::from_text(&run.to_text()).unwrap(), &run);
            let mut grid = GridOptions::default();
            grid.nodes = Some(3);
            prop_assert!(Dataset::on_grid(&run.report, &run.fields, 1, &grid).is_ok());
            if pointer.starts_with("/history") {
                run.history.decays.iter().for_each(|decays| drop(Dataset::of_decays(decays, run.report.lambda1)));
                let album = Illustration::of_run(&run, 1, &grid).unwrap();
                for figure in album.iter().filter(|figure| ["step-1-points", "step-3-decay", "step-5-train"].contains(&figure.name())) {
                    prop_assert!(figure.to_svg().is_ok());
                }
            }
        }
    }
}

#[test]
fn commands_take_a_saved_run_in_place_of_a_folder() {
    let desk = Desk::new();
    desk.write("points.csv", "x,y\n1,0\n");
    desk.says(0, "eval sink.eigendrift --points points.csv", "\n1.0,0.0,0.7");
    desk.expect(0, "cross-check sink.eigendrift --grid 32");
    assert!(desk.read("sink.cross-check.json").contains("lambda1"));

    desk.write("cut.eigendrift", &TEXT[..1000]);
    desk.says(2, "lemma cut.eigendrift", "cut short");
    desk.says(2, "eval old/result.json --points points.csv", "give a run's folder");
    desk.says(2, "export old --decays --out decays.csv", "no record of its steps");
    desk.says(0, "export old --figures figures", "The steps are not drawn");
    // The file of another run does not lend its steps to the folder that it lies in.
    desk.write("old/run.eigendrift", &TEXT);
    desk.says(2, "export old --decays --out decays.csv", "no record of its steps");
}

#[test]
fn a_folder_with_the_fields_of_another_run_is_refused() {
    let desk = Desk::new();
    desk.write("points.csv", "x,y\n1,0\n");
    let own: serde_json::Value = serde_json::from_str(&desk.read("old/fields.json")).unwrap();
    desk.write("old/fields.json", &format!("{own:#}"));
    desk.expect(0, "eval old --points points.csv");

    let turned = serde_json::from_value::<eigendrift::Fields>(own).unwrap().with_zero_at(1, 1.0);
    desk.write("old/fields.json", &serde_json::to_string(&turned).unwrap());
    for command in
        ["eval old --points points.csv", "export old --out a.csv", "response old", "cross-check old"]
    {
        desk.says(2, command, "is another run's");
    }
}

#[test]
fn a_replaced_result_leaves_no_tables_of_its_cells_behind() {
    let desk = Desk::new();
    let row = |time: i32| format!("{},{}\n", f64::from(time).sin(), f64::from(time).cos());
    desk.write("cells.csv", &(0..60).map(row).collect::<String>());
    desk.expect(0, "series cells.csv --out cells --each");
    assert!(desk.0.path().join("cells/each.csv").exists());
    desk.expect(0, "series cells.csv --out cells --force");
    assert!(
        ["each.csv", "synchrony.csv"].iter().all(|name| !desk.0.path().join("cells").join(name).exists())
    );
}
