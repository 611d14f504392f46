//! The lexed file, as the formatter sees it: code, and the gaps between code.
//!
//! A gap holds comments and at most one separator, `,` or `;`. The separator is always written
//! first, so a comment that stood before it ends up beside the item that it followed.

use crate::syntax::{Token, TokenKind};

#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub text: &'a str,
    pub all: &'a [Token],
}

impl<'a> Tokens<'a> {
    pub fn get(self, index: usize) -> Option<Token> {
        self.all.get(index).copied()
    }

    pub fn spelling(self, token: Token) -> &'a str {
        self.text.get(token.span.range()).unwrap_or_default()
    }

    pub fn is_separator(self, token: Token) -> bool {
        matches!(self.text.as_bytes().get(token.span.start as usize), Some(b',' | b';'))
    }

    pub fn is_code(self, token: Token) -> bool {
        !token.is_comment() && !self.is_separator(token)
    }

    /// Whether the token at `index` is a plain comment that ends a line of code.
    pub fn is_trailing_comment(self, index: usize) -> bool {
        let is_beside = |index| self.get(index).is_some_and(|token| token.breaks_before == 0);
        // A separator that starts a line is no code, since it moves up beside its item.
        self.get(index).is_some_and(|token| token.kind == TokenKind::Comment)
            && is_beside(index)
            && (self.is_code(self.all[index - 1]) || is_beside(index - 1))
    }

    /// The comments and the separator from `index` up to the next code.
    pub fn gap(self, index: usize) -> &'a [Token] {
        let rest = self.all.get(index..).unwrap_or_default();
        &rest[..rest.iter().position(|&token| self.is_code(token)).unwrap_or(rest.len())]
    }

    /// The index of the first token that starts at `offset` or later.
    pub fn index_at(self, offset: u32) -> usize {
        self.all.partition_point(|token| token.span.start < offset)
    }
}
