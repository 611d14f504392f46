//! Finding the renamings whose old name is in use again, which a comparison by names cannot see.

use rustc_hash::FxHashMap;

use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, TermKind};

/// The new names of the base's globals that a side has under another name, word for word and with
/// all their uses, while something else has the old name.
pub fn renamed_and_replaced(base: &Program, side: &Program) -> Vec<(GlobalId, String)> {
    let mut candidates = Vec::new();
    for old in base.modules() {
        let new = side.at(&old.source().path).filter(|new| new.source().text != old.source().text);
        let Some(new) = new else { continue };
        let is_changed = |(id, words): &(GlobalId, Vec<&str>), own: &Module, other: &Module| {
            let namesake = other.declared(own.text(own.globals[id.index as usize].name));
            namesake.map(|namesake| words_of(other, namesake).as_ref() != Some(words))
        };
        let declarations = |module| {
            Module::global_ids(module).filter_map(move |id| Some((id, words_of(module, id)?)))
        };
        let arrivals = declarations(new).filter(|it| is_changed(it, new, old) != Some(false));
        let arrivals: FxHashMap<Vec<&str>, GlobalId> =
            arrivals.map(|(id, words)| (words, id)).collect();
        let replaced = declarations(old).filter(|it| is_changed(it, old, new) == Some(true));
        candidates.extend(replaced.filter_map(|(id, words)| Some((id, *arrivals.get(&words)?))));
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

fn is_swap(base: &Program, side: &Program, old: GlobalId, new: GlobalId) -> bool {
    base.module(old.module).declared(side.name(new)).is_some()
}

/// The tokens of a global's own declaration, without the names of the module's `let`s and
/// definitions, which may be the renamed ones.
fn words_of(module: &Module, id: GlobalId) -> Option<Vec<&str>> {
    let extent = &module.extents[module.globals[id.index as usize].decl as usize];
    let tokens = module.parsed.tokens().within(extent.span);
    let is_declaration = |word: &str| {
        module.declared(word).is_some_and(|it| {
            module.written_member(it).is_none()
                && module.globals[it.index as usize].result.is_some()
        })
    };
    let words = tokens
        .code()
        .map(|token| tokens.spelling(token))
        .map(|word| if is_declaration(word) { "" } else { word });
    (extent.globals.start == id.index).then(|| words.collect())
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
