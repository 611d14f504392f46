//! In which pieces two programs differ in meaning, by the comparison that every rewrite uses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, EntityId, Written};
use super::piece::Piece;
use super::pieces::Pieces;
use crate::compare::{Difference, Party, Renaming, Side, compare_renamed};
use crate::merge::three::Version;
use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules};

/// A version or the result, with the entity that each of its globals is.
pub struct Labelled<'a> {
    pub program: &'a Program,
    pub version: Option<Version>,
    pub entities: FxHashMap<GlobalId, EntityId>,
}

/// Where two programs differ. A local counts as part of the piece that holds it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Change {
    Piece(Piece),
    Operator,
    Main,
}

impl<'a> Labelled<'a> {
    pub fn of(catalog: &Catalog<'a>, version: Version) -> Self {
        let entities =
            catalog.entity_ids().filter_map(|id| Some((catalog.global(version, id)?, id)));
        Self {
            program: catalog.programs[version],
            version: Some(version),
            entities: entities.collect(),
        }
    }
}

impl Change {
    pub fn of(catalog: &Catalog, pieces: &Pieces, piece: Piece) -> Self {
        match pieces.outermost(piece) {
            Piece::Body(id) if catalog.names(id).present().next().is_none() => Self::Main,
            piece => Self::Piece(piece),
        }
    }
}

/// The first of the `sides` must be a version.
pub fn differences(catalog: &Catalog, pieces: &Pieces, sides: [&Labelled; 2]) -> FxHashSet<Change> {
    let [old, new] = sides;
    let names: FxHashMap<EntityId, &str> =
        new.entities.iter().map(|(&it, &id)| (id, new.program.name(it))).collect();
    let renamed = old.entities.iter().filter_map(|(&it, id)| {
        Some((it, (*names.get(id).filter(|name| **name != old.program.name(it))?).to_owned()))
    });
    let renaming = Renaming { globals: renamed.collect(), ..Renaming::default() };
    let key = |side: Side, module: &Module| {
        let file = sides[side as usize].version.and_then(|it| catalog.file(it, module.id));
        let merged = file.and_then(|file| catalog.paths(file).merged(Version::Ours));
        merged.unwrap_or(&module.source().path).to_owned()
    };
    let party = |pair: [Party; 2]| match pair[0] {
        Party::Global(id) => old.entities.get(&id).copied(),
        Party::Local(id) => catalog.id(old.version?, Written::Local(id)),
    };
    let change = |difference: &Difference| {
        let piece = match *difference {
            Difference::Only(side, id) => Piece::Head(*sides[side as usize].entities.get(&id)?),
            Difference::Signature([id, _]) => Piece::Head(*old.entities.get(&id)?),
            Difference::Body([id, _]) => Piece::Body(*old.entities.get(&id)?),
            Difference::Cell { producer, consumer } => {
                Piece::Cell { producer: party(producer)?, consumer: party(consumer)? }
            }
            Difference::Operator(..) => return Some(Change::Operator),
            Difference::Main(_) => return Some(Change::Main),
        };
        Some(Change::of(catalog, pieces, piece))
    };
    let comparison = compare_renamed([old.program, new.program], &key, &renaming);
    comparison.differences.iter().filter_map(change).collect()
}
