//! Formatting of a file, or of a part of it.

use std::sync::Arc;

use crate::format::format_selected;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::parse;

/// The text with each declaration formatted that the selection reaches into, or with all of them.
/// A file with a syntax error gives `None` and no failure, since that error is on the screen already.
pub fn formatted(
    source: &Arc<Source>,
    selection: Option<Span>,
) -> Result<Option<String>, Diagnostic> {
    let parsed = parse(source);
    if !parsed.errors.is_empty() {
        return Ok(None);
    }
    let is_selected = |item: Span| {
        selection.is_none_or(|it| item.contains(it) || (item.start < it.end && it.start < item.end))
    };
    format_selected(&parsed, &is_selected).map(Some)
}
