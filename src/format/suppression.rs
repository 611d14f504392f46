//! The markers `polar-fmt: off`, `on` and `skip`, between the entries of a list.
//!
//! The text from `off` to `on` is treated as one long comment, which hides the entries in it.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::gaps::Gaps;
use crate::source::{Code, Diagnostic, Dialect, Source, Span};
use crate::syntax::{Token, TokenKind, Tokens};

const PREFIX: &str = "polar-fmt:";

/// What becomes of a declaration, member, case, statement, parameter or argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Treatment {
    LaidOut,
    /// A `skip` protects it.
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

/// The markers of one file. Tokens are named by their indices.
#[derive(Default)]
pub struct Suppression {
    pub has_markers: bool,
    /// From each `off` to the last token that it covers.
    regions: FxHashMap<usize, usize>,
    /// The markers that have had no effect yet.
    unused: BTreeSet<usize>,
    /// Each `skip` at the end of a line that no entry has claimed yet.
    trailing_skips: BTreeSet<usize>,
    /// The offsets at which the entries end that have claimed one.
    claimants: FxHashSet<u32>,
}

impl Suppression {
    pub fn new(tokens: Tokens) -> Self {
        if !may_have_markers(tokens.text) {
            return Self::default();
        }
        let word = |index: usize| word_of(tokens, tokens.all[index]);
        let unused: BTreeSet<usize> =
            (0..tokens.all.len()).filter(|&index| word(index).is_some()).collect();
        let trailing_skips = (unused.iter().copied())
            .filter(|&index| word(index) == Some("skip") && tokens.is_trailing_comment(index))
            .collect();
        Self { has_markers: !unused.is_empty(), unused, trailing_skips, ..Self::default() }
    }

    /// Reads the markers around a sequence of entries, given the index of the token after its
    /// opening bracket and the offset at which each entry ends.
    pub fn plan(&mut self, tokens: Tokens, first: usize, ends: impl Iterator<Item = u32>) -> Plan {
        let mut plan = Plan::default();
        if !self.has_markers {
            return plan;
        }
        let (mut start, mut off) = (first, None);
        for end in ends {
            let skips = self.read_gap(tokens, start, &mut off);
            let entry = start + tokens.gap(start).len()..tokens.index_at(end);
            start = entry.end;
            plan.0.push(if off.is_some() {
                Treatment::Hidden
            } else if skips.is_empty() && !self.claimants.contains(&end) {
                Treatment::LaidOut
            } else {
                skips.into_iter().for_each(|skip| self.account_for(skip..skip + 1));
                self.account_for(entry);
                Treatment::Verbatim
            });
        }
        self.read_gap(tokens, start, &mut off);
        if let Some(from) = off {
            self.add_region(from, start + tokens.gap(start).len() - 1);
        }
        plan
    }

    /// Opens and closes regions, and gives each `skip` that is meant for the next entry.
    fn read_gap(&mut self, tokens: Tokens, start: usize, off: &mut Option<usize>) -> Vec<usize> {
        let gap = tokens.gap(start);
        let separator = gap.iter().position(|&token| tokens.is_separator(token));
        // A hidden entry takes its comma along, even from behind the `on`.
        let covered = separator.filter(|_| off.is_some()).map_or(0, |at| start + at);
        let last_off = (start..covered).rfind(|&at| word_of(tokens, tokens.all[at]) == Some("off"));
        let mut skips = Vec::new();
        for (index, &token) in (start..).zip(gap) {
            match (word_of(tokens, token), *off) {
                (Some("off"), None) => *off = Some(index),
                (Some("on"), Some(from)) if last_off < Some(index) => {
                    self.add_region(from, index.max(covered));
                    *off = None;
                }
                (Some("skip"), None) if !tokens.is_trailing_comment(index) => skips.push(index),
                _ => {}
            }
        }
        skips
    }

    fn add_region(&mut self, from: usize, last: usize) {
        self.regions.insert(from, last);
        self.account_for(from..last + 1);
    }

    /// Notes that the markers among these tokens have done their job, or stand in protected text.
    fn account_for(&mut self, range: Range<usize>) {
        for index in self.unused.extract_if(range, |_| true) {
            self.trailing_skips.remove(&index);
        }
    }

    /// Gives an entry that has just been written each `skip` that ends one of its lines, and that no
    /// entry inside it has claimed. It starts at the token `first`, and ends at the offset `end`.
    pub fn claim_trailing_skips(&mut self, tokens: Tokens, first: usize, end: u32) {
        if self.trailing_skips.is_empty() {
            return;
        }
        let after = tokens.index_at(end);
        let range = first.min(after)..after + tokens.gap(after).len();
        for index in self.trailing_skips.extract_if(range, |_| true) {
            self.unused.remove(&index);
            self.claimants.insert(end);
        }
    }

    /// Whether some entry was laid out before it turned out to be protected.
    pub fn needs_second_pass(&self) -> bool {
        !self.claimants.is_empty()
    }

    /// Whether a marker stands in the gap after one of these offsets.
    pub fn has_marker_after(&self, tokens: Tokens, mut ends: impl Iterator<Item = u32>) -> bool {
        self.has_markers
            && ends.any(|end| {
                tokens.gap(tokens.index_at(end)).iter().any(|&it| word_of(tokens, it).is_some())
            })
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

    /// A warning for each marker that had no effect, once the whole file has been laid out.
    pub fn warnings(&self, tokens: Tokens, source: &Arc<Source>) -> Vec<Diagnostic> {
        let warning = |&index: &usize| {
            let help = match word_of(tokens, tokens.all[index]) {
                Some("on") => "an `on` ends an `off` that stands in the same list",
                Some("off" | "skip") => {
                    "put it above a declaration, member, case, `do` statement, parameter or argument"
                }
                _ => "write `off`, `on` or `skip` after the colon",
            };
            Diagnostic::warning(Code::UnusedMarker, "this marker has no effect")
                .label(source, tokens.all[index].span, "")
                .help(help)
        };
        self.unused.iter().map(warning).collect()
    }
}

/// A quick test that is false for the usual file.
pub fn may_have_markers(text: &str) -> bool {
    text.contains(PREFIX)
}

pub fn is_marker(comment: &str) -> bool {
    [Dialect::Current, Dialect::Paper].into_iter().any(|it| directive(comment, it).is_some())
}

fn word_of(tokens: Tokens<'_>, token: Token) -> Option<&str> {
    let comment = (token.kind == TokenKind::Comment).then(|| tokens.spelling(token))?;
    directive(comment, Dialect::Current).or_else(|| directive(comment, Dialect::Paper))
}

/// The word that a comment says to the formatter, such as `off`.
pub fn directive(comment: &str, dialect: Dialect) -> Option<&str> {
    let words = comment.strip_prefix(dialect.comment_mark())?.trim_start();
    Some(words.strip_prefix(PREFIX)?.split_whitespace().next().unwrap_or_default())
}
