//! Parsing a declaration with very many members or cases, as a flip makes them, in several parts.
//! That uses all cores, and keeps tree-sitter's trees small.

use super::keywords::KeywordKind;
use super::lexer::Lexer;
use super::lower::{self, Item};
use super::nesting::far_too_deep;
use super::token::TokenKind;
use super::tree::{Decl, Form};
use crate::source::{Dialect, Span, parallel};

/// The declaration at `span`, if it has several parts of about `part_bytes` and each of them parses.
/// A part is read as a declaration of its own, with a made-up head or closing brace.
pub fn parse(text: &str, span: Span, dialect: Dialect, part_bytes: u32) -> Option<Decl> {
    let head = match keyword(text, span, dialect)? {
        "data" => "data T {",
        "codata" => "codata T {",
        "def" => "def T.x: T {",
        "codef" => "codef X: T {",
        _ => return None,
    };
    let parts = Some(parts(text, span, dialect, part_bytes)).filter(|parts| parts.len() > 1)?;
    let parse_part = |&part: &Span| {
        let before = if part.start == span.start { "" } else { head };
        let after = if part.end == span.end { "" } else { "}" };
        if far_too_deep(text, part, dialect).is_some() {
            return None;
        }
        match <[Item; 1]>::try_from(lower::enclosed(text, part, [before, after], dialect).ok()?) {
            Ok([Item::Decl(decl)]) => Some(decl),
            _ => None,
        }
    };
    let mut decls = parallel::map(&parts, parse_part).into_iter();
    decls.next()?.and_then(|first| decls.try_fold(first, |whole, next| joined(whole, next?)))
}

fn keyword(text: &str, span: Span, dialect: Dialect) -> Option<&str> {
    let mut words = Lexer::within(text, span, dialect).map(|token| &text[token.span.range()]);
    words.find(|it| KeywordKind::of(it.as_bytes(), dialect) == Some(KeywordKind::Declaration))
}

/// Each but the last ends after a comma in the last pair of outermost brackets, which is the body.
fn parts(text: &str, span: Span, dialect: Dialect, part_bytes: u32) -> Vec<Span> {
    let (mut parts, mut start, mut depth) = (Vec::new(), span.start, 0);
    let tokens = Lexer::within(text, span, dialect);
    for token in tokens.filter(|token| token.kind == TokenKind::Punctuation) {
        match text.as_bytes()[token.span.start as usize] {
            b'(' | b'[' | b'{' if depth == 0 => (parts, start, depth) = (Vec::new(), span.start, 1),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b',' if depth == 1 && token.span.end - start >= part_bytes => {
                parts.push(Span::new(start, token.span.end));
                start = token.span.end;
            }
            _ => {}
        }
    }
    parts.push(Span::new(start, span.end));
    parts
}

fn joined(mut whole: Decl, next: Decl) -> Option<Decl> {
    whole.span.end = next.span.end;
    match (&mut whole.form, next.form) {
        (Form::Type { members, .. }, Form::Type { members: more, .. }) => {
            members.span.end = more.span.end;
            members.items.extend(more.items);
        }
        (Form::Definition { cases, .. }, Form::Definition { cases: more, .. }) => {
            (cases.span.end, cases.rest_absurd) = (more.span.end, more.rest_absurd);
            cases.items.extend(more.items);
        }
        _ => return None,
    }
    Some(whole)
}
