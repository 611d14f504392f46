//! Which comments go with which piece of code.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::format::{continuation, directive};
use crate::program::Program;
use crate::resolve::{Module, ModuleId, Modules};
use crate::source::{Dialect, Span, parallel};
use crate::syntax::marker::attribute_in;
use crate::syntax::{BLANK_LINE, Token, TokenKind};

const DIALECTS: [Dialect; 2] = [Dialect::Current, Dialect::Paper];

/// A module with its tokens.
pub struct Lexed<'m> {
    pub module: &'m Module,
    tokens: &'m [Token],
    /// Where the licence at the top of the file ends, or 0.
    licence_end: u32,
}

#[derive(Clone, Copy)]
pub struct Comment<'m> {
    pub text: &'m str,
    pub span: Span,
    pub blank_line_before: bool,
    pub blank_line_after: bool,
    is_doc: bool,
}

/// The comments of a member, a definition or a case.
#[derive(Clone, Default)]
pub struct Notes<'m> {
    pub above: Vec<Comment<'m>>,
    /// At the end of its line.
    pub beside: Option<&'m str>,
}

/// The comments between a pair of braces that are not inside an item.
pub struct ListNotes<'m> {
    /// After the opening brace, on its line.
    pub header: Option<&'m str>,
    pub items: Vec<Notes<'m>>,
    /// After the last item's line.
    pub dangling: Vec<Comment<'m>>,
}

impl<'m> Lexed<'m> {
    pub fn new(module: &'m Module) -> Self {
        let tokens = module.parsed.tokens().all;
        Self { module, tokens, licence_end: licence_end(module, tokens) }
    }

    pub fn each(program: &'m Program, modules: FxHashSet<ModuleId>) -> FxHashMap<ModuleId, Self> {
        let lex = |&id: &ModuleId| (id, Self::new(program.module(id)));
        parallel::map(&Vec::from_iter(modules), lex).into_iter().collect()
    }

    /// The index of the first token from an offset on.
    fn index_at(&self, offset: u32) -> usize {
        self.module.parsed.tokens().index_at(offset)
    }

    fn comment_text(&self, span: Span) -> &'m str {
        self.module.text(span).trim_end()
    }

    pub fn comments(&self, start: u32, end: u32) -> impl Iterator<Item = Comment<'m>> {
        let inside = (self.index_at(start)..self.tokens.len())
            .take_while(move |&at| self.tokens[at].span.start < end);
        inside.filter(|&at| self.tokens[at].is_comment()).map(|at| self.comment(at))
    }

    fn comment(&self, at: usize) -> Comment<'m> {
        let Token { span, kind, .. } = self.tokens[at];
        let is_set_apart =
            |at| self.tokens.get(at).is_some_and(|it: &Token| it.breaks_before >= BLANK_LINE);
        Comment {
            text: self.comment_text(span),
            span,
            blank_line_before: is_set_apart(at),
            blank_line_after: is_set_apart(at + 1),
            is_doc: kind == TokenKind::Doc,
        }
    }

    /// The comments on lines of their own that come just before an offset.
    pub fn loose_comments_before(&self, offset: u32) -> Vec<Comment<'m>> {
        self.own_lines_before(offset).map(|at| self.comment(at)).collect()
    }

    pub fn has_code_before(&self, offset: u32) -> bool {
        self.tokens[..self.index_at(offset)].iter().any(|token| !token.is_comment())
    }

    /// Whether a blank line comes before an item of a list and the comments above it.
    pub fn is_set_apart(&self, item: Span, notes: &Notes) -> bool {
        let start = notes.above.first().map_or(item, |comment| comment.span).start;
        self.tokens.get(self.index_at(start)).is_some_and(|it| it.breaks_before >= BLANK_LINE)
    }

    /// The first token from an offset on that is no comment.
    pub fn code_from(&self, offset: u32) -> Span {
        self.module.parsed.tokens().code_from(offset).map_or(Span::at(offset), |token| token.span)
    }

    /// The comment that ends the line of the code before an offset, and where the two end.
    pub fn beside(&self, end: u32) -> (Option<&'m str>, u32) {
        let mut after = (self.index_at(end)..self.tokens.len())
            .filter(|&at| self.module.text(self.tokens[at].span) != ",");
        let is_trailing = |&at: &usize| {
            self.tokens[at].kind == TokenKind::Comment && self.tokens[at].breaks_before == 0
        };
        let Some(at) = after.next().filter(is_trailing) else { return (None, end) };
        let span = self.tokens[at].span.to(self.tokens[at + self.lines_continuing(at)].span);
        (Some(self.comment_text(span)), span.end)
    }

    /// How many comments go on with the one at an index, if that ends a line of code.
    fn lines_continuing(&self, at: usize) -> usize {
        continuation(&self.module.source().text, self.tokens, at).len()
    }

    /// The indices of the comments that come just before an offset, and belong to no line of code.
    fn own_lines_before(&self, offset: u32) -> Range<usize> {
        let end = self.index_at(offset);
        let start = end - self.tokens[..end].iter().rev().take_while(|it| is_loose(it)).count();
        start + start.checked_sub(1).map_or(0, |at| self.lines_continuing(at))..end
    }

    /// A top-level item with the comment beside it, and those above it that no blank line sets off.
    pub fn block(&self, item: Span) -> Span {
        let above = self.own_lines_before(item.start).rev().map(|at| self.comment(at));
        let own = above.take_while(|it| {
            !it.blank_line_after && !marks_a_stretch(it.text) && it.span.end > self.licence_end
        });
        let start = own.last().map_or(item.start, |first| first.span.start);
        Span::new(start, self.beside(item.end).1)
    }

    /// The ends of a [`Self::block`] at which another item, or its comments, stand next to it.
    pub fn ends_beside_items(&self, block: Span) -> impl Iterator<Item = u32> {
        let before =
            self.tokens[..self.index_at(block.start)].last().is_some_and(|token| !is_loose(token));
        let mut following = self.tokens[self.index_at(block.end)..]
            .iter()
            .take_while(|token| token.breaks_before < BLANK_LINE);
        let after = following.any(|token| !is_loose(token));
        before.then_some(block.start).into_iter().chain(after.then_some(block.end))
    }

    /// Where the comment that opens the file ends, if a blank line sets it off or it is a licence.
    pub fn heading_end(&self) -> u32 {
        let plain = self.tokens.windows(2).take_while(|pair| pair[0].kind == TokenKind::Comment);
        let mut ends = plain.filter(|pair| pair[1].breaks_before >= BLANK_LINE);
        ends.next().map_or(0, |pair| pair[0].span.end).max(self.licence_end)
    }

    pub fn list(&self, braces: Span, items: impl Iterator<Item = Span>) -> ListNotes<'m> {
        let (header, mut end) = self.beside(braces.start + 1);
        let items = items.map(|item| {
            let above = self.comments(end, item.start).collect();
            let beside;
            (beside, end) = self.beside(item.end);
            Notes { above, beside }
        });
        let items = items.collect();
        ListNotes { header, items, dangling: self.comments(end, braces.end).collect() }
    }
}

