//! The comments outside the pieces, each with one identity for all versions. So a comment can be
//! reworded on one side while a flip on the other moves it.

use rustc_hash::FxHashMap;

use super::catalog::{Catalog, EntityId, FileId, Kind};
use super::layout::after_comment_beside;
use super::piece::Piece;
use super::pieces::Pieces;
use super::template::Mark;
use crate::merge::three::{Alignment, Three, Version};
use crate::resolve::{Module, ModuleId, Modules, Notation};
use crate::source::{Order, Span};
use crate::syntax::marker::{attribute_in, attribute_text, comment_for};
use crate::syntax::{Form, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CommentId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    Entity(EntityId),
    Cell(Piece),
    /// It stands between the items of a file.
    File(FileId),
}

/// Where a comment stands, relative to its owner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Above,
    /// At the end of the owner's last line, or in the lines that continue such a comment.
    Beside,
    /// Likewise after the opening brace.
    Header,
    /// Before the closing brace.
    Dangling,
    /// Between any other two of the owner's tokens.
    Inside,
}

/// One version of a comment.
pub struct Comment<'a> {
    pub module: &'a Module,
    pub span: Span,
    /// For an attribute, the comment that stands for it on a member.
    pub text: String,
    pub is_doc: bool,
    pub is_attribute: bool,
    pub owner: Owner,
    pub spot: Spot,
    /// The item that follows a comment which has no other owner than its file.
    before: Option<EntityId>,
}

#[derive(Default)]
pub struct Comments<'a> {
    written: Three<Vec<Comment<'a>>>,
    /// For each comment, its index in `written`.
    versions: Vec<Three<Option<usize>>>,
    by_owner: FxHashMap<Owner, Three<Vec<CommentId>>>,
    by_place: FxHashMap<(Version, ModuleId, u32), CommentId>,
}

impl<'a> Comments<'a> {
    pub fn read(catalog: &Catalog<'a>, pieces: &Pieces<'a>) -> Self {
        let mut written = Three::in_parallel(|version| {
            let mut finder = Finder { catalog, pieces, version, found: Vec::new() };
            catalog.file_ids().for_each(|file| finder.file(file));
            catalog.entity_ids().for_each(|id| finder.local(id));
            finder.lifted_calls();
            finder.found.order_by_key(|it| (it.module.id, it.span.start));
            finder.found
        });
        let is_attribute = |it: &Comment| attribute_in(&it.text, it.module.dialect()).is_some();
        let numbers = Alignment::new(&written)
            .by(|it| (it.owner, it.before, &it.text))
            .by(|it| (it.owner, &it.text))
            .by(|it| &it.text)
            .by(|it| (it.owner, it.before, it.is_doc, is_attribute(it)))
            // A declaration has one attribute, so two new ones are in dispute.
            .added_by(|it| (it.owner, it.before, (!is_attribute(it)).then_some(&it.text)))
            .numbers();
        // A new heading goes with its definition, where that becomes a member.
        let known = written[Version::Base].len() as u32;
        for side in Version::SIDES {
            for (comment, _) in
                written[side].iter_mut().zip(&numbers[side]).filter(|it| *it.1 >= known)
            {
                let has_code_before = || {
                    comment
                        .module
                        .parsed
                        .tokens()
                        .within(Span::new(0, comment.span.start))
                        .code()
                        .next()
                        .is_some()
                };
                let member =
                    comment.before.filter(|&id| catalog.ends_as_member(id) && has_code_before());
                comment.owner = member.map_or(comment.owner, Owner::Entity);
            }
        }
        let mut all = Self::default();
        for version in Version::ALL {
            for (at, (comment, &number)) in
                written[version].iter().zip(&numbers[version]).enumerate()
            {
                all.versions.resize(all.versions.len().max(number as usize + 1), Three::default());
                all.versions[number as usize][version] = Some(at);
                all.by_owner.entry(comment.owner).or_default()[version].push(CommentId(number));
                all.by_place
                    .insert((version, comment.module.id, comment.span.start), CommentId(number));
            }
        }
        Self { written, ..all }
    }

    pub fn ids(&self) -> impl Iterator<Item = CommentId> + use<> {
        (0..self.versions.len() as u32).map(CommentId)
    }

    pub fn versions(&self, id: CommentId) -> Three<Option<&Comment<'a>>> {
        Three::of(|version| Some(&self.written[version][self.versions[id.0 as usize][version]?]))
    }

    pub fn texts(&self, id: CommentId) -> Three<Option<&str>> {
        Three(self.versions(id).0.map(|it| Some(it?.text.as_str())))
    }

    pub fn owners(&self, id: CommentId) -> Three<Option<Owner>> {
        Three(self.versions(id).0.map(|it| Some(it?.owner)))
    }

    /// In the order of each version's text.
    pub fn of(&self, owner: Owner) -> Option<&Three<Vec<CommentId>>> {
        self.by_owner.get(&owner)
    }

    pub fn at(&self, version: Version, module: ModuleId, offset: u32) -> Option<CommentId> {
        self.by_place.get(&(version, module, offset)).copied()
    }
}

struct Finder<'a, 'c> {
    catalog: &'c Catalog<'a>,
    pieces: &'c Pieces<'a>,
    version: Version,
    found: Vec<Comment<'a>>,
}

/// A member or a case, with the stretch of it that is a piece.
struct Entry {
    owner: Owner,
    span: Span,
    piece: Span,
}

