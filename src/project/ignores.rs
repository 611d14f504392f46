//! Which files a search leaves out: `--exclude`, then `exclude`, then what git ignores.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::Disk;
use super::config::Config;
use super::disk::read_file;
use super::git::Repository;
use super::git_rules::GitRules;
use super::patterns::Patterns;

/// What all the rules of one search share.
pub struct Filter<'a> {
    disk: &'a Disk,
    flags: Patterns,
    /// Whether `polar.toml` and git have no say.
    has_only_flags: bool,
    /// By the top folder.
    repositories: Mutex<FxHashMap<PathBuf, Arc<GitRules>>>,
}

impl<'a> Filter<'a> {
    pub fn new(disk: &'a Disk, flags: Patterns) -> Self {
        Self { disk, flags, has_only_flags: false, repositories: Mutex::default() }
    }

    pub fn only_flags(&self) -> Self {
        Self { has_only_flags: true, ..Self::new(self.disk, self.flags.clone()) }
    }

    /// The rules before any folder is entered.
    pub fn rules(&self) -> Rules<'_> {
        Rules { filter: self, config: None, gitignores: Vec::new(), git: None, is_ignored: false }
    }

    fn git_rules(&self, repository: Repository) -> Arc<GitRules> {
        let mut known = self.repositories.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = known.entry(repository.top.clone());
        entry.or_insert_with(|| Arc::new(GitRules::of(repository))).clone()
    }
}

/// The rules for the entries of one folder.
#[derive(Clone)]
pub struct Rules<'a> {
    filter: &'a Filter<'a>,
    config: Option<Arc<Config>>,
    /// The outermost first.
    gitignores: Vec<Rc<Patterns>>,
    git: Option<Arc<GitRules>>,
    /// Whether git ignores the folder itself, so that only what it tracks there counts.
    is_ignored: bool,
}

impl Rules<'_> {
    /// The rules inside `folder`, which is an entry of this one.
    fn enter(&self, folder: &Path) -> Self {
        // A broken configuration is reported when a file under it is read.
        let mut inner = self.configured(self.filter.disk.config(folder).ok());
        inner.is_ignored = false;
        if let Some(repository) = Repository::at(folder) {
            inner.gitignores.clear();
            inner.git = Some(self.filter.git_rules(repository));
        }
        let path = folder.join(".gitignore");
        // Git does not follow a link of this name.
        if path.symlink_metadata().is_ok_and(|it| it.is_file())
            && let Ok(file) = read_file(&path)
        {
            let case = inner.git.as_ref().map(|git| git.case).unwrap_or_default();
            inner.gitignores.push(Rc::new(Patterns::of_git(folder, &file, case)));
        }
        inner
    }

    /// The rules inside a folder that a search has come upon.
    pub fn descend(&self, folder: &Path) -> Self {
        let is_ignored = self.own_verdict(folder, true).is_none()
            && self.git_ignores(folder, true)
            && Repository::at(folder).is_none();
        Self { is_ignored, ..self.enter(folder) }
    }

    /// The rules inside a folder that the user has named. If git ignores that, as it does all under
    /// a `*`, the patterns from above would hide what was asked for, so they no longer count.
    pub fn enter_named(&self, folder: &Path) -> Self {
        match self.git_ignores(folder, true) {
            true => Self { gitignores: Vec::new(), git: None, ..self.clone() }.enter(folder),
            false => self.enter(folder),
        }
    }

    /// The same rules under another `polar.toml`.
    pub fn configured(&self, config: Option<Arc<Config>>) -> Self {
        Self { config, ..self.clone() }
    }

    /// To git a link is no folder, but whoever excludes `vendor/` means a link of that name too.
    pub fn admits_link(&self, entry: &Path) -> bool {
        let is_source = entry.extension().is_some_and(|it| it == "pol");
        !self.excludes(entry, false) && (is_source || self.own_verdict(entry, true) != Some(true))
    }

    pub fn excludes(&self, entry: &Path, is_folder: bool) -> bool {
        self.own_verdict(entry, is_folder).unwrap_or_else(|| self.git_leaves_out(entry, is_folder))
    }

    /// Whether git ignores an entry, and tracks nothing there.
    pub fn git_leaves_out(&self, entry: &Path, is_folder: bool) -> bool {
        self.git_ignores(entry, is_folder) && !self.git.as_ref().is_some_and(|it| it.tracks(entry))
    }

    fn own_verdict(&self, entry: &Path, is_folder: bool) -> Option<bool> {
        self.filter.flags.excludes(entry, is_folder).or_else(|| match self.filter.has_only_flags {
            true => Some(false),
            false => self.config.as_ref()?.exclude.excludes(entry, is_folder),
        })
    }

    fn git_ignores(&self, entry: &Path, is_folder: bool) -> bool {
        let nearest_first = self.gitignores.iter().rev().map(Rc::as_ref);
        let mut lists = nearest_first.chain(self.git.iter().flat_map(|git| &git.patterns));
        self.is_ignored || lists.find_map(|list| list.excludes(entry, is_folder)) == Some(true)
    }
}
