//! The bodies of cells, and comparing two matches or comatches by them.

use super::Side;
use super::comparer::Comparer;
use super::shape::{Expr, Local, Scope, Shape};
use crate::resolve::{Cases, Cell, GlobalId, Modules, TermId};

/// A cell's body, or `None` if it is absurd.
type Body<'a> = Option<Expr<'a>>;

fn body<'a>(cases: &Cases, member: GlobalId, written: impl Fn(TermId) -> Expr<'a>) -> Body<'a> {
    match cases.get(member) {
        Some(case) => case.body.map(written),
        None => cases.rest_absurd.is_none().then_some(Expr::Inferred(&Shape::Missing)),
    }
}

impl<'a> Comparer<'a> {
    pub fn type_of(&self, local: &Local) -> Option<GlobalId> {
        let program = self.program(local.side);
        // The checker may not have reached it, in a declaration with a type error.
        let of_first_case =
            || program.subject_of(program.local(local.id).cases.items.first()?.member?);
        program.type_of(local.id).or_else(of_first_case)
    }

    pub fn local_body(
        &self,
        local: &Local<'a>,
        member: GlobalId,
        binders: &'a [Expr<'a>],
    ) -> Body<'a> {
        let (program, module) =
            (self.program(local.side), self.program(local.side).module(local.id.module));
        let declared = program.local(local.id);
        let scope = local.scope_at(self.arena, declared.depth).with(self.arena, binders);
        body(&declared.cases, member, |term| Expr::Written(local.side, module, term, scope))
    }

    /// The body of the cell of two globals, each given with its arguments.
    pub fn cell_body(&self, side: Side, parties: [(GlobalId, &'a [Expr<'a>]); 2]) -> Body<'a> {
        let program = self.program(side);
        let cell = Cell::of(program, parties[0].0, parties[1].0);
        let [definition, member] =
            if cell.definition == parties[0].0 { parties } else { [parties[1], parties[0]] };
        let scope = [definition, member].into_iter().fold(Scope::default(), |scope, (id, args)| {
            scope.with(self.arena, args.get(..program.global(id).params.len()).unwrap_or(args))
        });
        let module = program.module(cell.definition.module);
        body(program.global(cell.definition).cases()?, cell.member, |term| {
            Expr::Written(side, module, term, scope)
        })
    }

    /// The members of a local's type that `target` has too, with their partners there.
    pub fn shared_members(
        &mut self,
        local: &Local,
        ty: GlobalId,
        target: Side,
    ) -> Vec<[GlobalId; 2]> {
        let members = self.program(local.side).members(ty).into_iter();
        let shared = members.filter_map(|member| {
            let partner = self.pairing.on(target, local.side, member);
            self.found
                .local_cells
                .extend(partner.is_none().then_some((local.side, local.id, member)));
            Some([member, partner?])
        });
        shared.collect()
    }

    pub fn same_locals(&mut self, one: Local<'a>, other: Local<'a>) -> bool {
        let mut same = self.same_if_any(one.scrutinee, other.scrutinee);
        let (Some(ty), Some(other_ty)) = (self.type_of(&one), self.type_of(&other)) else {
            let is_bare = |local: Local| {
                let declared = self.program(local.side).local(local.id);
                declared.cases.items.is_empty() && declared.motive.is_none()
            };
            return same && is_bare(one) && is_bare(other);
        };
        if self.pairing.on(other.side, one.side, ty) != Some(other_ty) {
            return false;
        }
        // A copy that inference made is equal only to the comatch that it is a copy of.
        if !(one.is_written && other.is_written) && one.side == other.side && one.id != other.id {
            return false;
        }
        let bound = self.symbols(1);
        let [motive, other_motive] = [one, other].map(|local| {
            let (program, declared) =
                (self.program(local.side), self.program(local.side).local(local.id));
            let scope = local.scope_at(self.arena, declared.depth).with(self.arena, bound);
            declared.motive.map(|(_, ty)| {
                Expr::Written(local.side, program.module(local.id.module), ty, scope)
            })
        });
        same &= self.same_if_any(motive, other_motive);
        self.shared_members(&other, other_ty, one.side);
        for [member, partner] in self.shared_members(&one, ty, other.side) {
            let arity = |side, id| self.program(side).global(id).params.len();
            let (arity, other_arity) = (arity(one.side, member), arity(other.side, partner));
            let binders = self.symbols(arity.max(other_arity));
            same &= self.same_if_any(
                self.local_body(&one, member, &binders[..arity]),
                self.local_body(&other, partner, &binders[..other_arity]),
            );
        }
        same
    }
}
