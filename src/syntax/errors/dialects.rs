//! One dialect's syntax in a file of the other.

use super::Goal;
use super::site::Site;
use crate::source::{Diagnostic, Dialect, Span};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Token, TokenKind};
use crate::syntax::{chars, lower, nesting};

/// Where the foreign syntax is, what it is, and what to write instead.
type Foreign = (Span, String, &'static str);

pub fn foreign_syntax(site: &Site) -> Option<Diagnostic> {
    let ((span, what, instead), own, other) = match site.dialect {
        Dialect::Current => (paper_syntax(site)?, "current", "paper"),
        Dialect::Paper => (current_syntax(site)?, "paper", "current"),
    };
    let message = format!("{what} belongs to the {other} dialect");
    let note = format!("this is read in the {own} dialect, which `--dialect` can change");
    let error = site.error(span, message);
    Some(match (site.dialect, site.source.settings.dialect, site.goal) {
        (_, _, Goal::Expression) | (Dialect::Paper, Some(_), _) => error.note(note).help(instead),
        (Dialect::Current, ..) => {
            error.note(note).help(format!("run `polar migrate`, or {instead}"))
        }
        // Nobody has asked for the paper's dialect, so the file is from a time in between.
        (Dialect::Paper, None, _) => {
            let (message, help) =
                (&error.message, "run `polar migrate` to bring all of it up to date");
            match first_old_feature(site) {
                Some((span, old)) => {
                    let message = format!("{message}, but this file also has {old}");
                    Diagnostic { message, ..error }
                        .label(site.source, span, "this is old")
                        .help(help)
                }
                None => error.note("other parts of this file are in the paper dialect").help(help),
            }
        }
    })
}

/// The first thing in the file that the current dialect cannot read, as far as tokens tell.
fn first_old_feature(site: &Site) -> Option<(Span, &'static str)> {
    let (mut before, mut is_codata) = ([""; 2], false);
    let mut tokens = Lexer::new(&site.source.text, Dialect::Paper).peekable();
    while let Some(token) = tokens.next() {
        let (text, next) = (site.text(token), tokens.peek().map_or("", |&it| site.text(it)));
        let is_dotless = starts_item(before[1]) && is_codata && matches!(next, ":" | "=>");
        let what = match token.kind {
            // The rest of the line may be a newer comment or a string.
            TokenKind::Invalid if matches!(text, "/" | "\"") => {
                while tokens.next_if(|it| it.breaks_before == 0).is_some() {}
                continue;
            }
            TokenKind::Comment | TokenKind::Doc => Some("a comment after `--`"),
            TokenKind::Name if has_symbols(text) => Some(SYMBOLS),
            TokenKind::Name if is_dotless => Some("a destructor or cocase without its dot"),
            _ if text == "." && before[0] == "\\" => Some("the lambda `\\x. e`"),
            _ if text == "@hidden" => Some("`@hidden`"),
            _ if text == "..absurd" => Some("`..absurd`"),
            _ => None,
        };
        if let Some(what) = what {
            return Some((token.span, what));
        }
        // Only the first item after one of these keywords is sure to be of a codata type.
        is_codata = matches!(text, "codata" | "codef" | "comatch")
            || (is_codata && before[1] != "{" && text != ",");
        before = [before[1], text];
    }
    None
}

const SYMBOLS: &str = "a name with symbols";

fn has_symbols(name: &str) -> bool {
    name.contains(chars::is_operator)
}

/// A name such as `×₊` or `step⁻`, which reads as operators here.
fn name_with_symbols(site: &Site) -> Option<Span> {
    let found = site.found.filter(|it| it.kind == TokenKind::Operator)?;
    let touching = site
        .before
        .last()
        .filter(|it| it.kind == TokenKind::Name && it.span.end == found.span.start);
    let start = touching.unwrap_or(&found).span.start;
    let name =
        Lexer::within(&site.source.text, Span::new(start, site.end), Dialect::Paper).next()?;
    let is_name = name.kind == TokenKind::Name && has_symbols(site.text(name));
    (is_name && !declares_operator(site, site.text(found))).then_some(name.span)
}

/// The text from the found token on.
fn ahead<'a>(site: &Site<'a>) -> &'a str {
    site.found.map_or("", |found| &site.source.text[found.span.start as usize..])
}

fn found_bytes(site: &Site, length: usize) -> Span {
    Span::new(site.span().start, site.span().start + length as u32)
}

fn starts_item(text_before: &str) -> bool {
    matches!(text_before, "{" | ",")
        || text_before.starts_with("///")
        || text_before.starts_with("--")
}

