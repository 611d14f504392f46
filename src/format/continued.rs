//! Trailing comments that go on in the next lines, aligned under their start.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::gaps::Gaps;
use super::suppression::is_marker;
use crate::syntax::{Parsed, Token, TokenKind, Tokens};

const TAB_STOP: usize = 4;

/// The comments that continue the one at `index`. There are none unless it ends a line of code.
pub fn continuation<'a>(text: &'a str, tokens: &'a [Token], index: usize) -> &'a [Token] {
    let lines = Continued::default().lines_after(Tokens { text, all: tokens }, index);
    tokens.get(index + 1..index + 1 + lines).unwrap_or_default()
}

/// The continued comments of some files, as pairs of a line and the next one.
///
/// An edit that moves a comment or the code before it spoils the alignment, so the formatter
/// recognises the comments of the text before the edit by their words.
#[derive(Default)]
pub struct Continued<'a>(FxHashSet<[&'a str; 2]>);

impl<'a> Continued<'a> {
    pub fn of(files: impl IntoIterator<Item = &'a Parsed>) -> Self {
        Self::of_tokens(files.into_iter().map(Parsed::tokens))
    }

    pub fn of_tokens(files: impl IntoIterator<Item = Tokens<'a>>) -> Self {
        let mut pairs = FxHashSet::default();
        for file in files {
            let tokens = file.all;
            for first in (0..tokens.len()).filter(|&index| tokens[index].is_comment()) {
                let last = first + continuation(file.text, tokens, first).len();
                let words_at = |index: usize| words(file.spelling(tokens[index]));
                pairs.extend((first..last).map(|index| [words_at(index), words_at(index + 1)]));
            }
        }
        Self(pairs)
    }

    /// How many lines continue the comment at `index`.
    pub(super) fn lines_after(&self, tokens: Tokens, index: usize) -> usize {
        if !tokens.is_trailing_comment(index) {
            return 0;
        }
        let column = |token: Token| column_after(&tokens.text[..token.span.start as usize]);
        let continues = |line: Token, next: Token| {
            let pair = [line, next].map(|token| words(tokens.spelling(token)));
            next.kind == TokenKind::Comment
                && next.breaks_before == 1
                && !is_marker(tokens.spelling(next))
                && (column(line) == column(next) || self.0.contains(&pair))
        };
        tokens.all[index..].windows(2).take_while(|pair| continues(pair[0], pair[1])).count()
    }
}

/// A comment without its mark, which is as long in one dialect as in the other.
fn words(comment: &str) -> &str {
    comment.get("//".len()..).unwrap_or_default().trim()
}

/// The display width of the last line of `text`.
fn column_after(text: &str) -> usize {
    let line = text.rsplit(['\n', '\r']).next().unwrap_or_default();
    let columns = line.split('\t').map(UnicodeWidthStr::width);
    columns.reduce(|column, width| (column / TAB_STOP + 1) * TAB_STOP + width).unwrap_or_default()
}

/// Appends the lines of a continued comment, each starting where the first does.
pub(super) fn push_aligned(output: &mut String, comment: &str, line_ending: &str) {
    let column = column_after(output);
    let lines = comment.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    for (index, line) in lines.enumerate() {
        if index > 0 {
            output.push_str(line_ending);
            output.extend(std::iter::repeat_n(' ', column));
        }
        output.push_str(line);
    }
}
