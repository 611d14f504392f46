//! The common slips, each recognized at the place where parsing stopped.

use super::site::Site;
use super::{Goal, brackets, dialects};
use crate::source::{Diagnostic, Dialect, Span, nearest};
use crate::syntax::literal::{self, Malformed};
use crate::syntax::token::TokenKind;

pub fn describe(site: &Site) -> Diagnostic {
    let slips = [
        dialects::foreign_syntax,
        malformed_literal,
        invalid_token,
        misplaced_doc,
        misspelled_keyword,
        missing_comma,
        missing_dot,
        brackets::unbalanced,
    ];
    let error = slips.iter().find_map(|slip| slip(site)).unwrap_or_else(|| match advice(site) {
        Some(help) => site.unexpected().help(help),
        None => site.unexpected(),
    });
    match runaway_string(site) {
        Some(quote) => error.label(site.source, quote, "is this string's closing quote missing?"),
        None => error,
    }
}

fn malformed_literal(site: &Site) -> Option<Diagnostic> {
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

fn invalid_token(site: &Site) -> Option<Diagnostic> {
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
        _ if first.is_ascii_graphic() => site.unexpected(),
        _ => {
            // It may be invisible, or look like a character that is allowed.
            let shown = if first.is_alphanumeric() { format!("`{first}` ") } else { String::new() };
            let code = u32::from(first);
            site.error(span, format!("the character {shown}U+{code:04X} cannot stand here"))
        }
    })
}

fn misplaced_doc(site: &Site) -> Option<Diagnostic> {
    let is_doc = |kind| kind == TokenKind::Doc;
    let (doc, message) = match (site.before.last(), site.found) {
        (_, Some(found)) if is_doc(found.kind) && !site.mended_by(",", 0) => {
            (found, "a doc comment cannot stand here")
        }
        (Some(&last), _) if is_doc(last.kind) && matches!(site.found_text(), "" | "}" | "use") => {
            (last, "this doc comment has nothing to document")
        }
        _ => return None,
    };
    let help = match site.behind(1) {
        "]" | "@hidden" => "put it before the attribute".to_owned(),
        _ => format!("a plain comment starts with just `{}`", site.dialect.comment_mark()),
    };
    let note = "only a declaration, a constructor or a destructor can have a doc comment";
    Some(site.error(doc.span, message).note(note).help(help))
}

fn misspelled_keyword(site: &Site) -> Option<Diagnostic> {
    // In the paper dialect, the word itself could have been the main expression.
    let word = match site.before[..] {
        [] => site.found?,
        [only] if site.found?.kind == TokenKind::Name || site.found_text() == "(" => only,
        _ => return None,
    };
    if site.goal != Goal::File || word.kind != TokenKind::Name {
        return None;
    }
    let keywords = ["data", "codata", "def", "codef", "let", "extern", "infix", "note", "use"];
    let keywords = &keywords[..if site.dialect == Dialect::Paper { 4 } else { keywords.len() }];
    let help = match nearest(site.text(word), keywords.iter().copied()).first() {
        Some(keyword) => format!("did you mean `{keyword}`?"),
        None => format!("a declaration starts with one of `{}`", keywords.join("`, `")),
    };
    let shown: String = site.text(word).chars().take(40).collect();
    Some(site.error(word.span, format!("expected a declaration, found `{shown}`")).help(help))
}

fn missing_comma(site: &Site) -> Option<Diagnostic> {
    let found = site.found?;
    let back = match site.found_text() {
        // Without its comma, the start of a cocase reads as a call on the body before it.
        "=>" | "absurd" if site.dialect == Dialect::Current => {
            let is_dot = |&index: &usize| site.text(site.before[index]) == ".";
            site.before.len() - brackets::outside_pairs(site).take(2).find(is_dot)?
        }
        ")" | "]" | "}" | "," => return None,
        _ => 0,
    };
    let previous = site.before[..site.before.len() - back].last()?;
    let next = site.before.get(site.before.len() - back).unwrap_or(&found);
    // On one line, two names in a row are as likely to be a call that lacks its parentheses.
    let may_be_call = next.breaks_before == 0 && previous.kind == TokenKind::Name;
    if (may_be_call && brackets::in_parentheses(site)) || !site.mended_by(",", back) {
        return None;
    }
    let error = site.error(Span::at(previous.span.end), "expected `,` between these two items");
    Some(error.label(site.source, next.span, "the next one starts here"))
}

fn missing_dot(site: &Site) -> Option<Diagnostic> {
    let found = site.found.filter(|_| site.dialect == Dialect::Current)?;
    let starts_item = |index: usize| {
        let before = site.before.get(index.wrapping_sub(1));
        before.is_some_and(|&t| t.kind == TokenKind::Doc || matches!(site.text(t), "{" | ","))
    };
    let (name, what) = if found.kind == TokenKind::Name && starts_item(site.before.len()) {
        (site.mended_by(".", 0).then_some(found)?, "a cocase")
    } else if site.found_text() == ":" {
        // A destructor's name has been taken for its receiver, and a parameter for an argument.
        let index = brackets::outside_pairs(site).next()?;
        let is_name = site.before[index].kind == TokenKind::Name && starts_item(index);
        let mended = is_name && site.mended_by(".", site.before.len() - index);
        (mended.then_some(site.before[index])?, "a destructor with no receiver")
    } else {
        return None;
    };
    let help = format!("write `.{}`; only the paper dialect leaves the dot out", site.text(name));
    Some(site.error(name.span, format!("expected `.` before the name of {what}")).help(help))
}

/// What to add to the plain account of what was expected.
fn advice(site: &Site) -> Option<&'static str> {
    let text = site.found_text();
    let allows_name = || site.allows("x") || site.allows("X");
    Some(match site.found?.kind {
        TokenKind::Literal if text.starts_with(['+', '-']) && site.allows("->") => {
            "a sign belongs to the digit after it; for an operator, put a space between them"
        }
        TokenKind::Operator if text.starts_with("=>") && site.allows("=>") => {
            "symbols in a row make one operator; put a space after `=>`"
        }
        TokenKind::Keyword if text == "match" && site.allows("?") => {
            "a match follows its scrutinee, as in `x.match { … }`"
        }
        TokenKind::Keyword | TokenKind::Punctuation
            if matches!(text, "let" | "do" | "\\") && site.allows("?") =>
        {
            "here, this expression needs parentheses around it"
        }
        TokenKind::Punctuation if text == ":" && site.allows(".") && lacks_receiver(site) => {
            "a definition starts with the type that it consumes, as in `def Nat.double: Nat`"
        }
        TokenKind::Keyword if allows_name() => "a keyword cannot be a name",
        TokenKind::Name if site.dialect == Dialect::Paper && allows_name() => {
            "types, constructors and codefinitions are upper case, definitions and destructors lower"
        }
        _ => return None,
    })
}

fn lacks_receiver(site: &Site) -> bool {
    brackets::outside_pairs(site).nth(1).is_some_and(|index| site.text(site.before[index]) == "def")
}

/// A string that lacks its closing quote ends at the start of the next, where parsing then stops.
fn runaway_string(site: &Site) -> Option<Span> {
    let &last = site.before.last()?;
    let text = site.text(last);
    let is_runaway =
        last.kind == TokenKind::Literal && text.starts_with('"') && text.contains('\n');
    is_runaway.then_some(Span::new(last.span.start, last.span.start + 1))
}
