//! The result of a rewrite.

use std::fmt;
use std::path::Path;

use super::diagnostic::Diagnostic;
use crate::project::{DiffStyle, absolute, encode, unified_diff_from};
use crate::source::Change;

/// A rewrite that has been verified and not yet written.
#[derive(Clone, Debug)]
pub struct Plan {
    edits: Vec<Edit>,
    warnings: Vec<Diagnostic>,
}

impl Plan {
    pub(super) fn new(changes: Vec<Change>, warnings: Vec<Diagnostic>) -> Self {
        Self { edits: changes.into_iter().map(Edit).collect(), warnings }
    }

    /// One edit for each file that changes, in the order of their paths. Apply all or none.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// The edits as a unified diff that `git apply` and `patch -p1` accept in `folder`.
    ///
    /// It has the files' own bytes, so it is UTF-8 if they are.
    pub fn diff(&self, folder: impl AsRef<Path>) -> Vec<u8> {
        let folder = absolute(folder.as_ref());
        let diff = |edit: &Edit| unified_diff_from(&folder, &edit.0, DiffStyle::default());
        self.edits.iter().flat_map(diff).collect()
    }

    /// What did not stop the rewrite, such as a file of the project that could not be read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// The new contents of one file.
#[derive(Clone)]
pub struct Edit(Change);

impl Edit {
    /// The file, as an absolute path without links.
    pub fn path(&self) -> &Path {
        &self.0.before.path
    }

    /// The whole new text, with the file's line endings and without a byte-order mark.
    pub fn text(&self) -> &str {
        &self.0.after
    }

    /// What to write: the new text, encoded as the file is.
    pub fn bytes(&self) -> Vec<u8> {
        encode(&self.0.after, self.0.before.encoding).into_owned()
    }
}

impl fmt::Debug for Edit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Edit").field("path", &self.path()).finish_non_exhaustive()
    }
}
