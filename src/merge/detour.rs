//! Merging around a flip: undoing it, merging, and doing it again.
//!
//! A lifted match has a parameter for each variable that its cases use. So edits of two cases can
//! both change its signature and its call, although they have nothing to do with each other. While
//! it is a local, they do not meet.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::back::{History, transpose_like};
use super::branches::{Branch, Merged, load, merge_loaded};
use super::combine::Remaining;
use super::three::{Three, Version};
use crate::program::Program;
use crate::resolve::{Module, Modules};
use crate::rewrite::{Request, Scope, Step};
use crate::source::{Diagnostic, Files, Memory};

/// If git has merged the files already, `by_git` has its result, which then stands for a line merge.
pub fn merge_branches(
    branches: Three<Branch>,
    by_git: Option<&dyn Files>,
) -> Result<Merged, Vec<Diagnostic>> {
    let loaded = load(branches)?;
    let direct = merge_loaded(branches, &loaded, by_git);
    match direct.as_ref().is_ok_and(Merged::is_clean) {
        true => direct,
        false => detour(branches, &loaded.1, by_git).map_or(direct, Ok),
    }
}

/// `None` unless one side alone has flipped types with locals, and every step goes well.
fn detour(
    branches: Three<Branch>,
    programs: &Three<Program>,
    by_git: Option<&dyn Files>,
) -> Option<Merged> {
    let (side, types) = match Version::SIDES.map(|side| flipped_with_locals(programs, side)) {
        [ours, theirs] if ours.is_empty() == theirs.is_empty() => return None,
        [ours, _] if !ours.is_empty() => (Version::Ours, ours),
        [_, theirs] => (Version::Theirs, theirs),
    };
    let known = |version: Version| {
        Memory::over(branches[version].files).with(programs[version].sources().cloned())
    };
    let undone = flipped_like(known(side), &types, branches[Version::Base])?;
    let mut unflipped = branches;
    unflipped[side].files = &undone;
    let mut merged = merge_loaded(unflipped, &load(unflipped).ok()?, None).ok()?;
    if !merged.is_clean() || !merged.by_lines.is_empty() {
        return None;
    }

    let removed = merged.files.iter().filter(|it| it.1.is_none()).map(|it| it.0.clone());
    let own = unflipped[Version::Ours].files;
    let around = Remaining { files: by_git.unwrap_or(own), removed: BTreeSet::from_iter(removed) };
    let kept = programs[Version::Ours].sources().filter(|it| !around.removed.contains(&it.path));
    let kept = kept.filter_map(|it| own.read(&it.path).ok());
    let result = Memory::over(&around).with(kept).with(merged.files.values().flatten().cloned());
    let result = flipped_like(result, &types, branches[side])?;
    for source in result.paths().iter().filter_map(|path| result.read(path).ok()) {
        let is_unchanged = programs.0.iter().all(|program| {
            program.at(&source.path).is_some_and(|it| it.source().text == source.text)
        });
        match is_unchanged {
            true => merged.files.remove(&source.path),
            false => merged.files.insert(source.path.clone(), Some(source)),
        };
    }
    Some(merged)
}

/// The types that have locals in the base and the other polarity on a side, with their files.
fn flipped_with_locals(programs: &Three<Program>, side: Version) -> BTreeSet<(PathBuf, String)> {
    let (base, side) = (&programs[Version::Base], &programs[side]);
    let types = base.modules().flat_map(Module::local_ids).filter_map(|local| base.type_of(local));
    let flipped = types.filter_map(|ty| {
        let (path, name) = (&base.module(ty.module).source().path, base.name(ty));
        let polarity = side.polarity(side.at(path)?.declared(name)?)?;
        (Some(polarity) != base.polarity(ty)).then(|| (path.clone(), name.to_owned()))
    });
    flipped.collect()
}

/// Flips the types of `files`, so that they are written as in `like`.
fn flipped_like<'a>(
    mut files: Memory<'a>,
    types: &BTreeSet<(PathBuf, String)>,
    like: Branch,
) -> Option<Memory<'a>> {
    let history = History {
        name: String::new(),
        files: like.files,
        paths: like.paths.to_vec(),
        is_named: false,
    };
    for (home, ty) in types {
        let scope = Scope { named: vec![home.clone()], project: files.paths(), root: None };
        let plan = transpose_like(&files, &scope, &Request::transposition(ty), &history).ok()?;
        // A plain transposition would forget how the side has named and placed things.
        if plan.summary.iter().any(|step| matches!(step, Step::Transposed { .. })) {
            return None;
        }
        files = files.with(plan.changes.into_iter().map(|it| it.before.with_text(it.after)));
    }
    Some(files)
}
