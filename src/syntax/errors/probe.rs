//! Asking the grammar how far it accepts a sequence of tokens.
//!
//! Each token is written in a standard spelling on a line of its own, so that tree-sitter's lexer
//! sees the tokens that ours does. Its tree does not say where an error began, but its log does.

use std::sync::{Arc, OnceLock};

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

/// How many of the tokens some file starts with, given that it is at least `known`.
pub fn accepted(tokens: &[&str], known: usize, dialect: Dialect) -> usize {
    // The last line makes sure of an error, and the first puts token `n` on row `n + 1`.
    let text = format!("\n{}\n{NEVER}", tokens.join("\n"));
    let mut parser = engine::new_parser(dialect);

    // Logging is slow, so it starts shortly before the first token in doubt.
    if let Some(quiet) = known.checked_sub(2 * engine::STEPS_BETWEEN_CHECKS) {
        let end: usize = tokens[..quiet].iter().map(|token| token.len() + 1).sum();
        engine::run(&mut parser, &text, |state| state.current_byte_offset() >= end);
    }
    let (row, column) = end_of_last_good_token(&mut parser, &text);
    // A misplaced `=>` or doc comment is read as two tokens, of which the first may fit.
    match row.checked_sub(1).and_then(|index| tokens.get(index)) {
        Some(token) if column < token.len() => row - 1,
        _ => row.min(tokens.len()),
    }
}

fn end_of_last_good_token(parser: &mut Parser, text: &str) -> (usize, usize) {
    let first_error = Arc::new(OnceLock::new());
    let (logged_error, mut last_step) = (first_error.clone(), String::new());
    parser.set_logger(Some(Box::new(move |_, line| {
        if line.starts_with("process ") {
            line.clone_into(&mut last_step);
        } else if line.starts_with("detect_error") {
            logged_error.get_or_init(|| place_of(&last_step).unwrap_or_default());
        }
    })));
    engine::run(parser, text, |_| first_error.get().is_some());
    first_error.get().copied().unwrap_or_default()
}

fn place_of(step: &str) -> Option<(usize, usize)> {
    let (row, column) = step.split_once("row:")?.1.split_once(", col:")?;
    Some((row.parse().ok()?, column.parse().ok()?))
}

/// The tokens without the finished items of their lists and without long repetitions, which have
/// no bearing on what may follow.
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
            _ => {
                let item = &kept[item_starts.last().copied().unwrap_or(0)..];
                if let [.., a, b, c, d, e, f] = *item
                    && [a, b, c, d] == [c, d, e, f]
                    && !matches!(e, "(" | "[" | "{" | ")" | "]" | "}")
                {
                    kept.truncate(kept.len() - 2);
                }
            }
        }
    }
    kept
}
