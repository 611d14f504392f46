//! Which cases a definition or a local has in the result.

use super::writer::Writer;
use crate::merge::decide::Dispute;
use crate::merge::model::{EntityId, Mark, Name, Owner, Piece, PieceId, Template, Variable};
use crate::merge::three::Version;
use crate::print;
use crate::resolve::Case;
use crate::source::{Dialect, Span};

/// A definition or a local.
#[derive(Clone, Copy)]
pub struct Column<'p> {
    pub id: EntityId,
    pub host: Option<Version>,
    /// A definition's parameters, each with its number.
    pub params: &'p [(u32, print::Variable)],
}

/// What meets a member in a column.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub member: EntityId,
    pub key: Piece,
    pub piece: Option<PieceId>,
    /// The host's.
    pub case: Option<&'a Case>,
}

impl<'a: 'd, 'd> Writer<'a, 'd> {
    pub fn case_of(&self, version: Version, id: EntityId, member: EntityId) -> Option<&'a Case> {
        let catalog = &self.decisions.catalog;
        catalog.cases(version, id)?.get(catalog.global(version, member)?)
    }

    pub fn cells(&mut self, Column { id, host, .. }: Column) -> Vec<Cell<'a>> {
        let (decisions, favoured) = (self.decisions, self.favoured);
        let key = |member| Piece::cell(&decisions.catalog, id, member);
        let orphan = |member| {
            decisions
                .removal(Owner::Cell(key(member)))
                .filter(|_| !decisions.exists(member, favoured))
        };
        let is_kept = |member| matches!(orphan(member), Some(Dispute::Removed(remover, _)) if remover != favoured);
        let members = decisions.axis(decisions.catalog.kind(id).dual(), |member| {
            !decisions.catalog.is_ever_local(member)
                && (decisions.exists(member, favoured) || is_kept(member))
        });
        // A member that either side would have back is a conflict of its own.
        let orphans = decisions.axis(decisions.catalog.kind(id).dual(), |it| {
            decisions.removal(Owner::Entity(it)).is_none() && orphan(it).is_some()
        });
        self.findings.disputes.extend(orphans.into_iter().filter_map(orphan));
        let cell = |member| Cell {
            member,
            key: key(member),
            piece: decisions.pieces.id(key(member)),
            case: host.and_then(|host| self.case_of(host, id, member)),
        };
        decisions.case_order(id, host, members).into_iter().map(cell).collect()
    }

    /// Whether one side has both its producer and its consumer.
    pub fn is_known(&self, cell: Cell) -> bool {
        let has =
            |side: Version, id: EntityId| self.decisions.catalog.entity(id).written[side].is_some();
        Version::SIDES
            .into_iter()
            .any(|side| cell.key.parties().into_iter().all(|id| has(side, id)))
    }

    pub fn template(&self, column: Column, cell: Cell) -> Option<&'d Template<'a>> {
        let version =
            self.decisions.winner(cell.piece?, column.host.unwrap_or(Version::Ours), self.favoured);
        self.decisions.pieces.templates(cell.piece?)[version]
    }

    /// `covers_rest` says whether the frame has `..absurd`, if there is a frame.
    pub fn is_left_to_rest_absurd(
        &self,
        column: Column,
        cell: Cell,
        covers_rest: Option<bool>,
    ) -> bool {
        let template = self.template(column, cell);
        let is_written = template.map_or(cell.case.is_some(), |it| it.span != Span::default());
        self.dialect() == Dialect::Paper
            && self.is_known(cell)
            && covers_rest.unwrap_or(true)
            && (!is_written
                || (cell.case.is_none()
                    && covers_rest.is_some()
                    && template.is_some_and(Template::is_absurd)))
            && self.notes(Owner::Cell(cell.key), None).is_empty()
    }

    /// `\x. e` has a body, and no names for the two types that `ap` takes first.
    pub fn fits_paper_lambda(&self, column: Column, cell: Cell) -> bool {
        let (decisions, member) = (self.decisions, cell.member);
        let numbers =
            &decisions.catalog.entity(member).params[decisions.signer(member, self.favoured)];
        let is_named = |at: &u32| {
            cell.piece.is_some_and(|piece| {
            let names = decisions.variable_names(piece, Name::Param(member, *at));
            let uses = |mark: &Mark| matches!(mark, Mark::Use(_, it) if *it == Variable { piece, name: Name::Param(member, *at) });
            names.merged(column.host.unwrap_or(Version::Ours)) != Some("_") || self.template(column, cell).is_some_and(|it| it.marks.iter().any(uses))
        })
        };
        decisions.name(member, self.favoured) == "ap"
            && numbers.len() == 3
            && !numbers[..2].iter().any(is_named)
            && self.template(column, cell).is_some_and(|it| !it.is_absurd())
    }
}
