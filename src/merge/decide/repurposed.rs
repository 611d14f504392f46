//! Finding the parameters that look renamed, but now stand for something else. A match that is
//! lifted after an edit can have as many parameters as before, for other variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::Choice;
use crate::merge::model::{Catalog, EntityId, Mark, Name, PieceId, Pieces, Template, Variable};
use crate::merge::three::{Three, Version};
use crate::resolve::Modules;

/// Puts the cells in dispute that one side has edited, where the other has repurposed a parameter.
pub fn dispute_repurposed(catalog: &Catalog, pieces: &Pieces, choices: &mut [Choice]) {
    let passed = Three::of(|version| passed_once(catalog, pieces, version));
    for side in Version::SIDES {
        let changed = passed[side].iter().filter(|(param, variable)| {
            passed[Version::Base].get(param).is_some_and(|old| old != *variable)
        });
        let changed = FxHashSet::from_iter(changed.map(|it| *it.0));
        for (choice, at) in choices.iter_mut().zip(0..).filter(|_| !changed.is_empty()) {
            let templates = pieces.templates(PieceId(at));
            let uses = |template: &Template| {
                template.marks.iter().any(|mark| {
                    matches!(*mark, Mark::Use(_, it) if changed.contains(&it.name)
                        && renames(catalog, side, it.name))
                })
            };
            let is_edited = match choice {
                Choice::Side(editor) => *editor != side,
                Choice::Statements(_) => true,
                Choice::Any | Choice::Disputed => false,
            };
            if is_edited && templates.present().any(|it| uses(it.1)) {
                *choice = Choice::Disputed;
            }
        }
    }
}

fn renames(catalog: &Catalog, side: Version, param: Name) -> bool {
    let Name::Param(id, number) = param else { return false };
    let name = |version: Version| {
        let at = catalog.entity(id).params[version].iter().position(|&it| it == number)?;
        Some(catalog.programs[version].param_name(catalog.global(version, id)?, at))
    };
    name(side) != name(Version::Base)
}

/// For the globals that have one call, with only variables, what each parameter is given.
fn passed_once(catalog: &Catalog, pieces: &Pieces, version: Version) -> FxHashMap<Name, Variable> {
    let mut calls: FxHashMap<EntityId, Option<&[Mark]>> = FxHashMap::default();
    for all in pieces.all.iter().filter_map(|it| Some(&it.1[version].as_ref()?.marks)) {
        for (at, mark) in all.iter().enumerate() {
            if let Mark::Call { callee, marks, .. } = *mark {
                let args = all.get(at + 1..at + 1 + marks);
                calls.entry(callee).and_modify(|it| *it = None).or_insert(args);
            }
        }
    }
    let of_call = |(id, args): (EntityId, Option<&[Mark]>)| {
        let (params, args) = (&catalog.entity(id).params[version], args?);
        let pairs = params.iter().zip(args).map(|(&number, mark)| match *mark {
            Mark::Use(_, variable) if args.len() == params.len() => {
                Some((Name::Param(id, number), variable))
            }
            _ => None,
        });
        pairs.collect::<Option<Vec<_>>>()
    };
    calls.into_iter().filter_map(of_call).flatten().collect()
}
