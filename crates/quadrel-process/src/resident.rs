//! How much memory the process holds, and handing back what it no longer needs.
//!
//! The command asks as often as every millisecond. So each system is asked directly, and not through
//! a library that lists all its processes to find this one.

/// The memory that the process holds now, or `None` if the system does not say.
#[cfg(target_os = "linux")]
pub fn resident_bytes() -> Option<u64> {
    // The second of these counts is of the resident pages.
    let counts = std::fs::read_to_string("/proc/self/statm").ok()?;
    let pages: u64 = counts.split(' ').nth(1)?.parse().ok()?;
    // SAFETY: It takes no pointer.
    let page_bytes = unsafe { libc::sysconf(libc::_SC_PAGESIZE) };
    Some(pages * u64::try_from(page_bytes).ok()?)
}

/// The memory that the process holds now, or `None` if the system does not say.
#[cfg(target_os = "macos")]
pub fn resident_bytes() -> Option<u64> {
    // SAFETY: All zeros is a valid record. The call fills in one of the version that it is told.
    unsafe {
        let mut usage: libc::rusage_info_v0 = std::mem::zeroed();
        let status =
            libc::proc_pid_rusage(libc::getpid(), libc::RUSAGE_INFO_V0, (&raw mut usage).cast());
        // Unlike the resident size, the footprint leaves out pages that were freed.
        (status == 0).then_some(usage.ri_phys_footprint)
    }
}

/// The memory that the process holds now, or `None` if the system does not say.
#[cfg(windows)]
pub fn resident_bytes() -> Option<u64> {
    use windows_sys::Win32::System::ProcessStatus::{
        K32GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS,
    };
    use windows_sys::Win32::System::Threading::GetCurrentProcess;

    let mut counters = PROCESS_MEMORY_COUNTERS::default();
    let size = size_of_val(&counters) as u32;
    // SAFETY: The process's own handle is always valid, and the call fills in only `size` bytes.
    let status = unsafe { K32GetProcessMemoryInfo(GetCurrentProcess(), &mut counters, size) };
    (status != 0).then_some(counters.WorkingSetSize as u64)
}

/// The memory that the process holds now, which this system is not asked for.
#[cfg(not(any(target_os = "linux", target_os = "macos", windows)))]
pub fn resident_bytes() -> Option<u64> {
    None
}

/// Hands back to the system the memory that has been freed, and that glibc has kept.
pub fn release_freed_memory() {
    // SAFETY: It takes no pointer, and any thread may call it at any time.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::malloc_trim(0);
    }
}
