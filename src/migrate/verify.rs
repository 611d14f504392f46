//! Whether the migrated file is the program that it was. A captured variable is often well typed,
//! so checking the result is not enough.
//!
//! Declarations keep their order and variables their levels, so no name needs to be looked at.

use super::{Checked, translate};
use crate::check::Normal;
use crate::resolve::{Cases, Global, Module, Role, TermId, TermKind};
use crate::source::{Code, Diagnostic, Span, deep};
use crate::syntax::lex;

pub fn same_program(old: &Checked, new: &Checked) -> Result<(), Diagnostic> {
    let pair = Pair { old: old.module(), new: new.module() };
    let difference = (pair.changed_comment())
        .or_else(|| pair.changed_declaration())
        .or_else(|| pair.changed_main().or_else(|| changed_value(old, new)));
    difference.map_or(Ok(()), |span| {
        Err(Diagnostic::error(Code::Internal, "migrating would change this, so nothing was done")
            .label(&old.source, span, "")
            .help("this is a bug in polar; please report it"))
    })
}

struct Pair<'a> {
    old: &'a Module,
    new: &'a Module,
}

impl Pair<'_> {
    fn changed_comment(&self) -> Option<Span> {
        let [old, mut new] = [self.old, self.new].map(|module| {
            let tokens = lex(&module.source().text, module.dialect()).into_iter();
            tokens.filter(|token| token.is_comment()).map(|token| token.span)
        });
        for span in old {
            let expected = translate::comment(self.old.text(span));
            if new.next().map(|it| self.new.text(it).trim_end()) != Some(expected.trim_end()) {
                return Some(span);
            }
        }
        new.next().map(|_| Span::default())
    }

    fn changed_declaration(&self) -> Option<Span> {
        if self.new.globals.len() != self.old.globals.len() + usize::from(self.old.main.is_some()) {
            return Some(Span::default());
        }
        let mut pairs = self.old.globals.iter().zip(&self.new.globals);
        pairs.find(|(old, new)| !self.globals(old, new)).map(|(old, _)| old.name)
    }

    fn changed_main(&self) -> Option<Span> {
        let main = self.old.main?;
        let is_same = main_of(self.new).is_some_and(|body| self.terms(main, body));
        (!is_same).then(|| self.old.term(main).span)
    }

    fn globals(&self, old: &Global, new: &Global) -> bool {
        let receiver = |global: &Global| global.receiver.as_ref().map(|receiver| receiver.ty);
        old.role.noun() == new.role.noun()
            && all(&old.params, &new.params, |old, new| self.terms(old.ty, new.ty))
            && self.optional(receiver(old), receiver(new))
            && self.optional(old.result, new.result)
            && old.cases().zip(new.cases()).is_none_or(|(old, new)| self.cases(old, new))
    }

    fn cases(&self, old: &Cases, new: &Cases) -> bool {
        let Some((kept, added)) = new.items.split_at_checked(old.items.len()) else { return false };
        added.iter().all(|case| old.rest_absurd.is_some() && case.body.is_none())
            && all(&old.items, kept, |old, new| {
                old.member.map(|id| id.index) == new.member.map(|id| id.index)
                    && self.optional(old.body, new.body)
            })
    }

    fn optional(&self, old: Option<TermId>, new: Option<TermId>) -> bool {
        all(old.as_slice(), new.as_slice(), |&old, &new| self.terms(old, new))
    }

    fn terms(&self, old: TermId, new: TermId) -> bool {
        use TermKind::{Annotated, Call, Hole, Local, Type, Var};
        deep(|| match (&self.old.term(old).kind, &self.new.term(new).kind) {
            (Type, Type) | (Hole(_), Hole(_)) => true,
            (Hole(_), Annotated { value, .. }) => self.terms(old, *value),
            (Var(old), Var(new)) => old == new,
            (Annotated { value, ty }, Annotated { value: new_value, ty: new_ty }) => {
                self.terms(*value, *new_value) && self.terms(*ty, *new_ty)
            }
            (
                Call { head, receiver, args, .. },
                Call { head: new_head, receiver: new_receiver, args: new_args, .. },
            ) => {
                head.index == new_head.index
                    && self.optional(*receiver, *new_receiver)
                    && all(self.old.args(*args), self.new.args(*new_args), |&old, &new| {
                        self.terms(old, new)
                    })
            }
            (Local { index, scrutinee }, Local { index: new_index, scrutinee: new_scrutinee }) => {
                let old = &self.old.locals[*index as usize];
                let new = &self.new.locals[*new_index as usize];
                self.optional(*scrutinee, *new_scrutinee)
                    && self.optional(old.motive.map(|(_, ty)| ty), new.motive.map(|(_, ty)| ty))
                    && self.cases(&old.cases, &new.cases)
            }
            _ => false,
        })
    }
}

pub fn main_of(migrated: &Module) -> Option<TermId> {
    match migrated.globals.last()?.role {
        Role::Let { body, .. } => Some(body),
        _ => None,
    }
}

/// Looks only at a main expression that ends in a value without comatches or holes.
fn changed_value(old: &Checked, new: &Checked) -> Option<Span> {
    let main = old.module().main?;
    let before = first_order_value(old, main)?;
    let after = main_of(new.module()).and_then(|body| first_order_value(new, body));
    (after != Some(before)).then(|| old.module().term(main).span)
}

/// The heads of the value from left to right. Their arities make that unambiguous.
fn first_order_value(checked: &Checked, term: TermId) -> Option<Vec<Option<u32>>> {
    let value = checked.program.world(checked.module().id).normal_form(term)?;
    let (mut heads, mut is_first_order) = (Vec::new(), true);
    value.walk(&mut |part| match part {
        Normal::Call { head, receiver: None, .. } => heads.push(Some(head.index)),
        Normal::Type => heads.push(None),
        _ => is_first_order = false,
    });
    is_first_order.then_some(heads)
}

fn all<T>(old: &[T], new: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    old.len() == new.len() && old.iter().zip(new).all(|(old, new)| same(old, new))
}
