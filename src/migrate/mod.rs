//! From any earlier dialect to the current one. `docs/migration.md` lists what changes.
//!
//! Each difference is an edit to the source text, so comments stay where they are. A file of the
//! [`paper`]'s dialect has a checker of its own to go by. All others are taken as [`mixed`].

mod mixed;
mod outcome;
mod paper;
mod spelling;

#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::source::{Code, Diagnostic, Dialect, Files, Memory, Settings, Source, parallel};
use crate::syntax::parse;
use mixed::Sketch;
pub use outcome::{Migration, Outcome, Renaming};
use spelling::as_current;

/// Migrates a file that imports nothing. `None` if it is in the current dialect already.
pub fn migrate(source: &Arc<Source>) -> Result<Option<Migration>, Vec<Diagnostic>> {
    let files = Memory::default().with([source.clone()]);
    match migrate_all(&files, &files.paths(), &|_| true).remove(&source.path) {
        Some(Outcome::Migrated(migration)) => Ok(Some(migration)),
        Some(Outcome::Failed(errors) | Outcome::Faulty(errors)) => Err(errors),
        Some(Outcome::Current) | None => Ok(None),
    }
}

/// The outcome for each of the named files, and for all that they import. An import that needs
/// migrating fails unless it `may_change`.
pub fn migrate_all(
    files: &dyn Files,
    named: &[PathBuf],
    may_change: &dyn Fn(&Path) -> bool,
) -> BTreeMap<PathBuf, Outcome> {
    let mut sketches = mixed::sketch_all(files, named);
    let unreadable = named.iter().filter(|path| !sketches.contains_key(*path));
    let mut outcomes: BTreeMap<PathBuf, Outcome> = unreadable
        .map(|path| (path.clone(), Outcome::Failed(Vec::from_iter(files.read(path).err()))))
        .collect();
    let imported: BTreeSet<PathBuf> =
        sketches.values().flat_map(|it| &it.imports).cloned().collect();

    let attempts =
        Vec::from_iter(parallel::flat_map(&Vec::from_iter(&sketches), |&(path, sketch)| {
            reads_as_paper(sketch).then(|| (path.clone(), paper::migrate(&sketch.source)))
        }));
    let (mut from_paper, mut paper_errors) = (BTreeMap::new(), BTreeMap::new());
    for (path, attempt) in attempts {
        match attempt {
            Ok(result) if !imported.contains(&path) && !result.has_warnings => {
                sketches.remove(&path);
                outcomes.insert(path, Outcome::Migrated(result.migration));
            }
            // The new names of an import have to be chosen along with its importers.
            Ok(result) if imported.contains(&path) && !result.migration.renamings.is_empty() => {}
            Ok(paper::Migrated { migration, .. }) if may_change(&path) => {
                let source = as_current(&migration.change.before, migration.change.after.clone());
                sketches.entry(path.clone()).and_modify(|sketch| sketch.source = source);
                from_paper.insert(path, migration);
            }
            Ok(_) => {}
            Err(errors) => _ = paper_errors.insert(path, errors),
        }
    }

    let paths: Vec<&PathBuf> = sketches.keys().collect();
    let results =
        mixed::migrate(files, &sketches, &paths, &|it| from_paper.contains_key(it), may_change);
    for (path, outcome) in paths.into_iter().zip(results) {
        let outcome = match (outcome, from_paper.remove(path), paper_errors.remove(path)) {
            (Outcome::Migrated(second), Some(mut first), _) => {
                first.change.after = second.change.after;
                first.renamings.extend(second.renamings);
                first.warnings = second.warnings;
                Outcome::Migrated(first)
            }
            (Outcome::Failed(_) | Outcome::Faulty(_), _, Some(errors)) => Outcome::Failed(errors),
            (Outcome::Failed(errors) | Outcome::Faulty(errors), None, None)
                if !imported.contains(path)
                    && let Some(migration) = paper_after_all(&sketches[path], &errors) =>
            {
                Outcome::Migrated(migration)
            }
            (outcome, ..) => outcome,
        };
        outcomes.insert(path.clone(), outcome);
    }
    outcomes
}

/// The paper's dialect would take `implicit` for one more parameter, which only a setting can ask for.
fn reads_as_paper(Sketch { source, has_implicit, .. }: &Sketch) -> bool {
    let parsed = parse(source);
    parsed.dialect == Dialect::Paper
        && parsed.errors.is_empty()
        && (!has_implicit || source.settings.dialect.is_some())
}

/// For a file that looked newer and does not check as such, but does in the paper's dialect. A
/// parameter is named `implicit` only if the rest of the file counts it.
fn paper_after_all(sketch: &Sketch, errors: &[Diagnostic]) -> Option<Migration> {
    let miscounts = |it: &Diagnostic| {
        matches!(it.code, Code::Arguments | Code::InvalidCase | Code::UnknownName)
    };
    if sketch.source.settings.dialect.is_some()
        || (sketch.has_implicit && !errors.iter().any(miscounts))
    {
        return None;
    }
    let Source { path, text, encoding, settings, .. } = &*sketch.source;
    let settings = Settings { dialect: Some(Dialect::Paper), ..*settings };
    let source = Source::new(path.clone(), text.clone(), *encoding, settings);
    parse(&source).errors.is_empty().then(|| migrate(&source).ok().flatten()).flatten()
}
