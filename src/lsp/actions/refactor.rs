//! Transposing and lifting, by the same plans as on the command line.

use lsp_types::MessageType;

use super::{Action, Offer};
use crate::lsp::client::show;
use crate::lsp::cursor::{Target, target, touches};
use crate::lsp::diagnostics::wording;
use crate::lsp::snapshot::Snapshot;
use crate::program::Program;
use crate::project::{display, project_root};
use crate::resolve::{GlobalId, Module, Modules, Role};
use crate::rewrite::{self, Request, Scope, Step};
use crate::source::{Change, Diagnostic, Span};
use crate::syntax::Polarity;

/// `None` if what was offered is no longer there.
type Outcome = Option<Result<Vec<Change>, Vec<Diagnostic>>>;

pub fn transpositions(snapshot: &Snapshot, module: &Module, selection: Span) -> Vec<Offer> {
    let (program, cursor) = (snapshot.program(), selection.start);
    let offer = type_at(program, module, cursor).map(|(ty, polarity)| {
        let verb = polarity.pick("Refunctionalize", "Defunctionalize");
        (format!("{verb} {}", program.name(ty)), Action::Transpose { cursor })
    });
    Vec::from_iter(offer)
}

pub fn liftings(_: &Snapshot, module: &Module, selection: Span) -> Vec<Offer> {
    let around = module.locals.iter().filter(|local| touches(local.span, selection.start));
    let offer = around.max_by_key(|local| local.span.start).map(|local| {
        let title = format!("Lift this {}", local.polarity.pick("match", "comatch"));
        (title, Action::Lift { start: local.span.start })
    });
    Vec::from_iter(offer)
}

/// The type that the cursor names, or else the one whose declaration or definition it is in.
fn type_at(program: &Program, module: &Module, offset: u32) -> Option<(GlobalId, Polarity)> {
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

pub fn transpose(snapshot: &Snapshot, module: &Module, cursor: u32) -> Outcome {
    let program = snapshot.program();
    let (ty, polarity) = type_at(program, module, cursor)?;
    let request =
        Request::Transpose { ty: program.name(ty).to_owned(), to: Some(polarity.flipped()) };
    Some(plan(snapshot, module, program.module(ty.module), &request))
}

pub fn lift(snapshot: &Snapshot, module: &Module, start: u32) -> Outcome {
    module.locals.iter().find(|local| local.span.start == start)?;
    let (path, position) = (module.source().path.clone(), module.source().position(start));
    Some(plan(snapshot, module, module, &Request::LiftAt { path, position, name: None }))
}

/// The project is that of the module that the user is in. Where there is none, the files that are
/// open stand in for it.
fn plan(
    snapshot: &Snapshot,
    module: &Module,
    subject: &Module,
    request: &Request,
) -> Result<Vec<Change>, Vec<Diagnostic>> {
    let (files, root) = (snapshot.files(), project_root(&module.source().path));
    let scope = Scope {
        named: vec![subject.source().path.clone()],
        project: root.map_or_else(|| files.paths(), |root| snapshot.project(root)),
        root: root.map(Into::into),
    };
    let plan = rewrite::plan(&files, &scope, request)?;
    let is_surprise = |step: &&Step| matches!(step, Step::Renamed { .. } | Step::Attribute { .. });
    let surprises = plan.summary.iter().filter(is_surprise).map(|step| step.describe(&display));
    let remarks: Vec<String> = plan.warnings.iter().map(wording).chain(surprises).collect();
    if !remarks.is_empty() {
        show(MessageType::WARNING, remarks.join("\n"));
    }
    Ok(plan.changes)
}
