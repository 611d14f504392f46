//! The pieces of three versions. Reading them also finds out which local matches and comatches are
//! the same one, and which of them another version has lifted.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, EntityId, Kind, Written};
use super::layout::{block, code_from};
use super::scan::{Landmark, Scan, Scope};
use super::template::{Mark, Name, PieceId, Template, Variable};
use crate::merge::three::{Alignment, Three, Version};
use crate::resolve::{Module, Modules, Notation, Role};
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

#[derive(Default)]
pub struct Pieces<'a> {
    /// A piece of a local comes after the piece that holds the local.
    pub all: Vec<(Piece, Three<Option<Template<'a>>>)>,
    /// The items that are the same text in the same file in all versions, and so were not read.
    pub settled: FxHashSet<EntityId>,
    /// For each local, the piece that holds it.
    holders: FxHashMap<EntityId, PieceId>,
    /// The variables around each local, or around the call that stands for it.
    pub(super) scopes: FxHashMap<(Version, EntityId), Scope>,
    ids: FxHashMap<Piece, PieceId>,
}

struct Reader<'a, 'c> {
    catalog: &'c mut Catalog<'a>,
    pieces: Pieces<'a>,
    ready: VecDeque<Piece>,
    /// The globals that may yet turn out to be lifted locals, with the pieces that wait for that.
    undecided: FxHashMap<EntityId, Vec<Piece>>,
}

