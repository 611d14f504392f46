//! What a side has renamed, also where an old name is in use again.

use std::mem::discriminant;

use rustc_hash::FxHashMap;

use crate::compare::{Renaming, renamed_globals};
use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, TermKind};
use crate::source::Span;
use crate::syntax::{Token, TokenKind};

pub fn renaming(base: &Program, side: &Program) -> Renaming {
    let mut renaming = match may_rename(base, side) {
        true => renamed_globals([base, side], &|_, it| it.source().path.clone()),
        false => Renaming::default(),
    };
    renaming.globals.extend(renamed_and_replaced(base, side));
    renaming
}

/// Whether one name has gone and another has come. That is much quicker to tell than which they are.
fn may_rename(base: &Program, side: &Program) -> bool {
    let mut surplus: FxHashMap<_, i32> = FxHashMap::default();
    for (program, weight) in [(base, -1), (side, 1)] {
        let other = if weight < 0 { side } else { base };
        for module in program.modules().filter(|it| !other.shares(it)) {
            let globals = module.global_ids().map(|id| {
                let (role, ty) = (&program.global(id).role, program.subject_of(id));
                let party = ty.map(|ty| (program.name(ty), role.is_consumer()));
                (program.name(id), party, party.is_none().then(|| discriminant(role)))
            });
            let operators = module.operators.iter().map(|it| (module.text(it.symbol), None, None));
            globals.chain(operators).for_each(|key| *surplus.entry(key).or_default() += weight);
        }
    }
    surplus.values().any(|&it| it < 0) && surplus.values().any(|&it| it > 0)
}

/// The new names of the base's globals that a side has under another name, word for word and with
/// all their uses, while something else has the old name.
fn renamed_and_replaced(base: &Program, side: &Program) -> Vec<(GlobalId, String)> {
    let mut candidates = Vec::new();
    for old in base.modules() {
        let new = side.at(&old.source().path).filter(|new| new.source().text != old.source().text);
        let Some(new) = new else { continue };
        let replaced = Vec::from_iter(rewritten(old, new, false));
        if replaced.is_empty() {
            continue;
        }
        let arrivals = FxHashMap::from_iter(rewritten(new, old, true));
        candidates
            .extend(replaced.iter().filter_map(|(words, id)| Some((*id, *arrivals.get(words)?))));
    }
    if candidates.is_empty() {
        return Vec::new();
    }
    // A copy that was kept as a spare has the same words too, but has not taken over the uses.
    let [before, after] = [base, side].map(uses);
    candidates.retain(|(old, new)| {
        before.contains_key(old) && after.get(new) >= before.get(old)
            || is_swap(base, side, *old, *new)
    });
    candidates.into_iter().map(|(old, new)| (old, side.name(new).to_owned())).collect()
}

/// The declarations of a module that the `other` version has in other words, and `with_new` those
/// that it lacks.
fn rewritten<'a>(
    own: &'a Module,
    other: &'a Module,
    with_new: bool,
) -> impl Iterator<Item = (Vec<&'a str>, GlobalId)> {
    own.global_ids().filter_map(move |id| {
        let text = own.text(extent_of(own, id)?);
        let namesake = other.declared(own.text(own.globals[id.index as usize].name));
        let before = namesake.and_then(|it| extent_of(other, it));
        // A namesake that is a member comes from a flip.
        if namesake.is_some() && before.is_none_or(|it| other.text(it) == text) {
            return None;
        }
        if namesake.is_none() && !with_new {
            return None;
        }
        let words = words_of(own, extent_of(own, id)?);
        let is_alike = before.is_some_and(|it| words_of(other, it) == words);
        (!is_alike).then_some((words, id))
    })
}

/// A member has no declaration of its own.
fn extent_of(module: &Module, id: GlobalId) -> Option<Span> {
    let extent = &module.extents[module.globals[id.index as usize].decl as usize];
    (extent.globals.start == id.index).then_some(extent.span)
}

fn is_swap(base: &Program, side: &Program, old: GlobalId, new: GlobalId) -> bool {
    base.module(old.module).declared(side.name(new)).is_some()
}

/// The tokens of a declaration, without the names of the module's `let`s and definitions, which may
/// be the renamed ones.
fn words_of(module: &Module, declaration: Span) -> Vec<&str> {
    let tokens = module.parsed.tokens().within(declaration);
    let is_declaration = |word: &str| {
        module.declared(word).is_some_and(|it| {
            module.written_member(it).is_none()
                && module.globals[it.index as usize].result.is_some()
        })
    };
    let word = |token: Token| match tokens.spelling(token) {
        name if token.kind == TokenKind::Name && is_declaration(name) => "",
        word => word,
    };
    tokens.code().map(word).collect()
}

fn uses(program: &Program) -> FxHashMap<GlobalId, usize> {
    let mut uses = FxHashMap::default();
    for term in program.modules().flat_map(|module| &module.terms) {
        if let TermKind::Call { head, .. } = term.kind {
            *uses.entry(head).or_default() += 1;
        }
    }
    uses
}
