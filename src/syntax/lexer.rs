//! Tokens by longest match, whatever the context.

use super::chars;
use super::keywords::KeywordKind;
use super::token::{Token, TokenKind};
use crate::source::{Dialect, Span};

/// All tokens and comments of `text`. A literal is one token even if its value is malformed.
pub fn lex(text: &str, dialect: Dialect) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(text.len() / 2);
    tokens.extend(Lexer::new(text, dialect));
    tokens
}

/// Whether `text` is exactly one name, and so not a keyword.
pub fn is_name(text: &str, dialect: Dialect) -> bool {
    token_at(text, 0, dialect) == Some((TokenKind::Name, text.len()))
}

/// Whether the paper dialect takes `name` for a type, constructor or codefinition.
pub fn is_upper(name: &str) -> bool {
    name.starts_with(chars::starts_paper_upper)
}

pub struct Lexer<'a> {
    text: &'a str,
    dialect: Dialect,
    at: usize,
    /// Once a string finds no closing quote no later one will, and looking would be quadratic.
    quotes_exhausted: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self::within(text, (0..text.len()).into(), dialect)
    }

    /// The tokens of a stretch of `text` that starts and ends between tokens.
    pub fn within(text: &'a str, span: Span, dialect: Dialect) -> Self {
        let text = &text[..span.end as usize];
        Self { text, dialect, at: span.start as usize, quotes_exhausted: false }
    }

    /// Goes on at an offset between two tokens.
    pub fn skip_to(&mut self, offset: u32) {
        self.at = offset as usize;
    }

    fn string(&mut self, start: usize) -> (TokenKind, usize) {
        if !self.quotes_exhausted
            && let string @ (TokenKind::Literal, _) = quoted(self.text, start, b'"')
        {
            return string;
        }
        self.quotes_exhausted = true;
        (TokenKind::Invalid, line_end(self.text, start))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    #[inline(always)]
    fn next(&mut self) -> Option<Token> {
        let (start, breaks) = skip_white_space(self.text, self.at);
        let (kind, end) = match self.text.as_bytes().get(start)? {
            b'"' if self.dialect == Dialect::Current => self.string(start),
            _ => token_at(self.text, start, self.dialect)?,
        };
        let breaks_before = if self.at == 0 { 1 } else { breaks.min(2) as u8 };
        self.at = end;
        Some(Token { kind, span: (start..end).into(), breaks_before })
    }
}

/// The kind and the end of the token that starts at `start`.
#[inline(always)]
pub(super) fn token_at(text: &str, start: usize, dialect: Dialect) -> Option<(TokenKind, usize)> {
    let first = char_at(text, start)?;
    if matches!(first, '(' | ')' | '{' | '}' | ',' | '?' | '\\' | '_') {
        return Some((TokenKind::Punctuation, start + 1));
    }
    Some(match dialect {
        Dialect::Current => current_token(text, start, first),
        Dialect::Paper => paper_token(text, start, first),
    })
}

