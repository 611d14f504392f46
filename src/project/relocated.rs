//! A file or folder seen as if it were at another place, so that two versions share their paths.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::Disk;
use crate::source::{Diagnostic, Files, Source};

pub struct Relocated<'a> {
    pub files: &'a dyn Files,
    /// It has the settings of the new place.
    pub disk: &'a Disk,
    pub from: PathBuf,
    pub to: PathBuf,
}

impl Relocated<'_> {
    /// Where a file that is really at `path` is seen.
    pub fn seen(&self, path: &Path) -> PathBuf {
        moved(path, &self.from, &self.to).unwrap_or_else(|| path.to_owned())
    }
}

/// `path` under `to`, if it is under `from` and that is another place.
fn moved(path: &Path, from: &Path, to: &Path) -> Option<PathBuf> {
    if from == to {
        return None;
    }
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(part),
        }
    }
    Some(to.iter().chain(plain.strip_prefix(from).ok()?).collect())
}

impl Files for Relocated<'_> {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        match moved(path, &self.to, &self.from) {
            Some(real) => self.files.locate(&real).map(|found| self.seen(&found)),
            None => self.files.locate(path),
        }
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let Some(real) = moved(path, &self.to, &self.from) else { return self.files.read(path) };
        let source = self.files.read(&real)?;
        Ok(Source::new(
            path.to_owned(),
            source.text.clone(),
            source.encoding,
            self.disk.settings(path)?,
        ))
    }

    fn prefetch(&self, paths: &[PathBuf]) {
        let real =
            |path: &PathBuf| moved(path, &self.to, &self.from).unwrap_or_else(|| path.clone());
        self.files.prefetch(&Vec::from_iter(paths.iter().map(real)));
    }
}
