//! How much memory this process can have. `runtime/src/memory.low` finds the same for a compiled
//! program.

use crate::console::REJECTED;

/// The most bytes that may be mapped, touched or not, if there is a limit.
#[cfg(target_os = "linux")]
pub fn address_space() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|it| getrlimit(it).current).min()
}

#[cfg(not(target_os = "linux"))]
pub fn address_space() -> Option<u64> {
    None
}

/// The bytes that are left for a program that is evaluated or simulated, if that is known.
pub fn for_a_program() -> Option<u64> {
    const FOR_THE_COMPILER: u64 = 128 << 20;
    let total = [address_space(), physical(), of_control_groups()].into_iter().flatten().min()?;
    Some(total.saturating_sub(FOR_THE_COMPILER).max(total / 4))
}

#[cfg(target_os = "linux")]
fn physical() -> Option<u64> {
    let information = rustix::system::sysinfo();
    (information.totalram as u128 * u128::from(information.mem_unit)).try_into().ok()
}

#[cfg(not(target_os = "linux"))]
fn physical() -> Option<u64> {
    None
}

/// The lowest limit on the groups of this process and on those above them, in either version.
fn of_control_groups() -> Option<u64> {
    // What precedes the group's path in the list, where the groups are, and the limit's file.
    const VERSIONS: [(&str, &str, &str); 2] = [
        (":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
        ("0::", "/sys/fs/cgroup", "memory.max"),
    ];
    let list = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let mut limits = Vec::new();
    for (marker, root, file) in VERSIONS {
        let own = list.lines().find_map(|line| line.split_once(marker)).map_or("/", |it| it.1);
        for group in std::path::Path::new(own).ancestors() {
            let text = std::fs::read_to_string(format!("{root}{}/{file}", group.display()));
            limits.extend(text.unwrap_or_default().trim().parse::<u64>());
        }
    }
    limits.into_iter().min()
}

/// `stacker` panics when it gets no memory for more stack. That must not look like a bug.
pub fn report_lack_of_stack() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload().downcast_ref::<String>();
        if message.is_some_and(|it| it.contains("mmap failed")) {
            eprintln!("error: out of memory");
            std::process::exit(REJECTED.into());
        }
        usual(panic)
    }));
}
