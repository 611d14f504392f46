//! The typing rules of terms.

use super::checker::Checker;
use super::value::{Env, Node, Refinement, Value};
use crate::resolve::{Args, GlobalId, HoleKind, LocalId, Modules, Role, TermId, TermKind};
use crate::source::{Code, Span, deep};

#[derive(Clone, Copy)]
pub struct Typed<'a> {
    /// Unknown unless it was wanted: most terms are never evaluated.
    pub value: Value<'a>,
    pub ty: Value<'a>,
}

impl Typed<'_> {
    const UNKNOWN: Self = Self { value: &Node::Unknown, ty: &Node::Unknown };
}

impl<'a> Checker<'a, '_> {
    /// Gives the term's value if that is `wanted`. Building it from the values of the parts keeps
    /// nested calls linear.
    pub fn check(&mut self, term: TermId, expected: Value<'a>, wanted: bool) -> Value<'a> {
        self.term(term, Some(expected), wanted).value
    }

    pub fn infer(&mut self, term: TermId, wanted: bool) -> Typed<'a> {
        self.term(term, None, wanted)
    }

    pub fn check_type(&mut self, term: TermId) -> Value<'a> {
        self.check(term, &Node::Type, true)
    }

    fn term(&mut self, id: TermId, expected: Option<Value<'a>>, wanted: bool) -> Typed<'a> {
        let typed = deep(|| self.term_level(id, expected, wanted));
        if self.probe.is_some() {
            self.probe_term(id, expected, typed.ty);
        }
        typed
    }

    fn term_level(&mut self, id: TermId, expected: Option<Value<'a>>, wanted: bool) -> Typed<'a> {
        let term = self.module.term(id);
        self.machine.place = term.span;
        let inferred = match term.kind {
            TermKind::Type => Typed { value: &Node::Type, ty: &Node::Type },
            TermKind::Var(level) => {
                let ty = self.compat_variable(term.span, level, expected);
                Typed { value: self.env.get(level), ty }
            }
            TermKind::Literal { ty, .. } => {
                Typed { value: self.value_if(wanted, id), ty: self.machine.call(ty, None, &[]) }
            }
            TermKind::Call { head, receiver, args, .. } => {
                self.call(term.span, head, receiver, args, wanted)
            }
            TermKind::Annotated { value, ty } => {
                let ty = self.check_type(ty);
                let value = self.check(value, ty, wanted);
                Typed { value: self.machine.compat_wrap(self.module, id, &self.env, value), ty }
            }
            TermKind::Local { index, scrutinee } => {
                let local = LocalId { module: self.module.id, index };
                let Some(ty) = expected else { return self.cannot_infer(id) };
                return Typed { value: self.local(local, scrutinee, ty, wanted), ty };
            }
            TermKind::Hole(index) => {
                let ty = match expected {
                    Some(ty) => ty,
                    None if self.machine.is_paper() => self.eval(id),
                    None => return self.cannot_infer(id),
                };
                let hole = &self.module.holes[index as usize];
                if matches!(hole.kind, HoleKind::Open) {
                    self.note_open_hole(term.span, ty);
                }
                self.compat_hole(index, ty);
                return Typed { value: self.value_if(wanted, id), ty };
            }
            TermKind::Let { .. } | TermKind::Bind { .. } | TermKind::Do { .. } => {
                let ty = self.scoped(|this| this.block(id, expected));
                return Typed { value: self.value_if(wanted, id), ty };
            }
            TermKind::Invalid => {
                self.machine.met_unknown = true;
                for &part in self.module.invalid_call_parts.get(&id).into_iter().flatten() {
                    self.check(part, &Node::Unknown, false);
                }
                return Typed::UNKNOWN;
            }
        };
        match expected {
            Some(expected) if !self.expect(term.span, inferred.ty, expected) => {
                Typed { ty: inferred.ty, ..Typed::UNKNOWN }
            }
            _ => inferred,
        }
    }

    fn value_if(&mut self, wanted: bool, term: TermId) -> Value<'a> {
        if wanted { self.eval(term) } else { &Node::Unknown }
    }

    /// Reports a mismatch, unless the two types are equal.
    pub fn expect(&mut self, span: Span, found: Value<'a>, expected: Value<'a>) -> bool {
        if self.probe.is_some() {
            return true;
        }
        self.machine.place = span;
        let compare = |this: &mut Self| this.machine.equal(found, expected);
        let verdict = self.compat_conversion(span, [found, expected], compare);
        let Err(difference) = verdict else { return true };
        self.report_mismatch(span, found, expected, difference);
        false
    }

    fn call(
        &mut self,
        span: Span,
        head: GlobalId,
        receiver: Option<TermId>,
        args: Args,
        wanted: bool,
    ) -> Typed<'a> {
        let (home, global) = (self.machine.module(head.module), self.machine.global(head));
        let slots = self.machine.slots(global.params.len() + usize::from(receiver.is_some()));
        let arguments = self.module.args(args).iter().zip(&global.params);
        let arguments = arguments.map(|(&arg, param)| (arg, param.ty, param.needed_by_types));
        let receivers = receiver
            .zip(global.receiver.as_ref())
            .map(|(term, it)| (term, it.ty, it.needed_by_types));
        for (at, (term, ty, needed)) in arguments.chain(receivers).enumerate() {
            self.machine.place = span;
            let ty = self.machine.eval(home, ty, &Env::of(&slots[..at]));
            slots[at].set(self.check(term, ty, wanted || needed));
        }
        self.machine.place = span;
        let ty = self.compat_call(span, head, |this| match global.result {
            Some(result) => this.machine.eval(home, result, &Env::of(slots)),
            None => &Node::Type,
        });
        let (args, receiver) = slots.split_at(global.params.len());
        let receiver = receiver.first().map(|receiver| receiver.get());
        Typed {
            value: if wanted { self.machine.call(head, receiver, args) } else { &Node::Unknown },
            ty,
        }
    }

    /// The type of a `let`, a `do` block or the rest of one.
    fn block(&mut self, id: TermId, expected: Option<Value<'a>>) -> Value<'a> {
        match self.module.term(id).kind {
            TermKind::Let { binder, ty, value, body } => {
                let annotation = ty.map(|ty| self.check_type(ty));
                let (bound, outside) = (self.term(value, annotation, false), self.env);
                let var = self.bind(binder, annotation.unwrap_or(bound.ty));
                self.compat_let(binder);
                self.let_bound.extend(var.as_var());
                let ty = self.body(id, body, expected);
                // The variable is opaque in the body, but an inferred type outlives it.
                if let (Node::Var(var), None) = (var, expected)
                    && self.machine.may_mention(var, ty)
                {
                    let value = self.machine.eval(self.module, value, &outside);
                    var.refinement.set(Some(Refinement { value, assumed: false }));
                }
                ty
            }
            TermKind::Bind { binder, value, body } => {
                let action = self.infer(value, false).ty;
                let result = self.result_of_action(value, action, "a statement");
                self.bind(binder, result);
                self.compat_let(binder);
                self.body(id, body, expected)
            }
            TermKind::Do { body } => {
                let ty = self.body(id, body, expected);
                self.result_of_action(id, ty, "a `do` block");
                ty
            }
            _ => &Node::Unknown,
        }
    }

    fn body(&mut self, block: TermId, body: TermId, expected: Option<Value<'a>>) -> Value<'a> {
        let found = self.term(body, expected, false).ty;
        self.compat_block(block, body, found, expected);
        expected.unwrap_or(found)
    }

    /// The `T` of `IO(T)`.
    fn result_of_action(&mut self, term: TermId, ty: Value<'a>, what: &str) -> Value<'a> {
        match *self.machine.force(ty) {
            Node::Call { head, args: [result] }
                if matches!(self.machine.global(head).role, Role::Extern)
                    && self.machine.world.name(head) == "IO" =>
            {
                self.compat_head(self.module.term(term).span, ty);
                return result.get();
            }
            Node::Unknown => self.machine.met_unknown = true,
            _ => {
                let [shown] = self.show([ty]);
                let message = format!("the type of {what} must be `IO` of something");
                let error = self.error(
                    Code::TypeMismatch,
                    self.module.term(term).span,
                    message,
                    format!("this has the type `{shown}`"),
                );
                let error = self.explain_blocker(error, ty);
                self.report(error);
            }
        }
        &Node::Unknown
    }

    fn cannot_infer(&mut self, id: TermId) -> Typed<'a> {
        let term = self.module.term(id);
        let what = match term.kind {
            TermKind::Local { scrutinee: Some(_), .. } => "match",
            TermKind::Local { .. } => "comatch",
            _ => "hole",
        };
        let error = self.error(
            Code::CannotInfer,
            term.span,
            format!("the type of this {what} cannot be inferred"),
            "",
        );
        self.report(error.help("give it a type, as in `(… : T)`"));
        Typed::UNKNOWN
    }
}
