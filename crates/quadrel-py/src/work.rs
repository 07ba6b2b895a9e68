//! Runs work on the package's threads, so that the interpreter is free and Ctrl-C is heard.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use quadrel_io::remove_unfinished_outputs;
use quadrel_io::{MemoryLimit, Progress};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::Result;

const POLL: Duration = Duration::from_millis(50);

/// How long work that was told to stop may take to remove its unfinished file.
const GRACE: Duration = Duration::from_millis(500);

/// What any call may need beside its estimate: stacks for threads, and small buffers.
const RESERVE_BYTES: u64 = 16 << 20;

/// How many threads have been abandoned, and how many calls are lending an array to the pool.
static ABANDONED: AtomicUsize = AtomicUsize::new(0);
static LENDING: AtomicUsize = AtomicUsize::new(0);

/// A thread that is made its own pool leaks a few kilobytes, so only this many are.
const MOST_OWN_POOLS: usize = 64;
static OWN_POOLS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// Whether this thread of Python's is the one worker of a pool.
    static IS_OWN_POOL: Cell<bool> = const { Cell::new(false) };
}

/// The last resort when the system refuses memory although the estimates let the work start.
///
/// Rust would abort the interpreter. A thread cannot unwind from an allocation, so it sleeps for
/// good, with what it holds, and [`run`] raises `MemoryError`. That cannot be done while a caller
/// must wait for its array to be given back.
pub(crate) fn abandon() {
    let is_a_worker = rayon::current_thread_index().is_some() && !IS_OWN_POOL.get();
    if is_a_worker && LENDING.load(Relaxed) == 0 {
        ABANDONED.fetch_add(1, Relaxed);
        loop {
            std::thread::park();
        }
    }
}

struct Threads {
    /// 0 for one a core.
    count: usize,
    /// With the process that started it. A forked child has none of its parent's threads.
    pool: Option<(u32, Arc<ThreadPool>)>,
}

/// Taken only by a thread that is attached to the interpreter, so a fork never finds it held.
fn threads(_: Python<'_>) -> MutexGuard<'static, Threads> {
    static THREADS: Mutex<Threads> = Mutex::new(Threads { count: 0, pool: None });
    let mut threads = THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    // Dropping the parent's pool would wait on locks that nobody is left to release.
    std::mem::forget(threads.pool.take_if(|(process, _)| *process != std::process::id()));
    threads
}

fn pool(py: Python<'_>) -> Result<Arc<ThreadPool>> {
    MemoryLimit::default().require("any more work", RESERVE_BYTES, "free some memory")?;
    let mut threads = threads(py);
    if let Some((_, pool)) = &threads.pool {
        return Ok(pool.clone());
    }
    quadrel_process::spare_address_space();
    let pool = ThreadPoolBuilder::new().num_threads(threads.count).build();
    let pool = pool.map_err(|error| {
        let message = format!("cannot start threads: {error}");
        // Their stacks count against such a limit.
        if quadrel_process::has_memory_ulimit() {
            PyMemoryError::new_err(message)
        } else {
            PyRuntimeError::new_err(message)
        }
    })?;
    Ok(threads.pool.insert((std::process::id(), pool.into())).1.clone())
}

#[pyfunction]
pub(crate) fn set_threads(py: Python<'_>, count: usize) {
    *threads(py) = Threads { count, pool: None };
}

/// Turns a panic into a `RuntimeError`.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref().copied()).unwrap_or("no message");
        Err(PyRuntimeError::new_err(format!("a fault in Quadrel; please report it: {text}")).into())
    })
}

/// Runs work of any length. After an interrupt, its progress callback asks it to stop. If it does
/// not, it is left to end by itself, and later work gets new threads.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(Progress<'_>) -> Result<T> + Send + 'static,
) -> Result<T> {
    let (stop, (sender, mut receiver)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
    let is_stopped = stop.clone();
    let abandoned_before = ABANDONED.load(Relaxed);
    pool(py)?.spawn(move || {
        let progress = |_, _| match is_stopped.load(Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        drop(sender.send(guarded(|| work(&progress))));
    });
    let mut wait = |time| {
        let receiver = &mut receiver;
        py.detach(move || receiver.recv_timeout(time))
    };
    loop {
        match wait(POLL) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => {}
            Err(error) => return Err(PyRuntimeError::new_err(error.to_string()).into()),
        }
        if ABANDONED.load(Relaxed) != abandoned_before {
            stop.store(true, Relaxed);
            threads(py).pool = None;
            remove_unfinished_outputs();
            let message = "the system refused more memory, and what the work held is lost until \
                           Python ends; read less, or raise the process's limit";
            return Err(PyMemoryError::new_err(message).into());
        }
        if let Err(interrupt) = py.check_signals() {
            stop.store(true, Relaxed);
            if wait(GRACE).is_err() {
                threads(py).pool = None;
            }
            return Err(interrupt.into());
        }
    }
}

/// Runs work that borrows an array, and so cannot be left behind. The Python half keeps it short,
/// by handing over a large array in slabs.
pub(crate) fn run_slab<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let pool = pool(py)?;
    LENDING.fetch_add(1, Relaxed);
    let outcome = py.detach(|| pool.install(|| guarded(work)));
    LENDING.fetch_sub(1, Relaxed);
    outcome
}

/// [`run`] for work that is never stopped. If it `is_small` it stays on the caller's thread, since
/// waking another takes longer than a small mask does.
pub(crate) fn run_by_size<T: Send + 'static>(
    py: Python<'_>,
    is_small: bool,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    if is_small && can_work_here() { py.detach(|| guarded(work)) } else { run(py, |_| work()) }
}

/// The same for [`run_slab`].
pub(crate) fn run_slab_by_size<T: Send>(
    py: Python<'_>,
    is_small: bool,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    if is_small && can_work_here() { py.detach(|| guarded(work)) } else { run_slab(py, work) }
}

/// Makes this thread a pool of its own, so that parallel steps do not start rayon's global one.
fn can_work_here() -> bool {
    // Only a worker can be abandoned when an allocation fails.
    if quadrel_process::has_memory_ulimit() {
        return false;
    }
    if !IS_OWN_POOL.get() && OWN_POOLS.fetch_add(1, Relaxed) < MOST_OWN_POOLS {
        let pool = ThreadPoolBuilder::new().num_threads(1).use_current_thread().build();
        IS_OWN_POOL.set(pool.map(std::mem::forget).is_ok());
    }
    IS_OWN_POOL.get()
}
