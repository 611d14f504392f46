//! What git has at each path of a commit or of the index, with the submodules filled in.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::blobs::Blobs;
use super::git::{Kind, ObjectId, Repository, Staged, path_of};
use super::{display, whole_file};
use crate::source::{Code, Diagnostic};

#[derive(Default)]
pub struct Tree {
    pub entries: BTreeMap<PathBuf, Entry>,
    pub unread: BTreeMap<PathBuf, Unread>,
    /// The repository's, then those of its submodules.
    stores: Vec<Mutex<Blobs>>,
    /// The contents that have been fetched and not yet read.
    prefetched: Mutex<FxHashMap<PathBuf, Vec<u8>>>,
    /// Whether the checkout takes `A` for `a`, as it usually does on Windows and macOS.
    ignores_case: bool,
}

pub struct Entry {
    pub kind: Kind,
    /// The object and the position of its store. A folder needs none.
    object: Option<(ObjectId, usize)>,
}

/// A submodule whose files are not to be had.
pub struct Unread {
    pub commit: ObjectId,
    /// If it is, its clone lacks the commit, as a shallow one may.
    pub is_checked_out: bool,
}

impl Tree {
    fn for_checkout(repository: &Repository) -> Self {
        Self { ignores_case: repository.top.join(".GIT").exists(), ..Self::default() }
    }

    pub fn of_commit(repository: &Repository, commit: &ObjectId) -> Result<Self, Diagnostic> {
        let mut tree = Self::for_checkout(repository);
        tree.add(repository, repository.list(commit)?);
        Ok(tree)
    }

    pub fn of_index(repository: &Repository) -> Result<Self, Diagnostic> {
        let (mut index, announced) = (repository.index()?, repository.only_announced()?);
        index.retain(|entry| !announced.contains(&entry.path));
        if let Some(Staged { path, .. }) = index.iter().find(|entry| entry.stage != 0) {
            let message =
                format!("`{}` has a conflict, so nothing is staged for it", display(path));
            let error = whole_file(Diagnostic::error(Code::Usage, message), path);
            return Err(error.help("resolve the conflict, and `git add` the file"));
        }
        let mut tree = Self::for_checkout(repository);
        tree.add(repository, index.into_iter().map(|it| (it.path, it.kind, it.id)).collect());
        Ok(tree)
    }

    /// What the index has and the disk lacks by design: the rest of a sparse checkout, and the
    /// submodules that are not checked out. It is empty if git cannot tell.
    pub fn not_checked_out(repository: Repository) -> Self {
        let (mut tree, mut pending) = (Self::default(), vec![repository]);
        while let Some(repository) = pending.pop() {
            let mut absent = Vec::new();
            for entry in repository.index().unwrap_or_default() {
                let is_absent = match entry.kind {
                    Kind::Submodule => {
                        Repository::at(&entry.path).map(|it| pending.push(it)).is_none()
                    }
                    _ => entry.is_sparse && entry.path.symlink_metadata().is_err(),
                };
                absent.extend(is_absent.then_some((entry.path, entry.kind, entry.id)));
            }
            tree.add(&repository, absent);
        }
        tree
    }

    fn add(&mut self, repository: &Repository, listing: Vec<(PathBuf, Kind, ObjectId)>) {
        let store = self.stores.len();
        self.stores.push(Mutex::new(Blobs::new(repository.clone())));
        for (path, kind, id) in listing {
            for folder in path.ancestors().skip(1).take_while(|it| it.starts_with(&repository.top))
            {
                if self.entries.contains_key(folder) {
                    break;
                }
                self.entries.insert(folder.to_owned(), Entry { kind: Kind::Folder, object: None });
            }
            let object = matches!(kind, Kind::File | Kind::Link).then(|| (id.clone(), store));
            self.entries.insert(path.clone(), Entry { kind, object });
            if kind == Kind::Submodule {
                self.add_submodule(path, id);
            }
        }
    }

    fn add_submodule(&mut self, path: PathBuf, commit: ObjectId) {
        let submodule = Repository::at(&path);
        match submodule.as_ref().and_then(|it| Some((it, it.list(&commit).ok()?))) {
            Some((submodule, listing)) => self.add(submodule, listing),
            None => {
                _ = self.unread.insert(path, Unread { commit, is_checked_out: submodule.is_some() })
            }
        }
    }

    /// The path as git has it, if the checkout would find it under this last name.
    pub fn spelling(&self, path: PathBuf) -> PathBuf {
        if !self.ignores_case || self.entries.contains_key(&path) {
            return path;
        }
        let folded = |path: &Path| path.file_name().map(|it| it.to_string_lossy().to_lowercase());
        let mut beside = self.entries.keys().filter(|it| it.parent() == path.parent());
        beside.find(|it| folded(it) == folded(&path)).cloned().unwrap_or_else(|| path.clone())
    }

    /// The bytes that a file would have in the checkout, if it is git's.
    pub fn contents(&self, path: &Path) -> Option<io::Result<Vec<u8>>> {
        let prefetched = self.prefetched().remove(path);
        prefetched.map(Ok).or_else(|| {
            let (id, mut store) = self.object(path)?;
            store
                .checked_out(&[(id, path)])
                .map_or_else(|error| Some(Err(error)), |mut it| it.pop())
        })
    }

    /// Asks git for many files at once, which is much quicker than waiting for each.
    pub fn prefetch(&self, paths: &[PathBuf]) {
        let mut by_store = vec![Vec::new(); self.stores.len()];
        for path in paths.iter().filter(|&path| !self.prefetched().contains_key(path)) {
            if let Some(Entry { kind: Kind::File, object: Some((id, store)) }) =
                self.entries.get(path)
            {
                by_store[*store].push((id, path.as_path()));
            }
        }
        for (store, files) in self.stores.iter().zip(by_store) {
            let all = store.lock().unwrap_or_else(PoisonError::into_inner).checked_out(&files);
            // What fails is asked for again when it is read, and reported then.
            let all = files.iter().zip(all.unwrap_or_default());
            self.prefetched()
                .extend(all.filter_map(|(it, bytes)| Some((it.1.into(), bytes.ok()?))));
        }
    }

    fn prefetched(&self) -> MutexGuard<'_, FxHashMap<PathBuf, Vec<u8>>> {
        self.prefetched.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What a link says, if it is git's.
    pub fn link_text(&self, path: &Path) -> Option<io::Result<PathBuf>> {
        self.object(path).map(|(id, mut store)| Ok(path_of(&store.read(id)?)))
    }

    fn object(&self, path: &Path) -> Option<(&ObjectId, MutexGuard<'_, Blobs>)> {
        let (id, store) = self.entries.get(path)?.object.as_ref()?;
        Some((id, self.stores[*store].lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_in_another_case_only_where_the_checkout_would_find_it() {
        for (ignores_case, expected) in [(true, "/top/Élan.pol"), (false, "/top/élan.POL")] {
            let entry = |path: &str| (path.into(), Entry { kind: Kind::File, object: None });
            let entries = ["/a/élan.pol", "/top/Élan.pol"].map(entry).into();
            let tree = Tree { entries, ignores_case, ..Tree::default() };
            assert_eq!(tree.spelling("/top/élan.POL".into()), Path::new(expected));
        }
    }
}
