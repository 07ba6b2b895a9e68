//! The system's allocator, with huge pages for large blocks and a last word before Rust aborts.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::{PoisonError, RwLock};

/// From this size on, what a huge page wastes at the end of a block is small beside the block.
const LARGE_BYTES: usize = 8 << 20;

static HANDLER: RwLock<fn()> = RwLock::new(|| {});

/// Sets what a thread does when the system refuses it memory, as under `ulimit -v`.
///
/// The handler may end the process, or never return. If it returns, the allocation fails as usual.
/// The thread may hold any lock at the time.
pub fn on_failed_allocation(handler: fn()) {
    *HANDLER.write().unwrap_or_else(PoisonError::into_inner) = handler;
}

/// The allocator that a program declares for [`on_failed_allocation`] to take effect.
#[derive(Debug)]
pub struct Allocator;

// SAFETY: Each method passes its arguments to `System`, which has the same contract, and returns
// what that returned. `checked` cannot unwind.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: The caller keeps the contract of `alloc`.
        checked(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: The caller keeps the contract of `alloc_zeroed`.
        checked(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: The caller keeps the contract of `realloc`, and `System` made the block.
        checked(unsafe { System.realloc(pointer, layout, new_size) }, new_size)
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: The caller keeps the contract of `dealloc`, and `System` made the block.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[inline(always)]
fn checked(pointer: *mut u8, size: usize) -> *mut u8 {
    if pointer.is_null() {
        call_handler();
    } else if size >= LARGE_BYTES {
        ask_for_huge_pages(pointer);
    }
    pointer
}

/// A page of 2 MB takes one fault where small ones take 512, and busy rasters fill large arrays.
#[cold]
#[cfg(target_os = "linux")]
fn ask_for_huge_pages(block: *mut u8) {
    // SAFETY: `System` has just made the block with `malloc`. The advice changes no byte, so it may
    // take in the whole pages at both ends. It must, or `realloc` could not move them as one mapping.
    unsafe {
        let before = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let length = before + libc::malloc_usable_size(block.cast());
        libc::madvise(block.wrapping_sub(before).cast(), length, libc::MADV_HUGEPAGE);
    }
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: *mut u8) {}

/// An allocator must not unwind, and with the C convention a panic aborts instead.
#[cold]
extern "C" fn call_handler() {
    thread_local! {
        static IS_IN_HANDLER: Cell<bool> = const { Cell::new(false) };
    }
    // An allocation that fails within the handler must not call it again.
    if !IS_IN_HANDLER.replace(true) {
        let handler = *HANDLER.read().unwrap_or_else(PoisonError::into_inner);
        handler();
        IS_IN_HANDLER.set(false);
    }
}

/// Whether `ulimit -v` or `ulimit -d` may make an allocation fail.
pub fn has_memory_ulimit() -> bool {
    #[cfg(target_os = "linux")]
    return [libc::RLIMIT_AS, libc::RLIMIT_DATA]
        .into_iter()
        .any(|kind| soft_limit(kind as _).is_some());
    #[cfg(not(target_os = "linux"))]
    false
}

/// Call it before threads start. glibc reserves 64 MB of address space for each thread's arena, so
/// under `ulimit -v` this makes them share as many as fit in a sixteenth of the limit.
pub fn spare_address_space() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if let Some(limit) = soft_limit(libc::RLIMIT_AS as _) {
        let arenas = (limit >> 30).clamp(1, 1024);
        // SAFETY: It takes no pointer, and only changes where later allocations come from.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, arenas as _) };
    }
}

#[cfg(target_os = "linux")]
fn soft_limit(resource: i32) -> Option<libc::rlim_t> {
    let mut limits = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
    // SAFETY: The call only fills in `limits`, which outlives it.
    unsafe { libc::getrlimit(resource as _, &mut limits) };
    Some(limits.rlim_cur).filter(|&limit| limit != libc::RLIM_INFINITY)
}
