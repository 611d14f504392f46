//! The check that formatting kept every token and comment, in the same order.

use super::tokens::Tokens;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::{Parsed, Token, lex};

/// Lexes `output` afresh and compares it with the file's tokens.
pub fn compare(parsed: &Parsed, lexed: &[Token], output: &str) -> Result<(), Diagnostic> {
    let source = &parsed.source;
    let relexed = lex(output, parsed.dialect);
    let mut before = Essentials::of(Tokens { text: &source.text, all: lexed });
    let mut after = Essentials::of(Tokens { text: output, all: &relexed });
    let (expected, found) = loop {
        match (before.next(), after.next()) {
            (None, None) => return Ok(()),
            (Some(expected), Some(found)) if expected.text == found.text => {}
            different => break different,
        }
    };
    let span = expected.map_or(Span::at(source.text.len() as u32), |expected| expected.span);
    let found = found.map_or("nothing".into(), |found| format!("`{}`", found.text));
    Err(Diagnostic::error(Code::Internal, "formatting would change a token or a comment")
        .label(source, span, format!("the formatted text has {found} here"))
        .note("this is a bug in the formatter, and the file is left as it was")
        .help("please report it; until it is fixed, `polar-fmt: skip` leaves a declaration alone"))
}

#[derive(Clone, Copy)]
struct Essential<'a> {
    text: &'a str,
    span: Span,
}

/// Tokens and comments without what formatting may change: trailing commas, the side of a
/// separator on which a comment stands, and white space at the end of a comment.
struct Essentials<'a> {
    tokens: Tokens<'a>,
    next: usize,
    /// A separator that waits for the comments after it to pass.
    separator: Option<Token>,
}

impl<'a> Essentials<'a> {
    fn of(tokens: Tokens<'a>) -> Self {
        Self { tokens, next: 0, separator: None }
    }

    fn essential(&self, token: Token) -> Essential<'a> {
        let text = self.tokens.spelling(token);
        Essential {
            text: if token.is_comment() { text.trim_end() } else { text },
            span: token.span,
        }
    }

    fn is_trailing_comma(&self, separator: Token, next: Token) -> bool {
        self.tokens.spelling(separator) == ","
            && matches!(self.tokens.spelling(next), ")" | "]" | "}" | "..absurd")
    }
}

impl<'a> Iterator for Essentials<'a> {
    type Item = Essential<'a>;

    fn next(&mut self) -> Option<Essential<'a>> {
        while let Some(token) = self.tokens.get(self.next) {
            if !token.is_comment()
                && let Some(separator) = self.separator.take()
                && !self.is_trailing_comma(separator, token)
            {
                return Some(self.essential(separator));
            }
            self.next += 1;
            if !self.tokens.is_separator(token) {
                return Some(self.essential(token));
            }
            self.separator = Some(token);
        }
        self.separator.take().map(|separator| self.essential(separator))
    }
}
