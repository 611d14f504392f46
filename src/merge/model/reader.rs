//! Reading all pieces. That also finds out which local matches and comatches are the same one, and
//! which of them another version has lifted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, EntityId, Kind, Written};
use super::extract::Extractor;
use super::landmark::Landmark;
use super::likeness::Likenesses;
use super::piece::Piece;
use super::pieces::Pieces;
use super::selection::{Reading, Selection};
use super::template::{Mark, Name, PieceId, Template, Variable};
use crate::merge::three::{Alignment, Three, Version};
use crate::resolve::Modules;
use crate::source::parallel;

/// A landmark of a version, and its entity if it has one yet.
type Found<'l> = (Version, &'l Landmark, Option<EntityId>);

/// What a piece is called until it is added.
const UNNUMBERED: PieceId = PieceId(u32::MAX);

/// All versions of a piece.
#[derive(Default)]
struct Scanned<'a> {
    templates: Three<Option<Template<'a>>>,
    landmarks: Three<Vec<Landmark>>,
}

impl Scanned<'_> {
    fn own_variables(&mut self, version: Version) -> impl Iterator<Item = &mut Variable> {
        let marks = self.templates[version].iter_mut().flat_map(|it| &mut it.marks);
        let around = self.landmarks[version].iter_mut().flat_map(Landmark::variables_mut);
        marks.filter_map(Mark::variable_mut).chain(around).filter(|it| it.piece == UNNUMBERED)
    }
}

struct Reader<'a, 'c> {
    catalog: &'c mut Catalog<'a>,
    pieces: Pieces<'a>,
    ready: Vec<Piece>,
    /// The globals that may yet turn out to be lifted locals, with the pieces that wait for that.
    undecided: FxHashMap<EntityId, Vec<Piece>>,
    likenesses: Likenesses,
}

impl<'a> Pieces<'a> {
    pub fn read(catalog: &mut Catalog<'a>, reading: Reading) -> Self {
        let pieces = Self { selection: Selection::new(catalog, reading), ..Self::default() };
        let is_candidate =
            |&id: &EntityId| catalog.kind(id).subject().is_some() && catalog.may_be_lifted(id);
        let candidates: Vec<EntityId> = catalog.entity_ids().filter(is_candidate).collect();
        let undecided = candidates.iter().map(|&id| (id, Vec::new())).collect();
        let (ready, likenesses) = Default::default();
        let mut reader = Reader { catalog, pieces, ready, undecided, likenesses };
        reader.catalog.entity_ids().for_each(|id| reader.enqueue(id));
        reader.drain();
        for id in candidates {
            reader.ready.extend(reader.undecided.remove(&id).unwrap_or_default());
            reader.drain();
        }
        reader.pieces
    }
}

