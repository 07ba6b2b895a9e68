//! The hidden files that this process is writing, for when it must end at once.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::time::Duration;

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static IS_REMOVING: AtomicBool = AtomicBool::new(false);

/// What is in use is tried so many times, with a pause between.
const TRIES: usize = 200;
const PAUSE: Duration = Duration::from_millis(10);

/// The list. While it is held, no other thread starts, renames or removes an output.
pub(super) fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the file of every [`Output`](super::Output) that has not been committed.
///
/// No output is started or committed until the result is dropped. It gives up after two seconds
/// if the list is in use, since the thread that holds it may be the one that cannot go on.
pub fn remove_unfinished_outputs() -> Option<impl Sized> {
    for _ in 0..TRIES {
        let paths = match PATHS.try_lock() {
            Ok(paths) => paths,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => {
                std::thread::sleep(PAUSE);
                continue;
            }
        };
        IS_REMOVING.store(true, SeqCst);
        for path in paths.iter() {
            remove_once_closed(path);
        }
        IS_REMOVING.store(false, SeqCst);
        return Some(paths);
    }
    None
}

/// Windows keeps a file while SQLite has it open.
fn remove_once_closed(path: &Path) {
    for _ in 0..TRIES {
        match fs::remove_file(path) {
            Err(error) if cfg!(windows) && error.kind() != ErrorKind::NotFound => {
                std::thread::sleep(PAUSE);
            }
            _ => return,
        }
    }
}

/// Whether the files are being removed. One who keeps SQLite open for long must then close it.
#[cfg(feature = "geopackage")]
pub(crate) fn is_removing_unfinished() -> bool {
    IS_REMOVING.load(SeqCst)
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
