//! Looking past a difference for liftings, so that an edit around a lifted call is one difference
//! and does not make its global look new. Nothing here can make two terms the same.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Side;
use super::comparer::Comparer;
use super::shape::{Expr, Shape};
use crate::resolve::{GlobalId, Modules};
use crate::source::deep;

/// A local, or a call that could be a lifted one, with its type as the old side knows it.
type Landmark<'a> = (GlobalId, Shape<'a>);

impl<'a> Comparer<'a> {
    /// For two terms that differ at the top: pairs their outermost landmarks, by type and in order.
    pub fn salvage(&mut self, one: Expr<'a>, other: Expr<'a>) {
        let [ones, others] = [one, other].map(|term| {
            let mut found = Vec::new();
            self.landmarks(term, &mut found);
            found
        });
        let mut waiting: FxHashMap<GlobalId, VecDeque<Shape>> = FxHashMap::default();
        for (ty, shape) in others {
            waiting.entry(ty).or_default().push_back(shape);
        }
        for (ty, shape) in ones {
            match (shape, waiting.get_mut(&ty).and_then(VecDeque::pop_front)) {
                (Shape::Local(one), Some(Shape::Local(other))) => _ = self.same_locals(one, other),
                (Shape::Local(local), Some(Shape::Call(call)))
                | (Shape::Call(call), Some(Shape::Local(local))) => {
                    if let Some(ty) = self.lifted_type(local, call) {
                        self.same_as_lifted(local, call, ty);
                    }
                }
                _ => {}
            }
        }
    }

    fn landmarks(&mut self, term: Expr<'a>, found: &mut Vec<Landmark<'a>>) {
        let Expr::Written(side, ..) = term else { return };
        let (program, shape) = (self.program(side), term.shape(self.arena));
        let ty = match shape {
            Shape::Local(local) => self.type_of(&local),
            Shape::Call(call) if self.pairing.partner(side, call.head).is_none() => {
                program.subject_of(call.head)
            }
            _ => None,
        };
        deep(|| match (ty.and_then(|ty| self.pairing.on(Side::Old, side, ty)), shape) {
            (Some(ty), _) => found.push((ty, shape)),
            (_, Shape::Call(call)) => {
                call.receiver.iter().chain(call.args).for_each(|&it| self.landmarks(it, found));
            }
            (_, Shape::Other { parts: [first @ .., last], binds, .. }) => {
                first.iter().for_each(|&it| self.landmarks(it, found));
                let bound = self.symbols(usize::from(binds));
                self.landmarks(last.under(self.arena, bound), found);
            }
            _ => {}
        });
    }
}
