//! Which comments go with which piece of code.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::format::directive;
use crate::program::Program;
use crate::resolve::{Module, ModuleId, Modules};
use crate::source::{Dialect, Span};
use crate::syntax::{BLANK_LINE, Token, TokenKind};

/// A module with its tokens.
pub struct Lexed<'m> {
    pub module: &'m Module,
    tokens: &'m [Token],
}

#[derive(Clone, Copy)]
pub struct Comment<'m> {
    pub text: &'m str,
    pub blank_line_after: bool,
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
        Self { module, tokens: module.parsed.tokens().all }
    }

    pub fn each(program: &'m Program, modules: FxHashSet<ModuleId>) -> FxHashMap<ModuleId, Self> {
        modules.into_par_iter().map(|id| (id, Self::new(program.module(id)))).collect()
    }

    /// The index of the first token from an offset on.
    fn index_at(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    fn comment_text(&self, span: Span) -> &'m str {
        self.module.text(span).trim_end()
    }

    pub fn comments(&self, start: u32, end: u32) -> impl Iterator<Item = Comment<'m>> {
        let inside = (self.index_at(start)..self.tokens.len())
            .take_while(move |&at| self.tokens[at].span.start < end);
        inside.filter(|&at| self.tokens[at].is_comment()).map(|at| Comment {
            text: self.comment_text(self.tokens[at].span),
            blank_line_after: self
                .tokens
                .get(at + 1)
                .is_some_and(|next| next.breaks_before >= BLANK_LINE),
        })
    }

    /// The first token from an offset on that is no comment.
    pub fn code_from(&self, offset: u32) -> Span {
        let code = self.tokens[self.index_at(offset)..].iter().find(|token| !token.is_comment());
        code.map_or(Span::at(offset), |token| token.span)
    }

    /// The comment that ends the line of the code before an offset, and where the two end.
    pub fn beside(&self, end: u32) -> (Option<&'m str>, u32) {
        let mut after = self.tokens[self.index_at(end)..]
            .iter()
            .skip_while(|token| self.module.text(token.span) == ",");
        match after
            .next()
            .filter(|token| token.kind == TokenKind::Comment && token.breaks_before == 0)
        {
            Some(token) => (Some(self.comment_text(token.span)), token.span.end),
            None => (None, end),
        }
    }

    /// A top-level item with the comment beside it, and those above it that no blank line sets off.
    pub fn block(&self, item: Span) -> Span {
        let (mut at, mut start) = (self.index_at(item.start), item.start);
        while at > 0 && self.tokens.get(at).is_some_and(|token| token.breaks_before < BLANK_LINE) {
            let above = self.tokens[at - 1];
            let is_marker = marks_a_stretch(self.comment_text(above.span));
            if above.kind != TokenKind::Comment || above.breaks_before == 0 || is_marker {
                break;
            }
            (at, start) = (at - 1, above.span.start);
        }
        Span::new(start, self.beside(item.end).1)
    }

    /// The ends of a [`Self::block`] at which another item, or its comments, stand next to it.
    pub fn ends_beside_items(&self, block: Span) -> impl Iterator<Item = u32> {
        let is_loose = |token: &Token| token.kind == TokenKind::Comment && token.breaks_before > 0;
        let before =
            self.tokens[..self.index_at(block.start)].last().is_some_and(|token| !is_loose(token));
        let mut following = self.tokens[self.index_at(block.end)..]
            .iter()
            .take_while(|token| token.breaks_before < BLANK_LINE);
        let after = following.any(|token| !is_loose(token));
        before.then_some(block.start).into_iter().chain(after.then_some(block.end))
    }

    /// Where the comment that opens the file ends, if a blank line sets it off.
    pub fn heading_end(&self) -> u32 {
        let plain = self.tokens.windows(2).take_while(|pair| pair[0].kind == TokenKind::Comment);
        let mut ends = plain.filter(|pair| pair[1].breaks_before >= BLANK_LINE);
        ends.next().map_or(0, |pair| pair[0].span.end)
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

/// `polar-fmt: off` and `on` are about a stretch of text, and not about the next item.
fn marks_a_stretch(comment: &str) -> bool {
    let says = |dialect| matches!(directive(comment, dialect), Some("off" | "on"));
    says(Dialect::Current) || says(Dialect::Paper)
}

impl<'m> Notes<'m> {
    /// Removes the comments that turn the formatter off and on.
    pub fn take_markers(&mut self) -> Vec<Comment<'m>> {
        let beside = self.beside.take_if(|text| marks_a_stretch(text));
        let beside = beside.map(|text| Comment { text, blank_line_after: false });
        self.above.extract_if(.., |comment| marks_a_stretch(comment.text)).chain(beside).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.above.is_empty() && self.beside.is_none()
    }
}
