//! The first token that the grammar does not allow, and what it would have allowed there.

use std::sync::Arc;

use super::probe;
use crate::source::{Code, Diagnostic, Dialect, Source, Span};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Token, TokenKind};

/// What a chunk of text should have been.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    File,
    Expression,
}

pub struct Site<'a> {
    pub source: &'a Arc<Source>,
    pub dialect: Dialect,
    pub goal: Goal,
    /// The tokens that were accepted, without plain comments.
    pub before: Vec<Token>,
    /// The token that was not, or `None` if the chunk ended too soon.
    pub found: Option<Token>,
    /// Where the chunk ends.
    pub end: u32,
    /// The standard spellings of `before`, after those that set up the goal.
    spellings: Vec<&'a str>,
    skeleton: Vec<&'a str>,
}

impl<'a> Site<'a> {
    pub fn find(source: &'a Arc<Source>, chunk: Span, dialect: Dialect, goal: Goal) -> Self {
        let mut spellings = match (goal, dialect) {
            (Goal::File, _) => Vec::new(),
            (Goal::Expression, Dialect::Current) => vec!["extern", "x", ":", "("],
            (Goal::Expression, Dialect::Paper) => vec!["("],
        };
        let setup = spellings.len();
        let mut tokens = Vec::new();
        let mut depth = 0;
        for token in Lexer::within(&source.text, chunk, dialect) {
            if token.kind == TokenKind::Comment {
                continue;
            }
            tokens.push(token);
            let spelling = probe::spelling(token.kind, source.slice(token.span), dialect);
            depth += i32::from(spelling == "(") - i32::from(spelling == ")");
            if spelling == probe::NEVER || depth < 0 {
                break;
            }
            spellings.push(spelling);
        }
        spellings
            .truncate(setup + probe::accepted(&spellings[..setup], &spellings[setup..], dialect));
        let found = tokens.get(spellings.len() - setup).copied();
        tokens.truncate(spellings.len() - setup);
        let skeleton = probe::skeleton(&spellings);
        Self { source, dialect, goal, before: tokens, found, end: chunk.end, spellings, skeleton }
    }

    /// The offset of the token at which parsing stopped, which may be the next chunk's first.
    pub fn stop(&self) -> u32 {
        let end_of_file = self.source.text.len() as u32;
        self.found.or_else(|| self.next_chunk()).map_or(end_of_file, |token| token.span.start)
    }

    pub fn next_chunk(&self) -> Option<Token> {
        let rest = Span::new(self.end, self.source.text.len() as u32);
        Lexer::within(&self.source.text, rest, self.dialect).find(|token| !token.is_comment())
    }

    /// The tokens of the chunk after the one that was found, without plain comments.
    pub fn after(&self) -> impl Iterator<Item = Token> {
        let rest = Span::new(self.found.map_or(self.end, |found| found.span.end), self.end);
        let tokens = Lexer::within(&self.source.text, rest, self.dialect);
        tokens.filter(|token| token.kind != TokenKind::Comment)
    }

