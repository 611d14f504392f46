//! Conversion checking: whether two values are definitionally equal, solving holes on the way.

use super::machine::Machine;
use super::solution::Unsolvable;
use super::value::{Callee, Closure, Node, Value, Values};
use crate::resolve::HoleId;

/// The innermost parts of two values that are not known to be equal.
#[derive(Clone, Copy)]
pub struct Difference<'a> {
    pub left: Value<'a>,
    pub right: Value<'a>,
    /// The one of the two that is a hole, and why it cannot stand for the other.
    pub unsolvable: Option<(HoleId, Unsolvable)>,
}

type Verdict<'a> = Result<(), Difference<'a>>;

impl<'a> Machine<'a> {
    /// Like `pol`, this works from right to left, which decides which holes are solved first.
    pub fn equal(&mut self, left: Value<'a>, right: Value<'a>) -> Verdict<'a> {
        self.nested(|this| this.equal_heads(left, right)).unwrap_or(Ok(()))
    }

    fn equal_heads(&mut self, as_left: Value<'a>, as_right: Value<'a>) -> Verdict<'a> {
        let (left, right) = (self.solved(as_left), self.force(as_right));
        self.compat_comparison([as_left, as_right], [left, right]);
        // `pol` moves a solution to the left, which decides which of two holes is solved later.
        if matches!(right, Node::Hole { .. }) && !matches!(left, Node::Hole { .. }) {
            let left = self.compat_rewrap(as_left, left);
            let turned = |this: &mut Self| this.solution_of(right).map(|it| this.equal(it, left));
            if let Some(verdict) = self.compat_turned(turned) {
                return verdict.map_err(|it| Difference { left: it.right, right: it.left, ..it });
            }
        }
        let differ = |unsolvable| Difference { left, right, unsolvable };
        match (*left, *right) {
            (Node::Unknown, _) | (_, Node::Unknown) => {
                self.met_unknown = true;
                Ok(())
            }
            _ if self.compat_identical(left, right) => Ok(()),
            (Node::Type, Node::Type) => Ok(()),
            (Node::Var(one), Node::Var(other)) if std::ptr::eq(one, other) => Ok(()),
            (Node::Call { head, args }, Node::Call { head: other, args: others })
                if head == other =>
            {
                self.equal_args(args, others)
            }
            (Node::Comatch(one), Node::Comatch(other)) if one.id == other.id => {
                let verdict = self.compat_in_comatch(|this| this.equal_bodies(one, other));
                verdict.map_err(|inner| inner.or_outer(differ(None)))
            }
            (Node::Stuck(one), Node::Stuck(other)) => {
                match (one.consumer, other.consumer) {
                    (
                        Callee::Global { head, args },
                        Callee::Global { head: other, args: others },
                    ) if head == other => {
                        self.equal_args(args, others)?;
                    }
                    (Callee::Local(one), Callee::Local(other))
                        if one.id == other.id && self.is_paper() =>
                    {
                        self.equal_bodies(one, other).map_err(|_| differ(None))?;
                    }
                    _ => return Err(differ(None)),
                }
                self.equal(one.receiver, other.receiver)
            }
            (Node::Hole { .. }, Node::Hole { .. }) if self.is_paper() => Ok(()),
            _ if self.is_paper() => Err(differ(None)),
            (Node::Hole { id, env }, _) => {
                let right = self.compat_rewrap(as_right, right);
                self.solve(id, env, right).map_err(|why| differ(Some((id, why))))
            }
            (_, Node::Hole { id, env }) => {
                let left = self.compat_rewrap(as_left, left);
                self.solve(id, env, left).map_err(|why| differ(Some((id, why))))
            }
            _ => Err(differ(None)),
        }
    }

    fn equal_args(&mut self, left: Values<'a>, right: Values<'a>) -> Verdict<'a> {
        left.iter()
            .zip(right)
            .rev()
            .try_for_each(|(left, right)| self.equal(left.get(), right.get()))
    }

    /// Equal captured values would not do: `pol` cannot compare every body with itself.
    fn equal_bodies(&mut self, left: &Closure<'a>, right: &Closure<'a>) -> Verdict<'a> {
        self.open_both(left, right)
            .into_iter()
            .try_for_each(|(left, right, _)| self.equal(left, right))
    }
}

impl<'a> Difference<'a> {
    /// A part under a binder cannot be shown alone, but a stuck match is the whole explanation.
    fn or_outer(self, outer: Self) -> Self {
        if self.left.is_stuck_match() && self.right.is_stuck_match() { self } else { outer }
    }
}
