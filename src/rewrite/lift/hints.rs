//! Where each local stands in its declaration, in words that a name can be made of.

use rustc_hash::FxHashMap;

use crate::resolve::{Cases, Extent, Local, Module, Role, TermId, TermKind};
use crate::source::Span;

/// A name is made of at most this many enclosing cases.
const MOST_CASES: usize = 3;

#[derive(Clone, Default)]
pub struct NameHint<'m> {
    /// The declaration or label, then the cases around the local from the outside in.
    pub path: Vec<&'m str>,
    pub in_signature: bool,
    /// The variable that it is bound to, or for a comatch the call that it is passed to.
    pub purpose: Option<&'m str>,
    /// What tells it from its neighbours: what it matches on, or the argument of its only case.
    pub detail: Option<&'m str>,
    /// Whether the purpose is the name of a call, which says less than that of a variable.
    pub is_argument: bool,
}

impl<'m> NameHint<'m> {
    fn at(name: &'m str) -> Self {
        Self { path: vec![name], ..Self::default() }
    }

    /// The body of each case, with its hint. `names_them` adds the name of the case.
    fn bodies(&self, module: &'m Module, cases: &Cases, names_them: bool) -> Vec<(TermId, Self)> {
        let bodies = cases.items.iter().filter_map(|case| {
            let mut inner = Self { purpose: None, ..self.clone() };
            let has_room = names_them && self.path.len() <= MOST_CASES;
            inner.path.extend(has_room.then(|| module.text(case.name)));
            Some((case.body?, inner))
        });
        bodies.collect()
    }
}

/// The hint of each local of a declaration, by index.
pub fn hints<'m>(module: &'m Module, extent: &Extent) -> FxHashMap<u32, NameHint<'m>> {
    let mut pending = outermost_terms(module, extent);
    let mut hints = FxHashMap::default();
    let word =
        |span: Span| Some(module.text(span)).filter(|text| text.starts_with(char::is_alphabetic));
    while let Some((id, hint)) = pending.pop() {
        let is_argument = matches!(module.term(id).kind, TermKind::Call { .. });
        let with_purpose = |purpose| NameHint { purpose, is_argument, ..hint.clone() };
        match module.term(id).kind {
            TermKind::Local { index, scrutinee } => {
                let local = &module.locals[index as usize];
                hints.insert(
                    index,
                    NameHint {
                        detail: detail(module, local, scrutinee).and_then(word),
                        ..hint.clone()
                    },
                );
                let others = scrutinee.into_iter().chain(local.motive.map(|(_, ty)| ty));
                pending.extend(others.map(|part| (part, with_purpose(None))));
                // A label says more than the way to it, and the name of an only case says nothing.
                let outer = local.label.map_or(hint, |label| NameHint::at(module.text(label)));
                let bodies = local.cases.items.iter().filter(|case| case.body.is_some()).count();
                pending.extend(outer.bodies(module, &local.cases, bodies > 1));
            }
            TermKind::Call { name, .. } => {
                let is_comatch = |part| {
                    matches!(module.term(part).kind, TermKind::Local { scrutinee: None, .. })
                };
                pending.extend(
                    module
                        .parts(id)
                        .map(|part| (part, with_purpose(word(name).filter(|_| is_comatch(part))))),
                );
            }
            TermKind::Let { binder, value, .. } => {
                pending.extend(
                    module
                        .parts(id)
                        .map(|part| (part, with_purpose(word(binder).filter(|_| part == value)))),
                );
            }
            _ => pending.extend(module.parts(id).map(|part| (part, hint.clone()))),
        }
    }
    hints
}

fn outermost_terms<'m>(module: &'m Module, extent: &Extent) -> Vec<(TermId, NameHint<'m>)> {
    let main = module.main.filter(|_| extent.globals.is_empty());
    let mut terms: Vec<_> = main.map(|main| (main, NameHint::at("main"))).into_iter().collect();
    for global in extent.globals.clone().map(|index| &module.globals[index as usize]) {
        let hint = NameHint::at(module.text(global.name));
        let receiver = global.receiver.as_ref().map(|receiver| receiver.ty);
        let types = global.params.iter().map(|param| param.ty).chain(receiver).chain(global.result);
        terms.extend(types.map(|ty| (ty, NameHint { in_signature: true, ..hint.clone() })));
        match &global.role {
            Role::Definition { cases, .. } => {
                // These cases only make a definition of what is really a constant or a function.
                let is_idle = matches!(&cases.items[..], [only]
                    if ["Unit", "MkUnit", "ap"].contains(&module.text(only.name)));
                terms.extend(hint.bodies(module, cases, !is_idle));
            }
            Role::Let { body, .. } => terms.push((*body, hint)),
            _ => {}
        }
    }
    terms
}

fn detail(module: &Module, local: &Local, scrutinee: Option<TermId>) -> Option<Span> {
    match (scrutinee.map(|scrutinee| module.term(scrutinee)), &local.cases.items[..]) {
        (Some(term), _) => match term.kind {
            TermKind::Var(_) => Some(term.span),
            TermKind::Call { name, .. } => Some(name),
            _ => None,
        },
        (None, [only]) => only.binders.last().copied(),
        (None, _) => None,
    }
}
