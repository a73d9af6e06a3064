//! Lets recursion go as deep as users' input does.

/// Runs one level of a recursive walk, moving to a new stack segment when this one is nearly full.
///
/// Users' concepts can be far deeper than a thread's stack, so every walk over them calls this.
pub(crate) fn grow_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
