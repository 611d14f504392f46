//! Where each local stands in its declaration, in words that a name can be made of.

use rustc_hash::FxHashMap;

use crate::resolve::{Case, Extent, Local, Module, Notation, Role, TermKind};

/// A name is made of at most this many enclosing cases.
const MOST_CASES: usize = 3;

/// Where a local stands.
#[derive(Clone, Default)]
pub struct Place<'m> {
    /// The declaration, then the cases around it from the outside in.
    pub path: Vec<&'m str>,
    pub in_signature: bool,
    /// What tells it from its neighbours: the variable that it matches on, or a lambda's argument.
    pub detail: Option<&'m str>,
}

/// The place of each local of a declaration, by index.
pub fn places<'m>(module: &'m Module, extent: &Extent) -> FxHashMap<u32, Place<'m>> {
    let at =
        |path: &[&'m str], in_signature| Place { path: path.to_vec(), in_signature, detail: None };
    let within = |place: &Place<'m>, case: &Case| {
        let mut inner = place.clone();
        inner.path.extend((place.path.len() <= MOST_CASES).then(|| module.text(case.name)));
        Some((case.body?, inner))
    };
    let mut pending: Vec<_> = module
        .main
        .filter(|_| extent.globals.is_empty())
        .map(|main| (main, at(&["main"], false)))
        .into_iter()
        .collect();
    for global in extent.globals.clone().map(|index| &module.globals[index as usize]) {
        let path = [module.text(global.name)];
        let types = global
            .params
            .iter()
            .map(|param| param.ty)
            .chain(global.receiver.as_ref().map(|it| it.ty))
            .chain(global.result);
        pending.extend(types.map(|ty| (ty, at(&path, true))));
        match &global.role {
            Role::Definition { cases, .. } => pending
                .extend(cases.items.iter().filter_map(|case| within(&at(&path, false), case))),
            Role::Let { body, .. } => pending.push((*body, at(&path, false))),
            _ => {}
        }
    }
    let mut places = FxHashMap::default();
    while let Some((term, place)) = pending.pop() {
        let TermKind::Local { index, scrutinee } = module.term(term).kind else {
            pending.extend(module.parts(term).map(|part| (part, place.clone())));
            continue;
        };
        let local: &Local = &module.locals[index as usize];
        let detail = match scrutinee.map(|scrutinee| module.term(scrutinee)) {
            Some(term) if matches!(term.kind, TermKind::Var(_)) => Some(term.span),
            Some(term) => {
                if let TermKind::Call { name, .. } = term.kind {
                    Some(name)
                } else {
                    None
                }
            }
            None => local
                .cases
                .items
                .first()
                .and_then(|case| case.binders.last().copied())
                .filter(|_| local.notation != Notation::Braces),
        };
        places
            .insert(index, Place { detail: detail.map(|span| module.text(span)), ..place.clone() });
        pending.extend(
            scrutinee
                .into_iter()
                .chain(local.motive.map(|it| it.1))
                .map(|part| (part, place.clone())),
        );
        // A label says more than the way to it, and the name of an only case says nothing.
        let place = local.label.map_or(place, |label| at(&[module.text(label)], false));
        let bodies = local.cases.items.iter().filter(|case| case.body.is_some());
        match bodies.clone().count() {
            1 => pending.extend(bodies.filter_map(|case| Some((case.body?, place.clone())))),
            _ => pending.extend(bodies.filter_map(|case| within(&place, case))),
        }
    }
    places
}
