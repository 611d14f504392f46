//! Which globals of one program go by other names in the next.
//!
//! This only guesses. A wrong guess cannot hide a change, since the programs are then compared
//! under it.

mod traces;

use std::cmp::Reverse;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::compare;
use super::hazards::mentioned_by_externs;
use super::outcome::{Comparison, Difference};
use super::pairing::{ModuleKey, Renaming};
use super::side::Side;
use crate::program::Program;
use crate::resolve::{GlobalId, ModuleId, Modules, Role};
use crate::source::{Order, Span};
use traces::{Profile, profiles};

/// Each round goes over both programs, and pairs more globals by way of those that it knows.
const MOST_ROUNDS: usize = 16;
/// Among globals of one signature, no more pairs than this are tried for a likeness.
const MOST_TRIALS: usize = 100_000;

/// The globals of `[old, new]` that have the same signature under a new name, and mostly the same
/// cells and uses. The programs may have type errors.
pub fn renamed_globals(programs: [&Program; 2], key: ModuleKey) -> Renaming {
    let comparison = &compare(programs, key);
    let mut waiting: [Vec<GlobalId>; 2] = Default::default();
    for &difference in &comparison.differences {
        if let Difference::Only(side, id) = difference {
            waiting[side as usize].push(id);
        }
    }
    if !waiting.iter().any(Vec::is_empty) {
        for (program, waiting) in programs.iter().zip(&mut waiting) {
            let is_known = known_to_the_runtime(program);
            waiting.retain(|&id| !is_known(id));
        }
    }
    let mut renaming = Renaming::default();
    let mut found: [FxHashMap<GlobalId, GlobalId>; 2] = Default::default();
    for round in 0..MOST_ROUNDS {
        if waiting.iter().any(Vec::is_empty) {
            break;
        }
        let identity = |side: Side, id| {
            let known = found[side as usize].get(&id).copied();
            let partner = comparison.pairing.partner(side, id).or(known)?;
            Some(side.ordered(id, partner)[0])
        };
        let profiles =
            Side::BOTH.map(|side| profiles(programs[side as usize], &|id| identity(side, id)));
        let candidates = Side::BOTH.map(|side| {
            // A producer or consumer waits for its type.
            let is_ready = |id: &&GlobalId| {
                let ty = programs[side as usize].subject_of(**id);
                ty.is_none_or(|ty| identity(side, ty).is_some())
            };
            let ready = waiting[side as usize].iter().filter(is_ready);
            Vec::from_iter(ready.filter_map(|&id| Some((id, profiles[side as usize].get(&id)?))))
        });
        let pairs = best_pairs(&candidates, round < MOST_ROUNDS / 2);
        if pairs.is_empty() {
            break;
        }
        for [old, new] in pairs {
            found[0].insert(old, new);
            found[1].insert(new, old);
            renaming.globals.insert(old, programs[1].name(new).to_owned());
        }
        [0, 1].into_iter().for_each(|at| waiting[at].retain(|id| !found[at].contains_key(id)));
    }
    let partner =
        |id| comparison.pairing.partner(Side::Old, id).or_else(|| found[0].get(&id).copied());
    renaming.operators = renamed_operators(programs, comparison, &partner);
    renaming
}

/// A new name for one of these changes what the compiled program does.
fn known_to_the_runtime(program: &Program) -> impl Fn(GlobalId) -> bool {
    let mentioned = mentioned_by_externs(program);
    move |id| match program.global(id).role {
        Role::Extern => true,
        Role::Let { .. } => program.name(id) == "main",
        Role::Member { of, .. } => {
            mentioned.contains_key(&of)
                && !program.module(id.module).source().settings.allow_externs
        }
        _ => false,
    }
}

/// An `infix` declaration, by the place and the text of its symbol.
type Operator<'a> = (ModuleId, Span, &'a str);

