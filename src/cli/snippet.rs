//! Diagnostics for people. Only a small excerpt of the source is handed to the renderer, so time
//! and output stay small however long a line or a span is.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::project::display;
use crate::source::{Diagnostic, Label, Position, Severity, Source};

/// A span of more lines than this is shown by its first.
const TALLEST_SPAN: usize = 8;
/// Lines of more bytes than this are shown by the part around the start of the span.
const LONGEST_LINE: usize = 400;
/// The bytes of such a part before the span, and from its start.
const WINDOW: (usize, usize) = (40, 80);
/// Labels share an excerpt if it stays within this many bytes.
const LONGEST_EXCERPT: usize = 4000;
/// The places after this many excerpts are only listed.
const MOST_EXCERPTS: usize = 4;
/// A line of explanation is cut after this many bytes.
const LONGEST_TEXT: usize = 2000;

pub fn render(diagnostic: &Diagnostic, colored: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title =
        level.clone().primary_title(printable(&diagnostic.message)).id(diagnostic.code.name());
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note)));
    let help = diagnostic.help.iter().map(|help| Level::HELP.message(printable(help)));
    let (mut groups, mut group) = (Vec::new(), Group::with_title(title));
    let mut excerpts = excerpts(&diagnostic.labels);
    let listed = excerpts.split_off(excerpts.len().min(MOST_EXCERPTS));
    let listed: Vec<String> = listed.iter().flat_map(Excerpt::places).collect();
    let listed = (!listed.is_empty())
        .then(|| Level::NOTE.message(format!("also at\n{}", listed.join("\n"))));
    for excerpt in excerpts {
        let (origin, snippet) = excerpt.into_snippet();
        if let Some(origin) = origin {
            // A snippet without a path has to start a group, or it gets an empty heading.
            groups.push(group.element(origin));
            group = Group::with_level(level.clone());
        }
        group = group.element(snippet);
    }
    groups.push(group.elements(listed).elements(notes).elements(help));
    let renderer = if colored { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&groups) + "\n"
}

/// A label on no text is about its file as a whole.
pub fn has_place(label: &Label) -> bool {
    !label.source.text.is_empty()
}

/// Text that may quote the user's, without control characters for the terminal to obey.
fn printable(text: &str) -> String {
    text.lines().map(one_line).collect::<Vec<_>>().join("\n")
}

pub fn one_line(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(LONGEST_TEXT)];
    let visible = kept.chars().map(|letter| match letter {
        '\n' | '\r' | '\t' => ' ',
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    });
    visible.chain((kept.len() < text.len()).then_some('…')).collect()
}

struct Excerpt<'a> {
    source: &'a Source,
    range: Range<usize>,
    /// Whether `range` is part of one line, rather than whole lines.
    is_cut: bool,
    marks: Vec<Mark>,
}

struct Mark {
    kind: AnnotationKind,
    span: Range<usize>,
    text: String,
}

fn excerpts(labels: &[Label]) -> Vec<Excerpt<'_>> {
    let mut excerpts: Vec<Excerpt> = Vec::new();
    for (index, label) in labels.iter().enumerate().filter(|(_, label)| has_place(label)) {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let mut new = Excerpt::of(label, kind);
        if !excerpts.iter_mut().any(|excerpt| excerpt.absorb(&mut new)) {
            excerpts.push(new);
        }
    }
    excerpts
}

/// The number of the line at an offset, and its range without the line ending.
fn line_at(source: &Source, offset: usize) -> (usize, Range<usize>) {
    let (starts, number) = (source.line_starts(), source.line(offset as u32));
    let start = starts[number - 1] as usize;
    let end = starts.get(number).map_or(source.text.len(), |&next| next as usize - 1);
    (number, start..end - usize::from(source.text[start..end].ends_with('\r')))
}

