//! What rewrites and the editor ask about checked code. Most of it is costly and seldom needed, so
//! it is found on request, by walking one declaration again.

use std::collections::BTreeMap;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};

use super::checker::Checker;
use super::declaration::steps_for;
use super::machine::Machine;
use super::quote::{Quote, Style};
use super::value::{Env, Node, Value};
use super::{Normal, World};
use crate::resolve::{Extent, HoleId, Level, LocalId, TermId};
use crate::source::{Diagnostic, deep};

/// The work allowed for reducing one type.
const STEPS: u64 = 100_000;

/// For matches and comatches that are lifted, the variables that their calls pass.
pub type Parameters = FxHashMap<LocalId, Vec<Level>>;

/// What a match or comatch takes from the place where it stands. Variables have their levels there.
#[derive(Debug)]
pub struct Surroundings {
    /// The type that it takes apart or builds.
    pub subject: Normal,
    /// The type of a match that has no motive.
    pub goal: Option<Normal>,
    /// The variables that it and these types need, each after those that its own type mentions.
    pub captures: Vec<Capture>,
    /// The variables that it names which enclosing cases have replaced.
    pub refinements: Vec<Refined>,
    /// The matches on which these types get stuck. While they are local, the types are not equal to
    /// themselves, so a call could not be checked against them.
    pub stuck: Vec<LocalId>,
}

#[derive(Debug)]
pub struct Capture {
    pub level: Level,
    /// The same variable, or one refined to it that the text names instead.
    pub passed: Level,
    /// The name of `passed`, and one to use if that is `_`.
    pub name: String,
    pub hint: String,
    pub ty: Normal,
}

#[derive(Debug)]
pub struct Refined {
    pub level: Level,
    pub value: Normal,
    /// It takes a function to be injective, so it need not hold when the program runs.
    pub assumed: bool,
}

/// A term's type and context, as text and as a tree.
#[derive(Debug)]
pub struct Description {
    pub ty: String,
    pub context: Vec<String>,
    /// With closures by identity.
    pub tree: Normal,
}

pub enum Probe<'p> {
    Term {
        wanted: TermId,
        found: Option<Description>,
    },
    Locals {
        wanted: &'p dyn Fn(LocalId) -> bool,
        parameters: &'p Parameters,
        found: Vec<(LocalId, Surroundings)>,
    },
}

impl<'w> World<'w> {
    fn probe<'p>(self, extent: &Extent, probe: Probe<'p>) -> Option<Probe<'p>> {
        let arena = Bump::new();
        let machine =
            Machine::new(self, &arena, steps_for(&self.own.module, extent).saturating_mul(4));
        let mut checker = Checker { probe: Some(probe), ..Checker::new(machine) };
        checker.declaration(extent);
        checker.probe
    }

    /// The surroundings of some of one declaration's matches and comatches, inner ones first.
    pub fn surroundings(
        self,
        extent: &Extent,
        wanted: &dyn Fn(LocalId) -> bool,
        parameters: &Parameters,
    ) -> Vec<(LocalId, Surroundings)> {
        match self.probe(extent, Probe::Locals { wanted, parameters, found: Vec::new() }) {
            Some(Probe::Locals { found, .. }) => found,
            _ => Vec::new(),
        }
    }

    /// `None` if an error keeps the checker from reaching the term.
    pub fn describe(self, term: TermId) -> Option<Description> {
        let extents = &self.own.module.extents;
        let extent = extents.get(extents.partition_point(|extent| extent.terms.end <= term.0))?;
        match self.probe(extent, Probe::Term { wanted: term, found: None })? {
            Probe::Term { found, .. } => found,
            Probe::Locals { .. } => None,
        }
    }

    /// What a hole stands for, over the variables in its scope, with no solved hole left in it.
    pub fn filling(self, hole: HoleId, parameters: &Parameters) -> Option<Normal> {
        let solution = self.solution(hole)?;
        let arena = Bump::new();
        let mut machine = Machine::new(self, &arena, self.own.module.source().settings.fuel);
        let values =
            machine.fresh(machine.module(hole.module).holes[hole.index as usize].depth as usize);
        let scope: Vec<_> = values.iter().filter_map(|value| value.get().as_var()).collect();
        scope.iter().zip(0..).for_each(|(var, level)| var.level.set(level));
        let value = machine.instantiate(&solution.term, &Env::of(values));
        Some(machine.tree(Quote::new(scope, Style::Lifted(parameters)), value))
    }

    /// The normal form of a closed term, as text.
    pub fn evaluate(self, term: TermId) -> Result<String, Diagnostic> {
        self.normalize(term, |checker, tree| checker.print(&[tree], false).concat())
    }

    /// The same as a tree. `None` if the fuel runs out.
    pub fn normal_form(self, term: TermId) -> Option<Normal> {
        self.normalize(term, |_, tree| tree).ok()
    }

    fn normalize<T>(
        self,
        term: TermId,
        finish: impl FnOnce(&mut Checker, Normal) -> T,
    ) -> Result<T, Diagnostic> {
        let (arena, module) = (Bump::new(), &self.own.module);
        let steps = module.source().settings.fuel.saturating_add(16 * module.terms.len() as u64);
        let mut checker = Checker::new(Machine::new(self, &arena, steps));
        checker.machine.sees_solutions = true;
        checker.machine.place = module.term(term).span;
        let value = checker.eval(term);
        let tree = checker.machine.tree(Quote::new(Vec::new(), Style::Display).unfolded(), value);
        checker.machine.out_of_fuel().map_or_else(|| Ok(finish(&mut checker, tree)), Err)
    }
}

