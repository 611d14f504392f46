//! The top level: which items are laid out, and the comments and blank lines between them.

use super::continued::{Continued, push_aligned};
use super::gaps::Gaps;
use super::printer::Printer;
use super::suppression::{Suppression, Treatment};
use super::writer::{Comment, Writer};
use crate::source::{Span, parallel};
use crate::syntax::{BLANK_LINE, Decls, Expr, Parsed, TokenKind, Tokens};

/// About how much text one thread lays out at a time.
const BATCH_BYTES: u32 = 16 << 10;

#[derive(Clone, Copy)]
enum Item<'a> {
    Use(Span),
    /// Its tree is read only if it is laid out, since that may take a copy.
    Decl(&'a Decls, usize),
    Main(&'a Expr),
}

impl Item<'_> {
    fn span(self) -> Span {
        match self {
            Self::Use(span) => span,
            Self::Decl(decls, at) => decls.span(at),
            Self::Main(expr) => expr.span,
        }
    }
}

/// Two items of one size stay together if no blank line was between them, unless they are tall.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Size {
    Use,
    OneLine,
    Tall,
}

/// An item, as seen from the gap on either side of it.
#[derive(Clone, Copy)]
struct Neighbour {
    selected: bool,
    size: Size,
}

/// A top-level comment, or an item from its first token on.
#[derive(Clone, Copy)]
struct Chunk {
    span: Span,
    breaks_before: u8,
    /// Anything but a plain comment is part of an item.
    in_item: bool,
    is_continued: bool,
    selected: bool,
}

pub fn lay_out(
    parsed: &Parsed,
    tokens: Tokens,
    suppression: &mut Suppression,
    continued: &Continued,
    selected: &dyn Fn(Span) -> bool,
    line_ending: &'static str,
) -> String {
    let items = (parsed.uses.iter().map(|import| Item::Use(import.span)))
        .chain((0..parsed.decls.len()).map(|at| Item::Decl(&parsed.decls, at)))
        .chain(parsed.main.iter().map(Item::Main));
    let plan = suppression.plan(tokens, 0, items.clone().map(|item| item.span().end));
    let items = Vec::from_iter(items.map(|item| (item, selected(item.span()))));
    let new_printer = || Printer::new(parsed.source.settings, line_ending);
    // Only markers make the layout of one item depend on that of another.
    let mut ready = match suppression.has_markers {
        true => Vec::new().into_iter(),
        false => print_in_parallel(&items, tokens, continued, &new_printer).into_iter(),
    };
    let (mut writer, mut printer) = (Writer::new(tokens, suppression, continued), new_printer());
    let mut output = Output::new(tokens.text, line_ending);
    let (mut chunks, mut before) = (Vec::new(), None);
    for (index, &(item, selected)) in items.iter().enumerate() {
        if plan.of(index) == Treatment::Hidden {
            continue;
        }
        read_comments(&mut writer, &mut chunks);
        let Some(first) = tokens.get(writer.next) else { break };
        let (span, first_index) = (first.span.to(item.span()), writer.next);
        let printed = (selected && plan.of(index) == Treatment::LaidOut)
            .then(|| ready.next().unwrap_or_else(|| print(&mut writer, &mut printer, item)));
        let text = printed.as_deref().unwrap_or_else(|| parsed.source.slice(span));
        writer.next = tokens.index_at(span.end);
        writer.suppression.claim_trailing_skips(tokens, first_index, span.end);
        let size = match item {
            Item::Use(_) => Size::Use,
            _ if span != item.span() || text.contains('\n') => Size::Tall,
            _ => Size::OneLine,
        };
        let after = Neighbour { selected, size };
        let breaks_before = first.breaks_before;
        chunks.push(Chunk { span, breaks_before, in_item: true, is_continued: false, selected });
        arrange(&mut chunks, before, Some(after));
        output.comments(&chunks[..chunks.len() - 1]);
        output.chunk(chunks[chunks.len() - 1], text);
        before = Some(after);
    }
    if before.is_none() {
        // With no item to select, the file stands for one.
        output.selected = selected(Span::from(0..tokens.text.len()));
        before = Some(Neighbour { selected: output.selected, size: Size::Tall });
    }
    read_comments(&mut writer, &mut chunks);
    arrange(&mut chunks, before, None);
    output.comments(&chunks);
    output.finish()
}

