//! Walks over the terms of a module.

use super::module::part;
use super::{Case, Extent, GlobalId, Module, Term, TermId, TermKind};
use crate::source::{Span, deep};

/// What [`Module::walk_under`] meets.
#[derive(Clone, Copy)]
pub enum Visit {
    /// The scope of a variable starts. Its binder is empty if it was not written.
    Enter(Span),
    /// The innermost scope ends.
    Leave,
    /// A term, before its parts.
    Term(TermId),
}

impl Module {
    /// Visits a term and all terms within it, outer ones first.
    pub fn walk(&self, root: TermId, visit: &mut dyn FnMut(&Term)) {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            visit(self.term(id));
            pending.extend(self.parts(id));
        }
    }

    /// Walks a body, if there is one, in the scope of some binders. Parts come from left to right.
    pub fn walk_under(&self, binders: &[Span], body: Option<TermId>, visit: &mut dyn FnMut(Visit)) {
        for &binder in binders {
            visit(Visit::Enter(binder));
        }
        if let Some(id) = body {
            visit(Visit::Term(id));
            deep(|| self.walk_parts(id, visit));
        }
        for _ in binders {
            visit(Visit::Leave);
        }
    }

    fn walk_parts(&self, id: TermId, visit: &mut dyn FnMut(Visit)) {
        let mut under = |binders: &[Span], body| self.walk_under(binders, body, visit);
        match self.term(id).kind {
            TermKind::Call { receiver, args, .. } => {
                under(&[], receiver);
                for &arg in self.args(args) {
                    under(&[], Some(arg));
                }
            }
            TermKind::Local { index, scrutinee } => {
                let local = &self.locals[index as usize];
                under(&[], scrutinee);
                if let Some((binder, ty)) = local.motive {
                    under(&[binder], Some(ty));
                }
                for case in &local.cases.items {
                    under(&case.binders, case.body);
                }
            }
            TermKind::Let { binder, ty, value, body } => {
                under(&[], ty);
                under(&[], Some(value));
                under(&[binder], Some(body));
            }
            TermKind::Bind { binder, value, body } => {
                under(&[], Some(value));
                under(&[binder], Some(body));
            }
            TermKind::Do { body } => under(&[], Some(body)),
            TermKind::Annotated { value, ty } => {
                under(&[], Some(value));
                under(&[], Some(ty));
            }
            TermKind::Invalid => {
                for &part in self.invalid_call_parts.get(&id).into_iter().flatten() {
                    under(&[], Some(part));
                }
            }
            TermKind::Var(_) | TermKind::Type | TermKind::Literal { .. } | TermKind::Hole(_) => {}
        }
    }

    /// Visits the global that each call, literal and pattern of a declaration names, or `None` where
    /// that is in error.
    pub(super) fn visit_mentions(&self, extent: &Extent, mut visit: impl FnMut(Option<GlobalId>)) {
        self.visit_mentions_in(self.terms_of(extent), &mut visit);
        let cases = self.globals_of(extent).iter().filter_map(|global| global.cases());
        cases.flat_map(|cases| &cases.items).for_each(|case| visit(case.member));
    }

    pub(super) fn visit_mentions_in_signature(
        &self,
        extent: &Extent,
        mut visit: impl FnMut(Option<GlobalId>),
    ) {
        let terms = extent.terms.start..extent.end_of_signature.0;
        self.visit_mentions_in(part(&self.terms, &terms), &mut visit);
    }

    fn visit_mentions_in(&self, terms: &[Term], visit: &mut impl FnMut(Option<GlobalId>)) {
        for term in terms {
            match term.kind {
                TermKind::Call { head: id, .. } | TermKind::Literal { ty: id, .. } => {
                    visit(Some(id))
                }
                TermKind::Local { index, .. } => {
                    let cases = &self.locals[index as usize].cases.items;
                    cases.iter().for_each(|case| visit(case.member));
                }
                TermKind::Invalid => visit(None),
                _ => {}
            }
        }
    }

    /// Visits the binders of a declaration, in no useful order.
    pub(super) fn visit_binders(&self, extent: &Extent, mut visit: impl FnMut(Span)) {
        let (globals, locals) = (self.globals_of(extent), self.locals_of(extent));
        for global in globals {
            let receiver = global.receiver.as_ref().map(|receiver| receiver.binder);
            global.params.iter().map(|param| param.binder).chain(receiver).for_each(&mut visit);
        }
        locals.iter().filter_map(|local| local.motive).for_each(|(binder, _)| visit(binder));
        let lists =
            globals.iter().filter_map(|it| it.cases()).chain(locals.iter().map(|it| &it.cases));
        lists
            .flat_map(|cases| &cases.items)
            .flat_map(|case| &case.binders)
            .for_each(|&it| visit(it));
        for term in self.terms_of(extent) {
            if let TermKind::Let { binder, .. } | TermKind::Bind { binder, .. } = term.kind {
                visit(binder);
            }
        }
    }

    /// The terms directly within a term, in no useful order.
    pub fn parts(&self, id: TermId) -> impl Iterator<Item = TermId> {
        let (mut listed, mut cases): (&[TermId], &[Case]) = (&[], &[]);
        let single = match self.term(id).kind {
            TermKind::Call { receiver, args, .. } => {
                listed = self.args(args);
                [receiver, None, None]
            }
            TermKind::Local { index, scrutinee } => {
                let local = &self.locals[index as usize];
                cases = &local.cases.items;
                [scrutinee, local.motive.map(|(_, ty)| ty), None]
            }
            TermKind::Let { ty, value, body, .. } => [ty, Some(value), Some(body)],
            TermKind::Do { body } => [Some(body), None, None],
            TermKind::Bind { value, body: other, .. }
            | TermKind::Annotated { value, ty: other } => [Some(value), Some(other), None],
            _ => [None; 3],
        };
        single
            .into_iter()
            .flatten()
            .chain(listed.iter().copied())
            .chain(cases.iter().filter_map(|case| case.body))
    }
}
