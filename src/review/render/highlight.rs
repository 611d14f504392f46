//! Text and code as HTML. All of the user's text reaches a page through [`escape`].

use super::plain::visible;
use super::wording::Phrase;
use crate::review::diff::kept;
use crate::review::parts::Excerpt;
use crate::source::Dialect;
use crate::syntax::{Token, TokenKind, lex};

pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for letter in visible(text).chars() {
        match letter {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            '\'' => out += "&#39;",
            _ => out.push(letter),
        }
    }
    out
}

pub fn highlight(text: &str, dialect: Dialect) -> String {
    paint(text, &lex(text, dialect), |_| false)
}

/// Both versions, with a mark on each token that the other lacks.
pub fn highlight_both(excerpts: [&Excerpt; 2]) -> [String; 2] {
    let tokens = excerpts.map(|excerpt| lex(&excerpt.text, excerpt.dialect));
    let texts: [Vec<&str>; 2] =
        [0, 1].map(|at| tokens[at].iter().map(|it| &excerpts[at].text[it.span.range()]).collect());
    let mut marked = tokens.each_ref().map(|tokens| vec![true; tokens.len()]);
    for [old, new] in kept(&texts[0], &texts[1]) {
        (marked[0][old], marked[1][new]) = (false, false);
    }
    [0, 1].map(|at| paint(&excerpts[at].text, &tokens[at], |token| marked[at][token]))
}

fn paint(text: &str, tokens: &[Token], is_marked: impl Fn(usize) -> bool) -> String {
    let lines = |text: &str| text.split('\n').map(escape).collect::<Vec<_>>().join("\n");
    let (mut out, mut end, mut previous) = (String::new(), 0, "");
    for (at, token) in tokens.iter().enumerate() {
        let written = &text[token.span.range()];
        let class = match token.kind {
            TokenKind::Keyword => "k",
            TokenKind::Literal => "l",
            TokenKind::Comment | TokenKind::Doc => "c",
            TokenKind::Name if matches!(previous, "." | "\\") => "m",
            TokenKind::Name if !written.starts_with(char::is_lowercase) => "t",
            _ => "",
        };
        out += &lines(&text[end..token.span.start as usize]);
        if is_marked(at) && (at == 0 || !is_marked(at - 1)) {
            out += "<mark>";
        }
        out += &match class {
            "" => lines(written),
            _ => format!("<i class={class}>{}</i>", lines(written)),
        };
        if is_marked(at) && (at + 1 == tokens.len() || !is_marked(at + 1)) {
            out += "</mark>";
        }
        (end, previous) = (token.span.end as usize, written);
    }
    out
}

pub fn phrase(phrase: &Phrase) -> String {
    phrase.render(|text| format!("<code>{}</code>", escape(text)))
}
