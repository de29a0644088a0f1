//! Interrupted runs end as uninterrupted ones do: in the library, and in the real program when it is killed.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use eigendrift::{
    CheckpointStore, Effort, History, Model, SavedRun, Seconds, Settings, Stop, run, run_with_checkpoints,
};
use tempfile::TempDir;

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/checkpoint-1");
const SINK: &str = "k = 0.25\nD = 0.25\n\
                    dx = (-k*x - 2*y) dt + sqrt(2*D) dW1\ndy = (2*x - k*y) dt + sqrt(2*D) dW2\n";
const RUN: &str = "run sink.sde --out out --effort quick";
const STAGES: [&str; 10] = [
    "1-pilot",
    "1-points",
    "2-mode-1-forward",
    "2-mode-1-backward",
    "5-audits",
    "5-q",
    "5-log-p0",
    "5-p0",
    "5-p",
    "5-mode-1-h",
];

/// The run with no checkpoints at all.
static UNINTERRUPTED: LazyLock<SavedRun> = LazyLock::new(|| {
    let mut history = History::default();
    let solution = run(&Model::parse(SINK).unwrap(), &quick(), &mut history, &Stop::default()).unwrap();
    timeless(SavedRun::new(solution, history))
});

fn quick() -> Settings {
    let mut settings = Settings::default();
    settings.effort = Effort::Quick;
    settings
}

fn timeless(mut run: SavedRun) -> SavedRun {
    run.report.work.seconds = Seconds::default();
    run
}

/// Every write, in order. It asks for one after each piece of training.
struct Log(Vec<(String, Vec<u8>)>);

impl CheckpointStore for Log {
    fn names(&mut self) -> io::Result<Vec<String>> {
        Ok(self.0.iter().cloned().collect::<BTreeMap<_, _>>().into_keys().collect())
    }

    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        Ok(self.0.iter().rfind(|write| write.0 == name).unwrap().1.clone())
    }

    fn write(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.0.push((name.into(), bytes.into()));
        Ok(())
    }

    fn interval(&self) -> Duration {
        Duration::ZERO
    }
}

#[test]
fn a_run_carries_on_from_within_training_and_redoes_nothing() {
    let mut settings = quick();
    settings.modes = 2;
    let finish = |log: &mut Log| {
        let (model, mut history) = (Model::parse(SINK).unwrap(), History::default());
        let solution = run_with_checkpoints(&model, &settings, &mut history, &Stop::default(), log).unwrap();
        timeless(SavedRun::new(solution, history))
    };
    let mut whole = Log(Vec::new());
    let expected = finish(&mut whole);
    let first_of = |name: &str| whole.0.iter().position(|write| write.0 == name).unwrap();
    let (q, p) = (first_of("5-q"), first_of("5-p"));
    assert!(!expected.history.losses[0].polishing, "the first cut is within Adam");
    for cut in [q + 1, (q + p) / 2, p + 1, whole.0.len()] {
        let mut log = Log(whole.0[..cut].to_vec());
        assert!(finish(&mut log) == expected, "after {cut} writes");
        assert_eq!(log.0.len(), whole.0.len(), "after {cut} writes");
    }
}

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Folder(TempDir::new().unwrap());
        fs::write(folder.path("sink.sde"), SINK).unwrap();
        folder
    }

    /// A folder whose run was killed once it had this checkpoint.
    fn killed(line: &str, stage: &str) -> Self {
        let caught = (0..10).map(|_| Folder::new()).find(|folder| folder.kill(line, stage));
        caught.expect("the run always finished before it could be killed")
    }

    /// Whether the run was killed before it could save.
    fn kill(&self, line: &str, stage: &str) -> bool {
        let mut child = self.command("", line).stderr(Stdio::null()).spawn().unwrap();
        while !self.checkpoint(stage).exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        !self.path("out/run.eigendrift").exists()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn checkpoint(&self, stage: &str) -> PathBuf {
        self.path(&format!("out/checkpoints/{stage}.checkpoint"))
    }

    /// The program, after a shell's `preamble`.
    fn command(&self, preamble: &str, line: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("{preamble} exec \"$0\" {line}"), env!("CARGO_BIN_EXE_eigendrift")]);
        command.current_dir(&self.0);
        command
    }

    fn expect_after(&self, preamble: &str, status: i32, line: &str, words: &[&str]) {
        let output = self.command(preamble, line).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{line}\n{said}");
        assert!(words.iter().all(|words| said.contains(words)), "{line}\n{words:?}\n{said}");
    }

    fn expect(&self, status: i32, line: &str, words: &[&str]) {
        self.expect_after("", status, line, words);
    }

    /// The command must say `words`, and leave the uninterrupted run and nothing else.
    fn finish(&self, line: &str, words: &[&str]) {
        self.expect(0, line, words);
        let saved =
            SavedRun::from_text(&fs::read_to_string(self.path("out/run.eigendrift")).unwrap()).unwrap();
        assert_eq!(saved.report.digest, UNINTERRUPTED.report.digest, "{words:?}");
        assert!(timeless(saved) == *UNINTERRUPTED, "{words:?}");
        assert_eq!(names(&self.path("out")), ["fields.json", "result.json", "run.eigendrift"]);
    }
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_program_carries_on_after_a_kill_at_each_stage() {
    // The last stage may be over too soon to catch. The test of a full disk stops the run there.
    for stage in &STAGES[..6] {
        let folder = Folder::killed(&format!("{RUN} --threads 1"), stage);
        for draft in ["out/result.77.partial", "out/checkpoints/1-pilot.77.partial"] {
            fs::write(folder.path(draft), "half").unwrap();
        }
        folder.finish(&format!("{RUN} --threads 3"), &["Resuming from out/checkpoints", stage]);
    }
}

