//! Reading a declaration that has syntax errors, as one does while it is being typed.
//!
//! At each error, tokens are made up until the next written one fits, or else that one is skipped.
//! At the end, all that is still open is closed. The grammar judges every step.

use super::decls::DeclsBuilder;
use super::errors::probe::{self, accepted, skeleton};
use super::lexer::Lexer;
use super::lower::{self, Item};
use super::moved::{Moved, Shift};
use super::parsed::Parsed;
use super::token::{Token, TokenKind, Tokens};
use crate::source::{Dialect, Span};

/// A longer stretch of broken text is hardly a declaration that somebody is typing.
const MAX_BYTES: usize = 1 << 20;

/// Text that needs more repairs than this is cut off there.
const MAX_REPAIRS: usize = 8;

/// A declaration that needs more tokens than this to be finished is left out.
const MAX_ENDING: usize = 64;

/// What is tried to finish a declaration, in an order that never leads further from its end.
const ENDINGS: [&str; 13] = ["?", "{", "=>", ":=", ";", ":", "x", "X", "->", ".", "(", "[", "data"];

impl Parsed {
    /// The same file with what can be read of its unfinished declarations among `decls`. A token that
    /// had to be made up has an empty span, and a missing expression is a `?`.
    pub fn mended(&self) -> Self {
        let mut mended = Self::empty(self.source.clone(), self.dialect);
        (mended.uses, mended.main) = (self.uses.clone(), self.main.moved(Shift::default()));
        (mended.broken, mended.errors) = (self.broken.clone(), self.errors.clone());
        let text = &self.source.text;
        let mut decls = DeclsBuilder::default();
        let mut whole = (0..self.decls.len()).filter(|&at| !self.decls.is_mended(at)).peekable();
        for &span in self.broken.iter().filter(|span| span.range().len() <= MAX_BYTES) {
            while let Some(at) = whole.next_if(|&at| self.decls.span(at).start < span.start) {
                decls.share(&self.decls, at, self.decls.span(at));
            }
            let all = &Vec::from_iter(Lexer::within(text, span, self.dialect));
            let rest = Span::new(span.end, text.len() as u32);
            let is_last = || Lexer::within(text, rest, self.dialect).all(Token::is_comment);
            for item in items(Tokens { text, all }, self.dialect) {
                match item {
                    Item::Decl(decl) => decls.push_mended(decl),
                    Item::Main(main) if is_last() => mended.main = Some(main),
                    Item::Main(_) | Item::Use(_) => {}
                }
            }
        }
        whole.for_each(|at| decls.share(&self.decls, at, self.decls.span(at)));
        (mended.decls, mended.is_mended) = (decls.finish(), true);
        mended
    }
}

/// The items that can be read from a stretch of tokens. A made-up token has an empty span at the end
/// of the one before it.
fn items(tokens: Tokens, dialect: Dialect) -> Vec<Item> {
    let written = Vec::from_iter(tokens.all.iter().filter(|it| it.kind != TokenKind::Comment));
    let spell =
        |at: usize| probe::spelling(written[at].kind, tokens.spelling(*written[at]), dialect);
    let spellings = Vec::from_iter((0..written.len()).map(spell));
    let mut mender = Mender { dialect, mended: Vec::new(), skeleton: Vec::new() };
    let mut next = 0;
    for _ in 0..MAX_REPAIRS {
        let fitting = accepted(&mender.skeleton, &spellings[next..], dialect);
        let fitting = next..next + fitting;
        let kept = written[fitting.clone()].iter().map(|it| (tokens.spelling(**it), it.span));
        mender.mended.extend(kept);
        mender.advance(&spellings[fitting.clone()]);
        next = fitting.end;
        if next == written.len() {
            break;
        }
        match mender.missing_before(&spellings[next..]) {
            Some(missing) => mender.make_up(&missing),
            None => next += 1,
        }
    }
    let Some(ending) = mender.ending() else { return Vec::new() };
    mender.make_up(&ending);
    lower::mended(tokens.text, &mender.mended, dialect).unwrap_or_default()
}

struct Mender<'a> {
    dialect: Dialect,
    /// The text of each token so far, and its place in the file.
    mended: Vec<(&'a str, Span)>,
    /// Standard spellings that lead the grammar to the same state as `mended`.
    skeleton: Vec<&'a str>,
}

impl<'a> Mender<'a> {
    fn advance(&mut self, spellings: &[&'a str]) {
        self.skeleton = skeleton(&[&self.skeleton, spellings].concat());
    }

    fn make_up(&mut self, spellings: &[&'a str]) {
        let place = Span::at(self.mended.last().map_or(0, |(_, span)| span.end));
        self.mended.extend(spellings.iter().map(|&spelling| (spelling, place)));
        self.advance(spellings);
    }

    /// The tokens after which `rest` goes on furthest, or `None` if it is better to skip its first.
    fn missing_before(&self, rest: &[&'a str]) -> Option<Vec<&'a str>> {
        if self.mended.is_empty() {
            return None;
        }
        let rest = &rest[..rest.len().min(6)];
        let progress = |missing: &[&str], rest: &[&str]| {
            accepted(&self.skeleton, &[missing, rest].concat(), self.dialect)
                .saturating_sub(missing.len())
        };
        let ending = self.ending().unwrap_or_default();
        let steps = (1..ending.len()).map(|count| ending[..count].to_vec());
        let then_commas = steps.clone().map(|step| [step, vec![","]].concat());
        let (mut best, mut furthest) = (None, progress(&[], &rest[1..]));
        for missing in [vec![","], vec!["."]].into_iter().chain(steps).chain(then_commas) {
            let reached = progress(&missing, rest);
            if reached > furthest {
                (best, furthest) = (Some(missing), reached);
            }
            if furthest == rest.len() {
                break;
            }
        }
        best
    }

    /// The tokens that finish the declaration.
    fn ending(&self) -> Option<Vec<&'a str>> {
        let mut tokens = self.skeleton.clone();
        for _ in 0..MAX_ENDING {
            let closer = closer(&tokens);
            if closer.is_none() && probe::is_whole(&tokens, self.dialect) {
                return Some(tokens.split_off(self.skeleton.len()));
            }
            let fits = |token: &&str| accepted(&tokens, &[token], self.dialect) == 1;
            tokens.push(closer.into_iter().chain(ENDINGS).find(fits)?);
        }
        None
    }
}

/// What closes the innermost open bracket.
fn closer(tokens: &[&str]) -> Option<&'static str> {
    let mut wanted = Vec::new();
    for &token in tokens {
        match token {
            "(" => wanted.push(")"),
            "[" => wanted.push("]"),
            "{" => wanted.push("}"),
            ")" | "]" | "}" => _ = wanted.pop(),
            _ => {}
        }
    }
    wanted.pop()
}
