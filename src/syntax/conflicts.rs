//! The conflicts that git leaves in a file. Each is one error, whatever its two sides hold.

use super::chunks::indentation;
use super::lexer::Lexer;
use crate::source::{Dialect, Span};

/// Each conflict, from its `<<<<<<<` to the end of the line with its `>>>>>>>`.
pub fn find(text: &str, dialect: Dialect) -> Vec<Span> {
    let mut conflicts = Vec::new();
    if memchr::memmem::find(text.as_bytes(), b"<<<<<<<").is_none() {
        return conflicts;
    }
    // Going by tokens leaves out what only looks like a marker, in a string of several lines.
    for token in Lexer::new(text, dialect) {
        let start = token.span.start as usize;
        if text[start..].starts_with("<<<<<<<")
            && indentation(text, token.span.start) == Some(0)
            && conflicts.last().is_none_or(|last: &Span| last.end <= token.span.start)
        {
            let Some(last_line) = text[start..].find("\n>>>>>>>") else { break };
            let last_line = start + last_line + 1;
            let length = text[last_line..].lines().next().map_or(0, str::len);
            conflicts.push(Span::from(start..last_line + length));
        }
    }
    conflicts
}
