//! The real `eigendrift` program, run in an empty folder.
#![cfg(not(target_arch = "wasm32"))]

use std::fs;
use std::process::{Command, Stdio};

use eigendrift::{Link, Report, Settings};
use tempfile::TempDir;

/// A spiral sink. Exactly, λ1 = −k + iω, Q ∝ x + iy, and P0 is Gaussian with variance D/k.
const SINK: &str = "# Sink\nk = 0.25 in [0.1, 1]\nomega = 2\nD = 0.25\n\
                    dx = (-k*x - omega*y) dt + sqrt(2*D) dW1\ndy = (omega*x - k*y) dt + sqrt(2*D) dW2\n\
                    x in [-4, 4]\ny in [-4, 4]\nx(0) = 1\ny(0) = 0\n";

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Folder(TempDir::new().unwrap());
        folder.write("sink.sde", SINK);
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eigendrift"));
        command.args(line.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Standard output and standard error of a command that must end with `status`.
    fn expect(&self, status: i32, line: &str) -> (String, String) {
        let output = self.command(line).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{line}\n{stderr}");
        (stdout, stderr)
    }

    fn refuses(&self, line: &str, words: &str) {
        let (stdout, stderr) = self.expect(2, line);
        assert!(
            stdout.is_empty() && stderr.contains(words) && !stderr.contains("Step 1"),
            "{line}\n{stderr}"
        );
    }
}

