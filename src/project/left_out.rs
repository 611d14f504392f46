//! The importers that a rewrite does not cover, and may therefore break.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::discover::Search;
use super::disk::Disk;
use super::git::Repository;
use super::neighbours::neighbours;
use super::paths::display;
use super::revision::Revision;
use crate::program::{Outline, outlines};
use crate::rewrite::Scope;
use crate::source::{Change, Code, Diagnostic, Files, Order, Source, Span, count};

/// Warnings about the files near a rewrite that import what it changes, but are not in its scope.
pub fn left_out(files: &dyn Files, scope: &Scope, changes: &[Change]) -> Vec<Diagnostic> {
    if changes.is_empty() {
        return Vec::new();
    }
    let covered: Vec<PathBuf> = scope.named.iter().chain(&scope.project).cloned().collect();
    let (mut others, unfinished) = neighbours(scope);
    covered.iter().for_each(|path| _ = others.remove(path));
    let mut importers = importing(&imports(files, others.iter().cloned().collect()), changes);
    importers.retain(|(source, _)| others.contains(&source.path));
    if !importers.is_empty() {
        // What the scope imports is covered too, wherever it is.
        let reached = imports(files, covered);
        importers.retain(|(source, _)| !reached.contains_key(&source.path));
    }
    [warning(scope, &importers), not_checked_out(changes), unfinished]
        .into_iter()
        .flatten()
        .collect()
}

/// The importers that a sparse checkout has only in git's index.
fn not_checked_out(changes: &[Change]) -> Option<Diagnostic> {
    let repository = Repository::holding(&changes.first()?.before.path)?;
    if !repository.own_folder().join("info/sparse-checkout").exists() {
        return None;
    }
    let (disk, top) = (Disk::default(), repository.top.clone());
    let whole = Revision::working_tree(&disk, Some(repository));
    let mut absent = whole.search(&Search::plain(&disk).unfiltered()?, &top).files;
    absent.retain(|path| !path.exists());
    let mut importers = importing(&imports(&whole, absent.iter().cloned().collect()), changes);
    importers.retain(|(source, _)| absent.contains(&source.path));
    let warning = listing(&importers, |_| "this file is outside the sparse checkout")?;
    Some(warning.help("check these out first, with `git sparse-checkout add` or `disable`"))
}

/// Each file that can be read, with its `use` lines and the files that they name.
type Imports = BTreeMap<PathBuf, (Arc<Source>, Vec<(Span, PathBuf)>)>;

/// Those of some files, and of all that they import.
fn imports(files: &dyn Files, paths: Vec<PathBuf>) -> Imports {
    let entry = |(path, outline): (PathBuf, Result<Outline, _>)| {
        let Outline { source, uses, .. } = outline.ok()?;
        let lines = uses.into_iter().filter_map(|(line, target)| Some((line.span, target?)));
        Some((path, (source, lines.collect())))
    };
    outlines(files, paths, &|_| None).into_iter().filter_map(entry).collect()
}

/// A file, and its `use` line that leads to a changed one.
type Importer = (Arc<Source>, Span);

/// Those that import a changed file, directly or not, by path.
fn importing(imports: &Imports, changes: &[Change]) -> Vec<Importer> {
    let mut users: FxHashMap<&Path, Vec<(&Arc<Source>, Span)>> = FxHashMap::default();
    for (source, lines) in imports.values() {
        for (line, target) in lines {
            users.entry(target).or_default().push((source, *line));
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
    found.order_by(|one, other| one.0.path.cmp(&other.0.path));
    found
}

/// A warning that shows each importer, and `why` it is left out.
fn listing(importers: &[Importer], why: impl Fn(&Path) -> &'static str) -> Option<Diagnostic> {
    let subject = match importers {
        [] => return None,
        [(only, _)] => format!("`{}` imports what this changes, but is", display(&only.path)),
        _ => format!("{} import what this changes, but are", count(importers.len(), "file")),
    };
    let warning =
        Diagnostic::warning(Code::LeftOut, format!("{subject} left out and may stop working"));
    Some(
        importers
            .iter()
            .fold(warning, |it, (source, line)| it.label(source, *line, why(&source.path))),
    )
}

fn warning(scope: &Scope, importers: &[Importer]) -> Option<Diagnostic> {
    let warning = listing(importers, |path| match &scope.root {
        None => "this file was not named, and there is no project",
        Some(root) if path.starts_with(root) => "this file is excluded or ignored",
        Some(_) => "this file is outside the project",
    })?;
    let them = if importers.len() == 1 { "it" } else { "them" };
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
