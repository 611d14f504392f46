use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Diagnostic, Source};

/// Where the core gets its text: the disk, an editor's buffers, a git revision or a test.
pub trait Files: Sync {
    /// The one name of the file at `path`, however it was reached, or `None` if there is none.
    fn locate(&self, path: &Path) -> Option<PathBuf>;

    /// Reads a file that `locate` has named.
    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic>;
}
