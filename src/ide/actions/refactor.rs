//! Transposing, lifting and inlining, by the same plans as on the command line.

use super::flips::{Committed, Flips};
use super::offer::{Action, Failure, Offer, Outcome};
use crate::ide::analysis::Analysis;
use crate::ide::cursor::{Target, target, touches};
use crate::program::Program;
use crate::resolve::{GlobalId, LocalId, Module, Modules, Role};
use crate::rewrite::{self, Request, can_inline};
use crate::source::Span;
use crate::syntax::Polarity;

pub fn transpositions(analysis: Analysis, module: &Module, selection: Span) -> Vec<Offer> {
    let (program, cursor) = (analysis.program, selection.start);
    let offer = type_at(program, module, cursor).map(|(ty, polarity)| {
        let verb = polarity.pick("Refunctionalize", "Defunctionalize");
        Action::Transpose { cursor }.titled(format!("{verb} {}", program.name(ty)))
    });
    Vec::from_iter(offer)
}

pub fn liftings(_: Analysis, module: &Module, selection: Span) -> Vec<Offer> {
    let offer = local_at(module, selection.start).map(|id| {
        let local = &module.locals[id.index as usize];
        let title = format!("Lift this {}", local.polarity.pick("match", "comatch"));
        Action::Lift { start: local.span.start }.titled(title)
    });
    Vec::from_iter(offer)
}

/// Looking through closed files is costly, so that is done only in the type's own declaration.
pub fn liftings_of_type(analysis: Analysis, module: &Module, selection: Span) -> Vec<Offer> {
    let (program, cursor) = (analysis.program, selection.start);
    let Some((ty, polarity)) = type_to_lift(program, module, cursor) else { return Vec::new() };
    let locals = program.modules().flat_map(Module::local_ids);
    let own = local_at(module, cursor);
    let mut others = locals.filter(|&id| program.type_of(id) == Some(ty) && Some(id) != own);
    let noun = polarity.pick("matches on", "comatches of");
    let title = format!("Lift all {noun} {}", program.name(ty));
    let extent = module.extent_at(cursor).map(|at| module.extents[at].span);
    let is_declared_here =
        ty.module == module.id && extent.is_some_and(|it| it.contains(program.global(ty).name));
    let applies =
        others.next().is_some() || (is_declared_here && has_closed_locals(analysis, module, ty));
    Vec::from_iter(applies.then(|| Action::LiftAll { cursor }.titled(title)))
}

/// Whether a file that is not loaded has a match or comatch of a type that `home` declares. Only the
/// files that spell one, and a member of the type, are parsed.
fn has_closed_locals(analysis: Analysis, home: &Module, ty: GlobalId) -> bool {
    let (files, loaded, path) = (analysis.files, analysis.program, &home.source().path);
    let is_member =
        |id: &GlobalId| matches!(loaded.global(*id).role, Role::Member { of, .. } if of == ty);
    let members = Vec::from_iter(home.global_ids().filter(is_member).map(|id| loaded.name(id)));
    let may_have_one = |text: &str| {
        (text.contains("match") || text.contains('\\'))
            && (members.is_empty() || members.iter().any(|name| text.contains(name)))
    };
    let mut paths = (analysis.project)(path).files;
    paths.retain(|it| {
        loaded.at(it).is_none() && files.read(it).is_ok_and(|it| may_have_one(&it.text))
    });
    let program = loaded.reload_some(files, &paths, |outlines, _| {
        let importers = outlines.iter().filter(|it| it.imports().any(|it| it == path));
        importers.map(|it| it.source.path.clone()).collect()
    });
    // Mending a module numbers its globals anew, so the type is known by its name.
    let is_it = |other: GlobalId| other.module == home.id && program.name(other) == loaded.name(ty);
    let mut locals = program.modules().flat_map(Module::local_ids);
    locals.any(|id| program.type_of(id).is_some_and(is_it))
}

/// A second use in a file that is not open shows only when the action is chosen.
pub fn inlinings(analysis: Analysis, module: &Module, selection: Span) -> Vec<Offer> {
    let (program, cursor) = (analysis.program, selection.start);
    match target(program, module, cursor) {
        Some((_, Target::Global(id, _))) if can_inline(program, id) => {
            vec![Action::Inline { cursor }.titled(format!("Inline {}", program.name(id)))]
        }
        _ => Vec::new(),
    }
}

fn local_at(module: &Module, offset: u32) -> Option<LocalId> {
    let around = module.local_ids().zip(&module.locals).filter(|(_, it)| touches(it.span, offset));
    Some(around.max_by_key(|(_, local)| local.span.start)?.0)
}

/// The type of the match or comatch around the cursor, or else the type at the cursor.
fn type_to_lift(program: &Program, module: &Module, offset: u32) -> Option<(GlobalId, Polarity)> {
    match local_at(module, offset).and_then(|id| program.type_of(id)) {
        Some(ty) => Some((ty, program.polarity(ty)?)),
        None => type_at(program, module, offset),
    }
}

/// The type that the cursor names, or else the one whose declaration or definition it is in.
pub fn type_at(program: &Program, module: &Module, offset: u32) -> Option<(GlobalId, Polarity)> {
    let with_polarity = |id: GlobalId| Some((id, program.polarity(id)?));
    if let Some((_, Target::Global(id, _))) = target(program, module, offset)
        && let Some(named) = with_polarity(id)
    {
        return Some(named);
    }
    let id = module.global_id(module.extents[module.extent_at(offset)?].globals.clone().next()?);
    match program.global(id).role {
        Role::Definition { .. } => with_polarity(program.subject_of(id)?),
        _ => with_polarity(id),
    }
}

pub fn transpose(
    analysis: Analysis,
    module: &Module,
    cursor: u32,
    flips: &mut Flips,
    committed: Committed,
) -> Outcome {
    let (ty, _) = type_at(analysis.program, module, cursor).ok_or(Failure::Outdated)?;
    let scope = analysis.scope(module, analysis.program.module(ty.module));
    flips.plan(analysis, &scope, ty, committed).map_err(Failure::Refused)
}

pub fn lift(analysis: Analysis, module: &Module, start: u32) -> Outcome {
    module.locals.iter().find(|local| local.span.start == start).ok_or(Failure::Outdated)?;
    let (path, position) = (module.source().path.clone(), module.source().position(start));
    plan(analysis, module, module, &Request::LiftAt { path, position, name: None })
}

pub fn lift_all(analysis: Analysis, module: &Module, cursor: u32) -> Outcome {
    let program = analysis.program;
    let (ty, _) = type_to_lift(program, module, cursor).ok_or(Failure::Outdated)?;
    let request = Request::Lift { ty: program.name(ty).to_owned() };
    plan(analysis, module, program.module(ty.module), &request)
}

pub fn inline(analysis: Analysis, module: &Module, cursor: u32) -> Outcome {
    let program = analysis.program;
    let Some((_, Target::Global(id, _))) = target(program, module, cursor) else {
        return Err(Failure::Outdated);
    };
    let request = Request::Inline { target: rewrite::Target::Name(program.name(id).to_owned()) };
    plan(analysis, module, program.module(id.module), &request)
}

fn plan(analysis: Analysis, module: &Module, subject: &Module, request: &Request) -> Outcome {
    rewrite::plan(analysis.files, &analysis.scope(module, subject), request)
        .map_err(Failure::Refused)
}
