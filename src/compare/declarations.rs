//! Comparing two programs signature by signature and cell by cell.

use std::collections::BTreeMap;
use std::hash::Hash;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::comparer::{Comparer, Findings};
use super::shape::{Expr, Scope};
use super::{Comparison, Difference, Lifting, ModuleKey, Pairing, Party, Renaming, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, LocalId, Module, ModuleId, Modules, Role, TermId};
use crate::syntax::Polarity;

/// Compares `[old, new]`, which may have type errors.
pub fn compare(programs: [&Program; 2], key: ModuleKey) -> Comparison {
    compare_renamed(programs, key, &Renaming::default())
}

/// Like [`compare`], where a global that is renamed as `renaming` says is no difference.
pub fn compare_renamed(programs: [&Program; 2], key: ModuleKey, renaming: &Renaming) -> Comparison {
    let pairing = Pairing::new(programs, key, renaming);
    let (mut found, mut arena) = (Findings::default(), Bump::new());
    let mut run = |job: &dyn Fn(&mut Comparer)| {
        job(&mut Comparer::new(programs, &pairing, &arena, &mut found));
        arena.reset();
    };

    let mut matrices: BTreeMap<[GlobalId; 2], [Vec<[GlobalId; 2]>; 2]> = BTreeMap::new();
    for &pair in &pairing.globals {
        run(&|comparer| comparer.globals(pair));
        let [old, new] =
            Side::BOTH.map(|side| place_in_matrix(programs[side as usize], pair[side as usize]));
        if let (Some((old_ty, is_consumer)), Some((new_ty, still))) = (old, new)
            && is_consumer == still
        {
            matrices.entry([old_ty, new_ty]).or_default()[usize::from(is_consumer)].push(pair);
        }
    }
    for [producers, consumers] in matrices.values() {
        for &producer in producers {
            run(&|comparer| {
                for &consumer in consumers {
                    comparer.cells(producer, consumer);
                }
            });
        }
    }
    let mut main_lets = Vec::new();
    for &modules in &pairing.modules {
        let main_let = renaming.main.and_then(|name| main_let(programs, modules, name));
        main_lets.extend(main_let.map(|(id, _)| (Side::New, id)));
        run(&|comparer| comparer.mains(modules, main_let.map(|(_, body)| body)));
    }

    let Findings { mut differences, mut liftings, mut local_cells, .. } = found;
    deduplicate(&mut liftings);
    deduplicate(&mut local_cells);
    let mut accounted_for = accounted_for(programs, &liftings, &local_cells);
    accounted_for.extend(main_lets);
    for (side, program) in Side::BOTH.into_iter().zip(programs) {
        let alone = |id: &GlobalId| {
            pairing.partner(side, *id).is_none() && !accounted_for.contains(&(side, *id))
        };
        differences.extend(
            program
                .modules()
                .flat_map(Module::global_ids)
                .filter(alone)
                .map(|id| Difference::Only(side, id)),
        );
        let paired: FxHashSet<ModuleId> =
            pairing.modules.iter().map(|pair| pair[side as usize]).collect();
        let mains = program
            .modules()
            .filter(|module| module.main.is_some() && !paired.contains(&module.id));
        differences
            .extend(mains.map(|module| Difference::Main(side.ordered(Some(module.id), None))));
    }
    differences.extend(operators(programs, &pairing, renaming));
    deduplicate(&mut differences);
    liftings.retain(|lifting| accounted_for.contains(&(lifting.side, lifting.global)));
    Comparison { pairing, differences, liftings, local_cells }
}

/// The `let` of this name, and its body, if it can stand for the old module's main expression.
fn main_let(
    [old, new]: [&Program; 2],
    modules: [ModuleId; 2],
    name: &str,
) -> Option<(GlobalId, TermId)> {
    let (before, after) = (old.module(modules[0]), new.module(modules[1]));
    let id = after.declared(name).filter(|_| before.main.is_some() && after.main.is_none())?;
    match new.global(id).role {
        Role::Let { body, .. } if new.global(id).params.is_empty() => Some((id, body)),
        _ => None,
    }
}

fn deduplicate<T: Copy + Eq + Hash>(items: &mut Vec<T>) {
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(*item));
}

/// A producer's or consumer's type, and whether it is a consumer.
fn place_in_matrix(program: &Program, id: GlobalId) -> Option<(GlobalId, bool)> {
    Some((program.subject_of(id)?, program.global(id).role.is_consumer()))
}

/// The globals that are nothing but a lifted local.
fn accounted_for(
    programs: [&Program; 2],
    liftings: &[Lifting],
    local_cells: &[(Side, LocalId, GlobalId)],
) -> FxHashSet<(Side, GlobalId)> {
    // A comatch is equal only to itself, so two cannot become one, nor one become two.
    let mut uses: FxHashMap<(Side, Party), usize> = FxHashMap::default();
    let parties = |it: &Lifting| {
        [Party::Local(it.local), Party::Global(it.global)].map(|party| (it.side, party))
    };
    for party in liftings.iter().flat_map(parties) {
        *uses.entry(party).or_default() += 1;
    }
    let is_shared = |it: &&Lifting| {
        let local = programs[1 - it.side as usize].local(it.local);
        local.polarity == Polarity::Codata && parties(it).iter().any(|party| uses[party] > 1)
    };
    let mut globals: FxHashSet<_> = liftings.iter().map(|it| (it.side, it.global)).collect();
    for lifting in liftings.iter().filter(is_shared) {
        globals.remove(&(lifting.side, lifting.global));
    }
    // These have a cell that was compared with nothing.
    for &(side, _, member) in local_cells {
        globals.remove(&(side, member));
    }
    globals
}

/// The `infix` declarations that one side has more of than the other.
fn operators(programs: [&Program; 2], pairing: &Pairing, renaming: &Renaming) -> Vec<Difference> {
    let mut by_meaning: BTreeMap<_, [Vec<Difference>; 2]> = BTreeMap::new();
    for (side, program) in Side::BOTH.into_iter().zip(programs) {
        for (module, operator) in
            program.modules().flat_map(|module| module.operators.iter().map(move |it| (module, it)))
        {
            let target = operator
                .target
                .map(|id| pairing.on(Side::Old, side, id).map_or((side, id), |id| (Side::Old, id)));
            let renamed = renaming.operators.get(&(module.id, operator.symbol));
            let symbol =
                renamed.filter(|_| side == Side::Old).map_or(module.text(operator.symbol), |it| it);
            let declarations = by_meaning.entry((symbol, target)).or_default();
            declarations[side as usize].push(Difference::Operator(
                side,
                module.id,
                operator.symbol,
            ));
        }
    }
    let surplus = by_meaning.into_values().flat_map(|[old, new]| {
        let shared = old.len().min(new.len());
        old.into_iter().skip(shared).chain(new.into_iter().skip(shared))
    });
    surplus.collect()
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

    fn globals(&mut self, pair: [GlobalId; 2]) {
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

    fn cells(&mut self, producer: [GlobalId; 2], consumer: [GlobalId; 2]) {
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

    /// `moved` is the body of the `let` that stands for the main expression on the new side.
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
