//! The tokens of a file from any time between the paper's dialect and the current one.

use super::chars;
use super::lexer::{is_name, token_at};
use super::parsed::Parsed;
use super::token::{Token, TokenKind};
use crate::source::{Code, Diagnostic, Dialect, Span};

/// Takes the comments, names and punctuation of both dialects. `--` starts a comment and `×` a name,
/// unless that operator `is_declared`. A word that became a keyword is one only where it can be.
pub fn lex_mixed(text: &str, is_declared: &dyn Fn(&str) -> bool) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::<Token>::new(), 0);
    loop {
        let start = text.len() - text[at..].trim_start().len();
        let declares = matches!(tokens[..], [.., infix, blank]
            if &text[infix.span.range()] == "infix" && &text[blank.span.range()] == "_");
        let Some((kind, end)) = token(text, start, &|it| declares || is_declared(it)) else {
            break;
        };
        let space = &text[at..start];
        let breaks = space.matches('\n').count().max(space.matches('\r').count());
        let breaks_before = if at == 0 { 1 } else { breaks.min(2) as u8 };
        tokens.push(Token { kind, span: Span::from(start..end), breaks_before });
        at = end;
    }
    demote_keywords(text, &mut tokens);
    tokens
}

/// A warning where the paper's dialect reads `implicit t: T` as two parameters, which a file from
/// after the paper does not mean.
pub fn misread_implicit(parsed: &Parsed) -> Option<Diagnostic> {
    let source = &parsed.source;
    if parsed.dialect != Dialect::Paper
        || source.settings.dialect.is_some()
        || !source.text.contains("implicit")
    {
        return None;
    }
    let is_it = |it: &Token| it.kind == TokenKind::Keyword && source.slice(it.span) == "implicit";
    let token = lex_mixed(&source.text, &|_| false).into_iter().find(is_it)?;
    let warning = Diagnostic::warning(
        Code::Syntax,
        "`implicit` is read as the name of a parameter",
    )
    .label(source, token.span, "")
    .note("other parts of this file are in the paper dialect, which has no implicit parameters");
    Some(warning.help("run `polar migrate`, or pass `--dialect paper` if it is a name"))
}

fn token(
    text: &str,
    start: usize,
    is_declared: &dyn Fn(&str) -> bool,
) -> Option<(TokenKind, usize)> {
    let current @ (kind, end) = token_at(text, start, Dialect::Current)?;
    let paper @ (paper_kind, paper_end) = token_at(text, start, Dialect::Paper)?;
    let is_declared_at = |at: usize| match token_at(text, at, Dialect::Current) {
        Some((TokenKind::Operator, end)) => is_declared(&text[at..end]),
        _ => false,
    };
    Some(match (kind, paper_kind) {
        (TokenKind::Operator, TokenKind::Name) if paper_end > end => paper,
        (TokenKind::Operator, _) if is_declared_at(start) => current,
        (TokenKind::Name | TokenKind::Keyword, _) if !is_declared_at(end) => {
            let rest = text[end..].trim_start_matches(chars::ends_paper_name);
            let longer = text.len() - rest.len();
            (if longer > end { TokenKind::Name } else { kind }, longer)
        }
        // An arrow may touch a name or a comment, as in `a->∃`.
        (TokenKind::Operator, TokenKind::Operator | TokenKind::Punctuation) => {
            let rest = &text[paper_end..];
            let touches = rest.starts_with("--") || rest.starts_with(chars::starts_paper_name);
            if touches { paper } else { current }
        }
        (TokenKind::Operator, TokenKind::Name | TokenKind::Comment | TokenKind::Doc) => paper,
        (_, TokenKind::Punctuation) if paper_end > end => paper,
        _ => current,
    })
}

/// Turns the newer keywords into names where they stand as names do.
fn demote_keywords(text: &str, tokens: &mut [Token]) {
    let mut code: Vec<&mut Token> = tokens.iter_mut().filter(|it| !it.is_comment()).collect();
    let mut depth = 0u32;
    for index in 0..code.len() {
        let spelling = |index: usize| code.get(index).map_or("", |it| &text[it.span.range()]);
        let (before, word, after) =
            (spelling(index.wrapping_sub(1)), spelling(index), spelling(index + 1));
        let precedes_name = is_name(after, Dialect::Paper) || is_name(after, Dialect::Current);
        match word {
            "(" | "{" => depth += 1,
            ")" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_keyword = match word {
            "use" => after.starts_with('"'),
            "infix" | "note" | "extern" => depth == 0 && (precedes_name || after == "_"),
            "let" => precedes_name || after == "_",
            "implicit" => matches!(before, "(" | ",") && (precedes_name || after == "_"),
            "do" => after == "{" && !matches!(before, "match" | "comatch"),
            _ => continue,
        };
        if !is_keyword {
            code[index].kind = TokenKind::Name;
        }
    }
}
