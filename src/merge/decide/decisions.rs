//! What exists in the result, and what it is called.
//!
//! A dispute is not decided here. Whoever asks says which side is `favoured`, and a result with
//! conflicts is written once for each side.

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{Changes, Choice};
use super::repurposed::dispute_repurposed;
use crate::merge::model::{
    Catalog, CommentId, Comments, EntityId, FileId, Input, Kind, Name, Owner, Piece, PieceId,
    Pieces, Reading, Written,
};
use crate::merge::three::{Three, Version};
use crate::resolve::Module;

pub struct Decisions<'a> {
    pub catalog: Catalog<'a>,
    pub pieces: Pieces<'a>,
    pub comments: Comments<'a>,
    changes: Changes,
    /// The producers or consumers of each type, in the order of each version.
    pub(super) axes: FxHashMap<Kind, Three<Vec<EntityId>>>,
    /// Removed by one side and changed by the other.
    contested: FxHashSet<EntityId>,
}

/// Something on which the sides disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dispute {
    Changed(Piece),
    Renamed(EntityId),
    Moved(EntityId),
    RenamedFile(FileId),
    /// The piece calls the entity, whose parameters the other side has put in another order.
    Reordered(Piece, EntityId),
    Reworded(CommentId),
    /// The side has removed what the other has changed.
    Removed(Version, Owner),
    /// Its producer is from one side, and its consumer from the other.
    NewCell(Piece),
}

impl<'a> Decisions<'a> {
    pub fn new(inputs: Three<Input<'a>>, reading: Reading) -> Self {
        let mut catalog = Catalog::new(inputs);
        let pieces = Pieces::read(&mut catalog, reading);
        let comments = Comments::read(&catalog, &pieces);
        let mut changes = Changes::new(&catalog, &pieces, &comments);
        dispute_repurposed(&catalog, &pieces, &mut changes.choices);
        let mut axes: FxHashMap<Kind, Three<Vec<EntityId>>> = FxHashMap::default();
        for version in Version::ALL {
            let globals = catalog.programs[version].modules().flat_map(Module::global_ids);
            for id in globals.filter_map(|id| catalog.id(version, Written::Global(id))) {
                axes.entry(catalog.kind(id)).or_default()[version].push(id);
            }
        }
        let mut all =
            Self { catalog, pieces, comments, changes, axes, contested: FxHashSet::default() };
        all.contested = all.find_contested();
        all
    }

    fn find_contested(&self) -> FxHashSet<EntityId> {
        let mut contested = FxHashSet::default();
        for id in self.catalog.entity_ids().filter(|&id| !self.catalog.is_ever_local(id)) {
            let written = self.catalog.entity(id).written;
            // A changed cell of a removed member can stand alone, but a definition holds its cells.
            let is_changed = |side: Version| match self.catalog.ends_as_member(id) {
                true => self.changes.has_touched(side, Owner::Entity(id)),
                false => self.changes.has_touched_any(side, id),
            };
            contested.extend(written.remover().filter(|it| is_changed(it.other())).map(|_| id));
            let Some(ty) = self.catalog.kind(id).subject() else { continue };
            let keeper = self.catalog.entity(ty).written.remover().map(Version::other);
            let is_news = |side: &Version| {
                written[*side].is_some()
                    && (written[Version::Base].is_none() || self.changes.has_touched_any(*side, id))
            };
            contested.extend(keeper.filter(is_news).map(|_| ty));
        }
        contested
    }

    pub fn exists(&self, id: EntityId, favoured: Version) -> bool {
        let entity = self.catalog.entity(id);
        let with_type = [Some(id), entity.kind.subject()];
        match with_type.iter().flatten().any(|id| self.contested.contains(id)) {
            true => entity.written[favoured].is_some(),
            false => entity.written.survives(),
        }
    }

    /// The removal of an entity or a cell that the other side has changed.
    pub fn removal(&self, owner: Owner) -> Option<Dispute> {
        let remover = match owner {
            Owner::Entity(id) => {
                self.catalog.entity(id).written.remover().filter(|_| self.contested.contains(&id))
            }
            Owner::Cell(cell) => self.pieces.templates(self.pieces.id(cell)?).remover(),
            Owner::File(_) => None,
        }?;
        let is_changed =
            matches!(owner, Owner::Entity(_)) || self.changes.has_touched(remover.other(), owner);
        is_changed.then_some(Dispute::Removed(remover, owner))
    }

    pub fn choice(&self, piece: PieceId) -> &Choice {
        &self.changes.choices[piece.0 as usize]
    }

    /// The version of a piece to take as a whole, where that of `host` is in place.
    pub fn winner(&self, piece: PieceId, host: Version, favoured: Version) -> Version {
        let wanted = match self.choice(piece) {
            Choice::Any | Choice::Statements(_) => host,
            &Choice::Side(side) => side,
            Choice::Disputed => favoured,
        };
        let templates = self.pieces.templates(piece);
        [wanted, wanted.other()]
            .into_iter()
            .find(|&it| templates[it].is_some())
            .unwrap_or(Version::Base)
    }

