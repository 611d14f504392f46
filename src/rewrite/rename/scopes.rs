//! What a new name would hide, and which variables would hide it.

use std::collections::BTreeSet;

use crate::program::Program;
use crate::resolve::{Extent, Module, Modules, TermId, TermKind, Visit};
use crate::rewrite::symbol::{Occurrence, Symbol};
use crate::source::Span;

/// The variables called `new` that have an occurrence of the symbol in their scope. That counts for
/// the name after a dot too, since the compiled program has one namespace for methods and variables.
pub fn hiding(
    program: &Program,
    symbol: Symbol,
    occurrences: &[Occurrence],
    new: &str,
) -> BTreeSet<Symbol> {
    let extent =
        |it: &Occurrence| Some((it.module, program.module(it.module).extent_at(it.span.start)?));
    let mut extents: Vec<_> = occurrences.iter().filter_map(extent).collect();
    extents.dedup();
    let mut found = BTreeSet::new();
    for (id, at) in extents {
        let module = program.module(id);
        if !module.text(module.extents[at].span).contains(new) {
            continue;
        }
        walk(module, &module.extents[at], new, &mut |scope, term| {
            let outermost = match (symbol, &module.term(term).kind) {
                (Symbol::Global(wanted), TermKind::Call { head, name, .. })
                    if *head == wanted && !name.is_empty() =>
                {
                    0
                }
                (Symbol::Label(_, label), TermKind::Local { index, .. })
                    if module.locals[*index as usize].label == Some(label) =>
                {
                    0
                }
                (Symbol::Variable(home, binder), &TermKind::Var(level))
                    if home == id && scope.binders.get(level as usize) == Some(&binder) =>
                {
                    level as usize
                }
                _ => return,
            };
            for &level in scope.namesakes.iter().filter(|&&level| level >= outermost) {
                found.insert(Symbol::Variable(id, scope.binders[level]));
            }
        });
    }
    found
}

/// A use of the name `new` that a variable would capture if it had that name.
pub fn captured(module: &Module, binder: Span, new: &str) -> Option<Span> {
    let mut found = None;
    let extent = &module.extents[module.extent_at(binder.start)?];
    walk(module, extent, new, &mut |scope, term| {
        let (span, outermost) = match module.term(term).kind {
            TermKind::Var(level) if scope.namesakes.binary_search(&(level as usize)).is_ok() => {
                (module.term(term).span, level as usize)
            }
            TermKind::Call { name, .. } if module.text(name) == new => (name, 0),
            TermKind::Local { index, .. } => match module.locals[index as usize].label {
                Some(label) if module.text(label) == new => (label, 0),
                _ => return,
            },
            _ => return,
        };
        if found.is_none() && scope.binders[outermost..].contains(&binder) {
            found = Some(span);
        }
    });
    found
}

/// The other binder called `new` in a variable's own list of parameters or pattern.
pub fn sibling(module: &Module, binder: Span, new: &str) -> Option<Span> {
    let extent = &module.extents[module.extent_at(binder.start)?];
    let globals = module.globals_of(extent);
    let signatures = globals.iter().map(|global| {
        let params = global.params.iter().map(|param| param.binder);
        Vec::from_iter(params.chain(global.receiver.as_ref().map(|it| it.binder)))
    });
    let locals = extent.locals.clone().map(|at| &module.locals[at as usize].cases);
    let cases = globals.iter().filter_map(|it| it.cases()).chain(locals).flat_map(|it| &it.items);
    let mut lists = signatures.chain(cases.map(|case| case.binders.to_vec()));
    lists.find(|list| list.contains(&binder))?.into_iter().find(|&it| module.text(it) == new)
}

#[derive(Default)]
struct Scope {
    /// By level.
    binders: Vec<Span>,
    /// The levels of those that have the new name.
    namesakes: Vec<usize>,
}

fn walk(module: &Module, extent: &Extent, new: &str, visit: &mut dyn FnMut(&Scope, TermId)) {
    let mut scope = Scope::default();
    module.walk_extent(extent, &mut |event| match event {
        Visit::Enter(binder) => {
            scope.namesakes.extend((module.text(binder) == new).then_some(scope.binders.len()));
            scope.binders.push(binder);
        }
        Visit::Leave => {
            scope.binders.pop();
            scope.namesakes.pop_if(|level| *level == scope.binders.len());
        }
        Visit::Term(term) => visit(&scope, term),
    });
}