/// An operator that is gone, and a new one that stands for the same global.
fn renamed_operators(
    [old, new]: [&Program; 2],
    comparison: &Comparison,
    partner: &dyn Fn(GlobalId) -> Option<GlobalId>,
) -> FxHashMap<(ModuleId, Span), String> {
    let mut by_target: FxHashMap<GlobalId, [Vec<Operator>; 2]> = FxHashMap::default();
    for &difference in &comparison.differences {
        let Difference::Operator(side, id, symbol) = difference else { continue };
        let module = [old, new][side as usize].module(id);
        let target = module.operator(module.text(symbol)).and_then(|it| it.target);
        if let Some(target) = if side == Side::Old { target.and_then(partner) } else { target } {
            by_target.entry(target).or_default()[side as usize].push((
                id,
                symbol,
                module.text(symbol),
            ));
        }
    }
    let pairs = by_target.values().flat_map(|[before, after]| {
        let lacks = |others: &[Operator], symbol| others.iter().all(|it| it.2 != symbol);
        let gone = before.iter().filter(move |it| lacks(after, it.2));
        gone.zip(after.iter().filter(move |it| lacks(before, it.2)))
    });
    pairs.map(|(before, after)| ((before.0, before.1), after.2.to_owned())).collect()
}

type Candidate<'a> = (GlobalId, &'a Profile);

/// The surest pairs that there are. Those that are alike go by their order, but if there `is_time`,
/// only when no further round can tell them apart.
fn best_pairs(candidates: &[Vec<Candidate>; 2], is_time: bool) -> Vec<[GlobalId; 2]> {
    let mut twins = grouped(candidates, |profile| profile);
    let is_unique = |group: &[Vec<Candidate>; 2]| group.iter().all(|side| side.len() == 1);
    if is_time && twins.iter().any(is_unique) {
        twins.retain(is_unique);
    }
    if twins.is_empty() {
        return grouped(candidates, |it| it.signature).iter().flat_map(most_alike).collect();
    }
    let in_order = twins.iter().flat_map(|[old, new]| old.iter().zip(new));
    in_order.map(|(old, new)| [old.0, new.0]).collect()
}

/// The groups with one key that have a candidate on both sides.
fn grouped<'a, K: Eq + Hash>(
    candidates: &[Vec<Candidate<'a>>; 2],
    key: impl Fn(&'a Profile) -> K,
) -> Vec<[Vec<Candidate<'a>>; 2]> {
    let mut groups: FxHashMap<K, [Vec<Candidate>; 2]> = FxHashMap::default();
    for (side, candidates) in candidates.iter().enumerate() {
        for &candidate in candidates {
            groups.entry(key(candidate.1)).or_default()[side].push(candidate);
        }
    }
    groups.into_values().filter(|group| group.iter().all(|side| !side.is_empty())).collect()
}

/// For globals that were edited as well as renamed.
fn most_alike([old, new]: &[Vec<Candidate>; 2]) -> Vec<[GlobalId; 2]> {
    let trials = old.iter().flat_map(|old| new.iter().map(move |new| (old, new)));
    let scored = trials
        .take(MOST_TRIALS)
        .filter_map(|(old, new)| Some((Reverse(shared_traces(old.1, new.1)?), [old.0, new.0])));
    let mut scored: Vec<_> = scored.collect();
    scored.order();
    let mut taken = FxHashSet::default();
    let mut is_free = |pair: &[GlobalId; 2]| {
        let both = [(Side::Old, pair[0]), (Side::New, pair[1])];
        let is_free = !both.iter().any(|it| taken.contains(it));
        taken.extend(both.into_iter().filter(|_| is_free));
        is_free
    };
    scored.into_iter().map(|(_, pair)| pair).filter(|pair| is_free(pair)).collect()
}

/// How many there are, if they are more than half of each profile and no matter of chance.
fn shared_traces(old: &Profile, new: &Profile) -> Option<usize> {
    let (mut shared, mut is_anchored) = (0, false);
    let mut others = new.traces.iter().peekable();
    for trace in &old.traces {
        while others.next_if(|other| *other < trace).is_some() {}
        if others.next_if_eq(&trace).is_some() {
            shared += 1;
            is_anchored |= trace.is_anchored;
        }
    }
    (is_anchored && 2 * shared > old.traces.len().max(new.traces.len())).then_some(shared)
}