    pub fn name(&self, id: EntityId, favoured: Version) -> &'a str {
        self.catalog.names(id).merged(favoured).unwrap_or_default()
    }

    /// What the versions of a piece call one of its variables.
    pub fn variable_names(&self, piece: PieceId, name: Name) -> Three<Option<&'a str>> {
        Three(self.pieces.templates(piece).0.map(|it| it?.names.get(&name).copied()))
    }

    /// Whether a version passes the arguments of a global in another order than the result takes.
    pub fn is_reordered(&self, id: EntityId, version: Version, favoured: Version) -> bool {
        let params = &self.catalog.entity(id).params;
        let (own, merged) = (&params[version], &params[self.signer(id, favoured)]);
        // With another number of parameters, the checker finds the calls that do not fit.
        match own.len() == merged.len() {
            true => own.iter().zip(merged).any(|(it, other)| it != other && merged.contains(it)),
            false => !own
                .iter()
                .filter(|it| merged.contains(it))
                .eq(merged.iter().filter(|it| own.contains(it))),
        }
    }

    /// The version whose signature a global has in the result.
    pub fn signer(&self, id: EntityId, favoured: Version) -> Version {
        let head = self.pieces.id(Piece::Head(id));
        head.map_or(favoured, |head| self.winner(head, favoured, favoured))
    }

    /// Where a comment goes and whose words it has, unless it is deleted.
    pub fn comment(&self, id: CommentId, favoured: Version) -> Option<(Owner, Version)> {
        let (texts, owners) = (self.comments.texts(id), self.comments.owners(id));
        let exists = match texts.remover() {
            // One that went with its owner comes back with it.
            Some(remover) if owners[remover.other()].is_some_and(|it| self.lacks(remover, it)) => {
                true
            }
            Some(remover) if texts[remover.other()] != texts[Version::Base] => remover != favoured,
            _ => texts.survives(),
        };
        let text = texts.merged(favoured).filter(|_| exists);
        let version = [favoured, favoured.other()]
            .into_iter()
            .find(|&it| text.is_some() && texts[it] == text)?;
        // A file that a side has removed takes back nothing that the side has put elsewhere.
        let mut owner = owners.merged(favoured)?;
        // A heading that each side has moved goes with its definition, if that becomes a member.
        if let (Owner::File(_), true) = (owner, owners.is_disputed()) {
            let is_member =
                |it: &Owner| matches!(*it, Owner::Entity(id) if self.catalog.ends_as_member(id));
            owner = owners.merged(favoured.other()).filter(is_member).unwrap_or(owner);
        }
        let remover =
            if let Owner::File(file) = owner { self.catalog.modules(file).remover() } else { None };
        Some((remover.and_then(|side| owners[side]).unwrap_or(owner), version))
    }

    fn lacks(&self, side: Version, owner: Owner) -> bool {
        let lacks = |id: EntityId| self.catalog.entity(id).written[side].is_none();
        match owner {
            Owner::Entity(id) => lacks(id),
            Owner::Cell(cell) => cell.parties().into_iter().any(lacks),
            Owner::File(_) => false,
        }
    }

    pub fn files_of(&self, id: EntityId) -> Three<Option<FileId>> {
        Three::of(|version| self.catalog.file(version, self.catalog.module(version, id)?.id))
    }

    /// Whether each side has moved a declaration to another file.
    pub(super) fn is_moved_twice(&self, id: EntityId) -> bool {
        Version::ALL.into_iter().all(|it| self.catalog.item(it, id).is_some())
            && self.files_of(id).is_disputed()
    }

    /// The disputes that do not depend on how anything is written.
    pub fn disputes(&self) -> impl Iterator<Item = Dispute> {
        let is_read = |&id: &EntityId| !self.pieces.selection.is_settled(id);
        let of_entities = self.catalog.entity_ids().filter(is_read).flat_map(|id| {
            let renamed = self.catalog.names(id).is_disputed().then_some(Dispute::Renamed(id));
            let moved = self.is_moved_twice(id).then_some(Dispute::Moved(id));
            renamed.into_iter().chain(moved).chain(self.removal(Owner::Entity(id)))
        });
        let files = self.catalog.file_ids().filter(|&file| self.catalog.paths(file).is_disputed());
        let of_entities = of_entities.chain(files.map(Dispute::RenamedFile));
        let is_disputed = |&id: &CommentId| {
            let [ours, theirs] = Version::SIDES
                .map(|side| self.comment(id, side).map(|(_, it)| self.comments.texts(id)[it]));
            ours != theirs
        };
        of_entities.chain(self.comments.ids().filter(is_disputed).map(Dispute::Reworded))
    }
}
