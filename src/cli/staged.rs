//! `--staged`: the files as they are about to be committed, read from git's index.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::outcome::usage;
use super::session::Session;
use crate::program::{Outline, outlines};
use crate::project::{Kind, Repository, Revision, absolute, display, is_input};
use crate::source::Diagnostic;

pub struct Staged<'a> {
    pub revision: Revision<'a>,
    /// The files at the paths on the command line, apart from those of submodules.
    pub files: Vec<PathBuf>,
    /// Those of them that the commit adds or edits.
    pub changed: Vec<PathBuf>,
}

/// Which changes are worth a look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interest {
    /// Those to sources, configurations, links and submodules.
    Inputs,
    /// Also those to a file of any name that a `use` line reaches.
    Imports,
}

impl<'a> Staged<'a> {
    /// `None` if the commit touches nothing that a program is made of, which is then said.
    pub fn open(
        session: &Session<'a>,
        paths: &[PathBuf],
        interest: Interest,
    ) -> Result<Option<Self>, Diagnostic> {
        let repository = Repository::current()?;
        let changes = repository.staged_changes()?;
        let has_inputs =
            changes.iter().any(|(path, kinds)| is_input(path) || *kinds != [Kind::File; 2]);
        let changes = Vec::from_iter(changes.into_iter().map(|(path, _)| path));
        let read = || Self::read(session, &repository, paths, &changes);
        let staged = match interest {
            _ if has_inputs => Some(read()?),
            // A commit of other files is not held up by a path that has no program in it.
            Interest::Imports if !changes.is_empty() => {
                read().ok().filter(|staged| staged.imports_any(&changes))
            }
            _ => None,
        };
        if staged.is_none() {
            session.reporter.summary("no change to a program is staged");
        }
        Ok(staged)
    }

    fn read(
        session: &Session<'a>,
        repository: &Repository,
        paths: &[PathBuf],
        changes: &[PathBuf],
    ) -> Result<Self, Diagnostic> {
        let revision = Revision::index(session.disk, repository, changes)?;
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
        let changed = BTreeSet::from_iter(changes.iter().filter(|it| files.contains(*it)).cloned());
        Ok(Self { revision, files: Vec::from_iter(files), changed: Vec::from_iter(changed) })
    }

    /// Whether the program is made of one of these files, or misses it. Nothing is checked for that.
    fn imports_any(&self, changes: &[PathBuf]) -> bool {
        let changes = BTreeSet::from_iter(changes);
        let reaches_one = |outline: Outline| {
            outline.uses.into_iter().any(|(line, found)| {
                let named = outline.source.path.with_file_name("").join(&line.path);
                let missed = || self.revision.follow(&named).err().flatten();
                // With its last file, a folder is gone too.
                found.or_else(missed).is_some_and(|end| {
                    changes
                        .range::<&PathBuf, _>(&end..)
                        .next()
                        .is_some_and(|it| it.starts_with(&end))
                })
            })
        };
        let all = || outlines(&self.revision, self.files.clone(), &|_| None).into_iter();
        self.files.iter().any(|file| changes.contains(file))
            || all().flat_map(|it| it.1).any(reaches_one)
    }
}
