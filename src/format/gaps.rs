//! A file's tokens as the formatter sees them: code, and the gaps between code.
//!
//! A gap holds comments and at most one separator, `,` or `;`. The separator is always written
//! first, so a comment that stood before it ends up beside the item that it followed.

use crate::syntax::{Token, TokenKind, Tokens};

pub trait Gaps<'a>: Copy {
    fn is_separator(self, token: Token) -> bool;

    fn is_outside_gaps(self, token: Token) -> bool {
        !token.is_comment() && !self.is_separator(token)
    }

    /// Whether the token at `index` is a plain comment that ends a line of code.
    fn is_trailing_comment(self, index: usize) -> bool;

    /// The comments and the separator from `index` up to the next code.
    fn gap(self, index: usize) -> &'a [Token];
}

impl<'a> Gaps<'a> for Tokens<'a> {
    fn is_separator(self, token: Token) -> bool {
        matches!(self.text.as_bytes().get(token.span.start as usize), Some(b',' | b';'))
    }

    fn is_trailing_comment(self, index: usize) -> bool {
        let is_beside = |index| self.get(index).is_some_and(|token| token.breaks_before == 0);
        // A separator that starts a line is no code, since it moves up beside its item.
        self.get(index).is_some_and(|token| token.kind == TokenKind::Comment)
            && is_beside(index)
            && (self.is_outside_gaps(self.all[index - 1]) || is_beside(index - 1))
    }

    fn gap(self, index: usize) -> &'a [Token] {
        let rest = self.all.get(index..).unwrap_or_default();
        &rest[..rest.iter().position(|&token| self.is_outside_gaps(token)).unwrap_or(rest.len())]
    }
}
