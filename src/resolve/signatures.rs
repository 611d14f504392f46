//! Signatures: parameters, receivers and result types.

use rustc_hash::FxHashSet;

use super::resolver::{MAX_REPEATED_TERMS, Resolver};
use super::*;
use crate::source::{Code, Dialect, Span};
use crate::syntax::{self, Polarity};

impl<'p> Resolver<'p> {
    /// Leaves the parameters in scope, for the body.
    pub fn signature(&mut self, signature: &syntax::Signature, index: u32) {
        let holes_before = self.module.holes.len();
        self.self_parameter = Span::default();
        for group in syntax::items(&signature.params) {
            self.group(group, index);
        }

        let arity = self.depth();
        let role = &self.module.globals[index as usize].role;
        let (is_consumer, is_producer) = (role.is_consumer(), role.is_producer());
        let mut receiver = None;
        if is_consumer {
            let written = signature.receiver.as_deref();
            let ty = self.subject(written.map(|receiver| &receiver.ty), index);
            let binder = written.and_then(|receiver| receiver.binder).unwrap_or_default();
            self.bind(binder);
            receiver = Some((binder, ty));
        }
        let holes_before_result = self.module.holes.len();
        let result = match &signature.result {
            written if is_producer => Some(self.subject(written.as_ref(), index)),
            written => written.as_ref().map(|result| self.expr(result)),
        };

        // A hole may depend on any variable, except in the paper's dialect, which solves none.
        let holes = if self.parsed.dialect == Dialect::Paper { 0 } else { self.module.holes.len() };
        let needed = |level: usize, since: usize| holes > since || self.scope[level].uses > 0;
        let global = &mut self.module.globals[index as usize];
        for (level, param) in global.params.iter_mut().enumerate() {
            param.needed_by_types = needed(level, holes_before);
        }
        global.receiver = receiver.map(|(binder, ty)| Receiver {
            binder,
            ty,
            needed_by_types: needed(arity as usize, holes_before_result),
        });
        global.result = result;
        self.self_parameter = receiver.map(|(binder, _)| binder).unwrap_or_default();
        self.unbind_to(arity);
    }

    /// `a b: T`, which is short for `a: T, b: T`.
    fn group(&mut self, group: &syntax::Param, index: u32) {
        let first = self.module.terms.len();
        let mut ty = self.expr(&group.ty);
        let size = self.module.terms.len() - first;
        let copies = group.binders.len().saturating_sub(1);
        let mut is_shared = copies == 0 || self.can_share(group, first);
        if !is_shared && !self.may_repeat(group.ty.span, size.saturating_mul(copies)) {
            (ty, is_shared) = (self.push(group.ty.span, TermKind::Invalid), true);
        }
        for (at, &binder) in group.binders.iter().enumerate() {
            if at > 0 && !is_shared {
                ty = self.expr(&group.ty);
            }
            self.module.globals[index as usize].params[self.scope.len()].ty = ty;
            self.bind(binder);
        }
    }

    /// Whether `T` in `a b: T`, whose terms start at `first`, means the same once `a` is in scope.
    fn can_share(&self, group: &syntax::Param, first: usize) -> bool {
        let binders: FxHashSet<&str> = group.binders.iter().map(|&it| self.text(it)).collect();
        self.module.terms[first..].iter().all(|term| match term.kind {
            TermKind::Type | TermKind::Invalid | TermKind::Literal { .. } => true,
            TermKind::Var(level) => {
                self.scope.get(level as usize).is_some_and(|it| !binders.contains(it.name))
            }
            TermKind::Call { name, .. } => !binders.contains(self.text(name)),
            _ => false,
        })
    }

    fn may_repeat(&mut self, ty: Span, terms: usize) -> bool {
        let own = &mut self.expansion.repeated_terms;
        let before = self.repeated_terms.saturating_add(*own);
        *own = own.saturating_add(terms);
        let after = before.saturating_add(terms);
        if before <= MAX_REPEATED_TERMS && after > MAX_REPEATED_TERMS {
            let message = format!(
                "the shared types of this file repeat more than the limit of {MAX_REPEATED_TERMS} terms"
            );
            let error = self.error(Code::Limit, ty, message, "");
            self.report(error.note("this type is read once for each parameter that shares it"));
        }
        after <= MAX_REPEATED_TERMS
    }

    /// The type that a producer yields or a consumer receives.
    fn subject(&mut self, written: Option<&syntax::Expr>, index: u32) -> TermId {
        let global = &self.module.globals[index as usize];
        let (name, noun) = (global.name, global.role.noun());
        let (polarity, owner) = match global.role {
            Role::Member { polarity, of } => (polarity, Some(of)),
            Role::Definition { polarity, .. } => (polarity, None),
            _ => (Polarity::Data, None),
        };
        let part = if global.role.is_consumer() { "receiver" } else { "result type" };
        let Some(written) = written else {
            let Some(owner) = owner else { return self.push(name, TermKind::Invalid) };
            if self.global(owner).params.is_empty() {
                let call = TermKind::Call {
                    head: owner,
                    name: Span::at(name.start),
                    receiver: None,
                    args: Args { start: self.module.arguments.len() as u32, len: 0 },
                };
                return self.push(Span::at(name.start), call);
            }
            let ty = self.text(self.global(owner).name);
            let message = format!("the {noun} `{}` needs a {part}", self.text(name));
            let error = self.error(Code::Signature, name, message, "");
            self.report(error.note(format!("it can be left out only if `{ty}` has no parameters")));
            return self.push(name, TermKind::Invalid);
        };

        let term = match &written.kind {
            syntax::ExprKind::Call(call) if self.parsed.dialect == Dialect::Paper => {
                let kind = self.call(call, None, false);
                self.push(written.span, kind)
            }
            _ => self.expr(written),
        };
        let fits = match self.module.term(term).kind {
            TermKind::Invalid => true,
            TermKind::Call { head, .. } => match (owner, &self.global(head).role) {
                (Some(owner), _) => owner == head,
                (None, Role::Type { polarity: found, .. }) => *found == polarity,
                _ => false,
            },
            _ => false,
        };
        if fits {
            return term;
        }
        let wanted = match owner {
            Some(owner) => format!("`{}`", self.text(self.global(owner).name)),
            None => format!("a {} type", polarity.keyword()),
        };
        let message = format!("the {part} of the {noun} `{}` must be {wanted}", self.text(name));
        let mut error = self.error(Code::Signature, written.span, message, "");
        if let TermKind::Call { head, .. } = self.module.term(term).kind {
            error = self.with_declaration(error, head);
        }
        self.report(error);
        self.push(written.span, TermKind::Invalid)
    }
}
