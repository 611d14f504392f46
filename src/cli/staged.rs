//! `--staged`: the files as they are about to be committed, read from git's index.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::outcome::usage;
use super::session::Session;
use crate::project::{Kind, Repository, Revision, absolute, display, is_input};
use crate::source::Diagnostic;

pub struct Staged<'a> {
    pub revision: Revision<'a>,
    /// The files at the paths on the command line, apart from those of submodules.
    pub files: Vec<PathBuf>,
    /// Those of them that the commit adds or edits.
    pub changed: Vec<PathBuf>,
}

impl<'a> Staged<'a> {
    /// `None` if the commit touches nothing that a program is made of, which is then said.
    pub fn open(session: &Session<'a>, paths: &[PathBuf]) -> Result<Option<Self>, Diagnostic> {
        let repository = Repository::current()?;
        let mut changes = repository.staged_changes()?;
        changes.retain(|(path, kinds)| is_input(path) || *kinds != [Kind::File; 2]);
        if changes.is_empty() {
            session.reporter.summary("no change to a program is staged");
            return Ok(None);
        }
        let revision = Revision::index(session.disk, &repository)?;
        let mut files = BTreeSet::new();
        for path in paths {
            let named = absolute(Path::new(".")).join(path);
            let top = revision.resolve(&named).filter(|top| top.starts_with(&repository.top));
            let Some(top) = top.filter(|top| !revision.is_from_disk(top)) else {
                return Err(usage(format!("`{}` is not in git's index", display(&absolute(path)))));
            };
            if !session.search.refuses(&top, revision.is_folder(&top)) {
                let found = revision.search(&session.search, &top);
                let is_ours =
                    |file: &PathBuf| !found.submodules.iter().any(|it| file.starts_with(it));
                files.extend(found.files.into_iter().filter(is_ours));
            }
        }
        let changed = changes.into_iter().map(|(path, _)| path).filter(|it| files.contains(it));
        let changed = changed.collect::<BTreeSet<_>>().into_iter().collect();
        Ok(Some(Self { revision, files: files.into_iter().collect(), changed }))
    }
}
