//! The user's tables, into the program and out of it again.

use std::f64::consts::TAU;
use std::fs::File;

use super::{Desk, column};

/// Two cells in a long table, with a period of 12 hours. The second peaks 3 hours later.
fn cells() -> String {
    let row = |row: usize| {
        let (hour, cell) = (row / 2, row % 2);
        let value =
            (TAU * (hour as f64 - 2.0 - 3.0 * cell as f64) / 12.0).cos() + 0.05 * ((row * row) as f64).sin();
        format!("{:02}/03/2024 {:02}:00,{},{value}\n", 13 + hour / 24, hour % 24, ["=A1", "B 2"][cell])
    };
    "time,cell,x\n".to_owned() + &(0..240).map(row).collect::<String>()
}

#[test]
fn the_phases_keep_the_users_times_and_name_the_trial() {
    let desk = Desk::new();
    desk.write("cells.csv", &cells());
    desk.says(0, "series cells.csv --out whole", "Trials: `cell`");
    let phases = desk.read("whole/phase.csv");
    let lines: Vec<&str> = phases.lines().collect();
    assert_eq!((lines[0], lines.len()), ("time,q_re,q_im,phase,trial,time_", 241));
    assert!(lines[2].starts_with("1.0,") && lines[2].ends_with(",'=A1,13/03/2024 01:00"), "{}", lines[2]);
    assert!(lines[240].ends_with(",B 2,17/03/2024 23:00"), "{}", lines[240]);
}

#[test]
fn each_cell_gets_a_row_and_all_their_synchrony() {
    let desk = Desk::new();
    desk.write("cells.csv", &cells());
    desk.says(0, "series cells.csv --out each --each", "2 of 2");
    let table = desk.read("each/each.csv");
    assert!(
        table.contains("\n'=A1,")
            && column(&table, "period").iter().all(|period| (period - 12.0).abs() < 0.05)
    );
    let peaks = column(&table, "first_peak");
    assert!((peaks[0] - 2.0).abs() < 0.1 && (peaks[1] - 5.0).abs() < 0.1, "{table}");
    // A quarter of a cycle apart.
    let synchrony = column(&desk.read("each/synchrony.csv"), "synchrony");
    assert!(synchrony.len() == 120 && synchrony.iter().all(|it| (it - 0.5_f64.sqrt()).abs() < 0.03));
    let result: serde_json::Value = serde_json::from_str(&desk.read("each/result.json")).unwrap();
    assert_eq!(result["each"][1]["name"], "B 2");
    assert!(
        desk.read("each/phase.csv").starts_with("name,time,phase,time_\n")
            && desk.read("each/series.svg").contains("synchrony")
    );
    desk.says(2, "series cells.csv --out other --period 500", "from 2 to");
}

#[test]
fn a_recording_keeps_out_of_a_running_jobs_folder() {
    let desk = Desk::new();
    desk.write("cells.csv", &cells());
    desk.write("busy/checkpoints/eigendrift.lock", "");
    let lock = File::open(desk.0.path().join("busy/checkpoints/eigendrift.lock")).unwrap();
    lock.lock().unwrap();
    desk.says(2, "series cells.csv --out busy --force", "another eigendrift is at work");
    assert!(!desk.0.path().join("busy/result.json").exists());
    drop(lock);
    desk.write("busy/checkpoints/1-pilot.checkpoint", "");
    desk.says(2, "series cells.csv --out busy", "unfinished run");
}

#[test]
fn points_come_in_any_table_and_in_any_number() {
    let desk = Desk::new();
    desk.write("plain.csv", "x,y\n0.6,0.8\n");
    let expected = desk.expect(0, "eval sink.eigendrift --points plain.csv");
    for (text, options) in [
        ("x,y\nmV,nA\n0.6,0.8\n", ""),
        ("note;V;w\na;0,8;0,6\n", "--columns w,V"),
        ("0.8 0.6\n", "--columns 2,1"),
        ("x,y\n1,2\nx,y\n0.6,0.8\n", "--skip 2"),
    ] {
        desk.write("other.csv", text);
        assert_eq!(
            desk.expect(0, &format!("eval sink.eigendrift --points other.csv {options}")),
            expected,
            "{text}"
        );
    }
    desk.write("whole.csv", "1 2\n0 1\n");
    assert_eq!(
        column(&desk.expect(0, "eval sink.eigendrift --points whole.csv --columns 2,1"), "x"),
        [2.0, 1.0]
    );
    let xs: Vec<f64> = (0..70_000).map(|row| f64::from(row) / 65_536.0).collect();
    desk.write("many.csv", &xs.iter().fold("x,y\n".to_owned(), |text, x| text + &format!("{x},1\n")));
    let values = desk.expect(0, "eval sink.eigendrift --points many.csv");
    desk.expect(0, "export sink.eigendrift --points many.csv --out values.csv");
    assert!(column(&values, "x") == xs && desk.read("values.csv") == values);
}

#[cfg(target_os = "linux")]
#[test]
fn a_table_that_memory_cannot_hold_is_refused_before_it_is_read() {
    let desk = Desk::new();
    let wide = format!("{}1\n", "1,".repeat(999)).repeat(2000);
    for (rows, words) in [(50_000, "GB of memory"), (251_000, "250000000 cells")] {
        desk.write("large.csv", &(wide.clone() + &"1\n".repeat(rows)));
        let line =
            format!("ulimit -v 600000; '{}' series large.csv --out out", env!("CARGO_BIN_EXE_eigendrift"));
        let output =
            std::process::Command::new("sh").args(["-c", &line]).current_dir(&desk.0).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains(words), "{said}");
    }
}
