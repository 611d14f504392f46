//! Which side has changed which piece.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use crate::merge::model::{
    Catalog, Change, Comments, EntityId, Labelled, Mark, Owner, Piece, PieceId, Pieces, Segment,
    Template, Variable, Written, differences, words,
};
use crate::merge::three::{Hunk, Three, Version, hunks};
use crate::source::{Span, parallel};

/// Whose version of a piece the result has.
pub enum Choice {
    /// They are alike, so the text that is in place stays.
    Any,
    Side(Version),
    /// Each side has changed other statements.
    Statements(Vec<Hunk>),
    Disputed,
}

/// How much a side has changed a piece.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    None,
    /// Only which inferred arguments are written out, which a flip may do unasked.
    Spelling,
    Edit,
}

/// A token of a piece, without what depends on its place.
#[derive(PartialEq, Eq, Hash)]
enum Atom<'a> {
    Word(&'a str),
    Variable(Variable),
    Label(EntityId, u32),
    Entity(EntityId),
    /// A local with changes of its own, which the other side has removed.
    Endangered,
}

pub struct Changes {
    /// By piece.
    pub choices: Vec<Choice>,
    /// What a side has changed: in code or comments, and for an entity not in its cells.
    touched: FxHashSet<(Version, Owner)>,
    with_touched_cell: FxHashSet<(Version, EntityId)>,
}

impl Changes {
    pub fn new(catalog: &Catalog, pieces: &Pieces, comments: &Comments) -> Self {
        let (choices, touched, with_touched_cell) = Default::default();
        let mut changes = Self { choices, touched, with_touched_cell };
        for (id, side) in comments.ids().flat_map(|id| Version::SIDES.map(|side| (id, side))) {
            let texts = comments.texts(id);
            if let Some(owner) =
                comments.owners(id)[side].filter(|_| texts[side] != texts[Version::Base])
            {
                changes.touch(side, owner);
            }
        }
        // Most pieces are alike in all versions, which no other piece has a say in.
        let is_alike = parallel::map(&pieces.all, |(_, templates)| {
            let Three([base, ours, theirs]) =
                changes.all_atoms(catalog, Three::of(|version| templates[version].as_ref()));
            base == ours && base == theirs
        });
        let compared = Three::<OnceCell<_>>::default();
        // Whether a piece has changed can depend on the locals that it holds.
        for (at, &(piece, _)) in pieces.all.iter().enumerate().rev() {
            if is_alike[at] {
                changes.choices.push(Choice::Any);
                continue;
            }
            let means_the_same = |side: Version| {
                let versions = || [Version::Base, side].map(|it| Labelled::of(catalog, it));
                let found = compared[side]
                    .get_or_init(|| differences(catalog, pieces, versions().each_ref()));
                !found.contains(&Change::of(catalog, pieces, piece))
            };
            let choice = changes.choose(
                catalog,
                piece,
                pieces.templates(PieceId(at as u32)),
                means_the_same,
            );
            changes.choices.push(choice);
        }
        changes.choices.reverse();
        changes
    }

    pub fn has_touched(&self, side: Version, owner: Owner) -> bool {
        self.touched.contains(&(side, owner))
    }

    /// Whether a side has changed an entity or one of its cells.
    pub fn has_touched_any(&self, side: Version, id: EntityId) -> bool {
        self.has_touched(side, Owner::Entity(id)) || self.with_touched_cell.contains(&(side, id))
    }

    fn touch(&mut self, side: Version, owner: Owner) {
        self.touched.insert((side, owner));
        if let Owner::Cell(cell) = owner {
            self.with_touched_cell.extend(cell.parties().map(|id| (side, id)));
        }
    }

    fn choose(
        &mut self,
        catalog: &Catalog,
        piece: Piece,
        templates: Three<Option<&Template>>,
        means_the_same: impl Fn(Version) -> bool,
    ) -> Choice {
        let atoms = self.all_atoms(catalog, templates);
        let Three([base, ours, theirs]) = Three::of(|version| atoms[version].as_deref());
        let [by_us, by_them] = Version::SIDES.map(|side| {
            let (Some(new), Some(old)) = (atoms[side].as_ref(), base) else {
                return if atoms[side].is_some() { Extent::Edit } else { Extent::None };
            };
            let is_spelling =
                templates[side].zip(templates[Version::Base]).is_some_and(|(new, old)| {
                    let [comments, before] = [new, old].map(|it| {
                        let tokens = it.module.parsed.tokens().within(it.kept);
                        tokens.comments().map(move |comment| tokens.spelling(comment))
                    });
                    new.inferred != old.inferred && comments.eq(before) && means_the_same(side)
                });
            match () {
                () if new.iter().flatten().eq(old.iter().flatten()) => Extent::None,
                () if is_spelling => Extent::Spelling,
                () => {
                    self.touch(side, piece.owner());
                    Extent::Edit
                }
            }
        });
        match (by_us, by_them) {
            _ if ours == theirs => Choice::Any,
            (Extent::None, Extent::None) => Choice::Any,
            _ if by_us > by_them => Choice::Side(Version::Ours),
            (Extent::None | Extent::Spelling, _) => Choice::Side(Version::Theirs),
            (Extent::Edit, _) => {
                let parts = hunks(Three([base, ours, theirs].map(Option::unwrap_or_default)));
                let is_clean = parts.iter().all(|hunk| hunk.winner.is_some());
                if is_clean { Choice::Statements(parts) } else { Choice::Disputed }
            }
        }
    }

    /// Those of each segment.
    fn all_atoms<'a>(
        &self,
        catalog: &Catalog,
        templates: Three<Option<&Template<'a>>>,
    ) -> Three<Option<Vec<Vec<Atom<'a>>>>> {
        Three::of(|version| {
            let template = templates[version]?;
            let of_segment = |segment| self.atoms(catalog, version, template, segment);
            Some(template.segments.iter().map(of_segment).collect())
        })
    }

    fn atoms<'a>(
        &self,
        catalog: &Catalog,
        version: Version,
        template: &Template<'a>,
        segment: &Segment,
    ) -> Vec<Atom<'a>> {
        let (tokens, mut atoms, mut done) =
            (template.module.parsed.tokens().within(segment.span), Vec::new(), segment.span.start);
        let words = |atoms: &mut Vec<Atom<'a>>, span: Span| {
            atoms.extend(words(tokens.within(span)).map(Atom::Word));
        };
        let local = |id: EntityId| match catalog.entity(id).written.remover() {
            Some(remover) if remover.other() == version && self.has_touched_any(version, id) => {
                Atom::Endangered
            }
            _ => Atom::Entity(id),
        };
        for &mark in &template.marks[segment.marks.clone()] {
            let (span, atom) = match mark {
                Mark::Binder(span, variable) | Mark::Use(span, variable) => {
                    (span, Atom::Variable(variable))
                }
                Mark::Label(span, callee, param) => (span, Atom::Label(callee, param)),
                Mark::Call { callee, call, .. } if catalog.is_ever_local(callee) => {
                    (call, local(callee))
                }
                Mark::Call { name, callee, .. } => (name, Atom::Entity(callee)),
                Mark::Local(span, id) => match catalog.id(version, Written::Local(id)) {
                    Some(id) => (span, local(id)),
                    None => continue,
                },
                Mark::Enter(_) | Mark::Leave(_) | Mark::Need(_) => continue,
            };
            if span.start >= done && segment.span.contains(span) {
                words(&mut atoms, Span::new(done, span.start));
                atoms.push(atom);
                done = span.end;
            }
        }
        words(&mut atoms, Span::new(done, segment.span.end));
        atoms
    }
}
