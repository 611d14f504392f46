//! Putting off Ctrl-C and its like while files are being replaced.
//!
//! Outside a write, such a signal ends the process at once. Inside one, the write is undone, and
//! the signal ends the process when the last thread has cleaned up.

use std::ffi::c_int;
use std::io;
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicUsize};

use signal_hook::consts::signal;
use signal_hook::low_level::{emulate_default_handler, register};

#[cfg(unix)]
const SIGNALS: &[c_int] =
    &[signal::SIGINT, signal::SIGTERM, signal::SIGHUP, signal::SIGQUIT, signal::SIGXFSZ];
#[cfg(not(unix))]
const SIGNALS: &[c_int] = &[signal::SIGINT, signal::SIGTERM];

/// How many [`Writing`]s there are.
static WRITERS: AtomicUsize = AtomicUsize::new(0);
/// The signal that has arrived, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);

/// While one of these lives, a signal waits. It has to outlive the temporary files of its write.
pub struct Writing(());

impl Writing {
    pub fn begin() -> io::Result<Self> {
        static HANDLERS: Once = Once::new();
        HANDLERS.call_once(install_handlers);
        // A handler that saw no writer had already set `PENDING`, so no write starts after that.
        WRITERS.fetch_add(1, SeqCst);
        let writing = Self(());
        not_interrupted().map(|()| writing)
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        if WRITERS.fetch_sub(1, SeqCst) == 1 {
            obey_pending();
        }
    }
}

/// Fails once a signal is waiting, so that a write stops and undoes itself.
pub fn not_interrupted() -> io::Result<()> {
    match PENDING.load(SeqCst) {
        0 => Ok(()),
        _ => Err(io::Error::other("the command was interrupted")),
    }
}

/// Dying of the signal, and not by an exit status, lets a shell stop the script that ran us.
fn obey_pending() {
    match PENDING.load(SeqCst) {
        0 => {}
        signal => drop(emulate_default_handler(signal)),
    }
}

fn install_handlers() {
    for &signal in SIGNALS.iter().filter(|&&signal| !is_ignored(signal)) {
        let handler = move || {
            PENDING.store(signal, SeqCst);
            if WRITERS.load(SeqCst) == 0 {
                obey_pending();
            }
        };
        // SAFETY: the handler uses only atomics and `emulate_default_handler`, which are
        // async-signal-safe, and it cannot panic.
        unsafe { register(signal, handler) }.ok();
    }
}

/// What `nohup` or a shell told us to ignore stays ignored.
#[cfg(unix)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeroes are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}
