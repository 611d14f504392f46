//! Checking a module, one declaration at a time.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use bumpalo::Bump;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::compat::has_indirect_imports;
use super::compat::state::Defects;
use super::explain::hole_words;
use super::machine::Machine;
use super::unit::Report;
use super::{Unit, Units, World};
use crate::resolve::{Extent, HoleId, HoleKind, Module};
use crate::source::{Code, Diagnostic, Span};

/// Declarations are checked in runs of about this many terms, whatever the number of threads. A
/// small module has short runs, since it may still have much to compute.
fn terms_in_a_run(module: &Module) -> u32 {
    (module.terms.len() as u32 / 8).clamp(32, 2_000)
}

/// What each term adds to its declaration's fuel, so that size alone never uses it up.
const STEPS_FOR_EACH_TERM: u64 = 16;

/// Once a declaration has used up its fuel, the later ones of its module get one part in this many.
const SHARE_AFTER_A_LOOP: u64 = 1_000;

/// Checks a module whose imports are among the `units`.
pub fn check(units: &Units, module: Module) -> Unit {
    let solutions = module.holes.iter().map(|_| Default::default()).collect();
    let mut unit = Unit { module, solutions, report: Report::default(), is_cut_short: false };
    let world = World { own: &unit, units };
    let mut report = Report::default();
    let findings = check_runs(world, has_indirect_imports(units, &unit.module));
    for Findings { report: part, sound, .. } in findings {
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
    unit.is_cut_short = units.cancel.is_cancelled();
    unit
}

fn runs(module: &Module) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, extent) in module.extents.iter().enumerate() {
        match runs.last_mut() {
            Some(run)
                if extent.terms.start - module.extents[run.start].terms.start
                    < terms_in_a_run(module) =>
            {
                run.end += 1
            }
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

/// What checking a run of declarations comes to.
#[derive(Default)]
struct Findings {
    report: Report,
    /// The declarations with holes that were checked in full, and without an error.
    sound: Vec<usize>,
    /// Whether this run or an earlier one has used up its fuel.
    has_looped: bool,
}

fn check_runs(world: World, has_indirect_imports: bool) -> Vec<Findings> {
    let runs = runs(&world.own.module);
    let check = |run: &Range<usize>, has_looped| {
        check_run(world, run.clone(), has_indirect_imports, has_looped)
    };
    let mut all = Vec::new();
    // A hole can be solved by any later declaration, so then order matters.
    if runs.len() > 1 && world.own.module.holes.is_empty() {
        let first_loop = AtomicUsize::new(usize::MAX);
        let check_early = |(at, run)| {
            let found = (at < first_loop.load(Ordering::Relaxed)).then(|| check(run, false))?;
            first_loop.fetch_min(if found.has_looped { at } else { usize::MAX }, Ordering::Relaxed);
            Some(found)
        };
        let early: Vec<_> = runs.par_iter().enumerate().map(check_early).collect();
        // Which later runs had started is a matter of timing, so all of them are done again.
        all.extend(early.into_iter().take(first_loop.into_inner().saturating_add(1)).flatten());
    }
    for run in &runs[all.len()..] {
        all.push(check(run, all.last().is_some_and(|last: &Findings| last.has_looped)));
    }
    all
}

fn check_run(
    world: World,
    run: Range<usize>,
    has_indirect_imports: bool,
    mut has_looped: bool,
) -> Findings {
    let (mut report, mut sound) = (Report::default(), Vec::new());
    let mut arena = Bump::with_capacity(16 << 10);
    let fuel = world.own.module.source().settings.fuel;
    for at in run.take_while(|_| !world.units.cancel.is_cancelled()) {
        arena.reset();
        let extent = &world.own.module.extents[at];
        // One loop is often met by many declarations, and waiting for each would take long.
        let withheld = if has_looped { fuel - fuel / SHARE_AFTER_A_LOOP } else { 0 };
        let steps = steps_for(&world.own.module, extent.terms.len()) - withheld;
        let defects = Defects::new(has_indirect_imports);
        let mut checker = Checker { defects, ..Checker::new(Machine::new(world, &arena, steps)) };
        checker.declaration(extent);
        checker.compat_declaration();
        let Checker { machine, report: mut found, defects, .. } = checker;
        let failed = machine.met_unknown
            || machine.fuel.is_exhausted()
            || found.diagnostics.iter().any(Diagnostic::is_error);
        if extent.sound && !failed {
            sound.extend((!extent.holes.is_empty()).then_some(at));
            found.diagnostics.extend(defects.found);
        }
        found.diagnostics.extend(machine.out_of_fuel().filter(|_| !has_looped));
        has_looped |= machine.fuel.is_exhausted();
        found.missing_imports = machine.traces.missing_imports;
        report.append(found);
    }
    Findings { report, sound, has_looped }
}

pub(super) fn steps_for(module: &Module, terms: usize) -> u64 {
    module.source().settings.fuel.saturating_add(STEPS_FOR_EACH_TERM * terms as u64)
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
