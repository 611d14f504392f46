//! Go to definition.

use lsp_types::{GotoDefinitionParams, GotoDefinitionResponse};

use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::ide;

pub fn definition(
    snapshot: &Snapshot,
    params: GotoDefinitionParams,
) -> Reply<Option<GotoDefinitionResponse>> {
    let (module, offset) = snapshot.place(&params.text_document_position_params)?;
    let found = snapshot.analyse(|analysis| ide::definition(analysis, module, offset))?;
    Ok(found.map(|it| GotoDefinitionResponse::Scalar(snapshot.location(&it.source, it.span))))
}
