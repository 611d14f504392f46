//! References, highlights and rename.

use lsp_server::ErrorCode;
use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams, Location,
    PrepareRenameResponse, ReferenceParams, RenameParams, TextDocumentPositionParams,
    WorkspaceEdit,
};

use super::edits::announced_edit;
use super::reply::{Reply, fail};
use super::snapshot::Snapshot;
use crate::ide;
use crate::project::display;

pub fn in_project(snapshot: &Snapshot, params: ReferenceParams) -> Reply<Option<Vec<Location>>> {
    let (module, offset) = snapshot.place(&params.text_document_position)?;
    let found = snapshot.analyse(|analysis| ide::references(analysis, module, offset))?;
    let wanted = found.iter().filter(|it| params.context.include_declaration || !it.is_declaration);
    Ok(Some(snapshot.locations(wanted.map(|it| (&*it.location.source, it.location.span)))))
}

pub fn in_document(
    snapshot: &Snapshot,
    params: DocumentHighlightParams,
) -> Reply<Option<Vec<DocumentHighlight>>> {
    let (module, offset) = snapshot.place(&params.text_document_position_params)?;
    let found = snapshot.analyse(|analysis| ide::occurrences(analysis, module, offset))?;
    let lines = snapshot.lines(module.source());
    let highlights = found.into_iter().map(|it| DocumentHighlight {
        range: lines.range(it.location.span),
        kind: Some(match it.is_declaration {
            true => DocumentHighlightKind::WRITE,
            false => DocumentHighlightKind::READ,
        }),
    });
    Ok(Some(highlights.collect()))
}

pub fn prepare_rename(
    snapshot: &Snapshot,
    params: TextDocumentPositionParams,
) -> Reply<Option<PrepareRenameResponse>> {
    let (module, offset) = snapshot.place(&params)?;
    let name = snapshot.analyse(|analysis| ide::renamable(analysis, module, offset))?;
    Ok(name.map(|name| PrepareRenameResponse::Range(snapshot.lines(module.source()).range(name))))
}

/// Unlike a code action, a rename that fails has its message shown by the editor.
pub fn rename(snapshot: &Snapshot, params: RenameParams) -> Reply<Option<WorkspaceEdit>> {
    let (module, offset) = snapshot.place(&params.text_document_position)?;
    let outcome = snapshot.analyse(|analysis| {
        ide::renamable(analysis, module, offset)?;
        Some(ide::rename(analysis, module, offset, &params.new_name))
    })?;
    match outcome.transpose() {
        Ok(plan) => plan.map(|plan| announced_edit(snapshot, module, plan)).transpose(),
        Err(reasons) => {
            fail(ErrorCode::RequestFailed, ide::refusal("The rename", &reasons, &display))
        }
    }
}