#[test]
fn check_reads_files_gallery_names_and_links() {
    let folder = Folder::new();
    let (description, _) = folder.expect(0, "check sink.sde");
    assert!(description.starts_with("Sink\nStates: 2\n  x in [-4.0, 4.0], from 1.0\n"), "{description}");

    let utf16 = format!("\u{feff}{}", SINK.replace('\n', "\r\n"));
    folder.write("notepad.sde", utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!(folder.expect(0, "check notepad.sde").0, description);

    let fragment = Link::new(SINK, Settings::default()).encode().unwrap();
    assert_eq!(folder.expect(0, &format!("check https://example.org/#{fragment}")).0, description);
    folder.refuses(&format!("check {}", &fragment[..60]), "cut short");

    let name = eigendrift::gallery::names().next().unwrap();
    folder.write(&format!("{name}/result.json"), "{}");
    folder.expect(0, &format!("check {name}"));
    folder.refuses("check v2.sde", name);
}

#[test]
fn a_preset_sets_parameters_and_yields_to_set() {
    let folder = Folder::new();
    folder
        .write("named.sde", format!("{SINK}preset quick decay: k = 0.8\npreset fast: k = 0.5, omega = 3\n"));
    assert!(folder.expect(0, "check named.sde").0.contains("Preset quick decay: k = 0.8\n"));
    folder.refuses("run named.sde --out new --preset slow", "quick decay, fast");
    folder.expect(0, "run named.sde --out new --effort quick --preset fast --set omega=4");
    let Report { lambda1, .. } = serde_json::from_str(&folder.read("new/result.json")).unwrap();
    assert!((lambda1.re + 0.5).hypot(lambda1.im - 4.0) < 0.02, "{lambda1:?}");
}

#[test]
fn an_unstable_time_step_is_refused() {
    let (_, errors) = Folder::new().expect(2, "run sink.sde --out new --effort quick --choose time_step=5");
    assert!(errors.contains("under 1.5,") && !errors.contains("Step 2"), "{errors}");
}

#[test]
fn check_shows_every_error_under_its_line() {
    let folder = Folder::new();
    folder.write("bad.sde", "omega = 2\ndx = omgea dt\ndy = dW dW # \u{1b}[2J");
    let (_, errors) = folder.expect(2, "check bad.sde");
    let first = "error: bad.sde:2:6: `omgea` is not defined\n     2 | dx = omgea dt\n       |      ^^^^^\n  \
                 help: did you mean `omega`?\n";
    assert!(errors.starts_with(first) && errors.contains("error: bad.sde:3:9:"), "{errors}");
    assert!(!errors.contains('\u{1b}'));
}

#[test]
fn bad_input_is_refused_before_any_work() {
    let folder = Folder::new();
    folder.write("done/result.json", r#"{"format": 99}"#);
    folder.write("cut/result.json", r#"{"format": 1, "se"#);
    for (line, words) in [
        ("run sink.sde", "--out"),
        ("run sink.sde --out new --set omgea=1", "k, omega, D"),
        ("run sink.sde --out new --set k=0,5", "not a finite number"),
        ("run sink.sde --out new --set k=1 --set k=2", "twice"),
        ("run sink.sde --out new --set D=-1", "no real value"),
        ("run sink.sde --out new --effort heroic", "thorough"),
        ("run sink.sde --out new --threads 0", "--threads"),
        ("run sink.sde --out sink.sde", "is a file"),
        ("run sink.sde --out sink.sde/inside", "cannot write"),
        ("run sink.sde --out done", "--force"),
        ("eval new --points points.csv", "missing"),
        ("lemma new", "missing"),
        ("eval done --points points.csv", "format 99"),
        ("eval cut --points points.csv", "damaged"),
    ] {
        folder.refuses(line, words);
    }
    assert!(!folder.0.path().join("new").exists());
    assert_eq!(folder.read("done/result.json"), r#"{"format": 99}"#);
}

#[test]
fn a_refused_run_leaves_the_old_one_alone() {
    let folder = Folder::new();
    folder.write("out/result.json", "old");
    let (_, message) = folder.expect(2, "run sink.sde --out out --set D=0 --force");
    assert!(message.contains("noise"), "{message}");
    assert_eq!(folder.read("out/result.json"), "old");
    assert_eq!(fs::read_dir(folder.0.path().join("out")).unwrap().count(), 1);
}

#[test]
fn a_run_is_saved_evaluated_and_repeated_from_its_link() {
    let folder = Folder::new();
    let (stdout, log) =
        folder.expect(0, "run sink.sde --out a/b --effort quick --seed 5 --set omega=3 --threads 2");
    assert!(stdout.is_empty() && log.contains("Step 5 of 5") && log.contains("λ1"), "{log}");
    let report: Report = serde_json::from_str(&folder.read("a/b/result.json")).unwrap();
    assert_eq!((report.seed, report.model.as_str()), (5, SINK));
    assert!((report.lambda1.re + 0.25).hypot(report.lambda1.im - 3.0) < 0.03, "{:?}", report.lambda1);

    folder.write("points.csv", "label;y;x\nA;0;1\nB;1,0;0\n");
    let (table, _) = folder.expect(0, "eval a/b --points points.csv");
    let (header, body) = table.split_once('\n').unwrap();
    assert_eq!(header, "x,y,q_re,q_im,phase,p0,p_re,p_im,h_re,h_im");
    let numbers = |row: &str| row.split(',').map(|cell| cell.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = body.lines().map(numbers).collect();
    assert_eq!([&rows[0][..2], &rows[1][..2]], [[1.0, 0.0], [0.0, 1.0]]);
    assert!((rows[1][4] - rows[0][4]).sin() > 0.99, "the phase gains a quarter turn:\n{table}");
    let density = (-0.5_f64).exp() / std::f64::consts::TAU;
    assert!(rows.iter().all(|row| (row[5] / density - 1.0).abs() < 0.1), "{table}");
    folder.refuses("eval a/b --points points.csv --mode 0", "mode");
    folder.refuses("eval a/b --points sink.sde", "sink.sde");

    let (comparison, _) = folder.expect(0, "cross-check a/b --grid 48");
    assert!(comparison.contains("grid's uncertainty"), "{comparison}");
    let check: eigendrift::CrossCheck = serde_json::from_str(&folder.read("a/b/cross-check.json")).unwrap();
    assert!((check.lambda1.re + 0.25).hypot(check.lambda1.im - 3.0) < 1e-3, "{:?}", check.lambda1);
    assert!(check.digest == report.digest && check.modes[0].differences.q < 0.05, "{comparison}");
    folder.refuses("cross-check a/b --grid 3", "intervals");

    let (tables, _) = folder.expect(0, "lemma a/b");
    assert!(tables.contains("Against the number of modes"), "{tables}");
    let trials = folder.read("a/b/lemma.csv");
    assert!(trials.starts_with("series,start,") && trials.contains("\nmodes,"), "{trials}");
    assert!(trials.lines().all(|line| line.split(',').count() == 11), "{trials}");

    // More output than a pipe holds, for a reader that has left.
    folder.write("many.csv", format!("x,y\n{}", "1,0\n".repeat(5000)));
    let mut child = folder.command("eval a/b --points many.csv").stdout(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    assert!(child.wait().unwrap().success());

    let mut link = Link::new(SINK, report.settings.clone());
    link.recorded = Some((&report).into());
    let (_, log) = folder.expect(0, &format!("run {} --out a/b --force --threads 1", link.encode().unwrap()));
    assert!(log.contains("so does the digest"), "{log}");
}

#[test]
fn a_stray_file_is_not_replaced_unasked() {
    let folder = Folder::new();
    folder.write("out/fields.json", "mine");
    folder.refuses("run sink.sde --out out", "holds a fields.json");
    assert_eq!(folder.read("out/fields.json"), "mine");
}

#[test]
fn a_recording_gives_its_period_and_a_phase_for_each_sample() {
    let folder = Folder::new();
    let wobble = |year: f64| 0.3 * (0.11 * year).sin() + 0.2 * (0.037 * year).sin();
    let value =
        |year: f64| (std::f64::consts::TAU * year / 8.0 + wobble(year)).cos() + 0.1 * (year * year).sin();
    let rows = (0..400).map(|row| format!("{},{},{}\n", row + 1, 1500 + row, value(f64::from(row))));
    folder.write("phase.csv", format!(",year,count\n{}", rows.collect::<String>()));
    let (_, log) = folder.expect(0, "series phase.csv --out out --effort quick");
    assert!(log.contains("Time: `year`, in years. Signal: `count`."), "{log}");
    let result: serde_json::Value = serde_json::from_str(&folder.read("out/result.json")).unwrap();
    assert!((result["period"].as_f64().unwrap() - 8.0).abs() < 0.2, "{log}");
    let phases = folder.read("out/phase.csv");
    assert!(phases.starts_with("time,q_re,q_im,phase\n1500.0,") && phases.lines().count() == 401);
    assert!(folder.read("out/series.svg").contains("time (years)"));
    for (line, words) in [
        ("series phase.csv --out out", "--force"),
        ("series out/phase.csv --out .", "phase.csv exists"),
        ("series phase.csv --out . --force", "would replace phase.csv"),
        ("series phase.csv --out other --columns height", "no column `height`"),
        ("series phase.csv --out other --dt -1", "positive"),
        ("eval out --points phase.csv", "result of a recording"),
    ] {
        let (_, log) = folder.expect(2, line);
        assert!(log.contains(words), "{line}: {log}");
    }
}
