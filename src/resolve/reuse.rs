//! Resolving a new version of a module: a declaration is copied if its text is the same, and each
//! name in it still means the same.

use std::mem::discriminant;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::copy::Copier;
use super::global::{Global, Role};
use super::ids::{GlobalId, ModuleId};
use super::module::{Extent, Module, Modules};
use super::names::{Imports, Lookup};
use super::resolver::Resolver;
use super::revision::{Fates, Offsets, Revision, Translation};
use super::stale;
use crate::syntax::Parsed;

/// Gives what [`resolve`](super::resolve) gives, and how that differs from the module in `old`,
/// which has the same imports and dialect. There is no revision if the operators have changed.
pub fn resolve_again(
    program: &dyn Modules,
    id: ModuleId,
    parsed: &Arc<Parsed>,
    imports: &Imports,
    old: &(dyn Modules + Sync),
    fates: &Fates,
) -> (Module, Option<Revision>) {
    let earlier = old.module(id);
    let mut resolver = Resolver::new(program, id, parsed, imports);
    resolver.module.arguments.reserve(earlier.arguments.len() + 64);
    resolver.declare();
    let names = Revision { globals: successors(earlier, &resolver.module), ..Revision::default() };
    let translation = Translation { old, fates, module: id, revision: &names };
    if !resolver.has_same_operators(translation) {
        return (resolver.finish(), None);
    }

    let decls = &earlier.parsed.decls;
    let by_id = FxHashMap::from_iter((0..decls.len()).map(|at| (decls.id(at), at)));
    let (mut copies, mut originals) = (vec![None; earlier.extents.len()], Vec::new());
    for at in 0..parsed.decls.len() {
        let original = by_id.get(&parsed.decls.id(at)).copied();
        let original =
            original.filter(|&it| resolver.can_copy(translation, &earlier.extents[it], at));
        match original {
            Some(original) => copies[original] = Some(resolver.copy(translation, original, at)),
            None => resolver.declaration(at),
        }
        originals.push(original.map(|original| original as u32));
    }
    let module = resolver.conclude();
    originals.resize(module.extents.len(), None);
    let only_in = |one: &Module, other: &Module| {
        Vec::from_iter(
            one.by_name.keys().filter(|&name| !other.by_name.contains_key(name)).cloned(),
        )
    };
    let is_same = module.by_name.len() == names.globals.iter().flatten().count()
        && module.by_name.len() == earlier.by_name.len();
    let changed_names = match is_same {
        true => FxHashSet::default(),
        false => only_in(earlier, &module).into_iter().chain(only_in(&module, earlier)).collect(),
    };
    let mut revision = Revision { copies, originals, changed_names, ..names };
    let translation = Translation { old, fates, module: id, revision: &revision };
    (revision.stale_signatures, revision.stale_bodies) = stale::find(program, &module, translation);
    (module, Some(revision))
}

fn successors(old: &Module, new: &Module) -> Vec<Option<u32>> {
    let has_duplicates = old.by_name.len() != old.globals.len();
    let successor = |(id, global): (GlobalId, &Global)| {
        let name = old.text(global.name);
        let next =
            new.declared(name).filter(|_| !has_duplicates || old.declared(name) == Some(id))?;
        let other = &new.globals[next.index as usize];
        let has_same_params = global.params.len() == other.params.len()
            && global.params.iter().zip(&other.params).all(|(one, other)| {
                one.implicit == other.implicit && old.text(one.binder) == new.text(other.binder)
            });
        (has_same_params && is_same_kind(&global.role, &other.role)).then_some(next.index)
    };
    old.global_ids().zip(&old.globals).map(successor).collect()
}

fn is_same_kind(one: &Role, other: &Role) -> bool {
    let polarity = |role: &Role| match *role {
        Role::Type { polarity, .. }
        | Role::Member { polarity, .. }
        | Role::Definition { polarity, .. } => Some(polarity),
        Role::Let { .. } | Role::Extern | Role::Note => None,
    };
    discriminant(one) == discriminant(other) && polarity(one) == polarity(other)
}

impl Resolver<'_> {
    fn has_same_operators(&self, translation: Translation) -> bool {
        let old = translation.old.module(self.module.id).visible(translation.old);
        old.zip(self.module.visible(self.program)).all(|(old, new)| {
            old.operators.len() == new.operators.len()
                && old.operators.iter().zip(&new.operators).all(|(one, other)| {
                    old.text(one.symbol) == new.text(other.symbol)
                        && old.text(one.target_name) == new.text(other.target_name)
                        && one.target.map(|id| translation.global(id)) == other.target.map(Some)
                })
        })
    }

    fn can_copy(&mut self, translation: Translation, original: &Extent, at: usize) -> bool {
        let old = translation.old.module(self.module.id);
        if !original.sound
            || !self.can_afford(original.expansion)
            || !stale::has_same_globals(translation, original, &self.module.extents[at])
        {
            return false;
        }
        let shift = self.module.extents[at].span.start.wrapping_sub(original.span.start) as i32;
        let labels = old.locals_of(original).iter().filter_map(|local| local.label);
        let labels = Vec::from_iter(labels.map(|label| label.shifted(shift)));
        let mut is_same = labels.iter().all(|&label| {
            !self.labels.contains_key(self.text(label))
                && self.find(self.text(label)) == Lookup::Missing
        });
        old.visit_mentions(original, |id| {
            is_same =
                is_same && id.and_then(|id| translation.global(id)).is_some_and(|id| self.sees(id));
        });
        if is_same {
            for label in labels {
                self.labels.insert(self.text(label), label);
            }
        }
        is_same
    }

    /// Whether the name of a global, which its own module takes to mean it, means it here.
    #[inline]
    fn sees(&mut self, id: GlobalId) -> bool {
        id.module == self.module.id || self.find(self.program.name(id)) == Lookup::Found(id)
    }

    fn copy(&mut self, translation: Translation, original: usize, at: usize) -> Offsets {
        let old = translation.old.module(self.module.id);
        let (from, module) = (&old.extents[original], &self.module);
        debug_assert_eq!(old.text(from.span), module.text(module.extents[at].span));
        let distance = |from: u32, to: usize| (to as u32).wrapping_sub(from) as i32;
        let offsets = Offsets {
            decls: distance(original as u32, at),
            bytes: distance(from.span.start, module.extents[at].span.start as usize),
            terms: distance(from.terms.start, module.terms.len()),
            arguments: distance(from.arguments.start, module.arguments.len()),
            locals: distance(from.locals.start, module.locals.len()),
            holes: distance(from.holes.start, module.holes.len()),
        };
        self.within_extent(at, |this| {
            Copier { old, translation, offsets }.declaration(from, &mut this.module, at);
            this.expansion = from.expansion;
        });
        offsets
    }
}
