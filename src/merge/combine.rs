//! The course of a merge: lifting until the versions agree on what is local, writing, and importing.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::decide::{Decisions, Dispute, Homes, Purpose, Reason};
use super::model::{EntityId, Input, Reading, Written};
use super::renames::renaming;
use super::three::{Three, Version};
use super::write::{self, ItemText};
use crate::compare::Renaming;
use crate::print::fresh;
use crate::program::Program;
use crate::resolve::{LocalId, Module, Modules};
use crate::rewrite::{Edits, Stage, Workspace, lift_as, settled};
use crate::source::{Code, Diagnostic, Files, Memory, Order, Source};

/// Lifting one local can force another, but seldom a third.
const MOST_ROUNDS: usize = 16;

/// One version, which must be well typed.
#[derive(Clone)]
pub struct Checked<'a> {
    pub files: &'a dyn Files,
    pub program: Program,
}

/// The items of the result if disputes go the way of one side.
pub struct Pass<'a> {
    pub favoured: Version,
    pub items: Vec<ItemText<'a>>,
    pub homes: Homes,
}

/// What has been decided, for `finish` to make a result of.
pub struct Combined<'a, 'd> {
    pub decisions: &'d Decisions<'a>,
    /// One for each of the favoured sides, or only the first if they would be alike.
    pub passes: Vec<Pass<'a>>,
    pub disputes: Vec<Dispute>,
    /// The lifted locals that could not return to their places.
    pub kept_lifted: &'d [(String, Reason)],
}

pub fn combine<T>(
    mut versions: Three<Checked>,
    (purpose, mut reading): (Purpose, Reading),
    finish: impl FnOnce(Combined) -> Result<T, Vec<Diagnostic>>,
) -> Result<T, Vec<Diagnostic>> {
    let mut kept_lifted = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let base = &versions[Version::Base].program;
        let renamings = Three::in_parallel(|version| match version {
            Version::Base => Renaming::default(),
            Version::Ours if reading == Reading::Edited => Renaming::default(),
            side => renaming(base, &versions[side].program),
        });
        let input =
            |it: Version| Input { program: &versions[it].program, renaming: &renamings[it] };
        let decisions = Decisions::new(Three::of(input), reading);
        let reason = |id| Some((id, decisions.reason_to_lift(id)?));
        let mut to_lift: BTreeMap<EntityId, Reason> =
            decisions.catalog.entity_ids().filter_map(reason).collect();
        if to_lift.is_empty() {
            let (passes, disputes) = passes(&decisions, purpose);
            to_lift.extend(passes.iter().flat_map(misplaced));
            // What moves for the sake of an import may be something that was not read.
            if to_lift.is_empty()
                && reading != Reading::All
                && passes.iter().any(|it| !it.homes.pulled.is_empty())
            {
                reading = Reading::All;
                continue;
            }
            if to_lift.is_empty() {
                return finish(Combined {
                    decisions: &decisions,
                    passes,
                    disputes,
                    kept_lifted: &kept_lifted,
                });
            }
        }
        let reasons = to_lift.iter().filter(|(_, reason)| **reason != Reason::Lifted);
        kept_lifted.extend(reasons.filter_map(|(&id, &it)| {
            Some((decisions.catalog.names(id)[Version::Theirs]?.to_owned(), it))
        }));
        let programs = lifted(&decisions, &versions, &Vec::from_iter(to_lift.into_keys()))?;
        versions
            .0
            .iter_mut()
            .zip(programs.0)
            .for_each(|(version, program)| version.program = program);
    }
    Err(vec![Diagnostic::error(Code::Limit, "the versions do not agree on what is lifted")])
}

fn passes<'a>(decisions: &Decisions<'a>, purpose: Purpose) -> (Vec<Pass<'a>>, Vec<Dispute>) {
    let (mut passes, mut disputes) = (Vec::new(), Vec::from_iter(decisions.disputes()));
    for &favoured in purpose.favoured() {
        let items = write::items(decisions, favoured);
        let needs: Vec<_> = items.iter().map(|item| (item.id, &item.findings.needs[..])).collect();
        let homes = Homes::new(decisions, &needs, favoured, purpose);
        disputes.extend(items.iter().flat_map(|item| &item.findings.disputes));
        passes.push(Pass { favoured, items, homes });
        if disputes.is_empty() {
            break;
        }
    }
    let mut seen = FxHashSet::default();
    disputes.retain(|dispute| seen.insert(*dispute));
    (passes, disputes)
}

