//! The limits on input, and the means to recurse safely within them.

pub const MAX_FILE_BYTES: u64 = 128 << 20;

/// How deep a syntax tree may be. Each call of a method chain and each local `let` is a level.
pub const MAX_NESTING: u32 = 50_000;

/// Runs one level of a recursion whose depth the input decides, growing the stack when it is low.
#[inline(always)]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, level)
}

/// A vector without its spare room, which adds up over many small files. In a large vector that
/// room takes no memory, since its pages are never touched.
pub fn fitted<T>(mut items: Vec<T>) -> Vec<T> {
    if size_of_val(&items[..]) > 64 << 10 {
        return items;
    }
    // `shrink_to_fit` lets the allocator keep the block.
    let mut exact = Vec::with_capacity(items.len());
    exact.append(&mut items);
    exact
}
