//! Mistakes within one token.

use std::sync::Arc;

use unicode_general_category::{GeneralCategory as Category, get_general_category};

use super::site::Site;
use crate::source::{Code, Diagnostic, Dialect, Source, Span};
use crate::syntax::chunks::indentation;
use crate::syntax::literal::{self, Malformed};
use crate::syntax::token::{Token, TokenKind};

/// A marker can pass for an operator, so it need not be the token that fails.
pub fn conflict_marker(site: &Site) -> Option<Diagnostic> {
    const MARKERS: [&str; 4] = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];
    let starts = site.before.iter().chain(&site.found).map(|token| token.span.start);
    let line_starts = starts.filter(|&start| indentation(&site.source.text, start) == Some(0));
    let mut spans = line_starts.map(|start| Span::new(start, start + 7));
    let marker = spans
        .find(|&span| site.source.text.get(span.range()).is_some_and(|it| MARKERS.contains(&it)))?;
    Some(unresolved_conflict(site.source, marker))
}

pub fn unresolved_conflict(source: &Arc<Source>, marker: Span) -> Diagnostic {
    let message = "this line marks an unresolved merge conflict";
    Diagnostic::error(Code::Conflict, message).label(source, marker, "")
}

/// A string that lacks its closing quote ends at the start of the next, whose text then fails.
pub fn runaway_string(site: &Site) -> Option<Diagnostic> {
    let spans_lines = |token: &&Token| {
        let text = site.text(**token);
        token.kind == TokenKind::Literal && text.starts_with('"') && text.contains('\n')
    };
    let string = site.before.iter().rev().find(spans_lines)?.span;
    let found = site.found?.span.start;
    // The next string's own closing quote is still to come on that line.
    let line = site.source.text[string.end as usize..].lines().next()?;
    let has_odd_quote = line.replace("\\\\", "").replace("\\\"", "").matches('"').count() % 2 == 1;
    if !has_odd_quote || (found - string.end) as usize > line.len() {
        return None;
    }
    let (opening, closing) =
        (Span::new(string.start, string.start + 1), Span::new(string.end - 1, string.end));
    let error = site.error(opening, "this string has no closing `\"` on its line");
    Some(error.label(site.source, closing, "so it runs on to here"))
}

pub fn malformed_literal(site: &Site) -> Option<Diagnostic> {
    let found = site.found.filter(|found| found.kind == TokenKind::Literal)?;
    if site.dialect == Dialect::Paper {
        return None;
    }
    Some(match literal::value(site.text(found)).err()? {
        Malformed::TooLarge => site
            .error(found.span, "this integer does not fit in 64 bits")
            .note(format!("integers range from {} to {}", i64::MIN, i64::MAX)),
        Malformed::NotOneCharacter => site
            .error(found.span, "expected exactly one character between single quotes")
            .help("a string takes double quotes"),
        Malformed::Escape(range) => {
            let start = found.span.start as usize;
            let span = Span::from(start + range.start..start + range.end);
            if site.source.slice(span).starts_with("\\u") {
                let help = "write `\\u{…}` with 1 to 6 hexadecimal digits that name a character";
                site.error(span, "invalid Unicode escape").help(help)
            } else {
                let help = r#"the escapes are `\n`, `\r`, `\t`, `\"`, `\'`, `\\` and `\u{…}`"#;
                site.error(span, "unknown escape").help(help)
            }
        }
    })
}

pub fn invalid_token(site: &Site) -> Option<Diagnostic> {
    let found = site.found.filter(|found| found.kind == TokenKind::Invalid)?;
    let first = site.text(found).chars().next()?;
    let span = Span::new(found.span.start, found.span.start + first.len_utf8() as u32);
    Some(match (first, site.dialect) {
        ('"', Dialect::Current) => site.error(span, "this string has no closing `\"`"),
        ('\'', Dialect::Current) => site.error(span, "this character has no closing `'`"),
        _ if site.source.text[span.start as usize..].starts_with("/*") => {
            let help = format!("start each line with `{}`", site.dialect.comment_mark());
            site.error(span, "there are no block comments").help(help)
        }
        _ if first.is_ascii_graphic() => return None,
        _ => stray_character(site, span, first),
    })
}

/// The code is given since the character may be invisible, or look like one that is allowed.
fn stray_character(site: &Site, span: Span, c: char) -> Diagnostic {
    let is_visible = c.escape_debug().len() == 1;
    let shown = if is_visible { format!("`{c}` ") } else { String::new() };
    let code = u32::from(c);
    let error = site.error(span, format!("the character {shown}U+{code:04X} cannot stand here"));
    match (get_general_category(c), site.dialect) {
        (Category::InitialPunctuation | Category::FinalPunctuation, Dialect::Current) => {
            error.help("literals take the plain quotes `\"` and `'`")
        }
        (Category::NonspacingMark, Dialect::Current) => {
            error.help("write the letter and its accent as one character")
        }
        (_, Dialect::Current) if c.is_alphabetic() => {
            error.help("a name takes only letters that are upper or lower case")
        }
        (_, Dialect::Paper) if c.is_alphabetic() => {
            error.help("a name takes only Latin and Greek letters without accents")
        }
        _ => error,
    }
}
