use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::{Cancel, Code, Diagnostic, Source};

/// Where the core gets its text: the disk, an editor's buffers, a git revision or a test.
pub trait Files: Sync {
    /// The one name of the file at `path`, however it was reached, or `None` if there is none.
    fn locate(&self, path: &Path) -> Option<PathBuf>;

    /// Reads a file that `locate` has named.
    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic>;

    /// Says that these files are about to be read.
    fn prefetch(&self, _paths: &[PathBuf]) {}

    /// What stops the work on a program that is loaded from these files, and later queries of it.
    fn cancel(&self) -> Cancel {
        Cancel::default()
    }
}

/// Files held in memory, in front of others or alone.
#[derive(Default)]
pub struct Memory<'a> {
    sources: BTreeMap<PathBuf, Arc<Source>>,
    behind: Option<&'a dyn Files>,
    cancel: Cancel,
}

impl<'a> Memory<'a> {
    pub fn over(behind: &'a dyn Files) -> Self {
        Self { sources: BTreeMap::new(), behind: Some(behind), cancel: behind.cancel() }
    }

    pub fn cancelled_by(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Adds files, or replaces those with the same paths.
    pub fn with(mut self, sources: impl IntoIterator<Item = Arc<Source>>) -> Self {
        self.sources.extend(sources.into_iter().map(|source| (source.path.clone(), source)));
        self
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.sources.keys().cloned().collect()
    }
}

impl Files for Memory<'_> {
    fn cancel(&self) -> Cancel {
        self.cancel.clone()
    }

    fn locate(&self, path: &Path) -> Option<PathBuf> {
        let plain = without_dots(path);
        // Only the files behind know of links, which change what `..` means.
        let located = self.behind.and_then(|behind| behind.locate(path));
        located.or_else(|| self.sources.contains_key(&plain).then_some(plain))
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        match (self.sources.get(path), self.behind) {
            (Some(source), _) => Ok(source.clone()),
            (None, Some(behind)) => behind.read(path),
            (None, None) => {
                Err(Diagnostic::error(Code::Io, format!("there is no file `{}`", path.display())))
            }
        }
    }

    fn prefetch(&self, paths: &[PathBuf]) {
        if let Some(behind) = self.behind {
            let others = paths.iter().filter(|&path| !self.sources.contains_key(path));
            behind.prefetch(&Vec::from_iter(others.cloned()));
        }
    }
}

/// Resolves `.` and `..` in the text of a path, without regard to links.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    plain
}
