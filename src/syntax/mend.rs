//! Reading a declaration that has syntax errors, as one does while it is being typed.
//!
//! At each error, tokens are made up until the next written one fits, or else that one is skipped.
//! At the end, all that is still open is closed. The grammar judges every step.

use super::errors::probe::{self, accepted, skeleton};
use super::lower::{self, Item};
use super::token::{TokenKind, Tokens};
use crate::source::{Dialect, Span};

/// Text that needs more repairs than this is cut off there.
const MAX_REPAIRS: usize = 8;

/// A declaration that needs more tokens than this to be finished is left out.
const MAX_ENDING: usize = 64;

/// What is tried to finish a declaration, in an order that never leads further from its end.
const ENDINGS: [&str; 13] = ["?", "{", "=>", ":=", ";", ":", "x", "X", "->", ".", "(", "[", "data"];

/// The items that can be read from a stretch of tokens. A made-up token has an empty span at the end
/// of the one before it.
pub fn items(tokens: Tokens, dialect: Dialect) -> Vec<Item> {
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
