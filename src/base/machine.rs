//! How much memory the process can get.

use std::sync::OnceLock;

/// The least of half the machine's memory, which leaves it usable,
/// its control group's limit and the limit on the address space.
/// Where the system tells none of them, there is no bound.
pub(crate) fn available_memory() -> usize {
    static BYTES: OnceLock<usize> = OnceLock::new();
    *BYTES.get_or_init(|| {
        let machine = number_after("/proc/meminfo", "MemTotal:")
            .map(|kilobytes| kilobytes.saturating_mul(1024) / 2);
        let group = number_after("/sys/fs/cgroup/memory.max", "");
        // The stacks of the threads and the allocator's reserves take address space too.
        let address_space =
            number_after("/proc/self/limits", "Max address space").map(|bytes| bytes / 4 * 3);
        [machine, group, address_space].into_iter().flatten().min().unwrap_or(usize::MAX)
    })
}

fn number_after(file: &str, label: &str) -> Option<usize> {
    let text = std::fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}
