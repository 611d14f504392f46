//! The importers that a rewrite does not cover, and may therefore break.

use std::collections::{BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::config::CONFIG_FILE;
use super::git::is_repository;
use super::paths::working_folder;
use super::{display, named_file};
use crate::program::{Outline, Program};
use crate::rewrite::Scope;
use crate::source::{Change, Code, Diagnostic, Files, Source, Span, count};

/// The most folders to look through in a repository or project, where some may be huge and ignored.
const MOST_FOLDERS: usize = 20_000;
/// The same around a file that is in neither, and so may well be in a home folder.
const MOST_LOOSE_FOLDERS: usize = 1_000;

/// Warnings about the files near a rewrite that import what it changes, but are not in its scope.
pub fn left_out(files: &dyn Files, scope: &Scope, changes: &[Change]) -> Vec<Diagnostic> {
    if changes.is_empty() {
        return Vec::new();
    }
    let covered: Vec<PathBuf> = scope.named.iter().chain(&scope.project).cloned().collect();
    let (mut others, unfinished) = neighbours(scope);
    covered.iter().for_each(|path| _ = others.remove(path));
    let mut importers = Vec::new();
    outlines(files, &Vec::from_iter(others.iter().cloned()), |outlines| {
        importers = importing(outlines, changes);
    });
    importers.retain(|(source, _)| others.contains(&source.path));
    if !importers.is_empty() {
        // What the scope imports is covered too, wherever it is.
        outlines(files, &covered, |outlines| {
            let reached: FxHashSet<_> = outlines.iter().map(|it| &it.parsed.source.path).collect();
            importers.retain(|(source, _)| !reached.contains(&source.path));
        });
    }
    warning(scope, &importers).into_iter().chain(unfinished).collect()
}

/// Parses some files and their imports, and checks none.
fn outlines(files: &dyn Files, paths: &[PathBuf], look: impl FnOnce(&[Outline])) {
    Program::default().reload_some(files, paths, |outlines, _| {
        look(outlines);
        Vec::new()
    });
}

/// A file, and its `use` line that leads to a changed one.
type Importer = (Arc<Source>, Span);

/// Those that import a changed file, directly or not, by path.
fn importing(outlines: &[Outline], changes: &[Change]) -> Vec<Importer> {
    let mut users: FxHashMap<&Path, Vec<(&Arc<Source>, Span)>> = FxHashMap::default();
    for Outline { parsed, imports } in outlines {
        for (line, target) in parsed.uses.iter().zip(*imports) {
            if let Some(target) = target {
                users.entry(target).or_default().push((&parsed.source, line.span));
            }
        }
    }
    let mut pending: VecDeque<&Path> = changes.iter().map(|it| it.before.path.as_path()).collect();
    let (mut seen, mut found) = (FxHashSet::from_iter(pending.clone()), Vec::new());
    while let Some(path) = pending.pop_front() {
        for &(source, line) in users.get(path).into_iter().flatten() {
            if seen.insert(&source.path) {
                found.push((source.clone(), line));
                pending.push_back(&source.path);
            }
        }
    }
    found.sort_by(|one, other| one.0.path.cmp(&other.0.path));
    found
}

fn warning(scope: &Scope, importers: &[Importer]) -> Option<Diagnostic> {
    let (message, them) = match importers {
        [] => return None,
        [(only, _)] => {
            (format!("`{}` imports what this changes, but is left out", display(&only.path)), "it")
        }
        _ => {
            let files = count(importers.len(), "file");
            (format!("{files} import what this changes, but are left out"), "them")
        }
    };
    let warning = Diagnostic::warning(Code::LeftOut, format!("{message} and may stop working"));
    let warning = importers.iter().fold(warning, |warning, (source, line)| {
        let why = match &scope.root {
            None => "this file was not named, and there is no project",
            Some(root) if source.path.starts_with(root) => "this file is excluded or ignored",
            Some(_) => "this file is outside the project",
        };
        warning.label(source, *line, why)
    });
    let paths = enclosing(importers.iter().map(|(source, _)| source.path.as_path()).collect());
    let flags: Vec<_> = paths.iter().map(|path| format!("--include {}", word(path))).collect();
    Some(warning.help(format!("to update {them} too, make the change with `{}`", flags.join(" "))))
}

/// The paths themselves if they are few, or else a few folders that hold them.
fn enclosing(mut paths: BTreeSet<&Path>) -> BTreeSet<&Path> {
    const MOST_PATHS: usize = 3;
    while paths.len() > MOST_PATHS {
        let depth = paths.iter().map(|path| path.iter().count()).max();
        let is_deepest = |path: &Path| Some(path.iter().count()) == depth;
        let Some(raised) =
            paths.iter().map(|&it| if is_deepest(it) { it.parent() } else { Some(it) }).collect()
        else {
            break;
        };
        paths = raised;
    }
    paths
}

/// A path as one word of a shell's command line.
fn word(path: &Path) -> String {
    let text = display(path);
    let text = if text.starts_with('-') { format!("./{text}") } else { text };
    match text.chars().all(|letter| letter.is_alphanumeric() || "./_-".contains(letter)) {
        true => text,
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

/// The source files around a scope, and a warning if there were too many folders to find them all.
fn neighbours(scope: &Scope) -> (BTreeSet<PathBuf>, Option<Diagnostic>) {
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
pub(super) fn every_source<'a>(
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