#[test]
fn other_runs_are_refused_until_forced_and_a_forced_run_resumes() {
    let folder = Folder::killed(&format!("{RUN} --seed 2 --set D=0.5 --choose boxes=900"), "1-pilot");
    let before = fs::read(folder.checkpoint("1-pilot")).unwrap();
    let differences =
        ["seed was 2 and is now 1", "D was 0.5 and is now 0.25", "boxes was 900 and is now unset"];
    folder.expect(2, RUN, &differences);
    fs::write(folder.path("other.sde"), SINK.replace("2*x", "3*x")).unwrap();
    folder.expect(2, &RUN.replace("sink", "other"), &["text differs at line 4", "--force"]);
    folder.expect(2, &format!("{RUN} --modes 0 --force"), &["modes"]);
    assert_eq!(fs::read(folder.checkpoint("1-pilot")).unwrap(), before);
    let forced = format!("{RUN} --force");
    folder.finish(&forced, &["Starting afresh"]);

    Folder::killed(&forced, "1-points").finish(&forced, &["Resuming", "1-points"]);
}

#[test]
fn damaged_checkpoints_are_named_and_redone() {
    let folder = Folder::killed(RUN, "5-audits");
    let mut bytes = fs::read(folder.checkpoint("1-pilot")).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    fs::write(folder.checkpoint("1-pilot"), bytes).unwrap();
    fs::write(folder.checkpoint("1-points"), "").unwrap();
    fs::copy(folder.checkpoint("5-audits"), folder.checkpoint("2-mode-1-forward")).unwrap();
    let named =
        ["1-pilot", "1-points", "2-mode-1-forward"].map(|name| format!("{name}.checkpoint is damaged"));
    folder.finish(RUN, &[&named[0], &named[1], &named[2], "checkpoints: 2-mode-1-backward, 5-audits"]);
}

#[test]
fn a_full_disk_spares_the_old_run_and_the_checkpoints() {
    let (folder, forced) = (Folder::killed(RUN, "5-audits"), format!("{RUN} --force"));
    fs::write(folder.path("out/result.json"), "old").unwrap();
    // However late the kill came, some training is left to do.
    let _ = fs::remove_file(folder.checkpoint("5-p"));
    // In blocks of 512 bytes: too few for a network's checkpoint, and then too few for the saved run alone.
    for (blocks, words) in [(1, "cannot write out/checkpoints/5-"), (200, "cannot save the run")] {
        let limit = format!("trap '' XFSZ; ulimit -f {blocks};");
        folder.expect_after(&limit, 1, &forced, &[words, "the same command carries on"]);
        assert_eq!(names(&folder.path("out")), ["checkpoints", "result.json"]);
        assert_eq!(fs::read_to_string(folder.path("out/result.json")).unwrap(), "old");
    }
    assert_eq!(names(&folder.path("out/checkpoints")).len(), STAGES.len());
    folder.finish(&forced, &STAGES);
}

#[test]
fn a_second_process_is_kept_out_and_a_kill_while_saving_is_harmless() {
    let folder = Folder::killed(RUN, "1-pilot");
    let lock = folder.path("out/checkpoints/eigendrift.lock");
    let held = File::open(&lock).unwrap();
    held.lock().unwrap();
    folder.expect(2, &format!("{RUN} --force"), &["another eigendrift is at work in out"]);
    held.unlock().unwrap();
    let pilot = fs::read(folder.checkpoint("1-pilot")).unwrap();
    folder.finish(RUN, &["Resuming"]);

    // What a kill leaves after the last file of the run, and just before it.
    for is_whole in [true, false] {
        fs::create_dir(folder.path("out/checkpoints")).unwrap();
        fs::write(&lock, "").unwrap();
        if !is_whole {
            fs::write(folder.checkpoint("1-pilot"), &pilot).unwrap();
            fs::remove_file(folder.path("out/result.json")).unwrap();
        }
        folder.expect(2, &format!("{RUN} --seed 2"), &["holds a finished run"]);
        folder.finish(RUN, &[if is_whole { "the run was finished" } else { "Resuming" }]);
    }
    folder.expect(2, RUN, &["holds a finished run"]);

    // Another run was to replace this one, and was killed. Its work is not this command's to clear.
    let other = Folder::killed(&format!("{RUN} --seed 2"), "1-pilot");
    fs::rename(other.path("out/checkpoints"), folder.path("out/checkpoints")).unwrap();
    folder.expect(2, RUN, &["seed was 2 and is now 1"]);
    assert!(folder.checkpoint("1-pilot").exists());
}

#[test]
fn a_checkpoint_of_an_earlier_solver_is_understood_and_not_mixed_in() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("out/checkpoints")).unwrap();
    fs::copy(Path::new(STORED).join("5-p.checkpoint"), folder.checkpoint("5-p")).unwrap();
    folder.expect(2, &format!("{RUN} --seed 2"), &["seed was 1 and is now 2"]);
    folder.finish(RUN, &["another build of eigendrift (0.1.0)"]);
}
