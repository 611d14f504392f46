//! Formatting the declarations that a rewrite has changed.

use rustc_hash::FxHashSet;

use crate::format::{Continued, format_edited, lay_out};
use crate::source::{Diagnostic, Span};
use crate::syntax::Parsed;

/// Lays out the declarations that are new or rebuilt. The formatter's own guard shows that this
/// changes no token, so what has been verified still holds.
pub fn formatted(old: &Parsed, new: &Parsed, continued: &Continued) -> Result<String, Diagnostic> {
    format_edited(new, &only_in(new, old), continued)
}

/// For edits that rebuild nothing: the declarations are laid out only if they were formatted.
pub fn formatted_as_before(
    old: &Parsed,
    new: &Parsed,
    continued: &Continued,
) -> Result<String, Diagnostic> {
    let laid_out = lay_out(new, &only_in(new, old), continued)?;
    let Some(offset) = laid_out.first_change() else { return laid_out.guarded() };
    let is_edited = only_in(old, new);
    let was_formatted = |selected: &(dyn Fn(Span) -> bool + Sync)| {
        lay_out(old, selected, continued).map(|it| it.is_unchanged())
    };
    // A declaration that is not formatted now most often was not before, which is quick to see.
    let suspect = items(new).zip(items(old)).find(|(span, _)| offset <= span.end).map(|it| it.1);
    match was_formatted(&|span| suspect == Some(span) && is_edited(span))?
        && was_formatted(&is_edited)?
    {
        true => laid_out.guarded(),
        false => Ok(new.source.text.clone()),
    }
}

/// Tells the declarations of a file whose text the `other` version does not have.
fn only_in(own: &Parsed, other: &Parsed) -> impl Fn(Span) -> bool + Sync {
    let kept: FxHashSet<&str> = items(other).map(|span| other.source.slice(span)).collect();
    let uses_end = own.uses.last().map_or(0, |last| last.span.end);
    let has_items = items(own).next().is_some();
    move |span: Span| span.start >= uses_end && has_items && !kept.contains(own.source.slice(span))
}

/// The declarations and the main expression.
fn items(parsed: &Parsed) -> impl Iterator<Item = Span> {
    let decls = (0..parsed.decls.len()).map(|at| parsed.decls.span(at));
    decls.chain(parsed.main.iter().map(|main| main.span))
}