    /// All tokens of the chunk, without plain comments.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        self.before.iter().copied().chain(self.found).chain(self.after())
    }

    pub fn text(&self, token: Token) -> &'a str {
        self.source.slice(token.span)
    }

    pub fn spelling(&self, token: Token) -> &'a str {
        probe::spelling(token.kind, self.text(token), self.dialect)
    }

    /// The text of the token that was found, which is empty at the end.
    pub fn found_text(&self) -> &'a str {
        self.found.map_or("", |token| self.text(token))
    }

    /// The text of the token `back` places before the one that was found.
    pub fn behind(&self, back: usize) -> &'a str {
        self.before.len().checked_sub(back).map_or("", |index| self.text(self.before[index]))
    }

    /// The token that was found, or else the place after the last one.
    pub fn span(&self) -> Span {
        let after_last = Span::at(self.before.last().map_or(self.end, |last| last.span.end));
        self.found.map_or(after_last, |token| token.span)
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::Syntax, message).label(self.source, span, "")
    }

    /// Whether a token of this spelling could have stood here.
    pub fn allows(&self, spelling: &str) -> bool {
        self.allows_all(&[spelling])
    }

    /// Whether these tokens, one after the other, could have stood here.
    pub fn allows_all(&self, spellings: &[&str]) -> bool {
        self.accepts(&self.skeleton, spellings)
    }

    /// Whether the found token would fit if `missing` were put in, `back` tokens before it.
    pub fn mended_by(&self, missing: &str, back: usize) -> bool {
        let Some(found) = self.found else { return false };
        let found = self.spelling(found);
        let (start, rest) = self.spellings.split_at(self.spellings.len() - back);
        self.accepts(&probe::skeleton(start), &[&[missing], rest, &[found]].concat())
    }

    fn accepts(&self, known: &[&str], more: &[&str]) -> bool {
        probe::starts_a_file(&[known, more].concat(), self.dialect)
    }

    /// "expected this or that, found the other"
    pub fn unexpected(&self) -> Diagnostic {
        let expected = match &self.expected()[..] {
            [] => "something else".to_owned(),
            [only] => only.clone(),
            [others @ .., last] => format!("{} or {last}", others.join(", ")),
        };
        self.error(self.span(), format!("expected {expected}, found {}", self.found_in_words()))
    }

    fn expected(&self) -> Vec<String> {
        if self.goal == Goal::File && self.before.is_empty() {
            return vec!["a declaration".into()];
        }
        let mut expected: Vec<String> = Vec::new();
        let starts_expression = self.allows("?");
        let names = match self.dialect {
            _ if starts_expression => "an expression",
            Dialect::Current if self.allows("x") => "a name",
            Dialect::Current if self.allows("\"\"") => "a path in double quotes",
            Dialect::Current => "",
            Dialect::Paper => match (self.allows("x"), self.allows("X")) {
                (true, true) => "a name",
                (true, false) => "a lower-case name",
                (false, true) => "an upper-case name",
                (false, false) => "",
            },
        };
        expected.extend(Some(names.into()).filter(|_| !names.is_empty()));

        // Every expression can go on in these ways, which is rarely what is missing.
        let after_expression = self.allows("->");
        let continuations: &[&str] = match after_expression || starts_expression {
            true => &[],
            false => &["(", "[", ".", ":"],
        };
        let others = ["=>", "absurd", "{", ",", ";", ")", "]", "}"];
        let count = |brackets: [&str; 3]| {
            self.before.iter().filter(|it| brackets.contains(&self.text(**it))).count()
        };
        let in_brackets = count(["(", "[", "{"]) > count([")", "]", "}"]);
        for &token in continuations.iter().chain(&others).filter(|token| self.allows(token)) {
            expected.push(match token {
                ")" if !in_brackets => "the end of the expression".into(),
                _ => format!("`{token}`"),
            });
        }
        // Any argument that is a name could have been that of a named argument.
        if self.dialect == Dialect::Current && !self.allows(",") && self.allows(":=") {
            expected.push("`:=`".into());
        }
        if self.allows("data") {
            expected.push("a declaration".into());
        }
        if expected.is_empty() && after_expression {
            let is_paper = self.dialect == Dialect::Paper;
            expected.push(if is_paper { "the end of the file" } else { "an operator" }.into());
        }
        expected
    }

    pub fn found_in_words(&self) -> String {
        let Some(found) = self.found else {
            return match self.goal {
                Goal::Expression => "the end of the expression".into(),
                Goal::File if self.next_chunk().is_some() => "the next declaration".into(),
                Goal::File => "the end of the file".into(),
            };
        };
        let text = self.text(found);
        match found.kind {
            TokenKind::Doc => "a doc comment".into(),
            TokenKind::Keyword => format!("the keyword `{text}`"),
            TokenKind::Literal if text.starts_with('"') => "a string".into(),
            TokenKind::Literal if text.starts_with('\'') => "a character".into(),
            _ => match text.char_indices().nth(40) {
                Some((end, _)) => format!("`{}…`", &text[..end]),
                None => format!("`{text}`"),
            },
        }
    }
}
