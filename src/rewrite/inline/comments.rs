//! The comments in text that is not copied, which go above the new match or comatch.

use crate::resolve::Module;
use crate::source::{Dialect, Span};
use crate::syntax::TokenKind;

/// Adds a line for each comment of `whole` that is outside the `copied` parts. A doc comment cannot
/// stand in an expression, so it becomes a plain one.
pub fn add_left_out(lines: &mut String, module: &Module, whole: Span, copied: &[Span]) {
    let comments = module.parsed.tokens().within(whole).comments();
    for comment in comments.filter(|it| !copied.iter().any(|part| part.contains(it.span))) {
        let (text, dialect) = (module.text(comment.span).trim_end(), module.dialect());
        let doc_mark = if dialect == Dialect::Paper { "-- |" } else { "///" };
        lines.push_str(module.source().line_ending());
        match text.strip_prefix(doc_mark).filter(|_| comment.kind == TokenKind::Doc) {
            Some(rest) => {
                // A slash or a bar right after the mark would make it a doc comment again.
                let gap = match rest {
                    _ if rest.starts_with(" |") || !rest.is_empty() && !rest.starts_with(' ') => {
                        " "
                    }
                    _ => "",
                };
                lines.extend([dialect.comment_mark(), gap, rest]);
            }
            None => lines.push_str(text),
        }
    }
}
