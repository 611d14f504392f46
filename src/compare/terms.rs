//! Comparing two terms, where a match or comatch of one side may be a call on the other.

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::{Call, Expr, Form, Hole, Local, Scope, Shape};
use super::substitution::uses_of_parameter;
use super::{Difference, Lifting, Pairing, Party, Side};
use crate::check::{Parameters, Surroundings};
use crate::program::Program;
use crate::resolve::{Cases, Cell, GlobalId, LocalId, Modules, TermId};
use crate::source::{MAX_NESTING, deep};
use crate::syntax::Polarity;

pub struct Comparer<'a> {
    pub programs: [&'a Program; 2],
    pub pairing: &'a Pairing,
    pub arena: &'a Bump,
    pub found: &'a mut Findings,
    symbols: u32,
    depth: u32,
    /// The locals being compared with their lifted forms, in which refined variables are replaced.
    entered: Vec<Local<'a>>,
}

#[derive(Default)]
pub struct Findings {
    pub differences: Vec<Difference>,
    pub liftings: Vec<Lifting>,
    pub local_cells: Vec<(Side, LocalId, GlobalId)>,
    surroundings: FxHashMap<(Side, LocalId), Surroundings>,
}

/// A cell's body, or `None` if it is absurd.
type Body<'a> = Option<Expr<'a>>;

fn body<'a>(cases: &Cases, member: GlobalId, written: impl Fn(TermId) -> Expr<'a>) -> Body<'a> {
    match cases.get(member) {
        Some(case) => case.body.map(written),
        None => cases.rest_absurd.is_none().then_some(Expr::Inferred(&Shape::Missing)),
    }
}

impl<'a> Comparer<'a> {
    pub fn new(
        programs: [&'a Program; 2],
        pairing: &'a Pairing,
        arena: &'a Bump,
        found: &'a mut Findings,
    ) -> Self {
        Self { programs, pairing, arena, found, symbols: 0, depth: 0, entered: Vec::new() }
    }

    pub fn program(&self, side: Side) -> &'a Program {
        self.programs[side as usize]
    }

    pub fn symbols(&mut self, count: usize) -> &'a [Expr<'a>] {
        let first = self.symbols;
        self.symbols += count as u32;
        self.arena.alloc_slice_fill_iter((first..self.symbols).map(Expr::Symbol))
    }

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

    pub fn type_of(&self, local: &Local) -> Option<GlobalId> {
        let program = self.program(local.side);
        // The checker may not have reached it, in a declaration with a type error.
        let of_first_case =
            || program.subject_of(program.local(local.id).cases.items.first()?.member?);
        program.type_of(local.id).or_else(of_first_case)
    }

    fn local_body(&self, local: &Local<'a>, member: GlobalId, binders: &'a [Expr<'a>]) -> Body<'a> {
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
    fn shared_members(&mut self, local: &Local, ty: GlobalId, target: Side) -> Vec<[GlobalId; 2]> {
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

    /// Whether a codefinition takes a variable that the comatch has no need of. Its calls would then
    /// differ where the comatch's instances are equal.
    fn captures_more(&mut self, local: Local<'a>, call: Call<'a>) -> bool {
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
            && let Some(facts) = self.surroundings(local.side, local.id)
        {
            for level in facts.captures.iter().flat_map(|it| [it.level, it.passed]) {
                extra.remove(&symbol(local.scope.get(level)));
            }
        }
        !extra.is_empty()
    }

    /// What the cases around a lifted local know a variable to be.
    fn refinement(&mut self, symbol: u32) -> Option<Expr<'a>> {
        let arena = self.arena;
        (0..self.entered.len()).rev().find_map(|at| {
            let local = self.entered[at];
            let refinements = &self.surroundings(local.side, local.id)?.refinements;
            let is_it = |level| matches!(local.scope.get(level).shape(arena), Shape::Symbol(it) if it == symbol);
            let refined = refinements.iter().find(|it| !it.assumed && local.is_written && is_it(it.level))?;
            Some(Expr::inferred(arena, local.side, &refined.value, local.scope))
        })
    }

    fn surroundings(&mut self, side: Side, id: LocalId) -> Option<&Surroundings> {
        if !self.found.surroundings.contains_key(&(side, id)) {
            let (program, module) = (self.program(side), self.program(side).module(id.module));
            let extent = &module.extents[module.extent_at(program.local(id).span.start)?];
            let all =
                program.world(id.module).surroundings(extent, &|_| true, &Parameters::default());
            self.found.surroundings.extend(all.into_iter().map(|(id, facts)| ((side, id), facts)));
        }
        self.found.surroundings.get(&(side, id))
    }
}
