//! polar's core as a WebAssembly module that answers JSON requests.
//!
//! The host writes a request to the address that [`reserve`] returns, calls [`respond`], and reads
//! the reply at [`reply_start`]. `../src/core/protocol.ts` has the types of both.

mod editing;
mod highlight;
mod matrix;
mod places;
mod request;
mod review;
mod workspace;

use std::cell::RefCell;

use polar::internal::program::Program;

thread_local! {
    /// Holds the request, and then its reply or the message of a panic.
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    /// The next request reuses what is unchanged in it.
    static LAST_PROGRAM: RefCell<Program> = RefCell::default();
}

// Exporting the four names below is sound, since nothing else in the module has one of them.

#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    BUFFER.with_borrow_mut(|buffer| buffer.as_mut_ptr())
}

/// If this traps, the host has to discard the instance.
#[unsafe(no_mangle)]
pub extern "C" fn respond() {
    std::panic::set_hook(Box::new(|panic| BUFFER.set(panic.to_string().into())));
    let request = BUFFER.take();
    let reply = LAST_PROGRAM.with_borrow_mut(|program| request::answer(&request, program));
    BUFFER.set(reply.to_string().into());
}

#[unsafe(no_mangle)]
pub extern "C" fn reply_start() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

#[unsafe(no_mangle)]
pub extern "C" fn reply_length() -> usize {
    BUFFER.with_borrow(Vec::len)
}
