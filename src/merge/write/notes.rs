//! Writing the comments of an item, a member or a case.

use super::writer::{Origin, Writer};
use crate::merge::model::{Comment, CommentId, Owner, Spot, gap_before};
use crate::merge::three::{Three, Version, merge_order};
use crate::source::{Order, Span};
use crate::syntax::marker::attribute_in;

/// A comment of the result.
#[derive(Clone, Copy)]
pub struct Note<'d> {
    id: CommentId,
    /// The version whose words it has.
    words: &'d Comment<'d>,
    /// The version whose place it has.
    pub place: &'d Comment<'d>,
    version: Version,
    pub spot: Spot,
}

impl<'a: 'd, 'd> Writer<'a, 'd> {
    /// `host` is the side whose text of the owner is copied, if any is.
    pub fn notes(&self, owner: Owner, host: Option<Version>) -> Vec<Note<'d>> {
        let (decisions, comments) = (self.decisions, &self.decisions.comments);
        let Some(lists) = comments.of(owner) else { return Vec::new() };
        let is_its = |id| decisions.comment(id, self.favoured).is_some_and(|it| it.0 == owner);
        let lead = host.unwrap_or(Version::Ours);
        let note = |id: CommentId| {
            let versions = comments.versions(id);
            let own = Three(versions.0.map(|it| it.filter(|it| it.owner == owner)));
            let spot = Three(own.0.map(|it| Some(it?.spot))).merged(lead)?;
            let at = [lead, lead.other()]
                .into_iter()
                .find(|&it| own[it].is_some_and(|it| it.spot == spot));
            let spot = if spot == Spot::Inside && at != host { Spot::Above } else { spot };
            let worder = decisions.comment(id, self.favoured)?.1;
            let version = at.unwrap_or(worder);
            Some(Note { id, words: versions[worder]?, place: versions[version]?, version, spot })
        };
        merge_order(lists, lead, is_its).into_iter().filter_map(note).collect()
    }

    fn comment(&mut self, note: Note) {
        self.placed.insert(note.id);
        self.text(&note.words.text);
        self.after_comment = true;
    }

    /// Writes the notes in some spots above what comes next. A declaration gets its attribute back.
    pub fn above(&mut self, notes: &[Note], spots: &[Spot], is_declaration: bool) {
        let mut notes: Vec<&Note> = notes.iter().filter(|it| spots.contains(&it.spot)).collect();
        // What has come from elsewhere stays under a heading, and does not part a doc comment from
        // its subject.
        let mut headings = notes.iter().rposition(|it| it.is_heading()).map_or(0, |at| at + 1);
        headings = headings.min(notes.iter().position(|it| it.words.is_doc).unwrap_or(headings));
        notes[..headings].order_by_key(|note| note.spot != Spot::Above);
        notes[headings..].order_by_key(|note| note.spot == Spot::Above);
        let dialect = self.dialect();
        let is_attribute = |note: &&Note| note.place.is_attribute || note.words.is_attribute;
        let may_be_one =
            |note: &&Note| is_declaration && attribute_in(&note.words.text, dialect).is_some();
        let from_member = |note: &&Note| may_be_one(note) && self.is_on_a_member(note);
        let mut attribute = notes
            .iter()
            .rposition(|it| is_declaration && is_attribute(it))
            .or(notes.iter().rposition(from_member));
        if let (Some(at), Some(doc)) = (attribute, notes.iter().rposition(|it| it.words.is_doc))
            && at < doc
        {
            notes[at..=doc].rotate_left(1);
            attribute = Some(doc);
        }
        let indentation = self.indentation.clone();
        for (at, note) in notes.into_iter().enumerate() {
            // The comments inside an attribute have been copied with it.
            if self.placed.contains(&note.id) {
                continue;
            }
            let Comment { module, span, .. } = *note.place;
            match attribute_in(&note.words.text, dialect).filter(|_| attribute == Some(at)) {
                Some(text) => {
                    self.placed.insert(note.id);
                    match note.place.is_attribute && note.place.text == note.words.text {
                        true => self.copy(&self.origin(note.version, module, span.start), span),
                        false => self.text(text),
                    }
                }
                None => self.comment(*note),
            }
            match note.breaks_after() {
                0 => self.text(" "),
                2.. if note.spot == Spot::Above => {
                    ["", &indentation].into_iter().for_each(|it| self.new_line(it))
                }
                _ => self.new_line(&indentation),
            }
        }
    }

    fn is_on_a_member(&self, note: &Note) -> bool {
        let Owner::Entity(id) = note.place.owner else { return false };
        Version::SIDES.into_iter().any(|side| self.decisions.catalog.is_member(side, id))
    }

    /// Writes the notes in some spots after the code of this line, with the gaps that they had.
    pub fn after(&mut self, notes: &[Note], spots: &[Spot]) {
        for &note in notes.iter().filter(|it| spots.contains(&it.spot)) {
            if self.placed.contains(&note.id) {
                continue;
            }
            let gap = gap_before(note.place.module, note.place.span.start);
            let (ending, indentation) =
                (self.style.source().line_ending(), self.indentation.clone());
            self.text(&gap.replace('\r', "").replace('\n', ending));
            self.text(if gap.is_empty() && self.after_comment { " " } else { "" });
            self.comment(note);
            self.indentation = indentation;
        }
    }

    /// Copies text, with each comment that has an identity as the result has it.
    pub fn copy(&mut self, origin: &Origin, span: Span) {
        let (decisions, mut done) = (self.decisions, span.start);
        let has_comments =
            origin.module.text(span).contains(origin.module.dialect().comment_mark());
        let tokens = origin.module.parsed.tokens();
        for token in tokens.within(if has_comments { span } else { Span::default() }).comments() {
            let Some(id) =
                decisions.comments.at(origin.version, origin.module.id, token.span.start)
            else {
                continue;
            };
            self.copy_plainly(origin, Span::new(done, token.span.start));
            done = token.span.end;
            let versions = decisions.comments.versions(id);
            let stays =
                |it: &(Owner, Version)| Some(it.0) == versions[origin.version].map(|it| it.owner);
            let words =
                decisions.comment(id, self.favoured).filter(stays).and_then(|it| versions[it.1]);
            if let Some(words) = words.filter(|_| !self.placed.contains(&id)) {
                let version = origin.version;
                self.comment(Note { id, words, place: words, version, spot: Spot::Inside });
            }
        }
        self.copy_plainly(origin, Span::new(done, span.end.max(done)));
    }
}

/// A line has room for one comment at its end. Below it, a second would seem to be about the next
/// entry, so that goes above, with the lines that continue it.
pub fn make_room(notes: &mut [Note]) {
    let mut lines = 0;
    for note in notes.iter_mut().filter(|it| matches!(it.spot, Spot::Beside | Spot::Header)) {
        lines += usize::from(!gap_before(note.place.module, note.place.span.start).contains('\n'));
        note.spot = if lines > 1 { Spot::Dangling } else { note.spot };
    }
}

impl Note<'_> {
    fn breaks_after(&self) -> usize {
        let rest = &self.place.module.source().text[self.place.span.end as usize..];
        rest[..rest.len() - rest.trim_start().len()].matches('\n').count()
    }

    pub fn is_heading(&self) -> bool {
        self.spot == Spot::Above && self.breaks_after() > 1
    }

    pub fn at(self, spot: Spot) -> Self {
        Self { spot, ..self }
    }
}