impl<'a> Reader<'a, '_> {
    fn enqueue(&mut self, id: EntityId) {
        let (catalog, selection) = (&*self.catalog, &self.pieces.selection);
        if selection.is_settled(id) && !catalog.is_ever_local(id) {
            // A type is written with all its members.
            let ty = catalog.kind(id).subject().filter(|_| catalog.is_member(Version::Ours, id));
            let is_written = ty.is_some_and(|ty| !selection.is_settled(ty));
            return self.ready.extend(is_written.then_some(Piece::Head(id)));
        }
        self.ready.push(Piece::Head(id));
        self.ready.extend((catalog.kind(id) == Kind::Plain).then_some(Piece::Body(id)));
        for version in Version::ALL {
            let cases = catalog.cases(version, id).into_iter().flat_map(|cases| &cases.items);
            let members =
                cases.filter_map(|case| catalog.id(version, Written::Global(case.member?)));
            let cells = members.map(|member| Piece::cell(catalog, id, member));
            self.ready.extend(cells.filter(|&cell| selection.has_cell(catalog, cell)));
        }
    }

    fn drain(&mut self) {
        while !self.ready.is_empty() {
            let mut seen = FxHashSet::default();
            let wave = std::mem::take(&mut self.ready).into_iter();
            let wave = Vec::from_iter(wave.map(|piece| (piece, seen.insert(piece))));
            // A scan that is made ahead holds until a party is found in another version.
            let ahead = parallel::map(&wave, |&(piece, is_first)| {
                let is_due = is_first && self.waits_for(piece).is_none();
                (is_due && !self.pieces.ids.contains_key(&piece))
                    .then(|| Box::new((self.parties(piece), self.scan(piece))))
            });
            for ((piece, _), ahead) in wave.into_iter().zip(ahead) {
                match self.waits_for(piece).and_then(|id| self.undecided.get_mut(&id)) {
                    Some(waiting) => waiting.push(piece),
                    None if self.pieces.ids.contains_key(&piece) => {}
                    None => {
                        let ahead = ahead.filter(|it| it.0 == self.parties(piece));
                        self.add(piece, ahead.map_or_else(|| self.scan(piece), |it| it.1));
                    }
                }
            }
        }
    }

    fn waits_for(&self, piece: Piece) -> Option<EntityId> {
        piece.parties().into_iter().find(|id| self.undecided.contains_key(id))
    }

    fn parties(&self, piece: Piece) -> [Three<Option<Written>>; 2] {
        piece.parties().map(|id| self.catalog.entity(id).written)
    }

    fn scan(&self, piece: Piece) -> Scanned<'a> {
        let extractor = Extractor { catalog: self.catalog, pieces: &self.pieces };
        let (mut scanned, mut bound) = (Scanned::default(), Three::<Vec<_>>::default());
        for version in Version::ALL {
            if let Some((template, names, found)) = extractor.scan(version, piece, UNNUMBERED) {
                (scanned.templates[version], bound[version], scanned.landmarks[version]) =
                    (Some(template), names, found);
            }
        }
        if bound.0.iter().all(Vec::is_empty) {
            return scanned;
        }
        // A flip changes the text of values, but of the names at most their primes.
        let stems = |version: Version| bound[version].iter().map(|it| it.0.trim_end_matches('\''));
        let is_edited = Three::of(|side| !stems(side).eq(stems(Version::Base)));
        let by_name =
            Alignment::new(&bound).by_side(|side, it| is_edited[side].then_some(it)).by(|it| it.0);
        let numbers = by_name
            .by_place()
            .by(|it| it.1)
            .added_in_place_by(|it| it.0.trim_end_matches('\''))
            .numbers();
        // The variables that the piece binds get the numbers that all its versions share.
        for version in Version::ALL {
            for variable in scanned.own_variables(version) {
                if let Name::Bound(at) = &mut variable.name {
                    *at = numbers[version][*at as usize];
                }
            }
            let Some(template) = &mut scanned.templates[version] else { continue };
            let names = numbers[version].iter().map(|&at| Name::Bound(at));
            template.names.extend(names.zip(bound[version].iter().map(|it| it.0)));
        }
        scanned
    }

    fn add(&mut self, piece: Piece, mut scanned: Scanned<'a>) {
        if scanned.templates.0.iter().all(Option::is_none) {
            return;
        }
        let id = PieceId(self.pieces.all.len() as u32);
        for version in Version::ALL {
            scanned.own_variables(version).for_each(|variable| variable.piece = id);
            scanned.templates[version].iter_mut().for_each(|template| template.piece = id);
        }
        self.pieces.ids.insert(piece, id);
        self.pieces.all.push((piece, scanned.templates));
        if !scanned.landmarks.0.iter().all(Vec::is_empty) {
            self.pair_landmarks(id, &scanned.landmarks);
        }
    }

    /// Locals pair up by their text, their cells, what they take apart and where they stand. One that
    /// has none of these in common with another is a new one, unless lifting has hidden the evidence.
    fn pair_landmarks(&mut self, holder: PieceId, landmarks: &Three<Vec<Landmark>>) {
        let catalog = &*self.catalog;
        let found: Three<Vec<_>> = Three::of(|version| {
            let mut seen = FxHashSet::default();
            let firsts = landmarks[version].iter().filter(|it| seen.insert(it.written));
            firsts.map(|it| (version, it, catalog.id(version, it.written))).collect()
        });
        let exactly = |&(version, landmark, id): &Found| {
            let module = catalog.programs[version].module(landmark.written.module());
            match landmark.written {
                Written::Local(it) => (id, module.text(catalog.programs[version].local(it).span)),
                _ => (id, ""),
            }
        };
        let other = |side: Version, version| if version == side { Version::Base } else { side };
        let is_single = |side: Version, &(version, _, id): &Found| {
            id.is_none_or(|id| {
                self.undecided.contains_key(&id)
                    && catalog.global(other(side, version), id).is_none()
            })
        };
        let has_own_local = |side, &(version, landmark, _): &Found| {
            matches!(landmark.written, Written::Global(id)
                if self.likenesses.has_own_local(catalog, [version, other(side, version)], id))
        };
        // Only a version that has lifted something needs more than the order.
        let is_doubtful = Three::of(|side| {
            let lists = [&found[Version::Base], &found[side]];
            let singles = || lists.into_iter().flatten().filter(|it| is_single(side, it));
            side != Version::Base
                && lists.iter().all(|list| !list.is_empty())
                && singles().any(|it| matches!(it.1.written, Written::Global(_)))
                && (singles().count() > 2 || singles().any(|it| has_own_local(side, it)))
        });
        let likenesses: Three<FxHashMap<_, _>> = Three::of(|version| {
            let is_needed =
                is_doubtful[version] || (version == Version::Base && is_doubtful.0.contains(&true));
            let written = found[version].iter().filter(|_| is_needed).map(|it| it.1.written);
            self.likenesses.unique(catalog, version, written)
        });
        let by_cells = |side, it @ &(version, landmark, _): &Found| {
            let likeness = likenesses[version].get(&landmark.written)?;
            (is_doubtful[side] && is_single(side, it)).then_some((landmark.kind, likeness))
        };
        let loosely = |side, it: &Found| {
            let is_spoken_for = || {
                is_doubtful[side]
                    && likenesses[it.0].contains_key(&it.1.written)
                    && has_own_local(side, it)
            };
            (is_single(side, it) && !is_spoken_for()).then_some(it.1.kind)
        };
        let has_lifted = Three::of(|side| {
            let mut all = found[Version::Base].iter().chain(&found[side]);
            all.any(|it| is_single(side, it) && matches!(it.1.written, Written::Global(_)))
        });
        let is_match = |it: &Found| matches!(it.1.kind, Kind::Consumer(_));
        let alignment = Alignment::new(&found)
            .by_side(|_, it| it.2)
            .evenly_by(|_, it| Some((exactly(it), &it.1.receiver, it.1.slot)))
            .evenly_by(|_, it| is_match(it).then(|| (exactly(it), &it.1.receiver)))
            .by_side(by_cells)
            .evenly_by(|side, it| Some((loosely(side, it)?, &it.1.receiver, it.1.slot)))
            .evenly_by(|_, it| Some(exactly(it)))
            .evenly_by(|side, it| {
                Some((loosely(side, it).filter(|_| is_match(it))?, &it.1.receiver))
            })
            .evenly_by(|side, it| Some((loosely(side, it)?, it.1.slot)))
            .evenly_by(|side, it| loosely(side, it).filter(|_| has_lifted[side]))
            .added_by(|it| (exactly(it), it.2.is_none().then_some((&it.1.receiver, it.1.slot))));
        for group in alignment.groups() {
            let lifted = group
                .present()
                .find_map(|(_, &(_, _, id))| id.filter(|id| self.undecided.contains_key(id)));
            for (version, &(_, landmark, _)) in group.present().filter(|(_, it)| it.2.is_none()) {
                let peers =
                    group.present().filter_map(|(at, it)| self.catalog.id(at, it.1.written));
                let is_free = |&id: &EntityId| self.catalog.entity(id).written[version].is_none();
                let known = lifted
                    .into_iter()
                    .chain(peers.filter(|&id| self.catalog.is_ever_local(id)))
                    .find(is_free);
                let id = known.unwrap_or_else(|| self.catalog.add(landmark.kind, Three::default()));
                self.catalog.assign(id, version, landmark.written);
            }
        }
        let mut placed = Vec::new();
        for (version, landmark, _) in found.0.into_iter().flatten() {
            let id = self.catalog.id(version, landmark.written);
            let is_new = |id: &EntityId| self.pieces.holders.get(id).is_none_or(|it| *it == holder);
            let Some(id) = id.filter(|&id| self.catalog.is_ever_local(id)).filter(is_new) else {
                continue;
            };
            self.pieces.scopes.extend(landmark.scope.clone().map(|scope| ((version, id), scope)));
            placed.extend(self.pieces.holders.insert(id, holder).is_none().then_some(id));
        }
        for id in placed {
            self.ready.extend(self.undecided.remove(&id).unwrap_or_default());
            self.enqueue(id);
        }
    }
}