impl<'a> Checker<'a, '_> {
    pub fn probe_term(&mut self, id: TermId, ty: Value<'a>) {
        if matches!(self.probe, Some(Probe::Term { wanted, .. }) if wanted == id)
            && !matches!(ty, Node::Unknown)
        {
            let tree = self.plainest(ty, &Parameters::default());
            let (ty, context) = self.goal_and_context(ty);
            self.probe =
                Some(Probe::Term { wanted: id, found: Some(Description { ty, context, tree }) });
        }
    }

    pub fn probe_local(&mut self, id: LocalId, subject: Value<'a>, goal: Option<Value<'a>>) {
        let Some(Probe::Locals { wanted, parameters, found }) = &self.probe else { return };
        if !wanted(id) {
            return;
        }
        let (local, parameters) = (self.machine.local(id), *parameters);
        let mut named = self.machine.dependencies(id, false);
        // The calls that replace the locals inside this one name their arguments.
        let mut inner = found
            .iter()
            .rev()
            .take_while(|(inner, _)| local.span.contains(self.machine.local(*inner).span));
        let mut covered = None;
        while let Some((inner, facts)) = inner.next().filter(|(inner, _)| inner.module == id.module)
        {
            let span = self.machine.local(*inner).span;
            if !covered.is_some_and(|outer: crate::source::Span| outer.contains(span)) {
                covered = Some(span);
                named.extend(
                    facts
                        .captures
                        .iter()
                        .map(|capture| capture.passed)
                        .filter(|&level| level < local.depth),
                );
            }
        }
        named.sort_unstable();
        named.dedup();
        let surroundings = self.gather(id, &named, subject, goal, parameters);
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
    ) -> Surroundings {
        let local = self.machine.local(id);
        let mut compared: Vec<Value> = goal.into_iter().chain([subject]).collect();
        let subject = self.machine.force(subject);
        let subject = self.plainest(subject, parameters);
        let goal = goal.map(|goal| self.plainest(goal, parameters));
        let mut pending: Vec<Level> =
            goal.iter().chain([&subject]).flat_map(|ty| ty.variables(local.depth)).collect();
        let mut refinements = Vec::new();
        for &level in named {
            let var = self.context[level as usize].var;
            match var.refinement.get() {
                Some(refinement) => {
                    let value = self.plainest(refinement.value, parameters);
                    pending.extend(value.variables(local.depth));
                    refinements.push(Refined {
                        level,
                        value,
                        assumed: self.rests_on_assumption(level),
                    });
                }
                None => pending.push(level),
            }
        }

        let mut types = BTreeMap::new();
        while let Some(level) = pending.pop() {
            types.entry(level).or_insert_with(|| {
                compared.push(self.context[level as usize].ty);
                let ty = self.plainest(self.context[level as usize].ty, parameters);
                pending.extend(ty.variables(local.depth));
                ty
            });
        }
        let mut ordered = Vec::new();
        while let Some((level, ty)) = types.pop_first() {
            place_after_dependencies(level, ty, &mut types, &mut ordered);
        }
        let captures = ordered.into_iter().map(|(level, ty)| {
            let is_alias =
                |it: &&Refined| matches!(it.value, Normal::Var(target) if target == level);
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
    fn rests_on_assumption(&mut self, level: Level) -> bool {
        let refined =
            self.context.iter().filter_map(|entry| Some((entry.var, entry.var.refinement.get()?)));
        let assumed: Vec<_> = refined.filter(|(_, refinement)| refinement.assumed).collect();
        if assumed.is_empty() {
            return false;
        }
        assumed.iter().for_each(|(var, _)| var.refinement.set(None));
        let value = self.machine.tree(Quote::new(self.vars(), Style::Display), self.env.get(level));
        assumed.iter().for_each(|(var, refinement)| var.refinement.set(Some(*refinement)));
        let levels: FxHashSet<Level> = assumed.iter().map(|(var, _)| var.level.get()).collect();
        value.variables(self.context.len() as Level).iter().any(|level| levels.contains(level))
    }

    /// A value as it was written, unless reducing it gets rid of closures or variables.
    fn plainest(&mut self, value: Value<'a>, parameters: &Parameters) -> Normal {
        let depth = self.context.len() as Level;
        let quote = |this: &Self| Quote::new(this.vars(), Style::Lifted(parameters));
        let burden = |tree: &Normal| (tree.locals().len(), tree.variables(depth).len());
        let folded = self.machine.tree(quote(self), value);
        let mut may_reduce = false;
        folded.walk(&mut |part| match part {
            Normal::Call { head, receiver, .. } => {
                may_reduce |= receiver.is_some()
                    || matches!(self.machine.global(*head).role, crate::resolve::Role::Let { .. });
            }
            Normal::Local { .. } => may_reduce = true,
            _ => {}
        });
        if !may_reduce || burden(&folded) == (0, 0) {
            return folded;
        }
        let unfolding = quote(self).unfolded();
        let unfolded = self.machine.aside(STEPS, |machine| {
            let tree = machine.tree(unfolding, value);
            (!machine.fuel.is_exhausted()).then_some(tree)
        });
        unfolded.filter(|unfolded| burden(unfolded) < burden(&folded)).unwrap_or(folded)
    }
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
