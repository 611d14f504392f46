//! What identifies a piece, the unit in which code is merged.

use super::catalog::{Catalog, EntityId, Kind, Written};
use crate::merge::three::Version;
use crate::resolve::Modules;
use crate::source::Span;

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

impl Catalog<'_> {
    /// The members of a type, or the cases of a definition or local, in the order of the text.
    pub(super) fn entries(&self, version: Version, id: EntityId) -> Vec<(Piece, Span)> {
        let program = self.programs[version];
        let entity = |global| self.id(version, Written::Global(global));
        let cases = self.cases(version, id).into_iter().flat_map(|it| &it.items);
        let cases =
            cases.filter_map(|it| Some((Piece::cell(self, id, entity(it.member?)?), it.span)));
        let members = self.global(version, id).into_iter().flat_map(|ty| program.members(ty));
        let members = members.filter_map(|it| {
            let written = program.module(it.module).written_member(it)?;
            Some((Piece::Head(entity(it)?), written.signature.span))
        });
        cases.chain(members).collect()
    }
}
