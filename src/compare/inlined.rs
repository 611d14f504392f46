//! Comparing a call with the match or comatch that has been put in its place. Arguments that have
//! to be evaluated are bound by `let`s around it, and an annotation may give its type.

use super::comparer::Comparer;
use super::shape::{Call, Expr, Form, Local, Shape};
use super::substitution::can_substitute;

impl<'a> Comparer<'a> {
    pub fn is_substituted(&self, call: Call<'a>, param: usize) -> bool {
        match call.args[param] {
            argument if matches!(argument.shape(self.arena), Shape::Symbol(_)) => true,
            Expr::Written(side, module, term, _) => {
                can_substitute(self.program(side), module, (call.head, param), term)
            }
            _ => false,
        }
    }

    /// `None` unless `wrapped` has a `let` for each argument that needs one, in their order, and
    /// then a local that can stand for the call.
    pub fn same_as_wrapped(&mut self, mut wrapped: Expr<'a>, call: Call<'a>) -> Option<bool> {
        if self.pairing.partner(call.side, call.head).is_some() {
            return None;
        }
        let (args, mut bound) = (self.arena.alloc_slice_copy(call.args), Vec::new());
        for (at, argument) in args.iter_mut().enumerate() {
            if !self.is_substituted(call, at) {
                let Shape::Other { form: Form::Let, parts: &[.., value, body], .. } =
                    wrapped.shape(self.arena)
                else {
                    return None;
                };
                let symbol = self.symbols(1);
                bound.push([value, std::mem::replace(argument, symbol[0])]);
                wrapped = body.under(self.arena, symbol);
            }
        }
        let Shape::Local(local) = self.unannotated(wrapped).shape(self.arena) else { return None };
        let call = Call { args, ..call };
        let ty = self.lifted_type(local, call)?;
        let differing = bound.into_iter().filter(|&[one, other]| !self.same(one, other)).count();
        Some(self.same_as_lifted(local, call, ty) && differing == 0)
    }

    /// A receiver is checked and a scrutinee is inferred, so only the latter may need a type.
    pub fn same_receivers(&mut self, local: Local<'a>, call: Call<'a>) -> bool {
        let is_annotated = |it: Expr<'a>| {
            matches!(it.shape(self.arena), Shape::Other { form: Form::Annotated, .. })
        };
        let scrutinee = match call.receiver.is_some_and(is_annotated) {
            true => local.scrutinee,
            false => local.scrutinee.map(|it| self.unannotated(it)),
        };
        self.same_if_any(scrutinee, call.receiver)
    }

    fn unannotated(&self, term: Expr<'a>) -> Expr<'a> {
        match term.shape(self.arena) {
            Shape::Other { form: Form::Annotated, parts: &[value, _], .. } => value,
            _ => term,
        }
    }
}