fn is_loose(token: &Token) -> bool {
    token.kind == TokenKind::Comment && token.breaks_before > 0
}

/// The end of the last paragraph before any code that speaks of copyright or of a licence.
fn licence_end(module: &Module, tokens: &[Token]) -> u32 {
    const SIGNS: [&str; 6] =
        ["copyright", "©", "spdx-", "licensed under", "licensed to", "all rights reserved"];
    let opening = &tokens[..tokens.iter().take_while(|it| it.kind == TokenKind::Comment).count()];
    let is_notice = |token: &Token| {
        let text = module.text(token.span).to_lowercase();
        // A licence has a name, or labels its line. A comment may also be about a type `Licence`.
        let names_licence = ["licence", "license"].iter().any(|word| {
            ["mit ", "public ", "apache ", "bsd "]
                .iter()
                .any(|it| text.contains(&format!("{it}{word}")))
                || text.contains(&format!("{word}:"))
        });
        names_licence || SIGNS.iter().any(|sign| text.contains(sign))
    };
    let paragraphs = opening.chunk_by(|_, next| next.breaks_before < BLANK_LINE);
    let last = paragraphs.rev().find(|lines| lines.iter().any(is_notice)).unwrap_or_default();
    let mut lines =
        last.iter().rev().filter(|it| directive(module.text(it.span), module.dialect()).is_none());
    lines.next().map_or(0, |line| line.span.end)
}

/// `polar-fmt: off` and `on` are about a stretch of text, and not about the next item.
fn marks_a_stretch(comment: &str) -> bool {
    DIALECTS.into_iter().any(|dialect| matches!(directive(comment, dialect), Some("off" | "on")))
}

impl<'m> Comment<'m> {
    /// A comment that ended a line, to be written on a line of its own.
    pub fn moved(text: &'m str) -> Self {
        let span = Span::default();
        Self { text, span, blank_line_before: false, blank_line_after: false, is_doc: false }
    }

    /// Whether it is a marker that says this word to the formatter.
    pub fn says(&self, word: &str) -> bool {
        DIALECTS.into_iter().any(|dialect| directive(self.text, dialect) == Some(word))
    }

    /// Whether it is no doc comment, no marker and no attribute.
    pub fn is_prose(&self) -> bool {
        let is_for_tools =
            |dialect| directive(self.text, dialect).or(attribute_in(self.text, dialect)).is_some();
        !self.is_doc && !DIALECTS.into_iter().any(is_for_tools)
    }
}

impl<'m> Notes<'m> {
    /// Removes the comments that turn the formatter off and on.
    pub fn take_markers(&mut self) -> Vec<Comment<'m>> {
        let beside = self.beside.take_if(|text| marks_a_stretch(text));
        let beside = beside.map(Comment::moved);
        self.above.extract_if(.., |comment| marks_a_stretch(comment.text)).chain(beside).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.above.is_empty() && self.beside.is_none()
    }
}

/// Whether a comment has a name as a word. One that is also a small English word needs backquotes.
pub fn names_variable(comment: &str, name: &str) -> bool {
    const ENGLISH: [&str; 14] =
        ["a", "A", "I", "an", "as", "at", "by", "in", "is", "it", "no", "of", "on", "to"];
    let is_boundary = |c: char| !(c.is_alphanumeric() || "_'".contains(c));
    let stretches = comment.split('`').enumerate();
    let mut eligible = stretches.filter(|(at, _)| at % 2 == 1 || !ENGLISH.contains(&name));
    eligible.any(|(_, text)| text.split(is_boundary).any(|word| word == name))
}
