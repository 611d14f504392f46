//! The common slips, each recognized at the place where parsing stopped.

use super::site::Site;
use super::{Goal, advice, brackets, dialects, lexical};
use crate::source::{Diagnostic, Dialect, Span, nearest};
use crate::syntax::keywords::{KeywordKind, keywords};
use crate::syntax::token::{Token, TokenKind};

pub fn describe(site: &Site) -> Diagnostic {
    let slips = [
        lexical::conflict_marker,
        lexical::runaway_string,
        misspelled_keyword,
        dialects::foreign_syntax,
        lexical::malformed_literal,
        lexical::invalid_token,
        brackets::unbalanced,
        brackets::after_unclosed_parenthesis,
        misplaced_doc,
        equals_sign,
        missing_comma,
        missing_dot,
    ];
    slips.iter().find_map(|slip| slip(site)).unwrap_or_else(|| match advice::find(site) {
        Some(help) => site.unexpected().help(help),
        None => site.unexpected(),
    })
}

fn misplaced_doc(site: &Site) -> Option<Diagnostic> {
    let is_doc = |kind| kind == TokenKind::Doc;
    let ends_list = || site.after().find(|t| !is_doc(t.kind)).is_some_and(|t| site.text(t) == "}");
    let starts_main = || site.dialect == Dialect::Paper && site.allows("data");
    let (doc, message) = match (site.before.last(), site.found) {
        (_, Some(found)) if is_doc(found.kind) && site.mended_by("{", 0) => return None,
        (_, Some(found)) if is_doc(found.kind) && (ends_list() || !site.mended_by(",", 0)) => {
            (found, "a doc comment cannot stand here")
        }
        (Some(&last), _)
            if is_doc(last.kind)
                && (matches!(site.found_text(), "" | "}" | "use") || starts_main()) =>
        {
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
    let found = site.found.filter(|_| site.goal == Goal::File)?;
    let word = match site.before[..] {
        [first, ..] if first.kind == TokenKind::Name && cannot_be_main(site, found) => first,
        _ if found.kind == TokenKind::Name && site.allows("data") && !site.allows("->") => found,
        _ => return None,
    };
    let starters = keywords(site.dialect).filter(|it| it.kind == KeywordKind::Declaration);
    let keywords = Vec::from_iter(starters.map(|it| it.text));
    let help = match nearest(site.text(word), keywords.iter().copied()).first() {
        Some(keyword) => format!("did you mean `{keyword}`?"),
        None if site.dialect == Dialect::Paper && word == found => return None,
        None if dialects::is_main_expression(site) => return None,
        None => format!("a declaration starts with one of `{}`", keywords.join("`, `")),
    };
    let shown: String = site.text(word).chars().take(40).collect();
    Some(site.error(word.span, format!("expected a declaration, found `{shown}`")).help(help))
}

/// In the paper dialect, a declaration without its keyword starts out as the main expression.
fn cannot_be_main(site: &Site, found: Token) -> bool {
    let is_second_word = site.before.len() == 1
        && found.breaks_before == 0
        && (found.kind == TokenKind::Name || site.text(found) == "\"");
    let starts_body = site.text(found) == "{" && brackets::still_open(site).next().is_none();
    (is_second_word || starts_body || site.next_chunk().is_some())
        && dialects::current_keyword(site).is_none()
}

/// `=` is an operator, so one that should be `:=` or braces fails only after what follows it.
fn equals_sign(site: &Site) -> Option<Diagnostic> {
    let outside = brackets::outside_pairs(site).map(|index| site.before[index]);
    let mut item = outside.take_while(|&token| !matches!(site.text(token), "{" | "(" | ";"));
    let sign = item.find(|&token| site.text(token) == "=")?;
    if site.allows(":=") {
        return Some(site.error(sign.span, "expected `:=`, found `=`"));
    }
    let error = site.error(sign.span, "expected `{`, found `=`");
    (site.allows("{") && !dialects::declares_operator(site, "="))
        .then(|| error.help("a body goes in braces, with no `=`"))
}

fn missing_comma(site: &Site) -> Option<Diagnostic> {
    let found = site.found?;
    let is_dot = |&index: &usize| site.text(site.before[index]) == ".";
    // Without its comma, the start of an item can read as a call on the expression before it.
    let item_start = match site.found_text() {
        ")" | "]" | "}" | "," => return None,
        "=>" | "absurd" if site.dialect == Dialect::Current => {
            brackets::outside_pairs(site).take(2).find(is_dot)
        }
        _ if found.breaks_before == 0 && brackets::in_parentheses(site) => {
            site.before.iter().rposition(|token| token.breaks_before > 0).filter(is_dot)
        }
        _ => None,
    };
    let mut starts = item_start.into_iter().chain([site.before.len()]);
    let start = starts.find(|start| site.mended_by(",", site.before.len() - start))?;
    let previous = site.before[..start].last()?;
    let next = site.before.get(start).unwrap_or(&found);
    let same_line = next.breaks_before == 0;
    if same_line && previous.kind == TokenKind::Name && !surely_starts_item(site, found) {
        return None;
    }
    let error = site.error(Span::at(previous.span.end), "expected `,` between these two items");
    Some(error.label(site.source, next.span, "the next one starts here"))
}

/// On one line, two names in a row are as likely to be a call that lacks its parentheses.
fn surely_starts_item(site: &Site, found: Token) -> bool {
    let Some(next) = site.after().next() else { return false };
    match site.found_text() {
        "=>" | "absurd" => true,
        _ if brackets::in_parentheses(site) => site.text(next) == ":",
        _ => site.allows_all(&[",", site.spelling(found), site.spelling(next)]),
    }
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
    let help =
        format!("write `.{}`, or run `polar migrate` if this is an old file", site.text(name));
    Some(site.error(name.span, format!("expected `.` before the name of {what}")).help(help))
}
