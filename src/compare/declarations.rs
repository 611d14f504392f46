//! Comparing two programs signature by signature and cell by cell.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::comparer::Findings;
use super::jobs::{Job, Pair, run};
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
    let matrices = matrices(programs, &pairing);
    let cells = matrices.values().flat_map(|[producers, consumers]| {
        producers.iter().map(|&producer| Job::Cells(producer, consumers))
    });
    let mut jobs = Vec::from_iter(pairing.globals.iter().map(|&it| Job::Globals(it)).chain(cells));
    let mut main_lets = Vec::new();
    for &modules in &pairing.modules {
        let main_let = renaming.main.and_then(|name| main_let(programs, modules, name));
        main_lets.extend(main_let.map(|(id, _)| (Side::New, id)));
        jobs.push(Job::Mains(modules, main_let.map(|(_, body)| body)));
    }

    let Findings { mut differences, mut liftings, mut local_cells } =
        run(programs, &pairing, &jobs);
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

/// The producers and the consumers that both sides have, by type.
fn matrices(programs: [&Program; 2], pairing: &Pairing) -> BTreeMap<Pair, [Vec<Pair>; 2]> {
    let mut matrices: BTreeMap<Pair, [Vec<Pair>; 2]> = BTreeMap::new();
    for &pair in &pairing.globals {
        let [old, new] =
            Side::BOTH.map(|side| place_in_matrix(programs[side as usize], pair[side as usize]));
        if let (Some((old_ty, is_consumer)), Some((new_ty, still))) = (old, new)
            && is_consumer == still
        {
            matrices.entry([old_ty, new_ty]).or_default()[usize::from(is_consumer)].push(pair);
        }
    }
    matrices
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
