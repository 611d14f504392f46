//! Everything in brackets: lists in parentheses, and members, cases and bodies in braces.

use super::document::Padding::{Spaced, Tight};
use super::document::{GroupId, Hug, Mark};
use super::suppression::Treatment;
use super::writer::Writer;
use crate::syntax::Cases;

/// A list in parentheses or square brackets, once written.
pub struct Bracketed {
    /// The place after the opening bracket, unless the list is empty and so cannot break.
    pub opening: Option<Mark>,
    pub group: GroupId,
}

impl<'a> Writer<'a> {
    /// Writes a list in parentheses or square brackets. If writing the last item gives a mark, the
    /// list hugs that item when all up to the mark fits.
    pub fn list<T>(
        &mut self,
        items: &'a [T],
        mut write: impl FnMut(&mut Self, &'a T) -> Option<Mark>,
    ) -> Bracketed {
        self.open();
        self.token();
        let opening = Some(self.document.mark());
        let Some((first, rest)) = items.split_first() else {
            let broken = self.closing_bracket_of_nothing(Tight);
            return Bracketed {
                opening: opening.filter(|_| broken),
                group: self.close(Hug::default()),
            };
        };
        self.first_line(Tight);
        let mut head = write(self, first);
        for item in rest {
            self.document.text(",");
            self.line(Spaced);
            head = write(self, item);
        }
        self.closing_bracket(Tight, true);
        Bracketed { opening, group: self.close(Hug { head, fallback: None }) }
    }

    /// Writes a list of names or binders.
    pub fn names<T>(&mut self, names: &'a [T]) {
        self.list(names, |writer, _| {
            writer.token();
            None
        });
    }

    /// Writes braces around something that is no list, as part of the innermost group. Gives the
    /// place after the opening brace.
    pub fn braces(&mut self, write: impl FnOnce(&mut Self)) -> Mark {
        self.token();
        let opening = self.document.mark();
        self.first_line(Spaced);
        write(self);
        self.closing_bracket(Spaced, false);
        opening
    }

    pub fn cases(&mut self, cases: &'a Cases) -> Option<Mark> {
        let ends = cases.items.iter().map(|case| case.span).chain(cases.rest_absurd);
        let always_broken = cases.items.len() + usize::from(cases.rest_absurd.is_some()) > 1;
        self.entries(ends.map(|span| span.end), always_broken, |writer, index| {
            match cases.items.get(index) {
                Some(case) => _ = writer.case(case),
                None => writer.token(),
            }
        })
    }

    /// Writes members or cases in braces, given the offset at which each ends. Gives the place
    /// after the opening brace, unless the braces are empty and so cannot break.
    pub fn entries(
        &mut self,
        ends: impl Iterator<Item = u32> + Clone,
        always_broken: bool,
        mut write: impl FnMut(&mut Self, usize),
    ) -> Option<Mark> {
        self.token();
        let opening = self.document.mark();
        let plan = self.suppression.plan(self.tokens, self.next, ends.clone());
        // Whether the entry before wants a comma, once there is one.
        let mut comma = None;
        for (index, end) in ends.enumerate() {
            if plan.of(index) == Treatment::Hidden {
                continue;
            }
            match comma {
                None => self.first_line(Spaced),
                Some(wanted) => {
                    if wanted {
                        self.document.text(",");
                    }
                    self.line(Spaced);
                }
            }
            let is_rest = self.tokens.get(self.next).map(|token| self.tokens.spelling(token))
                == Some("..absurd");
            if plan.of(index) == Treatment::Verbatim {
                self.verbatim_until(end);
            } else {
                write(self, index);
            }
            comma = Some(!is_rest && !self.suppression.covers_separator(self.tokens, self.next));
        }
        let Some(comma) = comma else {
            return self.closing_bracket_of_nothing(Spaced).then_some(opening);
        };
        self.closing_bracket(Spaced, comma);
        if always_broken {
            self.document.break_innermost();
        }
        Some(opening)
    }
}
