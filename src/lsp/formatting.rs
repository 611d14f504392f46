//! Formatting of a document or of a range. `polar.toml` decides the layout, and not the editor.

use lsp_server::ErrorCode;
use lsp_types::{DocumentFormattingParams, DocumentRangeFormattingParams, Range, TextEdit, Uri};

use super::diagnostics::wording;
use super::edits::text_edits;
use super::reply::{Reply, fail};
use super::snapshot::Snapshot;
use crate::format::format_selected;
use crate::source::Span;
use crate::syntax::parse;

type Edits = Option<Vec<TextEdit>>;

pub fn document(snapshot: &Snapshot, params: DocumentFormattingParams) -> Reply<Edits> {
    edits(snapshot, &params.text_document.uri, None)
}

/// Formats each declaration that the range reaches into.
pub fn range(snapshot: &Snapshot, params: DocumentRangeFormattingParams) -> Reply<Edits> {
    edits(snapshot, &params.text_document.uri, Some(params.range))
}

fn edits(snapshot: &Snapshot, uri: &Uri, range: Option<Range>) -> Reply<Edits> {
    let source = snapshot.source(snapshot.workspace.buffer(uri)?);
    let parsed = parse(&source);
    // The error is on the screen already, and a failure would interrupt each save.
    if !parsed.errors.is_empty() {
        return Ok(None);
    }
    let wanted = range.map(|range| snapshot.lines(&source).span(range));
    let is_selected = |item: Span| {
        wanted.is_none_or(|it| item.contains(it) || (item.start < it.end && it.start < item.end))
    };
    match snapshot.disk.settings(&source.path).and_then(|_| format_selected(&parsed, &is_selected))
    {
        Ok(text) => Ok(Some(text_edits(&source.text, &text, snapshot.client.unit))),
        Err(error) => fail(ErrorCode::RequestFailed, wording(&error)),
    }
}
