//! What the system says of this process's memory.

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// How many more bytes the process can take: the least that the machine, its control group and
/// `ulimit` leave it. `None` if the system does not say.
pub(super) fn free_bytes() -> Option<u64> {
    let mut system = System::new().ok()?;
    system.refresh_memory();
    // What sysinfo calls available on macOS takes in pages that other programs are using.
    let on_machine = if cfg!(target_os = "macos") {
        system.total_memory().saturating_sub(system.used_memory())
    } else {
        system.available_memory()
    };
    // A system that cannot tell says 0.
    let on_machine = Some(on_machine).filter(|&bytes| bytes > 0);
    let in_group =
        if cfg!(target_os = "linux") { free_in_control_group(&mut system) } else { None };
    [on_machine, in_group, free_under_ulimit()].into_iter().flatten().min()
}

/// A container has a limit on the root of the groups that it sees, and a job under Slurm or
/// systemd on its own group or one above. Cached files do not count, since they give way.
fn free_in_control_group(system: &mut System) -> Option<u64> {
    let own = this_process(system).and_then(sysinfo::Process::cgroup_limits);
    let limits = own.or_else(|| system.cgroup_limits())?;
    Some(limits.total_memory.saturating_sub(limits.rss))
}

fn this_process(system: &mut System) -> Option<&sysinfo::Process> {
    let id = sysinfo::get_current_pid().ok()?;
    let details = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, details);
    system.process(id)
}

/// What `ulimit -v` and `ulimit -d` leave. With neither, asking costs two system calls.
#[cfg(target_os = "linux")]
pub(super) fn free_under_ulimit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};

    let left = |resource, counters: &[&str]| {
        let limit = getrlimit(resource).current?;
        let used: u64 = counters.iter().filter_map(|counter| status_bytes(counter)).sum();
        Some(limit.saturating_sub(used))
    };
    // The whole address space in use would take in 64 MB that glibc reserves for each thread, and
    // that is still free for the heap.
    let in_address_space = left(Resource::As, &["VmData:", "VmStk:", "VmExe:", "VmLib:"]);
    [in_address_space, left(Resource::Data, &["VmData:"])].into_iter().flatten().min()
}

/// Other systems have no such limit, or do not enforce it.
#[cfg(not(target_os = "linux"))]
pub(super) fn free_under_ulimit() -> Option<u64> {
    None
}

/// A counter of the process, from a line such as `VmRSS:   1024 kB`.
#[cfg(target_os = "linux")]
fn status_bytes(counter: &str) -> Option<u64> {
    let status = std::fs::read("/proc/self/status").ok()?;
    let status = String::from_utf8_lossy(&status);
    let line = status.lines().find_map(|line| line.strip_prefix(counter))?;
    let kibibytes: u64 = line.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes << 10)
}
