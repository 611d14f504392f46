//! Checking a module, one declaration at a time.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use bumpalo::Bump;
use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::compat::has_indirect_imports;
use super::compat::state::Defects;
use super::explain::hole_words;
use super::machine::Machine;
use super::record::{Record, Verdict};
use super::replay::Replay;
use super::report::Report;
use super::{Unit, Units, World};
use crate::resolve::{Extent, HoleId, HoleKind, Module, Modules, Translation};
use crate::source::{Code, Diagnostic, Span, parallel};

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
    check_again(units, module, None)
}

/// Gives what [`check`] gives, but takes over what it can from the module's version among the old
/// units, which has the same imports and dialect.
pub fn check_again(units: &Units, module: Module, old: Option<(&Units, Translation)>) -> Unit {
    let solutions = module.holes.iter().map(|_| Default::default()).collect();
    let (mut report, mut records) = (Report::default(), Vec::with_capacity(module.extents.len()));
    let mut unit = Unit {
        module,
        solutions,
        report: Report::default(),
        is_cut_short: false,
        records: Vec::new(),
    };
    let world = World { own: &unit, units };
    let has_indirect_imports = has_indirect_imports(units, &unit.module);
    let replay = old.filter(|(old, _)| follows_same_rules(old, world, has_indirect_imports));
    let replay = replay.map(|(old, translation)| Replay::new(old, world, translation));
    for findings in check_runs(&Task { world, has_indirect_imports, replay }) {
        report.append(findings.report);
        let passed = findings.passed_with_holes.into_iter().map(|at| &unit.module.extents[at]);
        report.diagnostics.extend(passed.flat_map(|extent| unsolved_holes(world, extent)));
        records.extend(findings.records);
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
    debug_assert_eq!(records.len(), unit.module.extents.len());
    (unit.report, unit.records) = (report, records);
    unit.is_cut_short = units.cancel.is_cancelled();
    unit
}

/// Whether all is as it was that bears on every declaration of a module.
fn follows_same_rules(old: &Units, World { own, units }: World, has_indirect: bool) -> bool {
    let (new, earlier) = (&own.module, old.module(own.module.id));
    let has_holes =
        |units: &Units| new.imports.iter().any(|&id| !units.module(id).holes.is_empty());
    earlier.source().settings.fuel == new.source().settings.fuel
        && earlier.has_numerals == new.has_numerals
        && has_indirect_imports(old, earlier) == has_indirect
        // Some searches are skipped where there are no holes, and can run into a missing import.
        && (!has_indirect || (earlier.holes.is_empty() == new.holes.is_empty() && has_holes(old) == has_holes(units)))
}

/// A module that is being checked.
struct Task<'a> {
    world: World<'a>,
    has_indirect_imports: bool,
    replay: Option<Replay<'a>>,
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
    passed_with_holes: Vec<usize>,
    records: Vec<Option<Record>>,
    /// Whether this run or an earlier one has used up its fuel.
    has_looped: bool,
}

fn check_runs(task: &Task) -> Vec<Findings> {
    let world = task.world;
    let runs = runs(&world.own.module);
    let check = |run: &Range<usize>, has_looped| check_run(task, run.clone(), has_looped);
    let mut all = Vec::new();
    // A hole can be solved by any later declaration, so then order matters.
    if runs.len() > 1 && world.own.module.holes.is_empty() {
        let first_loop = AtomicUsize::new(usize::MAX);
        let check_early = |&(at, run): &(usize, _)| {
            let found = (at < first_loop.load(Ordering::Relaxed)).then(|| check(run, false))?;
            first_loop.fetch_min(if found.has_looped { at } else { usize::MAX }, Ordering::Relaxed);
            Some(found)
        };
        let early = parallel::map(&Vec::from_iter(runs.iter().enumerate()), check_early);
        // Which later runs had started is a matter of timing, so all of them are done again.
        all.extend(early.into_iter().take(first_loop.into_inner().saturating_add(1)).flatten());
    }
    for run in &runs[all.len()..] {
        all.push(check(run, all.last().is_some_and(|last: &Findings| last.has_looped)));
    }
    all
}

fn check_run(task: &Task, run: Range<usize>, has_looped: bool) -> Findings {
    let World { own, units } = task.world;
    let mut all =
        Findings { has_looped, records: Vec::with_capacity(run.len()), ..Findings::default() };
    let mut arena = Bump::with_capacity(16 << 10);
    for at in run {
        if units.cancel.is_cancelled() {
            all.records.push(None);
            continue;
        }
        let extent = &own.module.extents[at];
        // An earlier declaration may have solved a hole of this one.
        let is_untouched =
            extent.holes.clone().all(|it| own.solutions[it as usize].get().is_none());
        let replay = task.replay.as_ref().filter(|_| is_untouched);
        let (verdict, record) =
            match replay.and_then(|it| it.declaration(at, all.has_looped, &mut all.report)) {
                Some(record) => (record.verdict, Some(record)),
                None => {
                    arena.reset();
                    check_declaration(task, extent, &arena, all.has_looped, &mut all.report)
                }
            };
        all.passed_with_holes
            .extend((verdict == Verdict::Passed && !extent.holes.is_empty()).then_some(at));
        all.has_looped |= verdict == Verdict::OutOfFuel;
        all.records.push(record.filter(|_| is_untouched && !units.cancel.is_cancelled()));
    }
    all
}

fn check_declaration(
    task: &Task,
    extent: &Extent,
    arena: &Bump,
    follows_loop: bool,
    report: &mut Report,
) -> (Verdict, Option<Record>) {
    let module = &task.world.own.module;
    let fuel = module.source().settings.fuel;
    // One loop is often met by many declarations, and waiting for each would take long.
    let withheld = if follows_loop { fuel - fuel / SHARE_AFTER_A_LOOP } else { 0 };
    let steps = steps_for(module, extent.terms.len()) - withheld;
    let mut checker = Checker::new(Machine::new(task.world, arena, steps));
    checker.defects = Defects::new(task.has_indirect_imports);
    checker.machine.used.own_holes = extent.holes.clone();
    checker.declaration(extent);
    checker.compat_declaration();
    let Checker { machine, report: mut found, defects, .. } = checker;
    let verdict = if machine.fuel.is_exhausted() {
        Verdict::OutOfFuel
    } else if !extent.sound
        || machine.met_unknown
        || found.diagnostics.iter().any(Diagnostic::is_error)
    {
        Verdict::Failed
    } else {
        found.diagnostics.extend(defects.found);
        Verdict::Passed
    };
    found.diagnostics.extend(machine.out_of_fuel().filter(|_| !follows_loop));
    found.missing_imports = machine.traces.missing_imports;
    let record = machine.used.record(&found, verdict, follows_loop);
    report.append(found);
    (verdict, record)
}

pub(super) fn steps_for(module: &Module, terms: usize) -> u64 {
    module.source().settings.fuel.saturating_add(STEPS_FOR_EACH_TERM * terms as u64)
}

fn unsolved_holes(world: World, extent: &Extent) -> Vec<Diagnostic> {
    let module = &world.own.module;
    let holes = extent.holes.clone().map(|index| HoleId { module: module.id, index });
    let errors = holes.filter(|&id| world.final_solution(id).is_none()).filter_map(|id| {
        let hole = &module.holes[id.index as usize];
        let (name, advice) = hole_words(world, id);
        let error = Diagnostic::error(Code::UnsolvedHole, format!("nothing decides {name}"));
        (!matches!(hole.kind, HoleKind::Open))
            .then(|| error.label(module.source(), hole.span, "").help(advice))
    });
    errors.collect()
}
