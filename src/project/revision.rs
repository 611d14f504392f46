//! The files as they would be if a commit were checked out, under the same paths.
//!
//! Inside the repository everything comes from the commit: sources, links and `polar.toml`.
//! Outside it, everything comes from the disk.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::config::{CONFIG_FILE, Config};
use super::disk::{Configured, read_file};
use super::git::{Blobs, Kind, ObjectId, Repository, path_of};
use super::ignores::Rules;
use super::{Disk, Search, decode, display, io_error};
use crate::source::{Diagnostic, Files, Source};

/// As on Linux, a path that leads through more links than this leads nowhere.
const MOST_LINKS: usize = 40;

pub struct Revision<'a> {
    disk: &'a Disk,
    top: PathBuf,
    entries: BTreeMap<PathBuf, Entry>,
    /// The repository's, then those of its submodules.
    stores: Vec<Mutex<Blobs>>,
    /// By the folder that holds the `polar.toml`.
    configs: FxHashMap<PathBuf, Configured>,
}

struct Entry {
    kind: Kind,
    id: ObjectId,
    store: usize,
}

impl<'a> Revision<'a> {
    /// A submodule that is not checked out is empty, as it is on disk.
    pub fn new(
        disk: &'a Disk,
        repository: &Repository,
        commit: ObjectId,
    ) -> Result<Self, Diagnostic> {
        let (entries, stores, configs) = Default::default();
        let mut revision = Self { disk, top: repository.top.clone(), entries, stores, configs };
        let mut pending = vec![(repository.clone(), commit)];
        while let Some((repository, commit)) = pending.pop() {
            let listing = repository.list(&commit).map_err(|error| {
                error.note(format!("this was in the repository `{}`", display(&repository.top)))
            })?;
            for (path, kind, id) in listing {
                if kind == Kind::Submodule {
                    pending.extend(Repository::submodule(&path).map(|it| (it, id.clone())));
                }
                revision.entries.insert(path, Entry { kind, id, store: revision.stores.len() });
            }
            revision.stores.push(Mutex::new(repository.blobs()?));
        }
        let configs = revision.entries.keys().filter(|path| path.ends_with(CONFIG_FILE));
        let configs = configs.filter_map(|path| {
            let bytes = revision.bytes(path).map_err(|error| io_error("read", path, &error));
            let config = bytes.and_then(|bytes| Config::parse(path, bytes)).map(Arc::new);
            Some((path.parent()?.to_owned(), config))
        });
        revision.configs = configs.collect();
        Ok(revision)
    }

    pub fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = self.resolve(path).ok_or(io::ErrorKind::NotFound)?;
        self.entries.get(&path).map_or_else(|| read_file(&path), |entry| self.blob(entry))
    }

    fn blob(&self, entry: &Entry) -> io::Result<Vec<u8>> {
        self.stores[entry.store].lock().unwrap_or_else(PoisonError::into_inner).read(&entry.id)
    }

    /// What is at a path that leads through no link.
    fn kind(&self, path: &Path) -> Option<Kind> {
        if path.starts_with(&self.top) && path != self.top {
            let kind = self.entries.get(path)?.kind;
            return Some(if kind == Kind::Submodule { Kind::Folder } else { kind });
        }
        Some(match path.symlink_metadata().ok()? {
            found if found.is_symlink() => Kind::Link,
            found if found.is_dir() => Kind::Folder,
            _ => Kind::File,
        })
    }

    /// An absolute path without its links and `..`, if something is there.
    pub fn resolve(&self, path: &Path) -> Option<PathBuf> {
        let mut path = path.to_owned();
        'links: for _ in 0..=MOST_LINKS {
            let (mut resolved, mut parts) = (PathBuf::new(), path.components());
            while let Some(part) = parts.next() {
                match part {
                    Component::CurDir => {}
                    Component::ParentDir if self.kind(&resolved)? == Kind::Folder => {
                        _ = resolved.pop()
                    }
                    Component::ParentDir => return None,
                    Component::Prefix(_) | Component::RootDir => resolved.push(part),
                    Component::Normal(name) => {
                        resolved.push(name);
                        if self.kind(&resolved)? == Kind::Link {
                            let target = match self.entries.get(&resolved) {
                                Some(entry) => path_of(&self.blob(entry).ok()?),
                                None => resolved.read_link().ok()?,
                            };
                            path = resolved.parent()?.join(target).join(parts.as_path());
                            continue 'links;
                        }
                    }
                }
            }
            return Some(resolved);
        }
        None
    }

    fn config(&self, folder: &Path) -> Configured {
        let nearest = folder.ancestors().find_map(|folder| match folder.starts_with(&self.top) {
            true => self.configs.get(folder).cloned(),
            false => Some(self.disk.config(folder)),
        });
        nearest.unwrap_or_else(|| Ok(Arc::default()))
    }

    /// What [`Search::find`] would find at a resolved path.
    pub fn find<'s>(&self, search: &'s Search, top: &Path) -> Vec<PathBuf> {
        match self.kind(top) {
            None => return Vec::new(),
            Some(Kind::Folder) if top.starts_with(&self.top) => {}
            _ => return self.locate(top).into_iter().collect(),
        }
        // Git ignores nothing that is committed, so only `exclude` counts.
        let enter = |rules: &Rules<'s>, folder: &Path| rules.configured(self.config(folder).ok());
        let above: Vec<&Path> =
            top.ancestors().take_while(|it| it.starts_with(&self.top)).collect();
        let rules = above.iter().rev().fold(search.rules(), |rules, folder| enter(&rules, folder));
        // The folders that lead to the entry, with their rules unless they are left out.
        let mut folders = vec![(top, Some(rules))];
        let mut files = BTreeSet::new();
        let after = self.entries.range::<Path, _>((Bound::Excluded(top), Bound::Unbounded));
        for (path, entry) in after.take_while(|(path, _)| path.starts_with(top)) {
            while folders.pop_if(|(folder, _)| !path.starts_with(folder)).is_some() {}
            let Some((_, Some(rules))) = folders.last() else { continue };
            if matches!(entry.kind, Kind::Folder | Kind::Submodule) {
                folders.push((path, (!rules.excludes(path, true)).then(|| enter(rules, path))));
            } else if path.extension().is_some_and(|it| it == "pol") && !rules.excludes(path, false)
            {
                files.extend(self.locate(path));
            }
        }
        files.into_iter().collect()
    }
}

impl Files for Revision<'_> {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.resolve(path).filter(|path| self.kind(path) == Some(Kind::File))
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let config = self.config(path.parent().unwrap_or(path))?;
        let bytes = self.bytes(path).map_err(|error| io_error("read", path, &error))?;
        decode(path, bytes, self.disk.overrides.apply(config.settings))
    }
}
