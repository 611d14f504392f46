//! How the parts of a module correspond to those of its earlier version.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::{GlobalId, HoleId, LocalId, ModuleId};
use super::module::{Extent, Module, Modules};
use crate::source::Span;

/// What became of the modules of a program when it was loaded again. Nothing is known of one that
/// is missing here.
pub type Fates = FxHashMap<ModuleId, Fate>;

#[derive(Debug)]
pub enum Fate {
    /// It is the very same module, and so are all that it imports.
    Same,
    Revised(Revision),
}

#[derive(Debug, Default)]
pub struct Revision {
    /// For each old global, the new one of that name, if calls of it are resolved in the same way.
    pub(super) globals: Vec<Option<u32>>,
    /// The names that only one of the two versions declares.
    pub(super) changed_names: FxHashSet<Box<str>>,
    /// For each old declaration, where it was copied to.
    pub(super) copies: Vec<Option<Offsets>>,
    /// For each new declaration, the old one that it is a copy of.
    pub(super) originals: Vec<Option<u32>>,
    /// For each new declaration, whether its signature may mean something else than before.
    pub(super) stale_signatures: Vec<bool>,
    /// Likewise for all of the declaration, if no definition or `let` is unfolded.
    pub(super) stale_bodies: Vec<bool>,
}

/// What to add to the indices and offsets of a declaration to get those of its copy.
#[derive(Clone, Copy, Debug)]
pub struct Offsets {
    pub decls: i32,
    pub bytes: i32,
    pub terms: i32,
    pub arguments: i32,
    pub locals: i32,
    pub holes: i32,
}

impl Revision {
    /// The old declaration that a new one is a copy of, if nothing that it mentions has changed.
    pub fn unchanged(&self, decl: usize) -> Option<usize> {
        self.originals[decl].filter(|_| !self.stale_bodies[decl]).map(|old| old as usize)
    }
}

/// The way from the old program to the new one, while one of its modules is being revised.
#[derive(Clone, Copy)]
pub struct Translation<'a> {
    pub old: &'a (dyn Modules + Sync),
    /// What has become of each module that this one imports, directly or not.
    pub fates: &'a Fates,
    pub module: ModuleId,
    pub revision: &'a Revision,
}

impl<'a> Translation<'a> {
    /// `same` if the module is the same, and otherwise what its revision says.
    #[inline]
    fn of<T>(
        self,
        id: ModuleId,
        same: T,
        ask: impl FnOnce(&'a Revision) -> Option<T>,
    ) -> Option<T> {
        if id == self.module {
            return ask(self.revision);
        }
        match self.fates.get(&id)? {
            Fate::Same => Some(same),
            Fate::Revised(revision) => ask(revision),
        }
    }

    pub fn is_same(self, id: ModuleId) -> bool {
        self.of(id, (), |_| None).is_some()
    }

    #[inline]
    pub fn global(self, id: GlobalId) -> Option<GlobalId> {
        self.of(id.module, id, |it| Some(GlobalId { index: it.globals[id.index as usize]?, ..id }))
    }

    pub fn local(self, id: LocalId) -> Option<LocalId> {
        self.of(id.module, id, |it| {
            let offsets = it.copies[holder(self.old.module(id.module), id.index, |it| &it.locals)]?;
            Some(LocalId { index: id.index.wrapping_add_signed(offsets.locals), ..id })
        })
    }

    pub fn hole(self, id: HoleId) -> Option<HoleId> {
        self.of(id.module, id, |it| {
            let offsets = it.copies[holder(self.old.module(id.module), id.index, |it| &it.holes)]?;
            Some(HoleId { index: id.index.wrapping_add_signed(offsets.holes), ..id })
        })
    }

    /// The new declaration that has an old hole.
    pub fn owner(self, id: HoleId) -> Option<usize> {
        let old = holder(self.old.module(id.module), id.index, |it| &it.holes);
        self.of(id.module, old, |it| Some(old.wrapping_add_signed(it.copies[old]?.decls as isize)))
    }

    pub fn span(self, id: ModuleId, span: Span) -> Option<Span> {
        self.of(id, span, |it| {
            let module = self.old.module(id);
            let at = module.extent_at(span.start).filter(|_| span != Span::default())?;
            let offsets = it.copies[at].filter(|_| module.extents[at].span.contains(span))?;
            Some(span.shifted(offsets.bytes))
        })
    }

    /// The new form of an old definition or `let`, if unfolding it does what it did.
    pub fn unfolded(self, id: GlobalId) -> Option<GlobalId> {
        self.of(id.module, id, |it| {
            let old = self.old.global(id).decl;
            it.unchanged(old.wrapping_add_signed(it.copies[old as usize]?.decls) as usize)?;
            self.global(id)
        })
    }
}

/// The declaration in whose range an index lies.
fn holder(module: &Module, index: u32, range: impl Fn(&Extent) -> &Range<u32>) -> usize {
    module.extents.partition_point(|extent| range(extent).end <= index)
}
