//! Ends the process from the middle of its work, and leaves no unfinished file: on a signal, when
//! the system refuses memory, and when the memory limit is passed.
//!
//! The libraries refuse work whose estimate passes the limit. An estimate can be wrong, so the
//! command also watches what the process really holds.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use quadrel_io::{Error, MemoryLimit, remove_unfinished_outputs};
use quadrel_process::resident_bytes;

use crate::console::with_flags;

const BYTES_FOR_A_THREAD: u64 = 2_000_000;

/// More than a thread can fill with fresh pages in a second.
const BYTES_A_SECOND: f64 = 4e9;

/// Starts to listen for signals and for failed allocations, and to watch the memory of a process
/// with this many threads.
pub(crate) fn prepare(limit: MemoryLimit, threads: usize) {
    quadrel_process::on_failed_allocation(|| {
        fail(if cfg!(windows) {
            "error: the system refused more memory; give a lower --memory-limit"
        } else {
            "error: the system refused more memory; raise `ulimit`, or give a lower --memory-limit"
        })
    });
    // Without these threads the work is still right.
    let _ = quadrel_process::on_fatal_signal(remove_unfinished_files);
    let _ = thread::Builder::new().stack_size(256 << 10).spawn(move || watch(limit, threads));
}

/// Removes the files, and keeps other threads from starting or committing any more.
pub(crate) fn remove_unfinished_files() {
    std::mem::forget(remove_unfinished_outputs());
}

/// Prints a line and exits with status 1. It allocates nothing.
fn fail(line: &str) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    while IS_ENDING.swap(true, SeqCst) {
        thread::sleep(Duration::MAX);
    }
    remove_unfinished_files();
    let _ = writeln!(io::stderr(), "{line}");
    std::process::exit(1)
}

fn watch(limit: MemoryLimit, threads: usize) {
    let Some(at_start) = resident_bytes() else { return };
    let limit_bytes = limit.bytes();
    // A limit that was given is for the whole process, and the default is a share of what is left.
    let ceiling = limit_bytes.saturating_add(if limit.is_given() { 0 } else { at_start });
    let ceiling =
        ceiling.max(at_start + MemoryLimit::LEAST_BYTES + BYTES_FOR_A_THREAD * threads as u64);
    let error = Error::memory_limit("the work", limit_bytes, "read less with --window or --select");
    let line = with_flags(&format!("error: {error}"));
    let mut release_above = ceiling / 4 * 3;
    while let Some(mut held) = resident_bytes() {
        // Memory that was freed and is merely kept must not count. Handing it back takes time, so
        // that is done only near the ceiling, and again only after some growth.
        if held > release_above {
            quadrel_process::release_freed_memory();
            held = resident_bytes().unwrap_or(held);
            release_above = (held + ceiling / 32).clamp(ceiling / 4 * 3, ceiling);
        }
        let Some(room) = ceiling.checked_sub(held) else { fail(&line) };
        // It looks again before the room can have been used up.
        let seconds = room as f64 / (BYTES_A_SECOND * threads as f64);
        thread::sleep(Duration::from_secs_f64(seconds.clamp(0.001, 0.1)));
    }
}
