//! Parsing a file: choosing its dialect, and putting its pieces together.

use std::sync::Arc;

use super::lexer::Lexer;
use super::lower::{self, Item, Rejected};
use super::token::TokenKind;
use super::tree::{Expr, Parsed};
use crate::source::{Code, Diagnostic, Dialect, MAX_NESTING, Source, Span};

/// Parses a file in the dialect that its settings name, or else in the one that suits it.
pub fn parse(source: &Arc<Source>) -> Parsed {
    if let Some(dialect) = source.settings.dialect {
        return parse_as(source, dialect);
    }
    let [first, second] = dialects_by_preference(&source.text);
    let parsed = parse_as(source, first);
    if parsed.errors.is_empty() {
        return parsed;
    }
    Some(parse_as(source, second)).filter(|other| other.errors.is_empty()).unwrap_or(parsed)
}

/// Parses a source that holds one expression.
pub fn parse_expr(source: &Arc<Source>, dialect: Dialect) -> Result<Expr, Vec<Diagnostic>> {
    lower::expression(&source.text, dialect).map_err(|rejected| vec![explain(source, rejected)])
}

/// A text that parses in both dialects has no `use`, `infix` or `extern`. It is of the paper
/// dialect if the current one would leave an operator (`--` is one) or a numeral's type undeclared.
fn dialects_by_preference(text: &str) -> [Dialect; 2] {
    let (mut operator, mut numeral, mut numeral_type) = (false, false, false);
    let mut after_keyword = false;
    for token in Lexer::new(text, Dialect::Paper) {
        match token.kind {
            TokenKind::Invalid => return [Dialect::Current, Dialect::Paper],
            TokenKind::Operator | TokenKind::Comment | TokenKind::Doc => operator = true,
            TokenKind::Literal => numeral = true,
            TokenKind::Name if after_keyword => numeral_type |= &text[token.span.range()] == "I64",
            _ => {}
        }
        after_keyword = token.kind == TokenKind::Keyword;
    }
    match operator || (numeral && !numeral_type) {
        true => [Dialect::Paper, Dialect::Current],
        false => [Dialect::Current, Dialect::Paper],
    }
}

fn parse_as(source: &Arc<Source>, dialect: Dialect) -> Parsed {
    let mut parsed = Parsed {
        source: source.clone(),
        dialect,
        uses: Vec::new(),
        decls: Vec::new(),
        main: None,
        broken: Vec::new(),
        errors: Vec::new(),
    };
    let whole = Span::from(0..source.text.len());
    match lower::items(&source.text, whole, dialect) {
        Ok(items) => {
            for item in items {
                match item {
                    Item::Use(import) => parsed.uses.push(import),
                    Item::Decl(decl) => parsed.decls.push(decl),
                    Item::Main(main) => parsed.main = Some(main),
                }
            }
        }
        Err(rejected) => {
            parsed.broken.push(whole);
            parsed.errors.push(explain(source, rejected));
        }
    }
    parsed
}

fn explain(source: &Arc<Source>, rejected: Rejected) -> Diagnostic {
    match rejected {
        Rejected::Syntax => {
            Diagnostic::error(Code::Syntax, "this does not parse").label(source, Span::at(0), "")
        }
        Rejected::TooDeep(span) | Rejected::LargeNumeral(span) => {
            let message = format!("this nests more than {MAX_NESTING} levels deep");
            Diagnostic::error(Code::Limit, message).label(source, span, "")
        }
    }
}
