//! Finding the declarations of an earlier version of a file in its new text.

use rustc_hash::FxHashMap;

use super::chunks::{self, Chunk};
use super::parsed::Parsed;
use super::tree::Form;
use crate::source::Span;

/// Cuts `text` as [`chunks::cut`] does, and marks each chunk that `earlier` has as a declaration.
/// Where those follow each other as they did, they are not even lexed.
pub fn cut(text: &str, earlier: &Parsed) -> Vec<Chunk> {
    let is_taken = Vec::from_iter((0..earlier.decls.len()).map(|at| earlier.decls.is_mended(at)));
    let mut finder = Finder { text, earlier, is_taken, by_text: None, expected: 0, seen: 0 };
    let mut chunks = chunks::cut_skipping(text, earlier.dialect, |chunks, start| {
        finder.mark(chunks);
        finder.expected_at(start)
    });
    finder.mark(&mut chunks);
    chunks
}

struct Finder<'a> {
    text: &'a str,
    earlier: &'a Parsed,
    /// Each earlier declaration has at most one successor.
    is_taken: Vec<bool>,
    by_text: Option<FxHashMap<&'a str, usize>>,
    /// The declaration after the one that was found last.
    expected: usize,
    /// How many chunks have been looked up.
    seen: usize,
}

impl<'a> Finder<'a> {
    fn text_of(&self, at: usize) -> &'a str {
        self.earlier.source.slice(self.earlier.decls.span(at))
    }

    fn is_free(&self, at: usize) -> bool {
        self.is_taken.get(at) == Some(&false)
    }

    fn take(&mut self, at: usize) -> Option<u32> {
        (self.is_taken[at], self.expected) = (true, at + 1);
        Some(at as u32)
    }

    /// Only a body in braces ends a declaration whatever follows it.
    fn expected_at(&mut self, start: u32) -> Option<Chunk> {
        let at = Some(self.expected).filter(|&at| self.is_free(at))?;
        let (text, form) = (self.text_of(at), &self.earlier.decls.stored(at).0.form);
        let has_body =
            matches!(form, Form::Type { .. } | Form::Definition { .. } | Form::Let { .. });
        (has_body && self.text[start as usize..].starts_with(text)).then(|| Chunk {
            span: Span::new(start, start + text.len() as u32),
            has_keyword: true,
            earlier: self.take(at),
        })
    }

    fn mark(&mut self, chunks: &mut [Chunk]) {
        let unseen = std::mem::replace(&mut self.seen, chunks.len());
        for chunk in chunks[unseen..].iter_mut().filter(|chunk| chunk.earlier.is_none()) {
            chunk.earlier = self.find(&self.text[chunk.span.range()]).and_then(|at| self.take(at));
        }
    }

    fn find(&mut self, text: &str) -> Option<usize> {
        if self.is_free(self.expected) && self.text_of(self.expected) == text {
            return Some(self.expected);
        }
        if self.by_text.is_none() {
            let free = (0..self.is_taken.len()).filter(|&at| self.is_free(at));
            self.by_text = Some(free.map(|at| (self.text_of(at), at)).collect());
        }
        self.by_text.as_ref()?.get(text).copied().filter(|&at| self.is_free(at))
    }
}
