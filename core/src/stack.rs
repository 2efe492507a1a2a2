//! Recursion that follows the depth of the input.

/// Runs `body`, on a new stack segment if the current one is nearly used up.
///
/// Every recursion over a tree goes through this, so no input overflows the compiler's stack.
#[inline]
pub fn deep<R>(body: impl FnOnce() -> R) -> R {
    const RESERVE: usize = 256 << 10;
    // Each thread may hold one, and all of it counts towards a limit on the address space.
    const SEGMENT: usize = 8 << 20;
    stacker::maybe_grow(RESERVE, SEGMENT, body)
}
