//! The hidden files that this process is writing, for when it must end at once.

use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The list. While it is held, no other thread starts, renames or removes an output.
pub(super) fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the file of every [`Output`](super::Output) that has not been committed.
///
/// No output is started or committed until the result is dropped. It gives up after two seconds
/// if the list is in use, since the thread that holds it may be the one that cannot go on.
pub fn remove_unfinished_outputs() -> Option<impl Sized> {
    for _ in 0..200 {
        let paths = match PATHS.try_lock() {
            Ok(paths) => paths,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => {
                std::thread::sleep(Duration::from_millis(10));
                continue;
            }
        };
        for path in paths.iter() {
            let _ = fs::remove_file(path);
        }
        return Some(paths);
    }
    None
}

/// A file on the list. Dropping it removes the file, unless that has been renamed.
#[derive(Debug)]
pub(super) struct Unfinished(pub PathBuf);

impl Drop for Unfinished {
    fn drop(&mut self) {
        let mut paths = lock();
        let _ = fs::remove_file(&self.0);
        paths.retain(|path| *path != self.0);
    }
}
