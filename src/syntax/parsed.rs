//! All that parsing finds out about a file.

use std::sync::{Arc, OnceLock};

use super::decls::Decls;
use super::lexer::{Lexer, lex};
use super::token::{Token, Tokens};
use super::tree::{Expr, Use};
use crate::source::{Diagnostic, Dialect, Source, Span, fitted};

/// One file, as far as it parses.
#[derive(Debug)]
pub struct Parsed {
    pub source: Arc<Source>,
    pub dialect: Dialect,
    pub uses: Vec<Use>,
    /// The declarations that have no syntax error.
    pub decls: Decls,
    /// The paper dialect's main expression.
    pub main: Option<Expr>,
    /// The stretches of text that were left out because of `errors`.
    pub broken: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    /// Whether this comes from [`Self::mended`].
    pub is_mended: bool,
    /// Made on first use, since checking a file needs none.
    tokens: OnceLock<Vec<Token>>,
}

impl Parsed {
    /// Before anything has been read.
    pub fn empty(source: Arc<Source>, dialect: Dialect) -> Self {
        let (uses, decls, broken, errors, tokens) = Default::default();
        Self { source, dialect, uses, decls, main: None, broken, errors, is_mended: false, tokens }
    }

    /// Like [`Self::empty`], where the tokens are at hand.
    pub(super) fn lexed(source: Arc<Source>, dialect: Dialect, tokens: Vec<Token>) -> Self {
        Self { tokens: fitted(tokens).into(), ..Self::empty(source, dialect) }
    }

    /// All tokens, if they have been made already.
    pub(super) fn known_tokens(&self) -> Option<&[Token]> {
        self.tokens.get().map(Vec::as_slice)
    }

    /// The tokens of the parts that do not parse. This does not need those of the others.
    pub fn broken_tokens(&self) -> impl Iterator<Item = Token> {
        self.broken.iter().flat_map(|&span| Lexer::within(&self.source.text, span, self.dialect))
    }

    /// Every token and comment of the file, also of the parts that do not parse.
    pub fn tokens(&self) -> Tokens<'_> {
        let text = &self.source.text;
        Tokens { text, all: self.tokens.get_or_init(|| fitted(lex(text, self.dialect))) }
    }
}
