//! Reading files, and writing them whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Cursor, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::numeric::text::decode_text;

/// A full disk is no fault of the arguments, whereas any other reason is.
pub(crate) fn unwritable(folder: &Path, error: &io::Error) -> Failure {
    let message = format!("cannot write in {}: {error}", folder.display());
    match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            Failure::Failed(message)
        }
        _ => Failure::BadInput(message),
    }
}

/// Writes a file's contents, which need never be in memory as a whole.
pub(crate) type Fill<'a> = dyn Fn(&mut BufWriter<File>) -> io::Result<()> + 'a;

/// A file under a temporary name, which is removed unless it is published.
pub(crate) struct Draft {
    temporary: PathBuf,
    target: PathBuf,
}

impl Draft {
    pub(crate) fn write(target: &Path, contents: &[u8]) -> io::Result<Draft> {
        Draft::fill(target, &|file| file.write_all(contents))
    }

    pub(crate) fn fill(target: &Path, contents: &Fill<'_>) -> io::Result<Draft> {
        let temporary = target.with_extension(format!("{}.partial", std::process::id()));
        let draft = Draft { temporary, target: target.to_owned() };
        let mut file = BufWriter::new(File::create(&draft.temporary)?);
        contents(&mut file)?;
        file.into_inner()?.sync_all()?;
        Ok(draft)
    }

    pub(crate) fn of_text(target: &Path, text: &str) -> io::Result<Draft> {
        Draft::write(target, format!("{text}\n").as_bytes())
    }

    pub(crate) fn publish(self) -> io::Result<()> {
        fs::rename(&self.temporary, &self.target)?;
        // The new name outlasts a power cut once its folder is on disk. Not every system can be asked to.
        let _ = File::open(self.target.with_file_name(".")).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // Once published, there is nothing left to remove.
        let _ = fs::remove_file(&self.temporary);
    }
}

/// Writes a file whole or not at all.
pub fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    Draft::write(path, contents)?.publish()
}

/// Removes the drafts that killed processes left in `folder`, for the files whose stems pass a test.
pub(crate) fn remove_drafts(folder: &Path, is_wanted: impl Fn(&str) -> bool) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let parts = name.to_str().and_then(|name| name.strip_suffix(".partial")?.rsplit_once('.'));
        if parts.is_some_and(|(stem, process)| is_wanted(stem) && process.parse::<u32>().is_ok()) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Writes a text whole or not at all, with a last line break.
pub(crate) fn add(path: &Path, text: &str) -> Result<(), Failure> {
    Draft::of_text(path, text)
        .and_then(Draft::publish)
        .map_err(|error| Failure::Failed(format!("cannot write {}: {error}", path.display())))
}

pub(crate) fn refusal(path: &Path, problem: impl Display) -> Failure {
    Failure::BadInput(format!("{} {problem}", path.display()))
}

/// The text of a file, in whichever encoding.
pub(crate) fn read_text(path: &Path) -> Result<String, Failure> {
    Ok(decode_text(&fs::read(path).map_err(|error| unreadable(path, &error))?))
}

/// The contents of a file.
pub trait Input: Read + Seek {}
impl<T: Read + Seek> Input for T {}

/// A file that can be read more than once. What comes through a pipe is kept in memory for that.
pub fn open(path: &Path) -> Result<Box<dyn Input>, Failure> {
    let opened = match path.is_file() {
        true => File::open(path).map(|file| Box::new(file) as Box<dyn Input>),
        false => fs::read(path).map(|bytes| Box::new(Cursor::new(bytes)) as _),
    };
    opened.map_err(|error| unreadable(path, &error))
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::BadInput(format!("cannot read {}: {error}", path.display()))
}
