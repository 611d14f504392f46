//! One side of a review, ready to be read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::sides::Side;
use crate::cli::outcome::{Failure, usage};
use crate::cli::session::Session;
use crate::project::{Found, Repository, Revision, Search, absolute, display};
use crate::source::{Diagnostic, Files, Source};

pub struct Opened<'a> {
    pub revision: Revision<'a>,
    /// The file or folder under review.
    pub top: PathBuf,
    pub found: Found,
    /// The paths that were asked for and are not there.
    missed: Mutex<BTreeSet<PathBuf>>,
}

impl<'a> Opened<'a> {
    /// A side that names no path is at `fallback`.
    pub fn new(session: &Session<'a>, side: &Side, fallback: &Path) -> Result<Self, Failure> {
        let named = side.path.as_deref().unwrap_or(fallback);
        let revision = match &side.commit {
            Some((repository, commit)) => Revision::new(session.disk, repository, commit.clone())?,
            None => Revision::working_tree(session.disk, Repository::holding(&absolute(named))),
        };
        // What the other side has may not exist on this one.
        let top = match revision.resolve(named) {
            None if side.path.is_some() && side.commit.is_some() => {
                return Err(usage(format!("`{}` names nothing in that revision", side.name)).into());
            }
            resolved => resolved.unwrap_or_else(|| absolute(named)),
        };
        if side.commit.as_ref().is_some_and(|(repository, _)| !top.starts_with(&repository.top)) {
            return Err(usage(format!("`{}` is outside the repository", display(&top))).into());
        }
        let mut opened = Self { revision, top, found: Found::default(), missed: Mutex::default() };
        opened.found = opened.search(&session.search, &opened.top)?;
        Ok(opened)
    }

    pub fn search(&self, search: &Search, top: &Path) -> Result<Found, Failure> {
        let found = self.revision.search(search, top);
        match found.problems.iter().any(Diagnostic::is_error) {
            true => Err(found.problems.into()),
            false => Ok(found),
        }
    }

    /// Whether a `use` line has asked in vain for something in a folder.
    pub fn has_missed_something_in(&self, folder: &Path) -> bool {
        let missed = self.missed.lock().unwrap_or_else(PoisonError::into_inner);
        let reached = |path: &PathBuf| path.ancestors().find_map(|it| self.revision.resolve(it));
        missed.iter().filter_map(reached).any(|path| path.starts_with(folder))
    }
}

impl Files for Opened<'_> {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        let located = self.revision.locate(path);
        if located.is_none() {
            self.missed.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned());
        }
        located
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        self.revision.read(path)
    }

    fn prefetch(&self, paths: &[PathBuf]) {
        self.revision.prefetch(paths);
    }
}
