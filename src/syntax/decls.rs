//! A file's declarations, whose trees are shared with its other versions.
//!
//! An edit moves all text after it. So a tree is stored as it was first parsed, beside the distance
//! that its text has moved since, and a copy with true spans is made only if somebody reads it.

use std::ops::Index;
use std::sync::{Arc, OnceLock};

use super::moved::{Moved, Shift};
use super::tree::{Decl, Form};
use crate::source::Span;

#[derive(Debug, Default)]
pub struct Decls {
    entries: Vec<Entry>,
}

#[derive(Debug)]
struct Entry {
    span: Span,
    trees: Arc<Vec<Decl>>,
    index: usize,
    is_mended: bool,
    copy: OnceLock<Box<Decl>>,
}

/// The same in two versions of a file, while both exist, if they share a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeclId(usize);

impl Decls {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn id(&self, at: usize) -> DeclId {
        DeclId(std::ptr::from_ref(self.stored(at).0).addr())
    }

    pub fn span(&self, at: usize) -> Span {
        self.entries[at].span
    }

    /// Whether the declaration has a syntax error, and stands here with made-up tokens.
    pub fn is_mended(&self, at: usize) -> bool {
        self.entries[at].is_mended
    }

    pub fn get(&self, at: usize) -> Option<&Decl> {
        (at < self.len()).then(|| &self[at])
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Decl> + ExactSizeIterator + Clone {
        (0..self.len()).map(|at| &self[at])
    }

    /// Unlike [`Self::iter`], this copies no others. So `is_wanted` must not look at spans.
    pub fn matching(&self, is_wanted: fn(&Decl) -> bool) -> impl Iterator<Item = &Decl> {
        (0..self.len()).filter(move |&at| is_wanted(self.stored(at).0)).map(|at| &self[at])
    }

    pub fn types(&self) -> impl Iterator<Item = &Decl> {
        self.matching(|decl| matches!(decl.form, Form::Type { .. }))
    }

    /// Like indexing, but a copy that has to be made is not kept.
    pub fn read_once<T>(&self, at: usize, read: impl FnOnce(&Decl) -> T) -> T {
        let copy;
        read(match self.stored(at) {
            (decl, 0) => decl,
            (decl, first) => {
                copy = decl.moved(Shift { first, later: &[] });
                &copy
            }
        })
    }

    /// A tree as it was parsed, and what has to be added to its offsets.
    pub fn stored(&self, at: usize) -> (&Decl, i32) {
        let Entry { span, trees, index, .. } = &self.entries[at];
        (&trees[*index], span.start.wrapping_sub(trees[*index].span.start) as i32)
    }
}

impl Index<usize> for Decls {
    type Output = Decl;

    fn index(&self, at: usize) -> &Decl {
        match self.stored(at) {
            (decl, 0) => decl,
            (decl, first) => {
                let copy = || Box::new(decl.moved(Shift { first, later: &[] }));
                self.entries[at].copy.get_or_init(copy)
            }
        }
    }
}

/// Collects declarations in the order of the text.
#[derive(Default)]
pub struct DeclsBuilder<'a> {
    own: Vec<Decl>,
    origins: Vec<(Span, Origin<'a>)>,
}

enum Origin<'a> {
    Parsed { index: usize, is_mended: bool },
    Shared(&'a Entry),
}

impl<'a> DeclsBuilder<'a> {
    pub fn reserve(&mut self, parsed: usize, all: usize) {
        self.own.reserve(parsed);
        self.origins.reserve(all);
    }

    pub fn push(&mut self, decl: Decl) {
        self.push_own(decl, false);
    }

    pub fn push_mended(&mut self, decl: Decl) {
        self.push_own(decl, true);
    }

    fn push_own(&mut self, decl: Decl, is_mended: bool) {
        self.origins.push((decl.span, Origin::Parsed { index: self.own.len(), is_mended }));
        self.own.push(decl);
    }

    /// Adds a declaration of another version, whose text stands at `span` in this one.
    pub fn share(&mut self, other: &'a Decls, at: usize, span: Span) {
        self.origins.push((span, Origin::Shared(&other.entries[at])));
    }

    pub fn last_span(&self) -> Option<Span> {
        self.origins.last().map(|&(span, _)| span)
    }

    pub fn pop(&mut self) {
        if let Some((_, Origin::Parsed { .. })) = self.origins.pop() {
            self.own.pop();
        }
    }

    pub fn finish(self) -> Decls {
        let own = Arc::new(self.own);
        let entries = self.origins.into_iter().map(|(span, origin)| {
            let (trees, index, is_mended) = match origin {
                Origin::Parsed { index, is_mended } => (&own, index, is_mended),
                Origin::Shared(entry) => (&entry.trees, entry.index, entry.is_mended),
            };
            Entry { span, trees: trees.clone(), index, is_mended, copy: OnceLock::new() }
        });
        let entries = Vec::from_iter(entries);
        debug_assert!(entries.is_sorted_by(|one, next| one.span.end <= next.span.start));
        Decls { entries }
    }
}
