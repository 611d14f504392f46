//! The reserved words of both dialects.

use crate::source::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keyword {
    pub text: &'static str,
    pub kind: KeywordKind,
    /// `None` if both dialects have it.
    only_in: Option<Dialect>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeywordKind {
    /// It starts a declaration or a `use` line. `let` can also start an expression.
    Declaration,
    /// It starts an expression that ends in braces.
    Block,
    Other,
}

const KEYWORDS: [Keyword; 16] = {
    use KeywordKind::{Block, Declaration, Other};
    const CURRENT: Option<Dialect> = Some(Dialect::Current);
    [
        Keyword { text: "data", kind: Declaration, only_in: None },
        Keyword { text: "codata", kind: Declaration, only_in: None },
        Keyword { text: "def", kind: Declaration, only_in: None },
        Keyword { text: "codef", kind: Declaration, only_in: None },
        Keyword { text: "let", kind: Declaration, only_in: CURRENT },
        Keyword { text: "extern", kind: Declaration, only_in: CURRENT },
        Keyword { text: "infix", kind: Declaration, only_in: CURRENT },
        Keyword { text: "note", kind: Declaration, only_in: CURRENT },
        Keyword { text: "use", kind: Declaration, only_in: CURRENT },
        Keyword { text: "match", kind: Block, only_in: None },
        Keyword { text: "comatch", kind: Block, only_in: None },
        Keyword { text: "do", kind: Block, only_in: CURRENT },
        Keyword { text: "as", kind: Other, only_in: None },
        Keyword { text: "absurd", kind: Other, only_in: None },
        Keyword { text: "implicit", kind: Other, only_in: CURRENT },
        Keyword { text: "Type", kind: Other, only_in: Some(Dialect::Paper) },
    ]
};

pub fn keywords(dialect: Dialect) -> impl Iterator<Item = Keyword> {
    KEYWORDS.into_iter().filter(move |keyword| keyword.is_in(dialect))
}

impl Keyword {
    fn is_in(self, dialect: Dialect) -> bool {
        self.only_in.is_none_or(|only| only == dialect)
    }
}

impl KeywordKind {
    /// The kind of keyword that a word is, if it is one.
    #[inline(always)]
    pub fn of(word: &[u8], dialect: Dialect) -> Option<Self> {
        // The lexer asks this of every word, and most are ruled out by their length and first byte.
        if LENGTHS_BY_FIRST_BYTE[usize::from(*word.first()?)] & (1 << word.len().min(15)) == 0 {
            return None;
        }
        let keyword = KEYWORDS.iter().find(|keyword| keyword.text.as_bytes() == word)?;
        keyword.is_in(dialect).then_some(keyword.kind)
    }
}

/// Bit `n` is set if a keyword of length `n` starts with the byte.
static LENGTHS_BY_FIRST_BYTE: [u16; 256] = {
    let (mut lengths, mut at) = ([0; 256], 0);
    while at < KEYWORDS.len() {
        let text = KEYWORDS[at].text.as_bytes();
        lengths[text[0] as usize] |= 1 << text.len();
        at += 1;
    }
    lengths
};
