//! Brackets that are never closed, or closed once too often.

use super::site::Site;
use crate::source::{Diagnostic, Span};
use crate::syntax::chunks::indentation;
use crate::syntax::token::TokenKind;

fn closer(opener: &str) -> Option<&'static str> {
    match opener {
        "(" => Some(")"),
        "[" => Some("]"),
        "{" => Some("}"),
        _ => None,
    }
}

fn is_closer(text: &str) -> bool {
    matches!(text, ")" | "]" | "}")
}

/// The indices of the accepted tokens that are in no closed pair of brackets, the last first.
pub fn outside_pairs<'a>(site: &'a Site) -> impl Iterator<Item = usize> + 'a {
    let mut depth = 0usize;
    (0..site.before.len()).rev().filter(move |&index| {
        let text = site.text(site.before[index]);
        depth += usize::from(is_closer(text));
        let outside = depth == 0;
        depth = depth.saturating_sub(usize::from(closer(text).is_some()));
        outside
    })
}

/// The brackets that are still open, the innermost first.
pub fn still_open<'a>(site: &'a Site) -> impl Iterator<Item = Span> + 'a {
    let spans = outside_pairs(site).map(|index| site.before[index].span);
    spans.filter(|&span| closer(site.source.slice(span)).is_some())
}

pub fn in_parentheses(site: &Site) -> bool {
    still_open(site).next().is_some_and(|open| site.source.slice(open) == "(")
}

pub fn unbalanced(site: &Site) -> Option<Diagnostic> {
    let found = site.found_text();
    let closes = |open| closer(site.source.slice(open)) == Some(found);
    if is_closer(found) && !still_open(site).any(closes) && !in_parentheses(site) {
        return Some(site.error(site.span(), format!("this `{found}` closes nothing")));
    }
    let open = still_open(site).next()?;
    let opener = site.source.slice(open);
    let wanted = closer(opener)?;
    let cannot_be_inside = match found {
        "" => true,
        "=>" | "{" | ";" => opener != "{",
        _ => found == "," || is_closer(found) || site.found?.kind == TokenKind::Keyword,
    };
    if !cannot_be_inside
        || !(found.is_empty() || (site.allows(wanted) && outnumbers_closers(site, opener)))
    {
        return None;
    }
    let open = if found.is_empty() { outdented(site, opener).unwrap_or(open) } else { open };
    let error = match site.allows(wanted) {
        true => {
            let found = site.found_in_words();
            site.error(
                site.span(),
                format!("unclosed `{opener}`: expected `{wanted}`, found {found}"),
            )
        }
        false => site.unexpected(),
    };
    Some(error.label(site.source, open, format!("this `{opener}` is not closed")))
}

/// An error after a parenthesis that is never closed is probably due to that.
pub fn after_unclosed_parenthesis(site: &Site) -> Option<Diagnostic> {
    let mut open = Vec::new();
    for token in site.tokens() {
        match site.text(token) {
            "(" => open.push(token.span),
            ")" => drop(open.pop()),
            _ => {}
        }
    }
    let &open = open.iter().rfind(|open| open.start < site.span().start)?;
    Some(site.unexpected().label(site.source, open, "this `(` is not closed"))
}

/// Whether the whole chunk has more of this bracket than of the one that closes it.
fn outnumbers_closers(site: &Site, opener: &str) -> bool {
    let weight = |text| i64::from(text == opener) - i64::from(Some(text) == closer(opener));
    site.tokens().map(|token| weight(site.text(token))).sum::<i64>() > 0
}

/// A bracket that took the closer of an outer one, to judge by that closer's indentation.
fn outdented(site: &Site, opener: &str) -> Option<Span> {
    let mut line_indentation = 0;
    let mut open = Vec::new();
    for &token in &site.before {
        let own = indentation(&site.source.text, token.span.start);
        line_indentation = own.unwrap_or(line_indentation);
        if site.text(token) == opener {
            open.push((token.span, line_indentation));
        } else if Some(site.text(token)) == closer(opener)
            && let Some((span, opened_at)) = open.pop()
            && own.is_some_and(|width| width < opened_at)
        {
            return Some(span);
        }
    }
    None
}
