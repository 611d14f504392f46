//! Parsing a file: choosing its dialect, and putting its chunks together.

use std::cmp::Reverse;
use std::sync::Arc;

use super::chunks::{self, Chunk};
use super::decls::DeclsBuilder;
use super::errors::{self, Goal, Mistake};
use super::lower::{self, Item, Rejected};
use super::parsed::Parsed;
use super::tree::Expr;
use super::{conflicts, detect, long_lists, nesting, recognize, renamed};
use crate::source::{Diagnostic, Dialect, Source, Span, parallel};

/// How much text tree-sitter gets at once. Its tree is some thirty times as large, and should
/// stay in the processor's cache.
const BATCH_BYTES: u32 = 8 << 10;

/// The rest of a file with this many errors is left unread: it is hardly a program.
const MAX_ERRORS: usize = 100;

/// Parses a file in the dialect that its settings name, or else in the one that suits it best.
pub fn parse(source: &Arc<Source>) -> Parsed {
    parse_again(source, None)
}

/// Gives what [`parse`] gives, but shares each declaration whose text the `earlier` version has.
pub fn parse_again(source: &Arc<Source>, earlier: Option<&Parsed>) -> Parsed {
    let [preferred, other] = match source.settings.dialect {
        Some(dialect) => [dialect; 2],
        None => detect::by_preference(&source.text),
    };
    let in_this_dialect = earlier.filter(|earlier| earlier.dialect == preferred);
    if let Some(parsed) = in_this_dialect.and_then(|earlier| renamed::parse(source, earlier)) {
        return parsed;
    }
    let first = Reading::new(source, preferred, earlier);
    if let Some(stop) = first.stop
        && other != preferred
        && detect::lexes_past(&source.text, stop, other)
    {
        let second = Reading::new(source, other, earlier);
        if second.fit() > first.fit() {
            return second.finish();
        }
    }
    first.finish()
}

/// Parses a source that holds one expression.
pub fn parse_expr(source: &Arc<Source>, dialect: Dialect) -> Result<Expr, Vec<Diagnostic>> {
    let whole = Span::from(0..source.text.len());
    let result = match nesting::far_too_deep(&source.text, whole, dialect) {
        Some(place) => Err(Rejected::TooDeep(place)),
        None => lower::expression(&source.text, dialect),
    };
    result.map_err(|why| {
        vec![errors::explain(source, whole, dialect, Goal::Expression, why).diagnostic]
    })
}

/// A file as one dialect reads it.
struct Reading<'a> {
    /// All but the declarations.
    parsed: Parsed,
    decls: DeclsBuilder<'a>,
    earlier: Option<&'a Parsed>,
    /// The offset of the first token that the grammar does not allow.
    stop: Option<u32>,
    /// Whether the chunk before had an error.
    after_error: bool,
}

impl<'a> Reading<'a> {
    fn empty(source: &Arc<Source>, dialect: Dialect, earlier: Option<&'a Parsed>) -> Self {
        let (parsed, decls) = (Parsed::empty(source.clone(), dialect), DeclsBuilder::default());
        Self { parsed, decls, earlier, stop: None, after_error: false }
    }

    fn new(source: &Arc<Source>, dialect: Dialect, earlier: Option<&'a Parsed>) -> Self {
        let earlier = earlier.filter(|earlier| earlier.dialect == dialect);
        let mut reading = Self::empty(source, dialect, earlier);
        let whole = Span::from(0..source.text.len());
        if let Some(earlier) = earlier {
            reading.read(&source.text, &recognize::cut(&source.text, earlier));
            // Where reading gives up depends on the batches, which must not show.
            if reading.parsed.errors.len() >= MAX_ERRORS {
                return Self::new(source, dialect, None);
            }
        } else if whole.end <= BATCH_BYTES
            && let Ok(items) = lower::items(&source.text, whole, dialect)
        {
            reading.decls.reserve(items.len(), items.len());
            reading.accept(items, true);
        } else {
            reading.read(&source.text, &chunks::cut(&source.text, dialect));
        }
        if reading.stop.is_some()
            && let conflicts @ [_, ..] = &conflicts::find(&source.text, dialect)[..]
        {
            reading = Self::empty(source, dialect, None);
            reading.read_around(&source.text, conflicts);
        }
        reading
    }

    /// Leaves out each chunk that touches a conflict.
    fn read_around(&mut self, text: &str, conflicts: &[Span]) {
        let mut rest = &chunks::cut(text, self.parsed.dialect)[..];
        for &conflict in conflicts {
            let (before, from) =
                rest.split_at(rest.partition_point(|it| it.span.end <= conflict.start));
            self.read(text, before);
            let (inside, after) =
                from.split_at(from.partition_point(|it| it.span.start < conflict.end));
            // There are none if the chunk with the conflict before reaches past this one.
            if let Some((first, last)) = inside.first().zip(inside.last()) {
                self.parsed.broken.push(first.span.to(last.span));
            }
            self.after_error = true;
            self.report(errors::conflict(&self.parsed.source, conflict));
            rest = after;
        }
        self.read(text, rest);
    }

    fn finish(mut self) -> Parsed {
        self.parsed.decls = self.decls.finish();
        self.parsed
    }

    /// Higher is better. Errors count before progress, since one slip can suit the wrong dialect,
    /// which would then find fault with all the rest.
    fn fit(&self) -> impl Ord + use<> {
        (self.stop.is_none(), Reverse(self.parsed.errors.len()), self.stop)
    }