#[inline(always)]
fn current_token(text: &str, start: usize, first: char) -> (TokenKind, usize) {
    let next = start + first.len_utf8();
    if chars::starts_name(first) {
        return word(text, start, skip(text, next, chars::continues_name), Dialect::Current);
    }
    match &text.as_bytes()[start..] {
        [b':', b'=' | b':', ..] => (TokenKind::Punctuation, start + 2),
        [b':' | b'.' | b';' | b'[' | b']' | b'#', ..] => (TokenKind::Punctuation, next),
        [b'/', b'/', b'/', ..] => (TokenKind::Doc, line_end(text, start)),
        [b'/', b'/', ..] => (TokenKind::Comment, line_end(text, start)),
        [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => number(text, next),
        &[quote @ (b'"' | b'\''), ..] => quoted(text, start, quote),
        _ if chars::is_operator(first) => {
            let end = skip(text, next, chars::is_operator);
            match &text.as_bytes()[start..end] {
                b"=>" | b"<-" => (TokenKind::Punctuation, end),
                _ => (TokenKind::Operator, end),
            }
        }
        _ => (TokenKind::Invalid, next),
    }
}

#[inline(always)]
fn paper_token(text: &str, start: usize, first: char) -> (TokenKind, usize) {
    let next = start + first.len_utf8();
    if chars::starts_paper_name(first) {
        let stem = skip(text, next, chars::continues_paper_name);
        return word(text, start, skip(text, stem, chars::ends_paper_name), Dialect::Paper);
    }
    match &text.as_bytes()[start..] {
        [b'-', b'-', b' ', b'|', ..] => (TokenKind::Doc, line_end(text, start)),
        [b'-', b'-', ..] => (TokenKind::Comment, line_end(text, start)),
        [b'-', b'>', ..] => (TokenKind::Operator, start + 2),
        [b'=', b'>', ..] => (TokenKind::Punctuation, start + 2),
        [b'0', ..] => (TokenKind::Literal, next),
        [b'1'..=b'9', ..] => (TokenKind::Literal, skip(text, next, |c| c.is_ascii_digit())),
        rest if rest.starts_with(b"..absurd") => (TokenKind::Punctuation, start + "..absurd".len()),
        rest if rest.starts_with(b"@hidden") => (TokenKind::Punctuation, start + "@hidden".len()),
        [b':' | b'.', ..] => (TokenKind::Punctuation, next),
        _ => (TokenKind::Invalid, next),
    }
}

#[inline(always)]
fn word(text: &str, start: usize, end: usize, dialect: Dialect) -> (TokenKind, usize) {
    let is_keyword = KeywordKind::of(&text.as_bytes()[start..end], dialect).is_some();
    (if is_keyword { TokenKind::Keyword } else { TokenKind::Name }, end)
}

fn number(text: &str, from: usize) -> (TokenKind, usize) {
    let digits = |from| skip(text, from, |c| c.is_ascii_digit() || c == '_');
    let whole = digits(from);
    match &text.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => (TokenKind::Literal, digits(whole + 1)),
        _ => (TokenKind::Literal, whole),
    }
}

/// A literal up to its closing quote, or else an invalid token as far as it was looked for.
fn quoted(text: &str, start: usize, quote: u8) -> (TokenKind, usize) {
    let mut at = start + 1;
    while let Some(&byte) = text.as_bytes().get(at) {
        if byte == quote {
            return (TokenKind::Literal, at + 1);
        }
        // A line break is a character too, but a stray `'` must not swallow the lines after it.
        if quote == b'\'' && matches!(byte, b'\n' | b'\r') && at > start + 1 {
            break;
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    (TokenKind::Invalid, at.min(text.len()))
}

/// The offset of the next token, and the number of line breaks before it.
#[inline(always)]
fn skip_white_space(text: &str, from: usize) -> (usize, u32) {
    let (bytes, mut at, mut breaks) = (text.as_bytes(), from, 0);
    loop {
        while bytes.get(at) == Some(&b' ') {
            at += 1;
        }
        if bytes.get(at).is_some_and(u8::is_ascii_graphic) {
            return (at, breaks);
        }
        let Some(c) = char_at(text, at).filter(|c| c.is_whitespace()) else { return (at, breaks) };
        // A carriage return ends a line by itself too, since it ends a comment.
        breaks += u32::from(c == '\r' || (c == '\n' && !bytes[from..at].ends_with(b"\r")));
        at += c.len_utf8();
    }
}

fn line_end(text: &str, start: usize) -> usize {
    let rest = &text.as_bytes()[start..];
    start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())
}

#[inline(always)]
fn char_at(text: &str, at: usize) -> Option<char> {
    let byte = *text.as_bytes().get(at)?;
    if byte.is_ascii() { Some(byte.into()) } else { text.get(at..)?.chars().next() }
}

/// The offset of the first character from `at` on that is not in the class.
#[inline(always)]
fn skip(text: &str, mut at: usize, mut in_class: impl FnMut(char) -> bool) -> usize {
    while let Some(&byte) = text.as_bytes().get(at) {
        if byte.is_ascii() {
            if !in_class(byte.into()) {
                break;
            }
            at += 1;
        } else {
            match char_at(text, at) {
                Some(c) if in_class(c) => at += c.len_utf8(),
                _ => break,
            }
        }
    }
    at
}
