//! A cursor that copies tokens into a document, and the one place that handles comments.
//!
//! A comment stays between the two tokens that it stood between: at the end of a line if it was,
//! and otherwise on a line of its own. Where the layout has a line there, the comment breaks it.
//! Anywhere else the code goes on in a continuation line. So formatting changes nothing that
//! formatting depends on, which is why a second run has nothing to do.

use super::continued::Continued;
use super::document::{Document, GroupId, Hug, Mark, Padding};
use super::gaps::Gaps;
use super::suppression::Suppression;
use crate::source::Span;
use crate::syntax::{BLANK_LINE, Expr, TokenKind, Tokens};

pub struct Writer<'a> {
    pub document: Document<'a>,
    pub tokens: Tokens<'a>,
    pub suppression: &'a mut Suppression,
    continued: &'a Continued<'a>,
    /// The index of the first token that has not been written.
    pub next: usize,
    /// The links of the method chains that are being written, in one allocation.
    pub links: Vec<&'a Expr>,
}

/// Where in the layout a gap falls.
#[derive(Clone, Copy, PartialEq, Eq)]
enum GapSite {
    AfterOpeningBracket,
    AtLine,
    MidLine,
}

/// What stands at a comment token: that comment, or all the text that goes with it.
#[derive(Clone, Copy)]
pub struct Comment {
    pub span: Span,
    /// Whether it ends a line of code and goes on in the next lines.
    pub is_continued: bool,
}

/// What a gap held.
struct Gap {
    had_comments: bool,
    ends_with_blank_line: bool,
}

impl<'a> Writer<'a> {
    pub fn new(
        tokens: Tokens<'a>,
        suppression: &'a mut Suppression,
        continued: &'a Continued<'a>,
    ) -> Self {
        let (document, links) = Default::default();
        Self { document, tokens, suppression, continued, next: 0, links }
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
        self.line_at(GapSite::AtLine, padding);
    }

    /// A line break that always happens.
    pub fn newline(&mut self) {
        let gap = self.gap(GapSite::AtLine);
        self.document.newline(gap.ends_with_blank_line, false);
    }

    /// A line, then an operator or colon, then a space and the operand. If a comment follows that
    /// token, the line comes after it instead, so that the comment stays beside the code before it.
    /// Gives the place of the line, and what writing the operand gave.
    pub fn line_and_token<T>(
        &mut self,
        padding: Padding,
        operand: impl FnOnce(&mut Self) -> T,
    ) -> (Mark, T) {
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
        if token_first {
            return (place, operand(self));
        }
        self.token();
        if !self.at_comment() {
            self.space();
            return (place, operand(self));
        }
        // Comments stand on both sides of the token, so all lines of the operand move further in.
        self.open_hanging(Padding::Spaced);
        self.line(Padding::Spaced);
        let written = operand(self);
        self.close(Hug::default());
        (place, written)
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
        self.line_after_bracket(padding);
    }

    /// A line that keeps no blank line, since it is just inside a bracket.
    pub fn line_after_bracket(&mut self, padding: Padding) {
        self.line_at(GapSite::AfterOpeningBracket, padding);
    }

    /// The line before a closing bracket, and that bracket. Comments stay inside.
    pub fn closing_bracket(&mut self, padding: Padding, trailing_comma: bool) {
        self.document.end_items(trailing_comma);
        self.line_and_closing_bracket(padding);
    }

    /// The same for a bracket that is not the end of the innermost group's items.
    pub fn line_and_closing_bracket(&mut self, padding: Padding) {
        let gap = self.gap(GapSite::AtLine);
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
        let gap = self.gap(GapSite::AfterOpeningBracket);
        self.document.dedent();
        if gap.had_comments {
            self.document.newline(false, false);
        } else if padding == Padding::Spaced {
            self.document.space();
        }
        self.token();
        gap.had_comments
    }

    /// Moves past the comment at the cursor.
    pub fn take_comment(&mut self) -> Comment {
        let (span, after) = self.suppression.comment(self.tokens, self.next);
        let is_region = after > self.next + 1;
        let lines = if is_region { 0 } else { self.continued.lines_after(self.tokens, self.next) };
        self.next = after + lines;
        Comment { span: span.to(self.tokens.all[self.next - 1].span), is_continued: lines > 0 }
    }

    fn at_comment(&self) -> bool {
        self.tokens.get(self.next).is_some_and(|token| token.is_comment())
    }

    fn line_at(&mut self, site: GapSite, padding: Padding) {
        let gap = self.gap(site);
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
        let gap = self.gap(if indented { GapSite::MidLine } else { GapSite::AtLine });
        self.document.newline(gap.ends_with_blank_line, indented);
    }

    /// Writes the comments before the next code, all but the line break after the last.
    fn gap(&mut self, site: GapSite) -> Gap {
        let mut had_comments = false;
        let mut keeps_blank_line = site != GapSite::AfterOpeningBracket;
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
                self.document.newline(blank, site == GapSite::MidLine);
                keeps_blank_line = true;
            }
            let Comment { span, is_continued } = self.take_comment();
            let text = self.tokens.text[span.range()].trim_end();
            if is_continued {
                self.document.continued_comment(text);
                // Its last line may be a comment of its own that the layout happens to align.
                keeps_blank_line = true;
            } else {
                self.document.comment(text, trailing);
            }
            had_comments = true;
            // Also where a lone carriage return ended the comment.
            breaks = 1;
        }
        Gap { had_comments, ends_with_blank_line: keeps_blank_line && breaks >= BLANK_LINE }
    }
}
