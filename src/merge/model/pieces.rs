//! The pieces that have been read, each in its three versions.

use rustc_hash::FxHashMap;

use super::catalog::EntityId;
use super::landmark::Scope;
use super::piece::Piece;
use super::selection::Selection;
use super::template::{PieceId, Template};
use crate::merge::three::{Three, Version};

#[derive(Default)]
pub struct Pieces<'a> {
    /// A piece of a local comes after the piece that holds the local.
    pub all: Vec<(Piece, Three<Option<Template<'a>>>)>,
    pub selection: Selection,
    /// For each local, the piece that holds it.
    pub(super) holders: FxHashMap<EntityId, PieceId>,
    /// The variables around each local, or around the call that stands for it.
    pub(super) scopes: FxHashMap<(Version, EntityId), Scope>,
    pub(super) ids: FxHashMap<Piece, PieceId>,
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