fn paper_syntax(site: &Site) -> Option<Foreign> {
    let (found, ahead) = (site.found_text(), ahead(site));
    let (span, what, help) = if let Some(dashes) = paper_comment(site) {
        (dashes.span, "a comment after `--`", "start a comment with `//`, a doc comment with `///`")
    } else if ahead.starts_with("@hidden") {
        (found_bytes(site, "@hidden".len()), "`@hidden`", "write `#[omit_print]`")
    } else if let Some(span) = rest_absurd(site) {
        (span, "`..absurd`", "list each missing case, followed by `absurd`")
    } else if site.behind(2) == "\\" && found == "." {
        (site.span(), "the lambda `\\x. e`", "name the destructor, as in `\\ap(_, _, x) => e`")
    } else if site.behind(1) == "\\" && found == "_" {
        (site.span(), "the lambda `\\_. e`", "name the destructor, as in `\\ap(_, _, _) => e`")
    } else if let Some(span) = name_with_symbols(site) {
        (span, SYMBOLS, "spell it with letters")
    } else if is_main_expression(site) {
        (site.span(), "a main expression", "write `let main: T { … }`, where `T` is its type")
    } else {
        return None;
    };
    Some((span, what.into(), help))
}

/// `--` is an operator here, so a comment after an expression fails only some words later.
fn paper_comment(site: &Site) -> Option<Token> {
    let is_dashes =
        |token: &Token| token.kind == TokenKind::Operator && site.text(*token).starts_with("--");
    let line_start = site.before.iter().rposition(|token| token.breaks_before > 0).unwrap_or(0);
    let dashes = site.before[line_start..].iter().copied().chain(site.found).find(is_dashes)?;
    (!declares_operator(site, site.text(dashes))).then_some(dashes)
}

pub fn declares_operator(site: &Site, operator: &str) -> bool {
    site.source.text.contains(&format!("infix _ {operator} _"))
}

/// Whether the file ends in an expression, where a declaration should have started.
pub fn is_main_expression(site: &Site) -> bool {
    let span = Span::new(site.span().start, site.end);
    site.goal == Goal::File
        && site.before.is_empty()
        && site.next_chunk().is_none()
        && nesting::far_too_deep(&site.source.text, span, Dialect::Paper).is_none()
        && lower::expression(site.source.slice(span), Dialect::Paper).is_ok()
}

/// After an expression, the first dot is taken for that of a call.
fn rest_absurd(site: &Site) -> Option<Span> {
    let found = site.found?.span.start;
    let starts = [found, found.saturating_sub(1)].into_iter();
    let mut spans = starts.map(|start| Span::new(start, start + "..absurd".len() as u32));
    spans.find(|&span| site.source.text.get(span.range()) == Some("..absurd"))
}

fn current_syntax(site: &Site) -> Option<Foreign> {
    let (found, ahead, here) = (site.found_text(), ahead(site), site.span());
    let is_invalid = site.found?.kind == TokenKind::Invalid;
    let (span, what, help) = if ahead.starts_with("//") {
        let help = "start a comment with `--`, a doc comment with `-- |`";
        (found_bytes(site, 2), "a comment after `//`", help)
    } else if ahead.starts_with("#[") {
        (found_bytes(site, 2), "an attribute in `#[…]`", "the only attribute here is `@hidden`")
    } else if let Some(keyword) = current_keyword(site) {
        let help = match site.text(keyword) {
            "use" => "a program of the paper dialect is one file",
            _ => "the paper dialect has only `data`, `codata`, `def` and `codef`, and matches",
        };
        return Some((keyword.span, format!("`{}`", site.text(keyword)), help));
    } else if found == "." && starts_item(site.behind(1)) && site.allows("x") {
        (here, "a leading dot", "remove the dot")
    } else if site.behind(2) == "\\" && matches!(found, "(" | "=>") {
        (here, "the lambda `\\d(x) => e`", "write `\\x. e`, or a `comatch`")
    } else if found == "_" && site.allows("?") {
        (here, "`_` as an expression", "write the expression out, or leave the hole `?`")
    } else if found == "\"" {
        (here, "a string", "the only literals here are numerals")
    } else if site.behind(1) == ":" && found == "=" {
        (site.before.last()?.span.to(here), "`:=`", "pass arguments by position")
    } else if found.starts_with(chars::is_operator) && is_invalid && stands_between(site) {
        (here, "an operator other than `->`", "write a call")
    } else {
        return None;
    };
    Some((span, what.into(), help))
}

/// Whether the found token stands between two operands. `=` and `|` are other slips.
fn stands_between(site: &Site) -> bool {
    !matches!(site.found_text(), "=" | "|") && site.allows("->")
}

/// These words are names here, so it is a later token that fails.
pub fn current_keyword(site: &Site) -> Option<Token> {
    let &last = site.before.last()?;
    let starts_file_item = site.goal == Goal::File && site.before.len() == 1;
    let is_keyword = match site.text(last) {
        "use" | "extern" | "infix" | "note" => starts_file_item,
        "let" => matches!(site.found?.kind, TokenKind::Name) || site.found_text() == "_",
        "do" => site.found_text() == "{",
        _ => false,
    };
    is_keyword.then_some(last)
}
