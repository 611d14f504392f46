//! A file with its edits so far. All of them refer to the text that the user wrote, so that an
//! error in the result can be shown there.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::migrate::outcome::Renaming;
use crate::migrate::spelling::as_current;
use crate::source::{Diagnostic, Source, Span};
use crate::syntax::{Token, Tokens};

pub struct OldFile {
    pub source: Arc<Source>,
    pub tokens: Vec<Token>,
    /// A later replacement of a token takes the place of an earlier one.
    edits: BTreeMap<Span, String>,
    pub renamings: Vec<Renaming>,
    /// Each `..absurd` that is not spelled out yet, by the end of its list.
    pub rests: BTreeMap<u32, Span>,
    /// Where the main expression starts.
    pub main: Option<u32>,
    /// Whether any of its syntax was old, as opposed to only what the syntax means.
    pub has_old_syntax: bool,
    /// What is wrong that the checker cannot see.
    pub errors: Vec<Diagnostic>,
}

impl OldFile {
    pub fn new(source: Arc<Source>, tokens: Vec<Token>) -> Self {
        let (edits, renamings, rests, errors) = Default::default();
        Self { source, tokens, edits, renamings, rests, main: None, has_old_syntax: false, errors }
    }

    pub fn tokens(&self) -> Tokens<'_> {
        Tokens { text: &self.source.text, all: &self.tokens }
    }

    pub fn is_edited(&self) -> bool {
        !self.edits.is_empty()
    }

    /// Whether there is an edit that starts in a span.
    pub fn is_edited_in(&self, span: Span) -> bool {
        self.edits.range(Span::at(span.start)..=Span::at(span.end)).next().is_some()
    }

    /// Insertions at one offset keep their order.
    pub fn insert(&mut self, offset: u32, text: &str) {
        self.edits.entry(Span::at(offset)).or_default().push_str(text);
    }

    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.edits.insert(span, text.into());
    }

    pub fn report(&mut self, renaming: Renaming) {
        if !self.renamings.contains(&renaming) {
            self.renamings.push(renaming);
        }
    }

    pub fn edited(&self) -> Edited {
        let (mut text, mut copies, mut copied) = (String::new(), Vec::new(), 0);
        let end = Span::at(self.source.text.len() as u32);
        for (span, new) in self.edits.iter().chain([(&end, &String::new())]) {
            let kept = Span::new(copied, span.start.max(copied));
            text.push_str(self.source.slice(kept));
            copies.push((kept, text.len() as u32));
            text.push_str(new);
            copied = copied.max(span.end);
        }
        Edited { source: as_current(&self.source, text), copies }
    }
}

#[derive(Clone)]
pub struct Edited {
    pub source: Arc<Source>,
    /// Each stretch of the old text that is kept, and the offset at which it ends in the new one.
    copies: Vec<(Span, u32)>,
}

impl Edited {
    /// The old text that a stretch of the new one came from.
    pub fn origin(&self, new: Span) -> Span {
        Span::new(self.origin_of(new.start).start, self.origin_of(new.end).end)
    }

    /// Where an offset was, or all that the edit which holds it has replaced.
    fn origin_of(&self, offset: u32) -> Span {
        let index = self.copies.partition_point(|&(_, end)| end < offset);
        let replaced_from = index.checked_sub(1).map_or(0, |before| self.copies[before].0.end);
        match self.copies.get(index) {
            Some(&(old, end)) if end - offset <= old.end - old.start => {
                Span::at(old.end - (end - offset))
            }
            Some(&(old, _)) => Span::new(replaced_from, old.start),
            None => Span::at(replaced_from),
        }
    }
}
