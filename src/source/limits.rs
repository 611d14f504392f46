//! The limits on input, and the means to recurse safely within them.

pub const MAX_FILE_BYTES: u64 = 128 << 20;

/// How deep a syntax tree may be. Each call of a method chain and each local `let` is a level.
pub const MAX_NESTING: u32 = 50_000;

/// Runs one level of a recursion whose depth the input decides, growing the stack when it is low.
#[inline(always)]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}
