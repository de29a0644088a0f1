//! Sweeps that are interrupted, damaged, or handed to a stand-in for Slurm.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// The noise is undefined at a = 3, so the solver refuses that value.
const MODEL: &str = "a = 1\ndx = -a*x dt + sqrt(2.5 - a) dW1\n";
const SWEEP: &str = "sweep m.sde --effort quick --over a=1:3:3 --out";
const AWKWARD: &str = "it's \"a\" $HOME `id` 100%j";

/// Keeps each job's options and script under its number, and refuses job number `$REFUSE`.
const SBATCH: &str = r#"#!/bin/sh
job=1
while [ -e $job.options ]; do job=$((job + 1)); done
printf '%s\n' "$@" > $job.options
/bin/cat > $job.sh
if [ $job = "$REFUSE" ]; then echo 'over the limit' >&2; exit 1; fi
echo "Welcome"; echo "$job;north"
"#;

/// A folder with an awkward name, which holds the program, the model and the only commands on the path.
struct Home {
    path: PathBuf,
    _scratch: TempDir,
}

impl Home {
    fn new() -> Home {
        let scratch = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let path = scratch.path().canonicalize().unwrap().join(AWKWARD);
        fs::create_dir(&path).unwrap();
        fs::copy(env!("CARGO_BIN_EXE_eigendrift"), path.join("eigendrift")).unwrap();
        fs::write(path.join("m.sde"), MODEL).unwrap();
        Home { path, _scratch: scratch }
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(self.path.join("eigendrift"));
        command.args(line.split_whitespace()).current_dir(&self.path).env("PATH", &self.path);
        command
    }

    fn expect(&self, line: &str, status: i32, words: &str) -> String {
        expect(&mut self.command(line), status, words)
    }

    fn install(&self, name: &str, script: &str) {
        fs::write(self.path.join(name), script).unwrap();
        fs::set_permissions(self.path.join(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path.join(name)).unwrap()
    }

    /// Runs a submitted script as Slurm would, in another folder.
    fn run_job(&self, job: u32, task: u32, status: i32, words: &str) {
        let mut shell = Command::new("/bin/sh");
        shell.arg(self.path.join(format!("{job}.sh"))).current_dir("/").env_clear();
        expect(shell.env("SLURM_ARRAY_TASK_ID", task.to_string()), status, words);
    }

    /// Every file of a sweep, with its contents unless those hold timings.
    fn files(&self, sweep: &str) -> BTreeMap<PathBuf, String> {
        let (top, mut files) = (self.path.join(sweep), BTreeMap::new());
        let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let mut due: Vec<PathBuf> = entries(&top).filter(|path| !path.ends_with("slurm")).collect();
        while let Some(path) = due.pop() {
            if path.is_dir() {
                due.extend(entries(&path));
                continue;
            }
            let is_timed = path.ends_with("result.json") || path.ends_with("run.eigendrift");
            let contents = if is_timed { String::new() } else { fs::read_to_string(&path).unwrap() };
            files.insert(path.strip_prefix(&top).unwrap().to_owned(), contents);
        }
        files
    }
}

/// The standard error of a command that must end with `status` and say `words`.
fn expect(command: &mut Command, status: i32, words: &str) -> String {
    let output = command.output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(status) && stderr.contains(words), "{command:?}\n{stderr}");
    stderr
}

/// One test, so that all its parts share the uninterrupted sweep.
#[test]
fn every_way_to_a_sweep_ends_with_the_same_files() {
    let home = Home::new();
    home.expect(&format!("{SWEEP} whole"), 0, "1 of 3 values failed: a=3");
    killed_and_damaged(&home);
    submitted(&home);
}

