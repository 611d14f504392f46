//! The source files near a project, whether or not it counts them as its own.

use std::collections::{BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use super::config::CONFIG_FILE;
use super::discover::named_file;
use super::git::is_repository;
use super::paths::{display, working_folder};
use crate::rewrite::Scope;
use crate::source::{Code, Diagnostic};

/// The most folders to look through in a repository or project, where some may be huge and ignored.
const MOST_FOLDERS: usize = 20_000;
/// The same around a file that is in neither, and so may well be in a home folder.
const MOST_LOOSE_FOLDERS: usize = 1_000;

/// The source files around a scope, and a warning if there were too many folders to find them all.
pub fn neighbours(scope: &Scope) -> (BTreeSet<PathBuf>, Option<Diagnostic>) {
    let own: BTreeSet<&Path> = match &scope.root {
        Some(root) => [root.as_path()].into(),
        None => scope.named.iter().filter_map(|file| file.parent()).collect(),
    };
    let area = own.first().filter(|_| scope.root.is_some()).map(|root| widest_project(root));
    let (mut files, mut unfinished) = (BTreeSet::new(), None);
    if let Some(area) = area
        && !every_source([area], MOST_FOLDERS, &mut files)
    {
        let message = format!("`{}` has too many folders to look for importers", display(area));
        let note = format!("only the {MOST_FOLDERS} nearest to the top were searched");
        unfinished = Some(Diagnostic::warning(Code::LeftOut, message).note(note));
    }
    if !area.is_some_and(is_repository) {
        // Nothing marks where the user's code ends, so where they stand is the best guess.
        let here = working_folder();
        let is_wider = own.iter().any(|it| it.starts_with(here))
            && area.is_none_or(|area| !here.starts_with(area));
        let beside = own.into_iter().filter(|_| area.is_none());
        every_source(beside.chain(is_wider.then_some(here)), MOST_LOOSE_FOLDERS, &mut files);
    }
    (files, unfinished)
}

/// The repository around a project, or its superproject, or else the outermost `polar.toml`.
fn widest_project(root: &Path) -> &Path {
    let is_superproject = |folder: &&Path| folder.join(".gitmodules").exists();
    let mut repositories = root.ancestors().filter(|folder| is_repository(folder));
    match repositories.next() {
        Some(nearest) => repositories.take_while(is_superproject).last().unwrap_or(nearest),
        None => root.ancestors().filter(|it| it.join(CONFIG_FILE).exists()).last().unwrap_or(root),
    }
}

/// Adds the `.pol` files under some folders, excluded or not, the shallowest first. It says whether
/// it came to the end within `most_folders`.
pub fn every_source<'a>(
    tops: impl IntoIterator<Item = &'a Path>,
    most_folders: usize,
    files: &mut BTreeSet<PathBuf>,
) -> bool {
    let mut pending: VecDeque<PathBuf> = tops.into_iter().map(Path::to_owned).collect();
    for _ in 0..most_folders {
        let Some(folder) = pending.pop_front() else { break };
        let mut entries: Vec<_> = fs::read_dir(folder).into_iter().flatten().flatten().collect();
        // Build tools mark their output with this file.
        if entries.iter().any(|entry| entry.file_name() == "CACHEDIR.TAG") {
            continue;
        }
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        for entry in entries {
            let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
            if kind.is_dir() {
                pending.extend((!path.ends_with(".git")).then_some(path));
            } else if path.extension().is_some_and(|it| it == "pol") {
                files.extend(if kind.is_file() { Some(path) } else { named_file(&path).ok() });
            }
        }
    }
    pending.is_empty()
}
