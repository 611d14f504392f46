//! Writing a piece in its new place, with the names that the result has there.

use super::writer::{IN_DOUBT, Writer};
use crate::merge::decide::{Choice, Dispute};
use crate::merge::model::{
    EntityId, Kind, Mark, Name, Piece, PieceId, Segment, Template, Variable, Written,
};
use crate::merge::three::{Three, Version};
use crate::print::{self, Priority};
use crate::source::Span;

/// A place in a piece at which a local stands, or a call that stands for one.
pub struct Slot<'a, 't> {
    pub version: Version,
    pub template: &'t Template<'a>,
    pub span: Span,
}

/// How to write a local. It is handed down so that this file need not know about cases.
pub type Locals<'a, 'd> = fn(&mut Writer<'a, 'd>, EntityId, Slot<'a, '_>);

impl<'a: 'd, 'd> Writer<'a, 'd> {
    /// The version of a piece that the result has, where that of `host` is in place.
    pub fn winner(&mut self, id: PieceId, host: Version) -> Option<(Version, &'d Template<'a>)> {
        if let Choice::Disputed = self.decisions.choice(id) {
            self.findings
                .disputes
                .push(Dispute::Changed(self.decisions.pieces.all[id.0 as usize].0));
        }
        let version = self.decisions.winner(id, host, self.favoured);
        Some((version, self.decisions.pieces.templates(id)[version]?))
    }

    pub fn piece(&mut self, id: PieceId, host: Version, locals: Locals<'a, 'd>) {
        let (templates, mut entered) = (self.decisions.pieces.templates(id), 0);
        if let Choice::Statements(hunks) = self.decisions.choice(id) {
            for hunk in hunks {
                let version = hunk.winner.filter(|&it| it != Version::Base).unwrap_or(host);
                let Some(template) = templates[version] else { continue };
                for segment in &template.segments[hunk.ranges[version].clone()] {
                    entered += self.segment((version, template), segment, host, locals);
                }
            }
        } else if let Some(winner) = self.winner(id, host) {
            entered += self.segment(winner, &winner.1.whole(), host, locals);
        }
        self.draft.leave(entered);
    }

    /// Gives the number of variables that it leaves in scope.
    pub fn segment(
        &mut self,
        (version, template): (Version, &Template<'a>),
        segment: &Segment,
        host: Version,
        locals: Locals<'a, 'd>,
    ) -> usize {
        let catalog = &self.decisions.catalog;
        let origin = self.origin(version, template.module, segment.span.start);
        let (mut done, mut entered) = (segment.span.start, 0);
        let mut marks = template.marks[segment.marks.clone()].iter().copied();
        while let Some(mark) = marks.next() {
            let (span, local) = match mark {
                Mark::Call { callee, call, marks: inner, .. } if catalog.is_ever_local(callee) => {
                    marks.by_ref().take(inner).for_each(drop);
                    (Some(call), Some(callee))
                }
                Mark::Local(span, id) => (Some(span), catalog.id(version, Written::Local(id))),
                _ => (mark.span(), None),
            };
            if let Some(span) = span {
                if !segment.span.contains(span) {
                    continue;
                }
                self.copy(&origin, Span::new(done, span.start.max(done)));
                done = span.end;
            }
            let written = span.map_or("", |span| template.module.text(span));
            match (mark, span.zip(local)) {
                (_, Some((span, id))) => locals(self, id, Slot { version, template, span }),
                (Mark::Binder(_, variable), _) => {
                    let variable = self.variable(variable, host);
                    self.code().binder(variable);
                }
                (Mark::Enter(variable), _) => {
                    let variable = self.variable(variable, host);
                    self.draft.enter(variable);
                    entered += 1;
                }
                (Mark::Leave(count), _) => {
                    self.draft.leave(count);
                    entered -= count.min(entered);
                }
                (Mark::Use(_, variable), _)
                    if let Some(&variable) = self.variables.get(&variable) =>
                {
                    self.draft.suggest(variable, written);
                    self.code().mention(variable);
                }
                (Mark::Label(_, callee, param), _) => {
                    let label = self.label(callee, param);
                    self.text(label.unwrap_or(written));
                }
                (Mark::Call { callee, .. }, _) => {
                    self.global(callee);
                    let is_edited = !matches!(self.decisions.choice(template.piece), Choice::Any);
                    if is_edited
                        && self.favoured == Version::Ours
                        && self.decisions.is_reordered(callee, version, self.favoured)
                    {
                        let piece = self.decisions.pieces.all[template.piece.0 as usize].0;
                        self.findings.disputes.push(Dispute::Reordered(piece, callee));
                        self.text(IN_DOUBT);
                    }
                }
                (Mark::Need(id), _) => self.findings.needs.push(id),
                // The other side has removed the variable. No other may take its place, so that the
                // checker says so.
                (Mark::Use(..), _) => self.code().global(written),
                (Mark::Local(..), _) => self.text(written),
            }
        }
        self.copy(&origin, Span::new(done, segment.span.end.max(done)));
        entered
    }

    pub fn global(&mut self, id: EntityId) {
        let (name, dialect) = (self.decisions.name(id, self.favoured), self.dialect());
        self.findings.needs.push(id);
        match self.decisions.catalog.kind(id) {
            Kind::Consumer(_) => self.code().method(name, dialect),
            _ => self.code().global(name),
        }
    }

    fn label(&mut self, callee: EntityId, param: u32) -> Option<&'a str> {
        let head = self.decisions.pieces.id(Piece::Head(callee))?;
        let host = self.decisions.host(self.decisions.declarer(callee)).unwrap_or(Version::Ours);
        self.variable_name(Variable { piece: head, name: Name::Param(callee, param) }, host.other())
    }

    /// If both sides have renamed it, that is a dispute, unless a flip may have done so: then
    /// `preferred` decides. A flip only adds primes, names a `_`, or drops an unused name.
    pub fn variable_name(&mut self, variable: Variable, preferred: Version) -> Option<&'a str> {
        let names = self.decisions.variable_names(variable.piece, variable.name);
        let stems = Three(
            names.0.map(|name| name.filter(|&it| it != "_").map(|it| it.trim_end_matches('\''))),
        );
        if stems[Version::Base].is_none() || !stems.is_disputed() {
            return names.merged(preferred);
        }
        let piece = self.decisions.pieces.all[variable.piece.0 as usize].0;
        self.findings.disputes.push(Dispute::Changed(piece));
        names.merged(self.favoured)
    }

    /// A host may have renamed a variable only to make room, so the other side's name comes first.
    fn variable(&mut self, variable: Variable, host: Version) -> print::Variable {
        if let Some(&known) = self.variables.get(&variable) {
            return known;
        }
        let name = self.variable_name(variable, host.other()).unwrap_or("_");
        let is_param = matches!(variable.name, Name::Param(..));
        let priority = if is_param { Priority::Parameter } else { Priority::Ordinary };
        *self.variables.entry(variable).or_insert(self.draft.variable(name, priority, name == "_"))
    }
}
