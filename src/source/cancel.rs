use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A way for one thread to stop the checking and evaluation that others do. Clones share the flag.
///
/// To the work, it is as if its fuel had run out, so whoever cancels must discard the results.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
