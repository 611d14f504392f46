//! Braces with members or cases in them.

use super::notes::{Note, make_room};
use super::writer::{Origin, Writer};
use crate::merge::model::{Owner, Spot, code_before, code_from, gap_before};
use crate::merge::three::Version;
use crate::source::Span;

/// The list that is in place.
pub struct Frame<'a> {
    pub origin: Origin<'a>,
    pub braces: Span,
    pub rest_absurd: Option<Span>,
}

/// A member or a case.
pub struct Entry {
    pub owner: Owner,
    /// Where the frame has it.
    pub span: Option<Span>,
    /// Whether the side that it comes from has a blank line before it.
    pub is_set_off: bool,
}

impl<'a: 'd, 'd> Writer<'a, 'd> {
    /// `notes` are those of the list's owner. `write` is given the index of each entry.
    pub fn list(
        &mut self,
        frame: Option<&Frame>,
        notes: &[Note],
        (entries, rest_absurd): (&[Entry], bool),
        mut write: impl FnMut(&mut Self, usize),
    ) {
        let outer = self.indentation.clone();
        let mut inner = format!("{outer}{:1$}", "", self.style.source().settings.indent);
        let host = frame.map(|frame| frame.origin.version);
        // A list with nothing in it has no layout to go by.
        let frame = frame.filter(|it| {
            entries.is_empty()
                || code_from(it.origin.module, it.braces.start + 1).end < it.braces.end
        });
        let is_tall = frame.is_none_or(|it| it.origin.module.text(it.braces).contains('\n'));
        self.text("{");
        self.after(notes, &[Spot::Header]);
        for (at, entry) in entries.iter().enumerate() {
            let mut own = self.notes(entry.owner, host.filter(|_| entry.span.is_some()));
            make_room(&mut own);
            let start = frame.and_then(|frame| match entry.span {
                _ if at == 0 => Some(self.first_line(frame)),
                span => span.map(|span| self.start_of(frame, entry.owner, span)),
            });
            // A comment on the line of the code before it would belong to that code.
            let needs_line =
                own.iter().any(|it| it.spot != Spot::Inside && it.spot != Spot::Beside);
            let starts_line = frame
                .zip(start)
                .is_some_and(|(it, at)| gap_before(it.origin.module, at).contains('\n'));
            match frame.zip(start) {
                Some((frame, start)) if starts_line || !needs_line => self.copy_gap(frame, start),
                _ if is_tall || !own.is_empty() => {
                    let is_set_off = entry.is_set_off || own.iter().any(Note::is_heading);
                    (is_set_off && at > 0).then(|| self.new_line(""));
                    self.new_line(&inner);
                }
                _ => self.text(" "),
            }
            if starts_line {
                inner.clone_from(&self.indentation);
            }
            self.above(&own, &[Spot::Above, Spot::Dangling], false);
            let line = self.indentation.clone();
            write(self, at);
            let has_comma = at + 1 < entries.len() || frame.is_none_or(has_trailing_comma);
            self.text(if has_comma { "," } else { "" });
            self.indentation = line;
            self.after(&own, &[Spot::Beside, Spot::Header, Spot::Inside]);
        }
        let written = frame.and_then(|frame| frame.rest_absurd);
        let (early, late): (Vec<Note>, Vec<Note>) =
            notes.iter().partition(|it| written.is_some_and(|span| it.place.span < span));
        self.after(&early, &[Spot::Dangling]);
        if rest_absurd {
            match frame.zip(written) {
                Some((frame, span)) => self.copy_gap(frame, span.start),
                None => self.new_line(&inner),
            }
            self.text("..absurd");
        }
        self.after(&late, &[Spot::Dangling]);
        match frame.filter(|_| is_tall || !self.after_comment) {
            Some(frame) => self.copy_gap(frame, frame.braces.end - 1),
            None => self.new_line(&outer),
        }
        self.text("}");
    }

    fn copy_gap(&mut self, frame: &Frame, before: u32) {
        let gap = gap_before(frame.origin.module, before);
        self.copy_plainly(&frame.origin, Span::new(before - gap.len() as u32, before));
    }

    /// Where the first entry of a frame starts, with its comments.
    fn first_line(&self, frame: &Frame) -> u32 {
        let (module, comments) = (frame.origin.module, &self.decisions.comments);
        let is_header = |start: u32| {
            let id = comments.at(frame.origin.version, module.id, start);
            id.and_then(|id| comments.versions(id)[frame.origin.version])
                .is_some_and(|it| it.spot == Spot::Header)
        };
        let mut starts =
            module.parsed.tokens().within(frame.braces).all.iter().skip(1).map(|it| it.span.start);
        starts.find(|&start| !is_header(start)).unwrap_or(frame.braces.end)
    }

    /// Where an entry of a frame starts, with its comments.
    fn start_of(&self, frame: &Frame, owner: Owner, span: Span) -> u32 {
        let (comments, version) = (&self.decisions.comments, frame.origin.version);
        let first =
            comments.of(owner).and_then(|it| comments.versions(*it[version].first()?)[version]);
        first.map_or(span.start, |comment| comment.span.start.min(span.start))
    }

    /// Whether a blank line stands before an entry that a version has at this place.
    pub fn is_set_off(&self, origin: Origin<'a>, owner: Owner, span: Span) -> bool {
        let frame = Frame { origin, braces: span, rest_absurd: None };
        gap_before(frame.origin.module, self.start_of(&frame, owner, span)).matches('\n').count()
            > 1
    }
}

fn has_trailing_comma(frame: &Frame) -> bool {
    let end = frame.rest_absurd.map_or(frame.braces.end - 1, |span| span.start);
    frame.origin.module.text(code_before(frame.origin.module, end)) == ","
}

impl Frame<'_> {
    pub fn version(&self) -> Version {
        self.origin.version
    }
}