    fn read(&mut self, text: &str, chunks: &[Chunk]) {
        let Some(last) = chunks.last() else { return };
        let (dialect, earlier) = (self.parsed.dialect, self.earlier);
        let batches = batches(chunks);
        let parse = |batch: &&[Chunk]| parse_chunks(text, batch, dialect);
        let is_new = |batch: &&[Chunk]| batch[0].earlier.is_none();
        let new = Vec::from_iter(batches.iter().copied().filter(is_new));
        let results = parallel::map(&new, parse);
        self.decls.reserve(new.iter().map(|batch| batch.len()).sum(), chunks.len());
        let mut results = results.into_iter();
        for batch in batches {
            if let Some((earlier, at)) = earlier.zip(batch[0].earlier) {
                self.decls.share(&earlier.decls, at as usize, batch[0].span);
                self.after_error = false;
                continue;
            }
            let Some(result) = results.next() else { return };
            let mut result = match result {
                Ok(items) if !(self.after_error && is_leftover(text, batch[0])) => {
                    self.accept(items, batch[batch.len() - 1].span == last.span);
                    continue;
                }
                result => Some(result).filter(|_| batch.len() == 1),
            };
            for &chunk in batch {
                if self.after_error && is_leftover(text, chunk) {
                    if let Some(broken) = self.parsed.broken.last_mut() {
                        broken.end = chunk.span.end;
                    }
                } else if self.parsed.errors.len() >= MAX_ERRORS {
                    let error = errors::too_many(&self.parsed.source, chunk.span, MAX_ERRORS);
                    return self.reject(chunk.span.to(last.span), error);
                } else {
                    let result = result.take().unwrap_or_else(|| parse(&&[chunk][..]));
                    self.take_chunk(chunk, result, chunk.span == last.span);
                }
            }
        }
    }

    fn take_chunk(&mut self, chunk: Chunk, result: Result<Vec<Item>, Rejected>, ends_file: bool) {
        match result {
            Ok(items) => self.accept(items, ends_file),
            Err(why) => {
                let Parsed { source, dialect, .. } = &self.parsed;
                let mut error = errors::explain(source, chunk.span, *dialect, Goal::File, why);
                // What precedes the rest of a declaration parses, but is not all of it.
                let is_rest = chunks::has_spare_brace(&source.text, chunk, *dialect);
                let was_cut_short = |span: &Span| is_rest && source.slice(*span).ends_with('}');
                let start = self.decls.last_span().filter(was_cut_short);
                if let Some(Span { end, .. }) = start {
                    self.decls.pop();
                    let (brace, text) =
                        (Span::new(end - 1, end), "the declaration before ends here");
                    error.diagnostic = error.diagnostic.label(source, brace, text);
                }
                self.reject(start.unwrap_or(chunk.span).to(chunk.span), error);
            }
        }
    }

    /// Adds items that parse. The grammar has checked their order only among themselves.
    fn accept(&mut self, items: Vec<Item>, ends_file: bool) {
        for item in items {
            self.after_error = false;
            match item {
                Item::Decl(decl) => self.decls.push(decl),
                Item::Use(import) => {
                    if self.decls.last_span().is_some() && self.parsed.errors.len() < MAX_ERRORS {
                        self.report(errors::late_use(&self.parsed.source, import.span));
                    }
                    self.parsed.uses.push(import);
                }
                Item::Main(main) if ends_file => self.parsed.main = Some(main),
                Item::Main(main) => {
                    self.reject(main.span, errors::early_main(&self.parsed.source, main.span));
                }
            }
        }
    }

    fn reject(&mut self, span: Span, error: Mistake) {
        self.parsed.broken.push(span);
        self.after_error = true;
        self.report(error);
    }

    fn report(&mut self, error: Mistake) {
        self.stop = self.stop.or(error.stop);
        self.parsed.errors.push(error.diagnostic);
    }
}

/// Whether a chunk looks like the rest of a declaration whose braces closed too early.
fn is_leftover(text: &str, chunk: Chunk) -> bool {
    let start = chunk.span.start;
    !chunk.has_keyword
        && (chunks::indentation(text, start) != Some(0)
            || text[start as usize..].starts_with([')', ']', '}', ',']))
}

/// Runs of new chunks that are within the size of a batch, or else single chunks.
fn batches(mut chunks: &[Chunk]) -> Vec<&[Chunk]> {
    let mut batches = Vec::new();
    while let Some(first) = chunks.first() {
        let fits =
            |it: &&Chunk| it.earlier.is_none() && it.span.end - first.span.start <= BATCH_BYTES;
        let fitting = chunks.iter().take_while(fits).count();
        let (batch, rest) = chunks.split_at(fitting.max(1));
        batches.push(batch);
        chunks = rest;
    }
    batches
}

fn parse_chunks(text: &str, batch: &[Chunk], dialect: Dialect) -> Result<Vec<Item>, Rejected> {
    let span = batch[0].span.to(batch[batch.len() - 1].span);
    // tree-sitter would go on mending errors to the end, many times slower than it parses.
    if span.end - span.start > 8 * BATCH_BYTES && errors::fails_at_once(text, span, dialect) {
        return Err(Rejected::Syntax);
    }
    if span.end - span.start > 2 * BATCH_BYTES
        && let Some(decl) = long_lists::parse(text, span, dialect, BATCH_BYTES)
    {
        return Ok(vec![Item::Decl(decl)]);
    }
    match nesting::far_too_deep(text, span, dialect) {
        Some(place) => Err(Rejected::TooDeep(place)),
        None => lower::items(text, span, dialect),
    }
}