type Scanned<'a> = (Template<'a>, Vec<&'a str>, Vec<Landmark>);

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
    /// With `skips_settled`, the items that no side has touched are left unread.
    pub fn read(catalog: &mut Catalog<'a>, skips_settled: bool) -> Self {
        let settled = catalog.entity_ids().filter(|&id| skips_settled && is_settled(catalog, id));
        let pieces = Self { settled: settled.collect(), ..Self::default() };
        let is_candidate =
            |&id: &EntityId| catalog.kind(id).subject().is_some() && catalog.may_be_lifted(id);
        let candidates: Vec<EntityId> = catalog.entity_ids().filter(is_candidate).collect();
        let undecided = candidates.iter().map(|&id| (id, Vec::new())).collect();
        let ids = catalog.entity_ids();
        let mut reader = Reader { catalog, pieces, ready: VecDeque::new(), undecided };
        ids.for_each(|id| reader.enqueue(id));
        reader.drain();
        for id in candidates {
            reader.ready.extend(reader.undecided.remove(&id).unwrap_or_default());
            reader.drain();
        }
        reader.pieces
    }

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
        let (mut templates, mut bound, mut landmarks) =
            (Three::<Option<Template>>::default(), Three::<Vec<_>>::default(), Three::default());
        for version in Version::ALL {
            if let Some((template, names, found)) = self.scan(version, piece, id) {
                (templates[version], bound[version], landmarks[version]) =
                    (Some(template), names, found);
            }
        }
        if templates.0.iter().all(Option::is_none) {
            return;
        }
        let numbers = Alignment::new(&bound).by(|name| *name).by(|_| ()).added_by(|_| ()).numbers();
        for version in Version::ALL {
            let Some(template) = &mut templates[version] else { continue };
            renumber(id, &numbers[version], template, &mut landmarks[version]);
            let names = numbers[version].iter().map(|&at| Name::Bound(at));
            template.names.extend(names.zip(bound[version].iter().copied()));
        }
        self.pieces.ids.insert(piece, id);
        self.pieces.all.push((piece, templates));
        self.pair_landmarks(id, &landmarks);
    }

    /// Locals with the same text pair up first, and the rest by their type and in order.
    fn pair_landmarks(&mut self, holder: PieceId, landmarks: &Three<Vec<Landmark>>) {
        let catalog = &*self.catalog;
        let found: Three<Vec<_>> = Three::of(|version| {
            let mut seen = FxHashSet::default();
            let firsts = landmarks[version].iter().filter(|it| seen.insert(it.written));
            firsts.map(|it| (version, it, catalog.id(version, it.written))).collect()
        });
        let exactly = |&(version, landmark, id): &(Version, &Landmark, Option<EntityId>)| {
            let module = catalog.programs[version].module(landmark.written.module());
            match landmark.written {
                Written::Local(it) => (id, module.text(catalog.programs[version].local(it).span)),
                _ => (id, ""),
            }
        };
        let loosely =
            |side: Version, &(version, landmark, id): &(Version, &Landmark, Option<EntityId>)| {
                let other = if version == side { Version::Base } else { side };
                let is_single =
                    |id| self.undecided.contains_key(&id) && catalog.global(other, id).is_none();
                id.is_none_or(is_single).then_some(landmark.kind)
            };
        let alignment = Alignment::new(&found).by(exactly).by_side(loosely).added_by(exactly);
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

    fn scan(&self, version: Version, piece: Piece, id: PieceId) -> Option<Scanned<'a>> {
        let [one, other] = piece.parties();
        let has_cases = self.catalog.cases(version, one).is_some();
        let (owner, member) = if has_cases { (one, other) } else { (other, one) };
        let module = self.catalog.module(version, owner)?;
        let mut scan = Scan::new(self.catalog, version, module, id);
        match (self.pieces.scopes.get(&(version, owner)), self.catalog.global(version, owner)) {
            (Some(scope), _) => scan.scope = scope.clone(),
            (None, Some(global)) if !matches!(piece, Piece::Head(_)) => {
                let params = &self.catalog.programs[version].global(global).params;
                scan.scope.own = scan.params(owner, params.iter().map(|param| param.binder));
            }
            (None, _) => {}
        }
        match piece {
            Piece::Head(_) => self.head(scan, version, owner, module),
            Piece::Body(_) => self.body(scan, version, owner, module),
            Piece::Cell { .. } => self.cell(scan, version, [owner, member], module),
        }
    }

    fn head(
        &self,
        mut scan: Scan<'a, '_>,
        version: Version,
        id: EntityId,
        module: &'a Module,
    ) -> Option<Scanned<'a>> {
        let program = self.catalog.programs[version];
        if let Some(local) = self.catalog.local(version, id).map(|it| program.local(it)) {
            if let Some((binder, ty)) = local.motive {
                let variable = scan.variable(Name::Receiver, module.text(binder));
                scan.bind(binder, variable);
                scan.under(&[variable], ty);
            }
            let span = Span::new(local.span.start, local.cases.span.start);
            return (local.notation == Notation::Braces).then(|| scan.finish(span, span));
        }
        let at = self.catalog.extent(version, id).filter(|_| !self.catalog.is_ever_local(id))?;
        let (decl, global) = (module.parsed.decls.get(at)?, self.catalog.global(version, id));
        let member = global.and_then(|global| module.written_member(global));
        let Some((signature, global)) =
            member.map(|it| &it.signature).or(decl.form.signature()).zip(global)
        else {
            let span = code_from(module, decl.keyword.end).to(decl.span);
            for operator in module.operators.iter().filter(|it| it.decl as usize == at) {
                let name = operator.target_name;
                operator.target.into_iter().for_each(|target| scan.call(target, name, name, &[]));
            }
            global.into_iter().for_each(|it| scan.call(it, span, span, &[]));
            return Some(scan.finish(span, span));
        };
        scan.signature(id, signature, program.global(global));
        let kept = match program.global(global).receiver {
            _ if !self.catalog.has_plain_subject(version, id) => signature.span,
            Some(_) => signature.name.to(signature.span),
            None => {
                signature.span.to(signature.params.as_ref().map_or(signature.name, |it| it.span))
            }
        };
        Some(scan.finish(signature.span, kept))
    }

    fn body(
        &self,
        mut scan: Scan<'a, '_>,
        version: Version,
        id: EntityId,
        module: &'a Module,
    ) -> Option<Scanned<'a>> {
        let at = self.catalog.extent(version, id)?;
        let (whole, global) = (module.extents[at].span, self.catalog.global(version, id));
        let (body, span) = match global.map(|it| &self.catalog.programs[version].global(it).role) {
            Some(&Role::Let { body, .. }) => {
                let signature = module.parsed.decls[at].form.signature()?;
                (body, Span::new(signature.span.end, whole.end))
            }
            _ => (module.main.filter(|_| at == module.parsed.decls.len())?, whole),
        };
        scan.body(body);
        Some(scan.finish(span, span))
    }

    fn cell(
        &self,
        mut scan: Scan<'a, '_>,
        version: Version,
        [owner, member]: [EntityId; 2],
        module: &'a Module,
    ) -> Option<Scanned<'a>> {
        let cases = self.catalog.cases(version, owner)?;
        let Some(case) = cases.get(self.catalog.global(version, member)?) else {
            return cases.rest_absurd.map(|_| scan.finish(Span::default(), Span::default()));
        };
        let pattern = match self.pieces.scopes.get(&(version, member)) {
            Some(call) => call.own.clone(),
            None => scan.params(member, case.binders.iter().copied()),
        };
        scan.scope.own.extend(pattern);
        case.body.into_iter().for_each(|body| scan.body(body));
        let span = Span::new(code_from(module, case.pattern_end).end, case.span.end);
        Some(scan.finish(span, span))
    }
}

/// Gives the variables that a piece binds the numbers that all its versions share.
fn renumber(piece: PieceId, numbers: &[u32], template: &mut Template, landmarks: &mut [Landmark]) {
    let around = landmarks.iter_mut().flat_map(|it| &mut it.scope).flat_map(Scope::variables_mut);
    for variable in template.marks.iter_mut().filter_map(Mark::variable_mut).chain(around) {
        if let Variable { name: Name::Bound(at), piece: own } = variable
            && *own == piece
        {
            *at = numbers[*at as usize];
        }
    }
}
