//! `polar-fmt: off`, `on` and `skip`, between declarations, members or cases.
//!
//! The text from `off` to `on` is treated as one long comment, which hides the entries in it.

use rustc_hash::FxHashMap;

use super::tokens::Tokens;
use crate::source::{Dialect, Span};
use crate::syntax::Token;

const PREFIX: &str = "polar-fmt:";

/// What becomes of a declaration, member or case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    LaidOut,
    /// It follows `skip`.
    Verbatim,
    /// It is part of the comment that starts with `off`.
    Hidden,
}

/// The treatment of each entry of a sequence.
#[derive(Default)]
pub struct Plan(Vec<Treatment>);

impl Plan {
    pub fn of(&self, entry: usize) -> Treatment {
        self.0.get(entry).copied().unwrap_or(Treatment::LaidOut)
    }
}

pub struct Suppression {
    /// `None` for the usual file, which has no directive.
    dialect: Option<Dialect>,
    /// From the index of each `off` to the index of the last token that it covers.
    regions: FxHashMap<usize, usize>,
}

impl Suppression {
    pub fn new(text: &str, dialect: Dialect) -> Self {
        Self { dialect: text.contains(PREFIX).then_some(dialect), regions: FxHashMap::default() }
    }

    /// Reads the directives around a sequence of entries, given the index of the token after its
    /// opening bracket and the offset at which each entry ends.
    pub fn plan(&mut self, tokens: Tokens, first: usize, ends: impl Iterator<Item = u32>) -> Plan {
        let mut plan = Plan::default();
        if self.dialect.is_none() {
            return plan;
        }
        let mut off = None;
        let mut gap_end = first;
        for start in std::iter::once(first).chain(ends.map(|end| tokens.index_at(end))) {
            let gap = tokens.gap(start);
            let separator = gap.iter().position(|&token| tokens.is_separator(token));
            // A hidden entry takes its comma along, even from behind the `on`.
            let covered = separator.filter(|_| off.is_some()).map_or(0, |at| start + at);
            let is_off = |&at: &usize| self.directive(tokens, tokens.all[at]) == Some("off");
            let last_off = (start..covered).rfind(is_off);
            let mut skip = false;
            for (index, &token) in (start..).zip(gap) {
                match (self.directive(tokens, token), off) {
                    (Some("off"), None) => off = Some(index),
                    (Some("on"), Some(from)) if last_off < Some(index) => {
                        self.regions.insert(from, index.max(covered));
                        off = None;
                    }
                    (Some("skip"), None) => skip = true,
                    _ => {}
                }
            }
            plan.0.push(match (off, skip) {
                (Some(_), _) => Treatment::Hidden,
                (None, true) => Treatment::Verbatim,
                (None, false) => Treatment::LaidOut,
            });
            gap_end = start + gap.len();
        }
        if let Some(from) = off {
            self.regions.insert(from, gap_end - 1);
        }
        plan
    }

    /// The text that the comment at `index` stands for, and the index of the token after that.
    pub fn comment(&self, tokens: Tokens, index: usize) -> (Span, usize) {
        let last = self.regions.get(&index).copied().unwrap_or(index);
        (tokens.all[index].span.to(tokens.all[last].span), last + 1)
    }

    /// Whether the separator of the gap at `start` is written as part of a region.
    pub fn covers_separator(&self, tokens: Tokens, start: usize) -> bool {
        if self.regions.is_empty() {
            return false;
        }
        let separator = tokens.gap(start).iter().position(|&token| tokens.is_separator(token));
        separator.is_some_and(|at| {
            (start..start + at).any(|index| self.comment(tokens, index).1 > start + at)
        })
    }

    fn directive<'a>(&self, tokens: Tokens<'a>, token: Token) -> Option<&'a str> {
        directive(tokens.spelling(token), self.dialect?)
    }
}

/// The word that a comment says to the formatter, such as `off`.
pub fn directive(comment: &str, dialect: Dialect) -> Option<&str> {
    let words = comment.strip_prefix(dialect.comment_mark())?.trim_start();
    words.strip_prefix(PREFIX)?.split_whitespace().next()
}
