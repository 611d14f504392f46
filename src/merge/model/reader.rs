//! Reading all pieces. That also finds out which local matches and comatches are the same one, and
//! which of them another version has lifted.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, EntityId, Kind, Written};
use super::extract::Extractor;
use super::layout::block;
use super::likeness::Likenesses;
use super::pieces::{Piece, Pieces};
use super::scan::Landmark;
use super::template::{Mark, Name, PieceId, Template, Variable};
use crate::merge::three::{Alignment, Three, Version};
use crate::resolve::Modules;

/// A landmark of a version, and its entity if it has one yet.
type Found<'l> = (Version, &'l Landmark, Option<EntityId>);

struct Reader<'a, 'c> {
    catalog: &'c mut Catalog<'a>,
    pieces: Pieces<'a>,
    ready: VecDeque<Piece>,
    /// The globals that may yet turn out to be lifted locals, with the pieces that wait for that.
    undecided: FxHashMap<EntityId, Vec<Piece>>,
    likenesses: Likenesses,
}

impl<'a> Pieces<'a> {
    /// With `skips_settled`, the items that no side has touched are left unread.
    pub fn read(catalog: &mut Catalog<'a>, skips_settled: bool) -> Self {
        let settled = catalog.entity_ids().filter(|&id| skips_settled && is_settled(catalog, id));
        let pieces = Self { settled: settled.collect(), ..Self::default() };
        let is_candidate =
            |&id: &EntityId| catalog.kind(id).subject().is_some() && catalog.may_be_lifted(id);
        let candidates: Vec<EntityId> = catalog.entity_ids().filter(is_candidate).collect();
        let undecided = candidates.iter().map(|&id| (id, Vec::new())).collect();
        let ids = catalog.entity_ids();
        let (ready, likenesses) = Default::default();
        let mut reader = Reader { catalog, pieces, ready, undecided, likenesses };
        ids.for_each(|id| reader.enqueue(id));
        reader.drain();
        for id in candidates {
            reader.ready.extend(reader.undecided.remove(&id).unwrap_or_default());
            reader.drain();
        }
        reader.pieces
    }
}

fn is_settled(catalog: &Catalog, id: EntityId) -> bool {
    let Three([base, ours, theirs]) = Three::of(|version| {
        let (module, span) = catalog.item(version, id)?;
        Some((catalog.file(version, module.id), module.text(block(module, span))))
    });
    base.is_some() && base == ours && base == theirs && !matches!(catalog.kind(id), Kind::Use(_))
}

impl<'a> Reader<'a, '_> {
    fn enqueue(&mut self, id: EntityId) {
        let (catalog, settled) = (&*self.catalog, &self.pieces.settled);
        if settled.contains(&id) {
            return;
        }
        let is_in_a_settled_type =
            |ty| settled.contains(&ty) && catalog.is_member(Version::Base, id);
        if !catalog.kind(id).subject().is_some_and(is_in_a_settled_type) {
            self.ready.push_back(Piece::Head(id));
        }
        self.ready.extend((catalog.kind(id) == Kind::Plain).then_some(Piece::Body(id)));
        for version in Version::ALL {
            let cases = catalog.cases(version, id).into_iter().flat_map(|cases| &cases.items);
            let members =
                cases.filter_map(|case| catalog.id(version, Written::Global(case.member?)));
            self.ready.extend(members.map(|member| Piece::cell(catalog, id, member)));
        }
    }

    fn drain(&mut self) {
        while let Some(piece) = self.ready.pop_front() {
            let waits_for = piece.parties().into_iter().find(|id| self.undecided.contains_key(id));
            match waits_for.and_then(|id| self.undecided.get_mut(&id)) {
                Some(waiting) => waiting.push(piece),
                None if self.pieces.ids.contains_key(&piece) => {}
                None => self.read(piece),
            }
        }
    }

    fn read(&mut self, piece: Piece) {
        let id = PieceId(self.pieces.all.len() as u32);
        let extractor = Extractor { catalog: self.catalog, pieces: &self.pieces };
        let (mut templates, mut bound, mut landmarks) =
            (Three::<Option<Template>>::default(), Three::<Vec<_>>::default(), Three::default());
        for version in Version::ALL {
            if let Some((template, names, found)) = extractor.scan(version, piece, id) {
                (templates[version], bound[version], landmarks[version]) =
                    (Some(template), names, found);
            }
        }
        if templates.0.iter().all(Option::is_none) {
            return;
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
        for version in Version::ALL {
            let Some(template) = &mut templates[version] else { continue };
            renumber(id, &numbers[version], template, &mut landmarks[version]);
            let names = numbers[version].iter().map(|&at| Name::Bound(at));
            template.names.extend(names.zip(bound[version].iter().map(|it| it.0)));
        }
        self.pieces.ids.insert(piece, id);
        self.pieces.all.push((piece, templates));
        self.pair_landmarks(id, &landmarks);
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

/// Gives the variables that a piece binds the numbers that all its versions share.
fn renumber(piece: PieceId, numbers: &[u32], template: &mut Template, landmarks: &mut [Landmark]) {
    let around = landmarks.iter_mut().flat_map(Landmark::variables_mut);
    for variable in template.marks.iter_mut().filter_map(Mark::variable_mut).chain(around) {
        if let Variable { name: Name::Bound(at), piece: own } = variable
            && *own == piece
        {
            *at = numbers[*at as usize];
        }
    }
}
