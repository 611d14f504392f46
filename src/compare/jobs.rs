//! The parts of a comparison that are independent of each other, and so run in parallel.

use bumpalo::Bump;

use super::comparer::{Comparer, Findings};
use super::facts::Facts;
use super::shape::{Expr, Scope};
use super::{Difference, Pairing, Party, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, ModuleId, Modules, Role, TermId};
use crate::source::parallel;

const JOBS_IN_A_BATCH: usize = 32;

/// A global of the old program, and its partner in the new one.
pub type Pair = [GlobalId; 2];

#[derive(Clone, Copy)]
pub enum Job<'a> {
    /// Their signatures, and the bodies of `let`s.
    Globals(Pair),
    /// Those of a producer with each of some consumers.
    Cells(Pair, &'a [Pair]),
    /// With the body of the `let` that stands for the main expression on the new side, if one does.
    Mains([ModuleId; 2], Option<TermId>),
}

/// What the jobs find, in their order.
pub fn run(programs: [&Program; 2], pairing: &Pairing, jobs: &[Job]) -> Findings {
    let facts = Facts::new(programs);
    let run_batch = |batch: &&[Job]| {
        let (mut found, mut arena) = (Findings::default(), Bump::with_capacity(4 << 10));
        for &job in *batch {
            let mut comparer = Comparer::new(programs, pairing, &facts, &arena, &mut found);
            match job {
                Job::Globals(pair) => comparer.globals(pair),
                Job::Cells(producer, consumers) => {
                    consumers.iter().for_each(|&consumer| comparer.cells(producer, consumer))
                }
                Job::Mains(modules, moved) => comparer.mains(modules, moved),
            }
            arena.reset();
        }
        found
    };
    let mut all = Findings::default();
    for found in parallel::map(&Vec::from_iter(jobs.chunks(JOBS_IN_A_BATCH)), run_batch) {
        all.differences.extend(found.differences);
        all.liftings.extend(found.liftings);
        all.local_cells.extend(found.local_cells);
    }
    all
}

impl<'a> Comparer<'a> {
    /// Compares one term of each of two globals or modules, with these variables in scope.
    fn same_terms(
        &mut self,
        modules: [ModuleId; 2],
        terms: [Option<TermId>; 2],
        variables: &'a [Expr<'a>],
    ) -> bool {
        let scope = Scope::default().with(self.arena, variables);
        let [old, new] = Side::BOTH.map(|side| {
            let module = self.program(side).module(modules[side as usize]);
            terms[side as usize].map(|term| Expr::Written(side, module, term, scope))
        });
        self.same_if_any(old, new)
    }

    fn globals(&mut self, pair: Pair) {
        let [old, new] = Side::BOTH.map(|side| self.program(side).global(pair[side as usize]));
        let modules = pair.map(|id| id.module);
        let mut same = old.params.len() == new.params.len() && same_kind(&old.role, &new.role);
        let arity = old.params.len().min(new.params.len());
        let variables = self.symbols(arity + 1);
        for (at, (one, other)) in old.params.iter().zip(&new.params).enumerate() {
            same &= (one.implicit == other.implicit)
                & self.same_terms(modules, [Some(one.ty), Some(other.ty)], &variables[..at]);
        }
        let params = &variables[..arity];
        same &= self.same_terms(
            modules,
            [old, new].map(|it| it.receiver.as_ref().map(|it| it.ty)),
            params,
        );
        same &= self.same_terms(
            modules,
            [old.result, new.result],
            if old.receiver.is_some() { variables } else { params },
        );
        self.found.differences.extend((!same).then_some(Difference::Signature(pair)));
        if let (&Role::Let { body: one, .. }, &Role::Let { body: other, .. }) =
            (&old.role, &new.role)
            && !self.same_terms(modules, [Some(one), Some(other)], params)
        {
            self.found.differences.push(Difference::Body(pair));
        }
    }

    fn cells(&mut self, producer: Pair, consumer: Pair) {
        let [of_producer, of_consumer] = [producer, consumer].map(|pair| {
            let [old, new] =
                Side::BOTH.map(|side| self.program(side).global(pair[side as usize]).params.len());
            self.symbols(old.max(new))
        });
        let [old, new] = Side::BOTH.map(|side| {
            self.cell_body(
                side,
                [(producer[side as usize], of_producer), (consumer[side as usize], of_consumer)],
            )
        });
        if !self.same_if_any(old, new) {
            let [producer, consumer] = [producer, consumer].map(|pair| pair.map(Party::Global));
            self.found.differences.push(Difference::Cell { producer, consumer });
        }
    }

    fn mains(&mut self, modules: [ModuleId; 2], moved: Option<TermId>) {
        let mains = Side::BOTH.map(|side| self.program(side).module(modules[side as usize]).main);
        if !self.same_terms(modules, [mains[0], mains[1].or(moved)], &[]) {
            self.found
                .differences
                .push(Difference::Main([0, 1].map(|at| mains[at].map(|_| modules[at]))));
        }
    }
}

fn same_kind(one: &Role, other: &Role) -> bool {
    match (one, other) {
        (Role::Let { transparent, .. }, Role::Let { transparent: other, .. }) => {
            transparent == other
        }
        (Role::Type { .. }, Role::Type { .. })
        | (Role::Extern, Role::Extern)
        | (Role::Note, Role::Note) => true,
        _ => {
            (one.is_producer() && other.is_producer()) || (one.is_consumer() && other.is_consumer())
        }
    }
}
