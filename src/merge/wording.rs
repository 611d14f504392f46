//! What to call pieces and disputes in a summary.

use std::path::Path;

use super::combine::Combined;
use super::decide::{Decisions, Dispute, Reason};
use super::model::{EntityId, FileId, Kind, Owner, Piece};
use super::three::{Three, Version};
use crate::program::Program;
use crate::rewrite::Step;

/// The globals of the result that no side has, or has in that file. `given` are the versions as they
/// were before anything was lifted.
pub fn adjustments(combined: &Combined, given: &Three<Program>) -> Vec<Step> {
    let (decisions, catalog) = (combined.decisions, &combined.decisions.catalog);
    let Some(pass) = combined.passes.first() else { return Vec::new() };
    let path = |file| Some(catalog.paths(file).merged(Version::Ours)?.to_owned());
    let mut steps = Vec::new();
    for id in catalog.entity_ids().filter(|&id| decisions.exists(id, pass.favoured)) {
        let (name, files) = (decisions.name(id, pass.favoured), decisions.files_of(id));
        let Some(home) = pass.homes.of(decisions.declarer(id)).filter(|_| !name.is_empty()) else {
            continue;
        };
        let is_given = |(version, name): (Version, &str)| {
            let module =
                catalog.module(version, id).and_then(|it| given[version].at(&it.source().path));
            module.is_some_and(|it| it.declared(name).is_some())
        };
        if !catalog.names(id).present().any(is_given) {
            let noun = if let Kind::Producer(_) = catalog.kind(id) { "comatch" } else { "match" };
            steps.push(Step::Remark(format!("lifted a {noun} to `{name}`")));
        }
        let goes_with_its_type = Version::SIDES.into_iter().any(|side| catalog.is_member(side, id));
        if !goes_with_its_type
            && files.present().all(|(_, file)| file != home)
            && let Some((from, to)) = files.merged(Version::Ours).and_then(path).zip(path(home))
        {
            steps.push(Step::Moved { name: name.to_owned(), from, to, needed_by: None });
        }
    }
    steps
}

pub fn why_lifted(reason: Reason) -> &'static str {
    match reason {
        Reason::Lifted => "it has been lifted",
        Reason::Moved => "it is no longer called in the same place with only variables",
        Reason::Documented => "it has a doc comment or an attribute",
        Reason::SecondUse => "it has a second use",
        Reason::Recursive => "it calls itself",
    }
}

impl Decisions<'_> {
    pub fn describe(&self, dispute: Dispute) -> String {
        let side = |side: Version| if side == Version::Ours { "ours" } else { "theirs" };
        match dispute {
            Dispute::Changed(Piece::Head(id))
                if self.catalog.kind(id).subject().is_some()
                    || self.pieces.id(Piece::Body(id)).is_some() =>
            {
                format!("both changed the signature of {}", self.called(id))
            }
            Dispute::Changed(piece) => format!("both changed {}", self.owner_called(piece.owner())),
            Dispute::Renamed(id) => {
                let [old, ours, theirs] = self.catalog.names(id).0.map(Option::unwrap_or_default);
                format!("both renamed `{old}`, to `{ours}` and to `{theirs}`")
            }
            Dispute::Moved(id) => format!("both moved {}, to different files", self.called(id)),
            Dispute::RenamedFile(file) => {
                let theirs = self.catalog.paths(file)[Version::Theirs].and_then(Path::file_name);
                format!(
                    "both renamed this file; theirs to `{}`",
                    theirs.unwrap_or_default().display()
                )
            }
            Dispute::Reordered(piece, callee) => {
                let (callee, caller) = (self.called(callee), self.owner_called(piece.owner()));
                format!(
                    "one side reordered the parameters of {callee}, and the other calls it in {caller}"
                )
            }
            Dispute::Reworded(id) => match self.comments.owners(id).merged(Version::Ours) {
                Some(Owner::File(_)) | None => "both changed a comment".to_owned(),
                Some(owner) if self.comments.versions(id).present().any(|it| it.1.is_attribute) => {
                    format!("both changed the attribute of {}", self.owner_called(owner))
                }
                Some(owner) => format!("both changed a comment on {}", self.owner_called(owner)),
            },
            Dispute::Removed(remover, owner) => {
                format!(
                    "{} removed {}, which {} changed",
                    side(remover),
                    self.owner_called(owner),
                    side(remover.other())
                )
            }
            Dispute::NewCell(cell) => {
                format!(
                    "{} is a new cell: one side added its producer, and the other its consumer",
                    self.owner_called(cell.owner())
                )
            }
        }
    }

    fn owner_called(&self, owner: Owner) -> String {
        let name = |id| self.name(id, Version::Ours);
        match owner {
            Owner::Cell(Piece::Cell { producer, consumer }) => {
                match [name(producer), name(consumer)] {
                    ["", member] => format!("the case for `{member}` in {}", self.called(producer)),
                    [member, ""] => format!("the case for `{member}` in {}", self.called(consumer)),
                    [producer, consumer] => format!("`{producer}.{consumer}`"),
                }
            }
            Owner::Cell(Piece::Head(id) | Piece::Body(id)) | Owner::Entity(id) => self.called(id),
            Owner::File(_) => "the file".to_owned(),
        }
    }

    fn called(&self, id: EntityId) -> String {
        match (self.name(id, Version::Ours), self.catalog.kind(id)) {
            ("", kind @ (Kind::Producer(_) | Kind::Consumer(_))) => {
                let noun = if let Kind::Producer(_) = kind { "comatch" } else { "match" };
                format!(
                    "a {noun} in {}",
                    self.owner_called(self.pieces.outermost(Piece::Head(id)).owner())
                )
            }
            ("", Kind::Use(_)) => "a `use` line".to_owned(),
            ("", _) if self.pieces.id(Piece::Body(id)).is_some() => {
                "the main expression".to_owned()
            }
            ("", _) => "an `infix` declaration".to_owned(),
            (name, _) => format!("`{name}`"),
        }
    }

    /// The item that shows a dispute, or else its file.
    pub fn place_of(&self, dispute: Dispute) -> Result<EntityId, Option<FileId>> {
        let piece = match dispute {
            Dispute::Changed(piece) | Dispute::NewCell(piece) | Dispute::Reordered(piece, _) => {
                piece
            }
            Dispute::Renamed(id) | Dispute::Moved(id) => Piece::Head(id),
            Dispute::RenamedFile(file) => return Err(Some(file)),
            Dispute::Removed(_, owner) => owner.piece()?,
            Dispute::Reworded(id) => {
                self.comments.owners(id).merged(Version::Ours).ok_or(None)?.piece()?
            }
        };
        let [one, other] = self.pieces.outermost(piece).parties();
        Ok(if self.declarer(one) == one { one } else { self.declarer(other) })
    }
}

impl Owner {
    fn piece(self) -> Result<Piece, Option<FileId>> {
        match self {
            Self::Entity(id) => Ok(Piece::Head(id)),
            Self::Cell(cell) => Ok(cell),
            Self::File(file) => Err(Some(file)),
        }
    }
}
