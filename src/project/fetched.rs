//! A revision together with what git ignores, such as a library that was fetched.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::disk::Disk;
use super::git::Repository;
use crate::source::{Diagnostic, Files, Source};

/// No commit has an ignored import, so without the one on disk no version would check.
pub struct WithFetched<'a> {
    committed: &'a dyn Files,
    disk: &'a Disk,
    repository: Option<&'a Repository>,
    /// Git is asked only when an import is missing, since it has to walk the working tree.
    ignored: OnceLock<Vec<PathBuf>>,
}

impl<'a> WithFetched<'a> {
    pub fn new(
        committed: &'a dyn Files,
        disk: &'a Disk,
        repository: Option<&'a Repository>,
    ) -> Self {
        Self { committed, disk, repository, ignored: OnceLock::new() }
    }

    fn fetched(&self, path: &Path) -> Option<PathBuf> {
        let (repository, path) = (self.repository?, self.disk.locate(path)?);
        let ignored = self.ignored.get_or_init(|| repository.ignored().unwrap_or_default());
        ignored.iter().any(|place| path.starts_with(place)).then_some(path)
    }
}

impl Files for WithFetched<'_> {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.committed.locate(path).or_else(|| self.fetched(path))
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let is_fetched = self.committed.locate(path).is_none() && self.fetched(path).is_some();
        if is_fetched { self.disk.read(path) } else { self.committed.read(path) }
    }
}
