//! The checkpoints in a run's folder, and the lock that keeps a second process away from them.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use eigendrift::{CheckpointNotice, CheckpointStore};

use super::{Failure, destination, terminal};
use crate::native::files;

const FOLDER: &str = "checkpoints";
const EXTENSION: &str = ".checkpoint";
const LOCK: &str = "eigendrift.lock";
/// A process that was just killed holds its lock a moment longer.
const LOCK_ATTEMPTS: usize = 20;
const LOCK_PAUSE: Duration = Duration::from_millis(50);

pub struct CheckpointDir {
    path: PathBuf,
    /// Whether the run has written a checkpoint here, or found one of its own.
    pub is_used: bool,
    lock: Option<File>,
}

impl CheckpointDir {
    /// Whether a process is at work on the run in this folder, or was killed at it.
    pub fn is_open(run: &Path) -> bool {
        run.join(FOLDER).join(LOCK).exists()
    }

    /// Whether a run in this folder was left unfinished.
    pub fn exists(run: &Path) -> bool {
        run.join(FOLDER).is_dir()
    }

    /// Whether it is certain that no checkpoint is here.
    pub fn is_empty(&mut self) -> bool {
        self.names().is_ok_and(|names| names.is_empty())
    }

    /// Takes the run's folder for this process, and clears what killed ones left half written.
    pub fn open(run: &Path) -> Result<Self, Failure> {
        let path = run.join(FOLDER);
        for _ in 0..LOCK_ATTEMPTS {
            if let Some(lock) = lock(&path).map_err(|error| files::unwritable(&path, &error))? {
                files::remove_drafts(run, destination::is_result_stem);
                files::remove_drafts(&path, |_| true);
                return Ok(CheckpointDir { path, is_used: false, lock: Some(lock) });
            }
            std::thread::sleep(LOCK_PAUSE);
        }
        let run = run.display();
        Err(Failure::BadInput(format!(
            "another eigendrift is at work in {run}; wait for it, or choose another --out"
        )))
    }

    /// Removes the checkpoints. Other files stay.
    pub fn clear(&mut self) -> io::Result<()> {
        self.names()?.iter().try_for_each(|name| self.at(name, "remove", |path| fs::remove_file(path)))
    }

    fn file(&self, name: &str) -> PathBuf {
        self.path.join(format!("{name}{EXTENSION}"))
    }

    /// Acts on a checkpoint's file, and names it in any error.
    fn at<T>(&self, name: &str, verb: &str, act: impl FnOnce(&Path) -> io::Result<T>) -> io::Result<T> {
        let path = self.file(name);
        act(&path).map_err(|error| io::Error::other(format!("cannot {verb} {}: {error}", path.display())))
    }
}

/// The locked file, or nothing while another process has it.
fn lock(folder: &Path) -> io::Result<Option<File>> {
    fs::create_dir_all(folder)?;
    let path = folder.join(LOCK);
    let file = match File::options().create(true).append(true).read(true).open(&path) {
        // A process that finished just now has removed the folder.
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        file => file?,
    };
    // Any other error comes from a file system without locks, where the run goes on without one.
    let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    Ok((!is_taken && is_at(&file, &path)).then_some(file))
}

/// Whether `file` still has its name, which the last holder of the lock takes away as it leaves.
#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((file.metadata(), path.metadata()), (Ok(held), Ok(named)) if held.ino() == named.ino())
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

impl Drop for CheckpointDir {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.path.join(LOCK));
        // NFS keeps a removed file in its folder until it is closed.
        drop(self.lock.take());
        // This fails, as it should, while there are checkpoints.
        let _ = fs::remove_dir(&self.path);
    }
}

impl CheckpointStore for CheckpointDir {
    fn names(&mut self) -> io::Result<Vec<String>> {
        let mut names = Vec::new();
        for entry in fs::read_dir(&self.path)? {
            let file = entry?.file_name();
            names.extend(file.to_str().and_then(|file| file.strip_suffix(EXTENSION)).map(String::from));
        }
        Ok(names)
    }

    fn read(&mut self, name: &str) -> io::Result<Vec<u8>> {
        self.at(name, "read", |path| fs::read(path))
    }

    fn write(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.is_used = true;
        self.at(name, "write", |path| files::write(path, bytes))
    }

    fn notice(&mut self, notice: CheckpointNotice<'_>) {
        let path = self.path.display();
        terminal::say(&match notice {
            CheckpointNotice::Resuming(names) => {
                self.is_used = true;
                format!("Resuming from {path}: {}", names.join(", "))
            }
            CheckpointNotice::Damaged(name) => {
                format!("warning: {} is damaged, so its work is redone", self.file(name).display())
            }
            CheckpointNotice::OtherSolver(release) => format!(
                "warning: {path} holds work by another build of eigendrift ({release}), whose numbers may \
                 differ, so that work is redone"
            ),
        });
    }
}
