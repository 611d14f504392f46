//! A cursor that copies tokens into a document, and the one place that handles comments.
//!
//! A comment stays between the two tokens that it stood between: at the end of a line if it was,
//! and otherwise on a line of its own. Where the layout has a line there, the comment breaks it.
//! Anywhere else the code goes on in a continuation line. So formatting changes nothing that
//! formatting depends on, which is why a second run has nothing to do.

use super::document::{Document, GroupId, Hug, Mark, Padding};
use super::suppression::Suppression;
use super::tokens::Tokens;
use crate::syntax::{BLANK_LINE, Expr, TokenKind};

pub struct Writer<'a> {
    pub document: Document<'a>,
    pub tokens: Tokens<'a>,
    pub suppression: Suppression,
    /// The index of the first token that has not been written.
    pub next: usize,
    /// The links of the method chains that are being written, in one allocation.
    pub links: Vec<&'a Expr>,
}

/// Where in the layout a gap falls.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    AfterOpeningBracket,
    AtLine,
    MidLine,
}

/// What a gap held.
struct Gap {
    had_comments: bool,
    ends_with_blank_line: bool,
}

impl<'a> Writer<'a> {
    pub fn new(tokens: Tokens<'a>, suppression: Suppression) -> Self {
        Self { document: Document::default(), tokens, suppression, next: 0, links: Vec::new() }
    }

    /// Writes the next token.
    pub fn token(&mut self) {
        self.interrupt();
        let Some(token) = self.tokens.get(self.next) else { return };
        self.next += 1;
        match token.kind {
            TokenKind::Literal => self.document.verbatim(self.tokens.spelling(token)),
            _ => self.document.text(self.tokens.spelling(token)),
        }
    }

    /// Writes the tokens up to an offset with nothing between them.
    pub fn tokens_until(&mut self, end: u32) {
        while self.tokens.get(self.next).is_some_and(|token| token.span.start < end) {
            self.token();
        }
    }

    /// Copies the source from the next token up to an offset.
    pub fn verbatim_until(&mut self, end: u32) {
        let Some(first) = self.tokens.get(self.next) else { return };
        let text = self.tokens.text.get(first.span.start as usize..end as usize);
        self.document.verbatim(text.unwrap_or_default());
        self.next = self.tokens.index_at(end);
    }

    pub fn space(&mut self) {
        if !self.interrupt() {
            self.document.space();
        }
    }

    pub fn spaced_token(&mut self) {
        self.space();
        self.token();
    }

    /// A place where the innermost group breaks. A comment or a blank line here makes it do so.
    pub fn line(&mut self, padding: Padding) {
        self.line_at(Place::AtLine, padding);
    }

    /// A line break that always happens.
    pub fn newline(&mut self) {
        let gap = self.gap(Place::AtLine);
        self.document.newline(gap.ends_with_blank_line, false);
    }

    /// A line, then an operator or colon, then a space. If a comment follows that token, the line
    /// comes after it instead, so that the comment stays beside the code before it. Gives the
    /// place of the line.
    pub fn line_and_token(&mut self, padding: Padding) -> Mark {
        let token_first = !self.at_comment()
            && self.tokens.get(self.next + 1).is_some_and(|after| after.is_comment());
        if token_first {
            if padding == Padding::Spaced {
                self.space();
            }
            self.token();
        }
        let place = self.document.mark();
        self.line(padding);
        if !token_first {
            self.token();
            self.space();
        }
        place
    }

    /// Starts a group at the next token.
    pub fn open(&mut self) {
        self.interrupt();
        self.document.open(Padding::Tight);
    }

    /// Starts a group that moves to a new, indented line when it breaks. A line must follow.
    pub fn open_hanging(&mut self, padding: Padding) {
        self.document.open(padding);
        self.document.indent();
    }

    pub fn close(&mut self, hug: Hug) -> GroupId {
        self.document.close(hug)
    }

    /// The line after an opening bracket, which starts the indentation.
    pub fn first_line(&mut self, padding: Padding) {
        self.document.indent();
        self.line_at(Place::AfterOpeningBracket, padding);
    }

    /// The line before a closing bracket, and that bracket. Comments stay inside.
    pub fn closing_bracket(&mut self, padding: Padding, trailing_comma: bool) {
        self.document.end_items(trailing_comma);
        let gap = self.gap(Place::AtLine);
        self.document.dedent();
        if gap.had_comments {
            self.document.newline(false, false);
        } else {
            self.document.line(padding);
        }
        self.token();
    }

    /// The closing bracket of a pair that holds no code. Says if comments break the pair.
    pub fn closing_bracket_of_nothing(&mut self, padding: Padding) -> bool {
        self.document.indent();
        let gap = self.gap(Place::AfterOpeningBracket);
        self.document.dedent();
        if gap.had_comments {
            self.document.newline(false, false);
        } else if padding == Padding::Spaced {
            self.document.space();
        }
        self.token();
        gap.had_comments
    }

    fn at_comment(&self) -> bool {
        self.tokens.get(self.next).is_some_and(|token| token.is_comment())
    }

    fn line_at(&mut self, place: Place, padding: Padding) {
        let gap = self.gap(place);
        if gap.had_comments || gap.ends_with_blank_line {
            self.document.newline(gap.ends_with_blank_line, false);
        } else {
            self.document.line(padding);
        }
    }

    /// Writes any comments that stand where the layout has no line, and says if there were some.
    #[inline]
    fn interrupt(&mut self) -> bool {
        let interrupted = self.at_comment();
        if interrupted {
            self.continue_after_comments();
        }
        interrupted
    }

    #[cold]
    fn continue_after_comments(&mut self) {
        // An opening brace lines up with the brace that closes it.
        let code = self.tokens.get(self.next + self.tokens.gap(self.next).len());
        let indented = code.is_none_or(|token| self.tokens.spelling(token) != "{");
        let gap = self.gap(if indented { Place::MidLine } else { Place::AtLine });
        self.document.newline(gap.ends_with_blank_line, indented);
    }

    /// Writes the comments before the next code, all but the line break after the last.
    fn gap(&mut self, place: Place) -> Gap {
        let mut had_comments = false;
        let mut keeps_blank_line = place != Place::AfterOpeningBracket;
        // A separator counts as white space, since it is written before the comments.
        let mut breaks = 0;
        while let Some(token) = self.tokens.get(self.next) {
            breaks = breaks.max(token.breaks_before);
            if self.tokens.is_separator(token) {
                self.next += 1;
                continue;
            }
            if !token.is_comment() {
                break;
            }
            // A doc comment describes what follows, wherever it stands.
            let trailing = breaks == 0 && token.kind != TokenKind::Doc;
            if !trailing {
                let blank = keeps_blank_line && breaks >= BLANK_LINE;
                self.document.newline(blank, place == Place::MidLine);
                keeps_blank_line = true;
            }
            let (span, after) = self.suppression.comment(self.tokens, self.next);
            self.document.comment(self.tokens.text[span.range()].trim_end(), trailing);
            self.next = after;
            had_comments = true;
            // Also where a lone carriage return ended the comment.
            breaks = 1;
        }
        Gap { had_comments, ends_with_blank_line: keeps_blank_line && breaks >= BLANK_LINE }
    }
}
