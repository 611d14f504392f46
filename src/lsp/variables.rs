//! The binder of each variable in a declaration. Terms know only its level.

use crate::resolve::{Cases, Extent, Global, Module, Role, TermId, TermKind};
use crate::source::{Span, deep};

#[derive(Default)]
pub struct Variables {
    pub binders: Vec<Span>,
    /// Each use, with its binder.
    pub uses: Vec<(TermId, Span)>,
}

impl Variables {
    pub fn of(module: &Module, extent: &Extent) -> Self {
        let mut walk = Walk { module, scope: Vec::new(), found: Self::default() };
        extent.globals.clone().for_each(|index| walk.global(&module.globals[index as usize]));
        walk.terms(module.main.filter(|main| extent.terms.contains(&main.0)));
        walk.found
    }
}

struct Walk<'m> {
    module: &'m Module,
    scope: Vec<Span>,
    found: Variables,
}

impl Walk<'_> {
    fn global(&mut self, global: &Global) {
        for param in &global.params {
            self.term(param.ty);
            self.scope.push(param.binder);
            self.found.binders.push(param.binder);
        }
        self.terms(global.receiver.as_ref().map(|receiver| receiver.ty));
        let receiver = global.receiver.as_ref().map(|receiver| receiver.binder);
        self.under(receiver.as_slice(), global.result);
        match &global.role {
            Role::Definition { cases, .. } => self.cases(cases),
            Role::Let { body, .. } => self.term(*body),
            _ => {}
        }
        self.scope.clear();
    }

    fn cases(&mut self, cases: &Cases) {
        cases.items.iter().for_each(|case| self.under(&case.binders, case.body));
    }

    fn under(&mut self, binders: &[Span], body: Option<TermId>) {
        self.scope.extend(binders);
        self.found.binders.extend(binders);
        self.terms(body);
        self.scope.truncate(self.scope.len() - binders.len());
    }

    fn terms(&mut self, terms: impl IntoIterator<Item = TermId>) {
        terms.into_iter().for_each(|term| self.term(term));
    }

    fn term(&mut self, id: TermId) {
        let module = self.module;
        deep(|| match module.term(id).kind {
            TermKind::Var(level) => {
                self.found.uses.extend(self.scope.get(level as usize).map(|&binder| (id, binder)));
            }
            TermKind::Call { receiver, args, .. } => {
                self.terms(receiver);
                self.terms(module.args(args).iter().copied());
            }
            TermKind::Local { index, scrutinee } => {
                let local = &module.locals[index as usize];
                self.terms(scrutinee);
                if let Some((binder, ty)) = local.motive {
                    self.under(&[binder], Some(ty));
                }
                self.cases(&local.cases);
            }
            TermKind::Let { binder, ty, value, body } => {
                self.terms(ty.into_iter().chain([value]));
                self.under(&[binder], Some(body));
            }
            TermKind::Bind { binder, value, body } => {
                self.term(value);
                self.under(&[binder], Some(body));
            }
            TermKind::Do { body } => self.term(body),
            TermKind::Annotated { value, ty } => self.terms([value, ty]),
            TermKind::Type | TermKind::Literal { .. } | TermKind::Hole(_) | TermKind::Invalid => {}
        })
    }
}
