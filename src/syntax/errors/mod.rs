//! Explaining why a chunk of text does not parse.

mod advice;
mod brackets;
mod dialects;
mod lexical;
pub mod probe;
mod site;
mod slips;

use std::sync::Arc;

use super::lexer::Lexer;
use super::lower::Rejected;
use super::token::{Token, TokenKind};
use crate::source::{Code, Diagnostic, Dialect, MAX_NESTING, Source, Span};
use site::Site;

pub use site::Goal;

pub struct Mistake {
    pub diagnostic: Diagnostic,
    /// How far the grammar got, or `None` if it is a limit that refuses the text.
    pub stop: Option<u32>,
}

pub fn explain(
    source: &Arc<Source>,
    chunk: Span,
    dialect: Dialect,
    goal: Goal,
    why: Rejected,
) -> Mistake {
    let diagnostic = match why {
        Rejected::Syntax => {
            let site = Site::find(source, chunk, dialect, goal);
            let diagnostic = slips::describe(&site);
            // Tokens that were accepted only by being misread do not count as progress.
            let blamed = diagnostic.labels.first().filter(|label| !label.span.is_empty());
            let stop = blamed.map_or_else(|| site.stop(), |label| label.span.start);
            return Mistake { diagnostic, stop: Some(stop) };
        }
        Rejected::TooDeep(span) => {
            let message = format!("this nests deeper than the limit of {MAX_NESTING} levels");
            Diagnostic::error(Code::Limit, message)
                .label(source, first_token(source, span, dialect), "")
                .note("each call of a chain, operator, statement and local `let` is a level too")
        }
        Rejected::LargeNumeral(span) => {
            let message = format!("this numeral is above the limit of {MAX_NESTING}");
            Diagnostic::error(Code::Limit, message)
                .label(source, span, "")
                .note("a numeral stands for that many nested calls of `S`")
        }
    };
    Mistake { diagnostic, stop: None }
}

/// Whether a chunk goes wrong within its first tokens, as one in another language does.
pub fn fails_at_once(text: &str, chunk: Span, dialect: Dialect) -> bool {
    let tokens = Lexer::within(text, chunk, dialect).filter(|t| t.kind != TokenKind::Comment);
    let spell = |token: Token| probe::spelling(token.kind, &text[token.span.range()], dialect);
    let spellings: Vec<_> = tokens.take(100).map(spell).collect();
    !probe::starts_a_file(&spellings, dialect)
}

pub fn late_use(source: &Arc<Source>, span: Span) -> Mistake {
    let diagnostic = Diagnostic::error(Code::Syntax, "`use` must come before all declarations")
        .label(source, span, "")
        .help("move it to the top of the file");
    Mistake { diagnostic, stop: Some(span.start) }
}

pub fn early_main(source: &Arc<Source>, span: Span) -> Mistake {
    let diagnostic = Diagnostic::error(Code::Syntax, "expected a declaration, found an expression")
        .label(source, first_token(source, span, Dialect::Paper), "")
        .help("a main expression must come after all declarations");
    Mistake { diagnostic, stop: Some(span.end) }
}

pub fn conflict(source: &Arc<Source>, conflict: Span) -> Mistake {
    let marker = Span::new(conflict.start, conflict.start + "<<<<<<<".len() as u32);
    Mistake { diagnostic: lexical::unresolved_conflict(source, marker), stop: Some(marker.start) }
}

pub fn too_many(source: &Arc<Source>, rest: Span, limit: usize) -> Mistake {
    let message = format!("the rest of this file was not read, after {limit} errors");
    let diagnostic =
        Diagnostic::error(Code::Limit, message).label(source, Span::at(rest.start), "");
    Mistake { diagnostic, stop: None }
}

fn first_token(source: &Source, span: Span, dialect: Dialect) -> Span {
    Lexer::within(&source.text, span, dialect).next().map_or(span, |token| token.span)
}
