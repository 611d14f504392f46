//! Formatting of a document or of a range. `polar.toml` decides the layout, and not the editor.

use lsp_server::ErrorCode;
use lsp_types::{DocumentFormattingParams, DocumentRangeFormattingParams, Range, TextEdit, Uri};

use super::edits::text_edits;
use super::reply::{Reply, fail};
use super::snapshot::Snapshot;
use crate::ide::{formatted, wording};

type Edits = Option<Vec<TextEdit>>;

pub fn document(snapshot: &Snapshot, params: DocumentFormattingParams) -> Reply<Edits> {
    edits(snapshot, &params.text_document.uri, None)
}

/// Formats each declaration that the range reaches into.
pub fn range(snapshot: &Snapshot, params: DocumentRangeFormattingParams) -> Reply<Edits> {
    edits(snapshot, &params.text_document.uri, Some(params.range))
}

fn edits(snapshot: &Snapshot, uri: &Uri, range: Option<Range>) -> Reply<Edits> {
    let source = snapshot.document(uri)?;
    if snapshot.disk.is_excluded(&source.path) {
        return Ok(None);
    }
    let selection = range.map(|range| snapshot.lines(&source).span(range));
    match snapshot.disk.settings(&source.path).and_then(|_| formatted(&source, selection)) {
        Ok(text) => Ok(text.map(|text| text_edits(&source.text, &text, snapshot.client.unit))),
        Err(error) => fail(ErrorCode::RequestFailed, wording(&error)),
    }
}
