//! Checking a module, one declaration at a time.

use std::ops::Range;

use bumpalo::Bump;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cases::Owner;
use super::checker::Checker;
use super::explain::hole_words;
use super::imports::has_indirect_imports;
use super::machine::Machine;
use super::unit::Report;
use super::value::{Env, Node, Value};
use super::{Unit, Units, World};
use crate::resolve::{Extent, GlobalId, HoleId, HoleKind, Module, Role, TermId};
use crate::source::{Code, Diagnostic, Span};

/// Declarations are checked in runs of about this many terms, whatever the number of threads.
const TERMS_IN_A_RUN: u32 = 2_000;

/// What each term adds to its declaration's fuel, so that size alone never uses it up.
const STEPS_FOR_EACH_TERM: u64 = 16;

/// Checks a module whose imports are among the `units`.
pub fn check(units: &Units, module: Module) -> Unit {
    let solutions = module.holes.iter().map(|_| Default::default()).collect();
    let mut unit = Unit { module, solutions, report: Report::default() };
    let world = World { own: &unit, units };
    let audits_imports = has_indirect_imports(units, &unit.module);
    let check_run = |run: &Range<usize>| check_run(world, run.clone(), audits_imports);
    let runs = runs(&unit.module);
    // A hole can be solved by any later declaration, so then order matters.
    let results: Vec<_> = match runs.len() > 1 && unit.module.holes.is_empty() {
        true => runs.par_iter().map(check_run).collect(),
        false => runs.iter().map(check_run).collect(),
    };

    let mut report = Report::default();
    for (part, sound) in results {
        report.append(part);
        report.diagnostics.extend(
            sound.into_iter().flat_map(|at| unsolved_holes(world, &unit.module.extents[at])),
        );
    }
    let holes = unit.module.holes.iter().zip(&unit.solutions);
    let filled =
        holes.filter(|(hole, it)| matches!(hole.kind, HoleKind::Open) && it.get().is_some());
    let filled: FxHashSet<Span> = filled.map(|(hole, _)| hole.span).collect();
    let place = |diagnostic: &Diagnostic| diagnostic.labels.first().map(|label| label.span);
    let unsolved = report.diagnostics.iter().filter(|it| it.code == Code::UnsolvedHole);
    let mut blamed: FxHashSet<Span> = unsolved.filter_map(place).collect();
    report.diagnostics.retain(|it| match (it.code, place(it)) {
        (Code::OpenHole, Some(span)) => !filled.contains(&span),
        (Code::PolDefect, Some(span)) if it.is_error() => blamed.insert(span),
        _ => true,
    });
    unit.report = report;
    unit
}

fn runs(module: &Module) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, extent) in module.extents.iter().enumerate() {
        match runs.last_mut() {
            Some(run)
                if extent.terms.start - module.extents[run.start].terms.start < TERMS_IN_A_RUN =>
            {
                run.end += 1
            }
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

/// Also gives the declarations that were checked in full, and without an error.
fn check_run(world: World, run: Range<usize>, audits_imports: bool) -> (Report, Vec<usize>) {
    let (mut report, mut sound) = (Report::default(), Vec::new());
    let mut arena = Bump::with_capacity(16 << 10);
    let mut has_looped = false;
    for at in run {
        arena.reset();
        let extent = &world.own.module.extents[at];
        // One loop is often met by many declarations, and waiting for each would take long.
        let steps = steps_for(&world.own.module, extent) / if has_looped { 100 } else { 1 };
        let mut checker =
            Checker { audits_imports, ..Checker::new(Machine::new(world, &arena, steps)) };
        checker.declaration(extent);
        let Checker { machine, report: mut found, defects, .. } = checker;
        let failed = machine.met_unknown
            || machine.fuel.is_exhausted()
            || found.diagnostics.iter().any(Diagnostic::is_error);
        if extent.sound && !failed {
            sound.extend((!extent.holes.is_empty()).then_some(at));
            found.diagnostics.extend(defects);
        }
        found.diagnostics.extend(machine.out_of_fuel().filter(|_| !has_looped));
        has_looped |= machine.fuel.is_exhausted();
        found.missing_imports = machine.missing_imports;
        report.append(found);
    }
    (report, sound)
}

pub(super) fn steps_for(module: &Module, extent: &Extent) -> u64 {
    module.source().settings.fuel.saturating_add(STEPS_FOR_EACH_TERM * extent.terms.len() as u64)
}

fn unsolved_holes(world: World, extent: &Extent) -> Vec<Diagnostic> {
    let module = &world.own.module;
    let holes = extent.holes.clone().map(|index| HoleId { module: module.id, index });
    let errors = holes.filter(|&id| world.solution(id).is_none()).filter_map(|id| {
        let hole = &module.holes[id.index as usize];
        let (name, advice) = hole_words(world, id);
        let error = Diagnostic::error(Code::UnsolvedHole, format!("nothing decides {name}"));
        (!matches!(hole.kind, HoleKind::Open))
            .then(|| error.label(module.source(), hole.span, "").help(advice))
    });
    errors.collect()
}

impl<'a> Checker<'a, '_> {
    pub fn declaration(&mut self, extent: &Extent) {
        for index in extent.globals.clone() {
            self.scoped(|this| this.global(this.module.global_id(index)));
        }
        if let Some(main) = self.module.main.filter(|main| extent.terms.contains(&main.0)) {
            self.infer(main, false);
        }
    }

    fn global(&mut self, id: GlobalId) {
        let global = self.machine.global(id);
        let params = self.machine.slots(global.params.len());
        let mut previous: Option<(TermId, Value)> = None;
        for (at, param) in global.params.iter().enumerate() {
            let ty = match previous {
                Some((term, ty)) if term == param.ty => ty,
                _ => self.check_type(param.ty),
            };
            previous = Some((param.ty, ty));
            params[at].set(self.declare(param.binder, "_", ty));
            self.env = Env::of(&params[..=at]);
        }

        // `pol` evaluates the type of a member or an extern only where it is used.
        let has_body = matches!(global.role, Role::Definition { .. } | Role::Let { .. });
        let ty = match (&global.receiver, global.result) {
            (Some(receiver), Some(result)) => self.scoped(|this| {
                let ty = this.check_type(receiver.ty);
                this.bind(receiver.binder, ty);
                this.consumer_result(result, has_body);
                ty
            }),
            (_, result) => {
                result.map_or(&Node::Type, |result| self.check(result, &Node::Type, has_body))
            }
        };
        match &global.role {
            Role::Definition { polarity, cases } => {
                if let Some(subject) = self.subject(ty, *polarity, global.name) {
                    self.cases(cases, global.name, subject, Owner::Definition(id, params));
                }
            }
            Role::Let { body, .. } => drop(self.check(*body, ty, false)),
            _ => {}
        }
    }

    /// Both compilers infer here and ignore the answer. Published programs rely on that.
    fn consumer_result(&mut self, term: TermId, evaluated: bool) {
        let typed = self.infer(term, evaluated);
        self.audit_type(typed.value);
        if !matches!(self.machine.solved(typed.ty), Node::Type | Node::Unknown | Node::Hole { .. })
        {
            let [shown] = self.show([typed.ty]);
            let warning = Diagnostic::warning(Code::NotAType, "this result type is not a type")
                .label(
                    self.module.source(),
                    self.module.term(term).span,
                    format!("it is a value of `{shown}`"),
                );
            self.report(
                warning.note("`pol` accepts it, but nothing can be built that has it as its type"),
            );
        }
    }
}
