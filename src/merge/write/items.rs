//! Writing `use` lines, declarations and main expressions.

use std::borrow::Cow;

use super::cells::Column;
use super::lists::{Entry, Frame};
use super::notes::Note;
use super::writer::{Findings, Writer};
use crate::merge::decide::{Decisions, Form};
use crate::merge::model::{EntityId, Kind, Name, Owner, Piece, Segment, Spot, Variable, words};
use crate::merge::three::Version;
use crate::print;
use crate::program::use_line;
use crate::resolve::Module;
use crate::source::{Dialect, Order, Span, parallel};
use crate::syntax::{self, Tokens, lex};

/// An item of the result, with its comments.
pub struct ItemText<'a> {
    pub id: EntityId,
    pub text: Cow<'a, str>,
    pub line_ending: &'static str,
    pub findings: Findings,
}

impl ItemText<'_> {
    /// Whether it is other than the text of its host.
    pub fn is_rebuilt(&self) -> bool {
        matches!(self.text, Cow::Owned(_))
    }
}

/// All items that exist if disputes go the way of `favoured`.
pub fn items<'a>(decisions: &Decisions<'a>, favoured: Version) -> Vec<ItemText<'a>> {
    let is_item = |id| decisions.form(id) == Form::Item && decisions.exists(id, favoured);
    let ids = Vec::from_iter(decisions.catalog.entity_ids());
    parallel::flat_map(&ids, |&id| is_item(id).then(|| item(decisions, id, favoured))?).collect()
}

fn item<'a>(decisions: &Decisions<'a>, id: EntityId, favoured: Version) -> Option<ItemText<'a>> {
    let kept = |(module, span): (&'a Module, Span), findings| ItemText {
        id,
        text: module.text(span).into(),
        line_ending: module.source().line_ending(),
        findings,
    };
    if decisions.pieces.selection.is_settled(id) {
        return Some(kept(decisions.frame(Version::Ours, id)?, Findings::default()));
    }
    let host = decisions.host(id);
    let frame = host.and_then(|host| decisions.frame(host, id));
    let style = frame.map(|it| it.0).or_else(|| {
        Version::SIDES.into_iter().find_map(|side| decisions.catalog.module(side, id))
    })?;
    let mut writer = Writer::new(decisions, favoured, style);
    writer.item(id, host);
    let (text, mut findings) = (writer.draft.finish(), writer.findings);
    findings.needs.order();
    findings.needs.dedup();
    let is_the_same = |&(module, span): &(&Module, Span)| {
        let new = || lex(&text, module.dialect());
        module.text(span) == text
            || words(module.parsed.tokens().within(span))
                .eq(words(Tokens { text: &text, all: &new() }))
    };
    Some(match frame.filter(is_the_same) {
        Some(frame) => kept(frame, findings),
        None => {
            ItemText { id, text: text.into(), line_ending: style.source().line_ending(), findings }
        }
    })
}

