//! The pieces of three versions: the units in which code is merged.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, EntityId, Kind};
use super::scan::Scope;
use super::template::{PieceId, Template};
use crate::merge::three::{Three, Version};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Piece {
    /// A signature, all of an `infix` or `note`, or what a local has before its braces.
    Head(EntityId),
    /// Of a `let`, or a main expression.
    Body(EntityId),
    Cell {
        producer: EntityId,
        consumer: EntityId,
    },
}

#[derive(Default)]
pub struct Pieces<'a> {
    /// A piece of a local comes after the piece that holds the local.
    pub all: Vec<(Piece, Three<Option<Template<'a>>>)>,
    /// The items that are the same text in the same file in all versions, and so were not read.
    pub settled: FxHashSet<EntityId>,
    /// For each local, the piece that holds it.
    pub(super) holders: FxHashMap<EntityId, PieceId>,
    /// The variables around each local, or around the call that stands for it.
    pub(super) scopes: FxHashMap<(Version, EntityId), Scope>,
    pub(super) ids: FxHashMap<Piece, PieceId>,
}

impl Piece {
    /// The cell of a producer and a consumer, given in either order.
    pub fn cell(catalog: &Catalog, one: EntityId, other: EntityId) -> Self {
        match catalog.kind(one) {
            Kind::Producer(_) => Self::Cell { producer: one, consumer: other },
            _ => Self::Cell { producer: other, consumer: one },
        }
    }

    pub fn parties(self) -> [EntityId; 2] {
        match self {
            Self::Head(id) | Self::Body(id) => [id, id],
            Self::Cell { producer, consumer } => [producer, consumer],
        }
    }
}

impl<'a> Pieces<'a> {
    pub fn id(&self, piece: Piece) -> Option<PieceId> {
        self.ids.get(&piece).copied()
    }

    pub fn templates(&self, id: PieceId) -> Three<Option<&Template<'a>>> {
        Three::of(|version| self.all[id.0 as usize].1[version].as_ref())
    }

    /// The piece of a global that holds a piece, which is itself unless it is part of a local.
    pub fn outermost(&self, mut piece: Piece) -> Piece {
        while let Some(holder) = piece.parties().iter().find_map(|id| self.holders.get(id)) {
            piece = self.all[holder.0 as usize].0;
        }
        piece
    }

    /// Whether it is a local in this version, or is called just where the local of another stands.
    pub fn has_place(&self, version: Version, id: EntityId) -> bool {
        self.scopes.contains_key(&(version, id))
    }
}
