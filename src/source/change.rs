use std::sync::Arc;

use super::Source;

/// New text for one file, to be shown as a diff or written over the old.
#[derive(Clone, Debug)]
pub struct Change {
    pub before: Arc<Source>,
    /// Like [`Source::text`]: with its own line endings, and without a byte-order mark.
    pub after: String,
}
