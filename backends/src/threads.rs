//! How many threads fit in the address space.

/// The C library's allocator sets aside 64 MiB of addresses for each thread that allocates. Under
/// `ulimit -v`, a few threads would leave nothing for the compilation itself.
#[cfg(target_os = "linux")]
pub fn affordable() -> usize {
    use rustix::process::{Resource, getrlimit};
    const ADDRESSES_FOR_EACH: u64 = 512 << 20;
    let limit = getrlimit(Resource::As).current;
    limit.map_or(usize::MAX, |bytes| (bytes / ADDRESSES_FOR_EACH) as usize)
}

#[cfg(not(target_os = "linux"))]
pub fn affordable() -> usize {
    usize::MAX
}
