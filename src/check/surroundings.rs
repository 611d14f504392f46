//! What a match or comatch takes from the place where it stands, which lifting it has to pass.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::probe::{Capture, Parameters, Probe, Refined, STEPS, Surroundings};
use super::quote::{Quote, Style};
use super::value::{Value, apply, undo};
use crate::resolve::{Level, LocalId, Normal};
use crate::source::{Order, Span, deep};

/// What becomes of a variable whose value is only assumed, and so may be false when the program runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Assumed {
    Passed,
    Replaced,
}

impl<'a> Checker<'a, '_> {
    pub fn probe_local(&mut self, id: LocalId, subject: Value<'a>, goal: Option<Value<'a>>) {
        let Some(Probe::Locals { wanted, parameters, found }) = &self.probe else { return };
        if !wanted(id) {
            return;
        }
        let (local, parameters) = (self.machine.local(id), *parameters);
        let mut named = self.machine.dependencies(id, false);
        // The calls that replace the locals inside this one name their arguments.
        let span_of = |id: LocalId| self.machine.local(id).span;
        let inside = found.iter().rev().take_while(|(it, _)| local.span.contains(span_of(*it)));
        let mut covered: Option<Span> = None;
        for (inner, facts) in inside {
            if covered.is_none_or(|outer| !outer.contains(span_of(*inner))) {
                covered = Some(span_of(*inner));
                let passed = facts.captures.iter().map(|capture| capture.passed);
                named.extend(passed.filter(|&level| level < local.depth));
            }
        }
        named.order();
        named.dedup();
        let mut surroundings = self.gather(id, &named, subject, goal, parameters, Assumed::Passed);
        if has_assumption_in_types(&surroundings, local.depth) {
            surroundings = self.gather(id, &named, subject, goal, parameters, Assumed::Replaced);
        }
        if let Some(Probe::Locals { found, .. }) = &mut self.probe {
            found.push((id, surroundings));
        }
    }

    fn gather(
        &mut self,
        id: LocalId,
        named: &[Level],
        subject: Value<'a>,
        goal: Option<Value<'a>>,
        parameters: &Parameters,
        if_assumed: Assumed,
    ) -> Surroundings {
        let local = self.machine.local(id);
        let mut compared: Vec<Value> = goal.into_iter().chain([subject]).collect();
        let subject = self.machine.force(subject);
        let subject = self.quote_simplest(subject, parameters);
        let goal = goal.map(|goal| self.quote_simplest(goal, parameters));
        let mut pending: Vec<Level> =
            goal.iter().chain([&subject]).flat_map(|ty| ty.variables(local.depth)).collect();
        let mut refinements = Vec::new();
        for &level in named {
            let var = self.context[level as usize].var;
            match var.refinement.get() {
                Some(refinement) => {
                    let value = self.quote_simplest(refinement.value, parameters);
                    let assumed = self.rests_on_assumption(level);
                    match assumed && if_assumed == Assumed::Passed {
                        true => pending.push(level),
                        false => pending.extend(value.variables(local.depth)),
                    }
                    refinements.push(Refined { level, value, assumed });
                }
                None => pending.push(level),
            }
        }

        let mut types = BTreeMap::new();
        while let Some(level) = pending.pop() {
            types.entry(level).or_insert_with(|| {
                compared.push(self.context[level as usize].ty);
                let ty = self.quote_simplest(self.context[level as usize].ty, parameters);
                pending.extend(ty.variables(local.depth));
                ty
            });
        }
        let mut ordered = Vec::new();
        while let Some((level, ty)) = types.pop_first() {
            place_after_dependencies(level, ty, &mut types, &mut ordered);
        }
        let captures = ordered.into_iter().map(|(level, ty)| {
            let is_alias = |it: &&Refined| {
                !it.assumed && matches!(it.value, Normal::Var(target) if target == level)
            };
            let alias =
                refinements.iter().find(is_alias).filter(|_| named.binary_search(&level).is_err());
            let passed = alias.map_or(level, |alias| alias.level);
            let var = self.context[passed as usize].var;
            Capture { level, passed, name: var.name.to_owned(), hint: var.hint.to_owned(), ty }
        });
        let captures = captures.collect();
        Surroundings { subject, goal, captures, refinements, stuck: self.stuck_matches(&compared) }
    }

    fn stuck_matches(&mut self, types: &[Value<'a>]) -> Vec<LocalId> {
        let mut stuck = Vec::new();
        if self.machine.is_paper() {
            return stuck;
        }
        for &ty in types {
            let quote = Quote::new(Vec::new(), Style::Display).unfolded();
            self.machine.aside(STEPS, |machine| machine.tree(quote, ty)).walk(&mut |part| {
                if let Normal::Cases { id, scrutinee: Some(_), .. } = part {
                    stuck.push(*id);
                }
            });
        }
        stuck
    }

    /// Whether a variable's refinement, or one that its value goes through, is only assumed.
    pub fn rests_on_assumption(&mut self, level: Level) -> bool {
        let refined =
            self.context.iter().filter_map(|entry| Some((entry.var, entry.var.refinement.get()?)));
        let assumed: Vec<_> = refined.filter(|(_, refinement)| refinement.assumed).collect();
        if assumed.is_empty() {
            return false;
        }
        undo(&assumed);
        let value = self.machine.tree(Quote::new(self.vars(), Style::Display), self.env.get(level));
        apply(&assumed);
        let levels: FxHashSet<Level> = assumed.iter().map(|(var, _)| var.level.get()).collect();
        value.variables(self.context.len() as Level).iter().any(|level| levels.contains(level))
    }
}

/// Whether the types mention a variable of an assumed value. A case that refines it would then no
/// longer refine the variable that was assumed to have that value, if the two were passed apart.
fn has_assumption_in_types(facts: &Surroundings, depth: Level) -> bool {
    let assumed = facts.refinements.iter().filter(|it| it.assumed);
    assumed.flat_map(|it| it.value.variables(depth)).any(|level| {
        let captured = facts.captures.iter().map(|capture| &capture.ty);
        let mut types = captured.chain(&facts.goal).chain([&facts.subject]);
        types.any(|ty| ty.variables(depth).contains(&level))
    })
}

/// A refinement can make the type of an early variable mention a later one.
fn place_after_dependencies(
    level: Level,
    ty: Normal,
    waiting: &mut BTreeMap<Level, Normal>,
    ordered: &mut Vec<(Level, Normal)>,
) {
    for needed in ty.variables(Level::MAX) {
        if let Some(its_type) = waiting.remove(&needed) {
            deep(|| place_after_dependencies(needed, its_type, waiting, ordered));
        }
    }
    ordered.push((level, ty));
}
