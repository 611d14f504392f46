//! What a file imports and declares, without the cost of parsing it.

use super::detect;
use super::lexer::Lexer;
use super::literal::unquote;
use super::token::{Token, TokenKind};
use super::tree::{Polarity, Use};
use crate::source::{Dialect, Source};

/// The `use` lines, unless the file may also have one in a wrong place, which takes parsing to tell.
pub fn leading_use_lines(text: &str) -> Option<Vec<Use>> {
    let mut tokens = Lexer::new(text, Dialect::Current).filter(|it| it.kind != TokenKind::Comment);
    let lines =
        Vec::from_iter(std::iter::from_fn(|| use_line(text, [tokens.next()?, tokens.next()?])));
    let rest = &text[lines.last().map_or(0, |last| last.span.end as usize)..];
    let may_start_one = |at: usize| rest[at + "use".len()..].trim_start().starts_with(['"', '/']);
    (!memchr::memmem::find_iter(rest.as_bytes(), "use").any(may_start_one)).then_some(lines)
}

/// All that looks like a `use` line, wherever it stands in a file that does not parse.
pub fn apparent_use_lines(text: &str) -> Vec<Use> {
    let code = Vec::from_iter(Lexer::new(text, Dialect::Current).filter(|it| !it.is_comment()));
    code.windows(2).filter_map(|pair| use_line(text, [pair[0], pair[1]])).collect()
}

fn use_line(text: &str, tokens: [Token; 2]) -> Option<Use> {
    let ([keyword, string], span) =
        (tokens.map(|it| &text[it.span.range()]), tokens[0].span.to(tokens[1].span));
    let is_one =
        keyword == "use" && tokens[1].kind == TokenKind::Literal && string.starts_with('"');
    Some(Use { span, path: is_one.then(|| unquote(string).ok())?? })
}

/// Whether a name stands after `data` or `codata`, or starts a line that may follow one of them.
pub fn may_declare_type(text: &str, name: &str) -> bool {
    memchr::memmem::find_iter(text.as_bytes(), name).any(|at| {
        let before = text.get(..at).unwrap_or_default();
        let code = before.trim_end();
        code.ends_with("data") || before[code.len()..].contains(['\n', '\r'])
    })
}

/// The name and polarity of each type.
pub fn declared_types(source: &Source) -> impl Iterator<Item = (&str, Polarity)> {
    let dialect = source.settings.dialect.unwrap_or_else(|| detect::by_preference(&source.text)[0]);
    let mut code = Lexer::new(&source.text, dialect).filter(|token| !token.is_comment());
    std::iter::from_fn(move || {
        let polarity =
            code.by_ref().filter(|it| it.kind == TokenKind::Keyword).find_map(|token| {
                let both = [Polarity::Data, Polarity::Codata];
                both.into_iter().find(|it| it.keyword() == source.slice(token.span))
            })?;
        Some((source.slice(code.next()?.span), polarity))
    })
}