fn killed_and_damaged(home: &Home) {
    let sweep = format!("{SWEEP} out");
    let is_whole = || home.files("out") == home.files("whole");
    let mut child = home.command(&format!("{sweep} --threads 1")).stderr(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(child.stderr.as_mut().unwrap()).lines().map(Result::unwrap);
    lines.skip_while(|line| !line.starts_with("a=2")).find(|line| line.starts_with("Step 2")).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();

    let first = home.read("out/a=1/result.json");
    home.expect(&format!("{sweep} --seed 2"), 2, "its `seed` is 1, not 2");
    home.expect(&sweep.replace("1:3:3", "1:3:5"), 2, "over a=1:3:3, not a=1:3:5");
    fs::write(home.path.join("n.sde"), MODEL.replace("2.5", "2.6")).unwrap();
    home.expect(&sweep.replace("m.sde", "n.sde"), 2, "model differs from line 2");
    fs::write(home.path.join("out/sweep.1.partial"), "cut short").unwrap();
    home.expect(&sweep, 0, "Keeping");
    assert!(is_whole() && home.read("out/a=1/result.json") == first);

    // A change that leaves a file well formed is damage too.
    let second = home.read("out/a=2/result.json");
    fs::write(home.path.join("out/a=1/result.json"), first.replacen("\"re\": -", "\"re\": -1", 1)).unwrap();
    // A limit on the size of files stands in for a full disk.
    let mut cramped = Command::new("/bin/sh");
    cramped.args(["-c", &format!("trap '' XFSZ; ulimit -f 8; exec ./eigendrift {sweep}")]);
    expect(cramped.current_dir(&home.path), 1, "File too large");
    assert_eq!(home.read("out/sweep.json"), home.read("whole/sweep.json"));
    home.expect(&sweep, 0, "damaged: a=1");
    assert!(is_whole() && home.read("out/a=2/result.json") == second);

    fs::remove_file(home.path.join("out/sweep.csv")).unwrap();
    assert!(!home.expect(&sweep, 0, "Keeping 3 of 3").contains("Step") && is_whole());

    // Only the merge was lost, so a command with --force has not finished either.
    fs::remove_file(home.path.join("out/sweep.json")).unwrap();
    assert!(!home.expect(&format!("{sweep} --force"), 0, "Keeping 3 of 3").contains("Step") && is_whole());
}

fn submitted(home: &Home) {
    let sweep = format!("{SWEEP} far --slurm");
    home.expect(&sweep, 1, "cannot run sbatch");
    for option in ["--arr=0-9", "-a 3", "-vW", "--wrap=true", "-n4", "--test-only", "job.sh"] {
        home.expect(&format!("{sweep} -- {option}"), 2, "cannot be passed to sbatch");
    }
    home.install("sbatch", SBATCH);
    home.install("scontrol", "#!/bin/sh\necho 'MaxArraySize    = 2'");
    home.install("scancel", "#!/bin/sh\necho \"$@\" > cancelled");
    expect(home.command(&sweep).env("REFUSE", "3"), 1, "over the limit");
    assert_eq!(home.read("cancelled"), "--clusters=north 1 2\n");

    home.expect(
        &format!("{sweep} -- -p short --hold --array=%5"),
        0,
        "job array 4, 5, and their merge as job 6",
    );
    let (array, merge) = (home.read("4.options"), home.read("6.options"));
    assert!(
        array.ends_with("--array=0-1%5\n-p\nshort\n--hold\n") && array.contains("100%%j/far/"),
        "{array}"
    );
    assert!(merge.ends_with("--dependency=afterany:4:5\n-p\nshort\n--clusters=north\n"), "{merge}");

    fs::write(home.path.join("m.sde"), "no longer a model").unwrap();
    home.run_job(4, 0, 0, "a=1, value 1 of 3");
    home.run_job(5, 0, 1, "a=3 failed");
    home.run_job(6, 0, 1, "  missing: a=2\n");
    fs::write(home.path.join("m.sde"), MODEL).unwrap();
    // As with the real one, a user's defaults filter its list.
    home.install("squeue", "#!/bin/sh\n[ -n \"$SQUEUE_PARTITION$SQUEUE_USERS\" ] || echo 4");
    for filter in ["SQUEUE_PARTITION", "SQUEUE_USERS"] {
        expect(home.command(&format!("{SWEEP} far --force")).env(filter, "other"), 1, "still in the queue");
    }
    home.expect(&sweep, 1, "scancel --clusters=north 4 5 6");
    home.expect(&format!("{SWEEP} far"), 1, "still in the queue");
    home.install("squeue", "#!/bin/sh\necho 'Socket timed out' >&2; exit 1");
    home.expect(&sweep, 1, "Socket timed out");
    home.install("squeue", "#!/bin/sh\necho 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1");
    home.expect(&sweep, 0, "Submitted 1 of 3");
    home.run_job(7, 0, 0, "a=2, value 2 of 3");
    home.run_job(8, 0, 0, "with digest");
    assert!(home.files("far") == home.files("whole"));
}
