//! Single stages of a rewrite, for a merge, which arranges a program in its own way.

use std::cell::LazyCell;
use std::iter::once;

use rustc_hash::FxHashMap;

use super::Request;
use super::edits::Edits;
use super::layout::formatted;
use super::lift::{Lifting, Naming};
use super::plan::first_that_holds;
use super::refusal::Refusal;
use super::unhide::newly_hiding;
use super::verify::{verify, verify_despite};
use super::workspace::{Stage, Workspace};
use crate::compare::{Hazard, Renaming, compare, hazards};
use crate::format::Continued;
use crate::program::Program;
use crate::resolve::{LocalId, Modules};
use crate::source::{Diagnostic, Memory};

/// Lifts some locals, and those that this forces. `rename` may change the names that they get.
pub fn lift_as(
    workspace: &Workspace,
    program: &Program,
    locals: Vec<LocalId>,
    rename: impl FnOnce(&mut FxHashMap<LocalId, String>),
) -> Result<Program, Vec<Diagnostic>> {
    let Some(ty) = locals.iter().find_map(|&local| program.type_of(local)) else {
        return Ok(program.clone());
    };
    let mut lifting =
        Lifting::new(program, locals, Naming::BeforeMoving).map_err(|error| vec![error])?;
    rename(&mut lifting.names);
    let request = Request::Lift { ty: program.name(ty).to_owned() };
    let mut refusal = Refusal::new(&request, program);
    refusal.lifted = Some(&lifting);
    let start = Stage { program: program.clone(), summary: Vec::new() };
    let edits = |spelling| lifting.edits(program, spelling);
    let lifted = first_that_holds(workspace, &start, &refusal, &edits)?.program;
    laid_out(workspace, program, &lifted).map_err(|error| vec![error])
}

/// Makes `edits`, and then those that any code may need in a new place: `use` lines for unfolding,
/// implicit arguments, and other names for the variables that hide nothing in `earlier`.
pub fn settled(
    workspace: &Workspace,
    earlier: &Program,
    program: Program,
    mut edits: Edits,
) -> Stage {
    edits.import_missing(&program);
    let imported = workspace.apply(&Stage { program, summary: Vec::new() }, edits);
    let attempts = || once(imported.clone()).chain(workspace.respellings(&imported));
    let Some(sound) = attempts().find(|it| it.program.is_well_typed()) else { return imported };
    let stage =
        workspace.apply(&sound, newly_hiding(earlier, &sound.program, &Renaming::default()));
    let program = laid_out(workspace, &imported.program, &stage.program).unwrap_or(stage.program);
    Stage { program, ..stage }
}

/// Formats the declarations that `after` has and `before` has not.
fn laid_out(
    workspace: &Workspace,
    before: &Program,
    after: &Program,
) -> Result<Program, Diagnostic> {
    let pairs = before.modules().map(|old| [old, after.module(old.id)]);
    let changed =
        pairs.filter(|[old, new]| old.source().text != new.source().text).map(|[old, new]| {
            let continued = Continued::of([&*old.parsed]);
            Ok(new.source().with_text(formatted(&old.parsed, &new.parsed, &continued)?))
        });
    let changed: Vec<_> = changed.collect::<Result<_, Diagnostic>>()?;
    if changed.is_empty() {
        return Ok(after.clone());
    }
    let files = Memory::over(workspace.files).with(after.sources().cloned()).with(changed);
    Ok(after.reload(&files, &workspace.roots))
}

/// The tests of every rewrite, for a flip that was only guessed.
pub fn verify_flip(
    request: &Request,
    before: &Program,
    result: &Stage,
) -> Result<(), Vec<Diagnostic>> {
    verify(&Refusal::new(request, before), before, result, &Renaming::default())
}

/// The tests of every rewrite, for a result of `request` that restores the way `earlier` was
/// written. It may bring back the hazards of `earlier`, but must have none of its own.
pub fn verify_stage(
    request: &Request,
    [earlier, before]: [&Program; 2],
    result: &Stage,
    renaming: &Renaming,
) -> Result<(), Vec<Diagnostic>> {
    let programs = [earlier, &result.program];
    let own =
        LazyCell::new(|| hazards(programs, &compare(programs, &|_, it| it.source().path.clone())));
    let is_old = |hazard: &Hazard| own.iter().all(|it| it.kind != hazard.kind || it.is_repair());
    verify_despite(&Refusal::new(request, before), before, result, renaming, &is_old)
}
