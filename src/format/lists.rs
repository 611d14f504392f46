//! Everything that has entries in brackets: parameters, arguments, members, cases and statements.

use super::document::Padding::{Spaced, Tight};
use super::document::{GroupId, Hug, Mark};
use super::suppression::Treatment;
use super::writer::Writer;
use crate::source::Span;
use crate::syntax::Cases;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequence {
    /// Entries between commas, in parentheses or square brackets.
    Parentheses,
    /// Members or cases.
    Braces,
    /// The statements of a `do`, and its last expression.
    Statements,
}

/// A list in parentheses or square brackets, once written.
pub struct Bracketed {
    /// The place after the opening bracket, unless the list is empty and so cannot break.
    pub opening: Option<Mark>,
    pub group: GroupId,
}

impl<'a> Writer<'a> {
    /// Writes a list in parentheses or square brackets, given the offset at which each item ends.
    /// If writing the last item gives a mark, the list hugs that item when all up to the mark fits.
    pub fn list(
        &mut self,
        ends: impl Iterator<Item = u32> + Clone,
        mut write: impl FnMut(&mut Self, usize) -> Option<Mark>,
    ) -> Bracketed {
        self.open();
        let mut head = None;
        let opening = self.sequence(Sequence::Parentheses, ends, |it, at| head = write(it, at));
        Bracketed { opening, group: self.close(Hug { head, fallback: None }) }
    }

    /// Writes a list of names or binders.
    pub fn names(&mut self, names: &'a [Span]) {
        self.list(names.iter().map(|name| name.end), |writer, _| {
            writer.token();
            None
        });
    }

    pub fn cases(&mut self, cases: &'a Cases) -> Option<Mark> {
        let spans = cases.items.iter().map(|case| case.span).chain(cases.rest_absurd);
        let ends = spans.map(|span| span.end);
        let opening =
            self.sequence(Sequence::Braces, ends, |writer, index| match cases.items.get(index) {
                Some(case) => _ = writer.case(case),
                None => writer.token(),
            });
        if cases.items.len() + usize::from(cases.rest_absurd.is_some()) > 1 {
            self.document.break_innermost();
        }
        opening
    }

    /// Writes entries and their brackets as part of the innermost group, given the offset at which
    /// each ends. Gives the place after the opening bracket, unless the brackets are empty and so
    /// cannot break.
    pub fn sequence(
        &mut self,
        kind: Sequence,
        ends: impl Iterator<Item = u32> + Clone,
        mut write: impl FnMut(&mut Self, usize),
    ) -> Option<Mark> {
        let padding = if kind == Sequence::Parentheses { Tight } else { Spaced };
        self.token();
        let opening = self.document.mark();
        let plan = self.suppression.plan(self.tokens, self.next, ends.clone());
        // Whether a comma is still to be written after the entry before, once there is one.
        let mut owes_comma = None;
        let mut entries = ends.enumerate().peekable();
        while let Some((index, end)) = entries.next() {
            if plan.of(index) == Treatment::Hidden {
                continue;
            }
            if owes_comma == Some(true) {
                self.document.text(",");
            }
            match (owes_comma, kind) {
                (None, _) => self.first_line(padding),
                (_, Sequence::Statements) => self.newline(),
                _ => self.line(Spaced),
            }
            let first = self.next;
            if plan.of(index) == Treatment::Verbatim {
                self.verbatim_until(end);
            } else {
                write(self, index);
            }
            // Several arguments may share the line that a `skip` ends, so none of them claims it.
            if kind != Sequence::Parentheses {
                self.suppression.claim_trailing_skips(self.tokens, first, end);
            }
            let owes_separator = !self.suppression.covers_separator(self.tokens, self.next);
            if kind == Sequence::Statements && owes_separator && entries.peek().is_some() {
                self.document.text(";");
            }
            let takes_comma = match kind {
                Sequence::Parentheses => true,
                Sequence::Braces => self.tokens.spelling(self.tokens.all[first]) != "..absurd",
                Sequence::Statements => false,
            };
            owes_comma = Some(owes_separator && takes_comma);
        }
        let Some(comma) = owes_comma else {
            return self.closing_bracket_of_nothing(padding).then_some(opening);
        };
        self.closing_bracket(padding, comma);
        Some(opening)
    }
}
