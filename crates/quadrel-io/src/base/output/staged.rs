//! Gives finished files their names: all of them, or none.

use std::fs;
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::unfinished;
use super::unfinished::Unfinished;
use super::{Existing, Output, cannot_write};
use crate::Result;

/// Files that are written in full, and wait to appear together.
#[derive(Debug, Default)]
#[must_use = "the files appear only when it is committed"]
pub struct Staged {
    files: Vec<Closed>,
    /// Files that describe what is being replaced, and go with it.
    outdated: Vec<PathBuf>,
}

/// An [`Output`] whose file is closed.
#[derive(Debug)]
struct Closed {
    path: PathBuf,
    target: PathBuf,
    existing: Existing,
    is_new: bool,
    temporary: Unfinished,
}

impl Staged {
    /// Adds a file. One that will replace another takes its permissions, and is flushed to the
    /// disk, so that a crash leaves the old file or the new one.
    pub fn add(&mut self, mut output: Output) -> Result<()> {
        if output.is_piped() {
            output.rewind()?;
            let copied = io::copy(&mut output.file, &mut io::stdout().lock())
                .and_then(|_| io::stdout().flush());
            return copied
                .map_err(|error| crate::Error::from(error).in_file("standard output".as_ref()));
        }
        let old = fs::metadata(&output.target).ok();
        if let Some(old) = &old {
            // Many network mounts have no permissions to set.
            let _ = output.file.set_permissions(old.permissions());
            output.sync().map_err(|error| cannot_write(error).in_file(&output.path))?;
        }
        // Some mounts upload a file when it is closed, and cannot rename it before.
        let Output { path, target, existing, file, temporary } = output;
        drop(file);
        self.files.push(Closed { path, target, existing, is_new: old.is_none(), temporary });
        Ok(())
    }

    /// Adds a file with these bytes that goes with `output`, unless it has them already. It is
    /// then not among the [outdated](Self::outdate).
    pub(crate) fn add_beside(&mut self, output: &Output, path: &Path, bytes: &[u8]) -> Result<()> {
        let target = fs::canonicalize(path).ok();
        self.outdated.retain(|old| target.is_none() || fs::canonicalize(old).ok() != target);
        let is_same_size = fs::metadata(path).is_ok_and(|old| old.len() == bytes.len() as u64);
        if is_same_size && fs::read(path).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        let mut file = output.beside(path)?;
        file.write_all(bytes).map_err(|error| crate::Error::from(error).in_file(path))?;
        self.add(file)
    }

    /// Has these files removed once the new ones are in place.
    pub(crate) fn outdate(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.outdated.extend(paths);
    }

    /// Renames the files. If one fails, those that were new are taken back.
    pub fn commit(self) -> Result<()> {
        // A signal's clean-up waits for the list, so it cannot come between two of the files.
        let _list = unfinished::lock();
        for (index, file) in self.files.iter().enumerate() {
            if let Err(error) = rename(&file.temporary.0, &file.target, file.existing) {
                for done in self.files[..index].iter().filter(|done| done.is_new) {
                    let _ = fs::remove_file(&done.target);
                }
                return Err(cannot_write(error).in_file(&file.path));
            }
        }
        for path in &self.outdated {
            match fs::remove_file(path) {
                Err(error) if error.kind() != ErrorKind::NotFound => {
                    return Err(cannot_remove(error).in_file(path));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn cannot_remove(error: io::Error) -> crate::Error {
    let kind = crate::ErrorKind::Io(error.kind());
    let cause = crate::Error::from(error);
    let message =
        format!("it belongs to the file that was replaced, and cannot be removed: {cause}");
    crate::Error::new(kind, message)
}

fn rename(from: &Path, to: &Path, existing: Existing) -> io::Result<()> {
    if existing == Existing::Replace {
        return fs::rename(from, to);
    }
    let mut source = TempPath::try_from_path(from)?;
    source.disable_cleanup(true);
    match source.persist_noclobber(to).map_err(|failure| failure.error) {
        // A mount may have neither hard links nor a rename that refuses to replace. Looking first
        // is then the best that can be done.
        Err(error) if error.kind() != ErrorKind::AlreadyExists => match fs::symlink_metadata(to) {
            Ok(_) => Err(ErrorKind::AlreadyExists.into()),
            Err(_) => fs::rename(from, to),
        },
        outcome => outcome,
    }
}
