//! The files of a commit, of the index or of the working tree, all under the paths of the checkout.
//!
//! Inside the repository a commit has everything of its own: sources, links and `polar.toml`.
//! Outside it, everything comes from the disk.

use std::collections::BTreeMap;
use std::io;
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::{CONFIG_FILE, Config};
use super::disk::{Configured, read_file};
use super::git::{Kind, ObjectId, Repository};
use super::ignores::Rules;
use super::tree::{Tree, Unread};
use super::{Disk, Found, Search, decode, io_error};
use crate::source::{Diagnostic, Files, Source};

/// As on Linux, a path that leads through more links than this leads nowhere.
const MOST_LINKS: usize = 40;

pub struct Revision<'a> {
    disk: &'a Disk,
    tree: Tree,
    /// The folder in which only the tree counts. The working tree has none.
    top: Option<PathBuf>,
    /// The places in `top` that come from the disk all the same.
    untracked: FxHashSet<PathBuf>,
    /// What a commit is about to remove, which is gone even if git ignores it from then on.
    removed: FxHashSet<PathBuf>,
    /// By the folder that holds the `polar.toml`.
    configs: FxHashMap<PathBuf, Configured>,
}

impl<'a> Revision<'a> {
    /// A submodule that cannot be read is empty, and is listed in [`Self::unread`].
    pub fn new(
        disk: &'a Disk,
        repository: &Repository,
        commit: ObjectId,
    ) -> Result<Self, Diagnostic> {
        let tree = Tree::of_commit(repository, &commit)?;
        Ok(Self::of(disk, tree, Some(repository), Vec::new()))
    }

    /// What is about to be committed. What git ignores, such as a library that was fetched, is never
    /// going to be, so it can be imported from the disk, unless it is among the `changed` paths.
    pub fn index(
        disk: &'a Disk,
        repository: &Repository,
        changed: &[PathBuf],
    ) -> Result<Self, Diagnostic> {
        let tree = Tree::of_index(repository)?;
        let removed =
            changed.iter().filter(|it| !tree.entries.contains_key(*it)).cloned().collect();
        Ok(Self { removed, ..Self::of(disk, tree, Some(repository), repository.ignored()?) })
    }

    /// The disk, and from the index what a sparse checkout leaves out.
    pub fn working_tree(disk: &'a Disk, repository: Option<Repository>) -> Self {
        Self::of(disk, repository.map(Tree::not_checked_out).unwrap_or_default(), None, Vec::new())
    }

    fn of(disk: &'a Disk, tree: Tree, only: Option<&Repository>, untracked: Vec<PathBuf>) -> Self {
        let (top, untracked) = (only.map(|it| it.top.clone()), FxHashSet::from_iter(untracked));
        let (removed, configs) = Default::default();
        let mut revision = Self { disk, tree, top, untracked, removed, configs };
        let configs = revision.tree.entries.keys().filter(|path| path.ends_with(CONFIG_FILE));
        let configs = configs.filter_map(|path| {
            let bytes = revision.bytes(path).map_err(|error| io_error("read", path, &error));
            let config = bytes.and_then(|bytes| Config::parse(path, bytes)).map(Arc::new);
            Some((path.parent()?.to_owned(), config))
        });
        revision.configs = configs.collect();
        revision
    }

    /// The submodules whose files are missing, by path.
    pub fn unread(&self) -> &BTreeMap<PathBuf, Unread> {
        &self.tree.unread
    }

