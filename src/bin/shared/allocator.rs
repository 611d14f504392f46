//! The programs' allocator. The library never names it, so its users keep their own.

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Keeps mimalloc from reserving 1 GiB of address space at its first allocation. Under `ulimit -v`,
/// that would leave none for the stack of a deep recursion.
#[cfg(target_os = "linux")]
mod reservation {
    use std::ffi::{c_int, c_long};

    /// `mi_option_arena_reserve` in `mimalloc.h`, which keeps its numbers from version to version.
    const ARENA_RESERVE: c_int = 23;
    const KIBIBYTES: c_long = 64 << 10;

    // SAFETY: this is the signature in `mimalloc.h`, and the function ignores an unknown option.
    unsafe extern "C" {
        safe fn mi_option_set_default(option: c_int, value: c_long);
    }

    extern "C" fn reserve_less() {
        mi_option_set_default(ARENA_RESERVE, KIBIBYTES);
    }

    // The runtime allocates before `main`, so that would be too late.
    // SAFETY: the section holds pointers to C functions, and this one only stores a number.
    #[used]
    #[unsafe(link_section = ".init_array")]
    static BEFORE_MAIN: extern "C" fn() = reserve_less;
}