/// The text of each selected item, in a file without markers.
fn print_in_parallel(
    items: &[(Item, bool)],
    tokens: Tokens,
    continued: &Continued,
    new_printer: &(dyn Fn() -> Printer + Sync),
) -> Vec<String> {
    let selected = Vec::from_iter(items.iter().filter(|it| it.1).map(|it| it.0));
    let batch_of = |item: &Item| item.span().start / BATCH_BYTES;
    let batches = Vec::from_iter(selected.chunk_by(|one, next| batch_of(one) == batch_of(next)));
    let print_batch = |batch: &&[Item]| {
        let mut suppression = Suppression::default();
        let (mut writer, mut printer) =
            (Writer::new(tokens, &mut suppression, continued), new_printer());
        Vec::from_iter(batch.iter().map(|&item| {
            let start = tokens.index_at(item.span().start);
            writer.next = start + tokens.gap(start).len();
            print(&mut writer, &mut printer, item)
        }))
    };
    parallel::flat_map(&batches, print_batch).collect()
}

/// The writer stands at the item's first token that is no comment.
fn print<'a>(writer: &mut Writer<'a>, printer: &mut Printer, item: Item<'a>) -> String {
    writer.document.clear();
    match item {
        Item::Use(_) => writer.import(),
        Item::Decl(decls, at) => writer.declaration(&decls[at]),
        Item::Main(expr) => _ = writer.expression(expr),
    }
    writer.document.finish();
    let mut text = String::with_capacity(item.span().range().len() + 16);
    printer.print(&writer.document, &mut text);
    text
}

fn read_comments(writer: &mut Writer, chunks: &mut Vec<Chunk>) {
    chunks.clear();
    while let Some(token) = writer.tokens.get(writer.next).filter(|token| token.is_comment()) {
        let Comment { span, is_continued } = writer.take_comment();
        let (breaks_before, in_item) = (token.breaks_before, token.kind == TokenKind::Doc);
        chunks.push(Chunk { span, breaks_before, in_item, is_continued, selected: false });
    }
}

/// Decides the line breaks before the chunks that follow one item, up to and with the next item,
/// and which of them are selected.
fn arrange(chunks: &mut [Chunk], before: Option<Neighbour>, after: Option<Neighbour>) {
    let is_selected = |item: Option<Neighbour>| item.is_some_and(|item| item.selected);
    let rest = match chunks {
        [trailing, rest @ ..] if trailing.breaks_before == 0 && !trailing.in_item => {
            trailing.selected = is_selected(before);
            rest
        }
        all => all,
    };
    // The next item owns the comments that no blank line sets off from it.
    let owned_from = rest.iter().position(|chunk| chunk.in_item).map_or(rest.len(), |item| {
        let blank = rest[..=item].iter().rposition(|chunk| chunk.breaks_before >= BLANK_LINE);
        let apart = |(a, b): (Neighbour, Neighbour)| a.size != b.size || a.size == Size::Tall;
        if blank.is_none() && before.zip(after).is_some_and(apart) {
            rest[0].breaks_before = BLANK_LINE;
        }
        blank.unwrap_or(0)
    });
    for (index, chunk) in rest.iter_mut().enumerate() {
        chunk.breaks_before = chunk.breaks_before.max(1);
        chunk.selected = is_selected(after) || (index < owned_from && is_selected(before));
    }
}

struct Output<'a> {
    source: &'a str,
    line_ending: &'static str,
    text: String,
    /// Where the last chunk ended in the source, and whether it was selected.
    end: usize,
    selected: bool,
}

impl<'a> Output<'a> {
    fn new(source: &'a str, line_ending: &'static str) -> Self {
        let text = String::with_capacity(source.len() + source.len() / 8);
        Self { source, line_ending, text, end: 0, selected: false }
    }

    fn comments(&mut self, comments: &[Chunk]) {
        for &comment in comments {
            let text = &self.source[comment.span.range()];
            self.chunk(comment, if comment.selected { text.trim_end() } else { text });
        }
    }

    fn chunk(&mut self, chunk: Chunk, text: &str) {
        let space = self.source.get(self.end..chunk.span.start as usize).unwrap_or_default();
        if !self.selected && !chunk.selected {
            self.text.push_str(space);
        } else if chunk.breaks_before == 0 {
            self.text.push(' ');
        } else if !self.text.is_empty() {
            self.text.extend((0..chunk.breaks_before).map(|_| self.line_ending));
            if !chunk.selected {
                self.text.extend(space.rsplit_once('\n').map(|(_, indentation)| indentation));
            }
        }
        if chunk.is_continued && chunk.selected {
            push_aligned(&mut self.text, text, self.line_ending);
        } else {
            self.text.push_str(text);
        }
        self.end = chunk.span.end as usize;
        self.selected = chunk.selected;
    }

    fn finish(mut self) -> String {
        if !self.selected {
            self.text.push_str(&self.source[self.end..]);
        } else if !self.text.is_empty() {
            self.text.push_str(self.line_ending);
        }
        self.text
    }
}
