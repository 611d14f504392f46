//! The tests that a migrated file must pass, besides checking.
//!
//! The dialects in between have no checker here. So a result is compared with the first reading of
//! its input, in which no variable has been renamed and no numeral spelled out.

use std::collections::BTreeSet;

use super::file::OldFile;
use super::reading::Reading;
use super::variables::uses;
use crate::source::Span;
use crate::syntax::{TokenKind, Tokens};

/// Whether the same words of a file are variables in both readings, each with the same binder.
pub fn same_binders(readings: [&Reading; 2], file: usize) -> bool {
    let [first, last] = readings.map(|reading| -> BTreeSet<[Span; 2]> {
        let in_original = |pair: [Span; 2]| pair.map(|span| reading.texts[file].origin(span));
        uses(reading.module(file)).map(in_original).collect()
    });
    first == last
}

/// Whether the result has the comments of the file, in their order.
pub fn same_comments(file: &OldFile, result: Tokens) -> bool {
    fn gists(tokens: Tokens<'_>) -> impl Iterator<Item = (bool, String)> {
        tokens.comments().map(move |comment| {
            let (text, is_doc) = (tokens.spelling(comment), comment.kind == TokenKind::Doc);
            let marks = if is_doc { ["-- |", "///"] } else { ["--", "//"] };
            let words = marks.iter().find_map(|mark| text.strip_prefix(mark)).unwrap_or(text);
            (is_doc, words.trim().replace("@hidden", "#[omit_print]"))
        })
    }
    gists(file.tokens()).eq(gists(result))
}
