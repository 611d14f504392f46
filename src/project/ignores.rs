//! Which files a search leaves out: `--exclude`, then `exclude`, then `.gitignore`.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::Disk;
use super::config::Config;
use super::disk::read_file;
use super::git::is_repository;

/// The rules for the entries of one folder.
#[derive(Clone)]
pub struct Rules<'a> {
    disk: &'a Disk,
    flags: &'a Gitignore,
    /// Whether any rules count beside the flags.
    is_filtered: bool,
    config: Option<Arc<Config>>,
    /// The outermost first.
    gitignores: Vec<Rc<Gitignore>>,
}

impl<'a> Rules<'a> {
    /// The rules before any folder is entered.
    pub fn new(disk: &'a Disk, flags: &'a Gitignore, is_filtered: bool) -> Self {
        Self { disk, flags, is_filtered, config: None, gitignores: Vec::new() }
    }

    /// The rules inside `folder`, which is an entry of this one.
    pub fn enter(&self, folder: &Path) -> Self {
        // A broken configuration is reported when a file under it is read.
        let mut inner = self.configured(self.disk.config(folder).ok());
        if !self.gitignores.is_empty() && is_repository(folder) {
            inner.gitignores.clear();
        }
        let ignore_file = read_file(&folder.join(".gitignore")).ok();
        inner.gitignores.extend(ignore_file.and_then(|it| gitignore(folder, &it)).map(Rc::new));
        inner
    }

    /// The same rules under another `polar.toml`.
    pub fn configured(&self, config: Option<Arc<Config>>) -> Self {
        Self { config, ..self.clone() }
    }

    /// To git a link is no folder, but whoever excludes `vendor/` means a link of that name too.
    pub fn admits_link(&self, entry: &Path) -> bool {
        let is_source = entry.extension().is_some_and(|it| it == "pol");
        !self.excludes(entry, false) && (is_source || !self.excludes(entry, true))
    }

    pub fn excludes(&self, entry: &Path, is_folder: bool) -> bool {
        let config = self.config.iter().map(|config| &config.exclude);
        let gitignores = self.gitignores.iter().rev().map(Rc::as_ref);
        let matchers =
            [self.flags].into_iter().chain(config.chain(gitignores).filter(|_| self.is_filtered));
        let mut verdicts = matchers.map(|matcher| matcher.matched(entry, is_folder));
        matches!(verdicts.find(|verdict| !verdict.is_none()), Some(Match::Ignore(_)))
    }
}

/// Like git, this passes over a pattern that it cannot read.
fn gitignore(folder: &Path, bytes: &[u8]) -> Option<Gitignore> {
    let mut builder = GitignoreBuilder::new(folder);
    for line in String::from_utf8_lossy(bytes).trim_start_matches('\u{feff}').lines() {
        builder.add_line(None, line).ok();
    }
    builder.build().ok()
}
