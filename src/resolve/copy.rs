//! Copying a resolved declaration into the next version of its module.

use std::ops::Range;

use super::global::{Global, Receiver, Role};
use super::ids::GlobalId;
use super::module::{Extent, Module, NamedArg, part};
use super::revision::{Offsets, Translation};
use super::term::*;
use crate::source::Span;

/// Every global that the declaration mentions must have a successor.
pub struct Copier<'a> {
    pub old: &'a Module,
    pub translation: Translation<'a>,
    pub offsets: Offsets,
}

impl Copier<'_> {
    /// Appends the parts of `from` to `new`, in which its globals are declared at `at`.
    pub fn declaration(&self, from: &Extent, new: &mut Module, at: usize) {
        let old = self.old;
        let terms = old.terms_of(from).iter();
        new.terms
            .extend(terms.map(|it| Term { span: self.span(it.span), kind: self.kind(&it.kind) }));
        new.arguments.extend(part(&old.arguments, &from.arguments).iter().map(|&id| self.term(id)));
        new.locals.extend(old.locals_of(from).iter().map(|local| self.local(local)));
        new.holes.extend(part(&old.holes, &from.holes).iter().map(|hole| self.hole(hole)));
        new.named_args.extend(part(&old.named_args, &from.named_args).iter().map(|arg| NamedArg {
            span: self.span(arg.span),
            head: self.global(arg.head),
            param: arg.param,
        }));
        let extent = &mut new.extents[at];
        extent.end_of_signature = self.term(from.end_of_signature);
        for (global, index) in old.globals_of(from).iter().zip(extent.globals.clone()) {
            self.fill_in(global, &mut new.globals[index as usize]);
        }
    }

    fn fill_in(&self, old: &Global, new: &mut Global) {
        for (old, new) in old.params.iter().zip(&mut new.params) {
            (new.ty, new.needed_by_types) = (self.term(old.ty), old.needed_by_types);
        }
        new.receiver = old.receiver.as_ref().map(|it| Receiver {
            binder: if it.binder == Span::default() { it.binder } else { self.span(it.binder) },
            ty: self.term(it.ty),
            needed_by_types: it.needed_by_types,
        });
        new.result = old.result.map(|id| self.term(id));
        match (&old.role, &mut new.role) {
            (Role::Definition { cases: old, .. }, Role::Definition { cases, .. }) => {
                *cases = self.cases(old);
            }
            (Role::Let { body: old, .. }, Role::Let { body, .. }) => *body = self.term(*old),
            _ => {}
        }
    }

    fn span(&self, span: Span) -> Span {
        span.shifted(self.offsets.bytes)
    }

    fn term(&self, id: TermId) -> TermId {
        TermId(id.0.wrapping_add_signed(self.offsets.terms))
    }

    #[inline]
    fn global(&self, id: GlobalId) -> GlobalId {
        self.translation.global(id).expect("this was tested before copying began")
    }

    #[inline]
    fn kind(&self, kind: &TermKind) -> TermKind {
        let (term, Offsets { arguments, locals, holes, .. }) = (|id| self.term(id), self.offsets);
        match *kind {
            TermKind::Type => TermKind::Type,
            TermKind::Var(level) => TermKind::Var(level),
            TermKind::Literal { ref value, ty } => {
                TermKind::Literal { value: value.clone(), ty: self.global(ty) }
            }
            TermKind::Call { head, name, receiver, args } => TermKind::Call {
                head: self.global(head),
                name: self.span(name),
                receiver: receiver.map(term),
                args: Args { start: args.start.wrapping_add_signed(arguments), ..args },
            },
            TermKind::Local { index, scrutinee } => TermKind::Local {
                index: index.wrapping_add_signed(locals),
                scrutinee: scrutinee.map(term),
            },
            TermKind::Let { binder, ty, value, body } => TermKind::Let {
                binder: self.span(binder),
                ty: ty.map(term),
                value: term(value),
                body: term(body),
            },
            TermKind::Do { body } => TermKind::Do { body: term(body) },
            TermKind::Bind { binder, value, body } => {
                TermKind::Bind { binder: self.span(binder), value: term(value), body: term(body) }
            }
            TermKind::Annotated { value, ty } => {
                TermKind::Annotated { value: term(value), ty: term(ty) }
            }
            TermKind::Hole(index) => TermKind::Hole(index.wrapping_add_signed(holes)),
            TermKind::Invalid => TermKind::Invalid,
        }
    }

    fn cases(&self, cases: &Cases) -> Cases {
        let items = cases.items.iter().map(|case| Case {
            span: self.span(case.span),
            name: self.span(case.name),
            member: case.member.map(|id| self.global(id)),
            binders: case.binders.iter().map(|&binder| self.span(binder)).collect(),
            pattern_end: case.pattern_end.wrapping_add_signed(self.offsets.bytes),
            body: case.body.map(|id| self.term(id)),
        });
        Cases::new(
            self.span(cases.span),
            items.collect(),
            cases.rest_absurd.map(|it| self.span(it)),
        )
    }

    fn local(&self, local: &Local) -> Local {
        let Range { start, end } = local.holes;
        let hole = |index: u32| index.wrapping_add_signed(self.offsets.holes);
        Local {
            polarity: local.polarity,
            notation: local.notation,
            span: self.span(local.span),
            parenthesized: self.span(local.parenthesized),
            label: local.label.map(|label| self.span(label)),
            motive: local.motive.map(|(binder, ty)| (self.span(binder), self.term(ty))),
            cases: self.cases(&local.cases),
            depth: local.depth,
            free: local.free.clone(),
            holes: hole(start)..hole(end),
        }
    }

    fn hole(&self, hole: &Hole) -> Hole {
        let kind = match hole.kind {
            HoleKind::Implicit { head, param } => {
                HoleKind::Implicit { head: self.global(head), param }
            }
            kind @ (HoleKind::Open | HoleKind::Infer) => kind,
        };
        Hole { kind, span: self.span(hole.span), depth: hole.depth }
    }
}