impl<'a: 'd, 'd> Writer<'a, 'd> {
    fn item(&mut self, id: EntityId, host: Option<Version>) {
        let mut notes = self.notes(Owner::Entity(id), host);
        if host.is_none() {
            // What stood beside a member stands after the opening brace of its definition.
            notes
                .iter_mut()
                .filter(|it| it.spot == Spot::Beside)
                .for_each(|it| *it = it.at(Spot::Header));
        }
        self.above(&notes, &[Spot::Above], true);
        match host {
            Some(host) => _ = self.hosted(id, host, &notes),
            None => {
                self.text(if matches!(self.decisions.catalog.kind(id), Kind::Consumer(_)) {
                    "def "
                } else {
                    "codef "
                });
                self.head(id, Version::Ours);
                self.text(" ");
                self.definition_cases(id, None, &notes);
            }
        }
        self.after(&notes, &[Spot::Beside, Spot::Header, Spot::Dangling, Spot::Inside]);
    }

    fn hosted(&mut self, id: EntityId, host: Version, notes: &[Note]) -> Option<()> {
        let (catalog, pieces) = (&self.decisions.catalog, &self.decisions.pieces);
        let (module, span) = catalog.item(host, id)?;
        let origin = self.origin(host, module, span.start);
        if let Kind::Use(target) = catalog.kind(id) {
            let ends =
                [catalog.file(host, module.id), target].map(|file| Some(catalog.paths(file?)));
            match ends
                .map(|paths| paths.and_then(|it| Some((it[host]?, it.merged(Version::Ours)?))))
            {
                [Some(from), Some(to)] if from.0.parent() != from.1.parent() || to.0 != to.1 => {
                    self.text(&use_line(from.1, to.1))
                }
                _ => self.copy(&origin, span),
            }
            return Some(());
        }
        let decl = module.parsed.decls.get(catalog.extent(host, id)?);
        if let Some(decl) = decl {
            let head = pieces.templates(pieces.id(Piece::Head(id))?)[host]?.span;
            self.copy(&origin, Span::new(decl.keyword.start, head.start));
            self.head(id, host);
            match &decl.form {
                syntax::Form::Type { members, .. } => {
                    self.copy(&origin, Span::new(head.end, members.span.start));
                    self.indent_as(module, members.span.start);
                    let origin = self.origin(host, module, members.span.start);
                    self.members(
                        id,
                        &Frame { origin, braces: members.span, rest_absurd: None },
                        notes,
                    );
                }
                syntax::Form::Definition { cases, .. } => {
                    self.copy(&origin, Span::new(head.end, cases.span.start));
                    self.indent_as(module, cases.span.start);
                    self.definition_cases(id, Some(host), notes);
                }
                _ => {}
            }
        }
        let body = pieces.id(Piece::Body(id))?;
        let params = self.enter_params(id);
        self.variables.extend(
            params
                .iter()
                .map(|&(at, it)| (Variable { piece: body, name: Name::Param(id, at) }, it)),
        );
        let template = pieces.templates(body)[self.decisions.winner(body, host, self.favoured)]?;
        self.indent_as(template.module, template.span.start);
        self.piece(body, host, Self::local);
        Some(())
    }

    /// A signature of the other form gains or loses the subject that a member may leave out.
    fn head(&mut self, id: EntityId, host: Version) -> Option<()> {
        let (decisions, catalog) = (self.decisions, &self.decisions.catalog);
        let (version, template) = self.winner(decisions.pieces.id(Piece::Head(id))?, host)?;
        let (kind, is_member) = (catalog.kind(id), decisions.form(id) == Form::Member);
        let plain_subject = kind.subject().filter(|_| {
            catalog.is_member(version, id) != is_member && catalog.has_plain_subject(version, id)
        });
        let span = if plain_subject.is_some() { template.kept } else { template.span };
        if let (Some(ty), Kind::Consumer(_)) = (plain_subject, kind) {
            (!is_member).then(|| self.global(ty));
            self.text(if is_member && self.dialect() == Dialect::Paper { "" } else { "." });
        }
        let entered = self.segment(
            (version, template),
            &Segment { span, ..template.whole() },
            host,
            Self::local,
        );
        if let (Some(ty), Kind::Producer(_), false) = (plain_subject, kind, is_member) {
            self.text(": ");
            self.global(ty);
        }
        self.draft.leave(entered);
        Some(())
    }

    /// Brings the parameters of the signature that has just been written into scope again.
    fn enter_params(&mut self, id: EntityId) -> Vec<(u32, print::Variable)> {
        let Some(piece) = self.decisions.pieces.id(Piece::Head(id)) else { return Vec::new() };
        let numbers =
            &self.decisions.catalog.entity(id).params[self.decisions.signer(id, self.favoured)];
        let variable = |&at: &u32| {
            Some((at, *self.variables.get(&Variable { piece, name: Name::Param(id, at) })?))
        };
        let params: Vec<_> = numbers.iter().filter_map(variable).collect();
        params.iter().for_each(|&(_, variable)| self.draft.enter(variable));
        params
    }

    fn definition_cases(&mut self, id: EntityId, host: Option<Version>, notes: &[Note]) {
        let params = self.enter_params(id);
        self.cases(Column { id, host, params: &params }, notes, true);
    }

    fn members(&mut self, ty: EntityId, frame: &Frame, notes: &[Note]) {
        let (decisions, host) = (self.decisions, frame.version());
        let is_wanted =
            |id| decisions.form(id) == Form::Member && decisions.exists(id, self.favoured);
        let members = decisions.axis(Kind::members(ty, decisions.catalog.polarity(ty)), is_wanted);
        let written = |side: Version, id: EntityId| {
            let module = decisions.catalog.module(side, id)?;
            Some((
                module,
                module.written_member(decisions.catalog.global(side, id)?)?.signature.span,
            ))
        };
        let entry = |&id: &EntityId| {
            let (owner, other) = (Owner::Entity(id), host.other());
            let is_set_off = written(other, id).is_some_and(|(module, span)| {
                self.is_set_off(self.origin(other, module, span.start), owner, span)
            });
            Entry { owner, span: written(host, id).map(|it| it.1), is_set_off }
        };
        let entries: Vec<Entry> = members.iter().map(entry).collect();
        self.list(Some(frame), notes, (&entries, false), |writer, at| {
            _ = writer.head(members[at], host)
        });
    }
}
