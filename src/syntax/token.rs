use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Keyword,
    /// Any fixed token that is not a word, `_`, `?`, `@hidden` and `..absurd` included.
    Punctuation,
    /// The paper dialect's `->` too.
    Operator,
    Literal,
    Comment,
    Doc,
    /// Text that starts no token.
    Invalid,
}

/// The value of [`Token::breaks_before`] for a blank line.
pub const BLANK_LINE: u8 = 2;

/// A token or a comment. A comment's span stops before its line ending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Line breaks since the token before: 0, 1, or 2 for a blank line. The first token has 1.
    pub breaks_before: u8,
}

impl Token {
    pub fn is_comment(self) -> bool {
        matches!(self.kind, TokenKind::Comment | TokenKind::Doc)
    }
}