impl<'a> Excerpt<'a> {
    fn of(label: &'a Label, kind: AnnotationKind) -> Self {
        let (source, span) = (&*label.source, label.range());
        let (first, first_line) = line_at(source, span.start);
        let (last, last_line) = line_at(source, span.end.saturating_sub(1).max(span.start));
        let mut text = printable(&label.text);
        let mut range = first_line.start..last_line.end;
        if last > first && (last - first >= TALLEST_SPAN || range.len() > LONGEST_EXCERPT) {
            range = first_line.clone();
            text = format!("{text} (to line {last})").trim_start().to_owned();
        }
        let is_cut = range == first_line && range.len() > LONGEST_LINE;
        if is_cut {
            let start = span.start.saturating_sub(WINDOW.0).max(range.start);
            let end = (span.start + WINDOW.1).min(range.end);
            range = source.text.floor_char_boundary(start)..source.text.floor_char_boundary(end);
        }
        let span = span.start.min(range.end)..span.end.min(range.end);
        Self { source, range, is_cut, marks: vec![Mark { kind, span, text }] }
    }

    fn absorb(&mut self, other: &mut Self) -> bool {
        let both = self.range.start.min(other.range.start)..self.range.end.max(other.range.end);
        let fits = !self.is_cut && !other.is_cut && both.len() <= LONGEST_EXCERPT;
        let absorbs = fits && std::ptr::eq(self.source, other.source);
        if absorbs {
            self.range = both;
            self.marks.append(&mut other.marks);
        }
        absorbs
    }

    /// A line for each mark, without the source.
    fn places(&self) -> impl Iterator<Item = String> {
        self.marks.iter().map(|Mark { span, text, .. }| {
            let Position { line, column } = self.source.position(span.start as u32);
            let place = format!("{}:{line}:{column} {text}", display(&self.source.path));
            one_line(place.trim_end())
        })
    }

    /// A cut line comes with its own origin, since the renderer would count columns from the cut.
    fn into_snippet(self) -> (Option<Origin<'a>>, Snippet<'a, Annotation<'a>>) {
        let Self { source, range, is_cut, marks } = self;
        let path = one_line(&display(&source.path));
        let place = source.position(marks[0].span.start as u32);
        let (number, line) = line_at(source, range.start);
        let before = if range.start > line.start { "..." } else { "" };
        let after = if range.end < line.end { "..." } else { "" };
        let shift = |offset: usize| offset - range.start + before.len();
        let annotations = marks.into_iter().map(|Mark { kind, span, text }| {
            let text = (!text.is_empty()).then_some(text);
            kind.span(shift(span.start)..shift(span.end)).label(text)
        });
        let text = format!("{before}{}{after}\n", &source.text[range.clone()]);
        let snippet = Snippet::source(text).line_start(number).annotations(annotations);
        if is_cut {
            (Some(Origin::path(path).line(place.line).char_column(place.column)), snippet)
        } else {
            (None, snippet.path(path))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::{Code, Span};

    fn rendered(text: &str, spans: &[Range<usize>]) -> String {
        let source = Source::new("a.pol".into(), text.into(), <_>::default(), <_>::default());
        let label =
            |it: Diagnostic, span: &Range<_>| it.label(&source, Span::from(span.clone()), "here");
        render(&spans.iter().fold(Diagnostic::error(Code::Syntax, "wrong"), label), false)
    }

    #[test]
    fn a_long_line_is_cut_and_keeps_its_column() {
        let text = format!("\n{0}bad{0}\n", "é".repeat(15_000));
        let shown = rendered(&text, &[30_001..30_004, 1..3]);
        assert!(shown.contains("a.pol:2:15001") && shown.contains("ébadé"), "{shown}");
        assert!(shown.len() < 1000 && !shown.contains("::: \n"), "{shown}");
    }

    #[test]
    fn a_tall_span_is_shown_by_its_first_line() {
        let shown = rendered(&"line\r\n".repeat(10_000), &[6..60_000, 0..4]);
        assert!(
            shown.contains("a.pol:2:1") && shown.contains("^^^^ here (to line 10000)"),
            "{shown}"
        );
        assert!(shown.len() < 200, "{shown}");
    }

    #[test]
    fn any_span_is_rendered_with_its_label() {
        let text = "a\té\r\n\n\u{1b}𝔹\u{301}\rb\n";
        for start in 0..text.len() + 2 {
            for end in 0..text.len() + 2 {
                let shown = rendered(text, &[start..end, 0..1]);
                assert_eq!(shown.matches("here").count(), 2, "{start}..{end}: {shown}");
                assert!(!shown.contains('\u{1b}'));
            }
        }
    }
}
