//! Single stages of a rewrite, for a merge, which arranges a program in its own way.

use rustc_hash::FxHashMap;

use super::Request;
use super::lift::{Lifting, Naming};
use super::plan::{first_that_holds, formatted};
use super::refusal::Refusal;
use super::verify::verify_renamed;
use super::workspace::{Stage, Workspace};
use crate::compare::Renaming;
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

    let sources = program.modules().map(|old| match lifted.module(old.id) {
        new if new.source().text == old.source().text => Ok(old.source().clone()),
        new => {
            Ok(new.source().with_text(formatted(old, new, &Continued::of([&*old.parsed]))?.after))
        }
    });
    let sources: Vec<_> = sources.collect::<Result<_, _>>().map_err(|error| vec![error])?;
    Ok(lifted.reload(&Memory::over(workspace.files).with(sources), &workspace.roots))
}

/// The tests of every rewrite, for a result of `request` that was written elsewhere.
pub fn verify_stage(
    request: &Request,
    before: &Program,
    result: &Stage,
    renaming: &Renaming,
) -> Result<(), Vec<Diagnostic>> {
    verify_renamed(&Refusal::new(request, before), before, result, renaming)
}
