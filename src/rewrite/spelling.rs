//! Writing out the arguments that inference found. `pol` infers less in some places than in
//! others, so code that moves may need them.

use crate::source::{Dialect, Span};
use crate::syntax::lex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    AsWritten,
    Signatures,
    Everywhere,
}

impl Spelling {
    pub const IN_ORDER: [Self; 3] = [Self::AsWritten, Self::Signatures, Self::Everywhere];
}

/// The places at which an argument can be put into a call.
pub struct Gaps {
    /// Before each written argument.
    pub before: Vec<u32>,
    /// After the last.
    pub end: u32,
    /// What to write at `end` before and after any new arguments.
    pub opening: &'static str,
    pub closing: &'static str,
}

impl Gaps {
    /// `list` is the text of a call after its name.
    pub fn new(text: &str, list: Span, dialect: Dialect) -> Self {
        let text = text.get(list.range()).unwrap_or_default();
        let mut gaps = Self { before: Vec::new(), end: list.end, opening: "(", closing: ")" };
        let mut depth = 0_usize;
        for token in lex(text, dialect).into_iter().filter(|token| !token.is_comment()) {
            let (start, end) = (list.start + token.span.start, list.start + token.span.end);
            let word = &text[token.span.range()];
            depth -= usize::from(matches!(word, ")" | "}")).min(depth);
            match (word, depth) {
                ("(", 0) | (",", 1) => {
                    gaps.before.push(end);
                    gaps.opening = "";
                }
                (")", 0) => (gaps.end, gaps.closing) = (start, ""),
                _ => gaps.opening = ", ",
            }
            depth += usize::from(matches!(word, "(" | "{"));
        }
        gaps
    }
}
