//! Comparing a match or comatch with a call of the definition that it has been lifted to.

use rustc_hash::FxHashSet;

use super::comparer::Comparer;
use super::shape::{Call, Expr, Local, Shape};
use super::substitution::uses_of_parameter;
use super::{Difference, Lifting, Party, Side};
use crate::resolve::{GlobalId, Modules};
use crate::syntax::Polarity;

impl<'a> Comparer<'a> {
    /// The local's type, if a call is of a global that only its side has and that can take its place.
    pub fn lifted_type(&mut self, local: Local<'a>, call: Call<'a>) -> Option<GlobalId> {
        let ty = self.type_of(&local)?;
        let its_type = self.program(call.side).subject_of(call.head);
        // Any other argument would be evaluated at another time, or not at all.
        let passes_values = || (0..call.args.len()).all(|at| self.is_substituted(call, at));
        if local.side == call.side
            || self.pairing.partner(call.side, call.head).is_some()
            || its_type.is_none_or(|its_type| self.pairing.partner(call.side, its_type) != Some(ty))
            || (local.is_written && !passes_values())
            || (local.is_written && call.receiver.is_none() && self.captures_more(local, call))
            || local.scrutinee.is_some() != call.receiver.is_some()
        {
            return None;
        }
        Some(ty)
    }

    /// A cell in which a local and its lifted form differ is a difference of its own.
    pub fn same_as_lifted(&mut self, local: Local<'a>, call: Call<'a>, ty: GlobalId) -> bool {
        let program = self.program(call.side);
        let same = self.same_receivers(local, call);
        self.found.liftings.push(Lifting { side: call.side, local: local.id, global: call.head });
        self.entered.push(local);
        let owners = local.side.ordered(Party::Local(local.id), Party::Global(call.head));
        for [member, partner] in self.shared_members(&local, ty, call.side) {
            let arity = self.program(local.side).global(member).params.len();
            let binders = self.symbols(arity.max(program.global(partner).params.len()));
            let lifted = self.cell_body(call.side, [(call.head, call.args), (partner, binders)]);
            if !self.same_if_any(self.local_body(&local, member, &binders[..arity]), lifted) {
                let members = local.side.ordered(member, partner).map(Party::Global);
                let (producer, consumer) = match self.program(local.side).local(local.id).polarity {
                    Polarity::Data => (members, owners),
                    Polarity::Codata => (owners, members),
                };
                self.found.differences.push(Difference::Cell { producer, consumer });
            }
        }
        self.entered.pop();
        same
    }

    /// Whether a codefinition takes a variable that the comatch has no need of. Its calls would then
    /// differ where the comatch's instances are equal.
    fn captures_more(&self, local: Local<'a>, call: Call<'a>) -> bool {
        if call.side == Side::Old && self.pairing.inlined.contains(&call.head) {
            return false;
        }
        let (arena, declared) = (self.arena, self.program(local.side).local(local.id));
        let symbol = |expr: Expr<'a>| {
            if let Shape::Symbol(it) = expr.shape(arena) { Some(it) } else { None }
        };
        let program = self.program(call.side);
        let args = call.args.iter().zip(&program.global(call.head).params).enumerate();
        let args = args.filter(|&(at, (&arg, param))| {
            !param.needed_by_types
                && (symbol(arg).is_some() || uses_of_parameter(program, call.head, at) == 0)
        });
        let mut extra: FxHashSet<_> = args.map(|(_, (&arg, _))| symbol(arg)).collect();
        for &level in &declared.free {
            extra.remove(&symbol(local.scope.get(level)));
        }
        if !extra.is_empty()
            && let Some(facts) = self.facts.surroundings(local.side, local.id)
        {
            for level in facts.captures.iter().flat_map(|it| [it.level, it.passed]) {
                extra.remove(&symbol(local.scope.get(level)));
            }
        }
        !extra.is_empty()
    }

    /// What the cases around a lifted local know a variable to be.
    pub fn refinement(&self, symbol: u32) -> Option<Expr<'a>> {
        let arena = self.arena;
        (0..self.entered.len()).rev().find_map(|at| {
            let local = self.entered[at];
            let refinements = &self.facts.surroundings(local.side, local.id)?.refinements;
            let is_it = |level| matches!(local.scope.get(level).shape(arena), Shape::Symbol(it) if it == symbol);
            let refined = refinements.iter().find(|it| !it.assumed && local.is_written && is_it(it.level))?;
            Some(Expr::inferred(arena, local.side, &refined.value, local.scope))
        })
    }
}
