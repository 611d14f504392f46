//! Asking the grammar how far it accepts a sequence of tokens.
//!
//! Each token is written in a standard spelling on a line of its own, so that tree-sitter's lexer
//! sees the tokens that ours does. Its tree does not say where an error began, but its log does.

use std::sync::{Arc, Mutex};

use tree_sitter::Parser;

use crate::source::Dialect;
use crate::syntax::token::TokenKind;
use crate::syntax::{engine, is_upper, literal};

/// A spelling that no rule allows.
pub const NEVER: &str = "$";

/// A short token that the grammar allows in just the same places as this one.
pub fn spelling(kind: TokenKind, text: &str, dialect: Dialect) -> &str {
    match (kind, dialect) {
        (TokenKind::Name, Dialect::Paper) if is_upper(text) => "X",
        (TokenKind::Name, _) => "x",
        (TokenKind::Keyword, _) if text == "Type" => "?",
        (TokenKind::Keyword | TokenKind::Punctuation, _) => text,
        (TokenKind::Operator, _) => "->",
        (TokenKind::Literal, Dialect::Current) if literal::value(text).is_err() => NEVER,
        (TokenKind::Literal, _) if text.starts_with('"') => "\"\"",
        (TokenKind::Literal, _) => "0",
        (TokenKind::Doc, Dialect::Current) => "///",
        (TokenKind::Doc, Dialect::Paper) => "-- |",
        (TokenKind::Comment | TokenKind::Invalid, _) => NEVER,
    }
}

/// How many of the tokens some file starts with.
pub fn accepted(tokens: &[&str], dialect: Dialect) -> usize {
    // The last line makes sure of an error, and the first puts token `n` on row `n + 1`.
    let text = format!("\n{}\n{NEVER}", tokens.join("\n"));
    let mut parser = engine::new_parser(dialect);

    // Logging is slow, so a long text is parsed without it until shortly before the error.
    if tokens.len() > 100 {
        let mut quiet_steps = 0;
        engine::run(&mut parser, &text, |state| {
            quiet_steps += 1;
            state.has_error()
        });
        parser.reset();
        if quiet_steps > 2 {
            engine::run(&mut parser, &text, |_| {
                quiet_steps -= 1;
                quiet_steps == 2
            });
        }
    }
    let (row, column) = end_of_last_good_token(&mut parser, &text);
    // A misplaced `=>` or doc comment is read as two tokens, of which the first may fit.
    match row.checked_sub(1).and_then(|index| tokens.get(index)) {
        Some(token) if column < token.len() => row - 1,
        _ => row.min(tokens.len()),
    }
}

fn end_of_last_good_token(parser: &mut Parser, text: &str) -> (usize, usize) {
    let place = Arc::new(Mutex::new((0, 0)));
    let (logged_place, mut failed) = (place.clone(), false);
    parser.set_logger(Some(Box::new(move |_, line| {
        failed |= line.starts_with("detect_error");
        if !failed
            && line.starts_with("process ")
            && let Some((_, rest)) = line.split_once("row:")
            && let Some((row, column)) = rest.split_once(", col:")
            && let (Ok(row), Ok(column), Ok(mut place)) =
                (row.parse(), column.parse(), logged_place.lock())
        {
            *place = (row, column);
        }
    })));
    engine::run(parser, text, |state| state.has_error());
    place.lock().map_or((0, 0), |place| *place)
}

/// The tokens without the finished items of their lists, which have no bearing on what may follow.
pub fn skeleton<'a>(tokens: &[&'a str]) -> Vec<&'a str> {
    let mut kept = Vec::new();
    let mut item_starts = Vec::new();
    for (index, &token) in tokens.iter().enumerate() {
        kept.push(token);
        match token {
            "(" | "[" | "{" => item_starts.push(kept.len()),
            ")" | "]" | "}" => drop(item_starts.pop()),
            "," if index + 1 < tokens.len() => {
                kept.truncate(item_starts.last().copied().unwrap_or(kept.len()));
            }
            _ => {}
        }
    }
    kept
}
