//! Recursion that follows the depth of the input.

/// Runs `body`, on a new stack segment if the current one is nearly used up.
///
/// Every recursion over a tree goes through this, so no input overflows the compiler's stack.
#[inline]
pub fn deep<R>(body: impl FnOnce() -> R) -> R {
    const RESERVE: usize = 256 << 10;
    const SEGMENT: usize = 32 << 20;
    stacker::maybe_grow(RESERVE, SEGMENT, body)
}
