//! A revision together with what git ignores, such as a library that was fetched.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::discover::entry_of;
use super::disk::Disk;
use super::git::Repository;
use crate::source::{Diagnostic, Files, Source};

/// No commit has an ignored import, so without the one on disk no version would check.
pub struct WithFetched<'a> {
    committed: &'a dyn Files,
    disk: &'a Disk,
    repository: Option<&'a Repository>,
    /// The files that some other version has as its own, so that this one must not borrow them.
    is_owned: &'a (dyn Fn(&Path) -> bool + Sync),
    /// Git is asked only when an import is missing, since it has to walk the working tree.
    ignored: OnceLock<Vec<PathBuf>>,
}

impl<'a> WithFetched<'a> {
    pub fn new(
        committed: &'a dyn Files,
        disk: &'a Disk,
        repository: Option<&'a Repository>,
    ) -> Self {
        Self { committed, disk, repository, is_owned: &|_| false, ignored: OnceLock::new() }
    }

    pub fn except(self, is_owned: &'a (dyn Fn(&Path) -> bool + Sync)) -> Self {
        Self { is_owned, ..self }
    }

    fn fetched(&self, path: &Path) -> Option<PathBuf> {
        let (repository, file) = (self.repository?, self.disk.locate(path)?);
        let ignored = self.ignored.get_or_init(|| repository.ignored().unwrap_or_default());
        // The library may also be somewhere else, behind a link that git ignores.
        let entries = || path.ancestors().filter(|it| it.is_symlink()).map(entry_of);
        let is_ignored = |path: &Path| ignored.iter().any(|place| path.starts_with(place));
        let is_linked =
            || !file.starts_with(&repository.top) && entries().any(|it| is_ignored(&it));
        ((is_ignored(&file) && !(self.is_owned)(&file)) || is_linked()).then_some(file)
    }

    /// Whether a file that has been located comes from the disk.
    pub fn is_fetched(&self, path: &Path) -> bool {
        self.committed.locate(path).is_none() && self.fetched(path).is_some()
    }
}

impl Files for WithFetched<'_> {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.committed.locate(path).or_else(|| self.fetched(path))
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        if self.is_fetched(path) { self.disk.read(path) } else { self.committed.read(path) }
    }

    fn prefetch(&self, paths: &[PathBuf]) {
        self.committed.prefetch(paths);
    }
}
