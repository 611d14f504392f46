//! Which style each token has.

use polar::internal::ide::{self, Analysis, Category};
use polar::internal::program::Program;
use polar::internal::resolve::Module;
use polar::internal::source::{Dialect, Span};
use polar::internal::syntax::{Token, TokenKind, lex};
use serde_json::{Value, json};

use crate::places::units;

/// Colours code that is quoted out of its place, so a name is judged by its spelling alone.
#[derive(Clone, Copy)]
pub struct Painter<'a> {
    pub program: &'a Program,
    pub dialect: Dialect,
}

impl Painter<'_> {
    pub fn code(self, text: &str) -> Value {
        let tokens = lex(text, self.dialect);
        let styled = tokens.iter().map(|it| (it.span, self.style(text, it)));
        json!({ "text": text, "runs": runs(text, styled) })
    }

    fn style(self, text: &str, token: &Token) -> Option<&'static str> {
        let (before, written) = (&text[..token.span.start as usize], &text[token.span.range()]);
        Some(match token.kind {
            TokenKind::Keyword => "keyword",
            TokenKind::Literal => "literal",
            TokenKind::Comment => "comment",
            TokenKind::Doc => "doc",
            TokenKind::Operator => "operator",
            TokenKind::Punctuation if written == "?" => "hole",
            TokenKind::Punctuation if written == "..absurd" => "keyword",
            TokenKind::Punctuation => "punctuation",
            TokenKind::Name if before.ends_with(['.', '\\']) => "consumer",
            TokenKind::Name if written == "Type" => "type",
            TokenKind::Name => {
                let id = self.program.modules().find_map(|module| module.declared(written))?;
                style_of(Category::of(self.program, id).filter(|&it| it != Category::Consumer)?)?
            }
            TokenKind::Invalid => return None,
        })
    }
}

/// In a whole file, `ide` knows what each name means.
pub fn module(analysis: Analysis, module: &Module) -> Vec<Value> {
    let text = &module.source().text;
    let highlights = ide::highlights(analysis, module, (0..text.len()).into());
    let painter = Painter { program: analysis.program, dialect: module.dialect() };
    let style = |token: &Token| match token.kind {
        TokenKind::Name => {
            let at = highlights.binary_search_by_key(&token.span.start, |it| it.span.start);
            style_of(highlights[at.ok()?].category)
        }
        _ => painter.style(text, token),
    };
    runs(text, module.parsed.tokens().all.iter().map(|token| (token.span, style(token))))
}

pub fn style_of(category: Category) -> Option<&'static str> {
    match category {
        Category::Type => Some("type"),
        Category::Producer => Some("producer"),
        Category::Consumer => Some("consumer"),
        Category::Keyword => Some("keyword"),
        _ => None,
    }
}

/// `[from, to, style]` for each span that has a style. They are in order, and do not overlap.
fn runs(text: &str, styled: impl Iterator<Item = (Span, Option<&'static str>)>) -> Vec<Value> {
    let (mut bytes_passed, mut units_passed) = (0, 0);
    let mut advance = |offset: u32| {
        units_passed += units(&text[bytes_passed..offset as usize]);
        bytes_passed = offset as usize;
        units_passed
    };
    let styled = styled.filter_map(|(span, style)| Some((span, style?)));
    styled.map(|(span, style)| json!([advance(span.start), advance(span.end), style])).collect()
}
