//! Go to definition.

use lsp_types::{GotoDefinitionParams, GotoDefinitionResponse, Location, Range};

use super::cursor::{Target, target, touches};
use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::resolve::{Module, Modules};
use crate::source::Files;

pub fn definition(
    snapshot: &Snapshot,
    params: GotoDefinitionParams,
) -> Reply<Option<GotoDefinitionResponse>> {
    let (module, offset) = snapshot.place(&params.text_document_position_params)?;
    let found = imported(snapshot, module, offset).or_else(|| declared(snapshot, module, offset));
    Ok(found.map(GotoDefinitionResponse::Scalar))
}

fn imported(snapshot: &Snapshot, module: &Module, offset: u32) -> Option<Location> {
    let import = module.parsed.uses.iter().find(|import| touches(import.span, offset))?;
    let path = snapshot.files().locate(&module.source().path.parent()?.join(&import.path))?;
    Some(Location::new(snapshot.uri(&path), Range::default()))
}

fn declared(snapshot: &Snapshot, module: &Module, offset: u32) -> Option<Location> {
    let program = snapshot.program();
    let (home, span) = match target(module, offset)?.1 {
        Target::Global(id, _) => (id.module, program.global(id).name),
        Target::Parameter(id, at) => (id.module, program.global(id).params[at].binder),
        Target::Variable { binder, .. } => (module.id, binder),
        Target::Term(_) => return None,
    };
    Some(snapshot.location(program.module(home).source(), span))
}
