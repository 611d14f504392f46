//! Walks over the terms of a module.

use super::{Case, Module, Term, TermId, TermKind};

impl Module {
    /// Visits a term and all terms within it, outer ones first.
    pub fn walk(&self, root: TermId, visit: &mut dyn FnMut(&Term)) {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            visit(self.term(id));
            pending.extend(self.parts(id));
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
