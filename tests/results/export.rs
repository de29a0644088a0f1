use eigendrift::SavedRun;

use super::{Desk, column};

/// Three states, of which two have the names of columns. Q is (phase + i eigenvalue)/√2 up to a phase.
const AWKWARD: &str = "dphase = (-0.25*phase - 3*eigenvalue) dt + sqrt(0.5) dW1
    deigenvalue = (3*phase - 0.25*eigenvalue) dt + sqrt(0.5) dW2
    dz = -2*z dt + dW3";

#[test]
fn bad_requests_are_refused_and_nothing_is_replaced() {
    let desk = Desk::new();
    desk.write("mine.csv", "mine");
    for (options, words) in [
        ("", "--out"),
        ("--out mine.csv", "--force"),
        ("--out a.xlsx", ".csv or .npz"),
        ("--out a.csv --grid 1025", "from 2 to 1024"),
        ("--out a.csv --grid 1", "from 2 to 1024"),
        ("--out a.csv --mode 2", "no mode 2"),
        ("--figures a --mode 0", "no mode 0"),
        ("--out a.csv --axes x,z", "the states are x, y"),
        ("--out a.csv --axes x --at x=1", "named twice"),
        ("--figures a --at x=1 --at y=1", "one or two states"),
    ] {
        desk.says(2, &format!("export sink.eigendrift {options}"), words);
    }
    assert_eq!(desk.read("mine.csv"), "mine");
    desk.expect(0, "export sink.eigendrift --out mine.csv --force --grid 3 --at x=1");
    assert_eq!(column(&desk.read("mine.csv"), "x"), [1.0; 3]);
}

#[test]
fn a_run_with_awkward_names_is_saved_sliced_and_drawn() {
    let desk = Desk::new();
    desk.write("model.sde", AWKWARD);
    desk.expect(0, "run model.sde --out run --effort quick");
    let saved = SavedRun::from_text(&desk.read("run/run.eigendrift")).unwrap();
    assert_eq!(saved.report, serde_json::from_str(&desk.read("run/result.json")).unwrap());

    desk.says(0, "export run --out a.csv --axes z,phase --at eigenvalue=0 --grid 9", "written as `phase_`");
    let table = desk.read("a.csv");
    let [state, z, re, im] = ["phase_", "z", "q_re", "q_im"].map(|name| column(&table, name));
    assert!(z[0] < z[1] && z[0] == z[9] && state[0] == state[8] && state[0] < state[9]);
    for row in 30..50 {
        assert!((re[row].hypot(im[row]) - state[row].abs() / 2.0_f64.sqrt()).abs() < 0.05, "row {row}");
    }
    // Read back, the state comes from its own column and not from arg Q.
    let (mut again, modes) =
        (desk.expect(0, "eval run --points a.csv").replace('\n', ",1\n"), column(&table, "mode"));
    again = again.replacen(",1\n", ",mode\n", 1);
    assert!(again.starts_with(&table) && modes == [1.0; 81]);
    desk.write("holed.csv", "phase_,eigenvalue,z,phase\n,0,0,1\n");
    desk.says(2, "eval run --points holed.csv", "column `phase_` is empty");

    desk.expect(0, "export run --figures figures");
    for (name, label) in [
        ("q-phase", "arg Q"),
        ("spectrum", "Re λ"),
        ("step-3-decay", "forward"),
        ("step-5-train", "iteration"),
    ] {
        let svg = desk.read(&format!("figures/{name}.svg"));
        assert!(svg.starts_with("<svg") && svg.contains(label), "{name}");
    }
}
