//! What to add to the plain account of what was expected: mostly habits from other languages.

use super::brackets;
use super::site::Site;
use crate::source::Dialect;
use crate::syntax::token::{Token, TokenKind};

type Advice = Option<&'static str>;

pub fn find(site: &Site) -> Advice {
    [on_spelling, on_cases, on_declarations, on_expressions, on_names]
        .iter()
        .find_map(|topic| topic(site))
}

/// What looks like one token and is two, or the reverse.
fn on_spelling(site: &Site) -> Advice {
    let found = site.found?;
    let text = site.text(found);
    let touching_before = site.before.last().filter(|last| last.span.end == found.span.start);
    let touching_after = site.after().next().filter(|next| next.span.start == found.span.end);
    let is_name = |token: &Token| token.kind == TokenKind::Name;
    let is_number = |token: &Token| {
        token.kind == TokenKind::Literal && !site.text(*token).starts_with(['"', '\''])
    };
    let ends_in_dot =
        site.behind(1) == "." && site.before.iter().nth_back(1).is_some_and(is_number);
    let starts_with_dot = text == "." && touching_after.as_ref().is_some_and(is_number);
    let after_underscore = touching_before.is_some() && site.behind(1) == "_" && is_name(&found);
    let is_current = site.dialect == Dialect::Current;

    Some(if text.starts_with(['+', '-']) && is_number(&found) && site.allows("->") {
        "a sign belongs to the digit after it; for an operator, put a space between them"
    } else if found.kind == TokenKind::Operator && text.starts_with("=>") && site.allows("=>") {
        "symbols in a row make one operator; put a space after `=>`"
    } else if touching_before.is_some_and(is_number) && is_name(&found) {
        "a number is decimal, with no exponent and no suffix"
    } else if touching_before.is_some_and(is_number) && is_number(&found) {
        "a numeral has no leading zeros"
    } else if is_current && (ends_in_dot || starts_with_dot) {
        "a float has digits on both sides of its dot"
    } else if after_underscore || (text == "_" && touching_after.as_ref().is_some_and(is_name)) {
        "a name starts with a letter"
    } else if text == "-" && touching_before.is_some_and(is_name) {
        "a name cannot contain `-`; write `_`"
    } else if is_current && found.kind == TokenKind::Invalid && site.allows("->") {
        "an operator is made of `+ - < = > | ~` and of mathematical symbols such as `×`"
    } else {
        return None;
    })
}

fn on_cases(site: &Site) -> Advice {
    let text = site.found_text();
    let is_literal = site.found?.kind == TokenKind::Literal;
    let at_pattern = || site.allows_all(&["X", "absurd"]);
    Some(match text {
        "absurd" if site.behind(1) == "=>" => "an absurd case has no `=>`, as in `Z absurd`",
        "." if at_pattern() => "only a cocase starts with a dot",
        "," if site.behind(1) == "..absurd" => "`..absurd` comes last, with no comma after it",
        ";" | "|" if site.allows(",") => "separate the items with `,`",
        _ if (text == "_" || is_literal) && at_pattern() => {
            "each case names one constructor; there are no wildcard or literal patterns"
        }
        _ if (text == "(" && site.allows_all(&[")", "absurd"]))
            || (is_literal && site.allows_all(&["_", ")", "absurd"])) =>
        {
            "patterns do not nest; bind a name here, and match on it in the body"
        }
        _ => return None,
    })
}

fn on_declarations(site: &Site) -> Advice {
    let text = site.found_text();
    let keyword_is = |back, keywords: &[&str]| {
        let index = brackets::outside_pairs(site).nth(back);
        index.is_some_and(|index| keywords.contains(&site.text(site.before[index])))
    };
    let needs_colon = || site.allows(":") && !["->", ":=", ","].iter().any(|t| site.allows(t));
    Some(match text {
        ";" if site.allows("data") => "a declaration does not end with `;`",
        "#" if site.behind(1) == "]" => "put all attributes in one list, as in `#[a, b]`",
        _ if site.behind(1) == "#" => "an attribute is `#[name]`, and a comment starts with `//`",
        ":" if keyword_is(1, &["def"]) && site.allows(".") => {
            "a definition starts with the type that it consumes, as in `def Nat.double: Nat`"
        }
        _ if keyword_is(1, &["data", "codata"]) && site.allows("{") => {
            "a type's parameters go in parentheses, and its members in braces"
        }
        "," | ")" if needs_colon() && site.allows("_") => {
            "a parameter needs a type; several can share one, as in `(a b: Nat)`"
        }
        "" | "{" | "}" | "," | "->" | "=" | ":=" if needs_colon() && !site.allows("_") => {
            "the result type follows a colon, and cannot be left out"
        }
        _ => return None,
    })
}

fn on_expressions(site: &Site) -> Advice {
    let found = site.found?;
    let is_argument = matches!(found.kind, TokenKind::Name | TokenKind::Literal)
        && found.breaks_before == 0
        && site.before.last().is_some_and(|last| last.kind == TokenKind::Name);
    let ends_block = || site.allows("}") && !site.allows(";");
    Some(match site.text(found) {
        "match" if site.allows("?") || site.allows("->") => {
            "a match follows its scrutinee and a dot, as in `x.match { … }`"
        }
        "let" | "do" | "\\" if site.allows("?") => {
            "here, this expression needs parentheses around it"
        }
        "}" if site.behind(1) == ";" => "a block ends with an expression, with no `;` after it",
        "}" if site.allows(";") => "a binding is followed by `;` and an expression",
        "(" if site.behind(1) == "\\" && site.dialect == Dialect::Current => {
            "a lambda names its destructor, as in `\\ap(_, _, x) => e`"
        }
        "(" if site.behind(1) == ")" && site.allows("->") => {
            "only a name takes arguments; a function is applied by its destructor, as in `f.ap(…)`"
        }
        _ if is_argument && site.behind(1) == "if" => {
            "there is no `if`; match on the condition, as in `c.match { … }`"
        }
        _ if is_argument && site.allows("->") && brackets::in_parentheses(site) => {
            "arguments go in parentheses, with commas between them"
        }
        _ if is_argument && site.allows("->") && (site.allows(",") || ends_block()) => {
            "arguments go in parentheses, as in `F(a, b)`"
        }
        _ => return None,
    })
}

fn on_names(site: &Site) -> Advice {
    const CASE: &str =
        "types, constructors and codefinitions are upper case, definitions and destructors lower";
    let allows_name = || site.allows("x") || site.allows("X");
    let stands_for_name = || {
        let next = site.after().next().map(|token| site.spelling(token));
        ["x", "X"].iter().any(|&name| site.allows_all(&[&[name], next.as_slice()].concat()))
    };
    let is_paper = site.dialect == Dialect::Paper;
    Some(match site.found?.kind {
        TokenKind::Keyword if stands_for_name() => "a keyword cannot be a name",
        TokenKind::Name if is_paper && allows_name() => CASE,
        // An upper-case destructor has been taken for a receiver.
        _ if is_paper && site.found_text() == ":" && site.allows_all(&[".", "x", ":"]) => CASE,
        _ => return None,
    })
}
