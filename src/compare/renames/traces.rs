//! Where a global occurs in a program, in a form that depends neither on its name nor on polarity.
//!
//! A program is cut into pieces: signatures, cells, the bodies of `let`s, and so on. Each is hashed
//! with a blank for every global that has no partner yet, and leaves one trace for each such global.
//! So an edit to one piece weighs the same, however often that piece uses the global.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use rustc_hash::FxHashMap;

use crate::program::Program;
use crate::resolve::{GlobalId, Level, Module, Role, TermId, TermKind, Visit};
use crate::source::Order;

/// What a global is known as on both sides, if it has a partner.
pub type Identity<'a> = &'a dyn Fn(GlobalId) -> Option<GlobalId>;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Trace {
    /// Of the piece, and of the positions in it.
    hash: u64,
    /// Whether the piece also has a global with a partner, and so is unlikely to recur by chance.
    pub is_anchored: bool,
}

#[derive(Default, PartialEq, Eq, Hash)]
pub struct Profile {
    /// The hash of the global's own signature.
    pub signature: u64,
    /// Sorted.
    pub traces: Vec<Trace>,
}

/// The profile of each global that has no partner.
pub fn profiles(program: &Program, identity: Identity) -> FxHashMap<GlobalId, Profile> {
    let mut profiles = FxHashMap::default();
    for module in program.modules() {
        let piece = |kind: &str| Piece::new(module, identity, kind);
        for (id, global) in module.global_ids().zip(&module.globals) {
            let signature = piece("signature").signature(id).finish(&mut profiles);
            if identity(id).is_none() {
                profiles.entry(id).or_default().signature = signature;
            }
            if let Role::Let { body, .. } = global.role {
                piece("let").global(id).term(Some(body), &|level| level).finish(&mut profiles);
            }
            for case in global.cases().iter().flat_map(|cases| &cases.items) {
                let Some(member) = case.member else { continue };
                let (own, bound) = (global.params.len() as Level, case.binders.len() as Level);
                let is_producer = global.role.is_producer();
                let [producer, consumer] = if is_producer { [id, member] } else { [member, id] };
                // The producer's variables come first, as they do in codata.
                let place = |level: Level| match level {
                    _ if is_producer || level >= own + bound => level,
                    _ if level < own => level + bound,
                    _ => level - own,
                };
                let cell = piece("cell").global(producer).global(consumer);
                cell.term(case.body, &place).finish(&mut profiles);
            }
        }
        piece("main").term(module.main, &|level| level).finish(&mut profiles);
        for (operator, target) in module.operators.iter().filter_map(|it| Some((it, it.target?))) {
            piece(module.text(operator.symbol)).global(target).finish(&mut profiles);
        }
    }
    profiles.values_mut().for_each(|profile: &mut Profile| profile.traces.order());
    profiles
}

struct Piece<'a> {
    module: &'a Module,
    identity: Identity<'a>,
    hasher: DefaultHasher,
    blanks: Vec<GlobalId>,
    is_anchored: bool,
}

impl<'a> Piece<'a> {
    fn new(module: &'a Module, identity: Identity<'a>, kind: &str) -> Self {
        let mut hasher = DefaultHasher::new();
        kind.hash(&mut hasher);
        Self { module, identity, hasher, blanks: Vec::new(), is_anchored: false }
    }

    fn add(&mut self, value: impl Hash) {
        value.hash(&mut self.hasher);
    }

    fn add_global(&mut self, id: GlobalId) {
        let identity = (self.identity)(id);
        self.add(identity);
        self.is_anchored |= identity.is_some();
        self.blanks.extend(identity.is_none().then_some(id));
    }

    fn global(mut self, id: GlobalId) -> Self {
        self.add_global(id);
        self
    }

    fn signature(mut self, id: GlobalId) -> Self {
        let global = &self.module.globals[id.index as usize];
        match &global.role {
            role @ (Role::Member { .. } | Role::Definition { .. }) => self.add(role.is_producer()),
            role => self.add(discriminant(role)),
        }
        self.add(Vec::from_iter(global.params.iter().map(|param| param.implicit)));
        let params = global.params.iter().map(|param| Some(param.ty));
        let types = params.chain([global.receiver.as_ref().map(|it| it.ty), global.result]);
        types.fold(self.global(id), |piece, ty| piece.term(ty, &|level| level))
    }

    fn term(mut self, term: Option<TermId>, place: &dyn Fn(Level) -> Level) -> Self {
        let module = self.module;
        module.walk_under(&[], term, &mut |visit| {
            let Visit::Term(id) = visit else { return };
            let kind = &module.term(id).kind;
            self.add(discriminant(kind));
            match *kind {
                TermKind::Var(level) => self.add(place(level)),
                TermKind::Literal { ref value, .. } => self.add(value),
                TermKind::Call { head, .. } => self.add_global(head),
                TermKind::Local { index, .. } => {
                    let cases = &module.locals[index as usize].cases.items;
                    cases.iter().filter_map(|it| it.member).for_each(|it| self.add_global(it));
                }
                _ => {}
            }
        });
        self
    }

    fn finish(self, profiles: &mut FxHashMap<GlobalId, Profile>) -> u64 {
        let mut blanks = Vec::from_iter(self.blanks.iter().copied().zip(0_usize..));
        blanks.order();
        for uses in blanks.chunk_by(|one, other| one.0 == other.0) {
            let (id, mut hasher) = (uses[0].0, self.hasher.clone());
            uses.iter().for_each(|(_, position)| position.hash(&mut hasher));
            let trace = Trace { hash: hasher.finish(), is_anchored: self.is_anchored };
            profiles.entry(id).or_default().traces.push(trace);
        }
        self.hasher.finish()
    }
}
