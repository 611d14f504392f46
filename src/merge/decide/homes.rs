//! In which file each item ends up, and which `use` lines that takes.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::arrangement::Form;
use super::decisions::Decisions;
use crate::merge::model::{EntityId, FileId, Kind};
use crate::merge::three::{Three, Version};

#[derive(Default)]
pub struct Homes {
    files: FxHashMap<EntityId, FileId>,
    /// The items that an import cycle kept from their files, each after the item that needs it.
    pub pulled: Vec<[EntityId; 2]>,
    /// The files that have to import others, for which they have no line.
    pub missing_imports: BTreeSet<[FileId; 2]>,
}

impl Homes {
    /// `items` has each item of the result, with the entities that its text needs.
    pub fn new(decisions: &Decisions, items: &[(EntityId, &[EntityId])]) -> Self {
        let files = items.iter().filter_map(|&(id, _)| Some((id, decisions.home(id)?))).collect();
        let mut homes = Self { files, ..Self::default() };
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
                needs
                    .iter()
                    .for_each(|&need| homes.provide(&mut graph, id, decisions.declarer(need)));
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

    fn provide(
        &mut self,
        imports: &mut FxHashMap<FileId, Vec<FileId>>,
        user: EntityId,
        needed: EntityId,
    ) {
        let Some((here, there)) = self.of(user).zip(self.of(needed)) else { return };
        if here == there || imports.get(&here).is_some_and(|it| it.contains(&there)) {
            return;
        }
        let (mut pending, mut seen) = (vec![there], FxHashSet::default());
        while let Some(file) = pending.pop() {
            pending.extend(imports.get(&file).into_iter().flatten().filter(|&&it| seen.insert(it)));
        }
        if seen.contains(&here) {
            self.files.insert(needed, here);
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
    fn home(&self, id: EntityId) -> Option<FileId> {
        let files =
            Three::of(|version| self.catalog.file(version, self.catalog.module(version, id)?.id));
        let file = files.merged(Version::Ours)?;
        self.catalog.modules(file).remover().and_then(|side| files[side]).or(Some(file))
    }
}
