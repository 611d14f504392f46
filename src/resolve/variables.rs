//! The binder of each variable in a declaration. Terms know only its level.

use super::{Extent, Global, Module, Role, TermId, TermKind, Visit};
use crate::source::Span;

#[derive(Default)]
pub struct Variables {
    pub binders: Vec<Span>,
    /// Each use, with its binder.
    pub uses: Vec<(TermId, Span)>,
}

impl Variables {
    pub fn of(module: &Module, extent: &Extent) -> Self {
        let (mut found, mut scope) = (Self::default(), Vec::new());
        let visit = &mut |visit| match visit {
            Visit::Enter(binder) => {
                scope.push(binder);
                found.binders.push(binder);
            }
            Visit::Leave => _ = scope.pop(),
            Visit::Term(id) => {
                if let TermKind::Var(level) = module.term(id).kind {
                    found.uses.extend(scope.get(level as usize).map(|&binder| (id, binder)));
                }
            }
        };
        module.walk_extent(extent, visit);
        found
    }
}

impl Module {
    /// Walks a declaration, or the main expression, with the scopes of all its variables.
    pub fn walk_extent(&self, extent: &Extent, visit: &mut dyn FnMut(Visit)) {
        for global in self.globals_of(extent) {
            walk_global(self, global, visit);
        }
        self.walk_under(&[], self.main.filter(|main| extent.terms.contains(&main.0)), visit);
    }
}

fn walk_global(module: &Module, global: &Global, visit: &mut dyn FnMut(Visit)) {
    for param in &global.params {
        module.walk_under(&[], Some(param.ty), visit);
        visit(Visit::Enter(param.binder));
    }
    let receiver = global.receiver.as_ref();
    module.walk_under(&[], receiver.map(|it| it.ty), visit);
    module.walk_under(receiver.map(|it| it.binder).as_slice(), global.result, visit);
    match &global.role {
        Role::Definition { cases, .. } => {
            for case in &cases.items {
                module.walk_under(&case.binders, case.body, visit);
            }
        }
        Role::Let { body, .. } => module.walk_under(&[], Some(*body), visit),
        _ => {}
    }
    for _ in &global.params {
        visit(Visit::Leave);
    }
}
