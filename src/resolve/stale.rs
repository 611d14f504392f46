//! Which declarations of a revised module may mean something else than before.
//!
//! A signature is stale if it has changed, or mentions a global whose signature is stale. The
//! signature of a type includes its members.

use rustc_hash::FxHashSet;

use super::ids::GlobalId;
use super::module::{Extent, Module, Modules};
use super::revision::{Fate, Translation};
use crate::source::Order;

/// For each declaration, whether its signature is stale, and whether any part of it is.
pub fn find(
    program: &dyn Modules,
    new: &Module,
    translation: Translation,
) -> (Vec<bool>, Vec<bool>) {
    let originals = &translation.revision.originals;
    let mut bodies = Vec::from_iter(originals.iter().map(Option::is_none));
    let has_changed = |(extent, &is_new)| is_new && !has_same_signature(translation, new, extent);
    let mut signatures = Vec::from_iter(new.extents.iter().zip(&bodies).map(has_changed));
    mark_namesakes(new, translation, &mut bodies);

    // A copy mentions only globals that have predecessors, so adding a declaration spoils none.
    let mut successors = translation.revision.globals.iter().flatten();
    let is_revised = |id| !translation.is_same(id);
    if !successors.any(|&index| signatures[new.globals[index as usize].decl as usize])
        && !new.imports.iter().copied().any(is_revised)
    {
        return (signatures, bodies);
    }

    let is_stale_import = |id: GlobalId| match translation.fates.get(&id.module) {
        Some(Fate::Same) => false,
        Some(Fate::Revised(it)) => it.stale_signatures[program.global(id).decl as usize],
        None => true,
    };
    let decl = |id: GlobalId| new.globals[id.index as usize].decl as usize;
    let mut uses = Vec::new();
    for (user, extent) in new.extents.iter().enumerate() {
        new.visit_mentions_in_signature(extent, |id| match id {
            Some(id) if id.module == new.id => uses.push((decl(id), user)),
            Some(id) => signatures[user] |= is_stale_import(id),
            None => {}
        });
    }
    spread(&mut signatures, &uses);
    for (extent, is_stale) in new.extents.iter().zip(&mut bodies).filter(|it| !*it.1) {
        new.visit_mentions(extent, |id| {
            *is_stale |= id.is_some_and(|id| match id.module == new.id {
                true => signatures[decl(id)],
                false => is_stale_import(id),
            });
        });
    }
    (signatures, bodies)
}

/// A variable can hide a global from `pol run`, so it matters whether there is one of its name.
fn mark_namesakes(new: &Module, translation: Translation, marks: &mut [bool]) {
    let mut sets = vec![&translation.revision.changed_names];
    for import in &new.imports {
        match translation.fates.get(import) {
            Some(Fate::Same) => {}
            Some(Fate::Revised(it)) => sets.push(&it.changed_names),
            None => return marks.fill(true),
        }
    }
    // The largest set is not copied, since each of many importers would have to.
    sets.order_by_key(|names| names.len());
    let Some(largest) = sets.pop().filter(|names| !names.is_empty()) else { return };
    let others = FxHashSet::from_iter(sets.into_iter().flatten().map(|name| &**name));
    let has_changed = |name: &str| largest.contains(name) || others.contains(name);
    for (extent, mark) in new.extents.iter().zip(marks).filter(|it| !*it.1) {
        new.visit_binders(extent, |binder| *mark |= has_changed(new.text(binder)));
    }
}

/// Marks all that can be reached from what is marked, along edges from the first to the second.
fn spread(marks: &mut [bool], edges: &[(usize, usize)]) {
    // The edges from one node are linked into a list, which takes no sorting.
    let mut last = vec![None; marks.len()];
    let link = |(at, &(from, _)): (usize, &(usize, usize))| last[from].replace(at);
    let previous = Vec::from_iter(edges.iter().enumerate().map(link));
    let mut pending = Vec::from_iter((0..marks.len()).filter(|&node| marks[node]));
    while let Some(node) = pending.pop() {
        for edge in std::iter::successors(last[node], |&edge| previous[edge]) {
            let (_, to) = edges[edge];
            if !std::mem::replace(&mut marks[to], true) {
                pending.push(to);
            }
        }
    }
}

/// Whether the globals of a new declaration are the successors of those of an old one, in order.
pub fn has_same_globals(translation: Translation, old: &Extent, new: &Extent) -> bool {
    let successors = old.globals.clone().map(|index| translation.revision.globals[index as usize]);
    successors.eq(new.globals.clone().map(Some))
}

fn has_same_signature(translation: Translation, new: &Module, extent: &Extent) -> bool {
    let old = translation.old.module(new.id);
    let first = new.globals_of(extent).first().and_then(|it| old.declared(new.text(it.name)));
    let Some(first) = first else { return false };
    let original = &old.extents[old.globals[first.index as usize].decl as usize];
    if old.text(original.signature) != new.text(extent.signature)
        || !has_same_globals(translation, original, extent)
    {
        return false;
    }
    let (mut before, mut after) = (Vec::new(), Vec::new());
    old.visit_mentions_in_signature(original, |id| {
        before.push(id.map(|id| translation.global(id)))
    });
    new.visit_mentions_in_signature(extent, |id| after.push(id.map(Some)));
    before == after
}