    pub fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = self.resolve(path).ok_or(io::ErrorKind::NotFound)?;
        self.tree.contents(&path).unwrap_or_else(|| read_file(&path))
    }

    /// Whether the disk is asked about a path for which git has no entry.
    pub fn is_from_disk(&self, path: &Path) -> bool {
        self.top.as_ref().is_none_or(|top| !path.starts_with(top))
            || (path.ancestors().any(|it| self.untracked.contains(it))
                && !self.removed.contains(path))
    }

    /// Whether a path that leads through no link is a folder.
    pub fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(Kind::Folder)
    }

    /// What is at a path that leads through no link.
    fn kind(&self, path: &Path) -> Option<Kind> {
        Some(match self.tree.entries.get(path).map(|entry| entry.kind) {
            Some(Kind::Submodule) => Kind::Folder,
            Some(kind) => kind,
            None if self.top.as_deref() == Some(path) => Kind::Folder,
            None if !self.is_from_disk(path) => return None,
            None => match path.symlink_metadata().ok()? {
                found if found.is_symlink() => Kind::Link,
                found if found.is_dir() => Kind::Folder,
                _ => Kind::File,
            },
        })
    }

    /// What the link at a path says, if it is one.
    pub fn link_text(&self, path: &Path) -> Option<PathBuf> {
        let link = self.resolve(path.parent()?)?.join(path.file_name()?);
        self.target(&link).filter(|_| self.kind(&link) == Some(Kind::Link))
    }

    fn target(&self, link: &Path) -> Option<PathBuf> {
        self.tree.link_text(link).unwrap_or_else(|| link.read_link()).ok()
    }

    /// An absolute path without its links and `..`, if something is there.
    pub fn resolve(&self, path: &Path) -> Option<PathBuf> {
        self.follow(path).ok()
    }

    /// Like [`Self::resolve`]. The error has the first place on the way at which there is nothing.
    pub fn follow(&self, path: &Path) -> Result<PathBuf, Option<PathBuf>> {
        if self.top.is_none()
            && let Ok(on_disk) = path.canonicalize()
        {
            return Ok(on_disk);
        }
        // Only folders lead to a file that git has.
        if let Some((file, entry)) = self.tree.entries.get_key_value(path)
            && entry.kind == Kind::File
        {
            return Ok(file.clone());
        }
        let mut path = path.to_owned();
        'links: for _ in 0..=MOST_LINKS {
            let (mut resolved, mut parts) = (PathBuf::new(), path.components());
            while let Some(part) = parts.next() {
                match part {
                    Component::CurDir => {}
                    Component::ParentDir if self.is_folder(&resolved) => _ = resolved.pop(),
                    Component::ParentDir => return Err(None),
                    Component::Prefix(_) | Component::RootDir => resolved.push(part),
                    Component::Normal(name) => {
                        resolved.push(name);
                        if !self.is_from_disk(&resolved) {
                            resolved = self.tree.spelling(resolved);
                        }
                        let Some(kind) = self.kind(&resolved) else { return Err(Some(resolved)) };
                        if kind == Kind::Link {
                            let target = self.target(&resolved).ok_or(None)?;
                            path =
                                resolved.parent().ok_or(None)?.join(target).join(parts.as_path());
                            continue 'links;
                        }
                    }
                }
            }
            return Ok(resolved);
        }
        Err(None)
    }

    fn config(&self, folder: &Path) -> Configured {
        let nearest = folder.ancestors().find_map(|folder| {
            let is_on_disk = self.is_from_disk(folder)
                && (self.configs.is_empty() || folder.join(CONFIG_FILE).exists());
            self.configs
                .get(folder)
                .cloned()
                .or_else(|| is_on_disk.then(|| self.disk.config(folder)))
        });
        nearest.unwrap_or_else(|| Ok(Arc::default()))
    }

    /// What [`Search::find`] would find at a resolved path.
    pub fn search<'s>(&self, search: &'s Search, top: &Path) -> Found {
        let is_on_disk = self.is_from_disk(top) && top.exists();
        let mut found = search.find(is_on_disk.then(|| top.to_owned()).as_slice());
        if !self.is_folder(top) {
            found.files.extend(self.locate(top).filter(|_| !is_on_disk));
            return found;
        }
        let enter = |rules: &Rules<'s>, folder: &Path| rules.configured(self.config(folder).ok());
        // Git ignores nothing that it tracks, so only `exclude` counts. These are the folders that
        // lead to the entry, with their rules unless they are left out.
        let mut folders = vec![(top, Some(enter(&search.rules(), top)))];
        let after = self.tree.entries.range::<Path, _>((Bound::Excluded(top), Bound::Unbounded));
        for (path, entry) in after.take_while(|(path, _)| path.starts_with(top)) {
            while folders.pop_if(|(folder, _)| !path.starts_with(folder)).is_some() {}
            let Some((_, Some(rules))) = folders.last() else { continue };
            if entry.kind == Kind::Link && rules.admits_link(path) {
                found.links.insert(path.clone());
            }
            if matches!(entry.kind, Kind::Folder | Kind::Submodule) {
                let inside = (!rules.excludes(path, true)).then(|| enter(rules, path));
                if entry.kind == Kind::Submodule && inside.is_some() {
                    found.submodules.insert(path.clone());
                }
                folders.push((path, inside));
            } else if path.extension().is_some_and(|it| it == "pol") && !rules.excludes(path, false)
            {
                found.files.extend(self.locate(path));
            }
        }
        found
    }
}

impl Files for Revision<'_> {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        let on_disk = self.top.is_none().then(|| self.disk.locate(path)).flatten();
        on_disk.or_else(|| self.resolve(path).filter(|path| self.kind(path) == Some(Kind::File)))
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let config = self.config(path.parent().unwrap_or(path))?;
        let bytes = self.bytes(path).map_err(|error| io_error("read", path, &error))?;
        decode(path, bytes, self.disk.overrides.apply(config.settings))
    }

    fn prefetch(&self, paths: &[PathBuf]) {
        self.tree.prefetch(paths);
    }
}
