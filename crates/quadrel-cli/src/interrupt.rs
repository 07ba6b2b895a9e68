//! Removes unfinished files when the process is told to stop.

use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// The files to remove. Holding the lock delays the removal.
pub(crate) fn unfinished_files() -> MutexGuard<'static, Vec<PathBuf>> {
    static FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    static HANDLER: Once = Once::new();
    // Without a handler the work is still right, and only a hidden file may be left.
    HANDLER.call_once(|| drop(install_handler()));
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn stop() {
    let files = unfinished_files();
    files.iter().for_each(|path| drop(fs::remove_file(path)));
    std::process::exit(130);
}

#[cfg(unix)]
fn install_handler() -> std::io::Result<()> {
    use std::io::IsTerminal;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    // `nohup` ignores hangups and takes the terminal away, and a handler would undo the first.
    let hangup = std::io::stderr().is_terminal().then_some(SIGHUP);
    let mut signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM].into_iter().chain(hangup))?;
    std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| stop())).map(drop)
}

#[cfg(not(unix))]
fn install_handler() -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(stop)
}
