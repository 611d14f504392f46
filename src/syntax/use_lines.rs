//! What a file imports, without the cost of parsing it.

use super::lexer::Lexer;
use super::literal::unquote;
use super::token::{Token, TokenKind};
use super::tree::Use;
use crate::source::{Dialect, Span};

/// The `use` lines, which come before all else in a file.
pub fn use_lines(text: &str) -> Vec<Use> {
    let mut tokens = Lexer::new(text, Dialect::Current).filter(|it| it.kind != TokenKind::Comment);
    let spelling = |token: &Token| &text[token.span.range()];
    let next = || {
        let keyword = tokens.next().filter(|it| spelling(it) == "use")?;
        let is_string = |it: &Token| it.kind == TokenKind::Literal && spelling(it).starts_with('"');
        let string = tokens.next().filter(is_string)?;
        let span = Span { start: keyword.span.start, end: string.span.end };
        Some(Use { span, path: unquote(spelling(&string)).ok()? })
    };
    std::iter::from_fn(next).collect()
}
