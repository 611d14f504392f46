//! Copying a signature, whose receiver comes before the parameters that it sees.

use super::Copier;
use crate::check::Place;
use crate::resolve::{Global, Param, Term, TermKind, Variable};
use crate::syntax::{self, items};

impl Copier<'_, '_> {
    /// Copies a signature from the cursor to `end`, and leaves its parameters in scope.
    pub fn signature(
        &mut self,
        written: &syntax::Signature,
        global: &Global,
        params: &[Variable],
        end: u32,
    ) {
        let mut receiver = Vec::new();
        if let Some(it) = &global.receiver {
            receiver.push(self.binder(it.binder));
            if self.cursor < written.name.start {
                self.under(params, Some(it.ty));
            }
        }
        let mut next = 0;
        for group in items(&written.params) {
            let range = next..next + group.binders.len();
            next = range.end;
            self.group(group, &global.params[range.clone()], &params[range]);
        }
        if written.result.as_ref().is_some_and(|result| result.span.end <= end) {
            self.under(&receiver, global.result);
        }
        self.copy_to(end);
    }

    /// `a b: T`
    fn group(&mut self, written: &syntax::Param, params: &[Param], variables: &[Variable]) {
        let (Some(first), Some((last, others))) = (params.first(), variables.split_last()) else {
            return;
        };
        let is_shared = params.iter().all(|param| param.ty == first.ty);
        let mut differs = false;
        if !is_shared {
            self.module.walk(first.ty, &mut |term| differs |= self.is_replaced(term));
        }
        if differs {
            return self.split_group(written, params, variables);
        }
        params
            .iter()
            .zip(variables)
            .for_each(|(param, &variable)| self.write_binder(param.binder, variable));
        self.enter(if is_shared { others } else { &[] });
        self.term(first.ty, Place::Anywhere);
        self.enter(if is_shared { std::slice::from_ref(last) } else { variables });
    }

    fn is_replaced(&self, term: &Term) -> bool {
        match term.kind {
            TermKind::Local { index, .. } => self.lifted_name(index).is_some(),
            TermKind::Hole(_) => self.spells_out,
            _ => false,
        }
    }

    /// `a: T, b: T`, where each `T` has matches, comatches or holes of its own.
    fn split_group(&mut self, written: &syntax::Param, params: &[Param], variables: &[Variable]) {
        self.copy_to(params[0].binder.start);
        for (at, (param, &variable)) in params.iter().zip(variables).enumerate() {
            self.draft.text(if at == 0 {
                ""
            } else if written.implicit {
                ", implicit "
            } else {
                ", "
            });
            self.draft.binder(variable);
            self.draft.text(": ");
            self.cursor = written.ty.span.start;
            self.term(param.ty, Place::Anywhere);
            self.copy_to(written.ty.span.end);
            self.enter(&[variable]);
        }
    }
}
