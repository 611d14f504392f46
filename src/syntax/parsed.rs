//! All that parsing finds out about a file.

use std::sync::{Arc, OnceLock};

use super::lexer::lex;
use super::token::{Token, Tokens};
use super::tree::{Decl, Expr, Use};
use crate::source::{Diagnostic, Dialect, Source, Span};

/// One file, as far as it parses.
#[derive(Debug)]
pub struct Parsed {
    pub source: Arc<Source>,
    pub dialect: Dialect,
    pub uses: Vec<Use>,
    /// The declarations that have no syntax error.
    pub decls: Vec<Decl>,
    /// The paper dialect's main expression.
    pub main: Option<Expr>,
    /// The stretches of text that were left out because of `errors`.
    pub broken: Vec<Span>,
    pub errors: Vec<Diagnostic>,
    /// Made on first use, since checking a file needs none.
    tokens: OnceLock<Vec<Token>>,
}

impl Parsed {
    /// Before anything has been read.
    pub fn empty(source: Arc<Source>, dialect: Dialect) -> Self {
        let (uses, decls, broken, errors, tokens) = Default::default();
        Self { source, dialect, uses, decls, main: None, broken, errors, tokens }
    }

    /// Every token and comment of the file, also of the parts that do not parse.
    pub fn tokens(&self) -> Tokens<'_> {
        let text = &self.source.text;
        Tokens { text, all: self.tokens.get_or_init(|| lex(text, self.dialect)) }
    }
}
