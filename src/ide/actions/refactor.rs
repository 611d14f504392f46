//! Transposing and lifting, by the same plans as on the command line.

use super::offer::{Action, Failure, Offer, Outcome};
use crate::ide::analysis::{Analysis, Project};
use crate::ide::cursor::{Target, target, touches};
use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, Role};
use crate::rewrite::{self, Request, Scope};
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
    let around = module.locals.iter().filter(|local| touches(local.span, selection.start));
    let offer = around.max_by_key(|local| local.span.start).map(|local| {
        let title = format!("Lift this {}", local.polarity.pick("match", "comatch"));
        Action::Lift { start: local.span.start }.titled(title)
    });
    Vec::from_iter(offer)
}

/// The type that the cursor names, or else the one whose declaration or definition it is in.
pub fn type_at(program: &Program, module: &Module, offset: u32) -> Option<(GlobalId, Polarity)> {
    let with_polarity = |id: GlobalId| Some((id, program.polarity(id)?));
    if let Some((_, Target::Global(id, _))) = target(module, offset)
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

pub fn transpose(analysis: Analysis, module: &Module, cursor: u32) -> Outcome {
    let program = analysis.program;
    let (ty, polarity) = type_at(program, module, cursor).ok_or(Failure::Outdated)?;
    let request =
        Request::Transpose { ty: program.name(ty).to_owned(), to: Some(polarity.flipped()) };
    plan(analysis, module, program.module(ty.module), &request)
}

pub fn lift(analysis: Analysis, module: &Module, start: u32) -> Outcome {
    module.locals.iter().find(|local| local.span.start == start).ok_or(Failure::Outdated)?;
    let (path, position) = (module.source().path.clone(), module.source().position(start));
    plan(analysis, module, module, &Request::LiftAt { path, position, name: None })
}

/// The project is that of the module that the user is in.
fn plan(analysis: Analysis, module: &Module, subject: &Module, request: &Request) -> Outcome {
    let Project { root, files } = (analysis.project)(&module.source().path);
    let scope = Scope { named: vec![subject.source().path.clone()], project: files, root };
    rewrite::plan(analysis.files, &scope, request).map_err(Failure::Refused)
}
