//! Comparing two terms, where a match or comatch of one side may be a call on the other.

use super::comparer::Comparer;
use super::shape::{Expr, Form, Hole, Shape};
use crate::check::Parameters;
use crate::source::{MAX_NESTING, deep};

impl<'a> Comparer<'a> {
    /// It goes on past a difference, so that the liftings further on are still found.
    pub fn same(&mut self, one: Expr<'a>, other: Expr<'a>) -> bool {
        // Inferred terms can lead back to themselves.
        if self.depth > 4 * MAX_NESTING {
            return false;
        }
        self.depth += 1;
        let same = deep(|| self.same_shapes(one, other));
        self.depth -= 1;
        same
    }

    pub fn same_if_any(&mut self, one: Option<Expr<'a>>, other: Option<Expr<'a>>) -> bool {
        match (one, other) {
            (Some(one), Some(other)) => self.same(one, other),
            _ => one.is_none() && other.is_none(),
        }
    }

    fn same_lists(&mut self, one: &[Expr<'a>], other: &[Expr<'a>]) -> bool {
        let differing =
            one.iter().zip(other).filter(|(one, other)| !self.same(**one, **other)).count();
        differing == 0 && one.len() == other.len()
    }

    fn same_shapes(&mut self, one: Expr<'a>, other: Expr<'a>) -> bool {
        match (one.shape(self.arena), other.shape(self.arena)) {
            (Shape::Symbol(one), Shape::Symbol(other)) if one == other => true,
            (Shape::Type, Shape::Type)
            | (Shape::Missing, Shape::Missing)
            | (Shape::Unsolved, Shape::Unsolved) => true,
            (Shape::Hole(one), Shape::Hole(other)) => self.same_holes(one, other),
            (Shape::Hole(hole), shape) if let Some(inner) = self.annotated_hole(shape) => {
                self.same_holes(hole, inner)
            }
            (shape, Shape::Hole(hole)) if let Some(inner) = self.annotated_hole(shape) => {
                self.same_holes(inner, hole)
            }
            (Shape::Hole(hole), _) => {
                !hole.is_open && self.filling(hole, false).is_some_and(|it| self.same(it, other))
            }
            (_, Shape::Hole(hole)) => {
                !hole.is_open && self.filling(hole, false).is_some_and(|it| self.same(one, it))
            }
            (Shape::Symbol(symbol), _) if let Some(value) = self.refinement(symbol) => {
                self.same(value, other)
            }
            (_, Shape::Symbol(symbol)) if let Some(value) = self.refinement(symbol) => {
                self.same(one, value)
            }
            (Shape::Literal(one, ty), Shape::Literal(other, other_ty)) => {
                one == other
                    && ty.zip(other_ty).is_none_or(|((side, ty), (to, other))| {
                        self.pairing.on(to, side, ty) == Some(other)
                    })
            }
            (Shape::Call(one), Shape::Call(other))
                if self.pairing.on(other.side, one.side, one.head) == Some(other.head) =>
            {
                self.same_if_any(one.receiver, other.receiver)
                    & self.same_lists(one.args, other.args)
            }
            (Shape::Local(one), Shape::Local(other)) => self.same_locals(one, other),
            (Shape::Local(local), Shape::Call(call)) | (Shape::Call(call), Shape::Local(local))
                if let Some(ty) = self.lifted_type(local, call) =>
            {
                self.same_as_lifted(local, call, ty)
            }
            (
                Shape::Other { form, parts: [first @ .., last], binds },
                Shape::Other { form: other, parts: [others @ .., other_last], .. },
            ) if form == other => {
                let bound = self.symbols(usize::from(binds));
                self.same_lists(first, others)
                    & self.same(last.under(self.arena, bound), other_last.under(self.arena, bound))
            }
            (Shape::Other { .. }, Shape::Call(call))
                if let Some(same) = self.same_as_wrapped(one, call) =>
            {
                same
            }
            (Shape::Call(call), Shape::Other { .. })
                if let Some(same) = self.same_as_wrapped(other, call) =>
            {
                same
            }
            _ => {
                self.salvage(one, other);
                false
            }
        }
    }

    /// The hole of `(? : Type)`, which is how to write one where a type has to be inferred.
    fn annotated_hole(&self, shape: Shape<'a>) -> Option<Hole<'a>> {
        let Shape::Other { form: Form::Annotated, parts: &[value, ty], .. } = shape else {
            return None;
        };
        match (value.shape(self.arena), ty.shape(self.arena)) {
            (Shape::Hole(hole), Shape::Type) if hole.is_open => Some(hole),
            _ => None,
        }
    }

    fn filling(&self, Hole { side, id, scope, .. }: Hole<'a>, unfold: bool) -> Option<Expr<'a>> {
        let filling =
            self.program(side).world(id.module).filling(id, &Parameters::default(), unfold)?;
        Some(Expr::inferred(self.arena, side, &filling, scope))
    }

    /// Types decide what a hole stands for. The signature of a lifted form is the only type that is
    /// compared with nothing, so solutions have to be compared only if there may be one.
    fn same_holes(&mut self, one: Hole<'a>, other: Hole<'a>) -> bool {
        // After a type error, a hole may have no solution although nothing around it has changed.
        let is_cut_off = |hole: Hole<'a>| {
            self.program(hole.side).has_errors(hole.id.module)
                && self.filling(hole, false).is_none()
        };
        let may_have_lifted =
            self.pairing.may_have_lifted && !is_cut_off(one) && !is_cut_off(other);
        let same_solutions =
            |unfold| self.same_if_any(self.filling(one, unfold), self.filling(other, unfold));
        one.is_open == other.is_open
            && (!may_have_lifted || [false, true].into_iter().any(same_solutions))
    }
}
