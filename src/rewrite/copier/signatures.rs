//! Copying declarations and signatures, in which a receiver comes before the parameters that it sees.

use super::Copier;
use crate::print::{Precedence, Variable};
use crate::resolve::{Global, Param, Role, Term, TermKind};
use crate::source::Span;
use crate::syntax::{self, Form, items};

impl Copier<'_, '_> {
    /// Copies the declaration, or the main expression, that has this index.
    pub fn declaration(&mut self, at: usize) {
        let (module, extent) = (self.module, &self.module.extents[at]);
        self.cursor = extent.span.start;
        let form = module.parsed.decls.get(at).map(|decl| &decl.form);
        let members =
            if let Some(Form::Type { members, .. }) = form { &members.items[..] } else { &[] };
        let of_members = members.iter().map(|member| &member.signature);
        let signatures = form.and_then(Form::signature).into_iter().chain(of_members);
        for (signature, index) in signatures.zip(extent.globals.clone()) {
            let global = &module.globals[index as usize];
            let params = self.parameters(global);
            self.signature(signature, global, &params, signature.span.end);
            match &global.role {
                Role::Definition { cases, .. } => self.cases(cases),
                Role::Let { body, .. } => self.term(*body, Precedence::Anywhere),
                _ => {}
            }
            self.leave(params.len());
        }
        self.under(&[], module.main.filter(|_| form.is_none()));
        self.copy_to(extent.span.end);
    }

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
        self.term(first.ty, Precedence::Anywhere);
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
        let binders = Span::new(self.cursor, written.ty.span.start);
        for comment in self.module.parsed.tokens().within(binders).comments() {
            self.draft.text(self.module.text(comment.span));
            self.draft.text(self.module.source().line_ending());
        }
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
            (self.cursor, self.drops_comments) = (written.ty.span.start, at > 0);
            self.term(param.ty, Precedence::Anywhere);
            self.copy_to(written.ty.span.end);
            self.enter(&[variable]);
        }
        self.drops_comments = false;
    }
}