fn misplaced(pass: &Pass) -> Vec<(EntityId, Reason)> {
    let (findings, mut seen) =
        (|| pass.items.iter().map(|item| &item.findings), FxHashSet::default());
    let repeated = findings().flat_map(|it| &it.locals).filter(|&&id| !seen.insert(id));
    repeated
        .map(|&id| (id, Reason::SecondUse))
        .chain(findings().flat_map(|it| it.misplaced.iter().copied()))
        .collect()
}

/// Lifts some entities in each version that has them as locals, under one name for all.
fn lifted(
    decisions: &Decisions,
    versions: &Three<Checked>,
    ids: &[EntityId],
) -> Result<Three<Program>, Vec<Diagnostic>> {
    let catalog = &decisions.catalog;
    let named = catalog
        .entity_ids()
        .filter_map(|id| Some((id, catalog.names(id).merged(Version::Ours)?.to_owned())));
    let mut names: FxHashMap<EntityId, String> = named.collect();
    let mut taken: FxHashSet<String> = names.values().cloned().collect();
    let mut programs = Three::<Program>::default();
    for version in [Version::Theirs, Version::Ours, Version::Base] {
        let Checked { files, program } = &versions[version];
        let locals: Vec<LocalId> =
            ids.iter().filter_map(|&id| catalog.local(version, id)).collect();
        let rename = |proposed: &mut FxHashMap<LocalId, String>| {
            let mut proposed = Vec::from_iter(proposed);
            proposed.order();
            for (&local, name) in proposed {
                // A new label is a new name, which the next round finds as a renaming.
                let label = |version: Version, local: LocalId| {
                    let program = catalog.programs[version];
                    Some(program.module(local.module).text(program.local(local).label?))
                };
                let is_relabelled = |id: EntityId| {
                    let base = catalog.local(Version::Base, id);
                    base.is_some_and(|base| {
                        label(version, local)
                            .is_some_and(|it| Some(it) != label(Version::Base, base))
                    })
                };
                let id =
                    catalog.id(version, Written::Local(local)).filter(|&id| !is_relabelled(id));
                *name = id
                    .and_then(|id| names.get(&id).cloned())
                    .unwrap_or_else(|| fresh::primed(name, |it| taken.insert(it.to_owned())));
                names.extend(id.map(|id| (id, name.clone())));
            }
        };
        programs[version] = lift_as(&workspace(*files, program), program, locals, rename)?;
    }
    Ok(programs)
}

fn workspace<'f>(files: &'f dyn Files, program: &Program) -> Workspace<'f> {
    Workspace::new(files, program.sources().map(|source| source.path.clone()).collect())
}

/// The files of ours, without those that the merge removes.
pub struct Remaining<'a> {
    pub files: &'a dyn Files,
    pub removed: BTreeSet<PathBuf>,
}

impl Files for Remaining<'_> {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        self.files.locate(path).filter(|path| !self.removed.contains(path))
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        self.files.read(path)
    }
}

impl Pass<'_> {
    /// The program that it comes to, with the `use` lines that it needs. It may have errors.
    pub fn program(&self, decisions: &Decisions, files: &dyn Files) -> Stage {
        let texts = write::files(decisions, self.favoured, &self.items, &self.homes);
        let path =
            |id| texts.iter().find(|it| it.id == id).and_then(|it| Some(&it.source.as_ref()?.path));
        let sources = || texts.iter().filter_map(|it| it.source.clone());
        let roots: Vec<PathBuf> = sources().map(|source| source.path.clone()).collect();
        let old = decisions
            .catalog
            .programs
            .0
            .iter()
            .flat_map(|it| it.sources())
            .map(|it| it.path.clone());
        let removed = &BTreeSet::from_iter(old) - &BTreeSet::from_iter(roots.iter().cloned());
        let remaining = Remaining { files, removed };
        let files = Memory::over(&remaining).with(sources());
        let ours = decisions.catalog.programs[Version::Ours];
        let program =
            ours.reload_parsed(texts.iter().filter_map(|it| it.parsed.clone()), &files, &roots);

        let mut edits = Edits::default();
        let module = |id| program.at(path(id)?).map(|module: &Module| module.id);
        for [from, to] in self
            .homes
            .missing_imports
            .iter()
            .filter_map(|&[from, to]| Some([module(from)?, module(to)?]))
        {
            edits.import(&program, from, to);
        }
        settled(&Workspace::new(&files, roots), ours, program, edits)
    }
}
