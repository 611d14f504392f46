//! What a flip most likely gives, for a caller that only compares it with another version.

use std::sync::Arc;

use super::copier::Spelling;
use super::layout::formatted;
use super::lift::{Lifting, Naming, locals_of};
use super::locate::Loaded;
use super::transpose::transpose;
use super::unhide::{hiding_parameters, newly_hiding};
use super::workspace::{Stage, Workspace};
use crate::compare::Renaming;
use crate::format::Continued;
use crate::program::Program;
use crate::resolve::{Module, Modules};
use crate::source::{Files, Memory, Source, parallel};
use crate::syntax::parse_again;

/// The files that the first attempt at a flip changes, not checked and not verified. The real flip
/// may go on to add `use` lines, rename things, or write out inferred arguments. `similar` has much
/// of the result's text, which then need not be parsed.
pub fn guess_flip(
    files: &dyn Files,
    Loaded { program, home, roots, .. }: &Loaded,
    ty: &str,
    similar: &Program,
) -> Option<Vec<Arc<Source>>> {
    let workspace = Workspace::new(files, roots.clone());
    let type_in = |program: &Program| program.at(home)?.declared(ty);
    let locals = locals_of(program, type_in(program)?);
    let lifting = Lifting::new(program, locals, Naming::BeforeMoving).ok()?;
    let mut stage = Stage { program: program.clone(), summary: Vec::new() };
    if !lifting.is_empty() {
        stage = workspace.apply(&stage, lifting.edits(program, Spelling::AsWritten));
    }
    let ty = type_in(&stage.program).filter(|_| stage.program.is_well_typed())?;
    let lifted = workspace.apply(&stage, hiding_parameters(&stage.program, ty)).program;
    let edits = transpose(&lifted, ty, Spelling::AsWritten);
    let flipped = Memory::default().with(lifted.sources().cloned()).with(edits.sources(&lifted));

    let pairs =
        program.modules().filter_map(|old| Some((old, flipped.read(&old.source().path).ok()?)));
    let changed = Vec::from_iter(pairs.filter(|(old, new)| old.source().text != new.text));
    let continued = Continued::of(changed.iter().map(|(old, _)| &*old.parsed));
    let lay_out = |(old, new): &(&Module, Arc<Source>)| {
        let parsed = match &similar.at(&new.path).unwrap_or(lifted.module(old.id)).parsed {
            same if same.source.text == new.text => same.clone(),
            other => Arc::new(parse_again(new, Some(other))),
        };
        Some(new.with_text(formatted(&old.parsed, &parsed, &continued).ok()?))
    };
    parallel::map(&changed, lay_out).into_iter().collect()
}

/// Whether a real flip of `original` would surely not have stopped at this guess.
pub fn needs_repair(original: &Program, guess: &Program) -> bool {
    !guess.is_well_typed() || !newly_hiding(original, guess, &Renaming::default()).is_empty()
}
