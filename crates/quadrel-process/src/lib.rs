//! What Quadrel's front ends need of their own process, and safe Rust does not offer: to hear of
//! a failed allocation before it aborts, to watch its memory, and to catch every signal.
//!
//! This is all the `unsafe` code in Quadrel. The crate has no stable API.

mod allocator;
mod resident;
#[cfg_attr(unix, path = "unix_signals.rs")]
#[cfg_attr(not(unix), path = "console_signals.rs")]
mod signals;

pub use allocator::{Allocator, has_memory_ulimit, on_failed_allocation, spare_address_space};
pub use resident::{release_freed_memory, resident_bytes};
pub use signals::on_fatal_signal;

/// The exit status of a process that was asked to stop.
const INTERRUPTED: i32 = 130;