impl<'a> Finder<'a, '_> {
    fn own(&mut self, module: &'a Module, start: u32, end: u32, owner: Owner, spot: Spot) {
        let stretch = Span::new(start, end.max(start));
        if !module.text(stretch).contains(module.dialect().comment_mark()) {
            return;
        }
        for token in module.parsed.tokens().within(stretch).comments() {
            let (span, text) = (token.span, module.text(token.span).trim_end().to_owned());
            let (is_doc, is_attribute) = (token.kind == TokenKind::Doc, false);
            self.found.push(Comment {
                module,
                span,
                text,
                is_doc,
                is_attribute,
                owner,
                spot,
                before: None,
            });
        }
    }

    fn kept(&self, piece: Piece) -> Option<Span> {
        Some(self.pieces.templates(self.pieces.id(piece)?)[self.version]?.kept)
    }

    fn file(&mut self, file: FileId) {
        let Some(module) = self.catalog.modules(file)[self.version] else { return };
        let mut end = 0;
        for id in self.catalog.items(self.version, module) {
            let Some((_, span)) = self.catalog.item(self.version, id) else { continue };
            let Some((_, whole)) = self.catalog.block(self.version, id) else { continue };
            let first = self.found.len();
            self.own(module, end, whole.start, Owner::File(file), Spot::Above);
            self.found[first..].iter_mut().for_each(|comment| comment.before = Some(id));
            if !self.pieces.selection.is_settled(id) {
                self.item(module, id, span, whole);
            }
            end = whole.end;
        }
        self.own(module, end, module.source().text.len() as u32, Owner::File(file), Spot::Above);
    }

    fn item(&mut self, module: &'a Module, id: EntityId, span: Span, block: Span) {
        let owner = Owner::Entity(id);
        let decl = self.catalog.extent(self.version, id).and_then(|at| module.parsed.decls.get(at));
        let start = decl.map_or(span.start, |decl| decl.keyword.start);
        self.own(module, block.start, start, owner, Spot::Above);
        self.own(module, span.end, block.end, owner, Spot::Beside);
        let Some(decl) = decl else {
            let is_use = matches!(self.catalog.kind(id), Kind::Use(_));
            return self.own(
                module,
                start,
                if is_use { span.end } else { start },
                owner,
                Spot::Inside,
            );
        };
        if let Some(attribute) = &decl.attribute {
            let names = attribute.items.iter().map(|&name| module.text(name));
            let text = comment_for(&attribute_text(names, module.dialect()), module.dialect());
            let (span, spot, is_doc) = (attribute.span, Spot::Above, false);
            self.found.push(Comment {
                module,
                span,
                text,
                is_doc,
                is_attribute: true,
                owner,
                spot,
                before: None,
            });
        }
        let braces = match &decl.form {
            Form::Type { members, .. } => members.span,
            Form::Definition { cases, .. } => cases.span,
            Form::Let { signature, .. } => Span::at(signature.span.end),
            _ => Span::at(span.end),
        };
        let piece = self.kept(Piece::Head(id)).unwrap_or(Span::at(start));
        self.inside(module, &Entry { owner, span: Span::new(start, braces.start), piece });
        if !braces.is_empty() {
            self.list(module, owner, braces, &self.entries(id));
        }
    }

    fn local(&mut self, id: EntityId) {
        let Some(local) = self.catalog.local(self.version, id) else { return };
        let program = self.catalog.programs[self.version];
        let (module, local, entries) =
            (program.module(local.module), program.local(local), self.entries(id));
        match (local.notation, entries.first()) {
            (Notation::Braces, _) => {
                self.list(module, Owner::Entity(id), local.cases.span, &entries)
            }
            (_, Some(entry)) => self.inside(module, &Entry { span: local.span, ..*entry }),
            (_, None) => {}
        }
    }

    /// A call gives way to its local, which takes over the comments among its arguments.
    fn lifted_calls(&mut self) {
        let (pieces, version) = (self.pieces, self.version);
        for template in pieces.all.iter().filter_map(|it| it.1[version].as_ref()) {
            for &mark in &template.marks {
                if let Mark::Call { callee, call, .. } = mark
                    && self.catalog.is_ever_local(callee)
                {
                    self.own(
                        template.module,
                        call.start,
                        call.end,
                        Owner::Entity(callee),
                        Spot::Header,
                    );
                }
            }
        }
    }

    fn entries(&self, id: EntityId) -> Vec<Entry> {
        // What has not been read is copied whole, with the comments in it.
        let entry = |(piece, span): (Piece, Span)| Entry {
            owner: piece.owner(),
            span,
            piece: self.kept(piece).unwrap_or(span),
        };
        self.catalog.entries(self.version, id).into_iter().map(entry).collect()
    }

    fn inside(&mut self, module: &'a Module, entry: &Entry) {
        self.own(module, entry.span.start, entry.piece.start, entry.owner, Spot::Inside);
        self.own(module, entry.piece.end, entry.span.end, entry.owner, Spot::Inside);
    }

    fn list(&mut self, module: &'a Module, owner: Owner, braces: Span, entries: &[Entry]) {
        let mut end = after_comment_beside(module, braces.start + 1);
        self.own(module, braces.start, end, owner, Spot::Header);
        for entry in entries {
            self.own(module, end, entry.span.start, entry.owner, Spot::Above);
            self.inside(module, entry);
            end = after_comment_beside(module, entry.span.end);
            self.own(module, entry.span.end, end, entry.owner, Spot::Beside);
        }
        self.own(module, end, braces.end, owner, Spot::Dangling);
    }
}

impl Piece {
    pub fn owner(self) -> Owner {
        match self {
            Self::Head(id) | Self::Body(id) => Owner::Entity(id),
            cell @ Self::Cell { .. } => Owner::Cell(cell),
        }
    }
}
