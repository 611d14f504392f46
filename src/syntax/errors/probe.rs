//! Asking the grammar how far it accepts a sequence of tokens.
//!
//! Each token is written in a standard spelling on a line of its own, so that tree-sitter's lexer
//! sees the tokens that ours does. A token that no rule allows comes last. The tokens before it are
//! the start of some file if that is the only error in the tree.

use tree_sitter::{Node, ParseState};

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

/// How many of `more` can follow `known`, which some file starts with.
pub fn accepted(known: &[&str], more: &[&str], dialect: Dialect) -> usize {
    let (mut known, mut count) = (known.to_vec(), 0);
    // The step doubles until it meets the error, and then halves. Little is read beyond the error,
    // which matters because tree-sitter mends errors many times slower than it parses.
    let (mut step, mut limit) = (128, more.len());
    while count < limit {
        let end = limit.min(count + step);
        let tokens = [&known, &more[count..end]].concat();
        if starts_a_file(&tokens, dialect) {
            (known, count) = (skeleton(&tokens), end);
            step = if limit == more.len() { step * 2 } else { (limit - count).div_ceil(2) };
        } else {
            limit = end - 1;
            step = (limit - count).div_ceil(2);
        }
    }
    count
}

/// Whether the tokens are a whole file.
pub fn is_whole(tokens: &[&str], dialect: Dialect) -> bool {
    engine::parse(&tokens.join("\n"), dialect).is_some()
}

pub fn starts_a_file(tokens: &[&str], dialect: Dialect) -> bool {
    // tree-sitter merges an error node into a later one, unless a comment stands between them.
    let lines = tokens.iter().flat_map(|token| [token, "\n", dialect.comment_mark(), "\n"]);
    let mut text: String = lines.collect();
    let never = text.len();
    // A long last error costs so much that tree-sitter tries no second repair, further back.
    text.extend([NEVER, &"\n".repeat(8 * tokens.len()), NEVER]);
    let fails_early =
        |state: &ParseState| state.has_error() && state.current_byte_offset() + 1 < never;
    engine::run(&text, dialect, fails_early)
        .is_some_and(|tree| fails_only_at(tree.root_node(), never))
}

fn fails_only_at(root: Node, offset: usize) -> bool {
    /// The state of a parser that is skipping tokens after an error.
    const RECOVERING: u16 = 0;
    let (mut node, mut cursor) = (root, root.walk());
    while node.child_count() > 0 {
        let mut faulty = node.children(&mut cursor).filter(|it| it.has_error() || it.is_error());
        match faulty.next() {
            Some(child) if child.end_byte() > offset => node = child,
            _ => return false,
        }
    }
    node.start_byte() == offset && node.parse_state() != RECOVERING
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
