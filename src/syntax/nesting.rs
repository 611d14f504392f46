//! Refusing text that nests far too deeply before tree-sitter spends time and memory on it.
//! This only estimates the depth from below; lowering counts it exactly.

use super::lexer::Lexer;
use super::token::TokenKind;
use crate::source::{Dialect, MAX_NESTING, Span};

/// Brackets and colons that are not levels, such as those of a declaration's body.
const SLACK: usize = 4;

/// The levels that the current item of one pair of brackets is known to have.
#[derive(Clone, Copy, Default)]
struct Levels {
    /// Links of the current method chain.
    links: usize,
    /// Operators, lambdas and annotations of the current statement.
    operands: usize,
    /// Local lets and statements.
    statements: usize,
}

/// The token at which `span` is surely past the limit.
pub fn far_too_deep(text: &str, span: Span, dialect: Dialect) -> Option<Span> {
    let limit = MAX_NESTING as usize + SLACK;
    if span.range().len() <= limit {
        return None;
    }
    let mut outer = Vec::new();
    let mut levels = Levels::default();
    for token in Lexer::within(text, span, dialect) {
        let Levels { links, operands, statements } = levels;
        levels = match (token.kind, &text[token.span.range()]) {
            (TokenKind::Operator, _) | (_, "\\" | ":") => {
                Levels { links: 0, operands: operands + 1, statements }
            }
            (_, ".") => Levels { links: links + 1, ..levels },
            (_, ";") => Levels { statements: statements + 1, ..Levels::default() },
            (_, ":=" | "as") => Levels { statements, ..Levels::default() },
            (_, "," | "extern" | "infix") => Levels::default(),
            (_, "(" | "{") => {
                outer.push(levels);
                Levels::default()
            }
            (_, ")" | "}") => outer.pop().unwrap_or_default(),
            _ => continue,
        };
        if outer.len() + levels.links.max(levels.operands).max(levels.statements) > limit {
            return Some(token.span);
        }
    }
    None
}
