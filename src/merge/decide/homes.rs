//! In which file each item ends up, and which `use` lines that takes.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrangement::Form;
use super::decisions::Decisions;
use crate::merge::model::{EntityId, FileId, Kind};
use crate::merge::three::Version;
use crate::source::parallel;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Branches,
    /// Theirs is the user's present program. It wins every dispute, and needs no new `use` line.
    WayBack,
}

impl Purpose {
    pub fn favoured(self) -> &'static [Version] {
        if self == Self::Branches { &Version::SIDES } else { &[Version::Theirs] }
    }
}

#[derive(Default)]
pub struct Homes {
    files: FxHashMap<EntityId, FileId>,
    /// The items that could not go to their files, each after the item that needs it.
    pub pulled: Vec<[EntityId; 2]>,
    /// The files that have to import others, for which they have no line.
    pub missing_imports: BTreeSet<[FileId; 2]>,
}

impl Homes {
    /// `items` has each item of the result, with the entities that its text needs.
    pub fn new(
        decisions: &Decisions,
        items: &[(EntityId, &[EntityId])],
        favoured: Version,
        purpose: Purpose,
    ) -> Self {
        let files = parallel::flat_map(items, |&(id, _)| Some((id, decisions.home(id, favoured)?)));
        let mut homes = Self { files: files.collect(), ..Self::default() };
        let mut imports: FxHashMap<FileId, Vec<FileId>> = FxHashMap::default();
        for &(id, _) in items {
            if let (Kind::Use(Some(target)), Some(file)) =
                (decisions.catalog.kind(id), homes.of(id))
            {
                imports.entry(file).or_default().push(target);
            }
        }
        loop {
            let (mut graph, pulled) = (imports.clone(), homes.pulled.len());
            homes.missing_imports.clear();
            for &(id, needs) in items {
                for need in needs.iter().map(|&need| decisions.declarer(need)) {
                    let present = decisions.files_of(need)[Version::Theirs];
                    homes.provide(
                        &mut graph,
                        [id, need],
                        present.filter(|_| purpose == Purpose::WayBack),
                    );
                }
            }
            // Each round moves items upstream, and the bound is for graphs that have a cycle.
            if homes.pulled.len() == pulled || pulled > items.len() * imports.len() {
                return homes;
            }
        }
    }

    pub fn of(&self, id: EntityId) -> Option<FileId> {
        self.files.get(&id).copied()
    }

    /// `fallback` is a file in which what is needed can stay, if that spares a `use` line.
    fn provide(
        &mut self,
        imports: &mut FxHashMap<FileId, Vec<FileId>>,
        [user, needed]: [EntityId; 2],
        fallback: Option<FileId>,
    ) {
        let Some((here, there)) = self.of(user).zip(self.of(needed)) else { return };
        let sees =
            |file: &FileId| here == *file || imports.get(&here).is_some_and(|it| it.contains(file));
        if sees(&there) {
            return;
        }
        let (mut pending, mut seen) = (vec![there], FxHashSet::default());
        while let Some(file) = pending.pop() {
            pending.extend(imports.get(&file).into_iter().flatten().filter(|&&it| seen.insert(it)));
        }
        if let Some(file) = fallback.filter(sees).or(seen.contains(&here).then_some(here)) {
            self.files.insert(needed, file);
            self.pulled.push([user, needed]);
        } else {
            imports.entry(here).or_default().push(there);
            self.missing_imports.insert([here, there]);
        }
    }
}

impl Decisions<'_> {
    /// The item that declares an entity in the result.
    pub fn declarer(&self, id: EntityId) -> EntityId {
        self.catalog.kind(id).subject().filter(|_| self.form(id) == Form::Member).unwrap_or(id)
    }

    /// A file that a side has removed takes in nothing that the side has put elsewhere.
    fn home(&self, id: EntityId, favoured: Version) -> Option<FileId> {
        let files = self.files_of(id);
        let file = files.merged(if self.is_moved_twice(id) { favoured } else { Version::Ours })?;
        self.catalog.modules(file).remover().and_then(|side| files[side]).or(Some(file))
    }
}
