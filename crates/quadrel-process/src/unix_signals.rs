//! Catches every signal that would end the process.
//!
//! A handler may do next to nothing, so it only writes the signal's number to a pipe, and a thread
//! that waits on the pipe does the rest. The `signal-hook` crate works the same way, but cannot
//! tell whether a signal is ignored, and refuses those that report a fault.

use std::ffi::c_int;
use std::io::{self, Read};
use std::os::fd::IntoRawFd;
use std::os::unix::thread::JoinHandleExt;
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering::SeqCst};
use std::{mem, ptr, thread};

use libc::{
    SA_ONSTACK, SA_RESETHAND, SA_RESTART, SIG_DFL, SIG_IGN, SIGABRT, SIGALRM, SIGBUS, SIGFPE,
    SIGHUP, SIGILL, SIGINT, SIGPROF, SIGQUIT, SIGSEGV, SIGSYS, SIGTERM, SIGTRAP, SIGUSR1, SIGUSR2,
    SIGVTALRM, SIGXCPU, SIGXFSZ, sighandler_t,
};

/// The signals that a thread raises itself, and after which it must not go on.
const FAULTS: [c_int; 7] = [SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP];

/// The writing end of the pipe. It is never closed.
static PIPE: AtomicI32 = AtomicI32::new(-1);

/// The thread that waits on the pipe.
static WAITER: AtomicUsize = AtomicUsize::new(0);

/// Lets `clean_up` run, on a thread of its own, before a signal ends the process.
///
/// An interrupt, a request to terminate and a hangup then end it with status 130, and any other
/// signal ends it as it would have. But for the first two and a bad address, a signal that is
/// ignored, as a hangup is under `nohup`, or that has a handler, is left alone. A file that passes `ulimit -f` gives a
/// failed write and no signal.
pub fn on_fatal_signal(clean_up: fn()) -> io::Result<()> {
    let (mut reader, writer) = io::pipe()?;
    PIPE.store(writer.into_raw_fd(), SeqCst);
    let wait = move || {
        let mut number = [0];
        if reader.read_exact(&mut number).is_ok() {
            clean_up();
            end_as_after(number[0].into());
        }
    };
    let waiter = thread::Builder::new().stack_size(128 << 10).spawn(wait)?;
    WAITER.store(waiter.into_pthread_t() as usize, SeqCst);

    set_action(SIGXFSZ, SIG_IGN, 0);
    let others = other_fatal_signals().filter(|&signal| has_default_action(signal));
    // Rust has a handler of its own for the last two, which would leave the files.
    for signal in [SIGINT, SIGTERM, SIGBUS, SIGSEGV].into_iter().chain(others) {
        let flags = if FAULTS.contains(&signal) { SA_RESETHAND | SA_ONSTACK } else { SA_RESTART };
        set_action(signal, forward as extern "C" fn(c_int) as sighandler_t, flags);
    }
    Ok(())
}

fn other_fatal_signals() -> impl Iterator<Item = c_int> {
    let everywhere = [SIGALRM, SIGHUP, SIGPROF, SIGQUIT, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU];
    #[cfg(target_os = "linux")]
    let more = [libc::SIGIO, libc::SIGPWR, libc::SIGSTKFLT]
        .into_iter()
        .chain(libc::SIGRTMIN()..=libc::SIGRTMAX());
    #[cfg(not(target_os = "linux"))]
    let more = [];
    everywhere.into_iter().chain([SIGABRT, SIGFPE, SIGILL, SIGSYS, SIGTRAP]).chain(more)
}

extern "C" fn forward(signal: c_int) {
    let number = signal as u8;
    // SAFETY: These three may be called in a handler, and the byte outlives the call.
    unsafe {
        libc::write(PIPE.load(SeqCst), ptr::from_ref(&number).cast(), 1);
        // One that was sent from outside may land on the waiter, which must go on to read it.
        if FAULTS.contains(&signal) && libc::pthread_self() as usize != WAITER.load(SeqCst) {
            libc::sleep(5);
        }
    }
}

fn end_as_after(signal: c_int) -> ! {
    if ![SIGINT, SIGTERM, SIGHUP].contains(&signal) {
        set_action(signal, SIG_DFL, 0);
        // SAFETY: The default action ends the process, and runs none of its code.
        unsafe { libc::raise(signal) };
    }
    std::process::exit(crate::INTERRUPTED)
}

fn has_default_action(signal: c_int) -> bool {
    // SAFETY: All zeros is a valid `sigaction`. With a null new action the call changes nothing,
    // and only fills in the old one.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == SIG_DFL
    }
}

/// `handler` is `SIG_DFL`, `SIG_IGN` or [`forward`].
fn set_action(signal: c_int, handler: sighandler_t, flags: c_int) {
    // SAFETY: All zeros is a valid `sigaction`, and each of those handlers is sound at any moment.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler;
        action.sa_flags = flags;
        libc::sigaction(signal, &action, ptr::null_mut());
    }
}
